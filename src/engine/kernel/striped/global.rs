//! The path in every mode but local. The table is small, so all its scores are kept.
//!
//! Scores are folded, and raised so that none is negative. The local recurrence then computes them:
//! its floor never matters, and it extends gaps for free. So a gap goes through all lanes below it
//! unchanged, which is a running maximum.

use super::tables::Tables;
use crate::engine::kernel::affine::{Constants, Global, Link, Local, Recurrence};
use crate::engine::kernel::level::dispatch;
use crate::engine::kernel::scratch::Scratch;
use crate::engine::kernel::vector::{Backend, MOST_LANES, Vector};
use crate::engine::kernel::{End, Level, Move, Path, Point, Rules};
use crate::values::sequence::CODES;

impl Tables<i16, Global> {
    /// The best path, with its moves if it is `traced`. `None` if the scores could pass 16 bits.
    /// There must be rows and columns, and fewer than 4,096 of each.
    pub(crate) fn best_path(
        &self,
        level: Level,
        rules: &Rules,
        rows: &[u8],
        columns: &[u8],
        traced: bool,
    ) -> Option<Path> {
        let scheme = rules.scheme;
        let highest = scheme.best_pair * columns.len() as i64
            + scheme.extend * (rows.len() + columns.len() + MOST_LANES) as i64;
        (raised(rules) + highest <= i16::MAX.into())
            .then(|| dispatch!(level, backend => self.best_path_on(backend, rules, rows, columns, traced)))
    }

    fn best_path_on<B: Backend>(
        &self,
        backend: B,
        rules: &Rules,
        rows: &[u8],
        columns: &[u8],
        traced: bool,
    ) -> Path {
        let depth = rows.len().div_ceil(B::Of::<i16>::LANES);
        let mut room = Scratch::new(
            (CODES + 2 + columns.len()) * depth,
            B::Of::<i16>::splat(backend, 0),
        );
        backend.run(
            #[inline(always)]
            || self.fill(backend, rules, rows, columns, &mut room),
        );
        let scores = Scores {
            rules,
            vectors: &room[(CODES + 1) * depth..],
            depth,
            per_depth: (1_usize << 24).div_ceil(depth),
        };
        let end = scores.best_end(Point {
            row: rows.len(),
            column: columns.len(),
        });
        if traced {
            scores.trace(rows, columns, end)
        } else {
            Path::without_moves(end)
        }
    }

    /// `room` gets the profile, the horizontal gaps, and then each column from the left edge on.
    #[inline(always)]
    fn fill<V: Vector<Element = i16>>(
        &self,
        backend: V::Backend,
        rules: &Rules,
        rows: &[u8],
        columns: &[u8],
        room: &mut [V],
    ) {
        let (depth, with) = (
            rows.len().div_ceil(V::LANES),
            Constants::<V>::folded(backend, rules.scheme),
        );
        let (zero, opening) = (with.zero, V::splat(backend, rules.scheme.opening()));
        let (profile, rest) = room.split_at_mut(CODES * depth);
        let (gaps, rest) = rest.split_at_mut(depth);
        let (mut before, mut rest) = rest.split_at_mut(depth);
        self.profile(backend, rows, columns, profile);

        let [left_edge, top_edge] =
            [rules.free.first_rows, rules.free.first_columns].map(|free| rules.edge(free));
        let mut firsts = [0; MOST_LANES];
        for (stretch, first) in firsts[..V::LANES].iter_mut().rev().enumerate() {
            *first = (raised(rules) + left_edge.rise(stretch * depth + 1)) as i16;
        }
        let mut on_edge = V::load(backend, &firsts);
        for (score, gap) in before.iter_mut().zip(&mut *gaps) {
            (*score, *gap) = (on_edge, on_edge - opening);
            on_edge = on_edge + V::splat(backend, left_edge.rest);
        }

        let (mut late, mut top_left) = (zero, V::splat(backend, raised(rules)));
        let mut top = top_left + V::splat(backend, top_edge.first);
        for &code in columns {
            let mut above = Link {
                score: before[depth - 1].max(late).slide(top_left),
                gap: zero.slide(top - opening),
            };
            let pairs = &profile[usize::from(code) % CODES * depth..][..depth];
            let (column, after) = rest.split_at_mut(depth);
            for (((before, score), gap), &pair) in before
                .iter_mut()
                .zip(&mut *column)
                .zip(&mut *gaps)
                .zip(pairs)
            {
                *before = before.max(late);
                let mut left = Link {
                    score: *before,
                    gap: *gap,
                };
                Local::cell(&with, pair, zero, &mut left, &mut above);
                (*score, *gap) = (left.score, left.gap);
            }
            late = above.gap.highest_above(zero);
            (before, rest, top_left, top) =
                (column, after, top, top + V::splat(backend, top_edge.rest));
        }
        before.iter_mut().for_each(|score| *score = score.max(late));
    }
}

/// What is added to each folded score: a cell is at most two openings below zero, and a gap three.
fn raised(rules: &Rules) -> i64 {
    3 * rules.scheme.opening()
}

/// The table, column by column.
struct Scores<'a, V> {
    rules: &'a Rules<'a>,
    vectors: &'a [V],
    depth: usize,
    /// Its reciprocal in 24 bits, which spares each look a division.
    per_depth: usize,
}

impl<V: Vector<Element = i16>> Scores<'_, V> {
    #[inline(always)]
    fn folded(&self, row: usize, column: usize) -> i64 {
        let Some(index) = row.checked_sub(1) else {
            return self.rules.edge(self.rules.free.first_columns).rise(column);
        };
        let stretch = (index * self.per_depth) >> 24;
        let vector = &self.vectors[column * self.depth + index - stretch * self.depth];
        i64::from(vector.lanes()[V::LANES - 1 - stretch]) - raised(self.rules)
    }

    fn best_end(&self, corner: Point) -> End {
        let (rules, free) = (self.rules, self.rules.free);
        let end = |row, column| rules.end(self.folded(row, column), row, column);
        let on_the_right =
            (0..corner.row * usize::from(free.last_rows)).map(|row| end(row, corner.column));
        let below = (0..corner.column * usize::from(free.last_columns))
            .map(|column| end(corner.row, column));
        (on_the_right.chain(below)).fold(end(corner.row, corner.column), |a, b| rules.better(a, b))
    }

    /// The tie rule, from scores alone: a pair if that is optimal, else the shortest gap that is.
    fn trace(&self, rows: &[u8], columns: &[u8], end: End) -> Path {
        let (
            rules,
            scheme,
            Point {
                mut row,
                mut column,
            },
        ) = (self.rules, self.rules.scheme, end.at);
        let (mut path, mut score) = (Path::without_moves(end), self.folded(row, column));
        path.moves.reserve(16);
        while row > 0 && column > 0 {
            let from = row;
            while row > 0 && column > 0 {
                let before =
                    score - Global::pair(scheme, scheme.pair(rows[row - 1], columns[column - 1]));
                if self.folded(row - 1, column - 1) != before {
                    break;
                }
                (row, column, score) = (row - 1, column - 1, before);
            }
            path.push(Move::Diagonal, from - row);
            if row == 0 || column == 0 {
                break;
            }
            // Every cell that such a gap crosses scores at least as much as this one.
            let opened = score + scheme.opening();
            let gap = |line: &dyn Fn(usize) -> i64, most: usize| {
                let scores = (1..=most).map(|length| (length, line(length)));
                let mut scores = scores.take_while(|&(_, before)| before >= score);
                scores
                    .find(|&(_, before)| before == opened)
                    .map(|(length, _)| length)
            };
            let vertical = || {
                Some((
                    Move::Vertical,
                    gap(&|up| self.folded(row - up, column), row)?,
                ))
            };
            let horizontal = || {
                Some((
                    Move::Horizontal,
                    gap(&|back| self.folded(row, column - back), column)?,
                ))
            };
            let taken = if rules.query_in_rows {
                vertical().or_else(horizontal)
            } else {
                horizontal().or_else(vertical)
            };
            let (direction, length) = taken.expect("a path leads to this cell");
            path.push(direction, length);
            *if direction == Move::Vertical {
                &mut row
            } else {
                &mut column
            } -= length;
            score = opened;
        }
        path.start = Point { row, column };
        path.start_on_edge(rules)
    }
}
