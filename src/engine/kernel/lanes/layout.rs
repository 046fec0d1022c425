//! Where each pair of a packet lies in the lanes.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::packet::{Item, PASS};
use crate::engine::kernel::Point;
use crate::engine::kernel::vector::Element;
use crate::values::sequence::{CODES, PADDING};

/// The bits of a marked letter that hold its code.
pub(super) const CODE: i64 = CODES as i64 - 1;
/// Marks the first letter of a sequence.
pub(super) const FIRST: i64 = CODES as i64;
/// Marks the letters of a pair whose rows hold the query.
pub(super) const QUERY_IN_ROWS: i64 = 2 * CODES as i64;

/// The place of one item.
#[derive(Debug, Clone, Copy)]
pub(super) struct Slot {
    pub(super) lane: usize,
    /// How many of the packet's rows and columns lie before the item's own.
    pub(super) origin: Point,
    /// The pass after its last.
    pub(super) end_pass: usize,
}

pub(super) struct Layout<E> {
    pub(super) lanes: usize,
    pub(super) rows: usize,
    pub(super) passes: usize,
    /// One for each item.
    pub(super) slots: Vec<Slot>,
    /// Marked letters, column by column.
    pub(super) letters: Vec<E>,
}

impl<E: Element> Layout<E> {
    /// Gives each item in turn to the lane that is free first.
    pub(super) fn new(items: &[Item], lanes: usize) -> Self {
        Self::in_passes_of::<PASS>(items, lanes)
    }

    /// The same for passes of any number of columns.
    pub(super) fn in_passes_of<const COLUMNS: usize>(items: &[Item], lanes: usize) -> Self {
        let rows = items.iter().map(|item| item.rows.len()).max().unwrap_or(0);
        let mut free: BinaryHeap<_> = (0..lanes).map(|lane| Reverse((0, lane))).collect();
        let mut slots = Vec::with_capacity(items.len());
        for item in items {
            let Reverse((end_pass, lane)) = &mut *free.peek_mut().expect("a vector has lanes");
            *end_pass += item.columns.len().div_ceil(COLUMNS);
            let origin = Point {
                row: rows - item.rows.len(),
                column: *end_pass * COLUMNS - item.columns.len(),
            };
            slots.push(Slot {
                lane: *lane,
                origin,
                end_pass: *end_pass,
            });
        }
        let passes = slots.iter().map(|slot| slot.end_pass).max().unwrap_or(0);
        // An odd number of cache lines, so that the lanes do not compete for the same few sets.
        let stride = ((passes * COLUMNS).div_ceil(64) | 1) * 64;
        let mut by_lane = vec![PADDING; lanes * stride];
        for (item, slot) in items.iter().zip(&slots) {
            let mark = if item.query_in_rows {
                QUERY_IN_ROWS as u8
            } else {
                0
            };
            let place = &mut by_lane[slot.lane * stride + slot.origin.column..];
            (place.iter_mut().zip(item.columns)).for_each(|(letter, code)| *letter = code | mark);
            place[0] |= FIRST as u8;
        }
        let letters = by_column(&by_lane, lanes, passes * COLUMNS);
        Self {
            lanes,
            rows,
            passes,
            slots,
            letters,
        }
    }
}

/// Writes a marked sequence down one lane.
pub(super) fn scatter<E: Element>(
    codes: &[u8],
    mark: i64,
    letters: &mut [E],
    lanes: usize,
    lane: usize,
) {
    for (letters, &code) in letters.chunks_exact_mut(lanes).zip(codes) {
        letters[lane] = E::narrow(i64::from(code) | mark);
    }
    letters[lane] |= E::narrow(FIRST);
}

/// Transposes letters that lie lane by lane. One at a time, each would be a miss of the first cache.
fn by_column<E: Element>(by_lane: &[u8], lanes: usize, columns: usize) -> Vec<E> {
    let stride = by_lane.len() / lanes;
    let widen = |letter: u8| E::narrow(letter.into());
    if !lanes.is_multiple_of(8) {
        let letter = |place: usize| by_lane[place % lanes * stride + place / lanes];
        return Vec::from_iter((0..columns * lanes).map(letter).map(widen));
    }
    let (words, groups) = (by_lane.as_chunks::<8>().0, lanes / 8);
    let (mut letters, mut block) = (
        Vec::with_capacity((columns + 8) * lanes),
        vec![[0; 8]; lanes],
    );
    for word in 0..columns.div_ceil(8) {
        for group in 0..groups {
            let mut square = [0; 8];
            for (lane, row) in (8 * group..).zip(&mut square) {
                *row = u64::from_le_bytes(words[lane * stride / 8 + word]);
            }
            transpose(&mut square);
            for (column, row) in square.into_iter().enumerate() {
                block[column * groups + group] = row.to_le_bytes();
            }
        }
        letters.extend(block.as_flattened().iter().copied().map(widen));
    }
    letters.truncate(columns * lanes);
    letters
}

/// Of eight by eight bytes: exchanges the quarters beside the diagonal, at each of three sizes.
#[inline(always)]
fn transpose(square: &mut [u64; 8]) {
    for (size, low) in [
        (4, 0x0000_0000_ffff_ffff),
        (2, 0x0000_ffff_0000_ffff),
        (1, 0x00ff_00ff_00ff_00ff),
    ] {
        for pair in 0..4 {
            let row = pair / size * 2 * size + pair % size;
            let different = (square[row] >> (8 * size) ^ square[row + size]) & low;
            square[row] ^= different << (8 * size);
            square[row + size] ^= different;
        }
    }
}
