//! Strips for edit distance and longest common subsequence.
//!
//! Letters are compared bit by bit: a *plane* holds one bit of the letter of every row. That takes
//! two operations a word for DNA, and needs no table, so any alphabet works.

use std::marker::PhantomData;
use std::ops::Range;

use super::{Care, RAMP, SHORT, STEADY, Strips, Symbol, TRACED, phases, place};
use crate::kernel::bitwise::{BitRecurrence, Steps};
use crate::kernel::level::dispatch;
use crate::kernel::vector::{Backend, MOST_LANES, Vector};
use crate::kernel::{Choice, Edge, End, Level, Rules};

/// Words to a lane.
const DEPTH: usize = 2;
const WORD_LANES: usize = MOST_LANES / 8;

/// A word for each 64 rows of a strip, as the vectors hold them.
type ByWord = [[u64; WORD_LANES]; DEPTH];

/// The answers to [`Choice::Pair`] and [`Choice::Vertical`] in one step.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(crate) struct StepChoices([ByWord; 2]);

pub(crate) struct BitStrips<'a, R> {
    rules: Rules<'a>,
    level: Level,
    lanes: usize,
    recurrence: PhantomData<R>,
}

struct Job<'a, T> {
    rows: &'a [T],
    columns: &'a [T],
    cells: &'a mut [u8],
    side: &'a mut Steps<ByWord>,
    trace: Option<&'a mut Vec<StepChoices>>,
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

    fn run<T: Symbol>(&self, job: Job<T>) {
        dispatch!(self.level, backend => self.rectangle(backend, job));
    }

    fn rectangle<B: Backend, T: Symbol>(&self, backend: B, job: Job<T>) {
        backend.run(
            #[inline(always)]
            || self.sweep::<B::Of<u64>, T>(backend, job),
        );
    }

    #[inline(always)]
    fn sweep<V: Vector<Element = u64>, T: Symbol>(&self, backend: V::Backend, job: Job<T>) {
        let Job {
            rows,
            columns,
            cells,
            side,
            mut trace,
        } = job;
        let mut used_bits = 0b11;
        for letters in [rows, columns] {
            used_bits |= letters.iter().fold(0, |bits, &letter| bits | letter.into());
        }
        let mut planes = Vec::new();
        for bit in 0..u32::BITS - used_bits.leading_zeros() {
            let mut words = ByWord::default();
            for (word, letters) in rows.chunks(64).enumerate() {
                let (lane, depth) = place(V::LANES, DEPTH, word);
                for (row, &letter) in letters.iter().enumerate() {
                    words[depth][lane] |= u64::from(letter.into() >> bit & 1) << row;
                }
            }
            planes.push(load::<V>(backend, &words));
        }

        // Column c stands at c + skew, so that a load at step t gives each lane its own column.
        let (skew, padded) = (V::LANES - 1, columns.len() + 3 * V::LANES);
        let mut buffer = vec![0; (2 + planes.len()) * padded];
        let (flat, rest) = buffer.split_at_mut(padded);
        let (steep, column_planes) = rest.split_at_mut(padded);
        for ((flat, steep), &step) in flat[skew..].iter_mut().zip(&mut steep[skew..]).zip(&*cells) {
            Steps {
                flat: *flat,
                steep: *steep,
            } = Steps::all(step.into());
        }
        for (bit, plane) in column_planes.chunks_exact_mut(padded).enumerate() {
            for (word, &letter) in plane[skew..].iter_mut().zip(columns) {
                *word = u64::from(letter.into() >> bit & 1).wrapping_neg();
            }
        }

        let blank = Steps::splat(backend, 0);
        let mut state = State {
            backend,
            columns: columns.len(),
            query_in_rows: self.rules.query_in_rows,
            missing: [blank.steep; DEPTH],
            rows: [blank; DEPTH],
            below: blank,
            planes: &planes,
            column_planes,
            carries: Steps { flat, steep },
        };
        let (flat, steep) = (
            load::<V>(backend, &side.flat),
            load::<V>(backend, &side.steep),
        );
        for depth in 0..DEPTH {
            state.rows[depth] = Steps {
                flat: flat[depth],
                steep: steep[depth],
            };
        }
        if let Some(trace) = &mut trace {
            let steps = columns.len() + rows.len().div_ceil(64 * DEPTH) - 1;
            if trace.len() < steps {
                trace.resize(steps, StepChoices::default());
            }
            return state.steps::<R, TRACED>(0..steps, trace);
        }
        if rows.len() < V::LANES * DEPTH * 64 {
            let mut missing = ByWord::default();
            for word in 0..V::LANES * DEPTH {
                let (lane, depth) = place(V::LANES, DEPTH, word);
                missing[depth][lane] = (64 * word + 64).saturating_sub(rows.len()).min(64) as u64;
            }
            state.missing = load::<V>(backend, &missing);
            state.steps::<R, SHORT>(0..columns.len() + skew, &mut []);
        } else {
            for (care, steps) in phases(V::LANES, columns.len()) {
                match care {
                    STEADY => state.steps::<R, STEADY>(steps, &mut []),
                    _ => state.steps::<R, RAMP>(steps, &mut []),
                }
            }
        }

        for (depth, rows) in state.rows.iter().enumerate() {
            rows.flat.store(&mut side.flat[depth]);
            rows.steep.store(&mut side.steep[depth]);
        }
        for ((&flat, &steep), cell) in state.carries.flat[skew..]
            .iter()
            .zip(&state.carries.steep[skew..])
            .zip(cells)
        {
            *cell = Steps { flat, steep }.at(63) as u8;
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

struct State<'a, V: Vector> {
    backend: V::Backend,
    columns: usize,
    query_in_rows: bool,
    /// How many of its 64 rows each word of a short strip lacks.
    missing: [V; DEPTH],
    rows: [Steps<V>; DEPTH],
    /// What the last word of each lane handed down in the step before.
    below: Steps<V>,
    planes: &'a [[V; DEPTH]],
    /// Plane after plane, each as long as the carries: a column's bit, spread over a word.
    column_planes: &'a [u64],
    carries: Steps<&'a mut [u64]>,
}

impl<V: Vector<Element = u64>> State<'_, V> {
    #[inline(always)]
    fn steps<R: BitRecurrence, const CARE: Care>(
        &mut self,
        steps: Range<usize>,
        trace: &mut [StepChoices],
    ) {
        let (backend, skew, padded) = (self.backend, V::LANES - 1, self.carries.flat.len());
        let (one, width) = (V::splat(backend, 1), V::splat(backend, self.columns as i64));
        let mut column = V::load(backend, &[0, 1, 2, 3, 4, 5, 6, 7])
            + V::splat(backend, steps.start as i64 - skew as i64);
        let (first_planes, more_planes) = ([self.planes[0], self.planes[1]], &self.planes[2..]);
        let prefer_vertical = V::splat(backend, -i64::from(self.query_in_rows));
        for step in steps {
            let mut unequal = [V::splat(backend, 0); DEPTH];
            let mut letters = &self.column_planes[step..];
            for (index, plane) in first_planes.iter().enumerate() {
                compare(
                    V::load(backend, &letters[index * padded..]),
                    plane,
                    &mut unequal,
                );
            }
            letters = &letters[padded..];
            for plane in more_planes {
                letters = &letters[padded..];
                compare(V::load(backend, letters), plane, &mut unequal);
            }

            let flat = &mut self.carries.flat[step..][..skew + V::LANES];
            let steep = &mut self.carries.steep[step..][..skew + V::LANES];
            let mut carry = Steps {
                flat: self.below.flat.slide(V::load(backend, &flat[skew..])),
                steep: self.below.steep.slide(V::load(backend, &steep[skew..])),
            };
            // Before the first column the index has wrapped, so one comparison covers both ends.
            let inside = width.exceeds(column);
            for depth in 0..DEPTH {
                let (mut rows, from_above) = (self.rows[depth], carry);
                let paired = R::word(!unequal[depth], &mut rows, &mut carry);
                self.rows[depth] = if CARE == STEADY {
                    rows
                } else {
                    Steps::select(inside, rows, self.rows[depth])
                };
                if CARE == TRACED {
                    let vertical = (prefer_vertical & rows.flat) | !(prefer_vertical | carry.flat);
                    paired.store(&mut trace[step].0[Choice::Pair as usize][depth]);
                    vertical.store(&mut trace[step].0[Choice::Vertical as usize][depth]);
                }
                if CARE == SHORT {
                    let missing = self.missing[depth];
                    let shift = missing & V::splat(backend, 63);
                    let last_row = Steps {
                        flat: carry.flat.shift_left_by(shift),
                        steep: carry.steep.shift_left_by(shift),
                    };
                    carry = Steps::select(missing.equals(shift), last_row, from_above);
                }
            }
            self.below = carry;
            column = column + one;
            if CARE != TRACED {
                flat[0] = carry.flat.lanes()[0];
                if R::STEEP {
                    steep[0] = carry.steep.lanes()[0];
                }
            }
        }
    }
}

/// Marks the rows whose letter differs from the column's in this plane.
#[inline(always)]
fn compare<V: Vector>(columns: V, plane: &[V; DEPTH], unequal: &mut [V; DEPTH]) {
    for depth in 0..DEPTH {
        unequal[depth] = unequal[depth] | (plane[depth] ^ columns);
    }
}

impl<T: Symbol, R: BitRecurrence> Strips<T> for BitStrips<'_, R> {
    type Cell = u8;
    type Side = Steps<ByWord>;
    type Trace = Vec<StepChoices>;
    type Anchored = Self;

    fn anchored(&self) -> Self {
        Self::new(self.rules.anchored(), self.level)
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

    fn cell(&self, step: i64) -> u8 {
        step as u8
    }

    fn side(&self, edge: Edge) -> Self::Side {
        let Steps { flat, steep } = Steps::all(edge.rest);
        Steps {
            flat: [[flat; WORD_LANES]; DEPTH],
            steep: [[steep; WORD_LANES]; DEPTH],
        }
    }

    #[inline]
    fn cell_value(&self, cell: u8) -> i64 {
        cell.into()
    }

    fn side_value(&self, side: &Self::Side, row: usize) -> i64 {
        let (lane, depth) = place(self.lanes, DEPTH, row / 64);
        Steps {
            flat: side.flat[depth][lane],
            steep: side.steep[depth][lane],
        }
        .at(row % 64)
    }

    fn fill(&self, rows: &[T], columns: &[T], cells: &mut [u8], side: &mut Self::Side) -> End {
        self.run(Job {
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
        self.run(Job {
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
