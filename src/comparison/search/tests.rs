//! Streamed targets give the bytes of held ones, wherever their parts end.

use std::path::Path;

use fastrand::Rng;

use crate::{Alphabet, Comparison, Error, Format, Input, Preset, Records, Shards, Writer};

fn bases(random: &mut Rng, count: usize) -> String {
    String::from_iter((0..count).map(|_| ['A', 'C', 'G', 'T'][random.usize(..4)]))
}

/// Three queries, and targets of which every fifth holds two copies of part of one.
fn write_files(folder: &Path, count: usize) {
    let mut random = Rng::with_seed(1);
    let queries = [24, 30, 40].map(|length| bases(&mut random, length));
    let target = |index: usize| {
        let copy = if index.is_multiple_of(5) {
            &queries[index % 3][index % 2..]
        } else {
            ""
        };
        let [before, between] = [random.usize(1..60), 9].map(|length| bases(&mut random, length));
        format!(">t{index} number {index}\n{before}{copy}{between}{copy}\n")
    };
    std::fs::write(
        folder.join("t.fa"),
        String::from_iter((0..count).map(target)),
    )
    .unwrap();
    let listed = queries
        .iter()
        .enumerate()
        .map(|(index, query)| format!(">q{index}\n{query}\n"));
    std::fs::write(folder.join("q.fa"), String::from_iter(listed)).unwrap();
}

fn open(folder: &Path, limits: [usize; 2]) -> Input {
    let [queries, targets] =
        ["q.fa", "t.fa"].map(|name| Records::open([folder.join(name)]).unwrap());
    Input::database_within(limits, queries, targets).unwrap()
}

fn preset(preset: Preset) -> Comparison {
    preset.comparison(preset.aligner(Alphabet::Dna).build().unwrap())
}

const HELD: [usize; 2] = [1 << 30; 2];
const STREAMED: [usize; 2] = [9000, 20_000];

#[test]
fn streaming_and_sharding_change_no_byte() {
    let folder = tempfile::tempdir().unwrap();
    write_files(folder.path(), 600);
    let (search, writer) = (preset(Preset::Search), Writer::new(Format::Tsv));
    for comparison in [
        search.clone().hits_per_target(3),
        search.clone().top(7),
        search.min_identity(99).top(50),
        preset(Preset::Find).cutoff(1),
    ] {
        let run = |limits| comparison.clone().run(open(folder.path(), limits)).unwrap();
        let [held, streamed] = [HELD, STREAMED].map(|limits| {
            let mut bytes = Vec::new();
            writer.write(run(limits), &mut bytes).unwrap();
            let indices = run(limits).hits().map(|hit| hit.unwrap().indices());
            (String::from_utf8(bytes).unwrap(), Vec::from_iter(indices))
        });
        assert!(held.1.len() >= 21);
        assert_eq!(held, streamed);

        let shards = Vec::from_iter((1..=5).map(|number| {
            let (path, shard) = (
                folder.path().join(number.to_string()),
                format!("{number}/5"),
            );
            let file = std::fs::File::create(&path).unwrap();
            writer
                .write_shard(run(STREAMED), shard.parse().unwrap(), file)
                .unwrap();
            path
        }));
        let mut merged = Vec::new();
        Shards::open(shards).unwrap().merge(&mut merged).unwrap();
        assert_eq!(String::from_utf8(merged).unwrap(), held.0);
    }
}

#[test]
fn a_database_that_changes_between_readings_is_refused() {
    let folder = tempfile::tempdir().unwrap();
    for count in [150, 250] {
        write_files(folder.path(), 200);
        let mut hits = preset(Preset::Search)
            .run(open(folder.path(), STREAMED))
            .unwrap()
            .hits();
        write_files(folder.path(), count);
        assert!(
            matches!(hits.next(), Some(Err(Error::Unreadable(fault))) if fault.contains("changed"))
        );
    }
}
