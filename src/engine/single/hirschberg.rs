//! Traceback in linear space: Hirschberg (1975), with Myers and Miller's (1988) allowance for a gap
//! that spans the split.
//!
//! A sweep from above and one from below meet in the middle row and show where optimal paths cross
//! it. The textbook picks one crossing. Here all stay, the lower half is traced first, and the upper
//! half is traced from wherever that arrives. So the path is the very one that a full table gives.

use super::bound::Goal;
use super::frontier::{Chunk, Frontier};
use super::sweep::Table;
use crate::engine::kernel::strip::{Strips, Symbol};
use crate::engine::kernel::{Choice, End, Point, Trail, Walker};

impl<T: Symbol, K: Strips<T>> Table<'_, T, K> {
    /// The path to `end`, given some frontiers of the sweep that found it, the first among them.
    pub(super) fn trace(&self, checkpoints: Vec<Frontier<K::Cell>>, end: End) -> Trail {
        let (mut walker, mut choices) = (Walker::new(end), K::Trace::default());
        for top in checkpoints.into_iter().rev() {
            self.trace_to(top, &mut walker, &mut choices);
        }
        walker.finish(self.rules())
    }

    /// Walks up to the row of `top`, or to the start of the path.
    fn trace_to(&self, mut top: Frontier<K::Cell>, walker: &mut Walker, choices: &mut K::Trace) {
        if walker.is_done(self.rules())
            || walker.at.row <= top.row
            || self.follow_diagonal(&top, walker)
        {
            return;
        }
        const HAS_PATH: &str = "the sweep found a path to this cell";
        // The score of the rest of the path is known exactly, so the band is as tight as it gets.
        let goal = Goal {
            at: walker.at,
            open: false,
            score: walker.score(self.rules()),
        };
        self.prune(&mut top, goal, |_| true).expect(HAS_PATH);
        let strips = (goal.at.row - top.row).div_ceil(self.kernel.height());
        if strips == 1 {
            return self.walk_strip(top, walker, choices);
        }
        let mut middle = top.clone();
        self.descend(
            &mut middle,
            goal,
            top.row + strips / 2 * self.kernel.height(),
        )
        .expect(HAS_PATH);
        self.keep_crossings(&mut middle, goal).expect(HAS_PATH);
        middle.cells.shrink_to_fit();
        self.trace_to(middle, walker, choices);
        self.trace_to(top, walker, choices);
    }

    /// Trims the middle row to where the best paths to the goal can cross it.
    fn keep_crossings(&self, middle: &mut Frontier<K::Cell>, goal: Goal) -> Option<i64> {
        let (rules, ceiling) = (self.rules(), self.prune(middle, goal, |_| true)?);
        // Both halves pay for opening a gap that spans the split. A second opening is spared so that
        // the cells left at the frontier's ends are dead even to a gap that opens for free.
        let needed = goal.score + rules.fold(goal.at) - 2 * rules.scheme.opening();

        let rows: Vec<T> = self.rows[middle.row..goal.at.row]
            .iter()
            .rev()
            .copied()
            .collect();
        let columns: Vec<T> = self.columns[middle.start..goal.at.column]
            .iter()
            .rev()
            .copied()
            .collect();
        let mut below = Table::new(
            self.kernel.anchored(),
            &rows,
            &columns,
            self.tuning,
            self.parallel,
        );
        below.tighten_bound();
        let upward = Goal {
            at: below.corner(),
            open: false,
            score: needed - ceiling - rules.fold(below.corner()),
        };
        let mut reached = below.top_row();
        let chunks = below
            .descend(&mut reached, upward, rows.len())
            .map_or(Vec::new(), |()| below.chunks(&reached));

        self.prune(middle, goal, |chunk: Chunk| {
            let (first, last) = (goal.at.column - chunk.last, goal.at.column - chunk.first);
            let rest = chunks[..chunks.partition_point(|other| other.first <= last)].last();
            rest.is_some_and(|rest| rest.last >= first && chunk.ceiling + rest.ceiling >= needed)
        })
    }

    /// Walks straight up the diagonal if that is optimal, which spares similar sequences most of
    /// the traceback. The tie rule takes a pair of letters wherever it can, so it would do the same.
    fn follow_diagonal(&self, top: &Frontier<K::Cell>, walker: &mut Walker) -> bool {
        let (rules, length) = (self.rules(), walker.at.row - top.row);
        let column = walker
            .at
            .column
            .checked_sub(length)
            .filter(|column| (top.start..=top.end()).contains(column));
        let Some(column) = column.filter(|_| !walker.in_gap()) else {
            return false;
        };
        let (rows, columns) = (
            &self.rows[top.row..][..length],
            &self.columns[column..][..length],
        );
        let start = rules.end(self.score_at(top, column), top.row, column);
        let optimal = start.score + self.ungapped(rows, columns) == walker.score(rules);
        if optimal {
            let pair = |row: usize, column: usize| self.kernel.pair(rows[row], columns[column]);
            walker.walk(rules, start.at, |choice, _, _| choice == Choice::Pair, pair);
        }
        optimal
    }

    pub(super) fn ungapped(&self, rows: &[T], columns: &[T]) -> i64 {
        rows.iter()
            .zip(columns)
            .map(|(&row, &column)| self.kernel.pair(row, column))
            .sum()
    }

    /// Walks through one strip. Its choices are computed a block at a time, from the right.
    fn walk_strip(&self, mut top: Frontier<K::Cell>, walker: &mut Walker, choices: &mut K::Trace) {
        self.widen(&mut top, walker.at.column);
        let width = (self.kernel.height() * 3 / 2).min(self.tuning.block);
        let rows = &self.rows[top.row..walker.at.row];
        let mut side = self.kernel.side(self.left_edge(top.row, top.start));
        let mut blocks = Vec::new();
        let mut first = top.start;
        for cells in top.cells.rchunks_mut(width).rev() {
            let columns = &self.columns[first..][..cells.len()];
            let left = side.clone();
            if first + cells.len() < walker.at.column {
                self.kernel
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
            && !walker.is_done(self.rules())
        {
            self.kernel.trace(
                &rows[..walker.at.row - corner.row],
                columns,
                cells,
                left,
                choices,
            );
            walker.walk(
                self.rules(),
                corner,
                |choice, row, column| self.kernel.choice(choices, choice, row, column),
                |row, column| self.kernel.pair(rows[row], columns[column]),
            );
        }
    }
}
