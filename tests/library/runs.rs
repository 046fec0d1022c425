//! The driver: hits, progress, cancelling, pools, writers and shards.

use std::error::Error as _;
use std::io::Write;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex};

use seqcmp::rayon::{ThreadPool, ThreadPoolBuilder};
use seqcmp::{
    Aligner, Alphabet, Cancel, Column, Comparison, Distance, Error, Format, Hit, Input, Misfit,
    Mode, Preset, Reader, Record, Records, Role, Shards, Strand, Warning, Writer,
};

const GENES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/data/16s.fa");

fn comparison(mode: Mode) -> Comparison {
    Comparison::new(Aligner::builder(Alphabet::Dna).mode(mode).build().unwrap())
}

fn pool(threads: usize) -> ThreadPool {
    let builder = ThreadPoolBuilder::new().num_threads(threads);
    builder.thread_name(|_| "ours".into()).build().unwrap()
}

fn random_records(count: usize, length: usize) -> Vec<Record> {
    let mut random = fastrand::Rng::with_seed(1);
    let mut letters = || Vec::from_iter((0..length).map(|_| b"ACGT"[random.usize(..4)]));
    Vec::from_iter((0..count).map(|index| Record::new(format!("r{index}"), letters())))
}

#[test]
fn hits_own_their_records_and_tell_their_numbers() -> Result<(), Error> {
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), Default::default());
    gzip.write_all(b"@read one\nCCTGTAATCTTGG\n+\nIIIIIIIIIIIII\n")?;
    let reads = Reader::new("reads", std::io::Cursor::new(gzip.finish()?))?;
    let genes = vec![Record::new("a", "GGGGGG"), Record::new("b", "ttaagactaca")];
    let run =
        (comparison(Mode::Local).both_strands(true).top(1)).run(Input::cross(reads, genes)?)?;
    let hits = std::thread::spawn(|| run.hits().collect::<Result<Vec<Hit>, _>>())
        .join()
        .unwrap()?;
    let [hit] = &hits[..] else { panic!("{hits:?}") };
    assert_eq!(
        (
            hit.query().name(),
            hit.query().file(),
            hit.target().letters()
        ),
        ("read", Some("reads"), &b"TTAAGACTACA"[..])
    );
    assert_eq!(
        (hit.indices(), hit.strand(), hit.score()),
        ((0, 1), Strand::Reverse, 36.into())
    );
    assert_eq!(hit.alignment().unwrap().cigar(), "4=1X4=");
    assert_eq!(
        [Role::Query, Role::Target].map(|role| hit.span(role)),
        [Some(2..11), Some(2..11)]
    );
    assert_eq!(
        (hit.identity(), hit.similarity()),
        (Some(100.0 * (8.0 / 9.0)), hit.identity())
    );
    assert_eq!(hit.distance(Distance::P), Some(1.0 / 9.0));
    assert!((hit.distance(Distance::JukesCantor).unwrap() - 0.12026).abs() < 1e-5);
    let regions = hit.regions(Some(100.0)).unwrap();
    assert_eq!(
        Vec::from_iter(
            regions
                .iter()
                .map(|region| (region.columns.clone(), region.differences))
        ),
        [(0..9, 1)]
    );
    Ok(())
}

#[test]
fn streamed_queries_keep_their_indices_and_an_error_waits_its_turn() -> Result<(), Error> {
    let count = 100_000;
    for threads in [1, 2] {
        let read = move |index| {
            Record::new(
                format!("{index}"),
                if index < count { "ACGT" } else { "ACE" },
            )
        };
        let input = Input::cross(
            Records::new((0..=count).map(read)),
            vec![Record::new("t", "AGT")],
        )?;
        let run = comparison(Mode::Global).alignments(false).run(input)?;
        let mut results = Vec::from_iter(run.pool(pool(threads)).hits());
        let error = results.pop().unwrap().unwrap_err();
        assert!(matches!(&error, Error::InFile { record: Some(name), .. } if name == "100000"));
        assert!(
            error
                .source()
                .unwrap()
                .to_string()
                .starts_with("'E' at position 3")
        );
        assert!(results.len() > count / 2);
        for (index, hit) in results.into_iter().enumerate() {
            let hit = hit?;
            assert_eq!(
                (hit.indices(), hit.query().name(), hit.identity()),
                ((index, 0), &*index.to_string(), None)
            );
        }
    }
    Ok(())
}

#[test]
fn progress_reaches_its_total_on_the_given_pool() -> Result<(), Error> {
    let (done, total) = (Arc::new(AtomicU64::new(0)), Arc::new(AtomicU64::new(0)));
    let seen = (Arc::clone(&done), Arc::clone(&total));
    let run = (comparison(Mode::Local).both_strands(true).top(2))
        .run(Input::all_pairs(Reader::open(GENES)?)?)?;
    let run = run.pool(pool(2)).on_progress(move |progress| {
        assert!(progress.done == 0 || std::thread::current().name() == Some("ours"));
        seen.0.fetch_max(progress.done, Relaxed);
        seen.1.store(progress.total.unwrap(), Relaxed);
    });
    assert_eq!(run.hits().map(Result::unwrap).count(), 14);
    assert!(done.load(Relaxed) > 0 && done.load(Relaxed) == total.load(Relaxed));
    Ok(())
}

#[test]
fn a_long_pair_stops_where_it_is_cancelled() -> Result<(), Error> {
    let (cancel, done) = (Cancel::default(), Arc::new(AtomicU64::new(0)));
    let run = comparison(Mode::Local).run(Input::all_pairs(random_records(2, 1_000_000))?)?;
    let seen = (cancel.clone(), Arc::clone(&done));
    let run = run.cancel_by(&cancel).on_progress(move |progress| {
        if progress.done > 0 {
            seen.0.cancel();
            seen.1.fetch_add(1, Relaxed);
        }
    });
    assert_eq!(
        Vec::from_iter(run.hits().map(|hit| hit.err())),
        [Some(Error::Cancelled)]
    );
    assert!((1..10).contains(&done.load(Relaxed)));
    Ok(())
}

#[test]
fn each_warning_comes_once() -> Result<(), Error> {
    let warnings = Arc::new(Mutex::new(Vec::new()));
    let seen = Arc::clone(&warnings);
    let input = Input::all_pairs(Reader::new("f", &b">a(1)\nAC-GT\n>b(2)\nA-CGT\n"[..])?)?;
    let run = comparison(Mode::Global)
        .run(input)?
        .on_warning(move |warning| seen.lock().unwrap().push(warning));
    Writer::new(Format::Phylip).write(run, std::io::sink())?;
    let warnings = warnings.lock().unwrap();
    assert!(
        matches!(&warnings[..], [Warning::Input(gaps), Warning::Renamed { label, .. }] if gaps.starts_with("f, line 1") && label == "a_1_")
    );
    Ok(())
}

#[test]
fn every_format_takes_an_empty_input_and_a_single_record() -> Result<(), Error> {
    for &format in Format::ALL {
        for count in [0, 1] {
            let mut comparison = comparison(Mode::Global);
            if format == Format::Clusters {
                comparison = comparison.cutoff(0);
            } else if format == Format::Blast6 {
                comparison =
                    Preset::Search.comparison(Preset::Search.aligner(Alphabet::Dna).build()?);
            }
            let run = comparison.run(Input::all_pairs(random_records(count, 5))?)?;
            assert_eq!(
                Writer::new(format).write(run, std::io::sink()),
                Ok(()),
                "{format:?}"
            );
        }
    }
    Ok(())
}

#[test]
fn settings_that_do_not_fit_are_typed_errors() -> Result<(), Error> {
    assert!(matches!(
        comparison(Mode::Global).run(Input::texts("a", "b")?),
        Err(Error::Scoring(_))
    ));
    let protein = Comparison::new(Aligner::builder(Alphabet::Protein).build()?);
    let input = || Input::all_pairs(random_records(2, 5));
    assert!(matches!(
        protein.clone().both_strands(true).run(input()?),
        Err(Error::Scoring(_))
    ));
    let written = Writer::new(Format::Tsv)
        .columns([Column::Cost])
        .write(protein.run(input()?)?, std::io::sink());
    assert_eq!(written, Err(Misfit::OtherResult("cost", "score").into()));
    Ok(())
}

#[test]
fn shards_merge_into_the_bytes_of_one_run() -> Result<(), Error> {
    let (folder, writer) = (tempfile::tempdir()?, Writer::new(Format::Matrix));
    let run = || comparison(Mode::Global).run(Input::all_pairs(random_records(9, 30))?);
    let paths = ["2/2", "1/2"].map(|shard| (shard, folder.path().join(&shard[..1])));
    for (shard, path) in &paths {
        writer.write_shard(run()?, shard.parse()?, std::fs::File::create(path)?)?;
    }
    let (mut whole, mut merged) = (Vec::new(), Vec::new());
    writer.write(run()?, &mut whole)?;
    Shards::open(paths.map(|(_, path)| path))?.merge(&mut merged)?;
    assert_eq!(String::from_utf8(merged), String::from_utf8(whole));
    Ok(())
}
