//! The steps of a bit-parallel strip, a span of columns at a time.

use std::ops::Range;

use crate::engine::kernel::Choice;
use crate::engine::kernel::bitwise::{Across, BitRecurrence, Down};
use crate::engine::kernel::strip::interface::Symbol;
use crate::engine::kernel::strip::skew::{Care, SHORT, STEADY, TRACED};
use crate::engine::kernel::vector::{Backend, MOST_LANES, Vector};

/// Words to a lane.
pub(super) const DEPTH: usize = 2;
pub(super) const WORD_LANES: usize = MOST_LANES / 8;

/// Steps whose columns are spread out at a time, so that they stay in the first-level cache.
pub(super) const SPAN: usize = 256;

/// A word for each 64 rows of a strip, as the vectors hold them.
pub(super) type ByWord = [[u64; WORD_LANES]; DEPTH];

/// The answers to [`Choice::Pair`] and [`Choice::Vertical`] in one step.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(crate) struct StepChoices(pub(super) [ByWord; 2]);

pub(super) struct State<'a, V: Vector, T> {
    pub(super) backend: V::Backend,
    pub(super) query_in_rows: bool,
    /// How many of its 64 rows each word of a short strip lacks.
    pub(super) missing: [V; DEPTH],
    pub(super) rows: [Down<V>; DEPTH],
    /// What the last word of each lane handed down in the step before.
    pub(super) below: Across<V>,
    pub(super) planes: &'a [[V; DEPTH]],
    pub(super) columns: &'a [T],
    pub(super) cells: &'a mut [u8],
    pub(super) trace: &'a mut [StepChoices],
    /// For the steps of one span: the two halves of the carries, then the columns' planes. Each
    /// column's bit fills a word, and a load at a step gives each lane its own column.
    pub(super) spread: Vec<[u64; SPAN + WORD_LANES]>,
}

impl<V: Vector<Element = u64>, T: Symbol> State<'_, V, T> {
    #[inline(always)]
    pub(super) fn steps<R: BitRecurrence, const CARE: Care>(&mut self, steps: Range<usize>) {
        let (skew, width) = (V::LANES - 1, self.columns.len());
        for first in steps.clone().step_by(SPAN) {
            let last = steps.end.min(first + SPAN);
            if CARE == STEADY && self.is_saturated::<R>(first..last) {
                continue;
            }
            let [not_hp, hm, planes @ ..] = &mut self.spread[..] else {
                unreachable!()
            };
            for ((not_hp, hm), &delta) in not_hp
                .iter_mut()
                .zip(hm)
                .zip(&self.cells[first.min(width)..last.min(width)])
            {
                (*not_hp, *hm) = (u64::from(delta > 0) << 63, u64::from(delta) << 62);
            }
            // Lane 0 is `skew` columns behind the step.
            let (behind, skipped) = (
                first.saturating_sub(skew)..last.min(width),
                skew.saturating_sub(first),
            );
            for (bit, plane) in planes.iter_mut().enumerate() {
                for (word, &letter) in plane[skipped..]
                    .iter_mut()
                    .zip(&self.columns[behind.clone()])
                {
                    *word = u64::from(letter.into() >> bit & 1).wrapping_neg();
                }
            }
            self.span::<R, CARE>(first..last);
            let [not_hp, hm, ..] = &self.spread[..] else {
                unreachable!()
            };
            let done = &mut self.cells[behind.start..last.saturating_sub(skew)];
            for ((cell, not_hp), hm) in done.iter_mut().zip(&not_hp[skipped..]).zip(&hm[skipped..])
            {
                *cell = ((not_hp >> 63) + if R::HAS_MINUS { hm >> 63 } else { 0 }) as u8;
            }
        }
    }

    /// Whether every delta into these steps is the highest in one direction and 0 in the other. No pair
    /// of letters beats a gap then, so all cells hand on what they get.
    ///
    /// That holds for the columns that the lower lanes have yet to finish, too: the deltas along the
    /// top there add up to no less, or no more, than those along the lanes' staircase.
    #[inline(always)]
    fn is_saturated<R: BitRecurrence>(&self, steps: Range<usize>) -> bool {
        let (delta, zero) = (self.cells[steps.start], V::splat(self.backend, 0));
        let (across, down) = if delta == 0 {
            (zero, !zero)
        } else {
            (!zero, zero)
        };
        let mut stray = self.below.not_hp ^ across;
        if R::HAS_MINUS {
            stray = stray | (self.below.hm ^ across);
        }
        stray = stray >> 63;
        for rows in &self.rows {
            stray = stray | (rows.vp ^ across);
            if R::HAS_MINUS {
                stray = stray | (rows.vm ^ down);
            }
        }
        let extreme = u8::from(delta > 0) * (1 + u8::from(R::HAS_MINUS));
        V::bits(stray.exceeds(zero)) == 0
            && self.cells[steps]
                .iter()
                .fold(0, |stray, cell| stray | (cell ^ extreme))
                == 0
    }

    #[inline(always)]
    fn span<R: BitRecurrence, const CARE: Care>(&mut self, steps: Range<usize>) {
        let backend = self.backend;
        backend.run(
            #[inline(always)]
            move || {
                let Self {
                    missing,
                    mut rows,
                    mut below,
                    ..
                } = *self;
                let (
                    [not_hp, hm, low, high, more_columns @ ..],
                    &[low_rows, high_rows, ref more_rows @ ..],
                ) = (&mut self.spread[..], self.planes)
                else {
                    unreachable!("there are two planes or more")
                };
                let trace = self.trace.get_mut(steps.start..).unwrap_or_default();
                let (one, width) = (
                    V::splat(backend, 1),
                    V::splat(backend, self.columns.len() as i64),
                );
                let behind = V::splat(backend, steps.start as i64 + 1 - V::LANES as i64);
                let mut column = V::load(backend, &[0, 1, 2, 3, 4, 5, 6, 7]) + behind;
                let prefer_vertical = V::splat(backend, -i64::from(self.query_in_rows));
                for step in 0..steps.len().min(SPAN) {
                    let mut equal = [V::splat(backend, -1); DEPTH];
                    compare(V::load(backend, &low[step..]), &low_rows, &mut equal);
                    compare(V::load(backend, &high[step..]), &high_rows, &mut equal);
                    for (columns, rows) in more_columns.iter().zip(more_rows) {
                        compare(V::load(backend, &columns[step..]), rows, &mut equal);
                    }
                    below = Across {
                        not_hp: below.not_hp.slide(V::splat(backend, not_hp[step] as i64)),
                        hm: below.hm.slide(V::splat(backend, hm[step] as i64)),
                    };
                    // Before the first column the index has wrapped, so one comparison covers both ends.
                    let inside = width.exceeds(column);
                    for depth in 0..DEPTH {
                        let (mut right, above) = (rows[depth], below);
                        let paired = R::word(equal[depth], &mut right, &mut below);
                        if CARE != STEADY {
                            right.vp = V::select(inside, right.vp, rows[depth].vp);
                            right.vm = V::select(inside, right.vm, rows[depth].vm);
                        }
                        rows[depth] = right;
                        if CARE == TRACED {
                            let vertical =
                                (prefer_vertical & right.vp) | (!prefer_vertical & below.not_hp);
                            paired.store(&mut trace[step].0[Choice::Pair as usize][depth]);
                            vertical.store(&mut trace[step].0[Choice::Vertical as usize][depth]);
                        }
                        if CARE == SHORT {
                            // The word below reads the top bit, so the last row that exists moves there.
                            let shift = missing[depth] & V::splat(backend, 63);
                            let has_rows = missing[depth].equals(shift);
                            below.not_hp = V::select(
                                has_rows,
                                below.not_hp.shift_left_by(shift),
                                above.not_hp,
                            );
                            below.hm = V::select(has_rows, below.hm.shift_left_by(shift), above.hm);
                        }
                    }
                    column = column + one;
                    not_hp[step] = below.not_hp.lanes()[0];
                    if R::HAS_MINUS {
                        hm[step] = below.hm.lanes()[0];
                    }
                }
                (self.rows, self.below) = (rows, below);
            },
        );
    }
}

/// Clears the rows whose letter differs from the column's in this plane.
#[inline(always)]
fn compare<V: Vector>(columns: V, plane: &[V; DEPTH], equal: &mut [V; DEPTH]) {
    for depth in 0..DEPTH {
        equal[depth] = equal[depth] & !(plane[depth] ^ columns);
    }
}
