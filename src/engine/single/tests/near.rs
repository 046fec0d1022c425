//! Nearly identical pairs, full of what could lure a best path away from the draft.

use fastrand::Rng;

use super::cases::{Case, Objective, nonlocal_mode};
use super::{agree, bases, rounds};
use crate::engine::kernel::Level;
use crate::engine::monitor::Unmonitored;
use crate::{Aligner, Alphabet, Matrix, Mode};

const N: u8 = 4;

/// NUC.4.4, but N scores 0.
fn with_missing_data() -> Matrix {
    let plain = Matrix::builtin("NUC.4.4").unwrap();
    Matrix::from_fn("", |a, b| {
        if a == b'N' || b == b'N' {
            Some(0.into())
        } else {
            plain.get(a, b)
        }
    })
}

fn case(seed: u64) -> Case {
    let random = &mut Rng::with_seed(!seed);
    let (extend, matched) = (random.i32(0..3), random.i32(0..6));
    let gaps = ((extend + random.i32(0..12)).into(), extend.into());
    let objective = match random.u8(..7) {
        0 => return Case::weighted(seed),
        1 => Objective::Edit,
        2 => Objective::Default,
        3 => Objective::Scores(with_missing_data(), (20.into(), 1.into())),
        4 => Objective::Scores(with_missing_data(), gaps),
        _ => Objective::Scores(
            Matrix::match_mismatch(matched, matched - random.i32(1..10)),
            gaps,
        ),
    };
    let mode = nonlocal_mode(random);
    Case::new(seed, random, Alphabet::Dna, mode, objective)
}

/// Bases with repeats, in tandem and apart.
fn ancestor(random: &mut Rng, length: usize) -> Vec<u8> {
    let mut codes = bases(random, 8);
    while codes.len() < length {
        let period = random.usize(1..=codes.len()).min(1 << random.u8(..8));
        let is_repeat = random.u8(..3) == 0;
        for _ in 0..random.usize(..60) {
            let is_copy = is_repeat && random.u8(..40) > 0;
            codes.push(if is_copy {
                codes[codes.len() - period]
            } else {
                random.u8(..4)
            });
        }
    }
    codes
}

/// With ragged ends, a few edits, and perhaps runs of N and other codes.
fn descendant(random: &mut Rng, ancestor: &[u8]) -> Vec<u8> {
    let mut codes = ancestor.to_vec();
    let kinds = if random.bool() { 5 } else { 8 };
    for _ in 0..random.usize(..6) {
        let (place, most) = (random.usize(..=codes.len()), 1 << random.u8(..6));
        let end = codes.len().min(place + random.usize(1..=most));
        let (removed, added) = match random.u8(..kinds) {
            0 => (place..end, Vec::new()),
            1 => (place..place, codes[place..end].to_vec()),
            2 => (place..place, bases(random, end - place)),
            3 | 4 => (place..end.min(place + 1), vec![random.u8(..4)]),
            5 => (place..end.min(place + 1), vec![random.u8(N..15)]),
            _ => (place..end, vec![N; end - place + random.usize(..4) / 3]),
        };
        codes.splice(removed, added);
    }
    let [start, end] = [(); 2].map(|()| random.usize(..=codes.len() / 8) * random.usize(..2));
    codes[start..codes.len() - end].to_vec()
}

#[test]
fn nearly_identical_pairs_agree_with_the_plain_table() {
    for seed in rounds(1000) {
        let (mut random, mut case) = (Rng::with_seed(seed), case(seed));
        let ancestor = ancestor(&mut random, 60 << (seed % 4));
        let [query, target] = [(); 2].map(|()| descendant(&mut random, &ancestor));
        agree(&mut random, &mut case, &query, &target);
    }
}

/// In a tandem repeat with a few odd letters, a detour loses little more than its seeds are worth.
#[test]
fn short_imperfect_repeats_agree_with_the_plain_table() {
    let (levels, mut solved) = (Level::available(), 0);
    for seed in rounds(400) {
        let (mut random, mut case) = (Rng::with_seed(seed), case(seed));
        let tuning = &mut case.aligner.method.tuning;
        (tuning.level, tuning.shortest_draft) = (levels[random.usize(..levels.len())], 0);
        for _ in 0..60 {
            let unit = Vec::from_iter((0..random.usize(1..12)).map(|_| random.u8(..4)));
            let mut ancestor = Vec::from_iter(unit.into_iter().cycle().take(random.usize(30..90)));
            let length = ancestor.len();
            (0..random.usize(..8)).for_each(|_| ancestor[random.usize(..length)] = random.u8(..4));
            let [query, target] = [(); 2].map(|()| {
                let mut codes = ancestor.clone();
                for _ in 0..random.usize(..4) {
                    let place = random.usize(..codes.len());
                    match random.u8(..6) {
                        0 => drop(codes.remove(place)),
                        1 => codes.insert(place, random.u8(..4)),
                        2 => codes[place] = random.u8(N..N + 3),
                        _ => codes[place] = random.u8(..4),
                    }
                }
                codes.split_off(random.usize(..12) * random.usize(..2))
            });
            if let Some((_, found)) =
                case.aligner
                    .method
                    .try_near(&query, &target, true, &Unmonitored)
            {
                assert_eq!(found, Some(case.expected(&query, &target)), "seed {seed}");
                solved += 1;
            }
        }
    }
    assert!(solved > 5000);
}

/// A detour loses little on a seed that it pairs with ambiguous letters. Here it may be the best
/// path: it pairs a whole stretch with N, and so avoids the mismatches of that stretch's copy.
#[test]
fn seeds_are_worth_no_more_than_ambiguous_letters_cost() {
    for seed in rounds(100) {
        let random = &mut Rng::with_seed(seed);
        let (ambiguous, open) = (20 - random.i32(0..2), random.i32(20..60));
        let matrix = Matrix::from_fn("", |a, b| match (a, b) {
            (b'N', _) | (_, b'N') => Some(ambiguous.into()),
            _ => Some(if a == b { 20 } else { -40 }.into()),
        });
        let objective = Objective::Scores(matrix, (open.into(), 0.into()));
        let mut case = Case::new(seed, random, Alphabet::Dna, Mode::Global, objective);
        let whole = bases(random, 400);
        let (mut masked, length) = (whole.clone(), random.usize(40..100));
        masked[200 - length + random.usize(..5)] ^= 1;
        masked[200 - length + random.usize(5..10)] ^= 1;
        masked.splice(200..200, vec![N; length]);
        agree(random, &mut case, &whole, &masked);
        agree(random, &mut case, &masked, &whole);
    }
}

/// The route cannot change a result, so this looks at the route itself.
#[test]
fn genomes_with_missing_data_and_ragged_ends_take_the_shortcut() {
    let mut random = Rng::with_seed(1);
    let genome = bases(&mut random, 20_000);
    let (mut query, mut target) = (genome[40..].to_vec(), genome[..19_900].to_vec());
    query[3000..3300].fill(N);
    query.drain(9000..9009);
    target[15_000..15_100].fill(N);
    target.iter_mut().step_by(1500).for_each(|code| *code ^= 1);
    let builder = || Aligner::builder(Alphabet::Dna);
    for builder in [
        builder(),
        builder().edit_distance(),
        builder()
            .mode(Mode::Overlap)
            .matrix(with_missing_data())
            .gaps(20, 1),
    ] {
        let method = builder.build().unwrap().method;
        assert!(
            method
                .try_near(&query, &target, true, &Unmonitored)
                .is_some()
        );
    }
}
