//! Strands, filters and the best K.

use crate::support::{Scratch, random_dna, rows};

fn number(row: &str, index: usize) -> f64 {
    row.split(' ').nth(index).unwrap().parse().unwrap()
}

fn two_files() -> Scratch {
    Scratch::with(&[
        ("q.fa", &random_dna(4, 6, 40)),
        ("t.fa", &random_dna(5, 30, 40)),
    ])
}

#[test]
fn the_reverse_strand_has_forward_coordinates() {
    let search = "align --text AAUGUAAUCC GGGGATTACAGG --mode local --strand both";
    assert_eq!(
        rows(&format!(
            "{search} --columns strand,qstart,qend,tstart,tend,qaln,taln,cigar,qpos"
        )),
        ["- 3 10 3 10 GGAUUACA GGATTACA 8= 10,9,8,7,6,5,4,3"]
    );
    assert!(rows(search)[0].ends_with(" -"));
}

#[test]
fn the_better_strand_wins_and_a_tie_goes_forward() {
    assert_eq!(
        rows("edit --text ACGT ACGT --strand both"),
        ["query target 4 4 0 +"]
    );
    assert_eq!(
        rows("edit --text AACR YGTT --strand both"),
        ["query target 4 4 0 -"]
    );
    assert_eq!(
        rows("lcs --text AACC GGTT --strand both --columns lcs,strand"),
        ["GGTT -"]
    );
}

#[test]
fn filters_keep_exactly_the_rows_that_pass() {
    let scratch = two_files();
    let search = "align q.fa t.fa --mode local --strand both --columns score,identity,qcov,cigar";
    let all = scratch.rows(search);
    for (filter, index, least) in [
        ("score", 0, 30.0),
        ("identity", 1, 80.0),
        ("coverage", 2, 50.0),
    ] {
        let passing = Vec::from_iter(
            all.iter()
                .filter(|row| number(row, index) >= least)
                .cloned(),
        );
        assert!((1..all.len()).contains(&passing.len()), "{filter}");
        assert_eq!(
            scratch.rows(&format!("{search} --min-{filter} {least}")),
            passing
        );
    }
}

#[test]
fn a_limit_itself_passes() {
    // 4=1X3=: half of the query, and 7 of 8 columns.
    let pair = "align --text TTTTTTTTACGGACGA ACGGCCGA --mode local";
    for (filter, reached, missed) in [
        ("score", "31", "31.000001"),
        ("identity", "87.5", "87.500001"),
        ("coverage", "50%", "50.000001"),
    ] {
        assert_eq!(rows(&format!("{pair} --min-{filter} {reached}")).len(), 1);
        assert_eq!(rows(&format!("{pair} --min-{filter} {missed}")).len(), 0);
    }
}

#[test]
fn distances_are_capped_from_above() {
    let scratch = two_files();
    let mut near = scratch.rows("edit q.fa t.fa --columns distance,cigar");
    near.retain(|row| number(row, 0) <= 15.0);
    assert!(!near.is_empty());
    assert_eq!(
        scratch.rows("edit q.fa t.fa --columns distance,cigar --max-distance 15"),
        near
    );
    assert_eq!(rows("edit --text SNOWY SUNNY --max-distance 3").len(), 1);
    assert_eq!(rows("edit --text SNOWY SUNNY --max-distance 2").len(), 0);
    assert_eq!(rows("lcs --text SNOWY SUNNY --min-score 4").len(), 0);
    assert_eq!(rows("lcs --text SNOWY SUNNY --min-identity 90").len(), 0);
}

#[test]
fn top_is_the_best_of_what_passes_with_ties_in_file_order() {
    let scratch = two_files();
    for (command, sign) in [
        (
            "align --mode local --columns query,score,target,cigar",
            -1.0,
        ),
        (
            "align --mode local --columns query,score,target --min-identity 90",
            -1.0,
        ),
        (
            "edit --columns query,distance,target,cigar --strand both",
            1.0,
        ),
    ] {
        let mut all = scratch.rows(&format!("{command} q.fa t.fa"));
        let mut best = Vec::new();
        for of_query in all.chunk_by_mut(|a, b| a[..2] == b[..2]) {
            of_query.sort_by(|a, b| (sign * number(a, 1)).total_cmp(&(sign * number(b, 1))));
            best.extend(of_query.iter().take(3).cloned());
        }
        assert_eq!(scratch.rows(&format!("{command} q.fa t.fa --top 3")), best);
    }
}

#[test]
fn top_in_one_file_looks_at_all_other_records() {
    let nearest = rows("align data/globins.fa --top 1 --columns query,target");
    assert_eq!(nearest.len(), 7);
    assert_eq!(nearest[..2], ["HBB_HUMAN HBB_HORSE", "HBB_HORSE HBB_HUMAN"]);
}
