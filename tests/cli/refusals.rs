//! Each refusal names what the user typed, and stands alone.

use crate::support::{Scratch, bases, fasta, rows, substituted};

/// Names of over 10 bytes would get a note in PHYLIP.
fn with_files() -> Scratch {
    let a = bases(1, 90);
    let (first, second) = (substituted(&a, [20]), substituted(&a, [40]));
    Scratch::with(&[
        (
            "a.fa",
            &fasta(&[("a_very_long_name", &first), ("b", &second)]),
        ),
        ("r.fa", &fasta(&[("r", &a)])),
        ("p.fa", &fasta(&[("p", &a[..12])])),
    ])
}

#[test]
fn a_refusal_names_its_cause_and_comes_without_notes() {
    let scratch = with_files();
    for (arguments, cause) in [
        ("mutations a.fa r.fa -f matrix", "and mutations keeps only"),
        ("mutations a.fa r.fa -o x.phy", "and mutations keeps only"),
        (
            "align a.fa --preset mutations -f phylip",
            "and --preset mutations keeps",
        ),
        ("mutations a.fa r.fa -f clusters", "mutations compares two"),
        ("find a.fa r.fa -f clusters", "find compares two"),
        ("find a.fa r.fa -f phylip", "and find may give none"),
        ("find a.fa r.fa -o x.vcf", "use seqcmp mutations"),
        ("search a.fa r.fa -f phylip", "and search may give none"),
        ("edit a.fa --every-site -f table", "and --every-site may"),
        (
            "identity a.fa --preset find -f matrix",
            "and --preset find may",
        ),
        (
            "align a.fa --preset search -f matrix",
            "and --preset search may",
        ),
        (
            "align a.fa --mode local --hits 2 -f phylip",
            "and --hits may",
        ),
        (
            "align a.fa --mode local --max-evalue 1 -f vcf",
            "and --max-evalue may",
        ),
        ("align a.fa a.fa --paired -f matrix", "takes no --paired"),
        ("align a.fa --top 1 -f phylip", "takes no --top"),
        (
            "edit a.fa --max-distance 1 -f phylip",
            "such as --max-distance",
        ),
        ("lcs a.fa -f clusters", "--min-identity or --min-score"),
        ("find a.fa r.fa -f blast6", "which find does not give"),
        ("align a.fa --hits 2", "--hits needs local mode"),
        (
            "search a.fa r.fa --preset needle",
            "search needs local mode",
        ),
        ("search a.fa r.fa --paired", "takes no --paired"),
        ("align a.fa --preset find --min-score 1", "counts edits"),
        ("align a.fa --preset find --gap 5", "counts edits"),
        // These show only once the input is read.
        ("align a.fa --circular -f phylip", "add --any-order"),
        (
            "align a.fa --circular --mode semiglobal -f phylip",
            "this mode",
        ),
        (
            "align a.fa --mode local -f phylip --value score",
            "holds distances",
        ),
        ("edit a.fa --mode overlap --columns score", "'distance'"),
        (
            "edit data/globins.fa --min-identity 0.9 -f sam",
            "nucleotides",
        ),
    ] {
        let run = scratch.run(arguments);
        run.says(2, &[cause]);
        assert_eq!(
            (run.stderr.lines().count(), &*run.stdout),
            (1, ""),
            "{run:?}"
        );
    }
    scratch.output("align a.fa --circular --any-order -f phylip -q");
}

#[test]
fn every_preset_takes_typed_sequences_as_it_takes_files() {
    let (query, target) = ("GATTACAGATTC", "CCGATTACAGATTCCC");
    let scratch = Scratch::with(&[
        ("q.fa", &fasta(&[("query", query)])),
        ("t.fa", &fasta(&[("target", target)])),
    ]);
    for preset in seqcmp::Preset::ALL.iter().map(|preset| preset.name()) {
        let typed = rows(&format!(
            "align --text {query} {target} -q --preset {preset}"
        ));
        assert_eq!(typed.len(), 1, "{preset}");
        assert_eq!(
            typed,
            scratch.rows(&format!("align q.fa t.fa -q --preset {preset}"))
        );
    }
}

#[test]
fn an_argument_in_the_wrong_place_is_shown_its_place() {
    let scratch = with_files();
    for (arguments, remedy) in [
        ("identity a.fa out.tsv", "write -o out.tsv"),
        ("identity a.fa --circular none", "write --circular=none"),
        ("find a.fa GAATTC", "write --pattern GAATTC"),
        ("search GAATTC a.fa", "put it in a file"),
        ("find -p p.fa a.fa", "this is a file"),
        ("find -p GAATTC,GGATCC a.fa", "a --pattern of its own"),
        ("find -p GA[AG]TTC a.fa", "IUPAC code"),
        ("find -p  a.fa", "no letters"),
    ] {
        scratch.run(arguments).says(1, &[remedy]);
    }
    assert_eq!(
        scratch.output("find -p 5′-GAT-3’ a.fa"),
        scratch.output("find -p GAT a.fa")
    );
}

#[test]
fn files_that_seem_swapped_get_a_note() {
    let scratch = with_files();
    (scratch.run("mutations r.fa a.fa")).says(0, &["the reference comes last"]);
    (scratch.run("find a.fa p.fa")).says(0, &["the patterns come first"]);
    scratch.output("mutations a.fa r.fa");
    scratch.output("find p.fa a.fa");
}
