//! Turns a query and a target into rows and columns, and picks the kernel for them.

use std::collections::HashMap;

use super::sweep::Table;
use super::{Tuning, spell};
use crate::engine::kernel::affine::{Global, Local, Recurrence};
use crate::engine::kernel::bitwise::{Edit, Lcs};
use crate::engine::kernel::strip::{AffineStrips, BitStrips, Strips, Symbol};
use crate::engine::kernel::wavefront::Wavefronts;
use crate::engine::kernel::{Element, Overhangs, Rules, Trail};
use crate::engine::monitor::{Monitor, Unmonitored};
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

/// What is wanted of one pair.
#[derive(Clone, Copy)]
pub(crate) struct Request<'a> {
    pub(crate) path: bool,
    /// A pair that scores less than this is of no interest.
    pub(crate) cutoff: i64,
    /// Whether to spread the pair over the current rayon pool.
    pub(crate) parallel: bool,
    pub(crate) monitor: &'a dyn Monitor,
}

impl Request<'_> {
    /// Below every score, and far enough from the end of the range to be added to.
    pub(crate) const NO_CUTOFF: i64 = i64::MIN / 2;

    const SCORE: Self = Self {
        path: false,
        cutoff: Self::NO_CUTOFF,
        parallel: false,
        monitor: &Unmonitored,
    };
    const PATH: Self = Self {
        path: true,
        ..Self::SCORE
    };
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
        self.solve(query, target, Request::PATH)
            .expect("there is no cutoff")
    }

    pub(crate) fn score(&self, query: &[u8], target: &[u8]) -> Score {
        self.solve(query, target, Request::SCORE)
            .expect("there is no cutoff")
            .score
    }

    /// For `Edit` and `Lcs`: compares any symbols, by equality alone.
    pub(crate) fn align_symbols<T: Symbol>(&self, query: &[T], target: &[T]) -> Alignment {
        self.solve_symbols(query, target, true)
    }

    /// As [`Method::align_symbols`]; without `path`, only the result's score has a meaning.
    pub(crate) fn solve_symbols<T: Symbol>(
        &self,
        query: &[T],
        target: &[T],
        path: bool,
    ) -> Alignment {
        assert!(
            query.len().max(target.len()) <= self.longest_sequence,
            "a text has more than a billion symbols"
        );
        // Numbered as they appear, the symbols differ in as few bits as can be.
        let mut numbers = HashMap::<u32, u32, foldhash::fast::RandomState>::default();
        let [query, target] = [query, target].map(|symbols| -> Vec<u32> {
            let number = |&symbol: &T| {
                let next = numbers.len() as u32;
                *numbers.entry(symbol.into()).or_insert(next)
            };
            symbols.iter().map(number).collect()
        });
        let request = Request {
            path,
            ..Request::SCORE
        };
        let bytes = |numbers: &[u32]| Vec::from_iter(numbers.iter().map(|&number| number as u8));
        let alignment = match numbers.len() {
            ..=256 => self.solve(&bytes(&query), &bytes(&target), request),
            _ => Problem::new(self, &query, &target, request).bitwise(),
        };
        alignment.expect("there is no cutoff")
    }

    /// `None` if the pair is below the cutoff. Without a path, only the result's score has a meaning.
    pub(crate) fn solve(&self, query: &[u8], target: &[u8], request: Request) -> Option<Alignment> {
        let pair = Problem::new(self, query, target, request);
        if let Some(trail) = pair.by_wavefronts() {
            request
                .monitor
                .advance(query.len() as u64 * target.len() as u64);
            return (trail.end.score >= request.cutoff).then(|| pair.spell(&trail));
        }
        if self.is_bit_parallel() {
            return pair.bitwise();
        }
        let scheme = &self.scheme;
        if self.mode == Mode::Local {
            let highest = scheme.best_pair * pair.columns.len() as i64;
            if holds_local::<i16>(scheme, highest) {
                pair.affine::<i16, Local>()
            } else if holds_local::<i32>(scheme, highest) {
                pair.affine::<i32, Local>()
            } else {
                pair.affine::<i64, Local>()
            }
        } else if Global::fits::<i8>(scheme) {
            pair.affine::<i8, Global>()
        } else if Global::fits::<i16>(scheme) {
            pair.affine::<i16, Global>()
        } else if Global::fits::<i32>(scheme) {
            pair.affine::<i32, Global>()
        } else {
            pair.affine::<i64, Global>()
        }
    }

    /// The alignment that a trail through the table of `rows` and `columns` stands for.
    pub(crate) fn spell<T: Symbol>(
        &self,
        trail: &Trail,
        rows: &[T],
        columns: &[T],
        query_in_rows: bool,
    ) -> Alignment {
        let (query, target) = oriented(
            query_in_rows,
            trail.start.row..trail.end.at.row,
            trail.start.column..trail.end.at.column,
        );
        Alignment {
            score: self.scheme.to_score(trail.end.score),
            runs: spell::runs(trail, rows, columns, query_in_rows),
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
fn holds_local<E: Element>(scheme: &Scheme, highest: i64) -> bool {
    Local::fits::<E>(scheme) && Global::fits::<E>(scheme) && highest <= Local::ceiling::<E>(scheme)
}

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

    fn run(&self, kernel: impl Strips<T>) -> Option<Alignment> {
        let table = Table::new(
            kernel,
            self.rows,
            self.columns,
            &self.method.tuning,
            self.request.parallel,
        );
        table.solve(self.request).map(|trail| self.spell(&trail))
    }

    fn bitwise(&self) -> Option<Alignment> {
        let level = self.method.tuning.level;
        match self.method.measure {
            Measure::Lcs => self.run(BitStrips::<Lcs>::new(self.rules, level)),
            _ => self.run(BitStrips::<Edit>::new(self.rules, level)),
        }
    }

    fn spell(&self, trail: &Trail) -> Alignment {
        self.method
            .spell(trail, self.rows, self.columns, self.rules.query_in_rows)
    }
}

impl Problem<'_, u8> {
    /// `None` where wavefronts do not apply, or would take longer than the strips.
    fn by_wavefronts(&self) -> Option<Trail> {
        let (method, length) = (self.method, self.columns.len());
        let mut fronts = Wavefronts::new(self.rules, self.rows, self.columns)?;
        if !method.is_bit_parallel() && !method.scheme.is_uniform_on(self.rows, self.columns) {
            return None;
        }
        let room = method.tuning.memory(2 * length) / size_of::<i32>();
        let end = fronts.best_end(
            method.tuning.level,
            room.min(length * method.tuning.wavefront_work),
        )?;
        Some(if self.request.path {
            fronts.trace(end)
        } else {
            Trail::without_moves(end)
        })
    }

    fn affine<E: Element, R: Recurrence>(&self) -> Option<Alignment> {
        self.run(AffineStrips::<E, R>::new(
            self.rules,
            self.method.tuning.level,
        ))
    }
}
