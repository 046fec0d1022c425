//! The `matrix` and `phylip` formats.

use crate::support::{Scratch, random_dna, rows};

#[test]
fn a_square_matrix_equals_the_file_against_itself() {
    // Enough pairs for the rows to arrive in several pieces.
    let scratch = Scratch::with(&[("dna.fa", &random_dna(7, 90, 20))]);
    for command in [
        "align --value score",
        "align --value score --mode semiglobal",
        "edit",
        "lcs --value distance",
    ] {
        let square = scratch.output(&format!("{command} dna.fa -f matrix"));
        assert!(square == scratch.output(&format!("{command} dna.fa dna.fa -f matrix")));
        assert!(
            square
                .lines()
                .map(|line| line.split('\t').count())
                .eq([91; 91])
        );
    }
}

#[test]
fn filtered_cells_are_missing_values() {
    let scratch = Scratch::with(&[("dna.fa", ">a\nAAAA\n>\nAAAC\n>c\nACCC\n")]);
    assert_eq!(
        scratch.run("edit dna.fa -f matrix --max-distance 2").stdout,
        "query\ta\t\tc\na\t0\t1\tNA\n\t1\t0\t2\nc\tNA\t2\t0\n"
    );
}

#[test]
fn distances_follow_their_formulas() {
    // Of 20 unambiguous sites, two differ by a transition and one by a transversion.
    let dna = "--text ACGTACGTACGTACGTACGTN GCGTATGTACGAACGTACGTA --gap 50";
    // Of 10 sites, two differ.
    let protein = "--text MKVLEWFPQH MKILEWYPQH";
    let ln = f64::ln;
    for (pair, value, expected) in [
        (dna, "distance", 4.0 / 21.0),
        (dna, "p-distance", 0.15),
        (dna, "jukes-cantor", -0.75 * ln(1.0 - 0.2)),
        (dna, "kimura", -0.5 * ln(1.0 - 0.25) - 0.25 * ln(1.0 - 0.1)),
        (protein, "jukes-cantor", -0.95 * ln(1.0 - 0.2 / 0.95)),
        (protein, "kimura", -ln(1.0 - 0.2 - 0.008)),
    ] {
        let row = rows(&format!("align {pair} -f matrix --value {value}"));
        assert_eq!(row, [format!("query {expected:.8}")], "{value}");
    }
    assert_eq!(
        rows("lcs --text ABCB BDCA -f matrix --value distance"),
        ["query 0.50000000"]
    );
}

#[test]
fn phylip_has_full_rows_and_distinct_names() {
    let records = ">a\nAAAA\n>a\nAAAC\n>a_2\nACCC\n>(long):name_here\nCCCC\n";
    let run = Scratch::with(&[("dna.fa", records)]).run("edit dna.fa -f phylip");
    run.says(0, &["'a' is written as 'a_3'"]);
    assert_eq!(
        run.stdout,
        "4\na          0 1 3 4\na_3        1 0 2 3\na_2        3 2 0 1\n_long__name_here 4 3 1 0\n"
    );
}

#[test]
fn strict_names_have_ten_bytes_and_stay_distinct() {
    let records = ">sample_2024_a\nA\n>sample_2024_b\nA\n>sample_202\nA\n>aéééééé\nA\n";
    let scratch = Scratch::with(&[("dna.fa", records)]);
    (scratch.run("edit dna.fa -f phylip")).says(0, &["neighbor", "--strict-names"]);
    let strict = "edit dna.fa -f phylip --strict-names";
    assert_eq!(
        scratch.rows(&format!("{strict} -q")),
        ["sample_2_1", "sample_2_2", "sample_202", "aéééé "].map(|name| format!("{name} 0 0 0 0"))
    );
    scratch.assert_shards_merge(strict);
}

#[test]
fn a_saturated_distance_is_never_a_number() {
    let scratch = Scratch::with(&[("dna.fa", ">a\nAAAA\n>c\nCCCC\n")]);
    let command = "align dna.fa --gap 50 --value jukes-cantor -f";
    assert_eq!(
        scratch.rows(&format!("{command} matrix")),
        ["a 0.00000000 NA", "c NA 0.00000000"]
    );
    scratch
        .run(&format!("{command} phylip"))
        .says(1, &["a and c differ too much"]);
}
