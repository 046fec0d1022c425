//! Which cells a path of a given score can cross.
//!
//! A path pairs each residue at most once, so from any cell on it gains at most the sum of the best
//! scores of the rows that are left, and at most that of the columns. The bound charges nothing for
//! opening a gap. A cell is *dead* if its score plus the bound is below the goal's score.

use super::frontier::{Bin, Frontier, bins, trim};
use super::gains::{FOLDED, PLAIN};
use super::table::Table;
use crate::engine::kernel::Point;
use crate::engine::kernel::strip::{Strips, Symbol};

/// The paths that still matter.
#[derive(Debug, Clone, Copy)]
pub(super) struct Goal {
    pub(super) at: Point,
    /// Whether they may end before that cell.
    pub(super) open: bool,
    /// What they score at the least.
    pub(super) score: i64,
}

fn gain<T: Symbol, K: Strips<T>>(
    table: &Table<T, K>,
    kind: usize,
    row: usize,
    column: usize,
    goal: Goal,
) -> i64 {
    table
        .row_gains
        .over(kind, row..goal.at.row)
        .min(table.column_gains.over(kind, column..goal.at.column))
}

/// Whether a cell whose folded score is at most `upper_bound` may be alive.
fn may_live<T: Symbol, K: Strips<T>>(
    table: &Table<T, K>,
    upper_bound: i64,
    at: Point,
    goal: Goal,
) -> bool {
    let (kind, unfold_at) = if goal.open {
        (PLAIN, at)
    } else {
        (FOLDED, goal.at)
    };
    upper_bound + gain(table, kind, at.row, at.column, goal) - table.rules().fold(unfold_at)
        >= goal.score
}

/// Whether a path that matters may start at this cell, or at any below it or to its right.
fn may_start<T: Symbol, K: Strips<T>>(
    table: &Table<T, K>,
    row: usize,
    column: usize,
    goal: Goal,
) -> bool {
    gain(table, PLAIN, row, column, goal) >= goal.score
}

/// Whether a path that matters may start below the frontier.
fn has_starts<T: Symbol, K: Strips<T>>(
    table: &Table<T, K>,
    frontier: &Frontier<K::Cell>,
    goal: Goal,
) -> bool {
    table.rules().free.first_rows && frontier.start == 0 && may_start(table, frontier.row, 0, goal)
}

/// Trims the frontier to the bins that are alive and pass `test`. Returns an upper bound on the
/// folded scores of those, or `None` if no path is left, from the frontier or from below it.
/// Every sweep asks this before each strip, so it is also where cancelled work ends.
pub(super) fn prune<T: Symbol, K: Strips<T>>(
    table: &Table<T, K>,
    frontier: &mut Frontier<K::Cell>,
    goal: Goal,
    test: impl Fn(Bin) -> bool,
) -> Option<i64> {
    table.go_on()?;
    if frontier.end() > goal.at.column {
        trim(table, frontier, frontier.start, goal.at.column);
    }
    let (row, has_starts) = (frontier.row, has_starts(table, frontier, goal));
    let mut alive = bins(table, frontier).into_iter().filter(|&bin| {
        may_live(
            table,
            bin.upper_bound,
            Point {
                row,
                column: bin.first,
            },
            goal,
        ) && test(bin)
    });
    let Some(last) = alive.next_back() else {
        trim(table, frontier, frontier.start, frontier.start);
        return has_starts.then_some(table.rules().fold(Point { row, column: 0 }));
    };
    let first = if has_starts {
        0
    } else {
        alive.next().unwrap_or(last).first
    };
    trim(table, frontier, first, last.last);
    Some(last.upper_bound)
}

/// A column that is dead in all rows from the frontier's to `last_row`, or the goal's own.
/// `upper_bound` is what [`prune`] gave.
pub(super) fn reach<T: Symbol, K: Strips<T>>(
    table: &Table<T, K>,
    frontier: &Frontier<K::Cell>,
    mut upper_bound: i64,
    last_row: usize,
    goal: Goal,
) -> usize {
    let (rules, row) = (table.rules(), frontier.row);
    let first_failing = |from: usize, holds: &dyn Fn(usize) -> bool| {
        let mut columns = (from..goal.at.column).step_by(table.tuning.bin);
        columns
            .find(|&column| !holds(column))
            .unwrap_or(goal.at.column)
    };
    if has_starts(table, frontier, goal) {
        let column = if rules.local {
            first_failing(0, &|column| may_start(table, row, column, goal))
        } else {
            0
        };
        upper_bound = upper_bound.max(rules.fold(Point {
            row: last_row,
            column,
        }));
    }
    // The most that these rows add to a folded score. A pair of letters adds its plain score and
    // `2 * extend`; a gap adds nothing. Towards an open goal, `may_live` counts plain gains.
    let in_strip = match goal.open {
        true => {
            table.row_gains.over(PLAIN, row..last_row)
                + 2 * rules.fold(Point {
                    row: last_row - row,
                    column: 0,
                })
        }
        false => table.row_gains.over(FOLDED, row..last_row),
    };
    first_failing(frontier.end(), &|column| {
        may_live(
            table,
            upper_bound + in_strip,
            Point {
                row: last_row,
                column,
            },
            goal,
        )
    })
}
