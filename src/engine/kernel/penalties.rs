//! A scoring by equality alone, as losses; and the best path, given the least loss of its cells.
//!
//! A path's *loss* is what it scores below a path of matches alone. With `m` the score of a match,
//! twice the loss is `x = 2 * (m - mismatch score)` for a mismatch, and `o + length * e` for a gap,
//! where `o = 2 * (open - extend)` and `e = m + 2 * extend`.

use super::matching::equal_before;
use super::vector::Backend;
use super::{End, Move, Point, Rules};
use crate::engine::scheme::{Scheme, gcd};

/// `x`, `o` and `e`, divided by their greatest common divisor.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Penalties {
    pub(super) mismatch: usize,
    pub(super) opening: usize,
    pub(super) gap: usize,
    /// Twice the score that one unit of loss stands for.
    pub(super) unit: i64,
}

/// Some columns of a path: matches, one mismatch, or a gap.
#[derive(Debug, Clone, Copy)]
pub(super) struct Step {
    pub(super) direction: Move,
    pub(super) length: usize,
    pub(super) loss: usize,
}

impl Penalties {
    /// `None` unless a match beats a mismatch and two gap residues.
    pub(crate) fn new(scheme: &Scheme) -> Option<Self> {
        let mismatch = 2 * (scheme.pair(0, 0) - scheme.pair(0, 1));
        let gap = scheme.pair(0, 0) + 2 * scheme.extend;
        if mismatch <= 0 || gap <= 0 {
            return None;
        }
        let unit = gcd(gcd(mismatch, gap), 2 * scheme.opening());
        // Each unit of loss takes a wavefront, so larger ones would never pay.
        let units = |loss: i64| u16::try_from(loss / unit).ok().map(usize::from);
        Some(Self {
            mismatch: units(mismatch)?,
            opening: units(2 * scheme.opening())?,
            gap: units(gap)?,
            unit,
        })
    }

    /// The least loss of a path that strays more than `margin` diagonals beyond those of the two
    /// corners, which lie `surplus` apart. It has a gap each way.
    #[inline(always)]
    pub(super) fn straying(&self, surplus: usize, margin: usize) -> usize {
        2 * self.opening + self.gap * (surplus + 2 * margin + 2)
    }

    /// The end of a path from corner to corner that has this loss.
    #[inline(always)]
    pub(super) fn end(&self, rules: &Rules, [rows, columns]: [&[u8]; 2], loss: usize) -> End {
        let letters = (rows.len() + columns.len()) as i64;
        let folded = (letters * self.gap as i64 - loss as i64) * self.unit / 2;
        rules.end(folded, rows.len(), columns.len())
    }

    /// Visits the steps of the best path by the tie rule, from the last to the first.
    ///
    /// `reaches` tells whether some path gets to a cell with at most a loss, and may miss cells of no
    /// best path. Equal letters need no question: the least loss never falls along a diagonal.
    #[inline(always)]
    pub(super) fn trace<B: Backend>(
        &self,
        backend: B,
        rules: &Rules,
        ([rows, columns], mut loss): ([&[u8]; 2], usize),
        reaches: impl Fn(Point, usize) -> bool,
        mut visit: impl FnMut(Step),
    ) {
        let mut at = Point {
            row: rows.len(),
            column: columns.len(),
        };
        loop {
            let length = equal_before(backend, rows, columns, at);
            if length > 0 {
                (at.row, at.column) = (at.row - length, at.column - length);
                visit(Step {
                    direction: Move::Diagonal,
                    length,
                    loss: 0,
                });
            }
            if at == Point::default() {
                return;
            }
            let leads_here = |step: &Step| {
                let before = step.start(at).zip(loss.checked_sub(step.loss));
                before.is_some_and(|(cell, loss)| reaches(cell, loss))
            };
            let mut step = Step {
                direction: Move::Diagonal,
                length: 1,
                loss: self.mismatch,
            };
            if !leads_here(&step) {
                step =
                    (self.gaps(rules, loss).find(leads_here)).expect("a path leads to this cell");
            }
            (at, loss) = (step.start(at).unwrap_or_default(), loss - step.loss);
            visit(step);
        }
    }

    /// The gaps of at most this loss, in the order of the tie rule.
    #[inline(always)]
    fn gaps(&self, rules: &Rules, loss: usize) -> impl Iterator<Item = Step> {
        let directions = match rules.query_in_rows {
            true => [Move::Vertical, Move::Horizontal],
            false => [Move::Horizontal, Move::Vertical],
        };
        // Where opening is free, a gap is as good in single steps.
        let longest = match self.opening {
            0 => 1,
            opening => loss.saturating_sub(opening) / self.gap,
        };
        (0..2 * longest).map(move |index| {
            let is_second = index >= longest;
            let length = index + 1 - longest * usize::from(is_second);
            Step {
                direction: directions[usize::from(is_second)],
                length,
                loss: self.opening + length * self.gap,
            }
        })
    }
}

impl Step {
    /// The cell from which it leads to `end`, if the table has one.
    #[inline(always)]
    fn start(&self, end: Point) -> Option<Point> {
        let along = |other: Move| self.length * usize::from(self.direction != other);
        Some(Point {
            row: end.row.checked_sub(along(Move::Horizontal))?,
            column: end.column.checked_sub(along(Move::Vertical))?,
        })
    }
}
