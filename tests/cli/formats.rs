//! The formats that show alignments. `.ci/readers.py` gives them to other tools as well.

use crate::support::{Scratch, random_dna};

/// `r1` lies on the forward strand, `r2` on the reverse one, and `r3` nowhere.
fn reads() -> Scratch {
    Scratch::with(&[
        (
            "reads.fq",
            "@r1\nCCGATTACA\n+\nABCDEFGHI\n@r2\nTGTAATCGG\n+\nABCDEFGHI\n@r3\nNN\n+\n##\n",
        ),
        ("refs.fa", ">short\nTTAC\n>long\nAAGATTACAGG\n"),
    ])
}

const SEARCH: &str = "align reads.fq refs.fa --mode local --strand both";

fn lines(output: &str) -> Vec<String> {
    output.lines().map(|line| line.replace('\t', " ")).collect()
}

#[test]
fn sam_has_clips_qualities_and_one_primary() {
    let sam = lines(&reads().output(&format!("{SEARCH} -f sam")));
    assert_eq!(sam[1..3], ["@SQ SN:short LN:4", "@SQ SN:long LN:11"]);
    assert_eq!(
        sam[4..],
        [
            "r1 256 short 1 60 4S4=1S * 0 0 CCGATTACA ABCDEFGHI NM:i:0 AS:i:20",
            "r1 0 long 3 60 2S7= * 0 0 CCGATTACA ABCDEFGHI NM:i:0 AS:i:35",
            "r2 272 short 1 60 4S4=1S * 0 0 CCGATTACA IHGFEDCBA NM:i:0 AS:i:20",
            "r2 16 long 3 60 2S7= * 0 0 CCGATTACA IHGFEDCBA NM:i:0 AS:i:35",
            "r3 4 * 0 0 * * 0 0 NN ##",
        ]
    );
}

#[test]
fn sam_tags_are_integers_and_count_unknown_bases() {
    let last = |arguments| lines(&Scratch::new().output(arguments)).pop().unwrap();
    assert_eq!(
        last("align --text ACGUNCCAUG ACGTNATG -f sam"),
        "query 0 target 1 60 5=2I3= * 0 0 ACGTNCCATG * NM:i:3 AS:i:24 sc:f:23.5"
    );
    assert!(last("align --text ACXGT ACNGT --match 1 --mismatch -1 -f sam").contains(" ACNGT "));
    assert!(last("edit --text ACGT AGGT --alphabet dna -f sam").ends_with("NM:i:1 AS:i:-1"));
}

#[test]
fn paf_counts_from_zero_on_the_forward_strands() {
    assert_eq!(
        lines(&reads().output(&format!("{SEARCH} --top 1 -f paf"))),
        [
            "r1 9 2 9 + long 11 2 9 7 7 255 NM:i:0 AS:i:35 tp:A:P cg:Z:7=",
            "r2 9 0 7 - long 11 2 9 7 7 255 NM:i:0 AS:i:35 tp:A:P cg:Z:7=",
        ]
    );
}

#[test]
fn pair_counts_down_the_reverse_strand_and_names_empty_pairs() {
    let view = reads().output(&format!("{SEARCH} --top 1 -f pair --width 4"));
    let expected = "\
r2                 7 GATT      4
                     ||||
long               3 GATT      6

r2                 3 ACA      1
";
    assert!(view.contains(expected), "{view}");
    assert!(view.contains("r3 and short: nothing aligns"));
}

#[test]
fn pair_leaves_no_first_residue_alone_unless_the_width_is_given() {
    let pair = format!("align --text WHH W{}HH -f pair", "P".repeat(60));
    let first_line = |arguments: &str| {
        let view = Scratch::new().output(arguments);
        let line = view.lines().find(|line| line.starts_with("query")).unwrap();
        line.split_whitespace().nth(2).unwrap().to_owned()
    };
    assert_eq!(first_line(&pair), format!("W{}H", "-".repeat(60)));
    assert_eq!(
        first_line(&format!("{pair} --width 50")),
        format!("W{}", "-".repeat(49))
    );
}

#[test]
fn views_show_overhangs_where_identity_counts_them() {
    let output = |options| {
        Scratch::new().output(&format!(
            "align --text CCGATTACA GATTACATT --width 0 {options}"
        ))
    };
    assert_eq!(
        output("--mode overlap -f fasta"),
        ">query 3-9\nGATTACA\n>target 1-7\nGATTACA\n"
    );
    assert_eq!(
        output("--preset needle -f fasta"),
        ">query 1-9\nCCGATTACA--\n>target 1-9\n--GATTACATT\n"
    );
    let view = output("--preset needle -f pair");
    assert!(
        view.contains("# Length: 11\n# Identity:       7/11 (63.6%)\n"),
        "{view}"
    );
    assert!(
        view.contains("# Gaps:           4/11 (36.4%)\n# Score: 35\n"),
        "{view}"
    );
}

#[test]
fn fasta_of_lcs_is_the_subsequence() {
    let output = Scratch::new().output("lcs --text ABCB BDCAB -f fasta --width 2");
    assert_eq!(output, ">query/target\nBC\nB\n");
}

#[test]
fn jsonl_has_numbers_as_numbers() {
    assert_eq!(
        Scratch::new()
            .output("align --text ACCCT AT -f jsonl --columns query,score,identity,cigar,qpos"),
        "{\"query\":\"query\",\"score\":-1,\"identity\":40.000,\"cigar\":\"1=3I1=\",\"qpos\":[1,5]}\n"
    );
}

#[test]
fn the_extension_names_the_format_unless_an_option_does() {
    let scratch = reads();
    for (output, format) in [
        ("x.SAM", "sam"),
        ("x.fa", "fasta"),
        ("x.paf.txt", "tsv"),
        ("sam", "tsv"),
    ] {
        scratch.output(&format!("{SEARCH} -o {output}"));
        let written = std::fs::read_to_string(scratch.path(output)).unwrap();
        assert_eq!(written, scratch.output(&format!("{SEARCH} -f {format}")));
    }
    scratch.output(&format!("{SEARCH} -o y.sam -f paf"));
    assert!(
        std::fs::read(scratch.path("y.sam"))
            .unwrap()
            .starts_with(b"r1")
    );
    scratch
        .run(&format!("{SEARCH} -o x.bam"))
        .says(0, &["does not write .bam"]);
}

fn value(cell: &str) -> &str {
    cell.trim_matches(['[', ']', '↖', '↑', '←'])
}

#[test]
fn the_lcs_table_is_the_textbook_one() {
    let table = Scratch::new().output("lcs --text ABCBDAB BDCABA -f table");
    let last = table.lines().last().unwrap().split_whitespace().map(value);
    assert_eq!(
        Vec::from_iter(last),
        ["B", "0", "1", "2", "2", "3", "4", "4"]
    );
}

#[test]
fn the_path_in_a_table_ends_at_the_score() {
    let scratch = Scratch::with(&[("dna.fa", &random_dna(6, 12, 25))]);
    for command in [
        "align",
        "align --mode local",
        "align --mode semiglobal --gap-open 3",
        "align --mode overlap --strand both",
        "edit",
    ] {
        let tables = scratch.output(&format!("{command} dna.fa -f table"));
        assert!(tables.matches("# ").count() >= 66);
        for table in tables.split("# ").skip(1) {
            let score = table.lines().next().unwrap().rsplit(' ').next();
            let end = table.split_whitespace().rfind(|cell| cell.starts_with('['));
            assert_eq!(end.map(value), score, "{table}");
        }
    }
}

/// `script` gives the command a terminal.
#[cfg(target_os = "linux")]
#[test]
fn a_single_pair_on_a_terminal_is_shown_in_colour() {
    use std::process::{Command, Stdio};

    use crate::support::{Run, SEQCMP};

    let on_terminal = |arguments: &str, no_color| {
        let mut script = Command::new("script");
        script.args([
            "-qec",
            &format!("\"$SEQCMP\" align {arguments}"),
            "/dev/null",
        ]);
        script.envs([
            ("SEQCMP", SEQCMP),
            ("TERM", "xterm"),
            ("NO_COLOR", no_color),
        ]);
        Run::of(script.env("SHELL", "/bin/sh").stdin(Stdio::null())).stdout
    };
    if Command::new("script").arg("--version").output().is_err() {
        return eprintln!("skipped: script is not installed");
    }
    assert!(on_terminal("--text ACGT AGGT", "").contains("A\x1b[1;31mC\x1b[0mGT"));
    assert!(on_terminal("--text ACGT AGGT", "1").contains("1 ACGT "));
    assert!(on_terminal("--text ACGT AGGT --columns score", "").starts_with("score"));
    assert!(on_terminal("-q data/globins.fa", "").starts_with("query       target      score"));
    let long = crate::support::bases(1, 3000);
    let changed = crate::support::masked(&crate::support::substituted(&long, [1010]), 2000..2500);
    let view = on_terminal(
        &format!("-q --text {changed} {long} --unknown-score 0"),
        "1",
    );
    assert!(
        view.contains("... 1000 identical columns ...")
            && view.contains("1001 ")
            && view.lines().count() < 40,
        "{view}"
    );
    assert!(
        view.contains("... 1450 identical, 500 unknown columns ..."),
        "{view}"
    );
}

#[test]
fn csv_quotes_what_needs_it_and_is_named_by_the_questions_alone() {
    let scratch = Scratch::with(&[("f", ">a,\"b\nGATTACAGGC\n>=c d, e\nGATTACAGGA\n")]);
    assert_eq!(
        scratch.output("lcs f -f csv --columns query,target,description,lcs_length,tpos"),
        "query,target,description,lcs_length,tpos\n\"a,\"\"b\",'=c,\"d, e\",9,\"1,2,3,4,5,6,7,8,9\"\n"
    );
    let written = |command: &str| {
        scratch.output(&format!("{command} f -q -o x.csv"));
        std::fs::read_to_string(scratch.path("x.csv")).unwrap()
    };
    assert!(
        written("identity").starts_with("query,target,")
            && written("align").starts_with("query\ttarget")
    );
}
