//! The three stages in turn: a lower bound, the sweep, and the traceback.

use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::frontier::Frontier;
use super::table::Table;
use super::{guide, hirschberg, sweep};
use crate::engine::kernel::Path;
use crate::engine::kernel::strip::{Strips, Symbol};

/// The best path, with its moves if it is `traced`. `None` if below the cutoff, or cancelled.
/// `reached` is the score of some path, if one is known.
pub(super) fn solve<T: Symbol, K: Strips<T>>(
    mut table: Table<T, K>,
    cutoff: i64,
    reached: Option<i64>,
    traced: bool,
) -> Option<Path> {
    let (rows, columns, mut lower_bound) = (
        table.rows.len(),
        table.columns.len(),
        cutoff.max(reached.unwrap_or(cutoff)),
    );
    if traced && rows <= table.kernel.height() && !table.rules().free.at_end() {
        let path = hirschberg::trace_strip(&table)?;
        table.monitor.advance(rows as u64 * columns as u64);
        return (path.end.score >= cutoff).then_some(path);
    }
    let counted = AtomicU64::new(0);
    if columns >= table.tuning.guide_strips * table.kernel.height() {
        table.tighten_bound();
        let count = |cells| {
            counted.fetch_add(cells, Relaxed);
            table.monitor.advance(cells);
        };
        lower_bound = lower_bound.max(guide::guide_score(&table, &count).unwrap_or(cutoff));
    }
    let mut kept = Checkpoints::new(table.tuning.memory(rows + columns));
    let mut counted = counted.into_inner();
    let mut settle = |row: usize| {
        let cells = counted.max(row as u64 * columns as u64);
        table
            .monitor
            .advance(cells - std::mem::replace(&mut counted, cells));
    };
    let end = sweep::best_end(&table, lower_bound, |frontier| {
        settle(frontier.row);
        if traced {
            kept.offer(frontier);
        }
    });
    table.go_on()?;
    let path = match end {
        Some(end) if traced => Some(hirschberg::trace(&table, kept.rows, end)?),
        end => end.map(Path::without_moves),
    };
    settle(rows);
    path
}

/// Evenly spaced frontiers within a budget of memory. The first is always kept.
struct Checkpoints<C> {
    rows: Vec<Frontier<C>>,
    budget: usize,
    bytes: usize,
    /// One frontier in this many is kept.
    spacing: usize,
    offered: usize,
}

impl<C: Clone> Checkpoints<C> {
    fn new(budget: usize) -> Self {
        Self {
            rows: Vec::new(),
            budget,
            bytes: 0,
            spacing: 1,
            offered: 0,
        }
    }

    fn offer(&mut self, frontier: &Frontier<C>) {
        let size =
            |frontier: &Frontier<C>| size_of_val(frontier) + size_of_val(&frontier.cells[..]);
        if self.offered.is_multiple_of(self.spacing) {
            self.bytes += size(frontier);
            self.rows.push(frontier.clone());
        }
        self.offered += 1;
        while self.bytes > self.budget && self.rows.len() > 1 {
            self.rows = std::mem::take(&mut self.rows)
                .into_iter()
                .step_by(2)
                .collect();
            self.bytes = self.rows.iter().map(size).sum();
            self.spacing *= 2;
        }
    }
}
