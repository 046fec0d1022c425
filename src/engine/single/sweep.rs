//! Goes down the table, over the cells that are alive, and finds the best score and its end.

use super::bound::{Gains, Goal};
use super::frontier::Frontier;
use super::{Request, Tuning};
use crate::engine::kernel::strip::{Strips, Symbol};
use crate::engine::kernel::{End, Point, Rules, Trail};

/// The table of one pair. It is never held whole.
pub(super) struct Table<'a, T, K> {
    pub(super) kernel: K,
    pub(super) rows: &'a [T],
    pub(super) columns: &'a [T],
    pub(super) row_gains: Gains,
    pub(super) column_gains: Gains,
    pub(super) tuning: &'a Tuning,
    pub(super) parallel: bool,
}

impl<'a, T: Symbol, K: Strips<T>> Table<'a, T, K> {
    pub(super) fn new(
        kernel: K,
        rows: &'a [T],
        columns: &'a [T],
        tuning: &'a Tuning,
        parallel: bool,
    ) -> Self {
        let scheme = kernel.rules().scheme;
        let (row_gains, column_gains) = (Gains::flat(scheme), Gains::flat(scheme));
        Self {
            kernel,
            rows,
            columns,
            row_gains,
            column_gains,
            tuning,
            parallel,
        }
    }

    pub(super) fn rules(&self) -> &Rules<'_> {
        self.kernel.rules()
    }

    pub(super) fn corner(&self) -> Point {
        Point {
            row: self.rows.len(),
            column: self.columns.len(),
        }
    }

    /// The best path, without its moves unless they are wanted; `None` if it is below the cutoff.
    pub(super) fn solve(mut self, request: Request) -> Option<Trail> {
        let mut floor = request.cutoff;
        if self.columns.len() >= self.tuning.guide_strips * self.kernel.height() {
            self.tighten_bound();
            floor = floor.max(self.guide_score().unwrap_or(floor));
        }
        let mut kept = Checkpoints::new(self.tuning.memory(self.rows.len() + self.columns.len()));
        let mut settled = 0;
        let mut settle = |row: usize| {
            request.monitor.advance(
                (row - std::mem::replace(&mut settled, row)) as u64 * self.columns.len() as u64,
            );
        };
        let end = self.best_end(floor, |frontier| {
            settle(frontier.row);
            if request.path {
                kept.offer(frontier);
            }
        });
        let trail = end.map(|end| {
            if request.path {
                self.trace(kept.rows, end)
            } else {
                Trail::without_moves(end)
            }
        });
        settle(self.rows.len());
        trail
    }

    /// The end of the best path, if that scores at least `floor`. `visit` sees each frontier that
    /// the sweep goes on from.
    pub(super) fn best_end(
        &self,
        floor: i64,
        mut visit: impl FnMut(&Frontier<K::Cell>),
    ) -> Option<End> {
        let (rules, corner) = (self.rules(), self.corner());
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
            return (end.score >= floor).then_some(end);
        }
        let mut goal = Goal {
            at: corner,
            open: rules.free.last_rows || rules.free.last_columns,
            score: floor,
        };
        // The empty local alignment is always to be had, so only a better one is looked for.
        let mut best = rules.local.then(End::default);
        let mut consider = |end: End, goal: &mut Goal| {
            best = Some(best.map_or(end, |best| rules.better(best, end)));
            goal.score = goal
                .score
                .max(end.score)
                .max(if rules.local { 1 } else { floor });
        };
        let mut frontier = self.top_row();
        if rules.free.last_rows {
            consider(
                rules.end(self.score_at(&frontier, corner.column), 0, corner.column),
                &mut goal,
            );
        }
        while frontier.row < corner.row {
            let Some(ceiling) = self.prune(&mut frontier, goal, |_| true) else {
                break;
            };
            visit(&frontier);
            if let Some(end) = self.step(&mut frontier, ceiling, goal, corner.row) {
                consider(end, &mut goal);
            }
        }
        if frontier.row == corner.row && !rules.local {
            let end_at = |column| rules.end(self.score_at(&frontier, column), corner.row, column);
            if rules.free.last_columns {
                let steps = frontier
                    .cells
                    .iter()
                    .map(|&cell| self.kernel.cell_value(cell));
                consider(
                    rules.best_on_line(end_at(frontier.start), Point { row: 0, column: 1 }, steps),
                    &mut goal,
                );
            } else if frontier.end() == corner.column {
                consider(end_at(corner.column), &mut goal);
            }
        }
        best.filter(|end| end.score >= floor)
    }

    /// Moves the frontier down to `row`, unless no path reaches it.
    pub(super) fn descend(
        &self,
        frontier: &mut Frontier<K::Cell>,
        goal: Goal,
        row: usize,
    ) -> Option<()> {
        while frontier.row < row {
            let ceiling = self.prune(frontier, goal, |_| true)?;
            self.step(frontier, ceiling, goal, row);
        }
        Some(())
    }

    /// Moves a pruned frontier down by a strip, or by several in parallel, but not past `limit`.
    fn step(
        &self,
        frontier: &mut Frontier<K::Cell>,
        ceiling: i64,
        goal: Goal,
        limit: usize,
    ) -> Option<End> {
        let height = self.kernel.height();
        let mut strips = 1;
        if self.parallel {
            // Taller steps prune more loosely, and threads idle unless each has as many strips.
            let threads = rayon::current_num_threads();
            let fitting = frontier.cells.len() / (self.tuning.parallel_aspect * height);
            strips = if fitting < threads {
                fitting.max(1)
            } else {
                (fitting / threads / 4).clamp(1, 4) * threads
            };
        }
        let row = limit.min(frontier.row + strips * height);
        let last = self.reach(frontier, ceiling, row, goal);
        self.widen(frontier, last);
        self.advance(frontier, row, goal.open)
    }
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
