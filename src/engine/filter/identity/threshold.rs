//! What a pair must reach.

use crate::values::identity::Identity;
use crate::values::sequence::LETTERS;
use crate::{Alphabet, Mode, Score};

#[derive(Debug, Clone, Copy)]
pub(crate) struct Threshold {
    pub(crate) alphabet: Alphabet,
    pub(crate) mode: Mode,
    pub(crate) denominator: Identity,
    /// In percent, as are the other two.
    pub(crate) min_identity: Score,
    /// Matches and mismatches, of the called letters of the sequence that has fewer. 0 for none.
    pub(crate) min_overlap: Score,
    /// The aligned part of the query. 0 for none.
    pub(crate) min_coverage: Score,
    /// Whether a column that holds an uncalled letter is left out of every count, and such letters
    /// out of the lengths. If not, every letter counts as called.
    pub(crate) skip_unknown: bool,
}

impl Threshold {
    /// One bit for each code that is left out of the counts.
    pub(super) fn uncalled(&self) -> Uncalled {
        let is_uncalled = |code: usize| !self.alphabet.is_called(LETTERS[code]);
        let codes = (0..LETTERS.len()).filter(|&code| self.skip_unknown && is_uncalled(code));
        Uncalled(codes.map(|code| 1 << code).sum())
    }
}

/// A set of codes.
#[derive(Debug, Clone, Copy)]
pub(super) struct Uncalled(u32);

impl Uncalled {
    #[inline(always)]
    pub(super) fn contains(self, code: u8) -> bool {
        self.0.wrapping_shr(code.into()) & 1 == 1
    }

    pub(super) fn count(self, codes: &[u8]) -> usize {
        if self.0 == 0 {
            return 0;
        }
        codes.iter().filter(|&&code| self.contains(code)).count()
    }
}
