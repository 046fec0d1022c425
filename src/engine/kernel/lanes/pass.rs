//! One pass: a few columns of every lane, down a range of rows.
//!
//! ```text
//! begin:
//!     for each column c:  above[c] = the top edge
//!     for each letter a of the rows:  profile[a][c] = score(a, letter of c)    by shuffles
//! descend:
//!     for each row:
//!         left = side[row]                          what the pass before left behind
//!         in lanes that begin a pair:  left = the left edge
//!         for each column c:                        unrolled: `above` stays in registers
//!             cell(profile[letter of row][c], left, above[c])                  updates both links
//!             keep the best score, its row, or the choices
//!         side[row] = left                          one load and one store for PASS cells
//! ```
//!
//! Padding in front of a sequence is scored so that it repeats the table's edge: its delta along the
//! other edge is 0, and it pairs only where that edge is free. So the loop needs no test for it.

use std::marker::PhantomData;

use super::layout::{CODE, FIRST, Layout, QUERY_IN_ROWS};
use super::packet::{Item, PASS, Packet};
use crate::engine::kernel::Edge;
use crate::engine::kernel::affine::{Choices, Constants, Link, Recurrence};
use crate::engine::kernel::vector::{Backend, Element, Vector};
use crate::values::sequence::{CODES, PADDING, codes_in};

/// For each row letter, its scores against the columns of a pass.
pub(super) type Profile<V> = [[V; PASS]; CODES];

/// The row sequences of a packet.
pub(super) trait RowSet<E>: Copy {
    /// The codes that occur.
    fn codes(&self) -> Vec<u8>;
    /// The scores of this row against the columns of a pass.
    fn pairs<V: Vector<Element = E>>(
        &self,
        backend: V::Backend,
        row: usize,
        profile: &Profile<V>,
    ) -> [V; PASS];
    /// The delta of the folded score into this row along the left edge.
    fn delta<V: Vector<Element = E>>(
        &self,
        backend: V::Backend,
        row: usize,
        edge: &EdgeDeltas<V>,
    ) -> V;
}

/// One sequence for all lanes: a score is one load.
#[derive(Clone, Copy)]
pub(super) struct SharedRows<'a>(pub(super) &'a [u8]);

impl<E> RowSet<E> for SharedRows<'_> {
    fn codes(&self) -> Vec<u8> {
        codes_in([self.0]).collect()
    }

    #[inline(always)]
    fn pairs<V: Vector>(&self, _: V::Backend, row: usize, profile: &Profile<V>) -> [V; PASS] {
        profile[usize::from(self.0[row]) % CODES]
    }

    #[inline(always)]
    fn delta<V: Vector>(&self, _: V::Backend, row: usize, edge: &EdgeDeltas<V>) -> V {
        if row == 0 { edge.first } else { edge.rest }
    }
}

/// A sequence for each lane: a score takes a selection for each letter of the alphabet.
pub(super) struct OwnRows<E> {
    /// Marked letters, row by row.
    letters: Vec<E>,
    codes: Vec<u8>,
    /// The rows from this one on hold no padding.
    unpadded: usize,
}

impl<E: Element> OwnRows<E> {
    pub(super) fn new(items: &[Item], layout: &Layout<E>) -> Self {
        debug_assert!(items.len() <= layout.lanes);
        let mut letters = vec![E::narrow(PADDING.into()); layout.rows * layout.lanes];
        for (item, slot) in items.iter().zip(&layout.slots) {
            let rows = &mut letters[slot.origin.row * layout.lanes..];
            for (row, &code) in rows.chunks_exact_mut(layout.lanes).zip(item.rows) {
                row[slot.lane] = E::narrow(code.into());
            }
            rows[slot.lane] |= E::narrow(FIRST);
        }
        Self {
            letters,
            codes: codes_in(items.iter().map(|item| item.rows))
                .chain([PADDING])
                .collect(),
            unpadded: layout
                .slots
                .iter()
                .map(|slot| slot.origin.row)
                .max()
                .unwrap_or(0),
        }
    }
}

impl<E: Element> RowSet<E> for &OwnRows<E> {
    fn codes(&self) -> Vec<u8> {
        self.codes.clone()
    }

    #[inline(always)]
    fn pairs<V: Vector<Element = E>>(
        &self,
        backend: V::Backend,
        row: usize,
        profile: &Profile<V>,
    ) -> [V; PASS] {
        let letters = V::load(backend, &self.letters[row * V::LANES..]) & V::splat(backend, CODE);
        let mut pairs = profile[usize::from(self.codes[0]) % CODES];
        // The last code is padding, which only the first rows hold.
        for &code in &self.codes[1..self.codes.len() - usize::from(row >= self.unpadded)] {
            let here = letters.equals(V::splat(backend, code.into()));
            for (pair, &score) in pairs.iter_mut().zip(&profile[usize::from(code) % CODES]) {
                *pair = V::select(here, score, *pair);
            }
        }
        pairs
    }

    #[inline(always)]
    fn delta<V: Vector<Element = E>>(
        &self,
        backend: V::Backend,
        row: usize,
        edge: &EdgeDeltas<V>,
    ) -> V {
        edge.at(backend, V::load(backend, &self.letters[row * V::LANES..]))
    }
}

/// An [`Edge`] in every lane.
#[derive(Clone, Copy)]
pub(super) struct EdgeDeltas<V> {
    first: V,
    rest: V,
}

impl<V: Vector> EdgeDeltas<V> {
    #[inline(always)]
    pub(super) fn new(backend: V::Backend, edge: Edge) -> Self {
        Self {
            first: V::splat(backend, edge.first),
            rest: V::splat(backend, edge.rest),
        }
    }

    /// The delta at each of some marked letters.
    #[inline(always)]
    pub(super) fn at(&self, backend: V::Backend, letters: V) -> V {
        let is_padding = letters.equals(V::splat(backend, PADDING.into()));
        let delta = V::select(is_padding, V::splat(backend, 0), self.rest);
        V::select(has(backend, letters, FIRST), self.first, delta)
    }
}

#[inline(always)]
fn has<V: Vector>(backend: V::Backend, letters: V, mark: i64) -> V::Mask {
    let mark = V::splat(backend, mark);
    (letters & mark).equals(mark)
}

/// What all passes over a packet share.
pub(super) struct Sweep<'a, E, R, S> {
    pub(super) packet: Packet<'a>,
    pub(super) layout: &'a Layout<E>,
    rows: S,
    /// Each row letter with its scores, as [`Vector::look_up`] takes them.
    tables: Vec<(u8, [E; 2 * CODES])>,
    recurrence: PhantomData<R>,
}

/// What a pass keeps, as a constant parameter of its loop.
pub(super) type Keep = u8;
/// The best local score of each lane, in the first of [`Pass::peaks`].
pub(super) const BEST: Keep = 0;
/// The best local score of each column, with its first row.
pub(super) const PEAKS: Keep = 1;
pub(super) const CHOICES: Keep = 2;

/// The registers of one pass.
pub(super) struct Pass<V: Vector> {
    backend: V::Backend,
    pub(super) with: Constants<V>,
    left_edge: EdgeDeltas<V>,
    pub(super) letters: [V; PASS],
    /// The lanes that begin a new pair.
    pub(super) fresh: V::Mask,
    /// 1 in the lanes whose rows hold the query.
    pub(super) tie: V,
    pub(super) above: [Link<V>; PASS],
    /// In local mode, each column's best score and the first row that reached it.
    pub(super) peaks: [(V, V); PASS],
}

impl<'a, E: Element, R: Recurrence, S: RowSet<E>> Sweep<'a, E, R, S> {
    pub(super) fn new(packet: Packet<'a>, layout: &'a Layout<E>, rows: S) -> Self {
        let (scheme, free) = (packet.rules.scheme, packet.rules.free);
        let along_edge = |free| {
            if free && !R::LOCAL {
                scheme.extend
            } else {
                R::pair(scheme, scheme.never())
            }
        };
        let score = |row, column| match (row, column) {
            (PADDING, PADDING) => 0,
            (PADDING, _) => along_edge(free.first_columns),
            (_, PADDING) => along_edge(free.first_rows),
            _ => R::pair(scheme, scheme.pair(row, column)),
        };
        let table = |row| {
            let mut table = [E::default(); 2 * CODES];
            for (value, column) in table.iter_mut().zip(0..CODES as u8) {
                *value = E::narrow(score(row, column));
            }
            (row, table)
        };
        Self {
            packet,
            layout,
            tables: rows.codes().into_iter().map(table).collect(),
            rows,
            recurrence: PhantomData,
        }
    }

    /// Starts a pass at the top edge, and writes its profile.
    #[inline(always)]
    pub(super) fn begin<V: Vector<Element = E>>(
        &self,
        backend: V::Backend,
        letters: [V; PASS],
        profile: &mut Profile<V>,
    ) -> Pass<V> {
        let rules = &self.packet.rules;
        let with = Constants::<V>::new::<R>(backend, rules.scheme);
        let top_edge = EdgeDeltas::new(backend, rules.edge(rules.free.first_columns));
        let mut marks = V::splat(backend, 0);
        let mut above = [with.edge::<R>(marks); PASS];
        for column in 0..PASS {
            above[column] = with.edge::<R>(top_edge.at(backend, letters[column]));
            marks = marks | letters[column];
        }
        for (code, table) in &self.tables {
            for (score, &letters) in profile[usize::from(*code) % CODES].iter_mut().zip(&letters) {
                *score = (letters & V::splat(backend, CODE)).look_up(backend, table);
            }
        }
        Pass {
            backend,
            with,
            left_edge: EdgeDeltas::new(backend, rules.edge(rules.free.first_rows)),
            letters,
            fresh: has(backend, marks, FIRST),
            tie: V::select(
                has(backend, marks, QUERY_IN_ROWS),
                V::splat(backend, 1),
                V::splat(backend, 0),
            ),
            above,
            peaks: [(with.zero, with.zero); PASS],
        }
    }

    /// Computes the rows from `first_row` on that `side` holds the left links of.
    #[inline(always)]
    pub(super) fn descend<V: Vector<Element = E>, const KEEP: Keep>(
        &self,
        pass: &mut Pass<V>,
        profile: &Profile<V>,
        first_row: usize,
        side: &mut [Link<V>],
        choices: &mut [[Choices; PASS]],
    ) {
        // Most passes begin no pair, and get a loop without the selection.
        if V::bits(pass.fresh) == 0 {
            self.rows::<V, KEEP, false>(pass, profile, first_row, side, choices);
        } else {
            self.rows::<V, KEEP, true>(pass, profile, first_row, side, choices);
        }
    }

    #[inline(always)]
    fn rows<V: Vector<Element = E>, const KEEP: Keep, const RESTART: bool>(
        &self,
        pass: &mut Pass<V>,
        profile: &Profile<V>,
        first_row: usize,
        side: &mut [Link<V>],
        choices: &mut [[Choices; PASS]],
    ) {
        let (backend, rows) = (pass.backend, self.rows);
        backend.run(
            #[inline(always)]
            move || {
                let Pass {
                    with,
                    left_edge,
                    fresh,
                    tie,
                    mut above,
                    mut peaks,
                    ..
                } = *pass;
                // The row's index in every lane. Only PEAKS reads it, within a tile, so it fits 8 bits.
                let mut clock = V::splat(backend, 0);
                for (index, link) in side.iter_mut().enumerate() {
                    let (row, mut left) = (first_row + index, *link);
                    if RESTART {
                        left = Link::select(
                            fresh,
                            with.edge::<R>(rows.delta(backend, row, &left_edge)),
                            left,
                        );
                    }
                    let pairs = rows.pairs(backend, row, profile);
                    for column in 0..PASS {
                        let chosen =
                            R::cell(&with, pairs[column], tie, &mut left, &mut above[column]);
                        let (peak, when) = peaks[column];
                        match KEEP {
                            CHOICES => choices[index][column] = chosen,
                            PEAKS if R::LOCAL => {
                                peaks[column] = (
                                    peak.max(left.score),
                                    V::select(left.score.exceeds(peak), clock, when),
                                );
                            }
                            BEST if R::LOCAL => peaks[0].0 = peaks[0].0.max(left.score),
                            _ => {}
                        }
                    }
                    *link = left;
                    clock = clock + V::splat(backend, 1);
                }
                pass.above = above;
                if R::LOCAL {
                    pass.peaks = peaks;
                }
            },
        );
    }
}
