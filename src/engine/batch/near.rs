//! Settles the short pairs that are nearly identical, which need no full table.

use std::ops::Range;

use rayon::prelude::*;

use super::pairs::{Detail, Outcome};
use super::worker::Worker;
use crate::engine::kernel::band::Band;
use crate::{Alignment, Mode};

/// The pairs that a thread tries at a time.
const JOB: usize = 512;

/// A lane is as fast for shorter pairs, and longer ones try the shortcut when they go alone.
const LENGTHS: Range<usize> = 64..2500;

/// The band of longer sequences would leave the cache, and they do as well with a draft.
const LONGEST_IN_BAND: usize = 400;

/// Pairs are no longer tried one by one once that has failed this much more often than it has served.
const PATIENCE: usize = 3;

/// A band pays if it settles one lane in this many.
const LANES_A_RESULT: usize = 8;

/// Takes such pairs out of `open`, and gives them their outcomes.
pub(super) fn settle(worker: &Worker, open: &mut Vec<u32>, outcomes: &mut [Outcome]) {
    let method = worker.batch.method;
    if method.losses.is_none() || method.mode == Mode::Local {
        return;
    }
    let attempts = open.par_chunks(JOB).map(|indices| {
        let mut attempt = Attempt {
            worker,
            traced: worker.batch.detail == Detail::Path,
            open: indices.to_vec(),
            settled: Vec::new(),
        };
        attempt.in_bands();
        attempt.one_by_one();
        let cells = |&(index, _): &(u32, _)| worker.batch.cells(worker.pairs[index as usize]);
        (worker.batch.monitor).advance(attempt.settled.iter().map(cells).sum());
        attempt
    });
    let attempts: Vec<_> = attempts.collect();
    open.clear();
    for attempt in attempts {
        open.extend(attempt.open);
        for (index, outcome) in attempt.settled {
            outcomes[index as usize] = outcome;
        }
    }
}

/// The pairs of one job, by their indices.
struct Attempt<'a> {
    worker: &'a Worker<'a>,
    traced: bool,
    open: Vec<u32>,
    settled: Vec<(u32, Outcome)>,
}

impl<'a> Attempt<'a> {
    fn codes(&self, index: u32) -> [&'a [u8]; 2] {
        (self.worker.batch.codes(self.worker.pairs[index as usize])).into()
    }

    /// Whether the pairs are likely to get bit-parallel lanes, which are about as fast as a band.
    fn suit_bit_lanes(&self) -> bool {
        let pair = |place: usize| Some(self.worker.pairs[*self.open.get(place)? as usize]);
        let share_a_sequence =
            (pair(0).zip(pair(1))).is_some_and(|(a, b)| a.query == b.query || a.target == b.target);
        self.worker.batch.method.is_bit_parallel() && !self.traced && share_a_sequence
    }

    fn in_bands(&mut self) {
        let (worker, method) = (self.worker, self.worker.batch.method);
        let Some(band) = method.band().filter(|_| !self.suit_bit_lanes()) else {
            return;
        };
        let lanes = method.tuning.level.lanes::<u8>();
        let (mut places, mut pairs) = (Vec::with_capacity(lanes), Vec::with_capacity(lanes));
        let (mut rest, mut is_settled) = (0..self.open.len(), vec![false; self.open.len()]);
        while !worker.batch.monitor.is_cancelled() {
            places.clear();
            pairs.clear();
            while pairs.len() < lanes
                && let Some(place) = rest.next()
            {
                let pair @ [query, target] = self.codes(self.open[place]);
                if (LENGTHS.start..=LONGEST_IN_BAND).contains(&query.len())
                    && query.len().abs_diff(target.len()) <= Band::reach(query.len())
                {
                    places.push(place);
                    pairs.push(pair);
                }
            }
            let needed = self.settled.len() + lanes / LANES_A_RESULT;
            if self.settled.len() + pairs.len() < needed {
                break;
            }
            self.settled.reserve(pairs.len() + rest.len());
            band.align(&pairs, self.traced, &mut |lane, score, runs| {
                let alignment = runs.map(|runs| Alignment {
                    score: method.scheme.to_score(score),
                    query: 0..pairs[lane][0].len(),
                    target: 0..pairs[lane][1].len(),
                    runs,
                    mode: method.mode,
                });
                let outcome = worker.outcome(score, || alignment);
                self.settled.push((self.open[places[lane]], outcome));
                is_settled[places[lane]] = true;
            });
            if self.settled.len() < needed {
                break;
            }
        }
        let mut is_settled = is_settled.into_iter();
        self.open.retain(|_| is_settled.next() == Some(false));
    }

    fn one_by_one(&mut self) {
        let (worker, batch) = (self.worker, self.worker.batch);
        let shortest = match batch.method.is_bit_parallel() && !self.traced {
            true => LENGTHS.start * 8,
            false => LENGTHS.start,
        };
        let mut patience = PATIENCE + self.settled.len();
        let mut open = std::mem::take(&mut self.open);
        open.retain(|&index| {
            if patience == 0 {
                return true;
            }
            let [query, target] = self.codes(index);
            if !(shortest..LENGTHS.end).contains(&query.len().min(target.len()))
                || batch.monitor.is_cancelled()
            {
                return true;
            }
            let found = (batch.method).try_near(query, target, self.traced, batch.monitor);
            let Some((score, alignment)) = found else {
                patience -= 1;
                return true;
            };
            patience += 1;
            (self.settled).push((index, worker.outcome(score, || alignment)));
            false
        });
        self.open = open;
    }
}
