//! The bound on local scores, and the cutoff that relies on it, against the plain table.

use std::sync::atomic::AtomicU64;

use fastrand::Rng;

use super::{family, outcome, pairs, scores_of, slices};
use crate::engine::batch::job::Task;
use crate::engine::batch::{Batch, Detail, Outcome, Pair};
use crate::engine::kernel::Level;
use crate::engine::single::tests::{Case, Countdown, rounds, tuning};
use crate::{Aligner, Alphabet, Matrix, Mode, Score};

/// The random cases that have a bound.
fn cases(quick: u64) -> impl Iterator<Item = Case> {
    let has_bounds = |case: &Case| scores_of(&case.aligner, &[]).upper_bounds(&[]).is_some();
    let count = rounds(quick).count();
    (0..).map(Case::weighted).filter(has_bounds).take(count)
}

/// The planner would not choose lanes for few pairs, so this calls them directly.
fn bounds_in_lanes(batch: &Batch, pairs: &[Pair], query_in_rows: bool) -> Vec<Option<i64>> {
    let tasks = Vec::from_iter(pairs.iter().map(|&pair| Task::new(0, pair, query_in_rows)));
    Vec::from_iter(batch.bound(&tasks).into_iter().map(|(_, bound)| bound))
}

#[test]
fn no_bound_is_below_the_local_score() {
    for mut case in cases(150) {
        let (seed, mut random) = (case.seed, Rng::with_seed(case.seed));
        let mut all = family(&mut random, &case, 90, [9, 33, 70][seed as usize % 3]);
        all.retain(|codes| !codes.is_empty());
        let (count, query_in_rows) = (all.len() as u32, random.bool());
        all.push(Vec::new());
        let pairs = match query_in_rows {
            true => pairs(0..1, 0..count + 1, |_, _| true),
            false => pairs(0..count + 1, 0..1, |_, _| true),
        };
        let score = |pair: &Pair| {
            case.expected(&all[pair.query as usize], &all[pair.target as usize])
                .score
        };
        let (scores, sequences) = (Vec::from_iter(pairs.iter().map(score)), slices(&all));
        for level in Level::available() {
            case.aligner.method.tuning = tuning(&mut random, level);
            let batch = scores_of(&case.aligner, &sequences);
            let direct = bounds_in_lanes(&batch, &pairs[..count as usize], query_in_rows);
            for (bound, &score) in direct.into_iter().zip(&scores) {
                let score = batch.method.scheme.at_least(score);
                assert!(bound.is_none_or(|bound| bound >= score), "seed {seed}");
            }
            let bounds = batch.upper_bounds(&pairs).unwrap();
            assert_eq!(bounds.len(), scores.len());
            assert!(
                bounds
                    .iter()
                    .zip(&scores)
                    .all(|(bound, score)| bound >= score),
                "seed {seed}"
            );
        }
    }
}

/// Two runs of matches, with a gap of each length at each place of a group, on either side or both.
#[test]
fn the_bound_allows_for_every_gap() {
    let builder = Aligner::builder(Alphabet::Protein).mode(Mode::Local);
    let builder = builder.matrix(Matrix::match_mismatch(9, -29));
    let spaced = |gap, filler, tail| {
        [
            vec![0, 1, 2, 3, 4],
            vec![filler; gap],
            vec![5, 6, 7, 8, 9],
            vec![filler; tail],
        ]
        .concat()
    };
    let rows = (0..4).flat_map(|gap| [(gap, 0), (gap, 1000)]);
    let cases = rows.flat_map(|rows| [(7, 1, rows), (7, 2, rows), (7, 3, rows), (9, 0, rows)]);
    for (open, extend, (gap, tail)) in cases {
        let mut aligner = builder.clone().gaps(open, extend).build().unwrap();
        // Long rows get smaller groups.
        let mut all = vec![spaced(gap, 10, tail)];
        all.extend((0..14 * 8).map(|shape| spaced(shape / 8, 11, shape % 8)));
        let (sequences, pairs) = (slices(&all), pairs(0..1, 1..all.len() as u32, |_, _| true));
        let cost = |gap: usize| {
            if gap == 0 {
                0
            } else {
                open + (gap as i32 - 1) * extend
            }
        };
        for level in Level::available() {
            aligner.method.tuning.level = level;
            let bounds = bounds_in_lanes(&scores_of(&aligner, &sequences), &pairs, true);
            for (shape, bound) in bounds.into_iter().enumerate() {
                let score = i64::from(90 - cost(gap) - cost(shape / 8));
                assert!(
                    (score..=90).contains(&bound.unwrap()),
                    "{open} {extend} {gap} {shape}"
                );
            }
        }
    }
}

#[test]
fn the_bound_of_a_run_of_matches_is_its_score_until_bytes_overflow() {
    for (matched, lengths) in [(1, 240..260), (7, 30..40), (30, 1..12)] {
        let builder = Aligner::builder(Alphabet::Dna)
            .mode(Mode::Local)
            .gaps(101, 1);
        let builder = builder.matrix(Matrix::match_mismatch(matched, -2));
        let mut aligner = builder.build().unwrap();
        let all = Vec::from_iter(lengths.rev().map(|length| vec![0; length]));
        let (sequences, pairs) = (slices(&all), pairs(0..all.len() as u32, 0..1, |_, _| true));
        for level in Level::available() {
            aligner.method.tuning.level = level;
            let bounds = bounds_in_lanes(&scores_of(&aligner, &sequences), &pairs, false);
            assert!(bounds[0].is_none() && bounds[all.len() - 1].is_some());
            for (bound, codes) in bounds.into_iter().zip(&all) {
                let score = i64::from(matched) * codes.len() as i64;
                assert!(
                    bound.is_none_or(|bound| bound == score),
                    "{bound:?} {score}"
                );
            }
        }
    }
}

#[test]
fn a_cutoff_at_the_score_keeps_a_pair_and_one_above_drops_it() {
    let mut dropped_by_bounds = 0;
    for mut case in cases(10) {
        let (seed, mut random) = (case.seed, Rng::with_seed(case.seed));
        let all = Vec::from_iter((0..150).map(|_| case.sequence(&mut random, 33)));
        let (sequences, pairs) = (slices(&all), pairs(0..40, 40..150, |_, _| true));
        let align =
            |pair: &Pair| case.expected(&all[pair.query as usize], &all[pair.target as usize]);
        let expected = Vec::from_iter(pairs.iter().map(align));
        let mut scores = Vec::from_iter(expected.iter().map(|alignment| alignment.score));
        scores.sort_unstable();
        let high = case
            .aligner
            .method
            .scheme
            .at_least(scores[scores.len() - 5]);
        for (level, above) in Level::available()
            .into_iter()
            .flat_map(|level| [(level, 0), (level, 1)])
        {
            case.aligner.method.tuning = tuning(&mut random, level);
            let (cutoff, settled) = (
                case.aligner.method.scheme.to_score(high + above),
                AtomicU64::new(0),
            );
            let batch = Batch {
                detail: [Detail::Score, Detail::Path][random.usize(..2)],
                cutoff: Some(cutoff),
                monitor: &settled,
                ..scores_of(&case.aligner, &sequences)
            };
            for (found, alignment) in batch.compare(&pairs).into_iter().zip(&expected) {
                let right = (alignment.score >= cutoff).then(|| outcome(alignment, batch.detail));
                assert_eq!(found, right.unwrap_or(Outcome::Dropped), "seed {seed}");
            }
            let cells: u64 = pairs.iter().map(|&pair| batch.cells(pair)).sum();
            assert_eq!(
                settled.swap(0, std::sync::atomic::Ordering::Relaxed),
                cells,
                "seed {seed}"
            );
            let mut open = Vec::from_iter(0..pairs.len() as u32);
            batch.drop_bounded(&pairs, &mut open);
            dropped_by_bounds += pairs.len() - open.len();
        }
    }
    assert!(dropped_by_bounds > 0);
}

/// A bound cannot change a result, so this looks at what it drops.
#[test]
fn strangers_are_dropped_unless_the_cutoff_is_low_or_the_work_cancelled() {
    let mut random = Rng::with_seed(1);
    let builder = Aligner::builder(Alphabet::Protein).gaps(12, 1);
    let aligner = builder.clone().mode(Mode::Local).build().unwrap();
    let protein = |_| Vec::from_iter((0..60).map(|_| random.u8(..15)));
    let all = Vec::from_iter((0..148).map(protein));
    let (sequences, pairs) = (slices(&all), pairs(0..20, 20..148, |_, _| true));
    let batch = scores_of(&aligner, &sequences);
    let left = |cutoff: i32, batch: Batch| {
        let (cutoff, mut open) = (
            Some(Score::from(cutoff)),
            Vec::from_iter(0..pairs.len() as u32),
        );
        Batch { cutoff, ..batch }.drop_bounded(&pairs, &mut open);
        open.len()
    };
    assert!(left(80, batch) < pairs.len() / 20);
    assert_eq!(left(20, batch), pairs.len());
    assert_eq!(
        left(
            80,
            Batch {
                monitor: &Countdown::new(0),
                ..batch
            }
        ),
        pairs.len()
    );
    let global = builder.build().unwrap();
    assert_eq!(scores_of(&global, &sequences).upper_bounds(&pairs), None);
}
