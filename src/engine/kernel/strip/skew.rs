//! What both kinds of strip have in common: which lane is where at each step.

use std::ops::Range;

/// What a range of steps has to take care of, as a constant parameter of its loop.
pub(super) type Care = u8;
/// Every lane is inside the rectangle.
pub(super) const STEADY: Care = 0;
/// Some lanes have not reached the first column, or have left the last.
pub(super) const RAMP: Care = 1;
/// As a ramp, and rows beyond the last hand on what they get.
pub(super) const SHORT: Care = 2;
/// As a ramp, and the choices are kept.
pub(super) const TRACED: Care = 3;

/// The steps of a full strip: the ramp up, the steady part and the ramp down.
#[inline(always)]
pub(super) fn phases(lanes: usize, columns: usize) -> [(Care, Range<usize>); 3] {
    let (skew, steady_end) = (lanes - 1, columns.max(lanes - 1));
    [
        (RAMP, 0..skew),
        (STEADY, skew..steady_end),
        (RAMP, steady_end..columns + skew),
    ]
}

/// The lane of row `row`, and its place among the `depth` rows of that lane.
#[inline(always)]
pub(super) fn place(lanes: usize, depth: usize, row: usize) -> (usize, usize) {
    (lanes - 1 - row / depth, row % depth)
}
