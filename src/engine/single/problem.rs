//! Turns a query and a target into rows and columns, and picks the route and the kernel for them.

use super::draft::Drafter;
use super::method::{Method, oriented};
use super::near::{Near, near};
use super::request::Request;
use super::solve::solve;
use super::spell;
use super::table::Table;
use crate::engine::kernel::affine::{Global, Local, Recurrence};
use crate::engine::kernel::bitwise::{Edit, Lcs};
use crate::engine::kernel::strip::{AffineStrips, BitStrips, Strips, Symbol};
use crate::engine::kernel::wavefront::Wavefronts;
use crate::engine::kernel::{Element, Overhangs, Path, Rules};
use crate::engine::monitor::Uncounted;
use crate::engine::scheme::Scheme;
use crate::{Alignment, Measure};

/// What the strips take to set up, counted in columns.
const SET_UP: usize = 400;

/// One pair, or a piece of one.
#[derive(Clone, Copy)]
pub(super) struct Problem<'a, T> {
    method: &'a Method,
    rules: Rules<'a>,
    rows: &'a [T],
    columns: &'a [T],
    request: Request<'a>,
    /// The score of some path, if one is known.
    reached: Option<i64>,
}

impl<'a, T: Symbol> Problem<'a, T> {
    /// The shorter sequence makes the columns, because a sweep holds one row.
    pub(super) fn new(
        method: &'a Method,
        query: &'a [T],
        target: &'a [T],
        request: Request<'a>,
    ) -> Self {
        let query_in_rows = query.len() >= target.len();
        let (rows, columns) = oriented(query_in_rows, query, target);
        Self {
            method,
            rules: method.rules(query_in_rows),
            rows,
            columns,
            request,
            reached: None,
        }
    }

    fn by_strips(&self, kernel: impl Strips<T>, traced: bool) -> Option<Path> {
        let table = Table::new(
            kernel,
            self.rows,
            self.columns,
            &self.method.tuning,
            self.request,
        );
        solve(table, self.request.cutoff, self.reached, traced)
    }

    pub(super) fn bitwise(&self, traced: bool) -> Option<Path> {
        let level = self.method.tuning.level;
        match self.method.measure {
            Measure::Lcs => self.by_strips(BitStrips::<Lcs>::new(self.rules, level), traced),
            _ => self.by_strips(BitStrips::<Edit>::new(self.rules, level), traced),
        }
    }

    /// Turns a path with the query in the rows into one of this table, or back.
    fn turned(&self, path: Path) -> Path {
        if self.rules.query_in_rows {
            path
        } else {
            path.transposed()
        }
    }
}

impl Problem<'_, u32> {
    pub(super) fn spell(&self, path: &Path) -> Alignment {
        let query_in_rows = self.rules.query_in_rows;
        let runs = spell::of_numbers(path, [self.rows, self.columns], query_in_rows);
        self.method.alignment(path, runs, query_in_rows)
    }
}

impl Problem<'_, u8> {
    pub(super) fn spell(&self, path: &Path) -> Alignment {
        (self.method).spell(path, self.rows, self.columns, self.rules.query_in_rows)
    }

    /// The best path, with its moves if it is `traced`. `None` if below the cutoff, or cancelled.
    pub(super) fn best_path(&self, traced: bool) -> Option<Path> {
        match self.shortcut(traced) {
            Ok(path) => self.settled(path),
            Err(reached) => Self { reached, ..*self }.sweep(traced),
        }
    }

    /// Counts the whole table as done. `None` if its best path is below the cutoff.
    fn settled(&self, path: Path) -> Option<Path> {
        self.request.monitor.advance(self.cells());
        (path.end.score >= self.request.cutoff).then_some(path)
    }

    fn cells(&self) -> u64 {
        self.rows.len() as u64 * self.columns.len() as u64
    }

    /// The best path of a nearly identical pair. Of any other, at most the score of some path.
    pub(super) fn shortcut(&self, traced: bool) -> Result<Path, Option<i64>> {
        let (method, is_fixed) = (self.method, self.rules.free.are_none());
        let is_short =
            self.columns.len() < method.tuning.shortest_draft / if is_fixed { 1 } else { 4 };
        let Some(losses) = method
            .losses
            .as_ref()
            .filter(|_| !is_short && !self.rules.local)
        else {
            return self.by_wavefronts(traced).ok_or(None);
        };
        let drafter = Drafter {
            rules: method.rules(true),
            losses,
            sequences: oriented(self.rules.query_in_rows, self.rows, self.columns).into(),
            level: method.tuning.level,
            monitor: self.request.monitor,
        };
        let solver =
            |letters: [&[u8]; 2], free, reached| self.piece(letters, free, reached, traced);
        match near(&drafter, solver).ok_or(None)? {
            Near::Solved(path) => Ok(self.turned(path)),
            Near::Reached(score) => {
                let reached = Some(score);
                Self { reached, ..*self }
                    .by_wavefronts(traced)
                    .ok_or(reached)
            }
        }
    }

    /// The best path of a piece. It and `free` have the query in the rows.
    fn piece(
        &self,
        [query, target]: [&[u8]; 2],
        free: Overhangs,
        reached: i64,
        traced: bool,
    ) -> Option<Path> {
        let request = Request {
            cutoff: reached,
            parallel: self.request.parallel,
            monitor: &Uncounted(self.request.monitor),
        };
        let mut piece = Problem::new(self.method, query, target, request);
        piece.rules.free = if piece.rules.query_in_rows {
            free
        } else {
            free.transposed()
        };
        piece.reached = Some(reached);
        let path = piece
            .by_wavefronts(traced)
            .or_else(|| piece.sweep(traced))?;
        Some(piece.turned(path))
    }

    /// `None` where wavefronts do not apply, or would take longer than the strips.
    fn by_wavefronts(&self, traced: bool) -> Option<Path> {
        let (method, tuning, length) = (self.method, &self.method.tuning, self.columns.len());
        let penalties = method.penalties.filter(|_| self.rules.free.are_none())?;
        let fronts = Wavefronts::new(self.rules, penalties, self.rows, self.columns, self.reached);
        let suits = fronts.room() <= tuning.memory(2 * length) / size_of::<i32>()
            && fronts.work() < (length + SET_UP) * tuning.wavefront_work
            && (method.is_bit_parallel() || method.scheme.is_uniform_on(self.rows, self.columns));
        suits.then(|| fronts.best_path(tuning.level, traced, self.request.monitor))?
    }

    fn sweep(&self, traced: bool) -> Option<Path> {
        if self.method.is_bit_parallel() {
            return self.bitwise(traced);
        }
        let (scheme, tuning) = (&self.method.scheme, &self.method.tuning);
        if self.cells() <= tuning.most_kept_cells
            && let Some(path) = self.method.striped.best_path(
                tuning.level,
                &self.rules,
                self.rows,
                self.columns,
                traced,
            )
        {
            return self.settled(path);
        }
        if self.rules.local {
            let highest = scheme.best_pair * self.columns.len() as i64;
            if holds_local::<i16>(scheme, highest) {
                self.affine::<i16, Local>(traced)
            } else if holds_local::<i32>(scheme, highest) {
                self.affine::<i32, Local>(traced)
            } else {
                self.affine::<i64, Local>(traced)
            }
        } else if Global::fits::<i8>(scheme) {
            self.affine::<i8, Global>(traced)
        } else if Global::fits::<i16>(scheme) {
            self.affine::<i16, Global>(traced)
        } else if Global::fits::<i32>(scheme) {
            self.affine::<i32, Global>(traced)
        } else {
            self.affine::<i64, Global>(traced)
        }
    }

    fn affine<E: Element, R: Recurrence>(&self, traced: bool) -> Option<Path> {
        self.by_strips(
            AffineStrips::<E, R>::new(self.rules, self.method.tuning.level),
            traced,
        )
    }
}

/// Whether `E` holds local scores up to `highest`, and the global ones of the guide and the split.
pub(super) fn holds_local<E: Element>(scheme: &Scheme, highest: i64) -> bool {
    Local::fits::<E>(scheme) && Global::fits::<E>(scheme) && highest <= Local::ceiling::<E>(scheme)
}
