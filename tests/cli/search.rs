//! `seqcmp search`.

use crate::support::{Scratch, bases, fasta, random_dna, reverse_complement, rows, substituted};

const UBIQUITIN: &str =
    "MQIFVKTLTGKTITLEVEPSDTIENVKAKIQDKEGIPPDQQRLIFAGKQLEDGRTLSDYNIQKESTLHLVLRLRGG";

fn evalue(row: &str) -> f64 {
    row.rsplit(' ').next().unwrap().parse().unwrap()
}

#[test]
fn hits_have_the_scores_of_blastp_and_come_best_first() {
    let found = rows(
        "search data/globins.fa data/globins.fa --max-evalue 1e9 --columns query,target,score,evalue",
    );
    let mut scores = Vec::from_iter(found.iter().map(|row| row.rsplit_once(' ').unwrap().0));
    let mut exact =
        rows("align data/globins.fa data/globins.fa --preset blastp --columns query,target,score");
    scores.sort_unstable();
    exact.sort_unstable();
    assert_eq!(scores, exact);
    assert!(
        found
            .chunks(7)
            .all(|own| own.is_sorted_by_key(|row| evalue(row)) && evalue(&own[0]) < 1e-60)
    );
}

#[test]
fn each_copy_in_a_target_is_a_hit_on_request() {
    let gene = bases(1, 200);
    let genome = [
        bases(2, 30_000),
        substituted(&gene, [50]),
        bases(3, 500),
        reverse_complement(&gene),
        bases(4, 100),
    ]
    .concat();
    let scratch = Scratch::with(&[
        ("u", &fasta(&[("u", UBIQUITIN)])),
        (
            "poly",
            &fasta(&[("poly =SUM(1) \"x\"", &UBIQUITIN.repeat(7))]),
        ),
        ("gene", &fasta(&[("gene", &gene)])),
        ("genome", &fasta(&[("genome", &genome)])),
    ]);
    assert_eq!(
        scratch.rows("search u poly --columns tstart,description"),
        ["1 '=SUM(1) \"x\""]
    );
    assert_eq!(
        scratch.output("search u poly -f jsonl --columns description"),
        "{\"description\":\"=SUM(1) \\\"x\\\"\"}\n"
    );
    for command in ["search u poly", "align u poly --mode local"] {
        assert_eq!(
            scratch.rows(&format!("{command} --hits 20 --columns tstart")),
            ["1", "77", "153", "229", "305", "381", "457"]
        );
    }
    let table = scratch
        .output("search gene genome --hits 9 --max-evalue 1e-9 -f blast6")
        .replace('\t', " ");
    let starts = table.lines().map(|row| row.rsplitn(3, ' ').last().unwrap());
    assert!(
        starts.eq([
            "gene genome 100.000 200 0 0 1 200 30900 30701",
            "gene genome 99.500 200 1 0 1 200 30001 30200"
        ]),
        "{table}"
    );
    let sam = scratch.rows("search gene genome --hits 2 -f sam");
    assert!(
        sam[2].starts_with("gene 16 genome 30701 60 200=")
            && sam[3].starts_with("gene 256 genome 30001 ")
    );
}

#[test]
fn shards_threads_and_vector_levels_change_no_evalue() {
    let scratch = Scratch::with(&[
        ("one", &random_dna(1, 1, 90)),
        ("four", &random_dna(2, 4, 90)),
        ("db", &random_dna(3, 700, 120)),
    ]);
    for arguments in [
        "one db",
        "four db --hits 2 -f sam",
        "four db one --top 4",
        "one db -f blast6",
    ] {
        let command = format!("search {arguments} -q");
        scratch.assert_shards_merge(&format!("search {arguments}"));
        let scalar = crate::support::Run::of(
            scratch
                .command(&format!("{command} -j 3"))
                .env("SEQCMP_SIMD", "scalar"),
        );
        assert_eq!(scalar.stdout, scratch.output(&format!("{command} -j 1")));
        assert!(scalar.stdout.lines().count() > 3);
    }
}

#[test]
fn a_hit_of_low_complexity_gets_a_note() {
    let tract = "Q".repeat(30);
    let query = fasta(&[("q", &[UBIQUITIN, &tract].concat())]);
    let targets = [
        std::fs::read_to_string(format!("{}/data/globins.fa", crate::support::ROOT)).unwrap(),
        fasta(&[("u", UBIQUITIN)]),
    ]
    .concat();
    let scratch = Scratch::with(&[
        ("q", &query),
        ("db", &targets),
        (
            "other",
            &fasta(&[("tract", &format!("MSDEWPK{tract}HHGYAC"))]),
        ),
    ]);
    assert!(scratch.rows("search q db")[0].starts_with("q u "));
    for columns in ["identity", "evalue"] {
        (scratch.run(&format!("search q db other --columns {columns}")))
            .says(0, &["low complexity", "q in tract"]);
    }
}

#[test]
fn settings_without_evalues_are_refused() {
    let (scratch, search) = (Scratch::new(), "search data/globins.fa data/globins.fa");
    scratch
        .run(&format!("{search} --gap 2"))
        .says(2, &["grow in step with length"]);
    (scratch.run(&format!("{search} --matrix PAM250")))
        .says(2, &["gap costs of 15 and 2 would do"]);
    scratch
        .run(&format!("{search} --mode global"))
        .says(2, &["local mode"]);
    scratch
        .run(&format!("{search} --max-evalue=-1"))
        .says(2, &["an E-value is a number"]);
    scratch
        .run("align data/globins.fa -f blast6")
        .says(2, &["seqcmp search"]);
    scratch
        .run("search data/16s.fa data/globins.fa")
        .says(1, &["looks like DNA", "protein"]);
}
