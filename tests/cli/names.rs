//! Users' text stays text.

use crate::support::Scratch;

const ODD: &str = ">=1+1\nACGT\n>e\x1b[31m\nACGA\n>\"q\\\nACGG\n>@é,x\nACGC\n";

#[test]
fn no_format_lets_a_control_character_through() {
    let scratch = Scratch::with(&[("odd.fa", ODD)]);
    let is_raw = |letter: char| letter.is_control() && !matches!(letter, '\t' | '\n');
    for format in [
        "tsv", "pair", "sam", "paf", "fasta", "jsonl", "matrix", "phylip", "table",
    ] {
        let run = scratch.run(&format!("align odd.fa -f {format}"));
        run.says(0, &[]);
        assert!(!(run.stdout + &run.stderr).contains(is_raw), "{format}");
    }
    for format in [
        "tsv --columns lcs,qaln",
        "jsonl --columns lcs",
        "pair",
        "fasta",
        "table",
    ] {
        let output = scratch.output(&format!(
            "lcs --text a\x1b\r\u{9b} \x1b\r\u{9b}b -f {format}"
        ));
        assert!(!output.contains(is_raw), "{format}");
    }
    assert!(!scratch.run("align \x1b[31m.fa").stderr.contains(is_raw));
}

#[test]
fn tables_hold_no_formulas() {
    let scratch = Scratch::with(&[("odd.fa", ODD)]);
    let names = ["'=1+1", "e\\u{1b}[31m", "'\"q\\", "'@é,x"];
    assert_eq!(
        scratch.rows("edit odd.fa odd.fa --paired --columns query"),
        names
    );
    let header = format!("query\t{}\n", names.join("\t"));
    assert!(scratch.output("edit odd.fa -f matrix").starts_with(&header));
    assert_eq!(
        scratch.rows("lcs --text =1\t+1 =1\t+1 --columns lcs"),
        ["'=1\\t+1"]
    );
    assert_eq!(
        scratch.rows("edit --text top stop --columns qaln"),
        ["-top"]
    );
    assert_eq!(
        scratch.rows("edit --text 1+1 x1+1 --columns qaln"),
        ["'-1+1"]
    );
}

#[test]
fn json_keeps_names_exactly() {
    let scratch = Scratch::with(&[("odd.fa", ODD)]);
    let expected = r#"{"query":"=1+1"}
{"query":"e\u001b[31m"}
{"query":"\"q\\"}
{"query":"@é,x"}
"#;
    assert_eq!(
        scratch.output("edit odd.fa odd.fa --paired -f jsonl --columns query"),
        expected
    );
}

#[test]
fn sam_encodes_what_it_forbids_and_says_so() {
    let targets = ">t@(1)\nACGT\n>same\nACGT\n>same\nACGT\n>same\nACGA\n>empty\n";
    let scratch = Scratch::with(&[("q.fa", ">q@(1)\nACGT\n"), ("t.fa", targets)]);
    let run = scratch.run("align q.fa t.fa -f sam");
    run.says(0, &["'q@(1)' is written as 'q%40(1)'"]);
    let references = run
        .stdout
        .lines()
        .filter_map(|line| line.strip_prefix("@SQ\tSN:"));
    assert_eq!(
        Vec::from_iter(references),
        ["t@%281%29\tLN:4", "same\tLN:4", "same_2\tLN:4"]
    );
}
