//! The kinds of column in an alignment.

/// What one column of an alignment holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Operation {
    /// The same letter twice: `=`.
    Match,
    /// Two different letters: `X`.
    Mismatch,
    /// A query residue against a gap: `I`.
    Insertion,
    /// A target residue against a gap: `D`.
    Deletion,
}

pub(super) const SYMBOLS: &[u8; 4] = b"=XID";

impl Operation {
    pub(super) const ALL: [Self; 4] =
        [Self::Match, Self::Mismatch, Self::Insertion, Self::Deletion];

    /// The operation's letter in a CIGAR.
    pub fn symbol(self) -> char {
        char::from(SYMBOLS[self as usize])
    }
}
