//! The textbook's full table. It is what the table format shows and what the kernels are tested
//! against, and it has no code in common with them.

use crate::engine::kernel::Move;
use crate::{FreeEnds, Mode};

const UNREACHABLE: i64 = i64::MIN / 4;

/// The best scores of the paths that end in one cell.
#[derive(Debug, Clone, Copy)]
pub(crate) struct PlainCell {
    pub(crate) best: i64,
    /// The last move of the best path by the tie rule; `None` where it starts.
    pub(crate) step: Option<Move>,
    /// Of those that end in a gap.
    pub(super) inserting: i64,
    pub(super) deleting: i64,
}

/// A row for each prefix of the query. `pair` scores the letters at two indices, in the unit of
/// the gap costs.
pub(crate) fn plain_table(
    [query, target]: [usize; 2],
    pair: impl Fn(usize, usize) -> i64,
    (open, extend): (i64, i64),
    mode: Mode,
) -> Vec<Vec<PlainCell>> {
    let free = |end| mode.free_ends().contains(end);
    let gap = |best: i64, gap: i64| (best - open).max(gap - extend);
    let start = PlainCell {
        best: 0,
        step: None,
        inserting: UNREACHABLE,
        deleting: UNREACHABLE,
    };
    let mut table = vec![vec![start; target + 1]; query + 1];
    for (i, j) in (0..=query).flat_map(|i| (0..=target).map(move |j| (i, j))) {
        if (i == 0 && (j == 0 || free(FreeEnds::TARGET_START)))
            || (j == 0 && free(FreeEnds::QUERY_START))
        {
            continue;
        }
        let mut cell = PlainCell {
            best: if mode == Mode::Local { 0 } else { UNREACHABLE },
            ..start
        };
        let paired = if i > 0 && j > 0 {
            table[i - 1][j - 1].best + pair(i - 1, j - 1)
        } else {
            UNREACHABLE
        };
        if i > 0 {
            cell.inserting = gap(table[i - 1][j].best, table[i - 1][j].inserting);
        }
        if j > 0 {
            cell.deleting = gap(table[i][j - 1].best, table[i][j - 1].deleting);
        }
        // Among equals the earlier one wins.
        for (score, direction) in [
            (paired, Move::Diagonal),
            (cell.inserting, Move::Vertical),
            (cell.deleting, Move::Horizontal),
        ] {
            if score > cell.best {
                (cell.best, cell.step) = (score, Some(direction));
            }
        }
        table[i][j] = cell;
    }
    table
}
