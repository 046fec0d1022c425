//! Values from textbooks and from other tools.

use crate::support::{Scratch, random_dna, rows};

#[test]
fn longest_common_subsequences() {
    assert_eq!(
        rows("lcs --text ABCB BDCAB --columns lcs,lcs_length,qpos,tpos"),
        ["BCB 3 2,3,4 1,3,5"]
    );
    for (pair, length) in [
        ("ABCBDAB BDCABA", "4"),
        ("springtime printing", "6"),
        (
            "ACCGGTCGAGTGCGCGGAAGCCGGCCGAA GTCGTTCGGAATGCCGTTGCTCTGTAAA",
            "20",
        ),
        ("AAACCGTGAGTTATTCGTTCTAGAA CACCCCTAAGGTACCTTTGGTTC", "14"),
    ] {
        assert_eq!(
            rows(&format!("lcs --text {pair} --columns lcs_length")),
            [length]
        );
    }
}

#[test]
fn edit_distances() {
    assert_eq!(rows("edit --text SNOWY SUNNY"), ["query target 5 5 3"]);
    assert_eq!(
        rows("edit --text kitten sitting --columns distance,cigar"),
        ["3 1X3=1X1=1D"]
    );
}

#[test]
fn text_is_compared_as_typed_unless_an_alphabet_is_named() {
    assert_eq!(rows("edit --text naïve Naive"), ["query target 5 5 2"]);
    assert_eq!(rows("lcs --text 日本語 本日語 --columns lcs_length"), ["2"]);
    assert_eq!(rows("edit --text acgu ACGT --columns distance"), ["4"]);
    assert_eq!(
        rows("edit --text acgu ACGT --columns distance --alphabet dna"),
        ["0"]
    );
}

#[test]
fn haemoglobins_score_as_in_emboss() {
    for (preset, expected) in [
        ("needle", "HBB_HUMAN HBA_HUMAN 290.5 42.568"),
        ("water", "HBB_HUMAN HBA_HUMAN 293.5 43.448"),
        ("stretcher", "HBB_HUMAN HBA_HUMAN 272 43.243"),
    ] {
        let columns = "--columns query,target,score,identity";
        assert_eq!(
            rows(&format!(
                "align data/globins.fa --preset {preset} {columns}"
            ))[1],
            expected
        );
    }
}

#[test]
fn human_and_orangutan_mitochondria() {
    let pair = "data/mito_human.fa data/mito_orangutan.fa --quiet";
    assert_eq!(rows(&format!("edit {pair} --columns distance")), ["3315"]);
    for columns in ["score", "score,cigar"] {
        let row = &rows(&format!("align {pair} --mode overlap --columns {columns}"))[0];
        assert_eq!(row.split(' ').next(), Some("59247.5"));
    }
}

fn costs(mismatch: &str) -> Scratch {
    let table = "  A C G T\nA 0 x x x\nC x 0 x x\nG x x 0 x\nT x x x 0\n".replace('x', mismatch);
    Scratch::with(&[("costs", &table), ("dna.fa", &random_dna(1, 25, 90))])
}

#[test]
fn unit_costs_give_the_edit_distance() {
    let scratch = costs("1");
    assert_eq!(
        scratch.rows("align dna.fa --costs costs --gap 1 --columns cost"),
        scratch.rows("edit dna.fa --columns distance")
    );
}

#[test]
fn forbidden_mismatches_give_the_residues_outside_the_lcs() {
    let scratch = costs("inf");
    let outside = |row: &String| {
        let numbers: Vec<usize> = row.split(' ').map(|field| field.parse().unwrap()).collect();
        format!("{} 0", numbers[0] + numbers[1] - 2 * numbers[2])
    };
    assert_eq!(
        scratch.rows("align dna.fa --costs costs --gap 1 --columns cost,mismatches"),
        Vec::from_iter(
            scratch
                .rows("lcs dna.fa --columns qlen,tlen,lcs_length")
                .iter()
                .map(outside)
        )
    );
}
