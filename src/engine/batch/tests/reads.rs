//! Short pairs that hardly differ, with losses and gaps around what their band can hold.

use fastrand::Rng;

use super::{outcome, pairs, scores_of, slices};
use crate::engine::batch::{Batch, Detail};
use crate::engine::kernel::Level;
use crate::engine::kernel::band::Band;
use crate::engine::single::tests::{Case, Objective, bases, rounds};
use crate::{Alphabet, Matrix, Mode};

fn case(seed: u64) -> Case {
    let random = &mut Rng::with_seed(!seed);
    let most = [4, 4, 12, 60][random.usize(..4)];
    let (matched, extend) = (random.i32(0..4), random.i32(0..most / 2));
    let objective = match random.u8(..6) {
        0 => Objective::Edit,
        1 => Objective::Lcs,
        2 => Objective::Default,
        _ => Objective::Scores(
            Matrix::match_mismatch(matched, matched - random.i32(1..most)),
            ((extend + random.i32(0..most)).into(), extend.into()),
        ),
    };
    Case::new(seed, random, Alphabet::Dna, Mode::Global, objective)
}

fn read_and_origin(random: &mut Rng, length: usize) -> [Vec<u8>; 2] {
    let period = [1, 2, 5, 500, 500][random.usize(..5)];
    let unit = bases(random, period);
    let mut origin = Vec::from_iter(unit.into_iter().cycle().take(length));
    (0..random.usize(..6)).for_each(|_| origin[random.usize(..length)] = random.u8(..4));
    let mut read = origin.clone();
    // There and back again, to the band's last diagonal or the first beyond.
    let gap = (Band::reach(length) + random.usize(..2)) * usize::from(random.u8(..4) == 0);
    let (from, to) = (random.usize(..length - gap), random.usize(..length - gap));
    let moved = Vec::from_iter(read.drain(from..from + gap));
    read.splice(to..to, moved);
    for _ in 0..random.usize(..8) * usize::from(gap == 0) {
        let place = [0, read.len() - 1, random.usize(..read.len())][random.usize(..8).min(2)];
        match random.u8(..40) {
            0 => read[place] = random.u8(4..15),
            1..8 => drop(read.remove(place)),
            8..15 => read.insert(place, random.u8(..4)),
            _ => read[place] = random.u8(..4),
        }
    }
    [read, origin]
}

#[test]
fn paired_reads_agree_with_the_plain_table() {
    let mut in_bands = 0;
    for seed in rounds(60) {
        let (mut random, mut case) = (Rng::with_seed(seed), case(seed));
        let shortest = [60, 120, 180][random.usize(..3)];
        let all = Vec::from_iter((0..80).map(|_| {
            let length = shortest + random.usize(..20);
            read_and_origin(&mut random, length)
        }));
        let expected = Vec::from_iter(all.iter().map(|[read, origin]| case.expected(read, origin)));
        let sequences = slices(all.as_flattened());
        let pairs = pairs(0..160, 0..160, |i, j| i % 2 == 0 && j == i + 1);
        for level in Level::available() {
            case.aligner.method.tuning.level = level;
            for detail in [Detail::Score, Detail::Path] {
                let batch = Batch {
                    detail,
                    ..scores_of(&case.aligner, &sequences)
                };
                for (found, alignment) in batch.compare(&pairs).into_iter().zip(&expected) {
                    assert_eq!(
                        found,
                        outcome(alignment, detail),
                        "seed {seed}, {}",
                        level.name()
                    );
                }
            }
        }
        if let Some(band) = case.aligner.method.band() {
            band.align(&sequences.as_chunks().0[..16], false, &mut |_, _, _| {
                in_bands += 1
            });
        }
    }
    assert!(in_bands > 300 || Level::available().len() == 1);
}
