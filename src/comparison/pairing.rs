//! Which pairs a run holds.

use std::ops::Range;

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

    /// The targets of one query, as two ranges. With `diagonal`, a record of one set meets itself too.
    pub(crate) fn targets_of(
        self,
        query: usize,
        targets: usize,
        diagonal: bool,
    ) -> [Range<usize>; 2] {
        let later = query + usize::from(!diagonal)..targets;
        match self {
            Self::Triangle => [0..0, later],
            Self::BothOrders => [0..query, later],
            Self::Cross => [0..0, 0..targets],
            Self::Zip => [0..0, query..query + 1],
        }
    }
}
