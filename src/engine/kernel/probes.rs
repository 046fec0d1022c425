//! Where in a long text short *probes* end within their budgets of edits, a probe to a lane.
//!
//! A probe ends at the top bit of its lane. The rows in front of it match every letter, so they stay
//! at 0 like the top edge. Beside [`Edit`], a lane follows its last row:
//!
//! ```text
//! excess[j] = D[last][j] - budget - 1 = excess[j-1] + hp - hm      negative at a hit
//! ```
//!
//! Probes that fill half a vector or less are repeated, and each copy reads its own stretch of text.

use std::ops::Range;

use super::Level;
use super::bitwise::{Across, BitRecurrence, Down, Edit, Word};
use super::level::dispatch;
use super::vector::{Backend, Vector, aligned_zeros};
use crate::values::sequence::CODES;

/// The letters between two tests for a hit.
pub(crate) const BLOCK: usize = 8;

/// Each stretch costs a load a step. Beyond this many, the loads take most of the time.
const MOST_STRETCHES: usize = 16;

pub(crate) struct Probe {
    /// For each code, the rows that match it. The last row is the top bit.
    pub(crate) matches: [u64; CODES],
    pub(crate) rows: usize,
    pub(crate) budget: usize,
}

/// The probes of one vector.
pub(crate) struct Probes<W> {
    level: Level,
    count: usize,
    stretches: usize,
    /// The blocks that a stretch shares with the next, so that every match lies within one.
    overlap: usize,
    /// Vectors from `start` on: the first `vp`, the first `excess`, and for each stretch the `eq`
    /// of each code, which is 0 in the lanes of other stretches.
    words: Vec<W>,
    start: usize,
}

impl<W: Word> Probes<W> {
    /// Takes at least one probe and at most one a lane, with no more rows than `W` has bits.
    pub(crate) fn new(level: Level, probes: &[Probe]) -> Self {
        let (lanes, count) = (level.lanes::<W>(), probes.len());
        let stretches = (lanes / count).min(MOST_STRETCHES);
        let (mut words, start) = aligned_zeros::<W>((2 + stretches * CODES) * lanes);
        let top = |bits: u64| W::narrow((bits >> (63 - W::TOP)) as i64);
        // Idle lanes match nothing and stay as they begin, short of a hit.
        words[start..][..lanes].fill(top(!0));
        for lane in 0..stretches * count {
            let (probe, words) = (&probes[lane % count], &mut words[start + lane..]);
            let rows = !0 << (64 - probe.rows);
            words[0] = top(rows);
            words[lanes] = W::narrow(probe.rows as i64 - probe.budget as i64 - 1);
            for (code, matches) in probe.matches.iter().enumerate() {
                words[(2 + lane / count * CODES + code) * lanes] = top(matches | !rows);
            }
        }
        let longest = probes.iter().map(|probe| probe.rows + probe.budget).max();
        Self {
            level,
            count,
            stretches,
            overlap: longest.unwrap_or(0).div_ceil(BLOCK),
            words,
            start,
        }
    }

    /// Calls `hit` with a probe's index and the letters of each block in which a match of it ends.
    pub(crate) fn scan(&self, text: &[[u8; BLOCK]], hit: &mut dyn FnMut(usize, Range<usize>)) {
        let stride = (text.len().saturating_sub(self.overlap)).div_ceil(self.stretches);
        let length = text.len().min(stride + self.overlap);
        let firsts: [usize; MOST_STRETCHES] =
            std::array::from_fn(|stretch| (stretch * stride).min(text.len() - length));
        let mut report = |step: usize, mut lanes: u64| {
            while lanes != 0 {
                let lane = lanes.trailing_zeros() as usize;
                let first = (firsts[lane / self.count] + step) * BLOCK;
                hit(lane % self.count, first..first + BLOCK);
                lanes &= lanes - 1;
            }
        };
        let firsts = &firsts[..self.stretches];
        dispatch!(self.level, backend => self.sweep(backend, text, firsts, length, &mut report));
    }

    fn sweep<B: Backend>(
        &self,
        backend: B,
        text: &[[u8; BLOCK]],
        firsts: &[usize],
        length: usize,
        report: &mut dyn FnMut(usize, u64),
    ) {
        backend.run(
            #[inline(always)]
            move || self.steps::<B::Of<W>>(backend, text, firsts, length, report),
        );
    }

    #[inline(always)]
    fn steps<V: Vector<Element = W>>(
        &self,
        backend: V::Backend,
        text: &[[u8; BLOCK]],
        firsts: &[usize],
        length: usize,
        report: &mut dyn FnMut(usize, u64),
    ) {
        let zero = V::splat(backend, 0);
        let words = &self.words[self.start..];
        let mut rows = Down {
            vp: V::load(backend, words),
            vm: zero,
        };
        let mut excess = V::load(backend, &words[V::LANES..]);
        let tables = words[2 * V::LANES..].chunks_exact(CODES * V::LANES);
        for step in 0..length {
            let mut equal = [zero; BLOCK];
            for (table, first) in tables.clone().zip(firsts) {
                // As bytes of an array, the codes would take a slow way through a vector register.
                let codes = u64::from_le_bytes(text[first + step]);
                for (place, equal) in equal.iter_mut().enumerate() {
                    let row = (codes >> (8 * place)) as usize % CODES * V::LANES;
                    *equal = *equal | V::load(backend, &table[row..]);
                }
            }
            let mut signs = zero;
            for equal in equal {
                advance(backend, equal, &mut rows, &mut excess);
                signs = signs | excess;
            }
            let lanes = V::bits((signs >> W::TOP).exceeds(zero));
            if lanes != 0 {
                report(step, lanes);
            }
        }
    }
}

/// Moves every lane on by one letter.
#[inline(always)]
pub(super) fn advance<V: Vector<Element: Word>>(
    backend: V::Backend,
    equal: V,
    rows: &mut Down<V>,
    excess: &mut V,
) {
    let (zero, one, top) = (V::splat(backend, 0), V::splat(backend, 1), V::Element::TOP);
    let mut edge = Across {
        not_hp: !zero,
        hm: zero,
    };
    Edit::word(equal, rows, &mut edge);
    *excess = *excess + one - (edge.not_hp >> top) - (edge.hm >> top);
}
