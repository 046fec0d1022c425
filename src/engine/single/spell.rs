//! Spells a path out as runs of matches, mismatches, insertions and deletions.

use std::cell::RefCell;
use std::ops::Range;

use crate::Operation;
use crate::engine::kernel::level::dispatch;
use crate::engine::kernel::matching::equal_bits;
use crate::engine::kernel::vector::Backend;
use crate::engine::kernel::{Level, Move, Path, Point, bit_mask};
use crate::values::runs::Runs;

thread_local! {
    /// Runs are counted as they are made, and a batch holds many paths: each gets a copy that fits.
    static SCRATCH: RefCell<Runs> = RefCell::new(Runs::new());
}

pub(super) fn of_codes(
    level: Level,
    path: &Path,
    [rows, columns]: [&[u8]; 2],
    query_in_rows: bool,
) -> Runs {
    SCRATCH.with_borrow_mut(|runs| {
        dispatch!(level, backend => backend.run(#[inline(always)] || {
            spell(path, query_in_rows, runs, #[inline(always)] |at| equal_bits(backend, rows, columns, at))
        }));
        runs.take()
    })
}

/// For texts with more different symbols than a byte tells apart.
pub(super) fn of_numbers(path: &Path, [rows, columns]: [&[u32]; 2], query_in_rows: bool) -> Runs {
    let mut runs = Runs::new();
    spell(path, query_in_rows, &mut runs, |at| {
        let pairs = rows[at.row..].iter().zip(&columns[at.column..]);
        bit_mask(pairs.map(|(a, b)| a == b))
    });
    runs
}

/// `equal_from` gives a bit for each of the 64 pairs of letters from a cell on. Runs are found through
/// these, because a branch on each letter would be mispredicted half of the time.
#[inline(always)]
fn spell(path: &Path, query_in_rows: bool, runs: &mut Runs, equal_from: impl Fn(Point) -> u64) {
    let kind = |equal| [Operation::Mismatch, Operation::Match][usize::from(equal)];
    let (mut at, mut matched) = (path.start, &path.matched[..]);
    for &(direction, length) in path.moves.iter().rev() {
        let length = length as usize;
        if direction == Move::Diagonal {
            let mut bits = equal_from(at);
            let (mut equal, mut start, mut first) = (bits & 1 == 1, 0, 0);
            loop {
                let within = u64::MAX >> (64 - (length - first).min(64));
                let mut changes = (bits ^ (bits << 1 | u64::from(equal))) & within;
                while changes != 0 {
                    let next = first + changes.trailing_zeros() as usize;
                    runs.push(kind(equal), next - start);
                    (equal, start, changes) = (!equal, next, changes & (changes - 1));
                }
                first += 64;
                if equal && first < length {
                    let place = first + if query_in_rows { at.row } else { at.column };
                    first += known_from(&mut matched, place);
                }
                if first >= length {
                    break;
                }
                bits = equal_from(Point {
                    row: at.row + first,
                    column: at.column + first,
                });
            }
            runs.push(kind(equal), length - start);
        } else {
            let is_insertion = (direction == Move::Vertical) == query_in_rows;
            let gaps = [Operation::Deletion, Operation::Insertion];
            runs.push(gaps[usize::from(is_insertion)], length);
        }
        at.row += length * usize::from(direction != Move::Horizontal);
        at.column += length * usize::from(direction != Move::Vertical);
    }
}

/// How many letters of the query are known to match from a place on. Forgets those before it.
#[inline(always)]
fn known_from(matched: &mut &[Range<usize>], place: usize) -> usize {
    while let [stretch, later @ ..] = *matched {
        if place < stretch.end {
            return if stretch.start <= place {
                stretch.end - place
            } else {
                0
            };
        }
        *matched = later;
    }
    0
}
