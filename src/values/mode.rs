//! Which parts of the two sequences an alignment must cover.

use std::ops::BitOr;

/// Which parts of the two sequences an alignment must cover.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Mode {
    /// Both sequences, end to end (Needleman-Wunsch).
    #[default]
    Global,
    /// The best-scoring stretch of each (Smith-Waterman).
    Local,
    /// The whole query, anywhere in the target.
    Semiglobal,
    /// All four ends may hang over for free.
    Overlap,
    /// The given ends may hang over for free.
    FreeEnds(FreeEnds),
}

impl Mode {
    /// The ends that may stay unaligned at no cost.
    pub fn free_ends(self) -> FreeEnds {
        match self {
            Self::Global => FreeEnds::NONE,
            Self::Semiglobal => FreeEnds::TARGET_START | FreeEnds::TARGET_END,
            Self::Local | Self::Overlap => FreeEnds(0b1111),
            Self::FreeEnds(ends) => ends,
        }
    }
}

/// A set of sequence ends whose residues may stay unaligned at no cost. Join them with `|`.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct FreeEnds(u8);

impl FreeEnds {
    /// No end is free.
    pub const NONE: Self = Self(0);
    /// The first residues of the query.
    pub const QUERY_START: Self = Self(1);
    /// The last residues of the query.
    pub const QUERY_END: Self = Self(2);
    /// The first residues of the target.
    pub const TARGET_START: Self = Self(4);
    /// The last residues of the target.
    pub const TARGET_END: Self = Self(8);

    /// Whether all of `ends` are in this set.
    pub fn contains(self, ends: Self) -> bool {
        self.0 & ends.0 == ends.0
    }
}

impl BitOr for FreeEnds {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}
