//! Edit distance and LCS length of *patterns*: row sequences that each fit one narrow lane.
//! Their bits are laid out once, and serve any number of texts.
//!
//! A pattern ends at the top bit of its lane. The rows in front of it hand the top edge down
//! unchanged. With `n` letters of text, the result stands in the last column:
//!
//! ```text
//! distance = n + ones(vp) - ones(vm)
//! length   = ones(!vp)
//! ```

use crate::engine::kernel::Level;
use crate::engine::kernel::bitwise::{Across, BitRecurrence, Down, Word};
use crate::engine::kernel::level::dispatch;
use crate::engine::kernel::vector::{Backend, MOST_LANES, Vector, aligned_zeros};
use crate::values::sequence::CODES;

/// Vectors to a group. Each column waits for the one before, so one vector would leave the CPU idle.
const VECTORS: usize = 4;

/// The masks of a group, before those of the letters: no rows, and the rows that exist.
const NONE: u8 = 0;
const EXIST: u8 = 1;

pub(crate) struct Patterns<W> {
    level: Level,
    /// For each code, the mask of the rows that have it. Only codes that occur have their own.
    mask_of: [u8; CODES],
    /// From `start` on: group by group, mask by mask, a word for each pattern.
    words: Vec<W>,
    start: usize,
    words_a_group: usize,
}

impl<W: Word> Patterns<W> {
    /// No pattern has more letters than `W` has bits.
    pub(crate) fn new<'a>(
        level: Level,
        patterns: impl ExactSizeIterator<Item = &'a [u8]> + Clone,
    ) -> Self {
        let mut mask_of = [NONE; CODES];
        for &code in patterns.clone().flatten() {
            mask_of[usize::from(code) % CODES] = EXIST;
        }
        let mut last = EXIST;
        for mask in mask_of.iter_mut().filter(|mask| **mask != NONE) {
            last += 1;
            *mask = last;
        }
        let group = VECTORS * level.lanes::<W>();
        let words_a_group = (usize::from(last) + 1) * group;
        let count = patterns.len().div_ceil(group) * words_a_group;
        let (mut words, start) = aligned_zeros::<W>(count);
        for (index, codes) in patterns.enumerate() {
            let (number, lane) = (index >> group.ilog2(), index & (group - 1));
            let words = &mut words[start + number * words_a_group + lane..];
            let (mut bit, mut exist) = (1_u64 << W::TOP, 0);
            for &code in codes.iter().rev() {
                let mask = mask_of[usize::from(code) % CODES];
                words[usize::from(mask) * group] |= W::narrow(bit as i64);
                (bit, exist) = (bit >> 1, exist | bit);
            }
            words[usize::from(EXIST) * group] = W::narrow(exist as i64);
        }
        Self {
            level,
            mask_of,
            words,
            start,
            words_a_group,
        }
    }

    /// Fills `out` with the results of `text` against the patterns from `first` on.
    pub(crate) fn results<R: BitRecurrence>(&self, text: &[u8], first: usize, out: &mut [u32]) {
        dispatch!(self.level, backend => self.results_on::<_, R>(backend, text, first, out));
    }

    fn results_on<B: Backend, R: BitRecurrence>(
        &self,
        backend: B,
        text: &[u8],
        first: usize,
        mut out: &mut [u32],
    ) {
        backend.run(
            #[inline(always)]
            move || {
                let group = VECTORS * B::Of::<W>::LANES;
                // Taking off what `last_column` adds may wrap, and the sum below wraps back.
                let base = match R::HAS_MINUS {
                    true => (text.len() as u32).wrapping_sub(W::TOP + 1),
                    false => 0,
                };
                let mut words = &self.words[self.start + first / group * self.words_a_group..];
                let (mut skipped, mut counts) =
                    (first % group, [W::default(); VECTORS * MOST_LANES]);
                while !out.is_empty() {
                    self.last_column::<B::Of<W>, R>(backend, words, text, &mut counts);
                    let (own, rest) = out.split_at_mut(out.len().min(group - skipped));
                    let result = |count: W| base.wrapping_add(count.widen() as u32);
                    // With a constant length, the loop for a whole group is a few vector operations.
                    if own.len() == group {
                        (0..group).for_each(|lane| own[lane] = result(counts[lane]));
                    } else {
                        for (out, &count) in own.iter_mut().zip(&counts[skipped..]) {
                            *out = result(count);
                        }
                    }
                    (words, skipped, out) = (&words[self.words_a_group..], 0, rest);
                }
            },
        );
    }

    /// For the group that `words` starts with: `ones(vp) + ones(!vm)`, or for LCS `ones(!vp)`.
    #[inline(always)]
    fn last_column<V: Vector<Element = W>, R: BitRecurrence>(
        &self,
        backend: V::Backend,
        words: &[W],
        text: &[u8],
        counts: &mut [W],
    ) {
        let (zero, group) = (V::splat(backend, 0), VECTORS * V::LANES);
        let mask = |mask: u8| &words[usize::from(mask) * group..][..group];
        let mut side = [Down {
            vp: !zero,
            vm: zero,
        }; VECTORS];
        if R::HAS_MINUS {
            for (vector, rows) in side.iter_mut().enumerate() {
                rows.vp = V::load(backend, &mask(EXIST)[vector * V::LANES..]);
            }
        }
        for &code in text {
            let equal = mask(self.mask_of[usize::from(code) % CODES]);
            for (vector, rows) in side.iter_mut().enumerate() {
                let mut top = Across::rising(zero);
                R::word(
                    V::load(backend, &equal[vector * V::LANES..]),
                    rows,
                    &mut top,
                );
            }
        }
        for (vector, rows) in side.iter().enumerate() {
            let count = match R::HAS_MINUS {
                true => rows.vp.count_ones() + (!rows.vm).count_ones(),
                false => (!rows.vp).count_ones(),
            };
            count.store(&mut counts[vector * V::LANES..]);
        }
    }
}
