//! Where each pair of a packet lies in the lanes.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::packet::Item;
use crate::engine::kernel::Point;
use crate::engine::kernel::interleave::{deal, interleave};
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
    /// The items, in the order in which they end.
    pub(super) by_end: Vec<usize>,
    /// Marked letters, column by column.
    pub(super) letters: Vec<E>,
}

impl<E: Element> Layout<E> {
    /// Gives each item in turn to the lane that is free first, for passes of this many `COLUMNS`.
    pub(super) fn new<const COLUMNS: usize>(items: &[Item], lanes: usize) -> Self {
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
        let mut by_end = Vec::from_iter(0..items.len());
        by_end.sort_unstable_by_key(|&item| slots[item].end_pass);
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
            by_end,
            letters,
        }
    }
}

/// Transposes letters that lie lane by lane. One at a time, each would be a miss of the first cache.
fn by_column<E: Element>(by_lane: &[u8], lanes: usize, columns: usize) -> Vec<E> {
    let stride = by_lane.len() / lanes;
    let widen = |letter: u8| E::narrow(letter.into());
    if !lanes.is_multiple_of(8) {
        let letter = |place: usize| by_lane[place % lanes * stride + place / lanes];
        return Vec::from_iter((0..columns * lanes).map(letter).map(widen));
    }
    let mut words = vec![[0; 8]; columns.div_ceil(8) * lanes];
    for (lane, codes) in by_lane.chunks_exact(stride).enumerate() {
        deal(&codes[..columns], lane, lanes, &mut words);
    }
    interleave(&mut words, lanes);
    Vec::from_iter((words.as_flattened()[..columns * lanes].iter().copied()).map(widen))
}
