//! What a sweep needs of a kernel.

use crate::engine::kernel::{Choice, Edge, End, Rules};

/// The most columns for one call: its buffers then stay in the first-level cache.
pub(crate) const MOST_COLUMNS: usize = 4096;

/// A letter's code, or for edit distance and LCS any character.
pub(crate) trait Symbol: Copy + Ord + Into<u32> + Send + Sync {}

impl<T: Copy + Ord + Into<u32> + Send + Sync> Symbol for T {}

/// The work of one call of a kernel: that of [`Strips::fill`], or with a `trace` that of [`Strips::trace`].
pub(crate) struct Rectangle<'a, T, Cell, Side, Trace> {
    pub(super) rows: &'a [T],
    pub(super) columns: &'a [T],
    pub(super) cells: &'a mut [Cell],
    pub(super) side: &'a mut Side,
    pub(super) trace: Option<&'a mut Trace>,
}

/// Computes rectangles of a table from their top and left edges.
pub(crate) trait Strips<T: Symbol>: Sync {
    /// What a row hands down in one column.
    type Cell: Copy + Send + Sync;
    /// What a column of a strip hands to the right.
    type Side: Clone + Send;
    /// The choices of a rectangle's cells.
    type Trace: Default;
    /// The same scoring, from corner to corner.
    type EndToEnd: Strips<T>;

    fn end_to_end(&self) -> Self::EndToEnd;

    fn rules(&self) -> &Rules<'_>;

    /// The most rows for one call.
    fn height(&self) -> usize;

    fn pair(&self, row: T, column: T) -> i64;

    /// A cell of an edge along which the folded score changes by `delta`.
    fn cell(&self, delta: i64) -> Self::Cell;

    fn side(&self, edge: Edge) -> Self::Side;

    /// The delta of the folded score into this column. In local mode: the score left of it.
    fn cell_value(&self, cell: Self::Cell) -> i64;

    /// The sum of [`Strips::cell_value`].
    fn rise(&self, cells: &[Self::Cell]) -> i64 {
        cells.iter().map(|&cell| self.cell_value(cell)).sum()
    }

    /// The delta of the folded score into this row. In local mode: its score.
    fn side_value(&self, side: &Self::Side, row: usize) -> i64;

    fn compute(&self, rectangle: Rectangle<T, Self::Cell, Self::Side, Self::Trace>) -> End;

    /// Turns the top edge into the bottom one and the left into the right. In local mode, returns
    /// the best cell, counted from the rectangle's corner.
    fn fill(
        &self,
        rows: &[T],
        columns: &[T],
        cells: &mut [Self::Cell],
        side: &mut Self::Side,
    ) -> End {
        self.compute(Rectangle {
            rows,
            columns,
            cells,
            side,
            trace: None,
        })
    }

    /// Computes the choices of a rectangle. Its edges are used up.
    fn trace(
        &self,
        rows: &[T],
        columns: &[T],
        cells: &mut [Self::Cell],
        mut side: Self::Side,
        trace: &mut Self::Trace,
    ) {
        self.compute(Rectangle {
            rows,
            columns,
            cells,
            side: &mut side,
            trace: Some(trace),
        });
    }

    fn choice(&self, trace: &Self::Trace, choice: Choice, row: usize, column: usize) -> bool;
}
