//! Edit distance and longest common subsequence, a word of rows of one column at a time.
//!
//! The names are Myers' (1999): `v` and `h` for the vertical and the horizontal difference between
//! neighbouring distances, `p` and `m` for plus and minus one. The distance `D[i][j]` is `i + j`
//! less the folded score, so each bit also stands for a delta:
//!
//! ```text
//! vp   D[i][j] - D[i-1][j] = +1   delta 0       hp   D[i][j] - D[i][j-1] = +1   delta 0
//! vm   D[i][j] - D[i-1][j] = -1   delta 2       hm   D[i][j] - D[i][j-1] = -1   delta 2
//! ```
//!
//! Where neither is set, the delta is 1. `hp` is held negated, which saves the recurrences a negation.

use super::vector::{Element, Vector};

/// An unsigned integer that holds a bit for each of as many rows. Short sequences take narrow ones.
pub(crate) trait Word: Element {
    /// The place of the last row's bit.
    const TOP: u32 = 8 * size_of::<Self>() as u32 - 1;
}

impl Word for u8 {}
impl Word for u16 {}
impl Word for u32 {}
impl Word for u64 {}

/// The vertical differences of the rows of a word, one bit each.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Down<T> {
    pub(crate) vp: T,
    pub(crate) vm: T,
}

/// The horizontal differences of the rows of a word. The word below reads the top bit only.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Across<T> {
    pub(crate) not_hp: T,
    pub(crate) hm: T,
}

impl<V: Vector> Across<V> {
    /// An edge along which the distance rises by one in each column.
    #[inline(always)]
    pub(super) fn rising(zero: V) -> Self {
        Self {
            not_hp: zero,
            hm: zero,
        }
    }
}

pub(crate) trait BitRecurrence: Copy + Send + Sync + 'static {
    /// Whether `vm` and `hm` can be set.
    const HAS_MINUS: bool;

    /// Advances a word by one column whose letter equals that of the rows in `eq`.
    ///
    /// Returns the rows where an optimal path ends in a pair of letters. A gap is optimal where
    /// `vp` or `hp` is set.
    fn word<V: Vector<Element: Word>>(eq: V, rows: &mut Down<V>, carry: &mut Across<V>) -> V;
}

/// Myers' recurrence (1999) in Hyyrö's form (2003). Eleven operations a word with AVX-512.
///
/// ```text
/// D[i][j] = min(D[i-1][j-1] + (0 if eq else 1), D[i-1][j] + 1, D[i][j-1] + 1)
///
/// x  = eq | vm | top bit of the hm above
/// d0 = (((x & vp) + vp) ^ vp) | x            the rows where D[i][j] = D[i-1][j-1]
/// hp = vm | !(d0 | vp)
/// hm = d0 & vp
/// vp = (hm << 1) | !(d0 | (hp << 1))         a shift takes in the top bit of the word above
/// vm = d0 & (hp << 1)
/// ```
#[derive(Clone, Copy)]
pub(crate) struct Edit;

impl BitRecurrence for Edit {
    const HAS_MINUS: bool = true;

    #[inline(always)]
    fn word<V: Vector<Element: Word>>(eq: V, rows: &mut Down<V>, carry: &mut Across<V>) -> V {
        let x = eq | rows.vm | carry.hm >> V::Element::TOP;
        let d0 = (((x & rows.vp) + rows.vp) ^ rows.vp) | x;
        let across = Across {
            not_hp: (d0 | rows.vp) & !rows.vm,
            hm: d0 & rows.vp,
        };
        let shifted = Across {
            not_hp: across.not_hp << 1 | carry.not_hp >> V::Element::TOP,
            hm: across.hm << 1 | carry.hm >> V::Element::TOP,
        };
        *rows = Down {
            vp: shifted.hm | (shifted.not_hp & !d0),
            vm: d0 & !shifted.not_hp,
        };
        *carry = across;
        eq | !d0
    }
}

/// The recurrence of Allison and Dix (1986) in Hyyrö's form (2004), whose `V` is `vp`: the rows where
/// the length `L` does not grow. The addition carries each match down to the next row where it grew.
/// Six operations a word with AVX-512.
///
/// ```text
/// L[i][j] = L[i-1][j-1] + 1 if eq, else max(L[i-1][j], L[i][j-1])
///
/// u      = vp & eq
/// sum    = vp + u + the carry out of the word above
/// not_hp = u | (vp & !sum)                   the carry out of each bit: L[i][j] > L[i][j-1]
/// vp     = sum | (vp & !eq)
/// ```
#[derive(Clone, Copy)]
pub(crate) struct Lcs;

impl BitRecurrence for Lcs {
    const HAS_MINUS: bool = false;

    #[inline(always)]
    fn word<V: Vector<Element: Word>>(eq: V, rows: &mut Down<V>, carry: &mut Across<V>) -> V {
        let u = rows.vp & eq;
        let sum = rows.vp + u + (carry.not_hp >> V::Element::TOP);
        carry.not_hp = u | (rows.vp & !sum);
        rows.vp = sum | (rows.vp & !eq);
        eq
    }
}
