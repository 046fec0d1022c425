//! Short pairs that hardly differ, one to a lane: a narrow band around the main diagonal, from corner
//! to corner, where a score depends only on whether letters are equal.
//!
//! A cell holds [`TOP`] less its least [loss](super::penalties), in a byte. That is the local
//! recurrence with a match of 0 and a head start for the first cell: whatever starts elsewhere, or
//! loses too much, stays at the floor. Only these scores are kept, and a path is traced from them.
//!
//! A row holds the cells from `reach` columns before the main diagonal to `reach` after it. So a pair
//! comes from the same *place* of the row above, and a vertical gap from the next one.
//!
//! A result counts if it loses less than any path that leaves the band. Then the band holds all best paths.

use super::affine::{Constants, Link, Local, Recurrence};
use super::interleave::{Word, deal, interleave};
use super::level::dispatch;
use super::penalties::{Penalties, Step};
use super::scratch::Scratch;
use super::vector::{Backend, Vector};
use super::{Level, Move, Point, Rules};
use crate::Operation;
use crate::values::runs::Runs;

/// The score of a cell with no loss.
const TOP: usize = u8::MAX as usize;

/// The band has a diagonal on either side for this many letters, and two more.
const LETTERS_A_DIAGONAL: usize = 36;

/// The lanes of one vector, with the queries in the rows.
#[derive(Clone, Copy)]
pub(crate) struct Band<'a> {
    rules: Rules<'a>,
    penalties: Penalties,
    level: Level,
    /// The lowest score. Nothing that is taken from it wraps.
    floor: usize,
}

impl<'a> Band<'a> {
    /// `None` without vectors, or unless a byte holds the loss of a few edits.
    pub(crate) fn new(rules: Rules<'a>, penalties: Penalties, level: Level) -> Option<Self> {
        let floor = penalties.mismatch.max(penalties.gap);
        let fits = floor + 2 * floor.max(penalties.opening + penalties.gap) < TOP;
        (fits && level.lanes::<u8>() > 1).then_some(Self {
            rules,
            penalties,
            level,
            floor,
        })
    }

    /// The diagonals on either side of the main one, for sequences of up to this length.
    pub(crate) fn reach(length: usize) -> usize {
        2 + length / LETTERS_A_DIAGONAL
    }

    /// Takes at most a pair for each lane. Visits those that the band settles, by their place, with
    /// their score and, if `traced`, their runs.
    pub(crate) fn align(
        &self,
        pairs: &[[&[u8]; 2]],
        traced: bool,
        visit: &mut dyn FnMut(usize, i64, Option<Runs>),
    ) {
        dispatch!(self.level, backend => backend.run(#[inline(always)] || {
            self.align_on(backend, pairs, traced, visit)
        }))
    }

    #[inline(always)]
    fn align_on<B: Backend>(
        &self,
        backend: B,
        pairs: &[[&[u8]; 2]],
        traced: bool,
        visit: &mut dyn FnMut(usize, i64, Option<Runs>),
    ) {
        let lanes = B::Of::<u8>::LANES;
        let length = pairs.as_flattened().iter().map(|codes| codes.len()).max();
        let Some(length) = length.filter(|_| lanes > 1) else {
            return;
        };
        let (reach, blank) = (Self::reach(length), B::Of::<u8>::splat(backend, 0));
        let width = 2 * reach + 1;

        // Zeros go before both sides, so that the first cell is one more match.
        let size = (length + width).next_multiple_of(8) * lanes / 8;
        let mut words = Scratch::new(2 * size + 2 * lanes, Word::default());
        let (rows, columns) = words[..2 * size + 2 * lanes].split_at_mut(size + lanes);
        let mut highest = blank;
        for (side, words, before) in [(0, &mut *rows, 1), (1, &mut *columns, reach + 1)] {
            words.fill(Word::default());
            let words = &mut words[before * lanes / 8..][..length.div_ceil(8) * lanes];
            for (lane, pair) in pairs.iter().enumerate() {
                deal(pair[side], lane, lanes, words);
            }
            interleave(words, lanes);
            for letters in words.as_flattened().chunks_exact(lanes) {
                highest = highest.max(Vector::load(backend, letters));
            }
        }
        let mut table = Scratch::new((length + 2) * width, blank);
        let table = &mut table[..(length + 2) * width];
        backend.run(
            #[inline(always)]
            || {
                self.fill(
                    backend,
                    rows.as_flattened(),
                    columns.as_flattened(),
                    width,
                    table,
                )
            },
        );

        let mut steps = Vec::with_capacity(32);
        for (lane, &pair @ [query, target]) in pairs.iter().enumerate() {
            let loss_at = |cell: Point| {
                let place = (reach + cell.column).wrapping_sub(cell.row);
                match place < width {
                    true => TOP - usize::from(table[(cell.row + 1) * width + place].lanes()[lane]),
                    false => TOP,
                }
            };
            let surplus = query.len().abs_diff(target.len());
            let loss = loss_at(Point {
                row: query.len(),
                column: target.len(),
            });
            if loss >= TOP - self.floor
                || loss >= self.penalties.straying(surplus, reach - surplus)
                || highest.lanes()[lane] >= self.rules.scheme.uniform_below
            {
                continue;
            }
            if traced {
                steps.clear();
                self.penalties.trace(
                    backend,
                    &self.rules,
                    (pair, loss),
                    |cell, loss| loss_at(cell) <= loss,
                    |step| join(&mut steps, step),
                );
            }
            let score = self.penalties.end(&self.rules, pair, loss).score;
            visit(
                lane,
                score,
                traced.then(|| steps.iter().rev().copied().collect()),
            );
        }
    }

    /// Fills the table row by row, after a first row that holds the head start.
    #[inline(always)]
    fn fill<V: Vector<Element = u8>>(
        &self,
        backend: V::Backend,
        rows: &[u8],
        columns: &[u8],
        width: usize,
        table: &mut [V],
    ) {
        let Penalties {
            mismatch,
            opening,
            gap,
            ..
        } = self.penalties;
        let with = Constants::<V>::above(backend, self.floor, opening + gap, gap);
        let (matched, mismatched) = (V::splat(backend, 0), V::splat(backend, -(mismatch as i64)));
        let floor = Link::both(with.zero);
        // The vertical gaps out of the places of a row, and none from beyond the last.
        let mut gaps = vec![with.zero; width + 1];
        let (mut before, rest) = table.split_at_mut(width);
        before.fill(with.zero);
        before[width / 2] = V::splat(backend, TOP as i64);
        for (row, scores) in rest.chunks_exact_mut(width).enumerate() {
            let letter = V::load(backend, &rows[row * V::LANES..]);
            let columns = &columns[row * V::LANES..][..width * V::LANES];
            let (mut left, gaps, diagonal) = (floor, &mut gaps[..width + 1], &before[..width]);
            for (place, column) in (0..width).zip(columns.chunks_exact(V::LANES)) {
                let pair = V::select(letter.equals(V::load(backend, column)), matched, mismatched);
                let mut above = Link {
                    score: diagonal[place],
                    gap: gaps[place + 1],
                };
                Local::cell(&with, pair, matched, &mut left, &mut above);
                (scores[place], gaps[place]) = (left.score, above.gap);
            }
            before = scores;
        }
    }
}

/// Adds a step to the runs of a path.
#[inline(always)]
fn join(runs: &mut Vec<(Operation, usize)>, step: Step) {
    let operation = match step.direction {
        Move::Diagonal if step.loss == 0 => Operation::Match,
        Move::Diagonal => Operation::Mismatch,
        Move::Vertical => Operation::Insertion,
        Move::Horizontal => Operation::Deletion,
    };
    match runs.last_mut() {
        Some((last, length)) if *last == operation => *length += step.length,
        _ => runs.push((operation, step.length)),
    }
}
