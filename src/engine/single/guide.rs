//! The score of some good alignment, found quickly: a lower bound on the best one.
//!
//! The table is cut at anchors into small rectangles, corner to corner. Their optimal paths join
//! into a path through the whole, which scores at least their sum.

use rayon::prelude::*;

use super::chain::anchors;
use super::request::Request;
use super::sweep::best_end;
use super::table::Table;
use crate::engine::kernel::Point;
use crate::engine::kernel::strip::{Strips, Symbol};

/// A stretch without anchors is cut so that it costs about this fraction of the full table.
const FRACTION: usize = 32;

/// `None` if the two have too little in common to tell, or if cancelled.
///
/// Where anchors are rare, this is long work, and the sweep will go at about the same pace. It then
/// tells `count` of its cells.
pub(super) fn guide_score<T: Symbol, K: Strips<T>>(
    table: &Table<T, K>,
    count: &(dyn Fn(u64) + Sync),
) -> Option<i64> {
    let cuts = cuts(table)?;
    let sides = cuts
        .windows(2)
        .map(|cut| (cut[1].row - cut[0].row).min(cut[1].column - cut[0].column));
    let unanchored: usize = sides.filter(|&side| side > 2 * table.kernel.height()).sum();
    let count = if 2 * unanchored > table.columns.len() {
        count
    } else {
        &|_| ()
    };
    let score = |cut: &[Point]| rectangle_score(table, cut[0], cut[1], count);
    let scores: Option<Vec<i64>> = match table.parallel {
        true => cuts.par_windows(2).map(score).collect(),
        false => cuts.windows(2).map(score).collect(),
    };
    let scores = scores?;
    if !table.rules().local {
        return Some(scores.iter().sum());
    }
    let best_ending_here = scores.iter().scan(0, |sum: &mut i64, score| {
        *sum = (*sum + score).max(0);
        Some(*sum)
    });
    best_ending_here.max()
}

/// The corners of the rectangles, from a cell where a path may start to one where it may end.
fn cuts<T: Symbol, K: Strips<T>>(table: &Table<T, K>) -> Option<Vec<Point>> {
    let (rules, corner, height) = (table.rules(), table.corner(), table.kernel.height());
    let mut points = anchors(table.rows, table.columns, table.monitor)?;
    let is_open = rules.free.at_end();
    if points.is_empty() && is_open && begins_alike(table)? {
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
        _ if !is_open && corner.column >= 3 * table.tuning.guide_strips * height => {
            (Point::default(), corner)
        }
        _ => return None,
    };
    points.push(end);

    let longest_side = height.max(corner.column / FRACTION);
    let (mut cuts, mut from) = (vec![start], start);
    for (index, &point) in points.iter().enumerate() {
        let in_one_strip =
            |next: &Point| next.row - from.row <= height && next.column - from.column <= 2 * height;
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
fn begins_alike<T: Symbol, K: Strips<T>>(table: &Table<T, K>) -> Option<bool> {
    let side = table
        .columns
        .len()
        .min(table.kernel.height().max(table.columns.len() / FRACTION));
    let (rules, to) = (
        table.rules(),
        Point {
            row: side,
            column: side,
        },
    );
    let folded = rectangle_score(table, Point::default(), to, &|_| ())? + rules.fold(to);
    let perfect = table.ungapped(&table.columns[..side], &table.columns[..side]) + rules.fold(to);
    Some(4 * folded > 3 * perfect)
}

/// `None` if cancelled.
fn rectangle_score<T: Symbol, K: Strips<T>>(
    table: &Table<T, K>,
    from: Point,
    to: Point,
    count: &dyn Fn(u64),
) -> Option<i64> {
    table.go_on()?;
    let (rows, columns) = (
        &table.rows[from.row..to.row],
        &table.columns[from.column..to.column],
    );
    if rows.len() == columns.len() {
        // With so few differences, gaps would hardly help.
        let differences = rows
            .iter()
            .zip(columns)
            .filter(|(row, column)| row != column)
            .count();
        if differences <= rows.len() / 32 {
            return Some(table.ungapped(rows, columns));
        }
    }
    let rectangle = table.end_to_end(rows, columns, false);
    let mut counted = 0;
    let end = best_end(&rectangle, Request::NO_CUTOFF, |frontier| {
        let new_rows = frontier.row - std::mem::replace(&mut counted, frontier.row);
        count(new_rows as u64 * columns.len() as u64);
    });
    end.map(|end| end.score)
}
