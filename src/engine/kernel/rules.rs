//! The table as every kernel sees it: its cells, its edges, and where a path may end.

use crate::engine::scheme::Scheme;

/// A cell of the table, named by how many rows and columns lie before it.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Point {
    pub(crate) row: usize,
    pub(crate) column: usize,
}

/// Which residues may stay unaligned at no cost.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct Overhangs {
    pub(crate) first_rows: bool,
    pub(crate) last_rows: bool,
    pub(crate) first_columns: bool,
    pub(crate) last_columns: bool,
}

impl Overhangs {
    /// Whether every path runs from corner to corner.
    #[inline]
    pub(crate) fn are_none(self) -> bool {
        self == Self::default()
    }

    #[inline]
    pub(crate) fn at_start(self) -> bool {
        self.first_rows || self.first_columns
    }

    #[inline]
    pub(crate) fn at_end(self) -> bool {
        self.last_rows || self.last_columns
    }

    /// Whether the rows may hang over at either end, and whether the columns may.
    #[inline]
    pub(crate) fn by_side(self) -> [bool; 2] {
        [
            self.first_rows || self.last_rows,
            self.first_columns || self.last_columns,
        ]
    }

    /// With rows and columns exchanged.
    pub(crate) fn transposed(self) -> Self {
        Self {
            first_rows: self.first_columns,
            last_rows: self.last_columns,
            first_columns: self.first_rows,
            last_columns: self.last_rows,
        }
    }
}

/// The scoring and the mode in terms of rows and columns.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Rules<'a> {
    /// Indexed by the row's letter, then the column's.
    pub(crate) scheme: &'a Scheme,
    pub(crate) free: Overhangs,
    pub(crate) local: bool,
    /// Whether the rows hold the query. It decides ties only.
    pub(crate) query_in_rows: bool,
}

/// A cell where a path may end, with its score.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) struct End {
    pub(crate) score: i64,
    pub(crate) at: Point,
}

impl Rules<'_> {
    /// The same scoring, from corner to corner.
    pub(crate) fn end_to_end(self) -> Self {
        Self {
            free: Overhangs::default(),
            local: false,
            ..self
        }
    }

    /// The end that the tie rule picks: the first in local mode, else the nearest to the corner.
    pub(crate) fn better(&self, a: End, b: End) -> End {
        let rank = |end: End| {
            let (row, column) = (end.at.row as i64, end.at.column as i64);
            let (query, target) = if self.query_in_rows {
                (row, column)
            } else {
                (column, row)
            };
            if self.local {
                (end.score, -target, -query)
            } else {
                (end.score, query + target, query)
            }
        };
        if rank(b) > rank(a) { b } else { a }
    }

    /// The best end on a row or a column: `from`, and the cells that the folded `deltas` lead to.
    #[inline]
    pub(crate) fn best_on_line(
        &self,
        from: End,
        direction: Point,
        deltas: impl Iterator<Item = i64>,
    ) -> End {
        let (mut score, mut best, mut distance) = (from.score, from.score, 0);
        for (index, delta) in deltas.enumerate() {
            score += delta - self.scheme.extend;
            if score >= best {
                (best, distance) = (score, index + 1);
            }
        }
        let at = Point {
            row: from.at.row + distance * direction.row,
            column: from.at.column + distance * direction.column,
        };
        End { score: best, at }
    }

    /// What folding adds to the score of a cell.
    pub(crate) fn fold(&self, at: Point) -> i64 {
        (at.row + at.column) as i64 * self.scheme.extend
    }

    /// The end at a cell whose folded score is known.
    pub(crate) fn end(&self, folded: i64, row: usize, column: usize) -> End {
        let at = Point { row, column };
        End {
            score: folded - self.fold(at),
            at,
        }
    }

    /// How the folded score changes along an edge of the table.
    pub(crate) fn edge(&self, free: bool) -> Edge {
        let extend = self.scheme.extend;
        if free {
            Edge {
                first: extend,
                rest: extend,
            }
        } else {
            Edge {
                first: -self.scheme.opening(),
                rest: 0,
            }
        }
    }
}

/// The deltas of the folded score along the top or the left of a rectangle.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Edge {
    pub(crate) first: i64,
    pub(crate) rest: i64,
}

impl Edge {
    /// A gap that is already open.
    pub(crate) const FLAT: Self = Self { first: 0, rest: 0 };

    /// The folded score gained over the first `length` deltas.
    pub(crate) fn rise(self, length: usize) -> i64 {
        if length == 0 {
            0
        } else {
            self.first + (length as i64 - 1) * self.rest
        }
    }
}
