//! Edit distance and longest common subsequence, 64 rows of one column at a time.
//!
//! The folded score steps up by 0, 1 or 2 from a cell to the next. A word keeps the steps from row
//! to row, and hands to the word below the step of its last row from column to column. The two are
//! encoded differently, so that no recurrence needs a negation.

use super::vector::Vector;

/// The vertical steps of 64 rows, one bit each.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Down<T> {
    /// The step is 0.
    pub(super) flat: T,
    /// The step is 2. Only edit distance has these.
    pub(super) steep: T,
}

/// The horizontal steps of 64 rows. The word below reads the top bit only.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Across<T> {
    /// The step is 1 or 2.
    pub(super) rising: T,
    pub(super) steep: T,
}

pub(crate) trait BitRecurrence: Copy + Send + Sync + 'static {
    /// Whether a step can be 2.
    const STEEP: bool;

    /// Advances a word by one column whose letter equals that of the rows in `equal`.
    ///
    /// Returns the rows where an optimal path ends in a pair of letters. A gap is optimal where its
    /// step is flat.
    fn word<V: Vector<Element = u64>>(equal: V, rows: &mut Down<V>, carry: &mut Across<V>) -> V;
}

/// Myers' recurrence (1999) in Hyyrö's form (2003). A flat step adds 1 to the distance, a steep
/// one takes 1 off. Eleven operations a word with AVX-512.
#[derive(Clone, Copy)]
pub(crate) struct Edit;

impl BitRecurrence for Edit {
    const STEEP: bool = true;

    #[inline(always)]
    fn word<V: Vector<Element = u64>>(equal: V, rows: &mut Down<V>, carry: &mut Across<V>) -> V {
        let seeds = equal | rows.steep | carry.steep >> 63;
        let as_diagonal = (((seeds & rows.flat) + rows.flat) ^ rows.flat) | seeds;
        let across = Across {
            rising: (as_diagonal | rows.flat) & !rows.steep,
            steep: as_diagonal & rows.flat,
        };
        let above = Across {
            rising: across.rising << 1 | carry.rising >> 63,
            steep: across.steep << 1 | carry.steep >> 63,
        };
        *rows = Down {
            flat: above.steep | (above.rising & !as_diagonal),
            steep: as_diagonal & !above.rising,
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
    fn word<V: Vector<Element = u64>>(equal: V, rows: &mut Down<V>, carry: &mut Across<V>) -> V {
        let matched = rows.flat & equal;
        let sum = rows.flat + matched + (carry.rising >> 63);
        carry.rising = matched | (rows.flat & !sum);
        rows.flat = sum | (rows.flat & !equal);
        equal
    }
}
