//! Many pairs: how they share vectors and threads.

mod job;
mod packing;
mod plan;
mod repeats;
#[cfg(test)]
mod tests;

use job::{Runner, Width};
use rayon::prelude::*;
use repeats::Repeats;

use crate::engine::monitor::Monitor;
use crate::engine::single::Method;
use crate::{Alignment, Score};

/// The places of a query and of a target in a list of sequences.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Pair {
    pub(crate) query: u32,
    pub(crate) target: u32,
}

impl Pair {
    pub(crate) fn numbers(self) -> [usize; 2] {
        [self.query as usize, self.target as usize]
    }
}

/// How much of a result is wanted.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Detail {
    Score,
    Path,
}

/// The result for one pair.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Outcome {
    /// The pair is worse than the batch's cutoff.
    Dropped,
    Score(Score),
    Path(Box<Alignment>),
}

/// Sequences, and how to compare them. Planning takes time for each of them, used or not.
#[derive(Clone, Copy)]
pub(crate) struct Batch<'a> {
    pub(crate) method: &'a Method,
    /// The codes of the queries and the targets, in any order.
    pub(crate) sequences: &'a [&'a [u8]],
    pub(crate) detail: Detail,
    /// The worst score, cost or distance to keep. Work on a pair stops once it is out of reach.
    pub(crate) cutoff: Option<Score>,
    pub(crate) monitor: &'a dyn Monitor,
}

impl<'a> Batch<'a> {
    /// Compares any list of pairs on the current rayon pool. Outcomes are in the order of `pairs`.
    pub(crate) fn compare(&self, pairs: &[Pair]) -> Vec<Outcome> {
        let Some(repeats) = Repeats::find(self, pairs) else {
            return self.compare_each(pairs);
        };
        let outcomes = self.compare_each(&repeats.distinct);
        let cells = |pairs: &[Pair]| pairs.iter().map(|&pair| self.cells(pair)).sum::<u64>();
        self.monitor
            .advance(cells(pairs) - cells(&repeats.distinct));
        repeats
            .places
            .par_iter()
            .map(|&place| outcomes[place as usize].clone())
            .collect()
    }

    fn compare_each(&self, pairs: &[Pair]) -> Vec<Outcome> {
        let mut outcomes = vec![Outcome::Dropped; pairs.len()];
        let runner = Runner::new(self, pairs);
        let mut open: Vec<u32> = (0..pairs.len() as u32)
            .filter(|&index| runner.may_reach_cutoff(index))
            .collect();
        // A local score that overflows its lanes goes round again in wider ones, and at last alone.
        let mut width = Width::narrowest(self.method);
        while !open.is_empty() {
            let jobs = plan::jobs(self, pairs, &open, width);
            let results: Vec<_> = jobs
                .par_iter()
                .with_max_len(1)
                .map(|job| runner.run(job))
                .collect();
            open.clear();
            for (index, outcome) in results.into_iter().flatten() {
                match outcome {
                    Some(outcome) => outcomes[index as usize] = outcome,
                    None => open.push(index),
                }
            }
            width = width.and_then(|width| width.wider(self.method));
        }
        outcomes
    }

    /// The query's codes and the target's.
    fn codes(&self, pair: Pair) -> (&'a [u8], &'a [u8]) {
        (
            self.sequences[pair.query as usize],
            self.sequences[pair.target as usize],
        )
    }

    fn cells(&self, pair: Pair) -> u64 {
        let (query, target) = self.codes(pair);
        query.len() as u64 * target.len() as u64
    }
}
