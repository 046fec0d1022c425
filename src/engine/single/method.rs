//! The settings that decide a pair's result, and what follows from them alone.

use super::losses::Losses;
use super::spell;
use super::striped::Striped;
use super::tuning::Tuning;
use crate::engine::kernel::penalties::Penalties;
use crate::engine::kernel::{Overhangs, Path, Rules};
use crate::engine::scheme::Scheme;
use crate::values::runs::Runs;
use crate::{Alignment, Alphabet, FreeEnds, Measure, Mode};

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
    pub(crate) losses: Option<Losses>,
    pub(super) penalties: Option<Penalties>,
    pub(super) striped: Striped,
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
            losses: Losses::new(&scheme),
            striped: Striped::new([&scheme, &transposed], mode == Mode::Local),
            penalties: Penalties::new(&scheme),
            alphabet,
            measure,
            scheme,
            transposed,
            mode,
        }
    }

    /// The same scoring and tuning in another mode.
    pub(crate) fn in_mode(&self, mode: Mode) -> Self {
        Self {
            tuning: self.tuning,
            ..Self::new(self.alphabet, self.measure, self.scheme.clone(), mode)
        }
    }

    /// Whether the bit-parallel kernels serve. They know equal and unequal letters, but no wildcards.
    pub(crate) fn is_bit_parallel(&self) -> bool {
        matches!(self.measure, Measure::EditDistance | Measure::Lcs) && self.scheme.is_uniform()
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

    /// The alignment that a path through the table of `rows` and `columns` stands for.
    pub(crate) fn spell(
        &self,
        path: &Path,
        rows: &[u8],
        columns: &[u8],
        query_in_rows: bool,
    ) -> Alignment {
        let runs = spell::of_codes(self.tuning.level, path, [rows, columns], query_in_rows);
        self.alignment(path, runs, query_in_rows)
    }

    pub(super) fn alignment(&self, path: &Path, runs: Runs, query_in_rows: bool) -> Alignment {
        let (query, target) = oriented(
            query_in_rows,
            path.start.row..path.end.at.row,
            path.start.column..path.end.at.column,
        );
        Alignment {
            mode: self.mode,
            score: self.scheme.to_score(path.end.score),
            runs,
            query,
            target,
        }
    }
}

/// Turns a query's and a target's into the rows' and the columns', or back.
pub(crate) fn oriented<T>(query_in_rows: bool, a: T, b: T) -> (T, T) {
    if query_in_rows { (a, b) } else { (b, a) }
}
