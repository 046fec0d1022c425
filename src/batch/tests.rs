//! Seeded random batches against the plain table, at every vector level.

use std::sync::atomic::{AtomicU64, Ordering};

use fastrand::Rng;

use super::job::{Job, Kind, Runner, Task, Width};
use super::{Batch, Detail, Outcome, Pair, Pairing, plan};
use crate::kernel::Level;
use crate::pairwise::tests::{Case, rounds, tuning};
use crate::sequence::Encoded;
use crate::{Aligner, Alignment, Alphabet, Matrix, Mode, Score};

/// Relatives, strangers and copies.
fn family(random: &mut Rng, case: &Case, count: usize, longest: usize) -> Vec<Encoded> {
    let ancestor = case.sequence(random, longest);
    let member = |_| match random.u8(..8) {
        0 => ancestor.clone(),
        1..4 => case.sequence(random, longest),
        _ => case.partner(random, &ancestor, longest),
    };
    (0..count)
        .map(member)
        .map(|codes| Encoded { codes })
        .collect()
}

fn scores_of<'a>(
    aligner: &'a Aligner,
    queries: &'a [Encoded],
    targets: &'a [Encoded],
) -> Batch<'a> {
    Batch {
        aligner,
        queries,
        targets,
        detail: Detail::Score,
        cutoff: None,
        progress: &|_| {},
    }
}

fn outcome(alignment: &Alignment, detail: Detail) -> Outcome {
    match detail {
        Detail::Score => Outcome::Score(alignment.score),
        Detail::Path => Outcome::Path(Box::new(alignment.clone())),
    }
}

fn random_batches(seeds: std::ops::Range<u64>, longest: usize, make: fn(u64) -> Case) {
    for seed in seeds {
        let (mut random, mut case) = (Rng::with_seed(seed), make(seed));
        let shapes = [
            (Pairing::Triangle, 20, 0),
            (Pairing::BothOrders, 14, 0),
            (Pairing::Cross, 2, 110),
            (Pairing::Cross, 110, 2),
            (Pairing::Zip, 140, 140),
        ];
        let (pairing, query_count, target_count) = shapes[random.usize(..shapes.len())];
        let all = family(&mut random, &case, query_count + target_count, longest);
        let (queries, targets) = if target_count == 0 {
            (&all[..], &all[..])
        } else {
            all.split_at(query_count)
        };
        let pairs = pairing.pairs(0..queries.len(), targets.len());
        let codes = |pair: &Pair| {
            (
                &queries[pair.query as usize].codes,
                &targets[pair.target as usize].codes,
            )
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
            let progress = &|cells| _ = settled.fetch_add(cells, Ordering::Relaxed);
            let batch = Batch {
                aligner: &case.aligner,
                queries,
                targets,
                detail,
                cutoff,
                progress,
            };
            let steps = |score| case.aligner.method.scheme.at_least(score);
            for ((found, alignment), pair) in
                batch.compare(&pairs).into_iter().zip(&expected).zip(&pairs)
            {
                let is_dropped =
                    cutoff.is_some_and(|cutoff| steps(alignment.score) < steps(cutoff));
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

/// The planner would not choose lanes for so few pairs, so this calls them directly.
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
        let queries = [Encoded {
            codes: vec![0; lengths.end],
        }];
        let targets: Vec<Encoded> = lengths
            .rev()
            .map(|length| Encoded {
                codes: vec![0; length],
            })
            .collect();
        let pairs = Pairing::Cross.pairs(0..1, targets.len());
        for level in Level::available() {
            aligner.method.tuning.level = level;
            let batch = scores_of(&aligner, &queries, &targets);
            let tasks = pairs
                .iter()
                .map(|&pair| Task::new(&batch, pair.target, pair, true))
                .collect();
            let found = Runner::new(&batch, &pairs).run(&Job {
                kind: Kind::Lanes {
                    width,
                    shared_rows: true,
                },
                tasks,
            });
            assert!(found[0].1.is_none() && found[found.len() - 1].1.is_some());
            for ((_, outcome), target) in found
                .iter()
                .zip(&targets)
                .filter(|((_, outcome), _)| outcome.is_some())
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
    let mut reads = |count| -> Vec<Encoded> {
        (0..count)
            .map(|_| Encoded {
                codes: (0..random.usize(140..150))
                    .map(|_| random.u8(..4))
                    .collect(),
            })
            .collect()
    };
    let (one, many, others) = (reads(1), reads(256), reads(256));
    let lanes = |shared_rows| Kind::Lanes {
        width: Width::Byte,
        shared_rows,
    };
    let builder = Aligner::builder(Alphabet::Dna);
    for (builder, pairing, queries, targets, kind) in [
        (builder.clone(), Pairing::Cross, &one, &many, lanes(true)),
        (builder.clone(), Pairing::Cross, &many, &one, lanes(true)),
        (builder.clone(), Pairing::Zip, &many, &others, lanes(false)),
        (
            builder.edit_distance(),
            Pairing::Triangle,
            &many,
            &many,
            Kind::BitLanes,
        ),
    ] {
        let aligner = builder.build().unwrap();
        let batch = scores_of(&aligner, queries, targets);
        let pairs = pairing.pairs(0..queries.len(), targets.len());
        let open: Vec<u32> = (0..pairs.len() as u32).collect();
        let jobs = plan::jobs(&batch, &pairs, &open, Some(Width::Byte));
        let planned: usize = jobs
            .iter()
            .filter(|job| job.kind == kind)
            .map(|job| job.tasks.len())
            .sum();
        assert!(
            planned == pairs.len() || aligner.method.tuning.level.lanes::<i8>() == 1,
            "{pairing:?}"
        );
    }
}

#[test]
fn copies_are_aligned_once() {
    let aligner = Aligner::builder(Alphabet::Dna).build().unwrap();
    let all: Vec<Encoded> = (0..30)
        .map(|index| Encoded {
            codes: vec![index % 2; 9],
        })
        .collect();
    let batch = scores_of(&aligner, &all, &all);
    let repeats = super::Repeats::find(&batch, &Pairing::Triangle.pairs(0..30, 30)).unwrap();
    assert_eq!(repeats.distinct.len(), 4);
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
            Encoded { codes }
        };
        let many: Vec<Encoded> = (0..150).map(&mut moved).collect();
        let few = [Encoded {
            codes: ancestor.clone(),
        }];
        let pairs = Pairing::Cross.pairs(0..1, many.len());
        let alone: Vec<_> = many
            .iter()
            .map(|other| {
                Some(Outcome::Score(
                    aligner.method.score(&ancestor, &other.codes),
                ))
            })
            .collect();
        for level in Level::available() {
            aligner.method.tuning.level = level;
            let batch = scores_of(&aligner, &few, &many);
            let tasks = pairs
                .iter()
                .map(|&pair| Task::new(&batch, pair.target, pair, true))
                .collect();
            let found = Runner::new(&batch, &pairs).run(&Job {
                kind: Kind::BitLanes,
                tasks,
            });
            assert!(
                found
                    .into_iter()
                    .map(|(_, outcome)| outcome)
                    .eq(alone.clone()),
                "seed {seed} {level:?}"
            );
        }
    }
}
