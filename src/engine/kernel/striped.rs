//! The local score of one short pair, in Farrar's striped layout (2007).
//!
//! Each lane holds a stretch of `depth` neighbouring rows, and all lanes are in the same column. So a
//! score is one load from a profile, whatever the alphabet. The price is that a vertical gap from one
//! lane into the next is known only once the column is done. It is added as the next column reads it:
//!
//! ```text
//! for each column:
//!     for each of the `depth` vectors:
//!         left.score = max(left.score, late);  late -= extend       completes the column before
//!         cell(profile[letter][vector], left, above)
//!     late = the gaps that leave each lane, moved on through the lanes below
//! ```
//!
//! No horizontal gap opens from a late cell, but the same two gaps in the other order score as much.

use super::Level;
use super::affine::{Constants, Link, Local, Recurrence};
use super::level::dispatch;
use super::scratch::Scratch;
use super::vector::{Backend, Element, MOST_LANES, Vector};
use crate::engine::scheme::Scheme;
use crate::values::sequence::{CODES, PADDING};

/// With more rows the profile leaves the cache; more columns would have to be cancellable.
pub(crate) const LONGEST: usize = 8192;

/// The scores of a scheme in elements of type `E`: for each column letter, by row letter.
#[derive(Debug, Clone)]
pub(crate) struct Tables<E>(Box<[[E; 2 * CODES]; CODES]>);

impl<E: Element> Tables<E> {
    /// `None` unless `E`, which has 8 or 16 bits, fits the scheme.
    pub(crate) fn new(scheme: &Scheme) -> Option<Self> {
        let score = |row: usize, column: usize| match row {
            ..CODES => E::narrow(Local::pair(scheme, scheme.pairs[row][column])),
            _ => E::default(),
        };
        let table = |column| std::array::from_fn(|row| score(row, column));
        Local::fits::<E>(scheme).then(|| Self(Box::new(std::array::from_fn(table))))
    }

    /// `None` if the score is too high for `E`. There must be rows.
    pub(crate) fn score(
        &self,
        level: Level,
        scheme: &Scheme,
        rows: &[u8],
        columns: &[u8],
    ) -> Option<i64> {
        dispatch!(level, backend => self.score_on(backend, scheme, rows, columns))
    }

    fn score_on<B: Backend>(
        &self,
        backend: B,
        scheme: &Scheme,
        rows: &[u8],
        columns: &[u8],
    ) -> Option<i64> {
        backend.run(
            #[inline(always)]
            || self.sweep::<B::Of<E>>(backend, scheme, rows, columns),
        )
    }

    /// Fills in the scores of each letter among the columns, in `depth` vectors each.
    #[inline(always)]
    fn profile<V: Vector<Element = E>>(
        &self,
        backend: V::Backend,
        rows: &[u8],
        columns: &[u8],
        profile: &mut [V],
    ) {
        let depth = profile.len() / CODES;
        let present = columns
            .iter()
            .fold(0_u32, |bits, &code| bits | 1 << (usize::from(code) % CODES));
        for index in 0..depth {
            let mut letters = [E::narrow(PADDING.into()); MOST_LANES];
            for (letter, &code) in letters[..V::LANES]
                .iter_mut()
                .rev()
                .zip(rows[index..].iter().step_by(depth))
            {
                *letter = E::narrow(code.into());
            }
            let letters = V::load(backend, &letters);
            for code in (0..CODES).filter(|code| present >> code & 1 == 1) {
                profile[code * depth + index] = letters.look_up(backend, &self.0[code]);
            }
        }
    }

    #[inline(always)]
    fn sweep<V: Vector<Element = E>>(
        &self,
        backend: V::Backend,
        scheme: &Scheme,
        rows: &[u8],
        columns: &[u8],
    ) -> Option<i64> {
        let (depth, with) = (
            rows.len().div_ceil(V::LANES),
            Constants::<V>::new::<Local>(backend, scheme),
        );
        let (zero, lowest, edge) = (
            with.zero,
            Local::zero::<E>(scheme),
            with.edge::<Local>(with.zero),
        );
        let mut room = Scratch::new((CODES + 2) * depth, zero);
        let (profile, side) = room[..(CODES + 2) * depth].split_at_mut(CODES * depth);
        self.profile(backend, rows, columns, profile);
        side.fill(zero);
        let side = side.as_chunks_mut::<2>().0;

        let extend = V::splat(backend, scheme.extend);
        // What a gap loses through all rows of a lane, and through all but one.
        let [through_lane, to_last] =
            [depth, depth - 1].map(|rows| (rows as i64 * scheme.extend).min(E::HIGHEST - lowest));
        let (through_lane, to_last) = (V::splat(backend, through_lane), V::splat(backend, to_last));
        let ceiling = V::splat(backend, lowest + Local::ceiling::<E>(scheme));
        let (mut late, mut best) = (zero, zero);
        for &code in columns {
            let last = side[depth - 1][0].max(lowered(late, to_last, zero));
            let mut above = Link {
                score: last.slide(zero),
                ..edge
            };
            let pairs = &profile[usize::from(code) % CODES * depth..][..depth];
            for ([score, gap], &pair) in side.iter_mut().zip(pairs) {
                let mut left = Link {
                    score: score.max(late),
                    gap: *gap,
                };
                late = lowered(late, extend, zero);
                Local::cell(&with, pair, zero, &mut left, &mut above);
                (*score, *gap, best) = (left.score, left.gap, best.max(left.score));
            }
            if V::bits(best.exceeds(ceiling)) != 0 {
                return None;
            }
            late = above.gap.slide(zero);
            // Between strangers, few gaps get through more than two lanes.
            let mut passing = lowered(late, through_lane, zero).slide(zero);
            loop {
                late = late.max(passing);
                passing = lowered(passing, through_lane, zero).slide(zero);
                if V::bits(passing.exceeds(late)) == 0 {
                    break;
                }
            }
        }
        best.lanes().iter().max().map(|best| best.widen() - lowest)
    }
}

/// `scores - loss`, but at least `zero`.
#[inline(always)]
fn lowered<V: Vector>(scores: V, loss: V, zero: V) -> V {
    scores.max(zero + loss) - loss
}
