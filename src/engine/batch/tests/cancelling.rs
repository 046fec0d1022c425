//! Cancelling, with the monitor as the clock: the engine asks it at least once for so many cells,
//! and once told to stop, asks only a few times more.

use fastrand::Rng;

use super::{family, pairs, scores_of, slices, work};
use crate::engine::batch::job::{Kind, Width};
use crate::engine::batch::{Batch, Detail};
use crate::engine::kernel::Level;
use crate::engine::single::tests::{Case, Countdown, bases, rounds, tuning, two_threads};
use crate::{Aligner, Alphabet, Mode};

/// Tiny sizes put the moment into every stage: wavefronts, guide, sweep, relay, split and lanes.
#[test]
fn cancelling_at_any_moment_does_not_panic() {
    let (pool, levels) = (two_threads(), Level::available());
    for seed in rounds(200) {
        let mut random = Rng::with_seed(seed);
        let mut case = Case::any(seed);
        let level = levels[random.usize(..levels.len())];
        case.aligner.method.tuning = tuning(&mut random, level);
        let (count, longest) = if seed % 5 == 0 { (12, 100) } else { (2, 400) };
        let all = family(&mut random, &case, count as usize, longest);
        let (sequences, pairs) = (slices(&all), pairs(0..count, 0..count, |i, j| i < j));
        let compare = |patience| {
            let monitor = Countdown::new(patience);
            let batch = Batch {
                detail: Detail::Path,
                monitor: &monitor,
                ..scores_of(&case.aligner, &sequences)
            };
            assert_eq!(pool.install(|| batch.compare(&pairs)).len(), pairs.len());
            monitor.asked.into_inner()
        };
        let asked = compare(u64::MAX);
        for _ in 0..12 {
            compare(random.u64(..=asked));
        }
    }
}

#[test]
fn long_pairs_stop_soon() {
    let [long, other, short] = [(1, 1 << 21), (2, 1 << 21), (3, 3000)]
        .map(|(seed, length)| bases(&mut Rng::with_seed(seed), length));
    let mut relative = long.clone();
    relative.iter_mut().step_by(50).for_each(|code| *code ^= 1);
    let (sequences, pool) = ([&long[..], &other, &short, &relative], two_threads());
    let builder = || Aligner::builder(Alphabet::Dna);
    for builder in [
        builder(),
        builder().mode(Mode::Local),
        builder().edit_distance().mode(Mode::Semiglobal),
    ] {
        let aligner = builder.build().unwrap();
        for (query, patience) in (1..4).flat_map(|query| [(query, 3), (query, 700)]) {
            let monitor = Countdown::new(patience);
            let batch = Batch {
                detail: Detail::Path,
                monitor: &monitor,
                ..scores_of(&aligner, &sequences)
            };
            pool.install(|| batch.compare(&pairs(query..query + 1, 0..1, |_, _| true)));
            // The blocks of the strips that are under way each ask, and are skipped.
            let blocks = 8 * long.len() / aligner.method.tuning.block;
            assert!(
                (1..blocks as u64 + 20).contains(&monitor.asked_in_vain()),
                "{query} {patience}"
            );
            assert!(
                monitor.cells.into_inner() < (long.len() * sequences[query as usize].len()) as u64
            );
        }
    }
}

#[test]
fn every_kernel_asks_all_along_and_stops_when_told() {
    let builder = || Aligner::builder(Alphabet::Dna);
    let lanes = Kind::Lanes {
        width: Width::Byte,
        shared_rows: true,
    };
    for (builder, kind, [rows, columns], cells_unwatched) in [
        (
            builder().mode(Mode::Local),
            Kind::Singly,
            [300_000, 100],
            256 * 100,
        ),
        (
            builder().mode(Mode::Local),
            Kind::Singly,
            [256, 20_000],
            256 * 4096,
        ),
        (builder(), lanes, [300, 4000], 300 * 64),
        (
            builder().edit_distance(),
            Kind::BitLanes,
            [100, 300_000],
            100 * 4096,
        ),
        (
            builder().edit_distance().mode(Mode::Semiglobal),
            Kind::BitLanes,
            [100, 300_000],
            100 * 4096,
        ),
    ] {
        let (aligner, mut random) = (builder.build().unwrap(), Rng::with_seed(1));
        let all = [rows, columns].map(|length| bases(&mut random, length));
        let (sequences, pairs) = (
            all.each_ref().map(Vec::as_slice),
            pairs(0..1, 1..2, |_, _| true),
        );
        let watched = |patience| {
            let monitor = Countdown::new(patience);
            let batch = Batch {
                monitor: &monitor,
                ..scores_of(&aligner, &sequences)
            };
            work(&batch, &pairs, kind);
            monitor
        };
        let asked = watched(u64::MAX).asked.into_inner();
        assert!(
            asked >= (rows * columns / cells_unwatched) as u64,
            "{kind:?}"
        );
        assert!(
            (1..5).contains(&watched(asked / 2).asked_in_vain()),
            "{kind:?}"
        );
    }
}

#[test]
fn texts_stop_soon() {
    let aligner = Aligner::builder(Alphabet::Protein)
        .edit_distance()
        .build()
        .unwrap();
    for kinds in [26, 1000] {
        let mut random = Rng::with_seed(1);
        let [a, b] = [(); 2].map(|()| Vec::from_iter((0..1 << 20).map(|_| random.u32(..kinds))));
        let monitor = Countdown::new(100);
        assert_eq!(aligner.method.align_symbols(&a, &b, &monitor), None);
        assert!(monitor.asked_in_vain() < 50);
    }
}
