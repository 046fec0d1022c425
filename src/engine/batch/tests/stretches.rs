//! Short queries in stretches of a long target, against the plain table.

use fastrand::Rng;

use super::{family, outcome, pairs, scores_of, slices};
use crate::engine::batch::{Batch, Detail};
use crate::engine::kernel::Level;
use crate::engine::single::tests::{Case, Objective, rounds, tuning};
use crate::{Alphabet, Matrix, Mode};

/// Compares three queries with the target that follows them. Returns whether that was cut.
fn agree(random: &mut Rng, case: &mut Case, all: &[Vec<u8>]) -> bool {
    let (sequences, pairs) = (slices(all), pairs(0..3, 3..4, |_, _| true));
    let expected = [0, 1, 2].map(|query| case.expected(&all[query], &all[3]));
    for level in Level::available() {
        case.aligner.method.tuning = tuning(random, level);
        case.aligner.method.tuning.longest_uncut = random.usize(8..100);
        let detail = [Detail::Score, Detail::Path, Detail::Path][random.usize(..3)];
        let batch = Batch {
            detail,
            ..scores_of(&case.aligner, &sequences)
        };
        assert_eq!(
            batch.compare(&pairs),
            expected.each_ref().map(|best| outcome(best, detail)),
            "seed {}",
            case.seed
        );
    }
    scores_of(&case.aligner, &sequences)
        .span(pairs[0])
        .is_some()
}

/// Copies of the queries lie anywhere, so that ends tie and paths cross the cuts.
#[test]
fn any_scoring_agrees_with_the_plain_table() {
    let mut cut = 0;
    for seed in rounds(600) {
        let mut random = Rng::with_seed(seed);
        let mut case = Case::any(seed);
        let mut all = family(&mut random, &case, 3, 12);
        let copy = |_| {
            let original = &all[random.usize(..3)];
            case.partner(&mut random, original, 40)
        };
        all.push(Vec::from_iter((0..60).flat_map(copy)));
        cut += usize::from(agree(&mut random, &mut case, &all));
    }
    assert!(cut > 100);
}

/// The letters of the queries are rare in the target, so the best paths have long gaps.
#[test]
fn paths_of_nearly_a_span_agree_with_the_plain_table() {
    for seed in rounds(600) {
        let mut random = Rng::with_seed(seed);
        let gaps = (random.i32(1..3).into(), 1.into());
        let objective = Objective::Scores(Matrix::match_mismatch(random.i32(1..9), -20), gaps);
        let mode = [Mode::Local, Mode::Semiglobal, Mode::Overlap][random.usize(..3)];
        let mut case = Case::new(seed, &mut random, Alphabet::Dna, mode, objective);
        let mut all = Vec::from_iter(
            (0..3).map(|_| Vec::from_iter((0..random.usize(2..6)).map(|_| random.u8(..3)))),
        );
        let mut target = Vec::new();
        while target.len() < 200 {
            target.extend(std::iter::repeat_n(3, random.usize(seed as usize % 6..8)));
            target.push(random.u8(..3));
        }
        all.push(target);
        assert!(agree(&mut random, &mut case, &all));
    }
}
