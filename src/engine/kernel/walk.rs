//! The traceback: follows the kernels' choices from the end of a path to its start.

use std::ops::Range;

use super::{End, Point, Rules};

/// A question that the traceback asks of a cell.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Choice {
    /// Does an optimal path end here in a pair of letters?
    Pair,
    /// If not: does the tie rule take the vertical gap?
    Vertical,
    /// Must a gap that leaves this cell downward have entered it as a gap?
    ExtendsDown,
    /// The same for a gap that leaves to the right.
    ExtendsRight,
}

/// How a path enters a cell.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Move {
    Diagonal,
    Vertical,
    Horizontal,
}

/// A finished path.
#[derive(Debug, Clone)]
pub(crate) struct Path {
    pub(crate) start: Point,
    pub(crate) end: End,
    /// From the end to the start, each with its length. Neighbours differ.
    pub(crate) moves: Vec<(Move, u32)>,
    /// Stretches of the query that are known to pair with equal letters, in order.
    pub(crate) matched: Vec<Range<usize>>,
}

impl Path {
    /// For a pair whose score alone is wanted.
    pub(crate) fn without_moves(end: End) -> Self {
        Self {
            start: end.at,
            end,
            moves: Vec::new(),
            matched: Vec::new(),
        }
    }

    /// Adds to the moves, and joins neighbours that are alike.
    #[inline]
    pub(crate) fn push(&mut self, direction: Move, length: usize) {
        match self.moves.last_mut() {
            Some((last, count)) if *last == direction => *count += length as u32,
            _ if length > 0 => self.moves.push((direction, length as u32)),
            _ => {}
        }
    }

    /// For a path that is traced up to an edge: adds the gap along that, unless it is a free overhang.
    pub(super) fn start_on_edge(mut self, rules: &Rules) -> Self {
        if !rules.free.first_rows {
            let length = std::mem::take(&mut self.start.row);
            self.push(Move::Vertical, length);
        }
        if !rules.free.first_columns {
            let length = std::mem::take(&mut self.start.column);
            self.push(Move::Horizontal, length);
        }
        self
    }

    /// With rows and columns exchanged.
    pub(crate) fn transposed(mut self) -> Self {
        for at in [&mut self.start, &mut self.end.at] {
            (at.row, at.column) = (at.column, at.row);
        }
        for (direction, _) in &mut self.moves {
            *direction = match direction {
                Move::Diagonal => Move::Diagonal,
                Move::Vertical => Move::Horizontal,
                Move::Horizontal => Move::Vertical,
            };
        }
        self
    }
}

/// A path, traced from its end up to some cell.
#[derive(Debug, Clone)]
pub(crate) struct Walker {
    pub(crate) at: Point,
    /// The score of the part that is still to trace, if the last move closes here.
    score: i64,
    last: Move,
    /// How often `last` has been made and not yet recorded.
    count: usize,
    end: End,
    moves: Vec<(Move, u32)>,
}

impl Walker {
    pub(crate) fn new(end: End) -> Self {
        Self {
            at: end.at,
            score: end.score,
            last: Move::Diagonal,
            count: 0,
            end,
            moves: Vec::with_capacity(32),
        }
    }

    pub(crate) fn in_gap(&self) -> bool {
        self.last != Move::Diagonal
    }

    /// A score that the untraced part reaches at the least.
    pub(crate) fn score(&self, rules: &Rules) -> i64 {
        self.score - i64::from(self.in_gap()) * rules.scheme.opening()
    }

    /// Whether only an edge of the table is left, or nothing.
    pub(crate) fn is_done(&self, rules: &Rules) -> bool {
        self.at.row == 0 || self.at.column == 0 || (rules.local && self.score == 0)
    }

    /// Walks on until it is done or reaches the row or the column of `corner`.
    ///
    /// `choose` and `pair` take a cell by the indices of its row and column beyond `corner`.
    /// Unless the mode is local, or [`Walker::score`] is needed, `pair` may answer anything.
    #[inline(always)]
    pub(crate) fn walk(
        &mut self,
        rules: &Rules,
        corner: Point,
        choose: impl Fn(Choice, usize, usize) -> bool,
        pair: impl Fn(usize, usize) -> i64,
    ) {
        let (mut rows, mut columns) = (self.at.row - corner.row, self.at.column - corner.column);
        let stop_at = if rules.local { 0 } else { i64::MIN };
        while rows > 0 && columns > 0 && self.score != stop_at {
            let ask = |choice| choose(choice, rows - 1, columns - 1);
            let next = match self.last {
                Move::Vertical if ask(Choice::ExtendsDown) => Move::Vertical,
                Move::Horizontal if ask(Choice::ExtendsRight) => Move::Horizontal,
                _ if ask(Choice::Pair) => Move::Diagonal,
                _ if ask(Choice::Vertical) => Move::Vertical,
                _ => Move::Horizontal,
            };
            if next != self.last && next != Move::Diagonal {
                self.score += rules.scheme.opening();
            }
            let mut length = 1;
            match next {
                Move::Diagonal => {
                    let (most, mut score) =
                        (rows.min(columns), self.score - pair(rows - 1, columns - 1));
                    while length < most
                        && score != stop_at
                        && choose(Choice::Pair, rows - length - 1, columns - length - 1)
                    {
                        length += 1;
                        score -= pair(rows - length, columns - length);
                    }
                    (rows, columns, self.score) = (rows - length, columns - length, score);
                }
                Move::Vertical => {
                    while length < rows
                        && choose(Choice::ExtendsDown, rows - length - 1, columns - 1)
                    {
                        length += 1;
                    }
                    rows -= length;
                }
                Move::Horizontal => {
                    while length < columns
                        && choose(Choice::ExtendsRight, rows - 1, columns - length - 1)
                    {
                        length += 1;
                    }
                    columns -= length;
                }
            }
            if next != Move::Diagonal {
                self.score += length as i64 * rules.scheme.extend;
            }
            self.record(next, length);
        }
        self.at = Point {
            row: corner.row + rows,
            column: corner.column + columns,
        };
    }

    #[inline(always)]
    fn record(&mut self, next: Move, length: usize) {
        if next != self.last {
            self.flush();
            self.last = next;
        }
        self.count += length;
    }

    #[inline(always)]
    fn flush(&mut self) {
        if self.count > 0 {
            self.moves
                .push((self.last, std::mem::take(&mut self.count) as u32));
        }
    }

    /// As [`Walker::finish`], for a walk from an end whose score was not known and was given as 0.
    pub(crate) fn finish_unscored(mut self, rules: &Rules) -> Path {
        let on_edge = rules.edge(rules.free.first_rows).rise(self.at.row)
            + rules.edge(rules.free.first_columns).rise(self.at.column);
        self.end.score = on_edge - rules.fold(self.at) - self.score;
        self.finish(rules)
    }

    /// Adds the gap along the edge of the table, unless it is a free overhang.
    pub(crate) fn finish(mut self, rules: &Rules) -> Path {
        debug_assert!(self.is_done(rules));
        self.flush();
        let path = Path {
            start: self.at,
            end: self.end,
            moves: self.moves,
            matched: Vec::new(),
        };
        path.start_on_edge(rules)
    }
}
