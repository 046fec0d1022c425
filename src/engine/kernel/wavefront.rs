//! Diagonal transition (Ukkonen 1985; with affine gaps, Marco-Sola and others 2021), for global
//! alignment of sequences that hardly differ, where a score depends only on whether letters are equal.
//!
//! A path's *loss* is what it scores below a path of matches alone. Along a diagonal the least loss
//! never falls, so it is enough to know how far each diagonal gets for each loss. The work grows
//! with the square of the loss, and not with the length.
//!
//! With `m` the score of a match, twice the loss is `x = 2 * (m - mismatch score)` for a mismatch, and
//! `o + length * e` for a gap, where `o = 2 * (open - extend)` and `e = m + 2 * extend`. In the names
//! of Marco-Sola and others, `M[s][k]` is the last row that diagonal `k` reaches with loss `s` at most:
//!
//! ```text
//! I[s][k] = max(M[s-o-e][k+1], I[s-e][k+1]) + 1                `down`: ends in a vertical gap
//! D[s][k] = max(M[s-o-e][k-1], D[s-e][k-1])                    `right`: in a horizontal one
//! M[s][k] = max(I[s][k], D[s][k], M[s-x][k] + 1, M[s-1][k])    `front`: then on while letters match
//! ```
//!
//! `x`, `o` and `e`, divided by their greatest common divisor, are `mismatch`, `opening` and `gap`.

use std::collections::VecDeque;

use super::level::dispatch;
use super::vector::Backend;
use super::{End, Level, Move, Path, Point, Rules};
use crate::engine::monitor::Monitor;
use crate::engine::scheme::gcd;

/// A row above every diagonal's first.
const UNREACHED: i32 = i32::MIN / 2;

/// What a front costs beside its diagonals, counted in diagonals.
const FRONT_COST: usize = 16;

/// The part of the budget that is spent before progress is judged: ragged starts are slow.
const TRIAL: usize = 12;

/// For each loss: the last row that each diagonal reaches with at most that. Diagonal `k` holds the
/// cells `(row, row + k)`. Both sequences count as continued by letters that match nothing.
pub(crate) struct Wavefronts<'a> {
    rules: Rules<'a>,
    rows: &'a [u8],
    columns: &'a [u8],
    mismatch: usize,
    opening: usize,
    gap: usize,
    /// Twice the score that one unit of loss stands for.
    unit: i64,
    fronts: Vec<Vec<i32>>,
}

impl<'a> Wavefronts<'a> {
    /// `None` unless the mode is global, and a match beats a mismatch and two gap residues. The
    /// caller vouches that all matches score alike, and all mismatches.
    pub(crate) fn new(rules: Rules<'a>, rows: &'a [u8], columns: &'a [u8]) -> Option<Self> {
        let (scheme, free) = (rules.scheme, rules.free);
        let (mismatch, gap) = (
            2 * (scheme.pair(0, 0) - scheme.pair(0, 1)),
            scheme.pair(0, 0) + 2 * scheme.extend,
        );
        if free.first_rows
            || free.last_rows
            || free.first_columns
            || free.last_columns
            || mismatch <= 0
            || gap <= 0
        {
            return None;
        }
        let unit = gcd(gcd(mismatch, gap), 2 * scheme.opening());
        let [mismatch, opening, gap] =
            [mismatch, 2 * scheme.opening(), gap].map(|loss| usize::try_from(loss / unit).ok());
        Some(Self {
            rules,
            rows,
            columns,
            mismatch: mismatch?,
            opening: opening?,
            gap: gap?,
            unit,
            fronts: Vec::new(),
        })
    }

    /// The end of the best path, unless finding it is likely to take more than `budget` diagonals
    /// or is cancelled.
    pub(crate) fn best_end(
        &mut self,
        level: Level,
        budget: usize,
        monitor: &dyn Monitor,
    ) -> Option<End> {
        let loss = dispatch!(level, backend => backend.run(#[inline(always)] || self.least_loss(budget, monitor)))?;
        let (rows, columns) = (self.rows.len(), self.columns.len());
        let folded = ((rows + columns) as i64 * self.gap as i64 - loss as i64) * self.unit / 2;
        Some(self.rules.end(folded, rows, columns))
    }

    #[inline(always)]
    fn least_loss(&mut self, budget: usize, monitor: &dyn Monitor) -> Option<usize> {
        let corner = Point {
            row: self.rows.len(),
            column: self.columns.len(),
        };
        if corner
            .row
            .abs_diff(corner.column)
            .saturating_pow(2)
            .saturating_mul(self.gap)
            > budget
        {
            return None;
        }
        // The fronts of paths that end in a gap, for the last `gap` losses.
        let (mut downs, mut rights) = (VecDeque::<Vec<i32>>::new(), VecDeque::<Vec<i32>>::new());
        let (mut spent, mut farthest) = (0, 0);
        loop {
            let loss = self.fronts.len();
            let width = 2 * (loss.saturating_sub(self.opening) / self.gap) + 1;
            let earlier = |by: usize| loss.checked_sub(by).map(|loss| &self.fronts[loss][..]);
            let (mut down, mut right) = (vec![UNREACHED; width], vec![UNREACHED; width]);
            if let Some(opened) = earlier(self.opening + self.gap) {
                for from in [opened, &downs.pop_front().unwrap_or_default()] {
                    raise(&mut down, from, -1, 1);
                }
                for from in [opened, &rights.pop_front().unwrap_or_default()] {
                    raise(&mut right, from, 1, 0);
                }
            }
            let mut front: Vec<i32> = down
                .iter()
                .zip(&right)
                .map(|(&down, &right)| down.max(right))
                .collect();
            raise(&mut front, earlier(1).unwrap_or(&[0]), 0, 0);
            raise(&mut front, earlier(self.mismatch).unwrap_or_default(), 0, 1);
            for (row, diagonal) in front.iter_mut().zip(-(width as i32 / 2)..) {
                let (rows, columns) = (
                    self.rows.get(*row as usize..),
                    self.columns.get((*row + diagonal) as usize..),
                );
                *row += common_prefix(rows.unwrap_or_default(), columns.unwrap_or_default()) as i32;
                farthest = farthest.max(*row);
            }
            self.fronts.push(front);
            if self.reaches(corner, Some(loss)) {
                return Some(loss);
            }
            if loss >= self.opening {
                downs.push_back(down);
                rights.push_back(right);
            }
            spent += width + FRONT_COST;
            // The work grows with the square of the way made, so the budget is released likewise.
            let progress = (f64::from(farthest) / corner.row.max(1) as f64).min(1.0);
            if monitor.is_cancelled()
                || spent > budget / TRIAL + (budget as f64 * progress * progress) as usize
            {
                return None;
            }
        }
    }

    /// Whether some path gets to a cell with at most this loss.
    fn reaches(&self, cell: Point, loss: Option<usize>) -> bool {
        let Some(front) = loss.map(|loss| &self.fronts[loss]) else {
            return false;
        };
        let place = (front.len() / 2 + cell.column).checked_sub(cell.row);
        place
            .and_then(|place| front.get(place))
            .is_some_and(|&row| row >= cell.row as i32)
    }

    /// The path to the end that [`Wavefronts::best_end`] gave, by the tie rule.
    pub(crate) fn trace(&self, end: End) -> Path {
        let (mut at, mut loss, mut moves) = (end.at, self.fronts.len() - 1, Vec::new());
        let gaps = if self.rules.query_in_rows {
            [Move::Vertical, Move::Horizontal]
        } else {
            [Move::Horizontal, Move::Vertical]
        };
        while at != Point::default() {
            let way = |direction: Move, length: usize, cost: usize| {
                let row = at
                    .row
                    .checked_sub(length * usize::from(direction != Move::Horizontal))?;
                let column = at
                    .column
                    .checked_sub(length * usize::from(direction != Move::Vertical))?;
                self.reaches(Point { row, column }, loss.checked_sub(cost))
                    .then_some((direction, length, cost, Point { row, column }))
            };
            let shortest_gap = |direction| {
                (1..=loss / self.gap)
                    .find_map(|length| way(direction, length, self.opening + length * self.gap))
            };
            let backward = self.rows[..at.row]
                .iter()
                .rev()
                .zip(self.columns[..at.column].iter().rev());
            let taken = match backward.take_while(|(a, b)| a == b).count() {
                0 => way(Move::Diagonal, 1, self.mismatch)
                    .or_else(|| gaps.into_iter().find_map(shortest_gap)),
                matches => way(Move::Diagonal, matches, 0),
            };
            let (direction, length, cost, before) = taken.expect("a path leads to this cell");
            (at, loss) = (before, loss - cost);
            match moves.last_mut() {
                Some((last, count)) if *last == direction => *count += length as u32,
                _ => moves.push((direction, length as u32)),
            }
        }
        Path {
            start: at,
            end,
            moves,
        }
    }
}

/// Raises each diagonal of `front` to where a move by `shift` diagonals and `rows` rows leads from
/// a narrower front. Both have diagonal 0 in their middle.
#[inline(always)]
fn raise(front: &mut [i32], from: &[i32], shift: isize, rows: i32) {
    let start = ((front.len() - from.len()) / 2).saturating_add_signed(shift);
    for (row, before) in front[start..].iter_mut().zip(from) {
        *row = (before + rows).max(*row);
    }
}

/// Eight letters at a time: on a wrong diagonal the first comparison is then nearly always the last.
#[inline(always)]
fn common_prefix(a: &[u8], b: &[u8]) -> usize {
    let mut length = 0;
    while let (Some(a), Some(b)) = (a[length..].first_chunk(), b[length..].first_chunk()) {
        match u64::from_le_bytes(*a) ^ u64::from_le_bytes(*b) {
            0 => length += 8,
            different => return length + different.trailing_zeros() as usize / 8,
        }
    }
    length
        + a[length..]
            .iter()
            .zip(&b[length..])
            .take_while(|(a, b)| a == b)
            .count()
}
