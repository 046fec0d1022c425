//! The best path of two nearly identical sequences: the draft, with each piece of it solved again.

use super::draft::{Cell, Drafter};
use super::losses::{QUERY, TARGET};
use super::pinch::Piece;
use crate::engine::kernel::{End, Move, Overhangs, Path, Point};

/// Plain letters with so few breaks suit wavefronts as they are.
const FEW_BREAKS: usize = 3;

/// Gives the best path of some part of both sequences with these free ends, and with the query in
/// the rows. It is told a score that some path reaches.
pub(super) trait Solver: Fn([&[u8]; 2], Overhangs, i64) -> Option<Path> {}

impl<F: Fn([&[u8]; 2], Overhangs, i64) -> Option<Path>> Solver for F {}

/// What a draft has led to.
pub(super) enum Near {
    /// With the query in the rows.
    Solved(Path),
    /// No large part of the table could be left out, but a path has this score.
    Reached(i64),
}

/// `None` if the two differ too much, or if cancelled.
pub(super) fn near(drafter: &Drafter, solver: impl Solver) -> Option<Near> {
    let breaks = drafter.breaks()?;
    let whole = Piece {
        from: [0; 2],
        to: drafter.sequences.map(<[u8]>::len),
        breaks: &breaks,
        free: drafter.rules.free,
    };
    let score = whole.score(drafter.losses.matched);
    let shorter = |piece: &Piece| piece.lengths()[QUERY].min(piece.lengths()[TARGET]);
    let is_small = |piece: &Piece| shorter(piece) < shorter(&whole) / 8 * 7;
    let Some(pieces) = whole
        .pinch(drafter)
        .filter(|pieces| pieces.iter().all(is_small))
    else {
        return Some(Near::Reached(score));
    };
    let mut joined = Joined {
        drafter,
        solver,
        pieces_end: 0,
        path: Path::without_moves(End {
            score,
            at: Point::default(),
        }),
    };
    pieces
        .iter()
        .try_for_each(|piece| joined.solve(piece, whole.least_loss()))?;
    let mut path = joined.path;
    path.matched.push(joined.pieces_end..whole.to[QUERY]);
    if !whole.free.at_end() {
        let [row, column] = whole.to;
        path.push(Move::Diagonal, row - path.end.at.row);
        path.end.at = Point { row, column };
    }
    path.moves.reverse();
    Some(Near::Solved(path))
}

/// The best path up to the last piece that was solved. From there it follows a diagonal to the next.
struct Joined<'a, S> {
    drafter: &'a Drafter<'a>,
    solver: S,
    /// Its moves run from the start on, and its score counts the draft for the rest.
    path: Path,
    /// Where the last piece ends in the query, be it solved or without need of that.
    pieces_end: usize,
}

impl<S: Solver> Joined<'_, S> {
    /// `outer_loss` is that of the piece which this one was cut from.
    fn solve(&mut self, piece: &Piece, outer_loss: i64) -> Option<()> {
        let is_fixed = piece.free.are_none();
        let is_plain = piece.others(QUERY) | piece.others(TARGET) == 0;
        if is_fixed && self.needs_no_gap(piece, is_plain) {
            self.pass(piece);
            return Some(());
        }
        // With far less loss, a piece has a narrower band or suits the other side, and shrinks again.
        if 2 * piece.least_loss() < outer_loss
            && !(is_fixed && is_plain && piece.breaks.len() <= FEW_BREAKS)
            && let Some(parts) = piece.pinch(self.drafter)
        {
            return parts
                .iter()
                .try_for_each(|part| self.solve(part, piece.least_loss()));
        }
        self.pass(piece);
        let letters = [QUERY, TARGET]
            .map(|side| &self.drafter.sequences[side][piece.from[side]..piece.to[side]]);
        let drafted = piece.score(self.drafter.losses.matched);
        let path = (self.solver)(letters, piece.free, drafted)?;
        let cell = |at: Point| Point {
            row: piece.from[QUERY] + at.row,
            column: piece.from[TARGET] + at.column,
        };
        if piece.free.at_start() {
            self.path.start = cell(path.start);
        } else {
            self.path
                .push(Move::Diagonal, piece.from[QUERY] - self.path.end.at.row);
        }
        for &(direction, length) in path.moves.iter().rev() {
            self.path.push(direction, length as usize);
        }
        self.path.end.at = cell(path.end.at);
        self.path.end.score += path.end.score - drafted;
        Some(())
    }

    /// Notes the run of the draft that leads up to a piece.
    fn pass(&mut self, piece: &Piece) {
        let start = std::mem::replace(&mut self.pieces_end, piece.to[QUERY]);
        self.path.matched.push(start..piece.from[QUERY]);
    }

    /// Whether the draft has no gap here, and loses no more than the two that any other path has.
    /// The tie rule takes a pair of letters wherever it can, so it then follows the draft.
    fn needs_no_gap(&self, piece: &Piece, is_plain: bool) -> bool {
        let two_gaps =
            2 * self.drafter.rules.scheme.open + i64::from(is_plain) * self.drafter.losses.matched;
        let is_square = |from: Cell, to: Cell| to[QUERY] - from[QUERY] == to[TARGET] - from[TARGET];
        piece.breaks.iter().all(|one| is_square(one.from, one.to)) && piece.least_loss() <= two_gaps
    }
}
