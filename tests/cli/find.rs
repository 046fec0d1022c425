//! `seqcmp find`.

use crate::support::{Scratch, bases, fasta, random_dna, reverse_complement, substituted};

const SITE: &str = "GGACTACCAGGGTATCTAAT";

/// A site on each strand, the second with a substitution.
fn genome() -> String {
    [
        bases(1, 40),
        SITE.into(),
        bases(2, 40),
        reverse_complement(&substituted(SITE, [5])),
        bases(3, 10),
    ]
    .concat()
}

#[test]
fn every_site_of_a_degenerate_primer_is_found_on_both_strands() {
    let scratch = Scratch::with(&[
        ("g", &fasta(&[("g", &genome())])),
        ("p", ">806R\nGGACTACIVGGGTWTCTAAT\n"),
    ]);
    assert_eq!(
        scratch.output("find p g"),
        format!(
            "query\ttarget\tdistance\tstrand\ttstart\ttend\ttaln\n806R\tg\t0\t+\t41\t60\t{SITE}\n"
        )
    );
    assert_eq!(
        scratch.rows("find p g -k 1 --columns distance,strand,tstart,tend,identity,cigar"),
        ["0 + 41 60 100.000 20=", "1 - 101 120 95.000 14=1X5="]
    );
    assert_eq!(scratch.rows("find p g -k 1 --strand forward").len(), 1);
    assert_eq!(
        scratch.rows("find -p 5'-GGACTACC-3' g --columns query"),
        ["GGACTACC"]
    );
    assert_eq!(scratch.rows("find p g -k 1 --min-identity 96").len(), 1);
    assert_eq!(
        scratch.rows("find -p ggactachvgggtwtctaat -p GGGTATCT g --columns query,tstart"),
        ["ggactachvgggtwtctaat 41", "GGGTATCT 50", "GGGTATCT 104"]
    );
    assert_eq!(
        scratch.rows("edit p g --every-site --max-distance 1 --alphabet dna --columns tstart"),
        ["41"]
    );
}

#[test]
fn a_run_of_n_is_no_site_and_hides_none() {
    let run = "N".repeat(60);
    let targets = fasta(&[
        ("masked", &[bases(1, 40), run.clone()].concat()),
        ("both", &[SITE, &run].concat()),
    ]);
    let scratch = Scratch::with(&[("t", &targets), ("p", &fasta(&[("p", SITE)]))]);
    assert_eq!(
        scratch.rows("find p t -k 2 --columns target,distance,tstart,tend"),
        ["both 0 1 20"]
    );
    (scratch.run("edit p t --mode semiglobal --iupac")).says(
        0,
        &[
            "p matches masked where most letters are unknown",
            "seqcmp find",
        ],
    );
}

#[test]
fn sites_overlap_cross_an_origin_and_lie_in_proteins() {
    let circle = [&SITE[10..], &bases(1, 200), &SITE[..10]].concat();
    let scratch = Scratch::with(&[
        ("c", &fasta(&[("c topology=circular", &circle)])),
        ("r", ">r\nGGACACACACACACGG\n"),
    ]);
    assert_eq!(
        scratch.rows("find -p ACACACAC r --columns tstart"),
        ["3", "5", "7"]
    );
    assert_eq!(
        scratch.rows(&format!("find -p {SITE} c --columns tstart,tend")),
        ["211 10"]
    );
    assert_eq!(
        scratch
            .output(&format!("find -p {SITE} c -f bed"))
            .lines()
            .count(),
        2
    );
    assert_eq!(
        scratch.rows("find -p HXBKJHVDP data/globins.fa --columns target,taln"),
        ["HBB_HUMAN HCDKLHVDP", "HBB_HORSE HCDKLHVDP"]
    );
}

#[test]
fn sites_are_written_as_bed_sam_paf_and_pair() {
    let scratch = Scratch::with(&[
        ("g", &fasta(&[("track1", &genome())])),
        ("p", ">p\nGGACTACHVGGGTWTCTAAT\n>absent\nCCCCCCCCCCCC\n"),
    ]);
    scratch
        .run("find p g -k 1 -o x.bed")
        .says(0, &["'track1' is written as '_track1'"]);
    let bed = std::fs::read_to_string(scratch.path("x.bed")).unwrap();
    assert_eq!(
        bed,
        "_track1\t40\t60\tp\t0\t+\n_track1\t100\t120\tp\t1\t-\n"
    );
    let sam = scratch.rows("find p g -k 1 -f sam");
    let starts = sam[2..]
        .iter()
        .map(|record| Vec::from_iter(record.split(' ').take(4)).join(" "));
    assert!(
        starts.eq(["p 0 track1 41", "p 272 track1 101", "absent 4 * 0"]),
        "{sam:?}"
    );
    assert!(sam[2].ends_with("NM:i:3 AS:i:0"), "{sam:?}");
    assert_eq!(
        scratch
            .output("find p g -k 1 -f paf")
            .matches("tp:A:P")
            .count(),
        2
    );
    assert!(scratch.output("find p g -f pair").contains(&"|".repeat(20)));
    for format in ["html", "svg", "fasta", "jsonl"] {
        assert!(
            scratch
                .output(&format!("find p g -k 1 -f {format}"))
                .contains("track1")
        );
    }
}

#[test]
fn shards_and_threads_change_no_site() {
    let patterns =
        String::from_iter((0..9).map(|seed| fasta(&[(&format!("p{seed}"), &bases(seed, 7))])));
    let scratch = Scratch::with(&[
        ("p", &patterns),
        ("reads", &random_dna(1, 50, 300)),
        ("genome", &fasta(&[("g", &bases(99, 9000))])),
    ]);
    for targets in ["reads", "genome", "reads genome"] {
        for options in ["", " -f sam", " --top 3", " -f bed"] {
            let command = format!("find p {targets} -k 1{options}");
            scratch.assert_shards_merge(&command);
            assert_eq!(
                scratch.output(&format!("{command} -j 1")),
                scratch.output(&format!("{command} -j 3"))
            );
        }
    }
}

#[test]
fn slips_are_refused_with_their_cause() {
    let scratch = Scratch::with(&[("p", ">fine\nACGTACGT\n>tiny\nAC\n")]);
    scratch
        .run("find p data/16s.fa -k 2")
        .says(1, &["line 3", "tiny", "longer than the 2 edits"]);
    scratch
        .run("find -p NNIN data/16s.fa")
        .says(1, &["wildcards alone"]);
    scratch
        .run("find GGACTAC data/16s.fa")
        .says(1, &["--pattern GGACTAC"]);
    scratch
        .run("find data/16s.fa")
        .says(2, &["patterns and targets"]);
    scratch
        .run("find p data/16s.fa -f matrix")
        .says(2, &["none or several"]);
    scratch
        .run("find p data/16s.fa --columns evalue")
        .says(2, &["seqcmp search"]);
}
