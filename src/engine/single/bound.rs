//! Which cells a path of a given score can cross.
//!
//! A path pairs each residue at most once, so from any cell on it gains at most the sum of the best
//! scores of the rows that are left, and at most that of the columns. The bound charges nothing for
//! opening a gap. A cell is *dead* if its score plus the bound is below the goal's score.

use std::ops::Range;

use super::frontier::{Chunk, Frontier};
use super::sweep::Table;
use crate::engine::kernel::Point;
use crate::engine::kernel::strip::{Strips, Symbol};
use crate::engine::scheme::Scheme;
use crate::values::sequence::CODES;

/// The paths that still matter.
#[derive(Debug, Clone, Copy)]
pub(super) struct Goal {
    pub(super) at: Point,
    /// Whether they may end before that cell.
    pub(super) open: bool,
    /// What they score at the least.
    pub(super) score: i64,
}

/// The most that the residues of one sequence can add to a plain and to a folded score.
pub(super) struct Gains {
    /// For the best letter.
    most: [i64; 2],
    /// How far the letters before each multiple of `chunk` fall short of `most`. Empty if flat.
    shortfall: Vec<[i64; 2]>,
    chunk: usize,
}

const PLAIN: usize = 0;
const FOLDED: usize = 1;

/// Shortfalls are summed in chunks no smaller than needed to keep this many.
const MOST_CHUNKS: usize = 1 << 16;

impl Gains {
    /// Takes every letter for the best.
    pub(super) fn flat(scheme: &Scheme) -> Self {
        Self {
            most: [scheme.best_pair, scheme.best_pair + 2 * scheme.extend],
            shortfall: Vec::new(),
            chunk: 1,
        }
    }

    /// Gives each letter its own best score, which is low for N and X. `pair` takes that letter first.
    fn by_letter<T: Symbol>(
        scheme: &Scheme,
        letters: &[T],
        chunk: usize,
        pair: impl Fn(u8, u8) -> i64,
    ) -> Self {
        let Self { most, .. } = Self::flat(scheme);
        let short: [[i64; 2]; CODES] = std::array::from_fn(|code| {
            let best = (0..CODES as u8)
                .map(|other| pair(code as u8, other))
                .max()
                .unwrap_or(0);
            [
                most[PLAIN] - best.max(0),
                most[FOLDED] - (best + 2 * scheme.extend).max(0),
            ]
        });
        let chunk = chunk.max(letters.len().div_ceil(MOST_CHUNKS));
        let (mut sum, mut shortfall) = ([0; 2], vec![[0; 2]]);
        for letters in letters.chunks_exact(chunk) {
            for &letter in letters {
                let [plain, folded] = short[letter.into() as usize % CODES];
                sum = [sum[PLAIN] + plain, sum[FOLDED] + folded];
            }
            shortfall.push(sum);
        }
        Self {
            most,
            shortfall,
            chunk,
        }
    }

    fn over(&self, kind: usize, range: Range<usize>) -> i64 {
        let whole_chunks = self
            .shortfall
            .get(range.start.div_ceil(self.chunk)..=range.end / self.chunk);
        let short = match whole_chunks {
            Some([before, .., after]) => after[kind] - before[kind],
            _ => 0,
        };
        self.most[kind] * range.len() as i64 - short
    }
}

impl<T: Symbol, K: Strips<T>> Table<'_, T, K> {
    /// Spends a pass over both sequences on a tighter bound.
    pub(super) fn tighten_bound(&mut self) {
        let (scheme, chunk) = (self.kernel.rules().scheme, self.tuning.chunk);
        if usize::from(scheme.uniform_below) < CODES {
            self.row_gains = Gains::by_letter(scheme, self.rows, chunk, |a, b| scheme.pair(a, b));
            self.column_gains =
                Gains::by_letter(scheme, self.columns, chunk, |a, b| scheme.pair(b, a));
        }
    }

    fn gain(&self, kind: usize, row: usize, column: usize, goal: Goal) -> i64 {
        self.row_gains
            .over(kind, row..goal.at.row)
            .min(self.column_gains.over(kind, column..goal.at.column))
    }

    /// Whether a cell whose folded score is at most `ceiling` may be alive.
    fn may_live(&self, ceiling: i64, at: Point, goal: Goal) -> bool {
        let (kind, unfold_at) = if goal.open {
            (PLAIN, at)
        } else {
            (FOLDED, goal.at)
        };
        ceiling + self.gain(kind, at.row, at.column, goal) - self.rules().fold(unfold_at)
            >= goal.score
    }

    /// Whether a path that matters may start at this cell, or at any below it or to its right.
    fn may_start(&self, row: usize, column: usize, goal: Goal) -> bool {
        self.gain(PLAIN, row, column, goal) >= goal.score
    }

    /// Whether a path that matters may start below the frontier.
    fn has_starts(&self, frontier: &Frontier<K::Cell>, goal: Goal) -> bool {
        self.rules().free.first_rows && frontier.start == 0 && self.may_start(frontier.row, 0, goal)
    }

    /// Trims the frontier to the chunks that are alive and pass `test`. Returns a ceiling on the
    /// folded scores of those, or `None` if no path is left, from the frontier or from below it.
    pub(super) fn prune(
        &self,
        frontier: &mut Frontier<K::Cell>,
        goal: Goal,
        test: impl Fn(Chunk) -> bool,
    ) -> Option<i64> {
        if frontier.end() > goal.at.column {
            self.trim(frontier, frontier.start, goal.at.column);
        }
        let (row, has_starts) = (frontier.row, self.has_starts(frontier, goal));
        let chunks = self.chunks(frontier);
        let mut alive = (chunks.into_iter()).filter(|&chunk| {
            self.may_live(
                chunk.ceiling,
                Point {
                    row,
                    column: chunk.first,
                },
                goal,
            ) && test(chunk)
        });
        let Some(last) = alive.next_back() else {
            self.trim(frontier, frontier.start, frontier.start);
            return has_starts.then_some(self.rules().fold(Point { row, column: 0 }));
        };
        let first = if has_starts {
            0
        } else {
            alive.next().unwrap_or(last).first
        };
        self.trim(frontier, first, last.last);
        Some(last.ceiling)
    }

    /// A column that is dead in all rows from the frontier's to `last_row`, or the goal's own.
    /// `ceiling` is what [`Table::prune`] gave.
    pub(super) fn reach(
        &self,
        frontier: &Frontier<K::Cell>,
        mut ceiling: i64,
        last_row: usize,
        goal: Goal,
    ) -> usize {
        let (rules, row) = (self.rules(), frontier.row);
        let first_failing = |from: usize, holds: &dyn Fn(usize) -> bool| {
            let mut columns = (from..goal.at.column).step_by(self.tuning.chunk);
            columns
                .find(|&column| !holds(column))
                .unwrap_or(goal.at.column)
        };
        if self.has_starts(frontier, goal) {
            let column = if rules.local {
                first_failing(0, &|column| self.may_start(row, column, goal))
            } else {
                0
            };
            ceiling = ceiling.max(rules.fold(Point {
                row: last_row,
                column,
            }));
        }
        // Folding is worth up to two extensions a row to a path; going down takes one of them back.
        let in_strip = match goal.open {
            true => {
                self.row_gains.over(PLAIN, row..last_row)
                    + 2 * rules.fold(Point {
                        row: last_row - row,
                        column: 0,
                    })
            }
            false => self.row_gains.over(FOLDED, row..last_row),
        };
        first_failing(frontier.end(), &|column| {
            self.may_live(
                ceiling + in_strip,
                Point {
                    row: last_row,
                    column,
                },
                goal,
            )
        })
    }
}
