//! Whether short probes of DNA occur in short windows of text, each pair in a lane of its own.
//!
//! A base is two bits, so `eq` is computed and needs no table. A letter that is not one base
//! matches everything, which can only lower a distance.

use super::Level;
use super::bitwise::Down;
use super::level::dispatch;
use super::probes::advance;
use super::vector::{Backend, Vector};

/// The most letters of a probe, and of a window.
pub(crate) const LETTERS: usize = 32;

/// The pairs of one call.
pub(crate) const PAIRS: usize = 64;

/// For some letters: the low bits of their codes, the high bits, and which match everything.
/// A probe's last letter is the top bit, and so is a window's first.
pub(crate) type Planes<T> = [T; 3];

pub(crate) struct Windows {
    pub(crate) probes: Planes<[u32; PAIRS]>,
    pub(crate) texts: Planes<[u32; PAIRS]>,
}

impl Windows {
    /// A bit for each pair whose probe may be within `budget` in the first `columns` of its window.
    pub(crate) fn hits(&self, level: Level, columns: usize, budget: usize) -> u64 {
        dispatch!(level, backend => self.hits_on(backend, columns, budget))
    }

    fn hits_on<B: Backend>(&self, backend: B, columns: usize, budget: usize) -> u64 {
        backend.run(
            #[inline(always)]
            move || {
                let mut hits = 0;
                for first in (0..PAIRS).step_by(B::Of::<u32>::LANES) {
                    hits |= self.vector::<B::Of<u32>>(backend, first, columns, budget) << first;
                }
                hits
            },
        )
    }

    #[inline(always)]
    fn vector<V: Vector<Element = u32>>(
        &self,
        backend: V::Backend,
        first: usize,
        columns: usize,
        budget: usize,
    ) -> u64 {
        let zero = V::splat(backend, 0);
        let (mut probe, mut text) = ([zero; 3], [zero; 3]);
        for plane in 0..3 {
            probe[plane] = V::load(backend, &self.probes[plane][first..]);
            text[plane] = V::load(backend, &self.texts[plane][first..]);
        }
        let mut rows = Down {
            vp: !probe[2],
            vm: zero,
        };
        let mut excess = rows.vp.count_ones() - V::splat(backend, budget as i64 + 1);
        let mut signs = zero;
        for _ in 0..columns {
            let mut letter = [zero; 3];
            for plane in 0..3 {
                (letter[plane], text[plane]) = (zero - (text[plane] >> 31), text[plane] << 1);
            }
            let differing = (probe[0] ^ letter[0]) | (probe[1] ^ letter[1]);
            advance(
                backend,
                !differing | probe[2] | letter[2],
                &mut rows,
                &mut excess,
            );
            signs = signs | excess;
        }
        V::bits((signs >> 31).exceeds(zero))
    }
}
