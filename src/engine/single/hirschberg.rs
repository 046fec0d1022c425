//! Traceback in linear space: Hirschberg (1975), with Myers and Miller's (1988) allowance for a gap
//! that spans the split.
//!
//! A sweep from above and one from below meet in the middle row and show where optimal paths cross
//! it. The textbook picks one crossing. Here all stay, the lower half is traced first, and the upper
//! half is traced from wherever that arrives. So the path is the very one that a full table gives.

use super::bound::{Goal, prune};
use super::frontier::{Bin, Frontier, bins, left_edge, score_at, top_row, widen};
use super::sweep::descend;
use super::table::Table;
use crate::engine::kernel::strip::{Strips, Symbol};
use crate::engine::kernel::{Choice, End, Path, Point, Walker};

/// The path to `end`, given some frontiers of the sweep that found it, the first among them.
/// `None` if cancelled.
pub(super) fn trace<T: Symbol, K: Strips<T>>(
    table: &Table<T, K>,
    checkpoints: Vec<Frontier<K::Cell>>,
    end: End,
) -> Option<Path> {
    let (mut walker, mut choices) = (Walker::new(end), K::Trace::default());
    for top in checkpoints.into_iter().rev() {
        if trace_to(table, top, &mut walker, &mut choices).is_none() {
            assert!(
                table.monitor.is_cancelled(),
                "the sweep found a path to this cell"
            );
            return None;
        }
    }
    Some(walker.finish(table.rules()))
}

/// The path to the corner of a table of one strip, which needs no sweep before. `None` if cancelled.
pub(super) fn trace_strip<T: Symbol, K: Strips<T>>(table: &Table<T, K>) -> Option<Path> {
    let mut walker = Walker::new(End {
        score: 0,
        at: table.corner(),
    });
    walk_strip(table, top_row(table), &mut walker, &mut K::Trace::default())?;
    Some(walker.finish_unscored(table.rules()))
}

/// Walks up to the row of `top`, or to the start of the path.
fn trace_to<T: Symbol, K: Strips<T>>(
    table: &Table<T, K>,
    mut top: Frontier<K::Cell>,
    walker: &mut Walker,
    choices: &mut K::Trace,
) -> Option<()> {
    if walker.is_done(table.rules())
        || walker.at.row <= top.row
        || follow_diagonal(table, &top, walker)
    {
        return table.go_on();
    }
    // The score of the rest of the path is known exactly, so the band is as tight as it gets.
    let goal = Goal {
        at: walker.at,
        open: false,
        score: walker.score(table.rules()),
    };
    prune(table, &mut top, goal, |_| true)?;
    let strips = (goal.at.row - top.row).div_ceil(table.kernel.height());
    if strips == 1 {
        return walk_strip(table, top, walker, choices);
    }
    let mut middle = top.clone();
    descend(
        table,
        &mut middle,
        goal,
        top.row + strips / 2 * table.kernel.height(),
    )?;
    keep_crossings(table, &mut middle, goal)?;
    middle.cells.shrink_to_fit();
    trace_to(table, middle, walker, choices)?;
    trace_to(table, top, walker, choices)
}

/// Trims the middle row to where the best paths to the goal can cross it.
fn keep_crossings<T: Symbol, K: Strips<T>>(
    table: &Table<T, K>,
    middle: &mut Frontier<K::Cell>,
    goal: Goal,
) -> Option<i64> {
    let (rules, upper_bound) = (table.rules(), prune(table, middle, goal, |_| true)?);
    // Both halves pay for opening a gap that spans the split. A second opening is spared so that
    // the cells left at the frontier's ends are dead even to a gap that opens for free.
    let needed = goal.score + rules.fold(goal.at) - 2 * rules.scheme.opening();

    let rows: Vec<T> = table.rows[middle.row..goal.at.row]
        .iter()
        .rev()
        .copied()
        .collect();
    let columns: Vec<T> = table.columns[middle.start..goal.at.column]
        .iter()
        .rev()
        .copied()
        .collect();
    let mut below = table.end_to_end(&rows, &columns, table.parallel);
    below.tighten_bound();
    let upward = Goal {
        at: below.corner(),
        open: false,
        score: needed - upper_bound - rules.fold(below.corner()),
    };
    let mut reached = top_row(&below);
    let from_below = descend(&below, &mut reached, upward, rows.len())
        .map_or(Vec::new(), |()| bins(&below, &reached));

    prune(table, middle, goal, |bin: Bin| {
        let (first, last) = (goal.at.column - bin.last, goal.at.column - bin.first);
        let rest = from_below[..from_below.partition_point(|other| other.first <= last)].last();
        rest.is_some_and(|rest| rest.last >= first && bin.upper_bound + rest.upper_bound >= needed)
    })
}

/// Walks straight up the diagonal if that is optimal, which spares similar sequences most of
/// the traceback. The tie rule takes a pair of letters wherever it can, so it would do the same.
fn follow_diagonal<T: Symbol, K: Strips<T>>(
    table: &Table<T, K>,
    top: &Frontier<K::Cell>,
    walker: &mut Walker,
) -> bool {
    let (rules, length) = (table.rules(), walker.at.row - top.row);
    let column = walker
        .at
        .column
        .checked_sub(length)
        .filter(|column| (top.start..=top.end()).contains(column));
    let Some(column) = column.filter(|_| !walker.in_gap()) else {
        return false;
    };
    let (rows, columns) = (
        &table.rows[top.row..][..length],
        &table.columns[column..][..length],
    );
    let start = rules.end(score_at(table, top, column), top.row, column);
    let optimal = start.score + table.ungapped(rows, columns) == walker.score(rules);
    if optimal {
        let pair = |row: usize, column: usize| table.kernel.pair(rows[row], columns[column]);
        walker.walk(rules, start.at, |choice, _, _| choice == Choice::Pair, pair);
    }
    optimal
}

/// Walks through one strip. Its choices are computed a block at a time, from the right.
fn walk_strip<T: Symbol, K: Strips<T>>(
    table: &Table<T, K>,
    mut top: Frontier<K::Cell>,
    walker: &mut Walker,
    choices: &mut K::Trace,
) -> Option<()> {
    widen(table, &mut top, walker.at.column);
    let width = (table.kernel.height() * 3 / 2).min(table.tuning.block);
    let rows = &table.rows[top.row..walker.at.row];
    let mut side = table.kernel.side(left_edge(table, top.row, top.start));
    let mut blocks = Vec::new();
    let mut first = top.start;
    for cells in top.cells.rchunks_mut(width).rev() {
        table.go_on()?;
        let columns = &table.columns[first..][..cells.len()];
        let left = side.clone();
        if first + cells.len() < walker.at.column {
            table
                .kernel
                .fill(rows, columns, &mut cells.to_vec(), &mut side);
        }
        blocks.push((
            Point {
                row: top.row,
                column: first,
            },
            columns,
            cells,
            left,
        ));
        first += columns.len();
    }
    while let Some((corner, columns, cells, left)) = blocks.pop()
        && walker.at.row > corner.row
        && !walker.is_done(table.rules())
    {
        table.go_on()?;
        table.kernel.trace(
            &rows[..walker.at.row - corner.row],
            columns,
            cells,
            left,
            choices,
        );
        walker.walk(
            table.rules(),
            corner,
            |choice, row, column| table.kernel.choice(choices, choice, row, column),
            |row, column| table.kernel.pair(rows[row], columns[column]),
        );
    }
    Some(())
}
