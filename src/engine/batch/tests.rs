//! Seeded random batches against the plain table, at every vector level.

mod bounds;
mod cancelling;
mod limits;
mod reads;
mod strands;
mod stretches;

use std::ops::Range;
use std::sync::atomic::AtomicU64;

use fastrand::Rng;

use super::job::{Job, Kind, Task, Width};
use super::worker::Worker;
use super::{Batch, Detail, Outcome, Pair, plan};
use crate::engine::kernel::Level;
use crate::engine::monitor::Unmonitored;
use crate::engine::single::tests::{Case, bases, rounds, slices, tuning};
use crate::{Aligner, Alignment, Alphabet, Matrix, Mode, Score};

/// Relatives, strangers and copies.
fn family(random: &mut Rng, case: &Case, count: usize, longest: usize) -> Vec<Vec<u8>> {
    let ancestor = case.sequence(random, longest);
    let member = |_| match random.u8(..8) {
        0 => ancestor.clone(),
        1..4 => case.sequence(random, longest),
        _ => case.partner(random, &ancestor, longest),
    };
    (0..count).map(member).collect()
}

fn scores_of<'a>(aligner: &'a Aligner, sequences: &'a [&'a [u8]]) -> Batch<'a> {
    Batch {
        method: &aligner.method,
        sequences,
        detail: Detail::Score,
        cutoff: None,
        monitor: &Unmonitored,
    }
}

/// The pairs of some queries and targets that `keep` accepts, given their places in the two ranges.
fn pairs(queries: Range<u32>, targets: Range<u32>, keep: fn(u32, u32) -> bool) -> Vec<Pair> {
    let all = (queries.clone())
        .flat_map(|query| targets.clone().map(move |target| Pair { query, target }));
    all.filter(|pair| keep(pair.query - queries.start, pair.target - targets.start))
        .collect()
}

fn outcome(alignment: &Alignment, detail: Detail) -> Outcome {
    match detail {
        Detail::Score => Outcome::Score(alignment.score),
        Detail::Path => Outcome::Path(Box::new(alignment.clone())),
    }
}

/// Does the pairs as one job, with the queries in the rows: the planner would not choose lanes for few.
fn work(batch: &Batch, pairs: &[Pair], kind: Kind) -> Vec<Option<Outcome>> {
    let task = |(index, &pair)| Task::new(index, pair, true);
    let tasks = (0..).zip(pairs).map(task).collect();
    let finished = Worker::new(batch, pairs).work(&Job { kind, tasks });
    finished.into_iter().map(|(_, outcome)| outcome).collect()
}

fn random_batches(seeds: std::ops::Range<u64>, longest: usize, make: fn(u64) -> Case) {
    for seed in seeds {
        let (mut random, mut case) = (Rng::with_seed(seed), make(seed));
        let pairs = match random.u8(..5) {
            0 => pairs(0..20, 0..20, |i, j| i < j),
            1 => pairs(0..14, 0..14, |i, j| i != j),
            2 => pairs(0..2, 2..112, |_, _| true),
            3 => pairs(0..110, 110..112, |_, _| true),
            _ => pairs(0..140, 140..280, |i, j| i == j),
        };
        let count = pairs.iter().flat_map(|pair| pair.numbers()).max().unwrap() + 1;
        let all = family(&mut random, &case, count, longest);
        let sequences = &slices(&all);
        let codes = |pair: &Pair| -> (&[u8], &[u8]) {
            pair.numbers().map(|number| sequences[number]).into()
        };
        let expected: Vec<Alignment> = pairs
            .iter()
            .map(codes)
            .map(|(query, target)| case.expected(query, target))
            .collect();
        let cells: usize = pairs
            .iter()
            .map(codes)
            .map(|(query, target)| query.len() * target.len())
            .sum();
        for (level, detail) in Level::available()
            .into_iter()
            .flat_map(|level| [(level, Detail::Score), (level, Detail::Path)])
        {
            case.aligner.method.tuning = tuning(&mut random, level);
            let cutoff = (random.u8(..4) == 0).then(|| expected[0].score);
            let settled = AtomicU64::new(0);
            let batch = Batch {
                method: &case.aligner.method,
                sequences,
                detail,
                cutoff,
                monitor: &settled,
            };
            let merit = |score| case.reference.merit(score);
            for ((found, alignment), pair) in
                batch.compare(&pairs).into_iter().zip(&expected).zip(&pairs)
            {
                let is_dropped =
                    cutoff.is_some_and(|cutoff| merit(alignment.score) < merit(cutoff));
                let right = if is_dropped {
                    Outcome::Dropped
                } else {
                    outcome(alignment, detail)
                };
                assert_eq!(
                    found, right,
                    "seed {seed} {pair:?} {:?} {:?}",
                    case.aligner.method.mode, case.aligner.method.tuning
                );
            }
            assert_eq!(settled.into_inner(), cells as u64, "seed {seed}");
        }
    }
}

#[test]
fn short_weighted_batches_agree_with_the_plain_table() {
    random_batches(rounds(250), 36, Case::weighted);
}

#[test]
fn weighted_batches_of_several_tiles_agree_with_the_plain_table() {
    random_batches(rounds(25), 200, Case::weighted);
}

#[test]
fn edit_and_lcs_batches_agree_with_the_plain_table() {
    random_batches(rounds(40), 200, Case::bitwise);
}

#[test]
fn local_lanes_give_the_right_score_or_none_around_their_limits() {
    for (width, matched, lengths) in [
        (Width::Byte, 1, 245..260),
        (Width::Byte, 7, 30..40),
        (Width::Word, 301, 210..220),
    ] {
        let builder = Aligner::builder(Alphabet::Dna)
            .mode(Mode::Local)
            .matrix(Matrix::match_mismatch(matched, -2));
        let mut aligner = builder.gaps(3, 1).build().unwrap();
        let queries = [vec![0; lengths.end]];
        let targets: Vec<Vec<u8>> = lengths.rev().map(|length| vec![0; length]).collect();
        let pairs = pairs(0..1, 1..1 + targets.len() as u32, |_, _| true);
        let sequences = [slices(&queries), slices(&targets)].concat();
        for level in Level::available() {
            aligner.method.tuning.level = level;
            let batch = scores_of(&aligner, &sequences);
            let found = work(
                &batch,
                &pairs,
                Kind::Lanes {
                    width,
                    shared_rows: true,
                },
            );
            assert!(found[0].is_none() && found[found.len() - 1].is_some());
            for (outcome, target) in found
                .iter()
                .zip(&targets)
                .filter(|(outcome, _)| outcome.is_some())
            {
                assert_eq!(
                    *outcome,
                    Some(Outcome::Score(Score::from(matched * target.len() as i32)))
                );
            }
        }
    }
}

#[test]
fn ordinary_batches_get_lanes() {
    let mut random = Rng::with_seed(7);
    let reads = Vec::from_iter((0..512).map(|_| {
        let length = random.usize(140..150);
        bases(&mut random, length)
    }));
    let sequences = slices(&reads);
    let lanes = |shared_rows| Kind::Lanes {
        width: Width::Byte,
        shared_rows,
    };
    let builder = Aligner::builder(Alphabet::Dna);
    for (builder, pairs, kind) in [
        (
            builder.clone(),
            pairs(0..1, 1..257, |_, _| true),
            lanes(true),
        ),
        (
            builder.clone(),
            pairs(1..257, 0..1, |_, _| true),
            lanes(true),
        ),
        (
            builder.clone(),
            pairs(0..256, 256..512, |i, j| i == j),
            lanes(false),
        ),
        (
            builder.edit_distance(),
            pairs(0..256, 0..256, |i, j| i < j),
            Kind::BitLanes,
        ),
    ] {
        let aligner = builder.build().unwrap();
        let batch = scores_of(&aligner, &sequences);
        let open: Vec<u32> = (0..pairs.len() as u32).collect();
        let jobs = plan::jobs(&batch, &pairs, &open, Some(Width::Byte));
        let planned: usize = jobs
            .iter()
            .filter(|job| job.kind == kind)
            .map(|job| job.tasks.len())
            .sum();
        assert!(
            planned == pairs.len() || aligner.method.tuning.level.lanes::<i8>() == 1,
            "{kind:?}"
        );
    }
}

#[test]
fn copies_are_aligned_once() {
    let aligner = Aligner::builder(Alphabet::Dna).build().unwrap();
    let all: Vec<Vec<u8>> = (0..30).map(|index| vec![index % 2; 9]).collect();
    let sequences = slices(&all);
    let batch = scores_of(&aligner, &sequences);
    let dedup = super::dedup::Dedup::find(&batch, &pairs(0..30, 0..30, |i, j| i < j)).unwrap();
    assert_eq!(dedup.distinct.len(), 4);
}

/// Moved blocks take the best path out of the band that the pairs before suggest, by a little or a lot.
#[test]
fn the_band_of_bit_parallel_lanes_holds_the_best_path() {
    for seed in rounds(8) {
        let mut random = Rng::with_seed(seed);
        let builder = Aligner::builder(Alphabet::Protein);
        let mut aligner = if seed % 2 == 0 {
            builder.lcs()
        } else {
            builder.edit_distance()
        }
        .build()
        .unwrap();
        let ancestor: Vec<u8> = (0..2000).map(|_| random.u8(..15)).collect();
        let mut moved = |_| {
            let (mut codes, length) = (ancestor.clone(), random.usize(1..1500));
            let block = &mut codes[random.usize(..500)..][..length];
            block.rotate_left(random.usize(..length));
            codes
        };
        let many: Vec<Vec<u8>> = (0..150).map(&mut moved).collect();
        let few = [ancestor.clone()];
        let pairs = pairs(0..1, 1..151, |_, _| true);
        let sequences = [slices(&few), slices(&many)].concat();
        let alone: Vec<_> = many
            .iter()
            .map(|other| Some(Outcome::Score(aligner.method.score(&ancestor, other))))
            .collect();
        for level in Level::available() {
            aligner.method.tuning.level = level;
            let batch = scores_of(&aligner, &sequences);
            let found = work(&batch, &pairs, Kind::BitLanes);
            assert_eq!(found, alone, "seed {seed} {level:?}");
        }
    }
}
