//! The local score. Only one column is kept.

use super::tables::Tables;
use crate::engine::kernel::Level;
use crate::engine::kernel::affine::{Constants, Link, Local, Recurrence};
use crate::engine::kernel::level::dispatch;
use crate::engine::kernel::scratch::Scratch;
use crate::engine::kernel::vector::{Backend, Element, Vector};
use crate::engine::scheme::Scheme;
use crate::values::sequence::CODES;

impl<E: Element> Tables<E, Local> {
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
