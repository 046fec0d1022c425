//! Edit distance and longest common subsequence, 64 rows of one column at a time.
//!
//! A word of rows keeps how its score changes from row to row, and hands to the word below how the
//! score changed from the last column to this one. Both are [`Steps`]; of a carry only the top bit
//! counts.

use super::vector::Vector;

/// One bit a row in each of two words, which together encode a step of the folded score.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Steps<T> {
    /// The step is 0: it is spent on a gap.
    pub(super) flat: T,
    /// The step is 2. Only edit distance has these.
    pub(super) steep: T,
}

impl Steps<u64> {
    /// The same step in all 64 bits.
    #[inline(always)]
    pub(super) fn all(step: i64) -> Self {
        Self {
            flat: u64::from(step == 0).wrapping_neg(),
            steep: u64::from(step == 2).wrapping_neg(),
        }
    }

    #[inline(always)]
    pub(super) fn at(self, bit: usize) -> i64 {
        1 + (self.steep >> bit & 1) as i64 - (self.flat >> bit & 1) as i64
    }
}

impl<V: Vector<Element = u64>> Steps<V> {
    #[inline(always)]
    pub(super) fn splat(backend: V::Backend, step: i64) -> Self {
        let Steps { flat, steep } = Steps::all(step);
        Self {
            flat: V::splat(backend, flat as i64),
            steep: V::splat(backend, steep as i64),
        }
    }

    #[inline(always)]
    pub(super) fn select(mask: V::Mask, chosen: Self, otherwise: Self) -> Self {
        Self {
            flat: V::select(mask, chosen.flat, otherwise.flat),
            steep: V::select(mask, chosen.steep, otherwise.steep),
        }
    }
}

pub(crate) trait BitRecurrence: Copy + Send + Sync + 'static {
    /// Whether [`Steps::steep`] is ever set.
    const STEEP: bool;

    /// Advances a word by one column whose letter equals that of the rows in `equal`.
    ///
    /// Leaves the horizontal steps of all rows in `carry`, and returns the rows where an optimal
    /// path ends in a pair of letters. A gap is optimal where its step is flat.
    fn word<V: Vector<Element = u64>>(equal: V, rows: &mut Steps<V>, carry: &mut Steps<V>) -> V;
}

/// Myers' recurrence (1999) in Hyyrö's form (2003). A flat step adds 1 to the distance, a steep
/// one takes 1 off. Eleven operations a word with AVX-512.
#[derive(Clone, Copy)]
pub(crate) struct Edit;

impl BitRecurrence for Edit {
    const STEEP: bool = true;

    #[inline(always)]
    fn word<V: Vector<Element = u64>>(equal: V, rows: &mut Steps<V>, carry: &mut Steps<V>) -> V {
        let seeds = equal | rows.steep | carry.steep >> 63;
        let as_diagonal = (((seeds & rows.flat) + rows.flat) ^ rows.flat) | seeds;
        let across = Steps {
            flat: rows.steep | !(as_diagonal | rows.flat),
            steep: as_diagonal & rows.flat,
        };
        let above = Steps {
            flat: across.flat << 1 | carry.flat >> 63,
            steep: across.steep << 1 | carry.steep >> 63,
        };
        *rows = Steps {
            flat: above.steep | !(as_diagonal | above.flat),
            steep: as_diagonal & above.flat,
        };
        *carry = across;
        equal | !as_diagonal
    }
}

/// The recurrence of Allison and Dix (1986) in Hyyrö's form (2004): an addition carries each match
/// down to the next row where the length grew. Six operations a word with AVX-512.
#[derive(Clone, Copy)]
pub(crate) struct Lcs;

impl BitRecurrence for Lcs {
    const STEEP: bool = false;

    #[inline(always)]
    fn word<V: Vector<Element = u64>>(equal: V, rows: &mut Steps<V>, carry: &mut Steps<V>) -> V {
        let matched = rows.flat & equal;
        let sum = rows.flat + matched + (!carry.flat >> 63);
        carry.flat = !(matched | (rows.flat & !sum));
        rows.flat = sum | (rows.flat & !equal);
        equal
    }
}
