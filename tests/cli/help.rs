//! Help, completions, manual pages, and the tips for slips.

use crate::support::{Scratch, bases, fasta, substituted};

const COMMANDS: [&str; 7] = [
    "identity",
    "mutations",
    "find",
    "search",
    "align",
    "edit",
    "lcs",
];

#[test]
fn help_completions_and_manual_pages_know_the_options() {
    let scratch = Scratch::new();
    for arguments in [
        "align --help",
        "completions bash",
        "completions zsh",
        "completions fish",
    ] {
        assert!(
            scratch.output(arguments).contains("gap-open"),
            "{arguments}"
        );
    }
    let page = scratch.output("man align");
    assert!(page.contains(".TH seqcmp-align 1") && page.contains("gap\\-open"));
    scratch.output("man --directory pages");
    assert_eq!(
        std::fs::read_to_string(scratch.path("pages/seqcmp-align.1")).unwrap(),
        page
    );
}

#[test]
fn short_help_is_short_and_no_example_wraps() {
    let scratch = Scratch::new();
    for command in COMMANDS {
        let short = scratch.output(&format!("{command} -h"));
        assert!(short.lines().count() <= 60, "{command}");
        let (_, examples) = short.split_once("Examples:\n").unwrap();
        assert!(
            examples.lines().all(|line| line.starts_with("  seqcmp ")),
            "{examples}"
        );
        assert!((scratch.output(&format!("{command} --help"))).contains("--sequence-column"));
    }
}

/// The values that a command's help lists for an option.
fn listed(scratch: &Scratch, command: &str, option: &str) -> Vec<String> {
    let help = scratch.output(&format!("{command} --help"));
    let after = help
        .split_once(&format!(" {option} <"))
        .unwrap_or_default()
        .1;
    let values = after.split("\n\n").nth(1).unwrap_or_default().lines();
    let name = |line: &str| Some(line.trim().strip_prefix("- ")?.split(':').next()?.into());
    values.filter_map(name).collect()
}

#[test]
fn each_command_lists_the_values_that_it_takes_and_refuses_others_with_a_reason() {
    let a = bases(1, 60);
    let scratch = Scratch::with(&[
        ("a.fa", &fasta(&[("a", &a), ("b", &substituted(&a, [30]))])),
        ("costs", "A C G T\nA 0\nC 2 0\nG 1 2 0\nT 2 1 2 0\n"),
    ]);
    let names = |all: Vec<&str>| Vec::from_iter(all.into_iter().map(String::from));
    let formats = names(seqcmp::Format::ALL.iter().map(|one| one.name()).collect());
    let columns = names(seqcmp::Column::ALL.iter().map(|one| one.name()).collect());
    let values = names(seqcmp::Value::ALL.iter().map(|one| one.name()).collect());
    let modes = names(vec!["global", "local", "semiglobal", "overlap"]);
    for command in COMMANDS {
        let has_two_files = ["mutations", "find", "search"].contains(&command);
        let files = if has_two_files { "a.fa a.fa" } else { "a.fa" };
        for (option, all) in [
            ("--format", &formats),
            ("--columns", &columns),
            ("--value", &values),
            ("--mode", &modes),
            ("--preset", &listed(&scratch, command, "--preset")),
        ] {
            let listed = listed(&scratch, command, option);
            assert!(!listed.is_empty() || !["--format", "--columns"].contains(&option));
            for value in all.iter().filter(|_| !listed.is_empty()) {
                let needs = match (command, value.as_str()) {
                    (_, "clusters") => " --min-identity 50",
                    ("search", "water") => " --gap-open 20 --gap-extend 2",
                    ("align", "blast6" | "evalue" | "bits") => " --preset search",
                    ("align" | "identity" | "mutations", "cost") => " --costs costs --gap 2",
                    _ => "",
                };
                let format = if option == "--value" {
                    " -f matrix"
                } else {
                    ""
                };
                let arguments =
                    format!("{command} {files} -qj1 -o out {option} {value}{needs}{format}");
                let run = scratch.run(&arguments);
                if listed.contains(value) {
                    assert_eq!(run.status, Some(0), "{arguments}: {}", run.stderr);
                } else {
                    assert_eq!(run.status, Some(2), "{arguments}");
                    assert!(run.stderr.starts_with("seqcmp: error: "), "{}", run.stderr);
                }
            }
        }
    }
}

#[test]
fn completions_offer_what_the_help_lists() {
    let script = Scratch::new().output("completions fish");
    let offers = |command: &str, option: &str, value: &str| {
        let start = format!("using_subcommand {command}\"");
        let mut entries = script.split("complete -c");
        let entry = entries.find(|entry| entry.contains(&start) && entry.contains(option));
        entry.unwrap().contains(&format!("{value}\\t"))
    };
    assert!(offers("align", "-l mode ", "local") && !offers("edit", "-l mode ", "local"));
    assert!(offers("edit", "-l format ", "phylip") && !offers("find", "-l format ", "phylip"));
}

#[test]
fn common_slips_get_the_right_tip() {
    let scratch = Scratch::new();
    for (arguments, tip) in [
        ("a.fa b.fa", "'seqcmp identity a.fa b.fa'"),
        ("serch a.fa", "'search'"),
        ("cluster a.fa", "--format clusters"),
        ("align a.fa --id 97", "'--min-identity PERCENT'"),
        ("identity a.fa --identity 97", "'--min-identity 97'"),
        ("align a.fa --local", "'--mode local'"),
        ("edit a.fa --local", "'seqcmp edit -h'"),
        ("identity a.fa --clusters", "'--format clusters'"),
        ("identity a.fa --matrix", "'--format matrix'"),
        ("identity a.fa --max-distance 3", "take it: find, edit"),
        ("find a.fa b.fa -m 1", "'--max-distance K'"),
        ("mutations a.fa", "provided:\n  <REFERENCE>"),
        ("mutations a.fa --reference b.fa", "then the reference"),
        ("search a.fa --db b.fa", "files need no flag"),
        (
            "search -query a.fa -db b.fa",
            "no -query; files need no flag",
        ),
        ("search a.fa b.fa -out hits", "'--output FILE'"),
        ("search a.fa b.fa -f 6", "'--format blast6'"),
    ] {
        let run = scratch.run(arguments);
        run.says(2, &[tip]);
        let misleads = |wrong: &&str| run.stderr.contains(wrong);
        assert!(
            !["--width", "-- -", "'man'"].iter().any(misleads),
            "{}",
            run.stderr
        );
    }
    scratch.run("edit --text -x y").says(2, &["'-- -x'"]);
}
