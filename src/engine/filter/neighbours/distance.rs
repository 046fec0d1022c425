//! Edit distances of candidates. The query makes the rows.

use std::hint::select_unpredictable;

use crate::engine::kernel::bitwise::{Across, BitRecurrence, Down, Edit};
use crate::engine::kernel::matching::{common_prefix, common_suffix};
use crate::engine::kernel::vector::{Backend, One, Scalar, Vector};
use crate::values::sequence::CODES;

/// For each code, the rows of a word that have it.
type Masks = [u64; CODES];

/// The distance if it is 0 or 1, and else 2. One edit leaves all letters before it and after it.
#[inline(always)]
pub(super) fn up_to_two(a: &[u8], b: &[u8]) -> u32 {
    let (shorter, longer) = (a.len().min(b.len()), a.len().max(b.len()));
    if (8..=24).contains(&shorter) {
        // Three words cover the shorter one, and need no branch that would be taken at random.
        let word =
            |codes: &[u8], at: usize| u64::from_le_bytes(*codes[at..].first_chunk().unwrap());
        let (mut before, mut after) = (shorter, shorter);
        for at in [0, (shorter - 8) / 2, shorter - 8] {
            let front = word(a, at) ^ word(b, at);
            let back = word(a, a.len() - 8 - at) ^ word(b, b.len() - 8 - at);
            before = before.min(select_unpredictable(
                front == 0,
                shorter,
                at + front.trailing_zeros() as usize / 8,
            ));
            after = after.min(select_unpredictable(
                back == 0,
                shorter,
                at + back.leading_zeros() as usize / 8,
            ));
        }
        return (longer - shorter.min(before + after)).min(2) as u32;
    }
    let before = common_prefix(a, b);
    let (a, b) = (&a[before..], &b[before..]);
    (a.len().max(b.len()) - common_suffix(a, b)).min(2) as u32
}

/// One query of any length, against one target after another.
#[derive(Default)]
pub(super) struct Banded {
    height: usize,
    masks: Vec<Masks>,
    /// The differences along the last row of the word above.
    carries: Vec<Across<One<u64>>>,
}

impl Banded {
    #[inline(always)]
    pub(super) fn set(&mut self, query: &[u8]) {
        self.height = query.len();
        self.masks.clear();
        self.masks.resize(query.len().div_ceil(64), [0; CODES]);
        for (masks, codes) in self.masks.iter_mut().zip(query.chunks(64)) {
            mark(masks, codes);
        }
    }

    /// The distance, if it is at most `limit`. Computes only the diagonals that such a path can
    /// reach (Ukkonen 1985).
    #[inline(always)]
    pub(super) fn distance(&mut self, target: &[u8], limit: usize) -> Option<usize> {
        let (height, width) = (self.height, target.len());
        let margin = limit.checked_sub(height.abs_diff(width))? / 2;
        let to_left = margin + height.saturating_sub(width);
        let to_right = margin + width.saturating_sub(height);
        // The distance in the last cell computed, and that cell's column.
        let (mut distance, mut end) = (0, 0);
        self.carries.clear();
        for (top, masks) in (0_usize..).step_by(64).zip(&self.masks) {
            let bottom = height.min(top + 64);
            let columns = top.saturating_sub(to_left)..width.min(bottom + to_right);
            self.carries.resize(columns.end, top_edge(Scalar));
            let mut rows = left_edge(Scalar);
            for (&code, carry) in target[columns.clone()]
                .iter()
                .zip(&mut self.carries[columns.start..])
            {
                Edit::word(
                    One::load(Scalar, &masks[usize::from(code) % CODES..]),
                    &mut rows,
                    carry,
                );
            }
            let above = One::splat(Scalar, (distance + columns.end - end) as i64);
            let exist = One::load(Scalar, &[first_rows(bottom - top)]);
            (distance, end) = (below(above, rows, exist).lanes()[0] as usize, columns.end);
            // No path ends better than the cell where this row meets the corner's diagonal.
            if let Some(column) = (bottom + width).checked_sub(height) {
                let steps = self.carries[column..].iter();
                let folded = steps.map(|step| ((step.not_hp >> 63) + (step.hm >> 63)).lanes()[0]);
                if distance + folded.sum::<u64>() as usize > limit + (end - column) {
                    return None;
                }
            }
        }
        Some(distance + width - end)
    }
}

#[inline(always)]
fn mark(masks: &mut Masks, codes: &[u8]) {
    for (row, &code) in codes.iter().enumerate() {
        masks[usize::from(code) % CODES] |= 1 << row;
    }
}

#[inline(always)]
fn first_rows(count: usize) -> u64 {
    !u64::MAX.unbounded_shl(count as u32)
}

/// The distance below the rows that `exist`, from that `above` them.
#[inline(always)]
fn below<V: Vector<Element = u64>>(above: V, rows: Down<V>, exist: V) -> V {
    above + (rows.vp & exist).count_ones() - (rows.vm & exist).count_ones()
}

#[inline(always)]
fn left_edge<B: Backend>(backend: B) -> Down<B::Of<u64>> {
    Down {
        vp: Vector::splat(backend, -1),
        vm: Vector::splat(backend, 0),
    }
}

#[inline(always)]
fn top_edge<B: Backend>(backend: B) -> Across<B::Of<u64>> {
    Across {
        not_hp: Vector::splat(backend, 0),
        hm: Vector::splat(backend, 0),
    }
}
