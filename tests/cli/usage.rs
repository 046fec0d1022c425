//! Refusals, notes, exit status and the commands that compare nothing.

use std::io::Read;
use std::process::Stdio;

use crate::support::{Run, Scratch, random_dna};

#[test]
fn bad_usage_exits_with_2_and_says_why() {
    let scratch = Scratch::with(&[("dna.fa", ">a\nACGT\n>b\nAGT\n")]);
    for (arguments, cause) in [
        ("align", "FILE"),
        ("align dna.fa --strict-names", "--format phylip"),
        ("align dna.fa --paired", "TARGETS"),
        ("align - -", "standard input"),
        ("align dna.fa --gap-open -10", "without a minus sign"),
        ("align absent.fa --gap -1", "without a minus sign"),
        (
            "align dna.fa --gap-open 1 --gap-extend 2",
            "below the extend cost",
        ),
        ("align dna.fa --match 2 --mismatch 4", "use --mismatch -4"),
        ("align dna.fa --match 2", "--mismatch"),
        ("align dna.fa --gap 1,5", "decimal number"),
        ("align dna.fa --costs file", "--gap"),
        ("align dna.fa --columns distance", "'score'"),
        ("align dna.fa --columns lcs", "seqcmp lcs"),
        ("align dna.fa --columns score,score", "twice"),
        ("align dna.fa --columns score -f sam", "--columns needs"),
        ("align dna.fa --value score", "--value needs"),
        ("align dna.fa --width 9", "--width needs"),
        ("align dna.fa --min-identity 101", "between 0 and 100"),
        ("align dna.fa --top 0", "1 or more"),
        ("align dna.fa --max-cost 3", "--costs"),
        ("align dna.fa --max-cost 3 --matrix NUC.4.4", "--costs"),
        ("align dna.fa --max-cost 3 --preset water", "--costs"),
        ("align dna.fa --max-cost 3 --min-score 1", "--costs"),
        (
            "align dna.fa --max-cost 3 --match 1 --mismatch -1",
            "--costs",
        ),
        ("align dna.fa --match 1 --matrix NUC.4.4", "--matrix"),
        ("align dna.fa --mismatch -1 --costs file --gap 1", "--costs"),
        ("align dna.fa -f matrix --value cost", "'score'"),
        ("edit dna.fa -f matrix --value lcs_length", "'distance'"),
        (
            "align dna.fa --matrix BLOSUM62 -f sam",
            "scoring is for protein",
        ),
        ("align dna.fa --top 1 -f matrix", "--top"),
        ("align dna.fa dna.fa -f phylip", "one file"),
        ("align dna.fa -f phylip --mode semiglobal", "both orders"),
        ("align dna.fa -f phylip --value identity", "distances"),
        ("align dna.fa -f phylip --min-score 1", "filter"),
        (
            "align dna.fa --strand both --alphabet protein",
            "--strand both",
        ),
        ("align data/globins.fa -f sam", "nucleotides"),
        ("edit dna.fa --mode local", "local"),
        ("matrices BLOSUM63", "BLOSUM63"),
        ("man nothing", "nothing"),
    ] {
        let run = scratch.run(arguments);
        run.says(2, &[cause]);
        assert_eq!(run.stdout, "", "{arguments}");
    }
}

#[test]
fn bad_input_exits_with_1_and_says_where() {
    let scratch = Scratch::with(&[
        ("one.fa", ">a\nACGT\n"),
        ("three.fa", ">a\nAC\n>b\nAC\n>c\nAGT\n"),
        ("small", "  A C\nA 1 0\nC 0 1\n"),
    ]);
    for (arguments, words) in [
        ("align one.fa", ["one.fa", "single record"]),
        (
            "edit one.fa three.fa --paired",
            ["one.fa has 1 record", "three.fa has 3 records"],
        ),
        (
            "edit three.fa one.fa --paired",
            ["one.fa has 1 record", "three.fa has 3 records"],
        ),
        (
            "align three.fa --matrix small",
            ["three.fa, line 5", "'G' at position 2"],
        ),
        (
            "align --text AC1T ACGT",
            ["--text, query: ", "'1' at position 3"],
        ),
        (
            "align --text AC AG --matrix small",
            ["--text, target: ", "'G' at position 2"],
        ),
        ("align --text AC 12", ["--text, target: ", "no residues"]),
        ("align ACGT ACGT", ["ACGT: no such file", "--text"]),
        (
            "align data/globins.fa --alphabet dna",
            ["HBB_HUMAN", "not a nucleotide"],
        ),
        (
            "align data/globins.fa --matrix NUC.4.4",
            ["globins.fa", "look like protein"],
        ),
        (
            "align data/globins.fa --strand both",
            ["globins.fa", "--strand both"],
        ),
        ("lcs data/16s.fa -f table", ["E_coli", "up to 200"]),
    ] {
        scratch.run(arguments).says(1, &words);
    }
}

#[test]
fn likely_slips_get_a_note_unless_quiet() {
    let scratch = with_matrices();
    for (arguments, note) in [
        ("align dna.fa --match 5 --mismatch 4", "minus sign"),
        ("align dna.fa --min-identity 0.9", "in percent"),
        ("align dna.fa --matrix BLOSUM62", "look like DNA"),
        ("edit dna.fa --mode overlap", "every result is 0"),
        ("edit dna.fa --free-ends qend,tstart", "every result is 0"),
        (
            "edit dna.fa --free-ends qstart,tend --iupac",
            "every result is 0",
        ),
        (
            "align dna.fa --costs costs --gap 1 --mode overlap",
            "every result is 0",
        ),
        ("align dna.fa --mode local -f phylip", "aligned parts"),
        ("align dna.fa --matrix costs", "give them to --costs"),
        (
            "align dna.fa --costs NUC.txt --gap 9",
            "give them to --matrix",
        ),
        (
            "align data/globins.fa --costs BLOSUM.txt --gap 9",
            "give them to --matrix",
        ),
        ("edit --text dna.fa costs", "not the files"),
        ("align --text AC-GT ACGT", "gap characters"),
        ("edit dna.fa -o x.pdf", "not write .pdf"),
        ("edit dna.fa -o x.CSV.gz", "add --format csv"),
    ] {
        scratch.run(arguments).says(0, &[note]);
        scratch.output(&format!("{arguments} --quiet"));
    }
}

fn with_matrices() -> Scratch {
    let builtin = |name| Scratch::new().output(&format!("matrices {name}"));
    Scratch::with(&[
        ("dna.fa", &random_dna(8, 9, 100)),
        ("costs", "A C G T\nA 0\nC 2 0\nG 1 2 0\nT 2 1 2 0\n"),
        ("gains", "A C G T\nA -1\nC 2 -1\nG 1 2 -1\nT 2 1 2 -1\n"),
        ("NUC.txt", &builtin("NUC.4.4")),
        ("BLOSUM.txt", &builtin("BLOSUM62")),
    ])
}

#[test]
fn their_sound_neighbours_get_none() {
    let scratch = with_matrices();
    for arguments in [
        "edit dna.fa --free-ends qstart,tstart",
        "align dna.fa --mode overlap --matrix NUC.txt",
        "align dna.fa --mode overlap --costs gains --gap 1",
        "align dna.fa --mode local -f phylip --identity shorter",
        "align dna.fa --costs costs --gap 1 -f matrix --value cost",
        "edit dna.fa -o x.txt.gz",
    ] {
        scratch.output(arguments);
    }
}

#[test]
fn merge_takes_threads_and_notes_a_misleading_name() {
    let scratch = Scratch::new();
    let whole = scratch.output("edit data/globins.fa");
    scratch.output("edit data/globins.fa --shard 1/1 -o 1.shard");
    assert_eq!(scratch.output("merge -j 1 1.shard"), whole);
    scratch
        .run("merge 1.shard -o m.csv")
        .says(0, &["with --format csv"]);
    scratch
        .run("edit 1.shard")
        .says(1, &["a shard", "seqcmp merge"]);
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let scratch = Scratch::with(&[("dna.fa", &random_dna(9, 400, 5))]);
    let mut command = scratch.command("edit dna.fa");
    let mut child = (command
        .stdout(Stdio::piped())
        .stderr(Stdio::piped())
        .spawn())
    .unwrap();
    child
        .stdout
        .take()
        .unwrap()
        .read_exact(&mut [0; 5])
        .unwrap();
    let output = child.wait_with_output().unwrap();
    assert_eq!((output.status.code(), output.stderr), (Some(0), Vec::new()));
}

#[test]
fn the_version_names_the_vector_level() {
    let run = Run::of(
        Scratch::new()
            .command("--version")
            .env("SEQCMP_SIMD", "scalar"),
    );
    let version = env!("CARGO_PKG_VERSION");
    assert_eq!(
        run.stdout,
        format!("seqcmp {version} (vector level: scalar)\n")
    );
}

#[test]
fn an_unknown_vector_level_is_bad_usage() {
    let scratch = Scratch::new();
    let mut command = scratch.command("edit --text A C");
    Run::of(command.env("SEQCMP_SIMD", "mmx")).says(2, &["SEQCMP_SIMD", "mmx"]);
    let help = Run::of(scratch.command("--help").env("SEQCMP_SIMD", "mmx"));
    assert!(
        help.status == Some(0) && help.stdout.contains("neon"),
        "{help:?}"
    );
}

#[test]
fn a_printed_matrix_scores_as_the_built_in_one() {
    let names = Scratch::new().output("matrices");
    assert_eq!(names.lines().count(), 11);
    let scratch = Scratch::with(&[("printed", &Scratch::new().output("matrices pam250"))]);
    assert_eq!(
        scratch.rows("align data/globins.fa --matrix printed"),
        scratch.rows("align data/globins.fa --matrix PAM250")
    );
}
