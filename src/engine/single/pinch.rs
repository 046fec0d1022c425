//! Cuts the table of two nearly identical sequences into small *pieces*, at pairs of letters that
//! every best path has. Such a pair is *safe*.
//!
//! A best path that leaves the [draft](super::draft) and comes back loses no more on its detour than
//! the draft does. But it loses something on each [seed](super::losses) that it passes and that has no
//! second copy within its reach. So each break puts the draft in debt, seeds pay that off, and a pair
//! is safe where no debt is left from either direction:
//!
//! ```text
//! draft    ======X=================NNNN===================X===X=========
//! debt ->        ###               ###########            #######
//! debt <-      ###          ###########                 #######
//! safe     ----     --------                  ----------         -------
//! ```

use std::ops::Range;

use super::draft::{Break, Cell, Drafter};
use super::losses::{QUERY, TARGET};
use crate::engine::kernel::Overhangs;
use crate::engine::kernel::matching::{SHORTEST_SEED, find};

/// A seed has a second copy by chance once in this many times, at the most.
const SPARSENESS: usize = 8;

/// A rectangle of the table from one cell of the draft to a later one, or to a corner.
#[derive(Clone, Copy)]
pub(super) struct Piece<'a> {
    pub(super) from: Cell,
    pub(super) to: Cell,
    /// There is at least one. A run lies before and after each, but may be empty.
    pub(super) breaks: &'a [Break],
    pub(super) free: Overhangs,
}

impl<'a> Piece<'a> {
    pub(super) fn lengths(&self) -> [usize; 2] {
        [QUERY, TARGET].map(|side| self.to[side] - self.from[side])
    }

    /// The start and the length of the run before a break, or after the last.
    fn run(&self, index: usize) -> (Cell, usize) {
        let start = index
            .checked_sub(1)
            .map_or(self.from, |before| self.breaks[before].to);
        let end = self.breaks.get(index).map_or(self.to, |next| next.from);
        (start, end[QUERY] - start[QUERY])
    }

    /// What the draft scores here.
    pub(super) fn score(&self, matched: i64) -> i64 {
        let in_runs: usize = (0..=self.breaks.len()).map(|index| self.run(index).1).sum();
        matched * in_runs as i64 + self.breaks.iter().map(|one| one.score).sum::<i64>()
    }

    /// What the draft loses here, for the side that suits it better.
    pub(super) fn least_loss(&self) -> i64 {
        self.loss(QUERY).min(self.loss(TARGET))
    }

    fn loss(&self, side: usize) -> i64 {
        self.breaks.iter().map(|one| one.loss(side)).sum()
    }

    /// The letters of a side that are not plain, one bit for each code.
    pub(super) fn others(&self, side: usize) -> u32 {
        self.breaks
            .iter()
            .fold(0, |all, one| all | one.censuses[side].others)
    }

    fn is_free(&self, side: usize) -> bool {
        self.free.by_side()[side]
    }

    /// The smaller pieces between which every best path follows the draft. `None` if there is too
    /// much debt to try, or if cancelled.
    pub(super) fn pinch(&self, drafter: &Drafter) -> Option<Vec<Piece<'a>>> {
        let seeds = Seeds::new(self, drafter)?;
        let runs = 0..=self.breaks.len();
        let ahead = seeds.unpaid(runs.clone(), false)?;
        let behind = seeds.unpaid(runs.clone().rev(), true)?;
        let (mut pieces, mut from, mut first) = (Vec::new(), self.from, 0);
        for ((index, ahead), behind) in runs.zip(ahead).zip(behind.into_iter().rev()) {
            let (start, length) = self.run(index);
            if ahead + behind < length {
                let to = start.map(|index| index + ahead);
                pieces.extend(self.part(from, to, first..index));
                (from, first) = (start.map(|index| index + length - behind), index);
            }
        }
        pieces.extend(self.part(from, self.to, first..self.breaks.len()));
        Some(pieces)
    }

    fn part(&self, from: Cell, to: Cell, breaks: Range<usize>) -> Option<Self> {
        let (is_first, is_last) = (from == self.from, to == self.to);
        (!breaks.is_empty()).then(|| Self {
            from,
            to,
            breaks: &self.breaks[breaks],
            free: Overhangs {
                first_rows: self.free.first_rows && is_first,
                first_columns: self.free.first_columns && is_first,
                last_rows: self.free.last_rows && is_last,
                last_columns: self.free.last_columns && is_last,
            },
        })
    }
}

/// The seeds of one side of a piece.
struct Seeds<'a> {
    piece: &'a Piece<'a>,
    drafter: &'a Drafter<'a>,
    side: usize,
    length: usize,
    /// What a detour loses on each.
    worth: i64,
    /// A best path pairs a letter with one of the other side that lies at most so far before or after it.
    before: usize,
    after: usize,
}

impl<'a> Seeds<'a> {
    /// Takes the side whose debt takes fewer seeds to pay, unless those are more than it has.
    fn new(piece: &'a Piece<'a>, drafter: &'a Drafter<'a>) -> Option<Self> {
        let (losses, lengths) = (drafter.losses, piece.lengths());
        // A path with `pairs` pairs scores at most `matched * pairs`, less `extend` for each other
        // letter of a side that cannot hang over. That gives the fewest pairs of a best path.
        let (mut slope, mut needed) = (losses.matched, piece.score(losses.matched));
        for side in [QUERY, TARGET]
            .into_iter()
            .filter(|&side| !piece.is_free(side))
        {
            slope += drafter.rules.scheme.extend;
            needed += drafter.rules.scheme.extend * lengths[side] as i64;
        }
        let pairs = needed.checked_div(slope)?.max(0) as usize;
        let unpaired = lengths.map(|length| length - pairs);
        let bits = (SPARSENESS * (unpaired[QUERY] + unpaired[TARGET] + 1)).ilog2() + 1;
        let length = SHORTEST_SEED.max(bits.div_ceil(2) as usize);
        let of_side = |side: usize| {
            let worth = losses.of_seed(side, length, piece.others(1 - side), piece.is_free(side));
            let count = piece.loss(side).checked_div(worth)? as usize;
            let seeds = Self {
                piece,
                drafter,
                side,
                length,
                worth,
                before: unpaired[side],
                after: unpaired[1 - side],
            };
            (count < lengths[side] / length * 2 / 3).then_some((count, seeds))
        };
        let sides = [QUERY, TARGET].into_iter().filter_map(of_side);
        sides
            .min_by_key(|&(count, _)| count)
            .map(|(_, seeds)| seeds)
    }

    /// For each of the runs in turn, how many of its letters go by before no debt is left.
    fn unpaid(&self, runs: impl Iterator<Item = usize>, backward: bool) -> Option<Vec<usize>> {
        let (piece, free) = (self.piece, self.piece.free);
        let is_open = match backward {
            true => free.at_end(),
            false => free.at_start(),
        };
        // A tie must not be lost either, so a debt of 0 is still to be paid. A free end is such a
        // debt: a detour from there needs no gap.
        let mut debt = if is_open { 0 } else { -1 };
        let mut unpaid = Vec::with_capacity(piece.breaks.len() + 1);
        for index in runs {
            let ((start, length), mut passed) = (piece.run(index), 0);
            while debt >= 0 && passed + self.length <= length {
                if self.drafter.monitor.is_cancelled() {
                    return None;
                }
                let offset = if backward {
                    length - passed - self.length
                } else {
                    passed
                };
                if self.is_unique(start.map(|index| index + offset)) {
                    (debt, passed) = (debt - self.worth, passed + self.length);
                } else {
                    passed += self.length / 2;
                }
            }
            unpaid.push(if debt >= 0 { length } else { passed });
            let next = piece.breaks.get(index.wrapping_sub(backward.into()));
            if let Some(loss @ 1..) = next.map(|next| next.loss(self.side)) {
                debt = debt.max(0) + loss;
            }
        }
        Some(unpaid)
    }

    /// Whether a best path can pair the seed at this cell of a run with no other copy of it.
    fn is_unique(&self, at: Cell) -> bool {
        let (piece, own, other) = (self.piece, self.side, 1 - self.side);
        let seed = &self.drafter.sequences[own][at[own]..][..self.length];
        let straight = piece.from[other] + at[own] - piece.from[own];
        let starts = straight.saturating_sub(self.before).max(piece.from[other])
            ..(straight + self.after + 1).min(piece.to[other]);
        let text = self.drafter.sequences[other];
        find(self.drafter.level, seed, text, starts, Some(at[other])).is_none()
    }
}
