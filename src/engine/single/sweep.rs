//! Goes down the table, over the cells that are alive, and finds the best score and its end.

use super::bound::{Goal, prune, reach};
use super::frontier::{Frontier, advance, score_at, top_row, widen};
use super::table::Table;
use crate::engine::kernel::strip::{Strips, Symbol};
use crate::engine::kernel::{End, Point};

/// The end of the best path, if that scores at least `lower_bound`. `visit` sees each frontier that
/// the sweep goes on from. If cancelled, the result means nothing.
pub(super) fn best_end<T: Symbol, K: Strips<T>>(
    table: &Table<T, K>,
    lower_bound: i64,
    mut visit: impl FnMut(&Frontier<K::Cell>),
) -> Option<End> {
    let (rules, corner) = (table.rules(), table.corner());
    if corner.column == 0 {
        let last = rules.end(
            rules.edge(rules.free.first_rows).rise(corner.row),
            corner.row,
            0,
        );
        let end = if rules.free.last_rows {
            rules.better(End::default(), last)
        } else {
            last
        };
        return (end.score >= lower_bound).then_some(end);
    }
    let mut goal = Goal {
        at: corner,
        open: rules.free.at_end(),
        score: lower_bound,
    };
    // The empty local alignment is always to be had, so only a better one is looked for.
    let mut best = rules.local.then(End::default);
    let mut consider = |end: End, goal: &mut Goal| {
        best = Some(best.map_or(end, |best| rules.better(best, end)));
        goal.score = goal
            .score
            .max(end.score)
            .max(if rules.local { 1 } else { lower_bound });
    };
    let mut frontier = top_row(table);
    if rules.free.last_rows {
        consider(
            rules.end(score_at(table, &frontier, corner.column), 0, corner.column),
            &mut goal,
        );
    }
    while frontier.row < corner.row {
        let Some(upper_bound) = prune(table, &mut frontier, goal, |_| true) else {
            break;
        };
        visit(&frontier);
        if let Some(end) = next_strips(table, &mut frontier, upper_bound, goal, corner.row) {
            consider(end, &mut goal);
        }
    }
    if frontier.row == corner.row && !rules.local {
        let end_at = |column| rules.end(score_at(table, &frontier, column), corner.row, column);
        if rules.free.last_columns {
            let deltas = frontier
                .cells
                .iter()
                .map(|&cell| table.kernel.cell_value(cell));
            consider(
                rules.best_on_line(end_at(frontier.start), Point { row: 0, column: 1 }, deltas),
                &mut goal,
            );
        } else if frontier.end() == corner.column {
            consider(end_at(corner.column), &mut goal);
        }
    }
    best.filter(|end| end.score >= lower_bound)
}

/// Moves the frontier down to `row`, unless no path reaches it or the work is cancelled.
pub(super) fn descend<T: Symbol, K: Strips<T>>(
    table: &Table<T, K>,
    frontier: &mut Frontier<K::Cell>,
    goal: Goal,
    row: usize,
) -> Option<()> {
    while frontier.row < row {
        let upper_bound = prune(table, frontier, goal, |_| true)?;
        next_strips(table, frontier, upper_bound, goal, row);
    }
    Some(())
}

/// Moves a pruned frontier down by a strip, or by several in parallel, but not past `limit`.
fn next_strips<T: Symbol, K: Strips<T>>(
    table: &Table<T, K>,
    frontier: &mut Frontier<K::Cell>,
    upper_bound: i64,
    goal: Goal,
    limit: usize,
) -> Option<End> {
    let height = table.kernel.height();
    let mut strips = 1;
    if table.parallel {
        // More strips at once prune more loosely, and threads idle unless each has as many strips.
        let threads = rayon::current_num_threads();
        let fitting = frontier.cells.len() / (table.tuning.parallel_aspect * height);
        strips = if fitting < threads {
            fitting.max(1)
        } else {
            (fitting / threads / 4).clamp(1, 4) * threads
        };
    }
    let row = limit.min(frontier.row + strips * height);
    let last = reach(table, frontier, upper_bound, row, goal);
    widen(table, frontier, last);
    advance(table, frontier, row, goal.open)
}
