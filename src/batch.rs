//! Many pairs: which ones, how they share vectors and threads, and results in order.

mod pairing;
mod pipeline;
#[cfg(feature = "cli")]
pub(crate) mod selection;

pub(crate) use pairing::{Pair, Pairing};
pub(crate) use pipeline::in_order;
use rayon::prelude::*;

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

impl Batch<'_> {
    /// Compares any list of pairs on the current rayon pool. Outcomes are in the order of `pairs`.
    pub(crate) fn compare(&self, pairs: &[Pair]) -> Vec<Outcome> {
        let method = &self.aligner.method;
        let one = |pair: &Pair| {
            let (query, target) = (
                &self.queries[pair.query as usize],
                &self.targets[pair.target as usize],
            );
            let alignment = method.align(&query.codes, &target.codes);
            (self.progress)(query.len() as u64 * target.len() as u64);
            let steps = |score| method.scheme.at_least(score);
            match self.detail {
                _ if self
                    .cutoff
                    .is_some_and(|cutoff| steps(alignment.score) < steps(cutoff)) =>
                {
                    Outcome::Dropped
                }
                Detail::Score => Outcome::Score(alignment.score),
                Detail::Path => Outcome::Path(Box::new(alignment)),
            }
        };
        pairs.par_iter().map(one).collect()
    }
}
