//! One pair across the lanes of a vector, a strip of rows at a time.
//!
//! Each lane holds a few neighbouring rows in registers and runs one column behind the lane that
//! holds the rows above, so the vector lies along an anti-diagonal. The last lane has the first rows:
//!
//! ```text
//!   lane 3   . . . . . # <- reads the row above the strip
//!   lane 2   . . . . #
//!   lane 1   . . . #
//!   lane 0   . . #       -> writes the row below it
//! ```

mod affine;
mod bitwise;

use std::ops::Range;

pub(crate) use affine::AffineStrips;
pub(crate) use bitwise::BitStrips;

use super::{Choice, Edge, End, Rules};

/// The most columns for one call: its buffers then stay in the first-level cache.
pub(crate) const MOST_COLUMNS: usize = 4096;

/// A letter's code, or for edit distance and LCS any character.
pub(crate) trait Symbol: Copy + Ord + Into<u32> + Send + Sync {}

impl<T: Copy + Ord + Into<u32> + Send + Sync> Symbol for T {}

/// Computes rectangles of a table from their top and left edges.
pub(crate) trait Strips<T: Symbol>: Sync {
    /// What a row hands down in one column.
    type Cell: Copy + Send + Sync;
    /// What a column of a strip hands to the right.
    type Side: Clone + Send;
    /// The choices of a rectangle's cells.
    type Trace: Default;
    /// The same scoring, from corner to corner.
    type Anchored: Strips<T>;

    fn anchored(&self) -> Self::Anchored;

    fn rules(&self) -> &Rules<'_>;

    /// The most rows for one call.
    fn height(&self) -> usize;

    fn pair(&self, row: T, column: T) -> i64;

    /// A cell of an edge along which the folded score changes by `step`.
    fn cell(&self, step: i64) -> Self::Cell;

    fn side(&self, edge: Edge) -> Self::Side;

    /// The step of the folded score into this column. In local mode: the score left of it.
    fn cell_value(&self, cell: Self::Cell) -> i64;

    /// The step of the folded score into this row. In local mode: its score.
    fn side_value(&self, side: &Self::Side, row: usize) -> i64;

    /// Turns the top edge into the bottom one and the left into the right. In local mode, returns
    /// the best cell, counted from the rectangle's corner.
    fn fill(
        &self,
        rows: &[T],
        columns: &[T],
        cells: &mut [Self::Cell],
        side: &mut Self::Side,
    ) -> End;

    /// Computes the choices of a rectangle. Its edges are used up.
    fn trace(
        &self,
        rows: &[T],
        columns: &[T],
        cells: &mut [Self::Cell],
        side: Self::Side,
        trace: &mut Self::Trace,
    );

    fn choice(&self, trace: &Self::Trace, choice: Choice, row: usize, column: usize) -> bool;
}

/// What a run of steps has to take care of, as a constant parameter of its loop.
type Care = u8;
/// Every lane is inside the rectangle.
const STEADY: Care = 0;
/// Some lanes have not reached the first column, or have left the last.
const RAMP: Care = 1;
/// As a ramp, and rows beyond the last hand on what they get.
const SHORT: Care = 2;
/// As a ramp, and the choices are kept.
const TRACED: Care = 3;

/// The steps of a full strip: the ramp up, the steady part and the ramp down.
#[inline(always)]
fn phases(lanes: usize, columns: usize) -> [(Care, Range<usize>); 3] {
    let (skew, steady_end) = (lanes - 1, columns.max(lanes - 1));
    [
        (RAMP, 0..skew),
        (STEADY, skew..steady_end),
        (RAMP, steady_end..columns + skew),
    ]
}

/// The lane of row `row`, and its place among the `depth` rows of that lane.
#[inline(always)]
fn place(lanes: usize, depth: usize, row: usize) -> (usize, usize) {
    (lanes - 1 - row / depth, row % depth)
}
