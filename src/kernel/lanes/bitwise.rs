//! Edit distance and LCS length of several row sequences, one to a lane, against shared columns.
//!
//! Each sequence ends at the last bit of the last word. The rows in front of it hand the top edge
//! down unchanged.

use crate::kernel::bitwise::{BitRecurrence, Steps};
use crate::kernel::level::dispatch;
use crate::kernel::vector::{Backend, Vector};
use crate::kernel::{Level, Point, Rules};
use crate::sequence::CODES;

/// Columns that advance together, so that a word is loaded and stored once for all of them.
const PASS: usize = 4;

/// For each of `columns` in turn, its score against each of `rows`, of which there are at most as
/// many as 64-bit lanes. The last rows may not be free.
pub(crate) fn bit_scores<R: BitRecurrence>(
    level: Level,
    rules: &Rules,
    rows: &[&[u8]],
    columns: &[&[u8]],
) -> Vec<i64> {
    fn on<B: Backend, R: BitRecurrence>(
        backend: B,
        rules: &Rules,
        rows: &[&[u8]],
        columns: &[&[u8]],
    ) -> Vec<i64> {
        backend.run(
            #[inline(always)]
            || scores::<B::Of<u64>, R>(backend, rules, rows, columns),
        )
    }
    debug_assert!(!rules.free.last_rows);
    dispatch!(level, backend => on::<_, R>(backend, rules, rows, columns))
}

#[inline(always)]
fn scores<V: Vector<Element = u64>, R: BitRecurrence>(
    backend: V::Backend,
    rules: &Rules,
    rows: &[&[u8]],
    columns: &[&[u8]],
) -> Vec<i64> {
    let words = rows
        .iter()
        .map(|codes| codes.len().div_ceil(64))
        .max()
        .unwrap_or(0);
    let (top, left) = (
        rules.edge(rules.free.first_columns),
        rules.edge(rules.free.first_rows),
    );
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
    let mut equal = vec![zero; CODES * words];
    let mut left_edge = Vec::with_capacity(words);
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
        let flat = Steps::<V>::splat(backend, left.rest).flat;
        left_edge.push(Steps {
            flat: if R::STEEP { flat & exist } else { flat },
            steep: zero,
        });
    }

    let mut scores = Vec::with_capacity(rows.len() * columns.len());
    let mut side = left_edge.clone();
    for codes in columns {
        side.copy_from_slice(&left_edge);
        let start = V::splat(backend, codes.len() as i64);
        let mut bottom = Bottom {
            top: Steps::splat(backend, top.rest),
            free: rules.free.last_columns,
            now: start,
            best: start,
        };
        let (passes, rest) = codes.as_chunks::<PASS>();
        for pass in passes {
            bottom.advance::<R, PASS>(pass, &equal, &mut side);
        }
        for &code in rest {
            bottom.advance::<R, 1>(&[code], &equal, &mut side);
        }
        let reached = if bottom.free { bottom.best } else { bottom.now };
        for (row_codes, &reached) in rows.iter().zip(reached.lanes()) {
            // `reached` is the folded rise of the last row, as if the path ended in the corner.
            let corner = Point {
                row: row_codes.len(),
                column: codes.len(),
            };
            scores.push(left.rise(corner.row) + reached as i64 - rules.fold(corner));
        }
    }
    scores
}

/// The last row: the number of columns, plus each step so far less 1.
struct Bottom<V> {
    top: Steps<V>,
    free: bool,
    now: V,
    best: V,
}

impl<V: Vector<Element = u64>> Bottom<V> {
    #[inline(always)]
    fn advance<R: BitRecurrence, const COLUMNS: usize>(
        &mut self,
        codes: &[u8; COLUMNS],
        equal: &[V],
        side: &mut [Steps<V>],
    ) {
        let words = side.len();
        let equal = codes.map(|code| &equal[usize::from(code) * words..][..words]);
        let mut carries = [self.top; COLUMNS];
        for (word, stored) in side.iter_mut().enumerate() {
            let mut rows = *stored;
            for column in 0..COLUMNS {
                R::word(equal[column][word], &mut rows, &mut carries[column]);
            }
            stored.flat = rows.flat;
            if R::STEEP {
                stored.steep = rows.steep;
            }
        }
        for carry in carries {
            self.now = self.now - (carry.flat >> 63);
            if R::STEEP {
                self.now = self.now + (carry.steep >> 63);
                if self.free {
                    self.best = self.best.max(self.now);
                }
            }
        }
    }
}
