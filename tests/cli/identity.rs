//! `seqcmp identity`: the answer on sequences as they are deposited.

use std::collections::BTreeSet;

use crate::support::{ROOT, Scratch, bases, fasta, masked, reverse_complement, rows, substituted};

#[test]
fn a_masked_stretch_is_no_difference() {
    let genome = bases(1, 1000);
    let scratch = Scratch::with(&[(
        "f",
        &fasta(&[("a", &genome), ("b", &masked(&genome, 400..600))]),
    )]);
    assert_eq!(
        scratch.output("identity f"),
        "query\ttarget\tidentity\tcoverage\tmatches\tmismatches\tgaps\tunknown\tstrand\n\
         a\tb\t100.000\t100.000\t800\t0\t0\t200\t+\n"
    );
    assert_eq!(
        scratch.rows("identity f --columns cigar,length"),
        ["400=200X400= 1000"]
    );
}

#[test]
fn an_outbreak_differs_by_its_substitutions_alone() {
    let genome = bases(2, 6000);
    let a = masked(&substituted(&genome, [1000, 3100]), 2000..2900);
    let b = reverse_complement(&masked(&substituted(&genome, [2500, 5000]), 3000..3300)[150..]);
    let c = substituted(&genome, [100])[..5700].replace('T', "U");
    let scratch = Scratch::with(&[
        ("a", &fasta(&[("a", &a)])),
        ("b", &fasta(&[("b", &b)])),
        ("c", &fasta(&[("c", &c)])),
    ]);
    assert_eq!(
        scratch.rows("identity a b c"),
        [
            "a b 99.957 91.176 4648 2 0 1200 -",
            "a c 99.938 94.118 4797 3 0 900 +",
            "b c 99.962 94.595 5248 2 0 300 -",
        ]
    );
    assert_eq!(
        scratch.rows("identity a b"),
        scratch.rows("identity a b c")[..1]
    );
}

#[test]
fn sequences_with_little_in_common_have_no_identity() {
    let mostly_n = |seed| bases(seed, 100) + &"N".repeat(900);
    let scratch = Scratch::with(&[("f", &fasta(&[("a", &mostly_n(3)), ("b", &mostly_n(4))]))]);
    let run = scratch.run("identity f --columns identity,similarity");
    run.says(0, &["overlap too little", "a and b", "NA", "--min-overlap"]);
    assert_eq!(run.stdout, "identity\tsimilarity\nNA\tNA\n");
    assert_eq!(
        scratch.output("identity f -q -f jsonl --columns identity"),
        "{\"identity\":null}\n"
    );
    assert_eq!(
        scratch.rows("identity f -q -f matrix"),
        ["a 100.000 NA", "b NA 100.000"]
    );
    assert_eq!(
        scratch.rows("identity f -q -f matrix --value kimura"),
        ["a 0.00000000 NA", "b NA 0.00000000"]
    );
    for filter in ["--min-identity 0", "--top 1", "--min-coverage 0"] {
        assert_eq!(scratch.rows(&format!("identity f {filter}")), [""; 0]);
    }
    scratch
        .run("identity f -f phylip")
        .says(1, &["a and b overlap too little"]);
    assert!(
        scratch
            .output("identity f -q -f html")
            .contains("The two overlap too little")
    );
    assert!(!scratch.rows("identity f --min-overlap 0")[0].contains("NA"));
}

#[test]
fn no_number_depends_on_the_order() {
    for name in ["16s.fa", "globins.fa"] {
        let text = std::fs::read_to_string(format!("{ROOT}/data/{name}")).unwrap();
        let mut records =
            Vec::from_iter(text.split('>').skip(1).map(|record| format!(">{record}")));
        if name == "16s.fa" {
            let letters = String::from_iter(records[2].lines().skip(1));
            records[2] = fasta(&[("turned", &reverse_complement(&letters))]);
        }
        let forward = records.concat();
        records.reverse();
        let scratch = Scratch::with(&[("there", &forward), ("back", &records.concat())]);
        let numbers = |files: &str| {
            let rows = scratch.rows(&format!("identity {files} -q --min-overlap 0"));
            let unordered = rows.iter().filter_map(|row| {
                let mut fields = Vec::from_iter(row.split(' '));
                fields[..2].sort_unstable();
                (fields[0] != fields[1]).then(|| fields.join(" "))
            });
            BTreeSet::from_iter(unordered)
        };
        assert_eq!(numbers("there").len(), 21);
        assert_eq!(numbers("there"), numbers("back"));
        assert_eq!(numbers("there"), numbers("back there"));
    }
}

#[test]
fn an_exchanged_pair_is_reported_as_it_was_given() {
    let target = bases(5, 60);
    let query = format!(
        "{}{}GGGGGGGG{}",
        bases(6, 30),
        &target[..25],
        &target[25..50]
    );
    let scratch = Scratch::with(&[
        (
            "q",
            &fasta(&[("q", &query), ("r", &reverse_complement(&query))]),
        ),
        ("t", &fasta(&[("t", &target)])),
    ]);
    let columns = "--columns strand,qstart,qend,tstart,tend,gaps,mismatches";
    assert_eq!(
        scratch.rows(&format!("identity q t {columns}")),
        ["+ 31 88 1 50 8 0", "- 1 58 1 50 8 0"]
    );
    for row in scratch.rows("identity q t --columns qaln,taln") {
        assert_eq!(
            row.replace('-', ""),
            format!("{} {}", &query[30..], &target[..50])
        );
    }
}

#[test]
fn each_denominator_skips_unknown_columns() {
    // Beside 38 matches: a mismatch, a gap of 3 bases and an N, an R, and 4 letters and an N that hang over.
    let (left, right) = ("GATTACAGCCTGAGTCCATA", "CGGATCTTAGCAAGCTGTAC");
    let pair = format!(
        "NTTTT{left}TGNT{right} {}{}",
        substituted(left, [9]),
        right.replace("AGCA", "ARCA")
    );
    let row = |denominator| {
        rows(&format!(
            "identity --text {pair} --identity {denominator} --columns identity,coverage,gaps,gap_opens,unknown"
        ))
    };
    assert_eq!(row("columns"), ["90.476 100.000 3 1 2"]);
    for (denominator, identity) in [
        ("end-gaps", "82.609"),
        ("gap-free", "97.436"),
        ("shorter", "97.436"),
        ("gap-compressed", "95.000"),
    ] {
        assert!(row(denominator)[0].starts_with(identity), "{denominator}");
    }
}

#[test]
fn proteins_lose_their_stop_and_their_unknown_letters() {
    assert_eq!(
        rows("identity --text MKVLAAGIVEWNN* MKVXXAGBVEWNN"),
        ["query target 100.000 100.000 10 0 0 3 +"]
    );
}

#[test]
fn ragged_ends_do_not_hide_a_close_pair_from_the_threshold_or_the_top() {
    let gene = bases(7, 1500);
    let (short, long) = (
        substituted(&gene, [700]),
        substituted(&gene, (0..20).map(|step| 10 + 70 * step)),
    );
    let scratch = Scratch::with(&[(
        "f",
        &fasta(&[
            ("gene", &gene),
            ("long", &long),
            ("short", &short[300..1300]),
        ]),
    )]);
    assert_eq!(
        scratch.rows("identity f --min-identity 99 --columns query,target"),
        ["gene short"]
    );
    assert_eq!(
        scratch.rows("identity f --top 1 --columns query,target")[0],
        "gene short"
    );
    assert_eq!(
        scratch.rows("identity f --top 1 --rank-by result --columns query,target")[0],
        "gene long"
    );
    assert_eq!(scratch.rows("align f -q --min-identity 99"), [""; 0]);
}

#[test]
fn the_command_is_a_choice_of_the_flags_of_align() {
    let flags = "--mode overlap --gap-open 20 --gap-extend 1 --unknown-score 0 --strand both --circular=declared \
                 --skip-unknown --min-overlap 50 --any-order --drop-stop";
    let columns = "--columns query,target,identity,coverage,matches,mismatches,gaps,unknown,strand";
    let expected = rows("identity data/16s.fa");
    assert_eq!(
        rows(&format!("align data/16s.fa {flags} {columns}")),
        expected
    );
    assert_eq!(
        rows(&format!("align data/16s.fa --preset identity {columns}")),
        expected
    );
    assert_eq!(
        rows("identity data/16s.fa --preset sdt"),
        rows("identity data/16s.fa --identity gap-free")
    );
    assert_eq!(
        rows(
            "align --text GATTACAGATTACA GATTRCAGATTCCA --preset vsearch --columns score,identity"
        ),
        ["20 92.308"]
    );
}

#[test]
fn it_can_be_sharded() {
    for options in [
        "",
        " --top 2",
        " -f matrix",
        " -f phylip --value jukes-cantor",
        " -f sam",
    ] {
        Scratch::new().assert_shards_merge(&format!("identity data/16s.fa{options}"));
    }
}
