//! `--shard` and `merge`.

use std::fs::{self, File};
use std::path::Path;

use crate::support::{ROOT, Run, Scratch, random_dna};

/// Writes the shards `1` to `count` of a run, and gives their names, last first.
fn scatter(scratch: &Scratch, arguments: &str, count: usize) -> String {
    let names = (1..=count).rev().map(|number| {
        scratch.output(&format!("{arguments} --shard {number}/{count} -o {number}"));
        number.to_string()
    });
    Vec::from_iter(names).join(" ")
}

#[track_caller]
fn assert_merges(scratch: &Scratch, arguments: &str, counts: &[usize]) {
    let whole = scratch.output(arguments);
    for &count in counts {
        let merged = scratch.output(&format!("merge {}", scatter(scratch, arguments, count)));
        assert!(merged == whole, "{arguments} in {count} shards");
    }
}

/// Short records, so that scores tie and some local alignments are empty.
fn samples() -> Scratch {
    Scratch::with(&[
        ("set", &random_dna(1, 9, 12)),
        ("other", &random_dna(2, 9, 12)),
        ("few", ">a\nAAAA\n>none\n>=b\nACGTAC\n"),
        ("one", ">q\nAACA\n"),
        ("ties", ">g\nGG\n>t\nTT\n>a\nA\n>b\nGAA\n>c\nAAT\n>d\nGT\n"),
    ])
}

#[test]
fn every_format_merges_to_the_bytes_of_a_single_run() {
    let scratch = samples();
    for format in "tsv pair sam paf fasta jsonl matrix phylip table regions".split(' ') {
        assert_merges(&scratch, &format!("align set -q -f {format}"), &[1, 7]);
    }
}

#[test]
fn every_pairing_merges_even_with_more_shards_than_pairs() {
    let scratch = samples();
    for arguments in [
        "lcs few",
        "edit few -f phylip",
        "edit few --mode semiglobal -f matrix",
        "align one ties -f matrix --min-score -8",
        "align few set --strand both",
        "edit set other --paired",
        "align set other --paired -f sam",
    ] {
        assert_merges(&scratch, &format!("{arguments} -q"), &[2, 11]);
    }
}

#[test]
fn hits_of_a_query_compete_across_shards() {
    let scratch = samples();
    for arguments in [
        "align one ties --mode local --top 3",
        "edit one ties --top 2 -f pair",
        "align set --top 2 --min-identity 40",
        "align one ties --mode local -f sam",
        "align few ties --mode local -f sam --top 5 --strand both",
        "align one ties -f sam --min-score 100",
    ] {
        assert_merges(&scratch, &format!("{arguments} -q"), &[2, 8]);
    }
}

#[test]
fn queries_that_stream_are_shared_alike_from_a_file_and_from_a_pipe() {
    // More than two chunks.
    let reads = random_dna(3, 90_000, 12);
    let scratch = Scratch::with(&[("reads", &reads), ("primer", ">p\nACGT\n")]);
    assert_merges(&scratch, "edit reads reads --paired", &[2]);
    assert_merges(&scratch, "edit reads primer", &[3]);
    let mut piped = scratch.command("edit - primer --shard 2/3");
    let piped = Run::of(piped.stdin(File::open(scratch.path("reads")).unwrap()));
    assert!(piped.stdout == fs::read_to_string(scratch.path("2")).unwrap());
}

#[test]
fn paths_threads_vector_level_and_compression_may_differ() {
    let scratch = samples();
    let whole = scratch.output("align set");
    let names = scatter(&scratch, "align set", 3).replace('2', "2.gz");
    let copy = fs::read_to_string(scratch.path("set")).unwrap();
    fs::write(scratch.path("copy"), copy.replace('\n', "\r\n")).unwrap();
    let mut second = scratch.command("align copy --gap-open 10 -j 3 --shard 2/3 -o 2.gz");
    Run::of(second.env("SEQCMP_SIMD", "scalar")).says(0, &[]);
    assert_eq!(scratch.output(&format!("merge {names}")), whole);
}

/// Asserts that nothing is written, to a pipe or to a file.
#[track_caller]
fn assert_refused(scratch: &Scratch, shards: &str, words: &[&str]) {
    for output in ["", " -o merged"] {
        let run = scratch.run(&format!("merge {shards}{output}"));
        run.says(1, words);
        assert!(run.stdout.is_empty() && !scratch.path("merged").exists());
    }
}

#[test]
fn missing_repeated_and_damaged_shards_are_named() {
    let scratch = samples();
    scatter(&scratch, "edit set", 5);
    assert_refused(&scratch, "4 1", &["of 5 shards", "missing: 2-3,5"]);
    assert_refused(&scratch, "1 2 3 4 5 ./2", &["2/5 is given twice", "./2"]);
    assert_refused(&scratch, "1 2 3 4 absent", &["absent"]);
    assert_refused(&scratch, "1 2 3 4 .", &["must be a file"]);
    let last = fs::read_to_string(scratch.path("5")).unwrap();
    for (content, fault) in [
        (&last[..last.len() - 70], "cut short"),
        ("", "cut short"),
        (&last.replace("s7\t", "s1\t"), "altered"),
        (&last.replace("top 0", "top 1"), "altered"),
        (&last.replace("seqcmp shard 1", "seqcmp shard 3"), "later"),
        (&scratch.output("edit set"), "not a shard"),
    ] {
        fs::write(scratch.path("bad"), content).unwrap();
        assert_refused(&scratch, "1 2 3 4 bad", &["bad: ", fault]);
    }
}

#[test]
fn a_shard_of_another_run_is_named() {
    let scratch = samples();
    let set = fs::read_to_string(scratch.path("set")).unwrap();
    fs::write(scratch.path("renamed"), set.replace(">s8", ">t8")).unwrap();
    fs::write(scratch.path("mutated"), set.replacen('A', "C", 1)).unwrap();
    scatter(&scratch, "align set", 3);
    let refused = |arguments: &str, difference| {
        scratch.output(&format!("{arguments} -o odd"));
        assert_refused(&scratch, "odd 2 3", &["odd does not belong", difference]);
    };
    refused("align set --shard 1/4", "one of 4 shards");
    refused("align renamed --shard 1/3", "other sequences");
    refused("align mutated --shard 1/3", "other sequences");
    refused("edit set --shard 1/3", "other options");
    for option in [
        "--gap-extend 1",
        "--match 5 --mismatch -3",
        "--mode local",
        "--alphabet protein",
        "--strand both",
        "--min-score 0",
        "--identity shorter",
        "--columns score",
        "-f paf",
    ] {
        refused(&format!("align set --shard 1/3 {option}"), "other options");
    }
}

#[test]
fn bad_usage_is_refused_and_a_misleading_name_is_noted() {
    let scratch = samples();
    for shard in ["0/3", "4/3", "1/0", "3", "a/b", "1/99999999999"] {
        (scratch.run(&format!("edit set --shard {shard}"))).says(2, &["I/N"]);
    }
    (scratch.run("edit --text A C --shard 1/1")).says(2, &["--text"]);
    (scratch.run("edit set -f html --shard 1/2")).says(2, &["takes no --shard"]);
    scatter(&scratch, "edit set", 1);
    (scratch.run("merge 1 -o 1")).says(1, &["also an input"]);
    (scratch.run("merge 1 -o tree.phy")).says(0, &["--format phylip"]);
}

#[cfg(unix)]
#[test]
fn there_may_be_more_shards_than_open_files() {
    let scratch = samples();
    let script = format!(
        "ulimit -n 16; \"$0\" merge {}",
        scatter(&scratch, "lcs set", 40)
    );
    let mut shell = std::process::Command::new("sh");
    shell.args(["-c", &script, crate::support::SEQCMP]);
    shell.env("RAYON_NUM_THREADS", "2");
    let run = Run::of(shell.current_dir(scratch.path("")));
    assert_eq!(run.stdout, scratch.output("lcs set"));
}

/// The files in `tests/shards` stand for those that users have kept. Never write them anew.
#[test]
fn shards_of_every_format_version_still_merge() {
    let folder = Path::new(ROOT).join("tests/shards");
    for name in [
        "v1/tsv",
        "v1/top",
        "v1/sam",
        "v1/matrix",
        "v1/phylip",
        "v2/vcf",
        "v2/clusters",
    ] {
        let shards = [3, 1, 2].map(|number| folder.join(format!("{name}-{number}.shard")));
        let scratch = Scratch::new();
        let run = Run::of(scratch.command("merge").args(shards));
        run.says(0, &[]);
        let expected = fs::read_to_string(folder.join(format!("{name}.expected")));
        assert_eq!(run.stdout, expected.unwrap(), "{name}");
    }
}
