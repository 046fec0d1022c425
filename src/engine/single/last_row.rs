//! Sweeps that are read off at the end of the query, which makes their rows.

use std::ops::Range;

use super::bound::Goal;
use super::frontier::{Frontier, score_at, top_row};
use super::hirschberg::trace;
use super::method::Method;
use super::problem::holds_local;
use super::request::Request;
use super::sweep::descend;
use super::table::Table;
use crate::engine::kernel::Element;
use crate::engine::kernel::affine::{Global, Local, Recurrence};
use crate::engine::kernel::bitwise::{Edit, Lcs};
use crate::engine::kernel::strip::{AffineStrips, BitStrips, Strips};
use crate::{Measure, Mode};

/// The query and the target. Neither is empty.
type Sequences<'a> = [&'a [u8]; 2];

impl Method {
    /// The scores of the last row, from the column returned on, if the folded deltas of the top row
    /// are `top`. They are exact where they reach the cutoff, and no column that does is left out.
    ///
    /// `top` must be like any row of a table: no delta above the best pair plus an opening, and no
    /// run of them that sums to less than minus one opening. The query's ends must be fixed.
    pub(crate) fn last_row(
        &self,
        sequences: Sequences,
        top: impl Iterator<Item = i64>,
        request: Request,
    ) -> Option<(usize, Vec<i64>)> {
        let (rules, level, scheme) = (self.rules(true), self.tuning.level, &self.scheme);
        let sweep = Sweep {
            method: self,
            sequences,
            request,
        };
        if self.is_bit_parallel() && self.measure == Measure::Lcs {
            sweep.scores(BitStrips::<Lcs>::new(rules, level), top)
        } else if self.is_bit_parallel() {
            sweep.scores(BitStrips::<Edit>::new(rules, level), top)
        } else if Global::fits::<i8>(scheme) {
            sweep.scores(sweep.affine::<i8, Global>(), top)
        } else if Global::fits::<i16>(scheme) {
            sweep.scores(sweep.affine::<i16, Global>(), top)
        } else if Global::fits::<i32>(scheme) {
            sweep.scores(sweep.affine::<i32, Global>(), top)
        } else {
            sweep.scores(sweep.affine::<i64, Global>(), top)
        }
    }

    /// The score and the stretch of the target of the first best local alignment among those that
    /// reach the end of the query. `None` if that is below the cutoff, which must be positive.
    pub(crate) fn best_suffix(
        &self,
        sequences: Sequences,
        request: Request,
    ) -> Option<(i64, Range<usize>)> {
        debug_assert!(self.mode == Mode::Local && request.cutoff > 0);
        let highest = self.scheme.best_pair * sequences[0].len().min(sequences[1].len()) as i64;
        let sweep = Sweep {
            method: self,
            sequences,
            request,
        };
        if holds_local::<i16>(&self.scheme, highest) {
            sweep.suffix(sweep.affine::<i16, Local>())
        } else if holds_local::<i32>(&self.scheme, highest) {
            sweep.suffix(sweep.affine::<i32, Local>())
        } else {
            sweep.suffix(sweep.affine::<i64, Local>())
        }
    }
}

struct Sweep<'a> {
    method: &'a Method,
    sequences: Sequences<'a>,
    request: Request<'a>,
}

impl<'a> Sweep<'a> {
    fn affine<E: Element, R: Recurrence>(&self) -> AffineStrips<'a, E, R> {
        AffineStrips::new(self.method.rules(true), self.method.tuning.level)
    }

    fn table<K: Strips<u8>>(&self, kernel: K) -> Table<'a, u8, K> {
        let ([rows, columns], tuning) = (self.sequences, &self.method.tuning);
        let mut table = Table::new(kernel, rows, columns, tuning, self.request);
        if rows.len() >= tuning.guide_strips * table.kernel.height() {
            table.tighten_bound();
        }
        table
    }

    fn down<K: Strips<u8>>(
        &self,
        table: &Table<u8, K>,
        frontier: &mut Frontier<K::Cell>,
        row: usize,
    ) -> Option<()> {
        let goal = Goal {
            at: table.corner(),
            open: true,
            score: self.request.cutoff,
        };
        descend(table, frontier, goal, row)?;
        table.go_on()
    }

    fn scores(
        &self,
        kernel: impl Strips<u8>,
        top: impl Iterator<Item = i64>,
    ) -> Option<(usize, Vec<i64>)> {
        let table = self.table(kernel);
        let mut frontier = top_row(&table);
        for (cell, delta) in frontier.cells.iter_mut().zip(top) {
            *cell = table.kernel.cell(delta);
        }
        self.down(&table, &mut frontier, table.rows.len())?;
        let (rules, start) = (table.rules(), frontier.start);
        let first = score_at(&table, &frontier, start);
        let mut score = rules.end(first, frontier.row, start).score;
        let mut scores = vec![score];
        scores.extend(frontier.cells.iter().map(|&cell| {
            score += table.kernel.cell_value(cell) - rules.scheme.extend;
            score
        }));
        Some((start, scores))
    }

    fn suffix(&self, kernel: impl Strips<u8>) -> Option<(i64, Range<usize>)> {
        let table = self.table(kernel);
        let (rules, mut frontier) = (table.rules(), top_row(&table));
        let (rows, bytes) = (table.rows.len(), size_of_val(&frontier.cells[..]));
        let slabs = (table.tuning.memory(rows + table.columns.len()) / bytes).max(1);
        let slab = rows.div_ceil(slabs).next_multiple_of(table.kernel.height());
        let mut checkpoints = Vec::new();
        for row in (0..rows).step_by(slab) {
            checkpoints.push(frontier.clone());
            self.down(&table, &mut frontier, rows.min(row + slab))?;
        }
        let end_at = |column| rules.end(score_at(&table, &frontier, column), frontier.row, column);
        let end = (frontier.start..=frontier.end())
            .map(end_at)
            .filter(|end| end.score >= self.request.cutoff)
            .reduce(|a, b| rules.better(a, b))?;
        let path = trace(&table, checkpoints, end)?;
        Some((end.score, path.start.column..end.at.column))
    }
}
