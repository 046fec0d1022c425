//! The score of some good alignment, found quickly: a floor for the best one.
//!
//! The table is cut at anchors into small rectangles, corner to corner. Their optimal paths join
//! into a path through the whole, which scores at least their sum.

use rayon::prelude::*;

use super::Request;
use super::chain::anchors;
use super::sweep::Table;
use crate::engine::kernel::Point;
use crate::engine::kernel::strip::{Strips, Symbol};

/// A stretch without anchors is cut so that it costs about this fraction of the full table.
const SHARE: usize = 32;

impl<T: Symbol, K: Strips<T>> Table<'_, T, K> {
    pub(super) fn guide_score(&self) -> Option<i64> {
        let cuts = self.cuts()?;
        let score = |cut: &[Point]| self.rectangle_score(cut[0], cut[1]);
        let scores: Vec<i64> = match self.parallel {
            true => cuts.par_windows(2).map(score).collect(),
            false => cuts.windows(2).map(score).collect(),
        };
        if !self.rules().local {
            return Some(scores.iter().sum());
        }
        let best_ending_here = scores.iter().scan(0, |sum: &mut i64, score| {
            *sum = (*sum + score).max(0);
            Some(*sum)
        });
        best_ending_here.max()
    }

    /// The corners of the rectangles, from a cell where a path may start to one where it may end.
    fn cuts(&self) -> Option<Vec<Point>> {
        let (rules, corner, height) = (self.rules(), self.corner(), self.kernel.height());
        let mut points = anchors(self.rows, self.columns);
        let is_open = rules.free.last_rows || rules.free.last_columns;
        if points.is_empty() && is_open && self.begins_alike() {
            points = vec![Point::default(); 2];
        }
        let (start, end) = match points[..] {
            // Each free end follows its anchor's diagonal to the edge.
            [first, .., last] => {
                let before = first.row.min(first.column);
                let after = (corner.row - last.row).min(corner.column - last.column);
                let pick = |free, on_diagonal, fixed| if free { on_diagonal } else { fixed };
                let start = Point {
                    row: pick(rules.free.first_rows, first.row - before, 0),
                    column: pick(rules.free.first_columns, first.column - before, 0),
                };
                let end = Point {
                    row: pick(rules.free.last_rows, last.row + after, corner.row),
                    column: pick(rules.free.last_columns, last.column + after, corner.column),
                };
                (start, end)
            }
            // Even unrelated sequences have dead corners, if the path must run to the end.
            _ if !is_open && corner.column >= 3 * self.tuning.guide_strips * height => {
                (Point::default(), corner)
            }
            _ => return None,
        };
        points.push(end);

        let longest_side = height.max(corner.column / SHARE);
        let (mut cuts, mut from) = (vec![start], start);
        for (index, &point) in points.iter().enumerate() {
            let in_one_strip = |next: &Point| {
                next.row - from.row <= height && next.column - from.column <= 2 * height
            };
            if points.get(index + 1).is_some_and(in_one_strip) {
                continue;
            }
            let (down, across) = (point.row - from.row, point.column - from.column);
            let parts = down.min(across).div_ceil(longest_side).max(1);
            cuts.extend((1..=parts).map(|part| Point {
                row: from.row + down * part / parts,
                column: from.column + across * part / parts,
            }));
            from = point;
        }
        Some(cuts)
    }

    /// Whether the two begin with much the same letters. Repeats do, though they have no anchors.
    fn begins_alike(&self) -> bool {
        let side = self
            .columns
            .len()
            .min(self.kernel.height().max(self.columns.len() / SHARE));
        let (rules, to) = (
            self.rules(),
            Point {
                row: side,
                column: side,
            },
        );
        let folded = self.rectangle_score(Point::default(), to) + rules.fold(to);
        4 * folded
            > 3 * (self.ungapped(&self.columns[..side], &self.columns[..side]) + rules.fold(to))
    }

    fn rectangle_score(&self, from: Point, to: Point) -> i64 {
        let (rows, columns) = (
            &self.rows[from.row..to.row],
            &self.columns[from.column..to.column],
        );
        if rows.len() == columns.len() {
            // With so few differences, gaps would hardly help.
            let differences = rows
                .iter()
                .zip(columns)
                .filter(|(row, column)| row != column)
                .count();
            if differences <= rows.len() / 32 {
                return self.ungapped(rows, columns);
            }
        }
        let table = Table::new(self.kernel.anchored(), rows, columns, self.tuning, false);
        table
            .best_end(Request::NO_CUTOFF, |_| {})
            .expect("there is no cutoff")
            .score
    }
}
