//! The measures keep their numbers, and say when those mislead.

use crate::support::{Scratch, bases, fasta, masked, reverse_complement, rotated, substituted};

/// The notes of a run on a sequence and a changed copy, whichever of the two is the query.
fn notes(command: &str, change: fn(&str) -> String) -> String {
    let original = bases(1, 1500);
    let copy = change(&substituted(&original, (7..1500).step_by(40)));
    let [there, back] = [[&original, &copy], [&copy, &original]].map(|[a, b]| {
        let run = Scratch::with(&[("f", &fasta(&[("a", a), ("b", b), ("c", b)]))])
            .run(&format!("{command} f"));
        assert_eq!(run.status, Some(0), "{}", run.stderr);
        run.stderr
    });
    assert_eq!(there.lines().count(), back.lines().count(), "{there}{back}");
    there
}

#[test]
fn each_pitfall_gets_one_note() {
    for command in ["align", "edit"] {
        for (change, advice) in [
            (
                (|bases| masked(bases, 600..900)) as fn(&str) -> String,
                "seqcmp identity",
            ),
            (|bases| bases[100..1450].into(), "seqcmp identity"),
            (reverse_complement, "--strand both"),
            (|bases| rotated(bases, 700), "--circular"),
            (|bases| rotated(bases, 1400), "--circular"),
        ] {
            let notes = notes(command, change);
            assert!(
                notes.contains(advice) && notes.lines().count() == 1,
                "{command}, {advice}: {notes}"
            );
        }
    }
    assert!(
        notes("identity", |bases| reverse_complement(&rotated(bases, 700))).contains("--circular")
    );
    assert!(notes("align --min-identity 90", reverse_complement).contains("--strand both"));
}

#[test]
fn a_run_that_is_clean_or_has_taken_the_advice_is_silent() {
    assert_eq!(notes("align", |bases| bases.into()), "");
    assert_eq!(
        notes("align", |bases| [&bases[..600], &bases[900..]].concat()),
        ""
    );
    assert_eq!(notes("align", |_| bases(2, 1400)), "");
    assert_eq!(
        notes("align --mode overlap", |bases| bases[100..1450].into()),
        ""
    );
    assert_eq!(
        notes("align --columns score", |bases| masked(bases, 600..900)),
        ""
    );
    assert_eq!(notes("identity", |bases| masked(bases, 600..900)), "");
    assert_eq!(notes("align --strand both", reverse_complement), "");
    assert_eq!(notes("edit --circular", |bases| rotated(bases, 700)), "");
}

#[test]
fn a_declared_circle_is_pointed_out() {
    let scratch = Scratch::with(&[(
        "f",
        ">a topology=circular\nGATTACA\n>b topology=linear\nACAGATT\n",
    )]);
    scratch
        .run("lcs f")
        .says(0, &["a is circular", "--circular"]);
    assert_eq!(scratch.rows("lcs f --circular=declared"), ["a b 7 7 7"]);
}

#[test]
fn long_sequences_are_judged_by_their_ends() {
    let genome = bases(1, 60_000);
    for (other, advice) in [
        (rotated(&genome, 30_000), "--circular"),
        (reverse_complement(&genome), "--strand both"),
    ] {
        let scratch = Scratch::with(&[("pair.fa", &fasta(&[("a", &genome), ("b", &other)]))]);
        scratch.run("edit pair.fa").says(0, &[advice]);
    }
    Scratch::with(&[("pair.fa", &fasta(&[("a", &genome), ("b", &genome)]))]).output("edit pair.fa");
}
