//! Pairing, modes, scoring and columns.

use crate::support::{Scratch, random_dna, rows};

const PLAIN: &str = "--match 2 --mismatch -3 --gap 2";

#[test]
fn pairs_come_in_file_order() {
    let scratch = Scratch::with(&[
        ("abc.fa", ">a\nACGT\n>b\nACG\n>c\nAC\n"),
        ("xyz.fa", ">x\nACGT\n>y\nACG\n>z\nAC\n"),
        (
            "skewed",
            "  A C G T\nA 1 0 0 0\nC -1 1 0 0\nG 0 0 1 0\nT 0 0 0 1\n",
        ),
    ]);
    for (arguments, expected) in [
        ("abc.fa", "ab ac bc"),
        ("abc.fa --mode overlap", "ab ac bc"),
        ("abc.fa --strand both", "ab ac bc"),
        ("abc.fa xyz.fa", "ax ay az bx by bz cx cy cz"),
        ("abc.fa xyz.fa --paired", "ax by cz"),
        ("abc.fa --mode semiglobal", "ab ac ba bc ca cb"),
        ("abc.fa --matrix skewed", "ab ac ba bc ca cb"),
        ("abc.fa --min-coverage 0", "ab ac ba bc ca cb"),
        (
            "abc.fa --free-ends query-end,target-end --strand both",
            "ab ac ba bc ca cb",
        ),
    ] {
        let rows = scratch.rows(&format!("align {arguments} --columns query,target"));
        assert_eq!(
            rows.join(",").replace(' ', "").replace(',', " "),
            expected,
            "{arguments}"
        );
    }
}

#[test]
fn coordinates_leave_out_free_overhangs() {
    for (mode, expected) in [
        ("--mode global", "-3 1 9 1 8 3I5=2D1X"),
        ("--mode local", "10 4 8 1 5 5="),
        ("--mode semiglobal", "2 1 9 1 5 3I5=1I"),
        ("--mode overlap", "8 4 9 1 5 5=1I"),
        ("--free-ends query-start", "3 4 9 1 8 5=2D1X"),
    ] {
        let columns = "--columns score,qstart,qend,tstart,tend,cigar";
        let row = &rows(&format!(
            "align --text TTTACGCAT ACGCAGGG {PLAIN} {mode} {columns}"
        ))[0];
        assert_eq!(row, expected, "{mode}");
    }
}

#[test]
fn nothing_aligned_is_zeros_and_a_star() {
    let columns = "--columns score,qstart,qend,tstart,tend,identity,qcov,cigar";
    assert_eq!(
        rows(&format!("align --text AAAA CCCC --mode local {columns}")),
        ["0 0 0 0 0 0.000 0.000 *"]
    );
    assert_eq!(
        rows(&format!("align --text  ACG {columns}")),
        ["-11 0 0 1 3 0.000 0.000 3D"]
    );
}

#[test]
fn each_identity_has_its_own_denominator() {
    // Two bases hang over on each side of 8=3I4=1X3=: 15 of 19 columns are identical.
    let pair =
        format!("align --text CCGATTACAGTTTCATGGACT GATTACAGCATGCACTAA {PLAIN} --mode overlap");
    assert_eq!(
        rows(&format!(
            "{pair} --columns cigar,length,matches,mismatches,gaps,gap_opens,qcov,tcov"
        )),
        ["8=3I4=1X3= 19 15 1 3 1 90.476 88.889"]
    );
    for (name, denominator) in [
        ("columns", 19),
        ("end-gaps", 23),
        ("gap-free", 16),
        ("shorter", 18),
        ("gap-compressed", 17),
    ] {
        assert_eq!(
            rows(&format!("{pair} --identity {name} --columns identity")),
            [format!("{:.3}", 1500.0 / f64::from(denominator))]
        );
    }
}

#[test]
fn similar_letters_score_above_zero() {
    // In BLOSUM62, I/V scores 3, A/G 0 and W/D -4.
    assert_eq!(
        rows("align --text MIAWE MVGDE --columns identity,similarity,qaln,taln"),
        ["40.000 60.000 MIAWE MVGDE"]
    );
}

#[test]
fn presets_stand_for_options_and_yield_to_them() {
    for (preset, options) in [
        (
            "mito_orangutan.fa data/mito_orangutan.fa --preset blastn",
            "mito_orangutan.fa data/mito_orangutan.fa --mode local --match 2 --mismatch -3 --gap-open 7 --gap-extend 2",
        ),
        (
            "globins.fa --preset blastp",
            "globins.fa --mode local --gap-open 12 --gap-extend 1",
        ),
        (
            "globins.fa --preset needle",
            "globins.fa --mode overlap --identity end-gaps",
        ),
        (
            "globins.fa --preset blastp --mode global --gap-extend 3 --matrix pam70",
            "globins.fa --gap-open 12 --gap-extend 3 --matrix PAM70",
        ),
    ] {
        assert_eq!(
            rows(&format!("align data/{preset}")),
            rows(&format!("align data/{options}"))
        );
    }
}

#[test]
fn blast_presets_score_as_blast() {
    for (query, target, score) in [
        ('N', 'N', -2),
        ('A', 'N', -2),
        ('R', 'N', -2),
        ('R', 'A', -1),
        ('R', 'R', -1),
        ('B', 'V', -1),
        ('R', 'Y', -3),
        ('B', 'A', -3),
        ('U', 'T', 2),
    ] {
        let pair = format!("ACGT{query}ACGT ACGT{target}ACGT");
        let found = rows(&format!(
            "align --text {pair} --preset blastn --columns score"
        ));
        assert_eq!(found, [(16 + score).to_string()], "{pair}");
    }
    let blastp = "align --text WAJW WALW --preset blastp --columns score --matrix BLOSUM80";
    assert_eq!(rows(&format!("{blastp}-BLAST")), ["30"]);
    (Scratch::new().run(blastp)).says(0, &["--matrix BLOSUM80-BLAST"]);
}

#[test]
fn iupac_codes_are_wildcards_on_request() {
    let primer = "edit --text GTGYCAGCMGCNGC TTGTGCCAGCAGCCGCGG --mode semiglobal";
    assert_eq!(rows(&format!("{primer} --columns distance")), ["3"]);
    assert_eq!(
        rows(&format!(
            "{primer} --iupac --columns distance,tstart,tend,cigar,similarity"
        )),
        ["0 3 16 3=1X4=1X2=1X2= 100.000"]
    );
    assert_eq!(
        rows("edit --text RYKMSW ACGMSW --iupac --columns distance"),
        ["0"]
    );
    for (code, bases) in [
        ("R", "AG"),
        ("Y", "CT"),
        ("S", "CG"),
        ("W", "AT"),
        ("K", "GT"),
        ("M", "AC"),
        ("B", "CGT"),
        ("D", "AGT"),
        ("H", "ACT"),
        ("V", "ACG"),
        ("N", "ACGT"),
        ("U", "T"),
    ] {
        let expected = "ACGT"
            .chars()
            .map(|base| u8::from(!bases.contains(base)).to_string());
        let query = format!(">code\n{code}\n");
        let scratch = Scratch::with(&[("q", &query), ("t", ">a\nA\n>c\nC\n>g\nG\n>t\nT\n")]);
        assert_eq!(
            scratch.rows("edit q t --iupac --columns distance"),
            Vec::from_iter(expected)
        );
    }
}

#[test]
fn streamed_chunks_keep_their_order_and_their_partners() {
    // More records than one chunk holds.
    let many = random_dna(2, 50_000, 4);
    let scratch = Scratch::with(&[("many.fa", &many), ("one.fa", ">t\nACGT\n")]);
    let expected = |suffix: &dyn Fn(usize) -> String| {
        Vec::from_iter((0..50_000).map(|index| format!("s{index} {}", suffix(index))))
    };
    assert!(
        scratch.rows("edit many.fa many.fa --paired --columns query,target,distance")
            == expected(&|index| format!("s{index} 0"))
    );
    assert!(scratch.rows("lcs many.fa one.fa --columns query,target") == expected(&|_| "t".into()));
    assert!(
        scratch.rows("lcs one.fa many.fa --columns target,query -j 3") == expected(&|_| "t".into())
    );
}

#[test]
fn threads_change_no_byte() {
    let scratch = Scratch::with(&[("dna.fa", &random_dna(3, 80, 30))]);
    for format in ["tsv", "pair", "sam", "matrix"] {
        let output = |threads| scratch.output(&format!("align dna.fa -f {format} -j {threads}"));
        assert!(output(1) == output(5), "{format}");
    }
}
