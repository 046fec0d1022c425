//! An upper bound on local scores, for little over half the operations of the scores: each *group*
//! of `k` neighbouring columns shares its gap states. `docs/filters.md` has the proof.
//!
//! For row `i` and group `g`, with `E` for horizontal gaps and `F` for vertical ones:
//!
//! ```text
//! M[j]      = H[i-1][j-1] + score(i, j)          for each column j of g
//! t         = max(M[j] - open, 0)                over those columns
//! X         = max(E[i][g], F[i][g])
//! H[i][j]   = max(M[j], X, t)                    without t in the first column of g
//! E[i][g+1] = max(X - min(k * extend, open), t)
//! F[i+1][g] = max(F[i][g] - extend, t)
//! ```
//!
//! The bound is the highest `M`. That makes `3 * k + 8` operations for `k` cells.

use super::layout::{CODE, FIRST, Layout};
use super::packet::{Item, PASSES_UNWATCHED};
use crate::engine::kernel::Level;
use crate::engine::kernel::affine::Link;
use crate::engine::kernel::level::dispatch;
use crate::engine::kernel::vector::{Backend, Element, Vector};
use crate::engine::monitor::Monitor;
use crate::engine::scheme::Scheme;
use crate::values::sequence::{CODES, PADDING, codes_in};

/// Rows of at least this length get groups of three columns, and shorter ones groups of four. Larger
/// groups are a tenth faster, but chance scores grow with length, and they let more strangers through.
const LONG_ROWS: usize = 1000;

/// The highest `k`.
const LARGEST_GROUP: usize = 4;

/// The most groups in a pass.
const MOST_GROUPS: usize = 3;

/// For each row letter, its scores against the columns of a pass.
type Profile<V, const COLUMNS: usize> = [[V; COLUMNS]; CODES];

/// The column sequences of some items, in lanes.
pub(crate) struct Columns {
    level: Level,
    layout: Layout<i8>,
}

impl Columns {
    pub(crate) fn new(level: Level, items: &[Item]) -> Self {
        let layout = match Self::kind(items[0].rows) {
            0 => Layout::new::<8>(items, level.lanes::<i8>()),
            _ => Layout::new::<9>(items, level.lanes::<i8>()),
        };
        Self { level, layout }
    }

    /// Short rows and long ones, 0 and 1, need different layouts.
    pub(crate) fn kind(rows: &[u8]) -> usize {
        usize::from(rows.len() >= LONG_ROWS)
    }
}

/// A scoring whose bound can be computed in bytes.
#[derive(Clone, Copy)]
pub(crate) struct SharedGaps<'a> {
    /// Indexed by the row's letter, then the column's.
    scheme: &'a Scheme,
    /// What stands for a score of zero, with enough room below it that nothing wraps.
    zero: i64,
    /// The highest bound that is sure to be right: the next pair of letters cannot wrap it.
    ceiling: i64,
}

impl<'a> SharedGaps<'a> {
    /// `None` if bytes are too narrow, or gaps so cheap to open that the bound would say nothing.
    pub(crate) fn new(scheme: &'a Scheme) -> Option<Self> {
        let crossing = scheme.open.min(LARGEST_GROUP as i64 * scheme.extend);
        let zero = i8::LOWEST + crossing.max(-scheme.worst_pair);
        let ceiling = i8::HIGHEST - scheme.best_pair - zero;
        let fits = zero <= 0 && scheme.best_pair.max(scheme.open) <= i8::HIGHEST;
        (fits && ceiling > 2 * scheme.best_pair && scheme.open > 2 * scheme.extend).then_some(
            Self {
                scheme,
                zero,
                ceiling,
            },
        )
    }

    /// The bound of `rows` against each of `columns`, which were laid out for rows of the same
    /// [`Columns::kind`]. `None` if too high, or cancelled.
    pub(crate) fn bounds(
        self,
        columns: &Columns,
        rows: &[u8],
        monitor: &dyn Monitor,
    ) -> Vec<Option<i64>> {
        dispatch!(columns.level, backend => match Columns::kind(rows) {
            0 => self.bounds_on::<_, 4, 8>(backend, rows, columns, monitor),
            _ => self.bounds_on::<_, 3, 9>(backend, rows, columns, monitor),
        })
    }

    /// A pass has `COLUMNS` columns, in groups of `GROUP`.
    fn bounds_on<B: Backend, const GROUP: usize, const COLUMNS: usize>(
        self,
        backend: B,
        rows: &[u8],
        columns: &Columns,
        monitor: &dyn Monitor,
    ) -> Vec<Option<i64>> {
        backend.run(
            #[inline(always)]
            || self.sweep::<B::Of<i8>, GROUP, COLUMNS>(backend, rows, &columns.layout, monitor),
        )
    }

    /// The scores of a row letter, as [`Vector::look_up`] takes them. Padding gains nothing.
    fn table(self, row: u8) -> [i8; 2 * CODES] {
        let mut table = [0; 2 * CODES];
        for (value, &score) in table.iter_mut().zip(&self.scheme.pairs[usize::from(row)]) {
            *value = i8::narrow(score.max(self.scheme.worst_pair));
        }
        table[usize::from(PADDING)] = i8::narrow(self.scheme.worst_pair);
        table
    }

    #[inline(always)]
    fn sweep<V: Vector<Element = i8>, const GROUP: usize, const COLUMNS: usize>(
        self,
        backend: V::Backend,
        rows: &[u8],
        layout: &Layout<i8>,
        monitor: &dyn Monitor,
    ) -> Vec<Option<i64>> {
        let (zero, first) = (V::splat(backend, self.zero), V::splat(backend, FIRST));
        let tables = Vec::from_iter(codes_in([rows]).map(|code| (code, self.table(code))));
        let mut side = vec![Link::both(zero); rows.len()];
        let (mut profile, mut best) = ([[zero; COLUMNS]; CODES], zero);
        let mut bounds = vec![None; layout.slots.len()];
        let mut unfinished = layout.by_end.iter().copied().peekable();
        for (pass, marked) in (1_usize..).zip(layout.letters.chunks_exact(COLUMNS * V::LANES)) {
            if pass.is_multiple_of(PASSES_UNWATCHED) && monitor.is_cancelled() {
                break;
            }
            let (mut letters, mut marks) = ([zero; COLUMNS], V::splat(backend, 0));
            for (column, letters) in letters.iter_mut().enumerate() {
                let marked = V::load(backend, &marked[column * V::LANES..]);
                (*letters, marks) = (marked & V::splat(backend, CODE), marks | marked);
            }
            for (code, table) in &tables {
                for (score, letters) in profile[usize::from(*code) % CODES].iter_mut().zip(letters)
                {
                    *score = match V::LANES >= CODES {
                        true => V::load(backend, table).shuffle(letters),
                        false => letters.look_up(backend, table),
                    };
                }
            }
            let fresh = (marks & first).equals(first);
            best = V::select(fresh, zero, best);
            best = match V::bits(fresh) {
                0 => self.pass::<V, GROUP, COLUMNS, false>(
                    backend, rows, &profile, &mut side, fresh, best,
                ),
                _ => self.pass::<V, GROUP, COLUMNS, true>(
                    backend, rows, &profile, &mut side, fresh, best,
                ),
            };
            while let Some(item) = unfinished.next_if(|item| layout.slots[*item].end_pass == pass) {
                let bound = best.lanes()[layout.slots[item].lane].widen() - self.zero;
                bounds[item] = (bound <= self.ceiling).then_some(bound);
            }
        }
        bounds
    }

    /// Runs down all rows, and returns `best` raised. `side` holds `H` and `E` from the pass before;
    /// with `RESTART`, the `fresh` lanes begin a pair and take the left edge instead.
    #[inline(always)]
    fn pass<
        V: Vector<Element = i8>,
        const GROUP: usize,
        const COLUMNS: usize,
        const RESTART: bool,
    >(
        self,
        backend: V::Backend,
        rows: &[u8],
        profile: &Profile<V, COLUMNS>,
        side: &mut [Link<V>],
        fresh: V::Mask,
        best: V,
    ) -> V {
        backend.run(
            #[inline(always)]
            move || {
                let (zero, open) = (
                    V::splat(backend, self.zero),
                    V::splat(backend, self.scheme.open),
                );
                let extend = V::splat(backend, self.scheme.extend);
                let crossing = self.scheme.open.min(GROUP as i64 * self.scheme.extend);
                let crossing = V::splat(backend, crossing);
                // `diagonal[j]` is `H[i-1][j-1]`.
                let (mut diagonal, mut f, mut best) = ([zero; COLUMNS], [zero; MOST_GROUPS], best);
                for (link, &code) in side.iter_mut().zip(rows) {
                    let (scores, mut left) = (&profile[usize::from(code) % CODES], *link);
                    if RESTART {
                        left = Link::select(fresh, Link::both(zero), left);
                    }
                    for (group, f) in f[..COLUMNS / GROUP].iter_mut().enumerate() {
                        let diagonal = &mut diagonal[group * GROUP..][..GROUP];
                        let mut m = [zero; GROUP];
                        for j in 0..GROUP {
                            m[j] = diagonal[j] + scores[group * GROUP + j];
                        }
                        let mut highest = m[0];
                        for &m in &m[1..] {
                            highest = highest.max(m);
                        }
                        best = best.max(highest);
                        let t = highest.max(zero + open) - open;
                        let x = left.gap.max(*f);
                        for j in 0..GROUP {
                            diagonal[j] = left.score;
                            left.score = m[j].max(if j == 0 { x } else { x.max(t) });
                        }
                        left.gap = (x - crossing).max(t);
                        *f = (*f - extend).max(t);
                    }
                    *link = left;
                }
                best
            },
        )
    }
}
