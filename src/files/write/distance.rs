//! Evolutionary distances, in substitutions for each site.

use super::row::Row;
use crate::{Alphabet, Operation};

/// The gap-free columns in which both letters are unambiguous.
pub(super) struct Sites {
    protein: bool,
    all: usize,
    different: usize,
    transitions: usize,
}

impl Sites {
    pub(super) fn of(row: &Row) -> Self {
        let alphabet = row.setup.alphabet;
        let is_plain = |letter| match alphabet {
            Some(Alphabet::Dna) => matches!(letter, 'A' | 'C' | 'G' | 'T' | 'U'),
            Some(Alphabet::Protein) => !matches!(letter, 'B' | 'J' | 'Z' | 'X' | '*'),
            None => true,
        };
        let plain = |kind| (row.letter_pairs(kind)).filter(|&(a, b)| is_plain(a) && is_plain(b));
        let is_purine = |base| matches!(base, 'A' | 'G');
        let (mut different, mut transitions) = (0, 0);
        for (a, b) in plain(Operation::Mismatch) {
            different += 1;
            transitions += usize::from(is_purine(a) == is_purine(b));
        }
        Self {
            protein: alphabet == Some(Alphabet::Protein),
            all: plain(Operation::Match).count() + different,
            different,
            transitions,
        }
    }

    /// Not a number if there are no sites.
    pub(super) fn p_distance(&self) -> f64 {
        self.different as f64 / self.all as f64
    }

    /// Jukes and Cantor's correction, for 4 or 20 states. Not finite at saturation.
    pub(super) fn jukes_cantor(&self) -> f64 {
        let saturation = if self.protein { 0.95 } else { 0.75 };
        -saturation * (1.0 - self.p_distance() / saturation).ln()
    }

    /// Kimura's two-parameter distance, or his formula for proteins. Not finite at saturation.
    pub(super) fn kimura(&self) -> f64 {
        let (p, all) = (self.p_distance(), self.all as f64);
        if self.protein {
            return -(1.0 - p - 0.2 * p * p).ln();
        }
        let (transitions, transversions) = (self.transitions, self.different - self.transitions);
        -0.5 * (1.0 - (2 * transitions + transversions) as f64 / all).ln()
            - 0.25 * (1.0 - (2 * transversions) as f64 / all).ln()
    }
}
