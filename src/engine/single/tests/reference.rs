//! The alignment that the plain table gives. This spells out the tie rule.

use crate::engine::kernel::Move;
use crate::engine::scheme::Scheme;
use crate::engine::single::plain_table;
use crate::{Alignment, FreeEnds, Mode, Operation};

pub(super) fn align<T: Copy + Eq>(
    query: &[T],
    target: &[T],
    pair: impl Fn(T, T) -> i64,
    scheme: &Scheme,
    mode: Mode,
) -> Alignment {
    let (m, n) = (query.len(), target.len());
    let table = plain_table([m, n], |i, j| pair(query[i], target[j]), scheme, mode);
    let free = |end| mode.free_ends().contains(end);
    let cells = (0..=m).flat_map(|i| (0..=n).map(move |j| (i, j)));
    let is_end = |&(i, j): &(usize, usize)| {
        (i == m && (j == n || free(FreeEnds::TARGET_END))) || (j == n && free(FreeEnds::QUERY_END))
    };
    let end = match mode {
        Mode::Local => cells.min_by_key(|&(i, j)| (-table[i][j].best, j, i)),
        _ => cells
            .filter(is_end)
            .max_by_key(|&(i, j)| (table[i][j].best, i + j, i)),
    };
    let end = end.unwrap();

    let ((mut i, mut j), mut open_gap, mut path) = (end, None, Vec::new());
    while let Some(step) = open_gap.or(table[i][j].step) {
        let (operation, goes_on) = match step {
            Move::Diagonal if query[i - 1] == target[j - 1] => (Operation::Match, false),
            Move::Diagonal => (Operation::Mismatch, false),
            Move::Vertical => (
                Operation::Insertion,
                table[i][j].inserting != table[i - 1][j].best - scheme.open,
            ),
            Move::Horizontal => (
                Operation::Deletion,
                table[i][j].deleting != table[i][j - 1].best - scheme.open,
            ),
        };
        open_gap = goes_on.then_some(step);
        i -= usize::from(step != Move::Horizontal);
        j -= usize::from(step != Move::Vertical);
        path.push(operation);
    }
    path.reverse();
    Alignment {
        score: scheme.to_score(table[end.0][end.1].best),
        query: i..end.0,
        target: j..end.1,
        runs: path
            .chunk_by(|a, b| a == b)
            .map(|run| (run[0], run.len()))
            .collect(),
    }
}
