//! Edit distance and LCS length of several row sequences, one to a lane, against shared columns.
//!
//! Each sequence ends at the last bit of the last word. The rows in front of it hand the top edge
//! down unchanged.
//!
//! From corner to corner, only a band of diagonals is computed (Ukkonen 1985). A path that strays
//! `w` diagonals beyond those of the corners has `w` pairs fewer, so a result that loses no more
//! than `w` best pairs is exact. The width is guessed from the results before; a result that proves
//! the guess too narrow also gives a width that is enough.

use std::ops::Range;

use crate::engine::kernel::bitwise::{Across, BitRecurrence, Down};
use crate::engine::kernel::level::dispatch;
use crate::engine::kernel::vector::{Backend, Vector};
use crate::engine::kernel::{Level, Point, Rules};
use crate::engine::monitor::Monitor;
use crate::values::sequence::CODES;

/// Columns for which the band keeps its words.
const STAIR: usize = 16;

/// Columns between two looks at the monitor: the columns may be a whole chromosome.
const COLUMNS_UNWATCHED: usize = 4096;

/// Guesses are fractions of the shorter length, in these parts.
const PARTS: usize = 256;

/// For each of `columns` in turn, its score against each of `rows`, of which there are at most as
/// many as 64-bit lanes. A score below `cutoff` may come out too low. The last rows may not be free.
pub(crate) fn bit_scores<R: BitRecurrence>(
    level: Level,
    rules: &Rules,
    rows: &[&[u8]],
    columns: &[&[u8]],
    cutoff: i64,
    monitor: &dyn Monitor,
) -> Vec<i64> {
    fn on<B: Backend, R: BitRecurrence>(
        backend: B,
        rules: &Rules,
        rows: &[&[u8]],
        columns: &[&[u8]],
        cutoff: i64,
        monitor: &dyn Monitor,
    ) -> Vec<i64> {
        backend.run(
            #[inline(always)]
            || {
                Words::<B::Of<u64>>::new::<R>(backend, rules, rows, monitor)
                    .scores::<R>(columns, cutoff)
            },
        )
    }
    debug_assert!(!rules.free.last_rows);
    dispatch!(level, backend => on::<_, R>(backend, rules, rows, columns, cutoff, monitor))
}

struct Words<'a, V: Vector> {
    backend: V::Backend,
    rules: &'a Rules<'a>,
    rows: &'a [&'a [u8]],
    monitor: &'a dyn Monitor,
    /// Code by code and word by word: the rows that have it.
    equal: Vec<V>,
    left_edge: Vec<Down<V>>,
    side: Vec<Down<V>>,
}

impl<'a, V: Vector<Element = u64>> Words<'a, V> {
    #[inline(always)]
    fn new<R: BitRecurrence>(
        backend: V::Backend,
        rules: &'a Rules<'a>,
        rows: &'a [&'a [u8]],
        monitor: &'a dyn Monitor,
    ) -> Self {
        let words = rows
            .iter()
            .map(|codes| codes.len().div_ceil(64))
            .max()
            .unwrap_or(0);
        // Word by word: for each code the rows that have it, and last the rows that exist.
        let mut masks = vec![0; words * (CODES + 1) * V::LANES];
        for (lane, codes) in rows.iter().enumerate() {
            for (word, codes) in (0..words).rev().zip(codes.rchunks(64)) {
                let masks = &mut masks[word * (CODES + 1) * V::LANES + lane..];
                for (bit, &code) in (0..64).rev().zip(codes.iter().rev()) {
                    masks[usize::from(code) * V::LANES] |= 1 << bit;
                }
                masks[CODES * V::LANES] = u64::MAX << (64 - codes.len());
            }
        }
        let zero = V::splat(backend, 0);
        let (mut equal, mut left_edge) = (vec![zero; CODES * words], Vec::with_capacity(words));
        for (word, masks) in masks.chunks_exact((CODES + 1) * V::LANES).enumerate() {
            let exist = V::load(backend, &masks[CODES * V::LANES..]);
            let in_front = if rules.free.first_columns {
                !exist
            } else {
                zero
            };
            for code in 0..CODES {
                equal[code * words + word] = V::load(backend, &masks[code * V::LANES..]) | in_front;
            }
            let vp = if rules.free.first_rows {
                zero
            } else if R::HAS_MINUS {
                exist
            } else {
                !zero
            };
            left_edge.push(Down { vp, vm: zero });
        }
        Self {
            backend,
            rules,
            rows,
            monitor,
            equal,
            side: left_edge.clone(),
            left_edge,
        }
    }

    #[inline(always)]
    fn scores<R: BitRecurrence>(&mut self, columns: &[&[u8]], cutoff: i64) -> Vec<i64> {
        let (rules, free) = (self.rules, self.rules.free);
        let best_pair = if R::HAS_MINUS { 2 } else { 1 };
        let longest = self.rows.iter().map(|codes| codes.len()).max().unwrap_or(0);
        let mut scores = Vec::with_capacity(self.rows.len() * columns.len());
        let mut guess = PARTS;
        for codes in columns {
            let corners = self.rows.iter().map(|rows| Point {
                row: rows.len(),
                column: codes.len(),
            });
            if free.at_start() || free.last_columns {
                let rises = self.last_row::<R>(codes);
                let left = rules.edge(free.first_rows);
                scores.extend(
                    corners
                        .zip(rises.lanes())
                        .map(|(at, &rise)| left.rise(at.row) + rise as i64 - rules.fold(at)),
                );
                continue;
            }
            let width_for = |at: Point, score: i64| {
                (at.row.min(at.column) as i64 - (score + rules.fold(at)).div_euclid(best_pair))
                    .max(0) as usize
            };
            let shorter = longest.min(codes.len());
            let enough = corners
                .clone()
                .map(|at| width_for(at, cutoff))
                .max()
                .unwrap_or(0);
            let (mut width, first) = (enough.min(shorter * guess / PARTS), scores.len());
            loop {
                let surplus = self.band::<R>(codes, width);
                let mut needed = 0;
                for (at, &surplus) in corners.clone().zip(surplus.lanes()) {
                    let counted_rows = if R::HAS_MINUS {
                        at.row
                    } else {
                        64 * self.side.len()
                    };
                    let score = counted_rows as i64 + surplus as i64 - rules.fold(at);
                    needed = needed.max(width_for(at, score.max(cutoff)));
                    scores.push(score);
                }
                if needed <= width || self.monitor.is_cancelled() {
                    // A miss costs a second sweep, so the guess rises at once and falls slowly.
                    let now = needed * PARTS / shorter + PARTS / 32;
                    guess = if first == 0 {
                        now
                    } else {
                        now.max((7 * guess + now) / 8)
                    };
                    break;
                }
                scores.truncate(first);
                width = needed;
            }
        }
        scores
    }

    /// The `vm` bits less the `vp` bits down the last column, within `width` diagonals of the corners'.
    #[inline(always)]
    fn band<R: BitRecurrence>(&mut self, codes: &[u8], width: usize) -> V {
        let (zero, height) = (V::splat(self.backend, 0), 64 * self.side.len());
        // A diagonal is named by its row in column 0.
        let starts = self.rows.iter().map(|rows| (height - rows.len()) as isize);
        let end = height as isize - codes.len() as isize;
        let (highest, lowest) = starts.fold((end, end), |(high, low), start| {
            (high.min(start), low.max(start))
        });
        self.side.copy_from_slice(&self.left_edge);
        for (stair, codes) in codes.chunks(STAIR).enumerate() {
            if (stair + 1).is_multiple_of(COLUMNS_UNWATCHED / STAIR) && self.monitor.is_cancelled()
            {
                break;
            }
            let first_row = ((stair * STAIR) as isize + highest - width as isize).max(0) as usize;
            let last_row = ((stair + 1) * STAIR + width + lowest as usize).min(height);
            let (words, top) = (first_row / 64..last_row.div_ceil(64), Across::rising(zero));
            // Columns advance together, as many as the registers hold, to spare loads and stores.
            let (eights, rest) = if V::LANES == 8 || !R::HAS_MINUS {
                codes.as_chunks()
            } else {
                (&[][..], codes)
            };
            for &pass in eights {
                self.advance::<R, 8>(pass, words.clone(), top);
            }
            let (fours, rest) = rest.as_chunks();
            for &pass in fours {
                self.advance::<R, 4>(pass, words.clone(), top);
            }
            for &code in rest {
                self.advance::<R, 1>([code], words.clone(), top);
            }
        }
        // Words that the band has left keep their deltas, and along the row below them the delta is 0.
        let mut surplus = zero;
        for rows in &self.side {
            surplus = surplus - rows.vp.count_ones()
                + if R::HAS_MINUS {
                    rows.vm.count_ones()
                } else {
                    zero
                };
        }
        surplus
    }

    /// The folded rise of the last row, as if its best end lay in the corner.
    #[inline(always)]
    fn last_row<R: BitRecurrence>(&mut self, codes: &[u8]) -> V {
        let (backend, free) = (self.backend, self.rules.free);
        let top = Across {
            not_hp: V::splat(backend, -i64::from(free.first_columns)),
            hm: V::splat(backend, 0),
        };
        self.side.copy_from_slice(&self.left_edge);
        let mut now = V::splat(backend, codes.len() as i64);
        let mut best = now;
        for codes in codes.chunks(COLUMNS_UNWATCHED) {
            if codes.len() == COLUMNS_UNWATCHED && self.monitor.is_cancelled() {
                break;
            }
            for &code in codes {
                let [carry] = self.advance::<R, 1>([code], 0..self.side.len(), top);
                now = now + (carry.not_hp >> 63) + (carry.hm >> 63) - V::splat(backend, 1);
                best = best.max(now);
            }
        }
        if free.last_columns { best } else { now }
    }

    #[inline(always)]
    fn advance<R: BitRecurrence, const COLUMNS: usize>(
        &mut self,
        codes: [u8; COLUMNS],
        words: Range<usize>,
        top: Across<V>,
    ) -> [Across<V>; COLUMNS] {
        let count = self.side.len();
        let side = &mut self.side[words.clone()];
        let mut equal = [&self.equal[..0]; COLUMNS];
        for column in 0..COLUMNS {
            equal[column] =
                &self.equal[usize::from(codes[column]) * count + words.start..][..side.len()];
        }
        let mut carries = [top; COLUMNS];
        for word in 0..side.len() {
            let mut rows = side[word];
            for column in 0..COLUMNS {
                R::word(equal[column][word], &mut rows, &mut carries[column]);
            }
            side[word].vp = rows.vp;
            if R::HAS_MINUS {
                side[word].vm = rows.vm;
            }
        }
        carries
    }
}
