//! The two strands of DNA and RNA.

use std::fmt;

use bio::alphabets::dna;

/// The strand of a query that is aligned. It prints as `+` or `-`.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Strand {
    /// The letters as they were given.
    Forward,
    /// Their reverse complement.
    Reverse,
}

impl Strand {
    pub(crate) fn symbol(self) -> u8 {
        match self {
            Self::Forward => b'+',
            Self::Reverse => b'-',
        }
    }
}

impl fmt::Display for Strand {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        char::from(self.symbol()).fmt(f)
    }
}

/// The other strand of upper-case DNA or RNA, in the same kind of letters.
pub(crate) fn reverse_complement(letters: &[u8]) -> Vec<u8> {
    let partner_of_a = if letters.contains(&b'U') { b'U' } else { b'T' };
    let partner = |&letter| match letter {
        b'A' => partner_of_a,
        b'U' => b'A',
        _ => dna::complement(letter),
    };
    letters.iter().rev().map(partner).collect()
}
