//! Evolutionary distances, in substitutions for each site.

use crate::comparison::view::HitView;
use crate::{Alphabet, Hit, Operation};

/// A model of how many substitutions lie behind the differences that an alignment shows.
///
/// All count only the columns with no gap and no ambiguous letter.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Distance {
    /// The fraction of columns that differ.
    P,
    /// Jukes and Cantor's correction, for 4 or 20 states.
    JukesCantor,
    /// Kimura's two-parameter distance, or his formula for proteins.
    Kimura,
}

impl Hit {
    /// Substitutions for each site; `None` also where the two differ too much for the model.
    pub fn distance(&self, model: Distance) -> Option<f64> {
        model.of(&self.aligned()?)
    }
}

impl Distance {
    pub(crate) fn of(self, hit: &HitView) -> Option<f64> {
        let distance = match self {
            _ if !hit.overlaps_enough() => return None,
            _ if hit.query.letters() == hit.target.letters() => 0.0,
            Self::P => Sites::of(hit).p_distance(),
            Self::JukesCantor => Sites::of(hit).jukes_cantor(),
            Self::Kimura => Sites::of(hit).kimura(),
        };
        distance.is_finite().then_some(distance.abs())
    }
}

/// The gap-free columns in which both letters are unambiguous.
struct Sites {
    protein: bool,
    all: usize,
    different: usize,
    transitions: usize,
}

impl Sites {
    fn of(hit: &HitView) -> Self {
        let alphabet = hit.plan.alphabet;
        let is_plain = |letter| alphabet.is_none_or(|alphabet| alphabet.is_called(letter as u8));
        let plain = |kind| (hit.letter_pairs(kind)).filter(|&(a, b)| is_plain(a) && is_plain(b));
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
    fn p_distance(&self) -> f64 {
        self.different as f64 / self.all as f64
    }

    /// Not finite at saturation.
    fn jukes_cantor(&self) -> f64 {
        let saturation = if self.protein { 0.95 } else { 0.75 };
        -saturation * (1.0 - self.p_distance() / saturation).ln()
    }

    /// Not finite at saturation.
    fn kimura(&self) -> f64 {
        let (p, all) = (self.p_distance(), self.all as f64);
        if self.protein {
            return -(1.0 - p - 0.2 * p * p).ln();
        }
        let (transitions, transversions) = (self.transitions, self.different - self.transitions);
        -0.5 * (1.0 - (2 * transitions + transversions) as f64 / all).ln()
            - 0.25 * (1.0 - (2 * transversions) as f64 / all).ln()
    }
}
