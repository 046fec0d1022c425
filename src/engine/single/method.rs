//! Turns a query and a target into rows and columns, and picks the kernel for them.

use super::request::Request;
use super::solve::solve;
use super::spell;
use super::symbols::{self, Numbered};
use super::table::Table;
use super::tuning::Tuning;
use crate::engine::kernel::affine::{Global, Local, Recurrence};
use crate::engine::kernel::bitwise::{Edit, Lcs};
use crate::engine::kernel::strip::{AffineStrips, BitStrips, Strips, Symbol};
use crate::engine::kernel::wavefront::Wavefronts;
use crate::engine::kernel::{Element, Overhangs, Path, Rules};
use crate::engine::monitor::Monitor;
use crate::engine::scheme::Scheme;
use crate::values::sequence::CODES;
use crate::{Alignment, Alphabet, FreeEnds, Measure, Mode, Score};

/// Everything that decides a pair's result.
#[derive(Debug, Clone)]
pub(crate) struct Method {
    pub(crate) alphabet: Alphabet,
    pub(crate) measure: Measure,
    pub(crate) scheme: Scheme,
    transposed: Scheme,
    pub(crate) mode: Mode,
    pub(crate) symmetric: bool,
    pub(crate) longest_sequence: usize,
    pub(crate) tuning: Tuning,
}

impl Method {
    pub(crate) fn new(alphabet: Alphabet, measure: Measure, scheme: Scheme, mode: Mode) -> Self {
        let free = |end| mode.free_ends().contains(end);
        let transposed = scheme.transposed();
        Self {
            symmetric: scheme == transposed
                && free(FreeEnds::QUERY_START) == free(FreeEnds::TARGET_START)
                && free(FreeEnds::QUERY_END) == free(FreeEnds::TARGET_END),
            longest_sequence: scheme.longest_sequence(),
            tuning: Tuning::default(),
            alphabet,
            measure,
            scheme,
            transposed,
            mode,
        }
    }

    /// Whether the bit-parallel kernels serve. They know equal and unequal letters, but no wildcards.
    pub(crate) fn is_bit_parallel(&self) -> bool {
        matches!(self.measure, Measure::EditDistance | Measure::Lcs)
            && usize::from(self.scheme.uniform_below) == CODES
    }

    pub(crate) fn rules(&self, query_in_rows: bool) -> Rules<'_> {
        let free = |ends: [FreeEnds; 2]| ends.map(|end| self.mode.free_ends().contains(end));
        let query = free([FreeEnds::QUERY_START, FreeEnds::QUERY_END]);
        let target = free([FreeEnds::TARGET_START, FreeEnds::TARGET_END]);
        let ([first_rows, last_rows], [first_columns, last_columns]) =
            oriented(query_in_rows, query, target);
        Rules {
            scheme: if query_in_rows {
                &self.scheme
            } else {
                &self.transposed
            },
            free: Overhangs {
                first_rows,
                last_rows,
                first_columns,
                last_columns,
            },
            local: self.mode == Mode::Local,
            query_in_rows,
        }
    }

    pub(crate) fn align(&self, query: &[u8], target: &[u8]) -> Alignment {
        self.try_align(query, target, Request::PLAIN)
            .expect("there is no cutoff")
    }

    pub(crate) fn score(&self, query: &[u8], target: &[u8]) -> Score {
        self.try_score(query, target, Request::PLAIN)
            .expect("there is no cutoff")
    }

    /// `None` if the pair is below the cutoff, or cancelled.
    pub(crate) fn try_align(
        &self,
        query: &[u8],
        target: &[u8],
        request: Request,
    ) -> Option<Alignment> {
        let problem = Problem::new(self, query, target, request);
        Some(problem.spell(&problem.best_path(true)?))
    }

    /// `None` if the pair is below the cutoff, or cancelled.
    pub(crate) fn try_score(&self, query: &[u8], target: &[u8], request: Request) -> Option<Score> {
        let path = Problem::new(self, query, target, request).best_path(false)?;
        Some(self.scheme.to_score(path.end.score))
    }

    /// For edit distance and LCS: compares any symbols, by equality alone. `None` if cancelled.
    pub(crate) fn align_symbols<T: Symbol>(
        &self,
        query: &[T],
        target: &[T],
        monitor: &dyn Monitor,
    ) -> Option<Alignment> {
        let request = Request {
            monitor,
            ..Request::PLAIN
        };
        match self.numbered(query, target) {
            Numbered::Bytes([query, target]) => self.try_align(&query, &target, request),
            Numbered::Wide([query, target]) => {
                let problem = Problem::new(self, &query, &target, request);
                Some(problem.spell(&problem.bitwise(true)?))
            }
        }
    }

    /// The score that [`Method::align_symbols`] would give.
    pub(crate) fn score_symbols<T: Symbol>(&self, query: &[T], target: &[T]) -> Score {
        match self.numbered(query, target) {
            Numbered::Bytes([query, target]) => self.score(&query, &target),
            Numbered::Wide([query, target]) => {
                let path = Problem::new(self, &query, &target, Request::PLAIN).bitwise(false);
                self.scheme
                    .to_score(path.expect("there is no cutoff").end.score)
            }
        }
    }

    fn numbered<T: Symbol>(&self, query: &[T], target: &[T]) -> Numbered {
        assert!(
            query.len().max(target.len()) <= self.longest_sequence,
            "a text has more than a billion symbols"
        );
        symbols::number([query, target])
    }

    /// The alignment that a path through the table of `rows` and `columns` stands for.
    pub(crate) fn spell<T: Symbol>(
        &self,
        path: &Path,
        rows: &[T],
        columns: &[T],
        query_in_rows: bool,
    ) -> Alignment {
        let (query, target) = oriented(
            query_in_rows,
            path.start.row..path.end.at.row,
            path.start.column..path.end.at.column,
        );
        Alignment {
            mode: self.mode,
            score: self.scheme.to_score(path.end.score),
            runs: spell::runs(path, rows, columns, query_in_rows),
            query,
            target,
        }
    }
}

/// Turns a query's and a target's into the rows' and the columns', or back.
pub(crate) fn oriented<T>(query_in_rows: bool, a: T, b: T) -> (T, T) {
    if query_in_rows { (a, b) } else { (b, a) }
}

/// Whether `E` holds local scores up to `highest`, and the global ones of the guide and the split.
pub(super) fn holds_local<E: Element>(scheme: &Scheme, highest: i64) -> bool {
    Local::fits::<E>(scheme) && Global::fits::<E>(scheme) && highest <= Local::ceiling::<E>(scheme)
}

/// One pair, as rows and columns.
struct Problem<'a, T> {
    method: &'a Method,
    rules: Rules<'a>,
    rows: &'a [T],
    columns: &'a [T],
    request: Request<'a>,
}

impl<'a, T: Symbol> Problem<'a, T> {
    /// The shorter sequence makes the columns, because a sweep holds one row.
    fn new(method: &'a Method, query: &'a [T], target: &'a [T], request: Request<'a>) -> Self {
        let query_in_rows = query.len() >= target.len();
        let (rows, columns) = oriented(query_in_rows, query, target);
        Self {
            method,
            rules: method.rules(query_in_rows),
            rows,
            columns,
            request,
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
        solve(table, self.request.cutoff, traced)
    }

    fn bitwise(&self, traced: bool) -> Option<Path> {
        let level = self.method.tuning.level;
        match self.method.measure {
            Measure::Lcs => self.by_strips(BitStrips::<Lcs>::new(self.rules, level), traced),
            _ => self.by_strips(BitStrips::<Edit>::new(self.rules, level), traced),
        }
    }

    fn spell(&self, path: &Path) -> Alignment {
        self.method
            .spell(path, self.rows, self.columns, self.rules.query_in_rows)
    }
}

impl Problem<'_, u8> {
    /// The best path, with its moves if it is `traced`. `None` if below the cutoff, or cancelled.
    fn best_path(&self, traced: bool) -> Option<Path> {
        if let Some(path) = self.by_wavefronts(traced) {
            let cells = self.rows.len() as u64 * self.columns.len() as u64;
            self.request.monitor.advance(cells);
            return (path.end.score >= self.request.cutoff).then_some(path);
        }
        if self.method.is_bit_parallel() {
            return self.bitwise(traced);
        }
        let scheme = &self.method.scheme;
        if self.method.mode == Mode::Local {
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

    /// `None` where wavefronts do not apply, or would take longer than the strips.
    fn by_wavefronts(&self, traced: bool) -> Option<Path> {
        let (method, length) = (self.method, self.columns.len());
        let mut fronts = Wavefronts::new(self.rules, self.rows, self.columns)?;
        if !method.is_bit_parallel() && !method.scheme.is_uniform_on(self.rows, self.columns) {
            return None;
        }
        let room = method.tuning.memory(2 * length) / size_of::<i32>();
        let end = fronts.best_end(
            method.tuning.level,
            room.min(length * method.tuning.wavefront_work),
            self.request.monitor,
        )?;
        Some(if traced {
            fronts.trace(end)
        } else {
            Path::without_moves(end)
        })
    }

    fn affine<E: Element, R: Recurrence>(&self, traced: bool) -> Option<Path> {
        self.by_strips(
            AffineStrips::<E, R>::new(self.rules, self.method.tuning.level),
            traced,
        )
    }
}
