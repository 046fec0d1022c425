//! Many pairs: which ones, how they share vectors and threads, and results in order.

mod job;
mod packing;
mod pairing;
#[cfg(feature = "cli")]
mod pipeline;
mod plan;
mod repeats;
#[cfg(feature = "cli")]
pub(crate) mod selection;
#[cfg(feature = "cli")]
pub(crate) mod shard;
#[cfg(test)]
mod tests;

use job::{Runner, Width};
pub(crate) use pairing::{Pair, Pairing};
#[cfg(feature = "cli")]
pub(crate) use pipeline::in_order;
use rayon::prelude::*;
use repeats::Repeats;

use crate::sequence::Encoded;
use crate::{Aligner, Alignment, Score};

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

/// Sequences, and how to compare them. For all against all, `queries` and `targets` are one slice.
#[derive(Clone, Copy)]
pub(crate) struct Batch<'a> {
    pub(crate) aligner: &'a Aligner,
    pub(crate) queries: &'a [Encoded],
    pub(crate) targets: &'a [Encoded],
    pub(crate) detail: Detail,
    /// The worst score, cost or distance to keep. Work on a pair stops once it is out of reach.
    pub(crate) cutoff: Option<Score>,
    /// Told of table cells as they are settled; a pair counts the product of its lengths.
    pub(crate) progress: &'a (dyn Fn(u64) + Sync),
}

impl<'a> Batch<'a> {
    /// Compares any list of pairs on the current rayon pool. Outcomes are in the order of `pairs`.
    pub(crate) fn compare(&self, pairs: &[Pair]) -> Vec<Outcome> {
        let Some(repeats) = Repeats::find(self, pairs) else {
            return self.compare_each(pairs);
        };
        let outcomes = self.compare_each(&repeats.distinct);
        let cells = |pairs: &[Pair]| pairs.iter().map(|&pair| self.cells(pair)).sum::<u64>();
        (self.progress)(cells(pairs) - cells(&repeats.distinct));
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
        let mut width = Width::narrowest(&self.aligner.method);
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
            width = width.and_then(|width| width.wider(&self.aligner.method));
        }
        outcomes
    }

    /// The query's codes and the target's.
    fn codes(&self, pair: Pair) -> (&'a [u8], &'a [u8]) {
        (
            &self.queries[pair.query as usize].codes,
            &self.targets[pair.target as usize].codes,
        )
    }

    fn cells(&self, pair: Pair) -> u64 {
        let (query, target) = self.codes(pair);
        query.len() as u64 * target.len() as u64
    }

    /// Numbers the queries and then, unless they are the same, the targets. This is the first target's.
    fn first_target(&self) -> usize {
        if std::ptr::eq(self.queries, self.targets) {
            0
        } else {
            self.queries.len()
        }
    }

    fn sequence_count(&self) -> usize {
        self.first_target() + self.targets.len()
    }

    /// The numbers of a pair's query and target.
    fn numbers(&self, pair: Pair) -> [usize; 2] {
        [
            pair.query as usize,
            self.first_target() + pair.target as usize,
        ]
    }

    fn sequence(&self, number: usize) -> &'a [u8] {
        &self
            .queries
            .get(number)
            .unwrap_or_else(|| &self.targets[number - self.first_target()])
            .codes
    }
}
