//! Clusters, and shards of runs with a threshold.

use crate::support::{Scratch, bases, fasta, random_dna, reverse_complement, substituted};

#[test]
fn a_chain_of_close_pairs_is_one_cluster() {
    let records = [
        ("a", "AAAAAAAA"),
        ("far", "GGGGGGGG"),
        ("c", "AAAAAACC"),
        ("b", "AAAAAAAC"),
    ];
    let scratch = Scratch::with(&[("set.fa", &fasta(&records))]);
    assert_eq!(
        scratch.output("edit set.fa --max-distance 1 --format clusters"),
        "name\tcluster\tsize\na\t1\t3\nfar\t2\t1\nc\t1\t3\nb\t1\t3\n"
    );
}

#[test]
fn identity_clusters_take_either_strand() {
    let (gene, other) = (bases(1, 200), bases(2, 200));
    let (close, far) = (
        reverse_complement(&substituted(&gene, [50, 60])),
        substituted(&gene, [20, 90, 150]),
    );
    let records = fasta(&[
        ("gene", &gene),
        ("other", &other),
        ("close", &close),
        ("far", &far),
    ]);
    let rows = Scratch::with(&[("set.fa", &records)])
        .rows("identity set.fa --min-identity 99 --format clusters");
    assert_eq!(rows, ["gene 1 2", "other 2 1", "close 1 2", "far 3 1"]);
}

#[test]
fn clusters_need_one_file_and_a_threshold() {
    let scratch = Scratch::with(&[
        ("a.fa", &random_dna(1, 3, 20)),
        ("b.fa", &random_dna(2, 3, 20)),
    ]);
    scratch
        .run("edit a.fa --format clusters")
        .says(2, &["threshold", "--max-distance"]);
    scratch
        .run("edit a.fa b.fa --max-distance 1 --format clusters")
        .says(2, &["one"]);
}

#[test]
fn many_equal_records_are_one_cluster() {
    // Their five billion pairs are all hits.
    let records = String::from_iter((0..100_000).map(|index| format!(">r{index}\nACGTACGGTTAC\n")));
    let rows = Scratch::with(&[("set.fa", &records)])
        .rows("edit set.fa --max-distance 1 --format clusters");
    assert_eq!(rows.len(), 100_000);
    assert!(rows.iter().all(|row| row.ends_with(" 1 100000")));
}

#[test]
fn shards_of_filtered_runs_merge() {
    let gene =
        |index: usize| substituted(&bases(index as u64 % 40, 60), [index % 7, 20 + index % 3]);
    let genes = |first: usize| {
        String::from_iter(
            (first..first + 300).map(|index| format!(">g{index}\n{}\n", gene(index * index % 997))),
        )
    };
    let scratch = Scratch::with(&[("a.fa", &genes(0)), ("b.fa", &genes(300))]);
    for arguments in [
        "edit a.fa --max-distance 2",
        "edit a.fa b.fa --max-distance 2 --strand both",
        "edit a.fa --max-distance 2 --top 2",
        "edit a.fa --max-distance 2 --format clusters",
        "identity a.fa --min-identity 96",
        "identity a.fa --min-identity 96 --format clusters",
        "align a.fa --top 1 --format clusters",
    ] {
        scratch.assert_shards_merge(arguments);
    }
}
