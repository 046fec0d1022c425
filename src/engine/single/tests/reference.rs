//! The alignment that the plain table gives. This spells out the tie rule.
//!
//! It computes in millionths, from the scoring as the user gives it, so it also checks `Scheme`.

use crate::engine::kernel::Move;
use crate::engine::single::plain_table;
use crate::values::sequence::LETTERS;
use crate::{Alignment, FreeEnds, Matrix, Mode, Operation, Score};

/// The score of a pair that the matrix forbids.
pub(super) const FORBIDDEN: i64 = i64::MIN / 4;

pub(crate) struct Reference {
    /// By code, with costs negated.
    pairs: Vec<Vec<i64>>,
    pub(super) open: i64,
    pub(super) extend: i64,
    pub(super) mode: Mode,
    /// 1 for scores, -1 for costs.
    sign: i64,
}

impl Reference {
    pub(super) fn new(
        matrix: &Matrix,
        (open, extend): (Score, Score),
        sign: i64,
        mode: Mode,
    ) -> Self {
        let value = |a, b| matrix.value(matrix.place(a)?, matrix.place(b)?);
        let pair = |a, b| value(a, b).map_or(FORBIDDEN, |value| sign * value.millionths());
        Self {
            pairs: LETTERS
                .iter()
                .map(|&a| LETTERS.iter().map(|&b| pair(a, b)).collect())
                .collect(),
            open: open.millionths(),
            extend: extend.millionths(),
            mode,
            sign,
        }
    }

    pub(super) fn pair(&self, query: u8, target: u8) -> i64 {
        self.pairs[usize::from(query)][usize::from(target)]
    }

    /// Higher is better.
    pub(crate) fn merit(&self, score: Score) -> i64 {
        self.sign * score.millionths()
    }
}

pub(super) fn align<T: Copy + Eq>(
    query: &[T],
    target: &[T],
    pair: impl Fn(T, T) -> i64,
    reference: &Reference,
) -> Alignment {
    let &Reference {
        open,
        extend,
        mode,
        sign,
        ..
    } = reference;
    let (m, n) = (query.len(), target.len());
    let table = plain_table(
        [m, n],
        |i, j| pair(query[i], target[j]),
        (open, extend),
        mode,
    );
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
    while let Some(direction) = open_gap.or(table[i][j].step) {
        let (operation, goes_on) = match direction {
            Move::Diagonal if query[i - 1] == target[j - 1] => (Operation::Match, false),
            Move::Diagonal => (Operation::Mismatch, false),
            Move::Vertical => (
                Operation::Insertion,
                table[i][j].inserting != table[i - 1][j].best - open,
            ),
            Move::Horizontal => (
                Operation::Deletion,
                table[i][j].deleting != table[i][j - 1].best - open,
            ),
        };
        open_gap = goes_on.then_some(direction);
        i -= usize::from(direction != Move::Horizontal);
        j -= usize::from(direction != Move::Vertical);
        path.push(operation);
    }
    path.reverse();
    Alignment {
        mode,
        score: Score::from_millionths(sign * table[end.0][end.1].best),
        query: i..end.0,
        target: j..end.1,
        runs: path
            .chunk_by(|a, b| a == b)
            .map(|run| (run[0], run.len()))
            .collect(),
    }
}
