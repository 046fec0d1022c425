//! A *draft*: some path through the table of two nearly identical sequences, found by following
//! diagonals. It need not be the best. A poor one costs time, never exactness.
//!
//! It consists of *runs* of equal plain letters, and of the *breaks* between them. A break is crossed
//! by pairs of letters and at most one gap.

use super::losses::{Census, Losses, QUERY, TARGET};
use crate::engine::kernel::matching::{common_suffix, find, plain_prefix};
use crate::engine::kernel::{Level, Rules};
use crate::engine::monitor::Monitor;

/// A cell of the table: how many letters of the query and of the target lie before it.
pub(super) type Cell = [usize; 2];

/// So many equal letters confirm the diagonal that the draft is on.
const SHORTEST_RUN: usize = 10;

/// After so many mismatches with no run between them, it looks for another diagonal.
const MOST_MISMATCHES: usize = 4;

/// Beyond a first few, there may be a break for this many letters. More would leave no run safe.
const LETTERS_A_BREAK: usize = 20;
const FIRST_BREAKS: usize = 12;

#[derive(Debug, Clone, Copy)]
pub(super) struct Break {
    pub(super) from: Cell,
    pub(super) to: Cell,
    pub(super) score: i64,
    /// Of its letters, by side.
    pub(super) censuses: [Census; 2],
}

impl Break {
    pub(super) fn loss(&self, side: usize) -> i64 {
        self.censuses[side].gain - self.score
    }
}

/// A pair, with the query in the rows.
#[derive(Clone, Copy)]
pub(super) struct Drafter<'a> {
    pub(super) rules: Rules<'a>,
    pub(super) losses: &'a Losses,
    pub(super) sequences: [&'a [u8]; 2],
    pub(super) level: Level,
    pub(super) monitor: &'a dyn Monitor,
}

impl Drafter<'_> {
    /// The breaks in order. The first and the last touch the corners, and may be empty.
    /// `None` if the two differ too much, or if cancelled.
    pub(super) fn breaks(&self) -> Option<Vec<Break>> {
        let (mut bounds, mut from) = (Vec::with_capacity(64), [0; 2]);
        while let Some((to, length)) = self.next_run(from) {
            bounds.push((from, to));
            from = to.map(|index| index + length);
            if bounds.len() > FIRST_BREAKS + from[QUERY].min(from[TARGET]) / LETTERS_A_BREAK
                || self.monitor.is_cancelled()
            {
                return None;
            }
        }
        let corner = self.sequences.map(<[u8]>::len);
        bounds.push((from, corner));
        let in_breaks = bounds
            .iter()
            .map(|(from, to)| (to[0] - from[0]).min(to[1] - from[1]));
        if 2 * in_breaks.sum::<usize>() > corner[QUERY].min(corner[TARGET]) {
            return None;
        }
        let cross = |(from, to)| (!self.monitor.is_cancelled()).then(|| self.cross(from, to));
        bounds.into_iter().map(cross).collect()
    }

    fn run_at(&self, at: Cell) -> usize {
        let [query, target] = [QUERY, TARGET].map(|side| &self.sequences[side][at[side]..]);
        plain_prefix(self.level, query, target, self.losses.last_plain)
    }

    /// The start and the length of a run at or after this cell.
    fn next_run(&self, from: Cell) -> Option<(Cell, usize)> {
        let ([query, target], last_plain) = (self.sequences, self.losses.last_plain);
        // Letters that are not plain, such as N, say nothing against a diagonal.
        let (mut at, mut known, mut mismatches) = (from, from, 0);
        while let (Some(&a), Some(&b)) = (query.get(at[QUERY]), target.get(at[TARGET]))
            && mismatches < MOST_MISMATCHES
        {
            let mut length = 1;
            if a.max(b) > last_plain {
                known = at;
            } else if a == b {
                length = self.run_at(at);
                if length >= SHORTEST_RUN {
                    return Some((at, length));
                }
            } else {
                mismatches += 1;
            }
            at = at.map(|index| index + length);
        }
        let found = self.other_diagonal(from, known)?;
        let [query, target] =
            [QUERY, TARGET].map(|side| &self.sequences[side][from[side]..found[side]]);
        let before = &query[query.len() - common_suffix(query, target)..];
        let plain = before
            .iter()
            .rev()
            .take_while(|&&code| code <= last_plain)
            .count();
        let start = found.map(|index| index - plain);
        Some((start, self.run_at(start)))
    }

    /// Looks for stretches of the query, ever farther on from `known`, in ever more of the target.
    fn other_diagonal(&self, from: Cell, known: Cell) -> Option<Cell> {
        let [query, target] = self.sequences;
        let mut ahead = 2;
        while !self.monitor.is_cancelled() {
            let (start, straight) = (known[QUERY] + ahead, known[TARGET] + ahead);
            let reach = 16 + 8 * ahead;
            let seed = query
                .get(start..)?
                .get(..8 + reach.ilog2() as usize * 3 / 4)?;
            let starts = straight.saturating_sub(reach).max(from[TARGET])..straight + reach;
            if seed.iter().all(|&code| code <= self.losses.last_plain)
                && let Some(found) = find(self.level, seed, target, starts, None)
            {
                return Some([start, found]);
            }
            ahead += 6 + ahead / 8;
        }
        None
    }

    /// The better of a gap before all pairs, and a gap after them.
    fn cross(&self, from: Cell, to: Cell) -> Break {
        let (scheme, free) = (self.rules.scheme, self.rules.free);
        let letters = [QUERY, TARGET].map(|side| &self.sequences[side][from[side]..to[side]]);
        let [query, target] = letters;
        let (pairs, surplus) = (
            query.len().min(target.len()),
            query.len().abs_diff(target.len()),
        );
        let ungapped = |query: &[u8], target: &[u8]| -> i64 {
            let pair = |(&a, &b): (&u8, &u8)| match self.losses.last_plain {
                u8::MAX => scheme.pair(0, (a != b).into()),
                _ => scheme.pair(a, b),
            };
            query.iter().zip(target).map(pair).sum()
        };
        let mut score = ungapped(query, target);
        if surplus > 0 {
            let (free_start, free_end) = match query.len() > target.len() {
                true => (free.first_rows, free.last_rows),
                false => (free.first_columns, free.last_columns),
            };
            let gap = |is_free: bool| {
                i64::from(!is_free) * (scheme.opening() + surplus as i64 * scheme.extend)
            };
            let gap_first = ungapped(
                &query[query.len() - pairs..],
                &target[target.len() - pairs..],
            ) - gap(free_start && from == [0; 2]);
            score = gap_first.max(score - gap(free_end && to == self.sequences.map(<[u8]>::len)));
        }
        Break {
            from,
            to,
            score,
            censuses: [QUERY, TARGET].map(|side| self.losses.census(side, letters[side])),
        }
    }
}
