//! Gotoh's recurrence for affine gaps, one cell at a time, in its global and its local form.
//!
//! ```text
//!                above
//!                  |
//!        left --> cell --> left, for the next column
//!                  |
//!                above, for the next row
//! ```

use super::vector::{Element, Vector};
use crate::engine::scheme::Scheme;

/// What a cell hands to its neighbour: a score, and the score of entering it within a gap.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Link<T> {
    pub(super) score: T,
    pub(super) gap: T,
}

impl<V: Vector> Link<V> {
    #[inline(always)]
    pub(super) fn both(score: V) -> Self {
        Self { score, gap: score }
    }

    #[inline(always)]
    pub(super) fn select(mask: V::Mask, chosen: Self, otherwise: Self) -> Self {
        Self {
            score: V::select(mask, chosen.score, otherwise.score),
            gap: V::select(mask, chosen.gap, otherwise.gap),
        }
    }
}

/// The numbers that a recurrence uses in every cell.
#[derive(Clone, Copy)]
pub(crate) struct Constants<V> {
    open: V,
    extend: V,
    /// What stands for a local score of zero.
    pub(super) zero: V,
}

impl<V: Vector> Constants<V> {
    #[inline(always)]
    pub(super) fn new<R: Recurrence>(backend: V::Backend, scheme: &Scheme) -> Self {
        Self {
            open: V::splat(
                backend,
                if R::LOCAL {
                    scheme.open
                } else {
                    scheme.opening()
                },
            ),
            extend: V::splat(backend, scheme.extend),
            zero: V::splat(backend, R::zero::<V::Element>(scheme)),
        }
    }

    /// With these, [`Local::cell`] computes folded global scores, as long as none is negative.
    #[inline(always)]
    pub(super) fn folded(backend: V::Backend, scheme: &Scheme) -> Self {
        Self {
            extend: V::splat(backend, 0),
            ..Self::new::<Global>(backend, scheme)
        }
    }

    /// With these, [`Local::cell`] takes gap costs of its own, and no score falls below `zero`.
    #[inline(always)]
    pub(super) fn above(backend: V::Backend, zero: usize, open: usize, extend: usize) -> Self {
        Self {
            open: V::splat(backend, open as i64),
            extend: V::splat(backend, extend as i64),
            zero: V::splat(backend, zero as i64),
        }
    }

    /// The link that an edge of the table hands inward, where its folded score changes by `delta`.
    #[inline(always)]
    pub(super) fn edge<R: Recurrence>(&self, delta: V) -> Link<V> {
        if R::LOCAL {
            Link::both(self.zero)
        } else {
            Link {
                score: delta,
                gap: delta - self.open,
            }
        }
    }
}

/// A cell's answers to the traceback, a bit for each lane, indexed by [`super::Choice`].
pub(crate) type Choices = [u64; 4];

pub(crate) trait Recurrence: Copy + Send + Sync + 'static {
    const LOCAL: bool;

    /// Whether elements of type `E` can hold what the recurrence computes under this scheme.
    fn fits<E: Element>(scheme: &Scheme) -> bool;

    /// The element that stands for a score of zero.
    fn zero<E: Element>(scheme: &Scheme) -> i64;

    /// What [`Recurrence::cell`] takes for a pair of letters that scores `score`.
    fn pair(scheme: &Scheme, score: i64) -> i64;

    /// Computes a cell. `tie` is 1 where a vertical gap wins a tie with a horizontal one, else 0.
    /// The choices cost nothing where the caller drops them.
    fn cell<V: Vector>(
        with: &Constants<V>,
        pair: V,
        tie: V,
        left: &mut Link<V>,
        above: &mut Link<V>,
    ) -> Choices;
}

/// Global scores as differences (Suzuki and Kasahara 2018), which stay small at any length.
///
/// Gotoh's recurrence on folded scores, with `s = score(i, j) + 2 * extend` and `o = open - extend`.
/// `E` ends in a horizontal gap and `F` in a vertical one:
///
/// ```text
/// H[i][j]   = max(H[i-1][j-1] + s, E[i][j], F[i][j])
/// E[i][j+1] = max(E[i][j], H[i][j] - o)
/// F[i+1][j] = max(F[i][j], H[i][j] - o)
/// ```
///
/// The code holds each value less `d = H[i-1][j-1]`, and hands it on less the next cell's `d`:
///
/// ```text
///               comes in as      goes out as
/// left.score    H[i][j-1] - d    H[i][j]   - H[i-1][j]
/// left.gap      E[i][j]   - d    E[i][j+1] - H[i-1][j]
/// above.score   H[i-1][j] - d    H[i][j]   - H[i][j-1]
/// above.gap     F[i][j]   - d    F[i+1][j] - H[i][j-1]
/// ```
///
/// So `pair` is `s`, and `best` is `H[i][j] - d`. Nine operations a cell.
#[derive(Clone, Copy)]
pub(crate) struct Global;

impl Recurrence for Global {
    const LOCAL: bool = false;

    fn fits<E: Element>(scheme: &Scheme) -> bool {
        // A delta between neighbours lies in -opening ..= best pair + opening. A gap is at most one
        // opening below a delta, and `opened` one more.
        let opening = scheme.opening();
        -3 * opening > E::LOWEST && Self::pair(scheme, scheme.best_pair) + opening < E::HIGHEST
    }

    fn zero<E: Element>(_: &Scheme) -> i64 {
        0
    }

    #[inline(always)]
    fn pair(scheme: &Scheme, score: i64) -> i64 {
        score + 2 * scheme.extend
    }

    #[inline(always)]
    fn cell<V: Vector>(
        with: &Constants<V>,
        pair: V,
        tie: V,
        left: &mut Link<V>,
        above: &mut Link<V>,
    ) -> Choices {
        let (from_left, from_above) = (*left, *above);
        let best = pair.max(from_left.gap).max(from_above.gap);
        let opened = best - with.open;
        *left = Link {
            score: best - from_above.score,
            gap: from_left.gap.max(opened) - from_above.score,
        };
        *above = Link {
            score: best - from_left.score,
            gap: from_above.gap.max(opened) - from_left.score,
        };
        [
            V::bits(best.equals(pair)),
            V::bits((from_above.gap + tie).exceeds(from_left.gap)),
            V::bits(from_above.gap.exceeds(opened)),
            V::bits(from_left.gap.exceeds(opened)),
        ]
    }
}

/// Smith and Waterman (1981) with Gotoh's gaps, on plain scores. The usual 0 in the maximum for `H`
/// is in those for `E` and `F`:
///
/// ```text
/// H[i][j]   = max(H[i-1][j-1] + score(i, j), E[i][j], F[i][j])
/// E[i][j+1] = max(E[i][j] - extend, H[i][j] - open, 0)
/// F[i+1][j] = max(F[i][j] - extend, H[i][j] - open, 0)
///
///               comes in as    goes out as
/// left.score    H[i][j-1]      H[i][j]
/// left.gap      E[i][j]        E[i][j+1]
/// above.score   H[i-1][j-1]    H[i][j-1]
/// above.gap     F[i][j]        F[i+1][j]
/// ```
///
/// Zero sits near the bottom of the element's range, with just enough room below it that nothing
/// has to saturate: Intel's CPUs run saturating arithmetic at half speed. Nine operations a cell.
#[derive(Clone, Copy)]
pub(crate) struct Local;

impl Local {
    /// The highest score that is sure to be right: the next pair of letters cannot wrap it.
    pub(crate) fn ceiling<E: Element>(scheme: &Scheme) -> i64 {
        (E::HIGHEST - scheme.best_pair - 1).saturating_sub(Self::zero::<E>(scheme))
    }
}

impl Recurrence for Local {
    const LOCAL: bool = true;

    fn fits<E: Element>(scheme: &Scheme) -> bool {
        let largest = scheme.best_pair.max(scheme.open).max(-scheme.worst_pair);
        largest < E::HIGHEST && Self::ceiling::<E>(scheme) > scheme.best_pair
    }

    #[inline(always)]
    fn zero<E: Element>(scheme: &Scheme) -> i64 {
        (E::LOWEST + scheme.extend.max(-scheme.worst_pair)).max(i64::MIN / 2)
    }

    #[inline(always)]
    fn pair(scheme: &Scheme, score: i64) -> i64 {
        score.max(scheme.worst_pair)
    }

    #[inline(always)]
    fn cell<V: Vector>(
        with: &Constants<V>,
        pair: V,
        tie: V,
        left: &mut Link<V>,
        above: &mut Link<V>,
    ) -> Choices {
        let (from_left, from_above) = (*left, *above);
        let paired = from_above.score + pair;
        // No gap is below zero, so neither is the best.
        let best = paired.max(from_left.gap).max(from_above.gap);
        let opened = best.max(with.zero + with.open) - with.open;
        let (rightward, downward) = (from_left.gap - with.extend, from_above.gap - with.extend);
        *left = Link {
            score: best,
            gap: rightward.max(opened),
        };
        *above = Link {
            score: from_left.score,
            gap: downward.max(opened),
        };
        [
            V::bits(best.equals(paired)),
            V::bits((from_above.gap + tie).exceeds(from_left.gap)),
            V::bits(downward.exceeds(opened)),
            V::bits(rightward.exceeds(opened)),
        ]
    }
}
