//! The targets that tell each query what chance gives: a sample of the database, and shuffles of it.

use std::collections::BTreeMap;

use rayon::prelude::*;

use crate::Score;
use crate::comparison::chance::{Gumbel, LONGEST_DECOY, Point, Random};
use crate::comparison::plan::Plan;
use crate::comparison::set::Set;
use crate::comparison::window::Window;
use crate::engine::batch::{Batch, Detail, Outcome, Pair};
use crate::engine::monitor::Monitor;
use crate::values::sequence::LETTERS;

/// The size of the sample, and the least with which it serves in place of shuffles.
const SAMPLE: usize = 1000;
const FEWEST_REAL: usize = 500;

/// The least number of shuffles that serve for a fit.
const FEWEST_SHUFFLES: usize = 256;

/// The shuffles that check the sample.
const CHECKS: usize = 64;

/// Chance puts 0.4% of the targets beyond this `z`. With over a twelfth there, the sample is full of relatives.
const RELATED: (f64, usize) = (5.5, 12);

/// Near copies of one stranger all score alike. Their spread is then below this part of the shuffles'.
const NARROW: f64 = 0.72;

/// The queries that are scored together.
const AT_A_TIME: usize = 16;

/// A record of the sample.
struct Piece {
    /// Its place in the database, if `codes` are all of it.
    whole: Option<usize>,
    codes: Vec<u8>,
    /// What its shuffles are made of: called letters from all over it.
    pool: Vec<u8>,
}

/// Takes the records with the lowest hashes, so that their order has no say and copies count once.
#[derive(Default)]
pub(super) struct Sampler {
    pieces: BTreeMap<u64, Piece>,
    /// The number of records, with a long one as several.
    size: usize,
}

impl Sampler {
    /// `offset` records come before these.
    pub(super) fn add(&mut self, plan: &Plan, set: &Set, offset: usize) {
        for (number, codes) in (offset..)
            .zip(set.codes.iter())
            .filter(|(_, codes)| !codes.is_empty())
        {
            self.size += codes.len().div_ceil(LONGEST_DECOY);
            let mut random = Random(hash(codes));
            let key = random.next();
            let is_due = self.pieces.len() < SAMPLE
                || self
                    .pieces
                    .last_key_value()
                    .is_some_and(|(&last, _)| key < last);
            if is_due && !self.pieces.contains_key(&key) {
                self.pieces
                    .insert(key, Piece::new(plan, number, codes, &mut random));
                if self.pieces.len() > SAMPLE {
                    self.pieces.pop_last();
                }
            }
        }
    }

    pub(super) fn finish(self) -> Decoys {
        let (pieces, mut random) = (Vec::from_iter(self.pieces.into_values()), Random(0));
        let shuffle = |piece: &Piece| {
            let mut codes = piece.pool.clone();
            (1..codes.len())
                .rev()
                .for_each(|last| codes.swap(last, random.below(last + 1)));
            codes
        };
        let count = self.size.clamp(FEWEST_SHUFFLES, SAMPLE);
        let shuffles = Vec::from_iter(pieces.iter().cycle().take(count).map(shuffle));
        let real = if pieces.len() < FEWEST_REAL {
            Vec::new()
        } else {
            pieces
        };
        let (numbers, mut codes): (_, Vec<_>) = real
            .into_iter()
            .map(|piece| (piece.whole, piece.codes))
            .unzip();
        codes.extend(shuffles);
        let ln_lengths = Vec::from_iter(codes.iter().map(|codes| libm::log(codes.len() as f64)));
        Decoys {
            numbers,
            codes,
            ln_lengths,
        }
    }
}

/// The same on every machine and in every version, which no hasher of a crate promises.
fn hash(codes: &[u8]) -> u64 {
    let (words, rest) = codes.as_chunks::<8>();
    let words = (words.iter().map(|&word| u64::from_le_bytes(word)))
        .chain(rest.iter().map(|&code| code.into()));
    words.fold(codes.len() as u64, |hash, word| {
        (hash ^ word)
            .wrapping_mul(0x9e37_79b9_7f4a_7c15)
            .rotate_left(29)
    })
}

impl Piece {
    fn new(plan: &Plan, number: usize, all: &[u8], random: &mut Random) -> Self {
        let left_out = all.len().saturating_sub(LONGEST_DECOY);
        let codes = all[left_out / 2..][..all.len() - left_out].to_vec();
        let mut pool = match left_out {
            0 => codes.clone(),
            _ => Vec::from_iter((0..LONGEST_DECOY).map(|_| all[random.below(all.len())])),
        };
        let is_called = |code: &u8| {
            plan.aligner
                .alphabet()
                .is_called(LETTERS[usize::from(*code)])
        };
        if pool.iter().any(is_called) {
            pool.retain(is_called);
        }
        Self {
            whole: (left_out == 0).then_some(number),
            codes,
            pool,
        }
    }
}

#[derive(Default)]
pub(super) struct Decoys {
    /// For each real one, as [`Piece::whole`].
    pub(super) numbers: Vec<Option<usize>>,
    /// The real ones, then the shuffles.
    codes: Vec<Vec<u8>>,
    ln_lengths: Vec<f64>,
}

/// What the decoys tell of one query.
pub(super) struct Calibration {
    pub(super) law: Gumbel,
    /// Those of the real decoys come first.
    pub(super) scores: Vec<Score>,
}

impl Decoys {
    /// For each query of a window.
    pub(super) fn calibrate(&self, window: &Window, monitor: &dyn Monitor) -> Vec<Calibration> {
        let queries = Vec::from_iter(window.range.clone());
        let parts = queries.par_chunks(AT_A_TIME);
        parts
            .flat_map_iter(|queries| self.calibrate_some(window, queries, monitor))
            .collect()
    }

    fn calibrate_some(
        &self,
        window: &Window,
        queries: &[usize],
        monitor: &dyn Monitor,
    ) -> Vec<Calibration> {
        let (real, all) = (self.numbers.len(), self.codes.len());
        let first = if real > 0 { real + CHECKS } else { all };
        let step = window.plan.aligner.method.scheme.to_score(1).to_f64();
        let scored = self.scores(window, queries, 0..first, monitor);
        let calibrate = |(query, mut scores): (&usize, Vec<Score>)| {
            let mut points = self.points(&scores);
            if real > 0 {
                let shuffled = Gumbel::fit(&points[real..], step);
                let related = points[..real]
                    .iter()
                    .filter(|&&point| shuffled.z(point) > RELATED.0);
                let law = Gumbel::fit(&points[..real], step);
                if related.count() * RELATED.1 <= real && law.scale >= NARROW * shuffled.scale {
                    return Calibration { law, scores };
                }
                scores.extend(self.scores(window, &[*query], first..all, monitor).concat());
                points = self.points(&scores);
            }
            Calibration {
                law: Gumbel::fit(&points[real..], step),
                scores,
            }
        };
        queries.iter().zip(scored).map(calibrate).collect()
    }

    fn points(&self, scores: &[Score]) -> Vec<Point> {
        Vec::from_iter(
            self.ln_lengths
                .iter()
                .copied()
                .zip(scores.iter().map(|score| score.to_f64())),
        )
    }

    /// For each query, its scores against some decoys, on the better strand.
    fn scores(
        &self,
        window: &Window,
        queries: &[usize],
        decoys: std::ops::Range<usize>,
        monitor: &dyn Monitor,
    ) -> Vec<Vec<Score>> {
        let (count, set) = (decoys.len(), &window.queries);
        let strands = window.plan.options.strands();
        let mut sequences = Vec::from_iter(self.codes[decoys].iter().map(Vec::as_slice));
        sequences.extend(queries.iter().flat_map(|&query| {
            strands
                .iter()
                .map(move |&strand| set.codes_of(strand).get(query))
        }));
        let pairs = (count as u32..sequences.len() as u32)
            .flat_map(|query| (0..count as u32).map(move |target| Pair { query, target }));
        let batch = Batch {
            method: &window.plan.aligner.method,
            sequences: &sequences,
            detail: Detail::Score,
            cutoff: None,
            monitor,
        };
        let mut best = vec![vec![Score::default(); count]; queries.len()];
        for (place, outcome) in batch
            .compare(&Vec::from_iter(pairs))
            .into_iter()
            .enumerate()
        {
            if let Outcome::Score(score) = outcome {
                let best = &mut best[place / count / strands.len()][place % count];
                *best = score.max(*best);
            }
        }
        best
    }
}
