//! Diagonal transition (Ukkonen 1985; with affine gaps, Marco-Sola and others 2021), for global
//! alignment of sequences that hardly differ, where a score depends only on whether letters are equal.
//!
//! Along a diagonal the least [loss](super::penalties) never falls, so it is enough to know how far each
//! diagonal gets for each loss. The work grows with the square of the loss, and not with the length.
//!
//! In the names of Marco-Sola and others, `M[s][k]` is the last row that diagonal `k` reaches with loss
//! `s` at most:
//!
//! ```text
//! I[s][k] = max(M[s-o-e][k+1], I[s-e][k+1]) + 1                `down`: ends in a vertical gap
//! D[s][k] = max(M[s-o-e][k-1], D[s-e][k-1])                    `right`: in a horizontal one
//! M[s][k] = max(I[s][k], D[s][k], M[s-x][k] + 1, M[s-1][k])    `front`: then on while letters match
//! ```
//!
//! The loss has a limit, which fixes a band of diagonals. A diagonal is not followed where the gap
//! from it to the corner's would pass that limit (Ukkonen's cut-off).

use std::cell::Cell;

use super::level::dispatch;
use super::matching::common_prefix;
use super::penalties::Penalties;
use super::vector::{Backend, Vector};
use super::{End, Level, Move, Path, Point, Rules};
use crate::engine::monitor::Monitor;

/// A row above every diagonal's first.
const UNREACHED: i32 = i32::MIN / 2;

/// The most diagonals in a vector. A front is padded to a multiple.
const GROUP: usize = 16;

const PLACES: [i32; GROUP] = [0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15];

/// Without a known path, the band has this many diagonals on either side: one vector in all.
const TRIED_MARGIN: usize = 7;

/// The most rows that a thread keeps room for.
const KEPT_ROWS: usize = 1 << 20;

thread_local! {
    static SPARE: Cell<Vec<i32>> = const { Cell::new(Vec::new()) };
}

/// One pair from corner to corner. The caller vouches that all matches score alike, and all
/// mismatches. Both sequences count as continued by letters that match nothing.
pub(crate) struct Wavefronts<'a> {
    rules: Rules<'a>,
    penalties: Penalties,
    rows: &'a [u8],
    columns: &'a [u8],
    /// No higher loss is looked at.
    limit: usize,
    /// The place in a front of diagonal 0. Diagonal `k` holds the cells `(row, row + k)`.
    origin: usize,
    width: usize,
    /// `M`, `I` and `D` of no loss at all, and then of each loss from 0. Diagonals that the next few
    /// losses cannot get to are left as the last pair had them.
    fronts: Vec<i32>,
}

impl<'a> Wavefronts<'a> {
    /// `reached` is the score of some path, if one is known. If not, only a narrow band is tried.
    pub(crate) fn new(
        rules: Rules<'a>,
        penalties: Penalties,
        rows: &'a [u8],
        columns: &'a [u8],
        reached: Option<i64>,
    ) -> Self {
        let Penalties { gap, unit, .. } = penalties;
        let (surplus, letters) = (
            rows.len().abs_diff(columns.len()),
            (rows.len() + columns.len()) as i64,
        );
        let straying = |margin: usize| penalties.straying(surplus, margin);
        let (limit, margin) = match reached {
            Some(score) => {
                let folded = score + letters * rules.scheme.extend;
                let limit = (letters * gap as i64 - 2 * folded / unit) as usize;
                (
                    limit,
                    (limit + 2 * gap).saturating_sub(straying(0)) / (2 * gap),
                )
            }
            None => (straying(TRIED_MARGIN) - 1, TRIED_MARGIN),
        };
        Self {
            rules,
            penalties,
            rows,
            columns,
            limit,
            origin: margin + rows.len().saturating_sub(columns.len()),
            width: surplus + 2 * margin + 1,
            fronts: SPARE.take(),
        }
    }

    /// About how many diagonals are computed, in all fronts up to the limit.
    pub(crate) fn work(&self) -> usize {
        let beyond_surplus = self.width - self.rows.len().abs_diff(self.columns.len());
        self.limit.saturating_mul(beyond_surplus + GROUP)
    }

    /// The rows that those fronts have room for.
    pub(crate) fn room(&self) -> usize {
        (self.limit + 2)
            .saturating_mul(3 * self.stride())
            .saturating_add(GROUP)
    }

    fn stride(&self) -> usize {
        (self.width + 1).next_multiple_of(GROUP)
    }

    /// The best path, with its moves if it is `traced`. `None` if beyond the limit, or cancelled.
    pub(crate) fn best_path(
        mut self,
        level: Level,
        traced: bool,
        monitor: &dyn Monitor,
    ) -> Option<Path> {
        let loss = match self.ungapped_loss() {
            // Any other path has two gaps, and the tie rule takes a pair of letters wherever it can.
            Some(loss) if loss <= 2 * (self.penalties.opening + self.penalties.gap) => {
                let mut path = Path::without_moves(self.end(loss));
                if traced {
                    path.start = Point::default();
                    path.push(Move::Diagonal, self.rows.len());
                }
                return Some(path);
            }
            loss => loss,
        };
        self.limit = self.limit.min(loss.unwrap_or(usize::MAX));
        let room = self.room();
        if self.fronts.len() < room {
            self.fronts.resize(room, UNREACHED);
        }
        dispatch!(level, backend => self.best_path_on(backend, traced, monitor))
    }

    /// The loss of pairing the letters one by one, if they are as many, and few.
    fn ungapped_loss(&self) -> Option<usize> {
        let (rows, columns) = (self.rows, self.columns);
        let mismatches = || {
            rows.iter()
                .zip(columns)
                .fold(0_u8, |count, (a, b)| count + u8::from(a != b))
        };
        (rows.len() == columns.len() && rows.len() <= u8::MAX.into())
            .then(|| usize::from(mismatches()) * self.penalties.mismatch)
    }

    fn end(&self, loss: usize) -> End {
        (self.penalties).end(&self.rules, [self.rows, self.columns], loss)
    }

    fn best_path_on<B: Backend>(
        &mut self,
        backend: B,
        traced: bool,
        monitor: &dyn Monitor,
    ) -> Option<Path> {
        let loss = backend.run(
            #[inline(always)]
            || self.least_loss::<B::Of<i32>>(backend, monitor),
        )?;
        let mut path = Path::without_moves(self.end(loss));
        if traced {
            path.start = Point::default();
            backend.run(
                #[inline(always)]
                || {
                    self.penalties.trace(
                        backend,
                        &self.rules,
                        ([self.rows, self.columns], loss),
                        |cell, loss| self.reaches(cell, loss),
                        |step| path.push(step.direction, step.length),
                    )
                },
            );
        }
        Some(path)
    }

    #[inline(always)]
    fn least_loss<V: Vector<Element = i32>>(
        &mut self,
        backend: V::Backend,
        monitor: &dyn Monitor,
    ) -> Option<usize> {
        let Penalties {
            mismatch,
            opening,
            gap,
            ..
        } = self.penalties;
        let (rows, columns, origin, stride) = (self.rows, self.columns, self.origin, self.stride());
        let (one, unreached) = (V::splat(backend, 1), V::splat(backend, UNREACHED.into()));
        let corner = origin + columns.len() - rows.len();
        // A front is read for so many losses, in which the diagonals spread by up to `ahead`.
        let ahead = mismatch.max(opening + gap).div_ceil(gap) + 1;
        // How far a path can be from the first diagonal, and from the corner's; and the loss at which each changes.
        let (mut spread, mut wider_at) = (0, opening + gap);
        let (mut radius, mut narrower_at) = (self.limit / gap, self.limit % gap + 1);
        self.fronts[..3 * stride + GROUP].fill(UNREACHED);
        for loss in 0..=self.limit {
            if loss % 64 == 63 && monitor.is_cancelled() {
                return None;
            }
            if loss == wider_at {
                (spread, wider_at) = (spread + 1, wider_at + gap);
            }
            if loss == narrower_at {
                (radius, narrower_at) = (radius - 1, narrower_at + gap);
            }
            let within = |spread: usize| {
                let end = (origin + spread).min(corner + radius) + 1;
                origin
                    .saturating_sub(spread)
                    .max(corner.saturating_sub(radius))..end.min(self.width)
            };
            let (live, written) = (within(spread), within(spread + ahead));

            let (earlier, current) = self.fronts.split_at_mut(3 * stride * (loss + 1) + GROUP);
            let (front, gaps) = current[..3 * stride].split_at_mut(stride);
            let (down, right) = gaps.split_at_mut(stride);
            let start = |by: usize| 3 * stride * (loss + 1).saturating_sub(by) + GROUP;
            let (before, paired, opened, extended) =
                (start(1), start(mismatch), start(opening + gap), start(gap));
            // The diagonals on either side of the band. The one before each part ends the part before.
            (down[stride - 1], right[stride - 1]) = (UNREACHED, UNREACHED);
            (front[self.width], down[self.width]) = (UNREACHED, UNREACHED);
            let mut place = written.start / V::LANES * V::LANES;
            while place < written.end {
                let earlier = &earlier[place..];
                let places = V::load(backend, &PLACES) + V::splat(backend, place as i64);
                let is_live = one.exceeds(
                    (V::splat(backend, live.start as i64) - places)
                        .max(places + one - V::splat(backend, live.end as i64)),
                );
                let downward = V::load(backend, &earlier[opened + 1..])
                    .max(V::load(backend, &earlier[extended + stride + 1..]))
                    + one;
                let rightward = V::load(backend, &earlier[opened - 1..])
                    .max(V::load(backend, &earlier[extended + 2 * stride - 1..]));
                let held = V::load(backend, &earlier[before..]);
                let moved = downward
                    .max(rightward)
                    .max(V::load(backend, &earlier[paired..]) + one);
                let reached = V::select(is_live, held.max(moved), unreached);
                V::select(is_live, downward, unreached).store(&mut down[place..]);
                V::select(is_live, rightward, unreached).store(&mut right[place..]);
                reached.store(&mut front[place..]);
                let mut risen =
                    V::bits(reached.exceeds(held.max(V::splat(backend, -1)))) & V::bits(is_live);
                while risen != 0 {
                    let place = place + risen.trailing_zeros() as usize;
                    let row = front[place] as usize;
                    if let (Some(rows), Some(columns)) =
                        (rows.get(row..), columns.get(row + place - origin..))
                    {
                        front[place] += common_prefix(rows, columns) as i32;
                    }
                    risen &= risen - 1;
                }
                place += V::LANES;
            }
            if loss == 0 {
                front[origin] = common_prefix(rows, columns) as i32;
            }
            if live.contains(&corner) && front[corner] >= rows.len() as i32 {
                return Some(loss);
            }
        }
        None
    }

    /// Whether some path gets to a cell with at most this loss. It may miss cells of no best path.
    #[inline(always)]
    fn reaches(&self, cell: Point, loss: usize) -> bool {
        let Penalties { opening, gap, .. } = self.penalties;
        let place = (self.origin + cell.column).wrapping_sub(cell.row);
        let corner = self.origin + self.columns.len() - self.rows.len();
        place < self.width
            && place.abs_diff(self.origin) * gap <= loss.saturating_sub(opening)
            && place.abs_diff(corner) * gap + loss <= self.limit
            && self.fronts[3 * self.stride() * (loss + 1) + GROUP + place] >= cell.row as i32
    }
}

impl Drop for Wavefronts<'_> {
    fn drop(&mut self) {
        if self.fronts.capacity() <= KEPT_ROWS {
            SPARE.set(std::mem::take(&mut self.fronts));
        }
    }
}
