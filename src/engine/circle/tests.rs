//! Seeded random circles against all rotations of the plain table.

use std::sync::atomic::{AtomicU64, Ordering};

use fastrand::Rng;

use super::{Rotated, compare};
use crate::engine::batch::{Batch, Detail, Outcome, Pair};
use crate::engine::kernel::Level;
use crate::engine::monitor::Unmonitored;
use crate::engine::single::Method;
use crate::engine::single::tests::{Case, Countdown, bases, rounds, slices, tuning};
use crate::{Aligner, Alphabet, FreeEnds, Matrix, Mode, Score, Strand};

const FORWARD: Pair = Pair {
    query: 0,
    target: 2,
};
const REVERSE: Pair = Pair {
    query: 1,
    target: 2,
};

fn rotated(target: &[u8], rotation: usize) -> Vec<u8> {
    [&target[rotation..], &target[..rotation]].concat()
}

fn batch<'a>(method: &'a Method, sequences: &'a [&'a [u8]]) -> Batch<'a> {
    Batch {
        method,
        sequences,
        detail: Detail::Path,
        cutoff: None,
        monitor: &Unmonitored,
    }
}

/// A relative of some rotation: all of it, a piece, or more than a turn, perhaps with junk ends.
fn query(random: &mut Rng, case: &Case, target: &[u8], longest: usize) -> Vec<u8> {
    let length = target.len();
    let turns = rotated(target, random.usize(..=length)).repeat(2);
    let kept = [
        length,
        length,
        random.usize(..=length),
        random.usize(..=2 * length),
    ];
    let kept = &turns[..kept[random.usize(..4)]];
    let middle = case.partner(random, kept, longest);
    match random.u8(..3) {
        0 => [case.sequence(random, 8), middle, case.sequence(random, 8)].concat(),
        _ => middle,
    }
}

fn target(random: &mut Rng, case: &Case, longest: usize) -> Vec<u8> {
    let repeats = case
        .sequence(random, longest / 4)
        .repeat(random.usize(2..5));
    match random.u8(..8) {
        0 => repeats,
        1 => case.partner(random, &repeats, longest),
        _ => case.sequence(random, longest),
    }
}

/// `score` gives the true score of a query and one rotation.
fn agree(seed: u64, mut case: Case, longest: usize, score: fn(&Case, &[u8], &[u8]) -> Score) {
    let random = &mut Rng::with_seed(seed);
    let target = target(random, &case, longest);
    // The engine does not know that the strands are complements.
    let mut queries = [(); 2].map(|()| query(random, &case, &target, longest));
    if random.u8(..8) == 0 {
        queries[1] = queries[0].clone();
    }
    let reversed = random.bool().then_some(&[REVERSE][..]);
    let scheme = case.aligner.method.scheme.clone();
    let mut all = Vec::new();
    for (strand, query) in queries[..1 + usize::from(reversed.is_some())]
        .iter()
        .enumerate()
    {
        for rotation in 0..target.len().max(1) {
            let score = score(&case, query, &rotated(&target, rotation));
            all.push((-scheme.at_least(score), strand, rotation));
        }
    }
    let (loss, strand, first) = all.into_iter().min().unwrap();
    let sequences = [&queries[0][..], &queries[1], &target];
    let mode = case.aligner.method.mode;
    let found = compare(
        &batch(&case.aligner.method, &sequences),
        &[FORWARD],
        reversed,
    )
    .remove(0);
    let path = case.expected(&queries[strand], &rotated(&target, found.rotation));
    let context = format!("seed {seed} {mode:?}");
    assert_eq!(scheme.at_least(path.score), -loss, "{context}");
    assert_eq!(
        found.strand,
        [Strand::Forward, Strand::Reverse][strand],
        "{context}"
    );
    assert_eq!(found.outcome, Outcome::Path(Box::new(path)), "{context}");
    if mode.free_ends() == FreeEnds::NONE {
        assert_eq!(found.rotation, first, "{context}");
    }

    for level in Level::available() {
        case.aligner.method.tuning = tuning(random, level);
        if random.bool() {
            // No query is then short enough for the lanes.
            case.aligner.method.tuning.tile = 0;
        }
        let cells = AtomicU64::new(0);
        let run = |detail, cutoff: Option<i64>| {
            let batch = Batch {
                detail,
                cutoff: cutoff.map(|cutoff| scheme.to_score(cutoff)),
                monitor: &cells,
                ..batch(&case.aligner.method, &sequences)
            };
            compare(&batch, &[FORWARD], reversed).remove(0)
        };
        let cutoffs = [None, Some(-loss), Some(-loss - random.i64(0..30))];
        assert_eq!(
            run(Detail::Path, cutoffs[random.usize(..3)]),
            found,
            "{context}"
        );
        let scored = Rotated {
            outcome: Outcome::Score(scheme.to_score(-loss)),
            ..found
        };
        assert_eq!(run(Detail::Score, Some(-loss)), scored, "{context}");
        assert_eq!(
            run(Detail::Score, Some(1 - loss)).outcome,
            Outcome::Dropped,
            "{context}"
        );
        let table = (queries[0].len() * target.len()) as u64;
        assert_eq!(cells.load(Ordering::Relaxed), 3 * table, "{context}");
    }
}

fn plain(case: &Case, query: &[u8], target: &[u8]) -> Score {
    case.expected(query, target).score
}

#[test]
fn weighted_circles_agree_with_all_rotations_of_the_plain_table() {
    rounds(2500).for_each(|seed| agree(seed, Case::weighted(seed), 28, plain));
}

#[test]
fn edit_and_lcs_circles_agree_with_all_rotations_of_the_plain_table() {
    rounds(600).for_each(|seed| agree(seed, Case::bitwise(seed), 40, plain));
}

/// The plain table would take too long, so the kernels align each rotation.
#[test]
fn circles_of_several_strips_agree_with_all_rotations() {
    let score = |case: &Case, query: &[u8], target: &[u8]| case.aligner.method.score(query, target);
    rounds(60).for_each(|seed| agree(seed, Case::weighted(seed), 200, score));
    rounds(20).for_each(|seed| agree(seed, Case::bitwise(seed), 400, score));
}

fn dna(mode: Mode) -> Method {
    let builder = Aligner::builder(Alphabet::Dna).mode(mode);
    builder.gaps(20, 1).build().unwrap().method
}

#[test]
fn reads_stay_whole_and_the_origin_stays_where_it_can() {
    let mut random = Rng::with_seed(1);
    let target = bases(&mut random, 3000);
    let places = (0..3000)
        .step_by(97)
        .flat_map(|start| [(start, 150), (start, 1100)]);
    let mut sequences = vec![target.clone()];
    sequences.extend(places.clone().map(|(start, length)| {
        let mut read = rotated(&target, start)[..length].to_vec();
        read[70] ^= 1;
        read
    }));
    let sequences = slices(&sequences);
    let pairs = Vec::from_iter((1..sequences.len() as u32).map(|query| Pair { query, target: 0 }));
    for method in [Mode::Local, Mode::Semiglobal, Mode::Overlap].map(dna) {
        let found = compare(&batch(&method, &sequences), &pairs, None);
        for (((start, length), read), found) in places.clone().zip(&sequences[1..]).zip(found) {
            let path = method.align(read, &rotated(&target, found.rotation));
            assert_eq!(path.cigar(), format!("70=1X{}=", length - 71));
            assert_eq!((found.rotation + path.target.start) % 3000, start);
            assert_eq!(found.rotation == 0, start + length <= 3000);
            assert_eq!(found.outcome, Outcome::Path(Box::new(path)));
        }
    }
}

/// The query is too short for a guess, and the local bound comes from stretches of the target.
#[test]
fn costs_find_a_query_across_the_origin_of_a_long_circle() {
    let builder = Aligner::builder(Alphabet::Dna).mode(Mode::Overlap);
    let builder = builder.costs(Matrix::match_mismatch(-5, 4)).gaps(10, 1);
    let method = builder.build().unwrap().method;
    let query = [1, 2, 3, 1, 2, 3, 2, 2, 1, 3, 1, 1];
    let target = [&query[6..], &[0; 40_000], &query[..6]].concat();
    let found = compare(&batch(&method, &[&query, &[], &target]), &[FORWARD], None).remove(0);
    let path = method.align(&query, &rotated(&target, found.rotation));
    assert_eq!(path.score, Score::from(-60));
    assert_eq!(found.outcome, Outcome::Path(Box::new(path)));
}

#[test]
fn cancelling_at_any_point_ends_the_search() {
    let mut random = Rng::with_seed(2);
    let codes = [(); 3].map(|()| bases(&mut random, 1200));
    let sequences = codes.each_ref().map(Vec::as_slice);
    for method in [Mode::Global, Mode::Local, Mode::Semiglobal, Mode::Overlap].map(dna) {
        for patience in (0..14).map(|power| (1 << power) - 1) {
            let monitor = Countdown::new(patience);
            let batch = Batch {
                monitor: &monitor,
                ..batch(&method, &sequences)
            };
            assert_eq!(compare(&batch, &[FORWARD], Some(&[REVERSE])).len(), 1);
            // Each rotation that is left may ask once more.
            assert!(monitor.asked_in_vain() < 1300);
        }
    }
}
