//! What a path loses against the best that the letters of one sequence could score.
//!
//! A letter's *gain* is its best score against any letter, or 0 if that is higher. Take either
//! sequence as the *side* that counts. A path's *loss* is the gain of that whole side less the
//! path's score. It is a sum over the path's pairs, gaps and overhangs, and no term is negative.
//!
//! A *seed* is a stretch of plain letters of that side. Unless a path pairs it with an exact copy,
//! it loses [`Losses::of_seed`] there. Disjoint seeds add up.

use crate::engine::scheme::Scheme;
use crate::values::sequence::CODES;

/// Indexes the two sequences of a pair.
pub(crate) const QUERY: usize = 0;
pub(crate) const TARGET: usize = 1;

/// The codes below this one are A, C, G and T.
pub(crate) const BASES: u8 = 4;

#[derive(Debug, Clone)]
pub(crate) struct Losses {
    /// The letters up to this code are *plain*: two equal ones score the highest that any pair can.
    pub(crate) last_plain: u8,
    pub(crate) matched: i64,
    /// The highest score of two plain letters that differ.
    pub(crate) mismatched: i64,
    /// By side and code.
    gains: [[i64; CODES]; 2],
    /// By side, and by a code of the other side: the least that a plain letter loses against it.
    against: [[i64; CODES]; 2],
    open: i64,
    extend: i64,
}

/// What some letters of one side add up to.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Census {
    pub(crate) gain: i64,
    /// Bit `code` is set for each letter among them that is not plain.
    pub(crate) others: u32,
}

impl Losses {
    /// `None` unless all letters are plain, or the four bases.
    pub(super) fn new(scheme: &Scheme) -> Option<Self> {
        let (matched, is_uniform) = (scheme.best_pair, scheme.is_uniform());
        let bases = || 0..if is_uniform { 2 } else { BASES };
        let unequal = bases().flat_map(|a| bases().filter(move |&b| a != b).map(move |b| (a, b)));
        let mismatched = unequal.map(|(a, b)| scheme.pair(a, b)).max()?;
        if mismatched >= matched || bases().any(|code| scheme.pair(code, code) != matched) {
            return None;
        }
        let pair = |side, own: u8, other: u8| match side {
            QUERY => scheme.pair(own, other),
            _ => scheme.pair(other, own),
        };
        let gain = |side, own| (0..CODES as u8).fold(0, |best, b| pair(side, own, b).max(best));
        let least = |side, other| {
            bases().fold(i64::MAX, |least, own| {
                least.min(matched - pair(side, own, other))
            })
        };
        let by_code = |value: &dyn Fn(usize, u8) -> i64| {
            [QUERY, TARGET].map(|side| std::array::from_fn(|code| value(side, code as u8)))
        };
        Some(Self {
            last_plain: if is_uniform { u8::MAX } else { BASES - 1 },
            matched,
            mismatched,
            gains: by_code(&gain),
            against: by_code(&least),
            open: scheme.open,
            extend: scheme.extend,
        })
    }

    pub(crate) fn gain(&self, side: usize, code: u8) -> i64 {
        match code <= self.last_plain {
            true => self.matched,
            false => self.gains[side][usize::from(code) % CODES],
        }
    }

    pub(crate) fn census(&self, side: usize, codes: &[u8]) -> Census {
        let mut census = Census {
            gain: self.matched * codes.len() as i64,
            others: 0,
        };
        // This test compiles to vector code; the tally does not.
        let is_mixed =
            |codes: &&[u8]| codes.iter().fold(0, |all, code| all | code) > self.last_plain;
        for &code in codes.chunks(128).filter(is_mixed).flatten() {
            census.gain += self.gain(side, code) - self.matched;
            census.others |= u32::from(code > self.last_plain) << code;
        }
        census
    }

    /// The least loss on a seed of `length` letters that is not paired with an exact copy.
    /// `others` are those of the other side; `is_free` tells whether this side may hang over.
    pub(crate) fn of_seed(
        &self,
        side: usize,
        length: usize,
        mut others: u32,
        is_free: bool,
    ) -> i64 {
        let mut least = (self.matched - self.mismatched)
            // A gap between two of its letters.
            .min(self.open)
            // A gap that takes one of its letters may take one of the next seed too.
            .min(self.matched + (self.open + self.extend) / 2)
            // A gap that takes all of it.
            .min(length as i64 * (self.matched + self.extend));
        while others != 0 {
            least = least.min(self.against[side][others.trailing_zeros() as usize]);
            others &= others - 1;
        }
        if is_free {
            least.min(self.matched)
        } else {
            least
        }
    }
}
