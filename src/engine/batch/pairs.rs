//! What a batch is given, and what it gives back.

use crate::engine::monitor::Monitor;
use crate::engine::single::{Method, Request};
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

impl Outcome {
    pub(super) fn score(&self) -> Option<Score> {
        match self {
            Self::Dropped => None,
            Self::Score(score) => Some(*score),
            Self::Path(alignment) => Some(alignment.score),
        }
    }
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
    /// The query's codes and the target's.
    pub(super) fn codes(&self, pair: Pair) -> (&'a [u8], &'a [u8]) {
        (
            self.sequences[pair.query as usize],
            self.sequences[pair.target as usize],
        )
    }

    /// The cutoff as an integer score.
    pub(in crate::engine) fn least_score(&self) -> i64 {
        self.cutoff.map_or(Request::NO_CUTOFF, |cutoff| {
            self.method.scheme.at_least(cutoff).max(Request::NO_CUTOFF)
        })
    }

    pub(in crate::engine) fn cells(&self, pair: Pair) -> u64 {
        let (query, target) = self.codes(pair);
        query.len() as u64 * target.len() as u64
    }
}
