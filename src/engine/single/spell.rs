//! Spells a path out as runs of matches, mismatches, insertions and deletions.

use std::cell::RefCell;

use crate::Operation;
use crate::engine::kernel::{Move, Path, bit_mask};
use crate::values::alignment::Runs;

thread_local! {
    /// Runs are counted as they are made, and a batch holds many paths: each gets a copy that fits.
    static SCRATCH: RefCell<Runs> = const { RefCell::new(Runs::new()) };
}

pub(super) fn runs<T: Eq>(path: &Path, rows: &[T], columns: &[T], query_in_rows: bool) -> Runs {
    SCRATCH.with_borrow_mut(|runs| {
        spell(path, rows, columns, query_in_rows, runs);
        runs.take()
    })
}

fn spell<T: Eq>(path: &Path, rows: &[T], columns: &[T], query_in_rows: bool, runs: &mut Runs) {
    let (mut rows, mut columns) = (&rows[path.start.row..], &columns[path.start.column..]);
    for &(direction, length) in path.moves.iter().rev() {
        let length = length as usize;
        if direction == Move::Diagonal {
            split(&rows[..length], &columns[..length], runs);
        } else if (direction == Move::Vertical) == query_in_rows {
            runs.push(Operation::Insertion, length);
        } else {
            runs.push(Operation::Deletion, length);
        }
        rows = &rows[length * usize::from(direction != Move::Horizontal)..];
        columns = &columns[length * usize::from(direction != Move::Vertical)..];
    }
}

/// Adds the matches and mismatches of two slices of one length. Their changes are found through a
/// bit mask, because a branch on each letter would be mispredicted half of the time.
fn split<T: Eq>(a: &[T], b: &[T], runs: &mut Runs) {
    let kind = |equal| {
        if equal {
            Operation::Match
        } else {
            Operation::Mismatch
        }
    };
    let (mut equal, mut start) = (a[0] == b[0], 0);
    for (block, (a, b)) in a.chunks(64).zip(b.chunks(64)).enumerate() {
        if equal && a == b {
            continue;
        }
        let mask = bit_mask(a.iter().zip(b).map(|(a, b)| a == b));
        let mut changes = (mask ^ (mask << 1 | u64::from(equal))) & u64::MAX >> (64 - a.len());
        while changes != 0 {
            let next = 64 * block + changes.trailing_zeros() as usize;
            runs.push(kind(equal), next - start);
            (equal, start, changes) = (!equal, next, changes & (changes - 1));
        }
    }
    runs.push(kind(equal), a.len() - start);
}
