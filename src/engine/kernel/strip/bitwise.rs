//! Strips for edit distance and longest common subsequence.
//!
//! Letters are compared bit by bit: a *plane* holds one bit of the letter of every row. That takes
//! two operations a word for DNA, and needs no table, so any alphabet works.

use std::marker::PhantomData;
use std::ops::Range;

use super::interface::{Strips, Symbol};
use super::skew::{Care, RAMP, Rectangle, SHORT, STEADY, TRACED, phases, place};
use crate::engine::kernel::bitwise::{Across, BitRecurrence, Down};
use crate::engine::kernel::level::dispatch;
use crate::engine::kernel::vector::{Backend, MOST_LANES, Vector};
use crate::engine::kernel::{Choice, Edge, End, Level, Rules, bit_mask};

/// Words to a lane.
const DEPTH: usize = 2;
const WORD_LANES: usize = MOST_LANES / 8;

/// Steps whose columns are spread out at a time, so that they stay in the first-level cache.
const SPAN: usize = 256;

/// A word for each 64 rows of a strip, as the vectors hold them.
type ByWord = [[u64; WORD_LANES]; DEPTH];

/// The answers to [`Choice::Pair`] and [`Choice::Vertical`] in one step.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(crate) struct StepChoices([ByWord; 2]);

type BitRectangle<'a, T> = Rectangle<'a, T, u8, Down<ByWord>, Vec<StepChoices>>;

pub(crate) struct BitStrips<'a, R> {
    rules: Rules<'a>,
    level: Level,
    lanes: usize,
    recurrence: PhantomData<R>,
}

impl<'a, R: BitRecurrence> BitStrips<'a, R> {
    pub(crate) fn new(rules: Rules<'a>, level: Level) -> Self {
        Self {
            rules,
            level,
            lanes: level.lanes::<u64>(),
            recurrence: PhantomData,
        }
    }

    fn compute<T: Symbol>(&self, rectangle: BitRectangle<T>) {
        dispatch!(self.level, backend => self.compute_on(backend, rectangle));
    }

    fn compute_on<B: Backend, T: Symbol>(&self, backend: B, rectangle: BitRectangle<T>) {
        backend.run(
            #[inline(always)]
            || self.sweep::<B::Of<u64>, T>(backend, rectangle),
        );
    }

    #[inline(always)]
    fn sweep<V: Vector<Element = u64>, T: Symbol>(
        &self,
        backend: V::Backend,
        rectangle: BitRectangle<T>,
    ) {
        let Rectangle {
            rows,
            columns,
            cells,
            side,
            trace,
        } = rectangle;
        let mut used_bits = 0b11;
        for letters in [rows, columns] {
            used_bits |= letters.iter().copied().reduce(T::max).map_or(0, T::into);
        }
        let mut planes = Vec::new();
        for bit in 0..u32::BITS - used_bits.leading_zeros() {
            let mut words = ByWord::default();
            for (word, letters) in rows.chunks(64).enumerate() {
                let (lane, depth) = place(V::LANES, DEPTH, word);
                words[depth][lane] =
                    bit_mask(letters.iter().map(|&letter| letter.into() >> bit & 1 == 1));
            }
            planes.push(load::<V>(backend, &words));
        }

        let zero = V::splat(backend, 0);
        let mut state = State {
            backend,
            query_in_rows: self.rules.query_in_rows,
            missing: [zero; DEPTH],
            rows: [Down { vp: zero, vm: zero }; DEPTH],
            below: Across {
                not_hp: zero,
                hm: zero,
            },
            planes: &planes,
            columns,
            cells,
            trace: &mut [],
            spread: vec![[0; SPAN + WORD_LANES]; 2 + planes.len()],
        };
        let (vp, vm) = (load::<V>(backend, &side.vp), load::<V>(backend, &side.vm));
        for depth in 0..DEPTH {
            state.rows[depth] = Down {
                vp: vp[depth],
                vm: vm[depth],
            };
        }
        if let Some(trace) = trace {
            let steps = columns.len() + rows.len().div_ceil(64 * DEPTH) - 1;
            if trace.len() < steps {
                trace.resize(steps, StepChoices::default());
            }
            state.trace = trace;
            return state.steps::<R, TRACED>(0..steps);
        }
        if rows.len() < V::LANES * DEPTH * 64 {
            let mut missing = ByWord::default();
            for word in 0..V::LANES * DEPTH {
                let (lane, depth) = place(V::LANES, DEPTH, word);
                missing[depth][lane] = (64 * word + 64).saturating_sub(rows.len()).min(64) as u64;
            }
            state.missing = load::<V>(backend, &missing);
            state.steps::<R, SHORT>(0..columns.len() + V::LANES - 1);
        } else {
            for (care, steps) in phases(V::LANES, columns.len()) {
                match care {
                    STEADY => state.steps::<R, STEADY>(steps),
                    _ => state.steps::<R, RAMP>(steps),
                }
            }
        }
        for (depth, rows) in state.rows.iter().enumerate() {
            rows.vp.store(&mut side.vp[depth]);
            rows.vm.store(&mut side.vm[depth]);
        }
    }
}

#[inline(always)]
fn load<V: Vector<Element = u64>>(backend: V::Backend, words: &ByWord) -> [V; DEPTH] {
    let mut vectors = [V::splat(backend, 0); DEPTH];
    for depth in 0..DEPTH {
        vectors[depth] = V::load(backend, &words[depth]);
    }
    vectors
}

struct State<'a, V: Vector, T> {
    backend: V::Backend,
    query_in_rows: bool,
    /// How many of its 64 rows each word of a short strip lacks.
    missing: [V; DEPTH],
    rows: [Down<V>; DEPTH],
    /// What the last word of each lane handed down in the step before.
    below: Across<V>,
    planes: &'a [[V; DEPTH]],
    columns: &'a [T],
    cells: &'a mut [u8],
    trace: &'a mut [StepChoices],
    /// For the steps of one span: the two halves of the carries, then the columns' planes. Each
    /// column's bit fills a word, and a load at a step gives each lane its own column.
    spread: Vec<[u64; SPAN + WORD_LANES]>,
}

impl<V: Vector<Element = u64>, T: Symbol> State<'_, V, T> {
    #[inline(always)]
    fn steps<R: BitRecurrence, const CARE: Care>(&mut self, steps: Range<usize>) {
        let (skew, width) = (V::LANES - 1, self.columns.len());
        for first in steps.clone().step_by(SPAN) {
            let last = steps.end.min(first + SPAN);
            if CARE == STEADY
                && let Some(delta) = self.saturated::<R>(first..last)
            {
                self.cells[first - skew..first].fill(delta);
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

    /// The delta along the top, if every delta into these steps is the highest in one direction and 0
    /// in the other. No pair of letters beats a gap then, so all cells hand on what they get.
    #[inline(always)]
    fn saturated<R: BitRecurrence>(&self, steps: Range<usize>) -> Option<u8> {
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
        (V::bits(stray.exceeds(zero)) == 0
            && self.cells[steps]
                .iter()
                .fold(0, |stray, cell| stray | (cell ^ extreme))
                == 0)
            .then_some(extreme)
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

impl<T: Symbol, R: BitRecurrence> Strips<T> for BitStrips<'_, R> {
    type Cell = u8;
    type Side = Down<ByWord>;
    type Trace = Vec<StepChoices>;
    type EndToEnd = Self;

    fn end_to_end(&self) -> Self {
        Self::new(self.rules.end_to_end(), self.level)
    }

    fn rules(&self) -> &Rules<'_> {
        &self.rules
    }

    fn height(&self) -> usize {
        self.lanes * DEPTH * 64
    }

    #[inline]
    fn pair(&self, row: T, column: T) -> i64 {
        self.rules.scheme.pair(0, (row != column).into())
    }

    fn cell(&self, delta: i64) -> u8 {
        delta as u8
    }

    fn side(&self, edge: Edge) -> Self::Side {
        Down {
            vp: [[u64::from(edge.rest == 0).wrapping_neg(); WORD_LANES]; DEPTH],
            vm: ByWord::default(),
        }
    }

    #[inline]
    fn cell_value(&self, cell: u8) -> i64 {
        cell.into()
    }

    #[inline]
    fn rise(&self, cells: &[u8]) -> i64 {
        // The product gathers the sum of eight deltas in its top byte.
        let sum = |cells: &[u8; 8]| u64::from_le_bytes(*cells).wrapping_mul(u64::MAX / 255) >> 56;
        let (eights, rest) = cells.as_chunks();
        eights
            .iter()
            .map(sum)
            .chain(rest.iter().map(|&cell| cell.into()))
            .sum::<u64>() as i64
    }

    fn side_value(&self, side: &Self::Side, row: usize) -> i64 {
        let (lane, depth) = place(self.lanes, DEPTH, row / 64);
        let bit = |words: &ByWord| (words[depth][lane] >> (row % 64) & 1) as i64;
        1 + bit(&side.vm) - bit(&side.vp)
    }

    fn fill(&self, rows: &[T], columns: &[T], cells: &mut [u8], side: &mut Self::Side) -> End {
        self.compute(Rectangle {
            rows,
            columns,
            cells,
            side,
            trace: None,
        });
        End::default()
    }

    fn trace(
        &self,
        rows: &[T],
        columns: &[T],
        cells: &mut [u8],
        mut side: Self::Side,
        trace: &mut Self::Trace,
    ) {
        self.compute(Rectangle {
            rows,
            columns,
            cells,
            side: &mut side,
            trace: Some(trace),
        });
    }

    #[inline]
    fn choice(&self, trace: &Self::Trace, choice: Choice, row: usize, column: usize) -> bool {
        // Opening a gap costs nothing extra, so none has to go on.
        if matches!(choice, Choice::ExtendsDown | Choice::ExtendsRight) {
            return false;
        }
        let (lane, depth) = place(self.lanes, DEPTH, row / 64);
        trace[column + row / (64 * DEPTH)].0[choice as usize][depth][lane] >> (row % 64) & 1 == 1
    }
}
