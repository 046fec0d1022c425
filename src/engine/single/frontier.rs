//! A stretch of one row of the table, and the step from it to a later row.

use std::ops::Range;

use super::relay::relay;
use super::sweep::Table;
use crate::engine::kernel::strip::{Strips, Symbol};
use crate::engine::kernel::{Edge, End, Point};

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
    anchor: i64,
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

impl<T: Symbol, K: Strips<T>> Table<'_, T, K> {
    pub(super) fn top_row(&self) -> Frontier<K::Cell> {
        let edge = self.rules().edge(self.rules().free.first_columns);
        let mut cells = vec![self.kernel.cell(edge.rest); self.columns.len()];
        if let Some(first) = cells.first_mut() {
            *first = self.kernel.cell(edge.first);
        }
        Frontier {
            row: 0,
            start: 0,
            anchor: 0,
            cells,
        }
    }

    /// The left edge of the strip that begins at `row`, for a frontier that begins at `start`.
    pub(super) fn left_edge(&self, row: usize, start: usize) -> Edge {
        let edge = self.rules().edge(self.rules().free.first_rows);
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
    pub(super) fn score_at(&self, frontier: &Frontier<K::Cell>, column: usize) -> i64 {
        let offset = column - frontier.start;
        if self.rules().local {
            let score = frontier
                .cells
                .get(offset)
                .map_or(frontier.anchor, |&cell| self.kernel.cell_value(cell));
            score
                + self.rules().fold(Point {
                    row: frontier.row,
                    column,
                })
        } else {
            frontier.anchor + self.rise(&frontier.cells[..offset])
        }
    }

    fn rise(&self, cells: &[K::Cell]) -> i64 {
        cells.iter().map(|&cell| self.kernel.cell_value(cell)).sum()
    }

    /// Cuts the frontier into chunks, each given by its first and last column and a ceiling on the
    /// folded scores of all cells up to the last.
    ///
    /// Along a row the folded score never drops by more than one gap opening.
    pub(super) fn chunks(&self, frontier: &Frontier<K::Cell>) -> Vec<Chunk> {
        let (mut first, mut score) = (frontier.start, frontier.anchor);
        let chunk = |cells: &[K::Cell]| {
            let last = first + cells.len();
            score = if self.rules().local {
                self.score_at(frontier, last)
            } else {
                score + self.rise(cells)
            };
            Chunk {
                first: std::mem::replace(&mut first, last),
                last,
                ceiling: score + self.rules().scheme.opening(),
            }
        };
        frontier
            .cells
            .chunks(self.tuning.chunk)
            .map(chunk)
            .collect()
    }

    /// Drops the cells before column `first` and after column `last`.
    pub(super) fn trim(&self, frontier: &mut Frontier<K::Cell>, first: usize, last: usize) {
        frontier.anchor = if self.rules().local {
            self.score_at(frontier, last)
                - self.rules().fold(Point {
                    row: frontier.row,
                    column: last,
                })
        } else {
            self.score_at(frontier, first)
        };
        frontier.cells.truncate(last - frontier.start);
        frontier.cells.drain(..first - frontier.start);
        frontier.start = first;
    }

    /// Continues the frontier to column `last` with cells that cannot matter.
    pub(super) fn widen(&self, frontier: &mut Frontier<K::Cell>, last: usize) {
        frontier
            .cells
            .resize(last - frontier.start, self.kernel.cell(0));
    }

    /// Moves the frontier down to `row`. With `find_end`, returns the best end of a path in those rows.
    pub(super) fn advance(
        &self,
        frontier: &mut Frontier<K::Cell>,
        row: usize,
        find_end: bool,
    ) -> Option<End> {
        let (rules, height) = (self.rules(), self.kernel.height());
        let at_free_side = find_end
            && !rules.local
            && rules.free.last_rows
            && frontier.end() == self.columns.len();
        let mut right_edge = at_free_side.then(|| self.score_at(frontier, frontier.end()));
        let mut strips: Vec<_> = (frontier.row..row)
            .step_by(height)
            .map(|first| Strip {
                rows: first..row.min(first + height),
                side: self.kernel.side(self.left_edge(first, frontier.start)),
                best: End::default(),
            })
            .collect();
        self.fill(&mut strips, frontier.start, &mut frontier.cells);

        frontier.anchor = match strips.last() {
            Some(last) if rules.local => self.kernel.side_value(&last.side, last.rows.len() - 1),
            _ => {
                frontier.anchor
                    + self
                        .left_edge(frontier.row, frontier.start)
                        .rise(row - frontier.row)
            }
        };
        frontier.row = row;
        let ends = strips.iter().filter_map(|strip| {
            let Some(score) = &mut right_edge else {
                return (find_end && rules.local).then_some(strip.best);
            };
            let top = rules.end(*score, strip.rows.start, self.columns.len());
            let steps = (0..strip.rows.len()).map(|row| self.kernel.side_value(&strip.side, row));
            Some(rules.best_on_line(
                top,
                Point { row: 1, column: 0 },
                steps.inspect(|step| *score += step),
            ))
        });
        ends.reduce(|a, b| rules.better(a, b))
    }

    /// Runs the strips across the cells. Several run in parallel, in smaller blocks: each starts
    /// one block after the one above.
    fn fill(&self, strips: &mut [Strip<K::Side>], start: usize, cells: &mut [K::Cell]) {
        let width = match strips.len() {
            1 => self.tuning.block,
            count => {
                (cells.len() / (4 * count)).clamp(self.tuning.block.div_ceil(4), self.tuning.block)
            }
        };
        let fill_block = |strip: &mut Strip<K::Side>, block: usize, cells: &mut [K::Cell]| {
            let first = start + block * width;
            let columns = &self.columns[first..][..cells.len()];
            let End { score, at } = self.kernel.fill(
                &self.rows[strip.rows.clone()],
                columns,
                cells,
                &mut strip.side,
            );
            if score > 0 {
                let at = Point {
                    row: strip.rows.start + at.row,
                    column: first + at.column,
                };
                strip.best = self.rules().better(strip.best, End { score, at });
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
}

/// Some neighbouring cells of a frontier. Chunks share their first and last columns.
#[derive(Debug, Clone, Copy)]
pub(super) struct Chunk {
    pub(super) first: usize,
    pub(super) last: usize,
    pub(super) ceiling: i64,
}
