//! What is computed.

use crate::Score;

/// What the result of a comparison is.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Measure {
    /// The highest score of the letter pairs, less the gap costs.
    Score,
    /// The least cost of the letter pairs and the gaps.
    Cost,
    /// The fewest substitutions, insertions and deletions.
    EditDistance,
    /// The length of a longest common subsequence.
    Lcs,
}

impl Measure {
    /// Whether a lower result is the better one.
    pub fn minimises(self) -> bool {
        matches!(self, Self::Cost | Self::EditDistance)
    }

    /// Orders results: the better one has the higher merit.
    pub(crate) fn merit(self, result: Score) -> Score {
        if self.minimises() { -result } else { result }
    }
}
