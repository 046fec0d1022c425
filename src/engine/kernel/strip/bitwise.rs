//! Strips for edit distance and longest common subsequence.
//!
//! Letters are compared bit by bit: a *plane* holds one bit of the letter of every row. That takes
//! two operations a word for DNA, and needs no table, so any alphabet works.

mod steps;
#[cfg(test)]
mod tests;

use std::marker::PhantomData;

use steps::{ByWord, DEPTH, SPAN, State, StepChoices, WORD_LANES};

use super::interface::{Rectangle, Strips, Symbol};
use super::skew::{RAMP, SHORT, STEADY, TRACED, phases, place};
use crate::engine::kernel::bitwise::{Across, BitRecurrence, Down};
use crate::engine::kernel::level::dispatch;
use crate::engine::kernel::vector::{Backend, Vector};
use crate::engine::kernel::{Choice, Edge, End, Level, Rules, bit_mask};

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
        if trace.is_none() && is_saturated::<R>(cells, side, V::LANES) {
            return;
        }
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
            below: Across::rising(zero),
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

/// Whether a whole rectangle hands on what it gets, as [`State`] finds for a span of it.
#[inline(always)]
fn is_saturated<R: BitRecurrence>(cells: &[u8], side: &Down<ByWord>, lanes: usize) -> bool {
    let (delta, vp) = match cells.first() {
        Some(0) => (0, 0),
        _ => (1 + u8::from(R::HAS_MINUS), u64::MAX),
    };
    let all_are = |words: &ByWord, value| {
        (words.iter()).all(|words| words[..lanes].iter().all(|&word| word == value))
    };
    all_are(&side.vp, vp)
        && (!R::HAS_MINUS || all_are(&side.vm, !vp))
        && cells.iter().fold(0, |stray, cell| stray | (cell ^ delta)) == 0
}

#[inline(always)]
fn load<V: Vector<Element = u64>>(backend: V::Backend, words: &ByWord) -> [V; DEPTH] {
    let mut vectors = [V::splat(backend, 0); DEPTH];
    for depth in 0..DEPTH {
        vectors[depth] = V::load(backend, &words[depth]);
    }
    vectors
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
        // Eight words add up without a carry, and the product gathers their bytes in its top one.
        let sum = |words: &[[u8; 8]]| {
            let added: u64 = words.iter().copied().map(u64::from_le_bytes).sum();
            added.wrapping_mul(u64::MAX / 255) >> 56
        };
        let (words, rest) = cells.as_chunks();
        let (blocks, words) = words.as_chunks::<8>();
        let sums = blocks.iter().map(|block| sum(block)).sum::<u64>() + sum(words);
        (sums + rest.iter().map(|&cell| u64::from(cell)).sum::<u64>()) as i64
    }

    fn side_value(&self, side: &Self::Side, row: usize) -> i64 {
        let (lane, depth) = place(self.lanes, DEPTH, row / 64);
        let bit = |words: &ByWord| (words[depth][lane] >> (row % 64) & 1) as i64;
        1 + bit(&side.vm) - bit(&side.vp)
    }

    fn compute(&self, rectangle: BitRectangle<T>) -> End {
        dispatch!(self.level, backend => self.compute_on(backend, rectangle));
        End::default()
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
