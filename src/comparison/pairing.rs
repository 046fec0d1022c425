//! Which pairs a run holds, and its division into windows of bounded memory.

use std::ops::Range;

use super::codes::Codes;
use crate::engine::batch::{Detail, Pair};

/// The most pairs in a window, unless one query has more.
const WINDOW_PAIRS: usize = 1 << 17;

/// The same for a window that holds paths, and the most residues of all its pairs together.
const WINDOW_PATHS: usize = 1 << 15;
const WINDOW_RESIDUES: usize = 8 << 20;

/// With fewer targets than this, lanes fill only if many queries are planned together. Windows
/// may then hold five times the residues.
const FEW_TARGETS: usize = 1000;

/// The most cells in a window, so that long sequences, too, give steady output.
const WINDOW_CELLS: u128 = 1 << 37;

/// Which queries meet which targets. Pairs are ordered by query, then by target.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Pairing {
    /// One set: each pair i < j.
    Triangle,
    /// One set: each pair i != j, where the comparison is not symmetric.
    BothOrders,
    /// Every query with every target.
    Cross,
    /// Query i with target i.
    Zip,
}

impl Pairing {
    /// Whether the queries are the targets.
    pub(crate) fn is_one_set(self) -> bool {
        matches!(self, Self::Triangle | Self::BothOrders)
    }

    /// The targets of one query, as two ranges.
    pub(crate) fn targets_of(self, query: usize, targets: usize) -> [Range<usize>; 2] {
        match self {
            Self::Triangle => [0..0, query + 1..targets],
            Self::BothOrders => [0..query, query + 1..targets],
            Self::Cross => [0..0, 0..targets],
            Self::Zip => [0..0, query..query + 1],
        }
    }

    /// The pairs of some queries, in order.
    pub(crate) fn pairs(self, queries: Range<usize>, targets: usize) -> Vec<Pair> {
        let mut pairs = Vec::new();
        for query in queries {
            for range in self.targets_of(query, targets) {
                pairs.extend(range.map(|target| Pair {
                    query: query as u32,
                    target: target as u32,
                }));
            }
        }
        pairs
    }

    /// For each query in turn: its number of pairs, and the summed length of their targets.
    pub(crate) fn loads(
        self,
        queries: usize,
        targets: &Codes,
    ) -> impl Iterator<Item = (usize, usize)> {
        let before = targets.starts();
        (0..queries).map(move |query| {
            let ranges = self.targets_of(query, before.len() - 1);
            let residues = ranges
                .iter()
                .map(|range| before[range.end] - before[range.start])
                .sum();
            (ranges.iter().map(Range::len).sum(), residues)
        })
    }

    /// Cuts the queries into ranges whose results fit in memory together. No query is split.
    pub(crate) fn windows(
        self,
        queries: &Codes,
        targets: &Codes,
        detail: Detail,
    ) -> Vec<Range<usize>> {
        let most_residues = WINDOW_RESIDUES * if targets.count() < FEW_TARGETS { 5 } else { 1 };
        let mut windows = Vec::new();
        let (mut start, mut pairs, mut residues, mut cells) = (0, 0, 0, 0);
        for (index, (count, target_residues)) in self.loads(queries.count(), targets).enumerate() {
            pairs += count;
            residues += count * queries.get(index).len() + target_residues;
            cells += queries.get(index).len() as u128 * target_residues as u128;
            let full = pairs >= WINDOW_PAIRS
                || cells >= WINDOW_CELLS
                || (detail == Detail::Path && (pairs >= WINDOW_PATHS || residues >= most_residues));
            if full || index + 1 == queries.count() {
                windows.push(start..index + 1);
                (start, pairs, residues, cells) = (index + 1, 0, 0, 0);
            }
        }
        windows
    }
}
