//! The edit distance of one short pair, in plain words that stay in registers.

use super::bitwise::{Across, BitRecurrence, Down, Edit};
use super::vector::{One, Scalar, Vector};

/// Beyond these lengths the strips are faster, and can be cancelled.
const MOST_ROWS: usize = 256;
const MOST_COLUMNS: usize = 4096;

/// The distance of any two byte strings from corner to corner. `None` if they are too long.
#[inline]
pub(crate) fn edit_distance(a: &[u8], b: &[u8]) -> Option<usize> {
    let (rows, columns) = if a.len() <= b.len() { (a, b) } else { (b, a) };
    match (rows.len(), columns.len()) {
        (..=64, ..=MOST_COLUMNS) => Some(in_words::<1>(rows, columns)),
        (..=128, ..=MOST_COLUMNS) => Some(in_words::<2>(rows, columns)),
        (..=MOST_ROWS, ..=MOST_COLUMNS) => Some(in_words::<4>(rows, columns)),
        _ => None,
    }
}

fn in_words<const WORDS: usize>(rows: &[u8], columns: &[u8]) -> usize {
    // The rows that have each half of a byte: a table of whole bytes would take longer to clear
    // than a short pair takes.
    let (mut low, mut high) = ([[0_u64; WORDS]; 16], [[0_u64; WORDS]; 16]);
    for (row, &letter) in rows.iter().enumerate() {
        low[usize::from(letter % 16)][row / 64 % WORDS] |= 1 << (row % 64);
        high[usize::from(letter / 16)][row / 64 % WORDS] |= 1 << (row % 64);
    }
    let zero = One::<u64>::splat(Scalar, 0);
    let mut side = [Down {
        vp: !zero,
        vm: zero,
    }; WORDS];
    for &letter in columns {
        let (low, high) = (
            low[usize::from(letter % 16)],
            high[usize::from(letter / 16)],
        );
        let mut carry = Across::rising(zero);
        for word in 0..WORDS {
            let equal = One::load(Scalar, &[low[word] & high[word]]);
            Edit::word(equal, &mut side[word], &mut carry);
        }
    }
    let mut distance = columns.len();
    for (rows, side) in rows.chunks(64).zip(side) {
        let count = |bits: One<u64>| (bits.lanes()[0] << (64 - rows.len())).count_ones() as usize;
        distance = distance + count(side.vp) - count(side.vm);
    }
    distance
}
