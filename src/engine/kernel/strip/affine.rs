//! Strips for weighted alignment.

mod scorers;

use std::marker::PhantomData;
use std::ops::Range;

use scorers::{ByRow, DEPTH, Pages, Profile, Scorer, Uniform, by_row};

use super::interface::{MOST_COLUMNS, Rectangle, Strips};
use super::skew::{Care, RAMP, SHORT, STEADY, TRACED, phases, place};
use crate::engine::kernel::affine::{Choices, Constants, Global, Link, Recurrence};
use crate::engine::kernel::level::dispatch;
use crate::engine::kernel::vector::{Backend, Element, MOST_LANES, One, Scalar, Vector};
use crate::engine::kernel::{Choice, Edge, End, Level, Point, Rules};
use crate::values::sequence::PADDING;

/// Stands for a column's letter before the first column and after the last.
const OUTSIDE: i64 = -1;

type AffineRectangle<'a, E> = Rectangle<'a, u8, Link<E>, Link<ByRow<E>>, Vec<[Choices; DEPTH]>>;

/// The recurrence `R` on elements of type `E`, which must fit it.
pub(crate) struct AffineStrips<'a, E, R> {
    rules: Rules<'a>,
    level: Level,
    lanes: usize,
    zero: i64,
    types: PhantomData<(E, R)>,
}

impl<'a, E: Element, R: Recurrence> AffineStrips<'a, E, R> {
    pub(crate) fn new(rules: Rules<'a>, level: Level) -> Self {
        debug_assert!(R::fits::<E>(rules.scheme));
        let lanes = if size_of::<E>() == 8 {
            1
        } else {
            level.lanes::<E>()
        };
        Self {
            rules,
            level,
            lanes,
            zero: R::zero::<E>(rules.scheme),
            types: PhantomData,
        }
    }

    /// Chooses how to score, and computes the rectangle.
    #[inline(always)]
    fn compute_on<B: Backend>(&self, backend: B, rectangle: AffineRectangle<E>) -> End {
        let (scheme, rows, columns) = (self.rules.scheme, rectangle.rows, rectangle.columns);
        let pair = |row: u8, column: u8| R::pair(scheme, scheme.pair(row, column));
        if scheme.is_uniform_on(rows, columns) {
            backend.run(
                #[inline(always)]
                || {
                    self.sweep(
                        backend,
                        Uniform::<B::Of<E>>::new(backend, rows, pair),
                        rectangle,
                    )
                },
            )
        } else if const { B::Of::<E>::LANES == MOST_LANES } {
            backend.run(
                #[inline(always)]
                || {
                    self.sweep(
                        backend,
                        &Pages::<B::Of<E>>::new(backend, rows, columns, pair),
                        rectangle,
                    )
                },
            )
        } else {
            backend.run(
                #[inline(always)]
                || {
                    self.sweep(
                        backend,
                        &Profile::<B::Of<E>>::new(backend, rows, columns, pair),
                        rectangle,
                    )
                },
            )
        }
    }

    #[inline(always)]
    fn sweep<V: Vector<Element = E>>(
        &self,
        backend: V::Backend,
        scorer: impl Scorer<V>,
        rectangle: AffineRectangle<E>,
    ) -> End {
        let Rectangle {
            rows,
            columns,
            cells,
            side,
            mut trace,
        } = rectangle;
        debug_assert!(rows.len() <= V::LANES * DEPTH && columns.len() <= MOST_COLUMNS);
        // Column c stands at c + skew, so that a load at step t gives each lane its own column.
        let (skew, padded) = (V::LANES - 1, columns.len() + 3 * V::LANES);
        let mut buffer = vec![E::narrow(OUTSIDE); 3 * padded];
        let (letters, rest) = buffer.split_at_mut(padded);
        let (scores, gaps) = rest.split_at_mut(padded);
        for (letter, &code) in letters[skew..].iter_mut().zip(columns) {
            *letter = E::narrow(code.into());
        }
        for ((score, gap), cell) in scores[skew..]
            .iter_mut()
            .zip(&mut gaps[skew..])
            .zip(&*cells)
        {
            (*score, *gap) = (cell.score, cell.gap);
        }

        let with = Constants::<V>::new::<R>(backend, self.rules.scheme);
        let blank = Link::both(with.zero);
        let mut state = State {
            backend,
            with,
            tie: V::splat(backend, self.rules.query_in_rows.into()),
            present: [with.zero; DEPTH],
            left: [blank; DEPTH],
            below: blank,
            peaks: [(with.zero, with.zero); DEPTH],
            letters,
            top: Link {
                score: scores,
                gap: gaps,
            },
        };
        for (depth, left) in state.left.iter_mut().enumerate() {
            *left = Link {
                score: V::load(backend, &side.score[depth]),
                gap: V::load(backend, &side.gap[depth]),
            };
        }
        if let Some(trace) = &mut trace {
            let steps = columns.len() + rows.len().div_ceil(DEPTH) - 1;
            if trace.len() < steps {
                trace.resize(steps, Default::default());
            }
            state.steps::<R, TRACED>(scorer, 0..steps, cells, trace);
            return End::default();
        }
        if rows.len() < V::LANES * DEPTH {
            state.present = by_row::<V>(backend, rows, |code| (code != PADDING).into());
            state.steps::<R, SHORT>(scorer, 0..columns.len() + skew, cells, &mut []);
        } else {
            for (care, steps) in phases(V::LANES, columns.len()) {
                match care {
                    STEADY => state.steps::<R, STEADY>(scorer, steps, cells, &mut []),
                    _ => state.steps::<R, RAMP>(scorer, steps, cells, &mut []),
                }
            }
        }

        for (depth, left) in state.left.iter().enumerate() {
            left.score.store(&mut side.score[depth]);
            left.gap.store(&mut side.gap[depth]);
        }
        let (mut best, peaks) = (End::default(), state.peaks);
        for row in (0..rows.len()).filter(|_| R::LOCAL) {
            let (lane, depth) = place(V::LANES, DEPTH, row);
            let score = peaks[depth].0.lanes()[lane].widen() - self.zero;
            if score >= best.score.max(1) {
                let column = peaks[depth].1.lanes()[lane].widen() as usize + lane - skew;
                best = self.rules.better(
                    best,
                    End {
                        score,
                        at: Point {
                            row: row + 1,
                            column: column + 1,
                        },
                    },
                );
            }
        }
        best
    }
}

struct State<'a, V: Vector> {
    backend: V::Backend,
    with: Constants<V>,
    tie: V,
    /// 1 for the rows of a short strip that exist.
    present: [V; DEPTH],
    left: [Link<V>; DEPTH],
    /// What the last row of each lane handed down in the step before.
    below: Link<V>,
    /// In local mode, each row's best score and the first step that reached it.
    peaks: [(V, V); DEPTH],
    letters: &'a [V::Element],
    top: Link<&'a [V::Element]>,
}

impl<V: Vector> State<'_, V> {
    #[inline(always)]
    fn steps<R: Recurrence, const CARE: Care>(
        &mut self,
        scorer: impl Scorer<V>,
        steps: Range<usize>,
        bottom: &mut [Link<V::Element>],
        trace: &mut [[Choices; DEPTH]],
    ) {
        let (backend, skew) = (self.backend, V::LANES - 1);
        backend.run(
            #[inline(always)]
            move || {
                let Self {
                    with,
                    tie,
                    present,
                    mut left,
                    mut below,
                    mut peaks,
                    ..
                } = *self;
                let (outside, one) = (V::splat(backend, OUTSIDE), V::splat(backend, 1));
                let mut clock = V::splat(backend, steps.start as i64);
                let letters = self.letters[steps.start..].windows(V::LANES);
                let top = Link {
                    score: &self.top.score[steps.start + skew..],
                    gap: &self.top.gap[steps.start + skew..],
                };
                let top = top.score.windows(V::LANES).zip(top.gap.windows(V::LANES));
                for ((step, letters), (scores, gaps)) in steps.zip(letters).zip(top) {
                    let letters = V::load(backend, letters);
                    let inside = letters.exceeds(outside);
                    let pairs = scorer.pairs(letters);
                    below = Link {
                        score: below.score.slide(V::load(backend, scores)),
                        gap: below.gap.slide(V::load(backend, gaps)),
                    };
                    for depth in 0..DEPTH {
                        let (mut right, above) = (left[depth], below);
                        let choices = R::cell(&with, pairs[depth], tie, &mut right, &mut below);
                        if CARE == TRACED {
                            trace[step][depth] = choices;
                        } else if R::LOCAL {
                            let score = if CARE == STEADY {
                                right.score
                            } else {
                                V::select(inside, right.score, with.zero)
                            };
                            let (peak, when) = peaks[depth];
                            peaks[depth] =
                                (peak.max(score), V::select(score.exceeds(peak), clock, when));
                        }
                        left[depth] = if CARE == STEADY {
                            right
                        } else {
                            Link::select(inside, right, left[depth])
                        };
                        if CARE == SHORT {
                            below = Link::select(present[depth].equals(one), below, above);
                        }
                    }
                    clock = clock + one;
                    if CARE != TRACED
                        && let Some(cell) = bottom.get_mut(step.wrapping_sub(skew))
                    {
                        *cell = Link {
                            score: below.score.lanes()[0],
                            gap: below.gap.lanes()[0],
                        };
                    }
                }
                (self.left, self.below, self.peaks) = (left, below, peaks);
            },
        );
    }
}

impl<'a, E: Element, R: Recurrence> Strips<u8> for AffineStrips<'a, E, R> {
    type Cell = Link<E>;
    type Side = Link<ByRow<E>>;
    type Trace = Vec<[Choices; DEPTH]>;
    type EndToEnd = AffineStrips<'a, E, Global>;

    fn end_to_end(&self) -> Self::EndToEnd {
        AffineStrips::new(self.rules.end_to_end(), self.level)
    }

    fn rules(&self) -> &Rules<'_> {
        &self.rules
    }

    fn height(&self) -> usize {
        self.lanes * DEPTH
    }

    #[inline]
    fn pair(&self, row: u8, column: u8) -> i64 {
        self.rules.scheme.pair(row, column)
    }

    fn cell(&self, delta: i64) -> Link<E> {
        let with = Constants::<One<E>>::new::<R>(Scalar, self.rules.scheme);
        let Link { score, gap } = with.edge::<R>(One::splat(Scalar, delta));
        Link {
            score: score.lanes()[0],
            gap: gap.lanes()[0],
        }
    }

    fn side(&self, edge: Edge) -> Self::Side {
        let (first, rest) = (self.cell(edge.first), self.cell(edge.rest));
        let mut side = Link {
            score: [[rest.score; MOST_LANES]; DEPTH],
            gap: [[rest.gap; MOST_LANES]; DEPTH],
        };
        let (lane, depth) = place(self.lanes, DEPTH, 0);
        (side.score[depth][lane], side.gap[depth][lane]) = (first.score, first.gap);
        side
    }

    #[inline]
    fn cell_value(&self, cell: Link<E>) -> i64 {
        if R::LOCAL {
            cell.score.widen() - self.zero
        } else {
            cell.score.widen()
        }
    }

    fn side_value(&self, side: &Self::Side, row: usize) -> i64 {
        let (lane, depth) = place(self.lanes, DEPTH, row);
        side.score[depth][lane].widen() - self.zero
    }

    fn compute(&self, rectangle: AffineRectangle<E>) -> End {
        // Scores that need 64 bits are too rare to be worth vector code.
        if const { size_of::<E>() == 8 } {
            self.compute_on(Scalar, rectangle)
        } else {
            dispatch!(self.level, backend => self.compute_on(backend, rectangle))
        }
    }

    #[inline]
    fn choice(&self, trace: &Self::Trace, choice: Choice, row: usize, column: usize) -> bool {
        let (lane, depth) = place(self.lanes, DEPTH, row);
        trace[column + row / DEPTH][depth][choice as usize] >> lane & 1 == 1
    }
}
