//! A stretch of one row of the table, and how it moves down.

use std::ops::Range;

use super::relay::relay;
use super::table::Table;
use crate::engine::kernel::strip::{Strips, Symbol};
use crate::engine::kernel::{Edge, End, Point};

/// A wider frontier gets wider bins, as they would cost more than their last columns do.
const MOST_BINS: usize = 256;

/// The cells of one row from column `start` to [`Frontier::end`].
///
/// Where it stops short of the table's sides, its first and last cells are on no path that still
/// matters. The sweep may therefore continue from them with gaps that cost nothing to open.
#[derive(Debug, Clone)]
pub(super) struct Frontier<C> {
    pub(super) row: usize,
    pub(super) start: usize,
    /// The one score that `cells` lack: the folded score at the start, or in local mode the plain
    /// one at the end.
    base: i64,
    /// For the columns after `start`.
    pub(super) cells: Vec<C>,
}

impl<C> Frontier<C> {
    pub(super) fn end(&self) -> usize {
        self.start + self.cells.len()
    }
}

/// A strip on its way from the left of a frontier to the right.
struct Strip<S> {
    rows: Range<usize>,
    side: S,
    best: End,
}

pub(super) fn top_row<T: Symbol, K: Strips<T>>(table: &Table<T, K>) -> Frontier<K::Cell> {
    let edge = table.rules().edge(table.rules().free.first_columns);
    let mut cells = vec![table.kernel.cell(edge.rest); table.columns.len()];
    if let Some(first) = cells.first_mut() {
        *first = table.kernel.cell(edge.first);
    }
    Frontier {
        row: 0,
        start: 0,
        base: 0,
        cells,
    }
}

/// The left edge of the strip that begins at `row`, for a frontier that begins at `start`.
pub(super) fn left_edge<T: Symbol, K: Strips<T>>(
    table: &Table<T, K>,
    row: usize,
    start: usize,
) -> Edge {
    let edge = table.rules().edge(table.rules().free.first_rows);
    match (row, start) {
        (0, 0) => edge,
        (_, 0) => Edge {
            first: edge.rest,
            ..edge
        },
        _ => Edge::FLAT,
    }
}

/// The folded score of one cell.
pub(super) fn score_at<T: Symbol, K: Strips<T>>(
    table: &Table<T, K>,
    frontier: &Frontier<K::Cell>,
    column: usize,
) -> i64 {
    let offset = column - frontier.start;
    if table.rules().local {
        let score = frontier
            .cells
            .get(offset)
            .map_or(frontier.base, |&cell| table.kernel.cell_value(cell));
        score
            + table.rules().fold(Point {
                row: frontier.row,
                column,
            })
    } else {
        frontier.base + table.kernel.rise(&frontier.cells[..offset])
    }
}

/// Cuts the frontier into bins, each given by its first and last column and an upper bound on the
/// folded scores of all cells up to the last.
///
/// Along a row the folded score never drops by more than one gap opening.
pub(super) fn bins<T: Symbol, K: Strips<T>>(
    table: &Table<T, K>,
    frontier: &Frontier<K::Cell>,
) -> Vec<Bin> {
    let (mut first, mut score) = (frontier.start, frontier.base);
    let bin = |cells: &[K::Cell]| {
        let last = first + cells.len();
        score = if table.rules().local {
            score_at(table, frontier, last)
        } else {
            score + table.kernel.rise(cells)
        };
        Bin {
            first: std::mem::replace(&mut first, last),
            last,
            upper_bound: score + table.rules().scheme.opening(),
        }
    };
    let size = table.tuning.bin * (1 + frontier.cells.len() / (table.tuning.bin * MOST_BINS));
    frontier.cells.chunks(size).map(bin).collect()
}

/// Drops the cells before column `first` and after column `last`.
pub(super) fn trim<T: Symbol, K: Strips<T>>(
    table: &Table<T, K>,
    frontier: &mut Frontier<K::Cell>,
    first: usize,
    last: usize,
) {
    frontier.base = if table.rules().local {
        score_at(table, frontier, last)
            - table.rules().fold(Point {
                row: frontier.row,
                column: last,
            })
    } else {
        score_at(table, frontier, first)
    };
    frontier.cells.truncate(last - frontier.start);
    frontier.cells.drain(..first - frontier.start);
    frontier.start = first;
}

/// Continues the frontier to column `last` with cells that cannot matter.
pub(super) fn widen<T: Symbol, K: Strips<T>>(
    table: &Table<T, K>,
    frontier: &mut Frontier<K::Cell>,
    last: usize,
) {
    frontier
        .cells
        .resize(last - frontier.start, table.kernel.cell(0));
}

/// Moves the frontier down to `row`. With `find_end`, returns the best end of a path in those rows.
pub(super) fn advance<T: Symbol, K: Strips<T>>(
    table: &Table<T, K>,
    frontier: &mut Frontier<K::Cell>,
    row: usize,
    find_end: bool,
) -> Option<End> {
    let (rules, height) = (table.rules(), table.kernel.height());
    let at_free_side =
        find_end && !rules.local && rules.free.last_rows && frontier.end() == table.columns.len();
    let mut right_edge = at_free_side.then(|| score_at(table, frontier, frontier.end()));
    let mut strips: Vec<_> = (frontier.row..row)
        .step_by(height)
        .map(|first| Strip {
            rows: first..row.min(first + height),
            side: table.kernel.side(left_edge(table, first, frontier.start)),
            best: End::default(),
        })
        .collect();
    fill(table, &mut strips, frontier.start, &mut frontier.cells);

    frontier.base = match strips.last() {
        Some(last) if rules.local => table.kernel.side_value(&last.side, last.rows.len() - 1),
        _ => {
            frontier.base + left_edge(table, frontier.row, frontier.start).rise(row - frontier.row)
        }
    };
    frontier.row = row;
    let ends = strips.iter().filter_map(|strip| {
        let Some(score) = &mut right_edge else {
            return (find_end && rules.local).then_some(strip.best);
        };
        let top = rules.end(*score, strip.rows.start, table.columns.len());
        let deltas = (0..strip.rows.len()).map(|row| table.kernel.side_value(&strip.side, row));
        Some(rules.best_on_line(
            top,
            Point { row: 1, column: 0 },
            deltas.inspect(|delta| *score += delta),
        ))
    });
    ends.reduce(|a, b| rules.better(a, b))
}

/// Runs the strips across the cells. Several run in parallel, in smaller blocks: each starts
/// one block after the one above.
fn fill<T: Symbol, K: Strips<T>>(
    table: &Table<T, K>,
    strips: &mut [Strip<K::Side>],
    start: usize,
    cells: &mut [K::Cell],
) {
    let width = match strips.len() {
        1 => table.tuning.block,
        count => {
            (cells.len() / (4 * count)).clamp(table.tuning.block.div_ceil(4), table.tuning.block)
        }
    };
    let fill_block = |strip: &mut Strip<K::Side>, block: usize, cells: &mut [K::Cell]| {
        // A strip across a chromosome takes seconds; a block, microseconds.
        if table.monitor.is_cancelled() {
            return;
        }
        let first = start + block * width;
        let columns = &table.columns[first..][..cells.len()];
        let End { score, at } = table.kernel.fill(
            &table.rows[strip.rows.clone()],
            columns,
            cells,
            &mut strip.side,
        );
        if score > 0 {
            let at = Point {
                row: strip.rows.start + at.row,
                column: first + at.column,
            };
            strip.best = table.rules().better(strip.best, End { score, at });
        }
    };
    if let [strip] = strips {
        return cells
            .chunks_mut(width)
            .enumerate()
            .for_each(|(block, cells)| fill_block(strip, block, cells));
    }
    relay(strips, cells.chunks_mut(width), |strip, block, cells| {
        fill_block(strip, block, cells)
    });
}

/// Some neighbouring cells of a frontier. Bins share their first and last columns.
#[derive(Debug, Clone, Copy)]
pub(super) struct Bin {
    pub(super) first: usize,
    pub(super) last: usize,
    pub(super) upper_bound: i64,
}
