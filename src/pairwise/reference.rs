//! The plain full table that every kernel is tested against. It spells out the tie rule.

use crate::alignment::Run;
use crate::scoring::Scheme;
use crate::{Alignment, FreeEnds, Mode, Operation};

const UNREACHABLE: i64 = i64::MIN / 4;

pub(crate) fn align<T: Copy + Eq>(
    query: &[T],
    target: &[T],
    pair: impl Fn(T, T) -> i64,
    scheme: &Scheme,
    mode: Mode,
) -> Alignment {
    let (m, n, local) = (query.len(), target.len(), mode == Mode::Local);
    let free = |end| mode.free_ends().contains(end);
    let mut best = vec![vec![0; n + 1]; m + 1];
    let mut inserting = vec![vec![UNREACHABLE; n + 1]; m + 1];
    let mut deleting = inserting.clone();
    let is_start = |i, j| {
        (i == 0 && (j == 0 || free(FreeEnds::TARGET_START)))
            || (j == 0 && free(FreeEnds::QUERY_START))
    };
    let cells = || (0..=m).flat_map(|i| (0..=n).map(move |j| (i, j)));
    for (i, j) in cells().filter(|&(i, j)| !is_start(i, j)) {
        let mut score = if local { 0 } else { UNREACHABLE };
        if i > 0 {
            inserting[i][j] =
                (best[i - 1][j] - scheme.open).max(inserting[i - 1][j] - scheme.extend);
        }
        if j > 0 {
            deleting[i][j] = (best[i][j - 1] - scheme.open).max(deleting[i][j - 1] - scheme.extend);
        }
        if i > 0 && j > 0 {
            score = score.max(best[i - 1][j - 1] + pair(query[i - 1], target[j - 1]));
        }
        best[i][j] = score.max(inserting[i][j]).max(deleting[i][j]);
    }

    let is_end = |&(i, j): &(usize, usize)| {
        (i == m && (j == n || free(FreeEnds::TARGET_END))) || (j == n && free(FreeEnds::QUERY_END))
    };
    let end = if local {
        cells().min_by_key(|&(i, j)| (-best[i][j], j, i))
    } else {
        cells()
            .filter(is_end)
            .max_by_key(|&(i, j)| (best[i][j], i + j, i))
    };
    let end = end.expect("the last cell is an end");

    let (mut i, mut j) = end;
    let mut path = Vec::new();
    let mut open_gap = None;
    while open_gap.is_some() || !(is_start(i, j) || local && best[i][j] == 0) {
        let paired =
            i > 0 && j > 0 && best[i][j] == best[i - 1][j - 1] + pair(query[i - 1], target[j - 1]);
        let operation = match open_gap {
            Some(gap) => gap,
            None if paired && query[i - 1] == target[j - 1] => Operation::Match,
            None if paired => Operation::Mismatch,
            None if best[i][j] == inserting[i][j] => Operation::Insertion,
            None => Operation::Deletion,
        };
        let goes_on = match operation {
            Operation::Insertion => inserting[i][j] != best[i - 1][j] - scheme.open,
            Operation::Deletion => deleting[i][j] != best[i][j - 1] - scheme.open,
            _ => false,
        };
        open_gap = goes_on.then_some(operation);
        i -= usize::from(operation != Operation::Deletion);
        j -= usize::from(operation != Operation::Insertion);
        path.push(operation);
    }
    path.reverse();
    Alignment {
        score: scheme.to_score(best[end.0][end.1]),
        query: i..end.0,
        target: j..end.1,
        runs: path
            .chunk_by(|a, b| a == b)
            .map(|run| Run::new(run[0], run.len()))
            .collect(),
    }
}
