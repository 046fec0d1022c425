//! Ways to score a strip's rows against a different column letter in each lane.

use crate::engine::kernel::vector::{Element, MOST_LANES, Vector};
use crate::values::sequence::{CODES, PADDING, codes_in};

/// Rows to a lane.
pub(super) const DEPTH: usize = 4;

/// A value for each row of a strip, as the vectors hold them.
pub(super) type ByRow<E> = [[E; MOST_LANES]; DEPTH];

pub(super) trait Scorer<V>: Copy {
    fn pairs(&self, letters: V) -> [V; DEPTH];
}

/// A value for each row, by its letter. Rows that the strip lacks count as padding.
#[inline(always)]
pub(super) fn by_row<V: Vector>(
    backend: V::Backend,
    rows: &[u8],
    value: impl Fn(u8) -> i64,
) -> [V; DEPTH] {
    let mut values: ByRow<V::Element> = [[Element::narrow(value(PADDING)); MOST_LANES]; DEPTH];
    for (lane, letters) in (0..V::LANES).rev().zip(rows.chunks(DEPTH)) {
        for (values, &letter) in values.iter_mut().zip(letters) {
            values[lane] = Element::narrow(value(letter));
        }
    }
    let mut vectors = [V::splat(backend, 0); DEPTH];
    for depth in 0..DEPTH {
        vectors[depth] = V::load(backend, &values[depth]);
    }
    vectors
}

/// For letters that score by equality alone: two operations a cell.
#[derive(Clone, Copy)]
pub(super) struct Uniform<V> {
    rows: [V; DEPTH],
    matched: V,
    mismatched: V,
}

impl<V: Vector> Uniform<V> {
    #[inline(always)]
    pub(super) fn new(backend: V::Backend, rows: &[u8], pair: impl Fn(u8, u8) -> i64) -> Self {
        Self {
            rows: by_row(backend, rows, i64::from),
            matched: V::splat(backend, pair(0, 0)),
            mismatched: V::splat(backend, pair(0, 1)),
        }
    }
}

impl<V: Vector> Scorer<V> for Uniform<V> {
    #[inline(always)]
    fn pairs(&self, letters: V) -> [V; DEPTH] {
        let mut pairs = self.rows;
        for pair in &mut pairs {
            *pair = V::select(pair.equals(letters), self.matched, self.mismatched);
        }
        pairs
    }
}

/// For any matrix: each letter among the columns, with the rows' scores against it. A cell takes
/// one selection for each.
pub(super) struct Profile<V>(Vec<(V, [V; DEPTH])>);

impl<V: Vector> Profile<V> {
    #[inline(always)]
    pub(super) fn new(
        backend: V::Backend,
        rows: &[u8],
        columns: &[u8],
        pair: impl Fn(u8, u8) -> i64,
    ) -> Self {
        let mut letters = Vec::new();
        for code in codes_in([columns]) {
            letters.push((
                V::splat(backend, code.into()),
                by_row(backend, rows, |row| pair(row, code)),
            ));
        }
        Self(letters)
    }
}

impl<V: Vector> Scorer<V> for &Profile<V> {
    #[inline(always)]
    fn pairs(&self, letters: V) -> [V; DEPTH] {
        let mut pairs = self.0[0].1;
        for (letter, scores) in &self.0[1..] {
            let here = letters.equals(*letter);
            for depth in 0..DEPTH {
                pairs[depth] = V::select(here, scores[depth], pairs[depth]);
            }
        }
        pairs
    }
}

/// For any matrix, with 64 lanes of bytes. A vector is then a *page* of the matrix with room for
/// several column letters, and a cell takes one shuffle for each page: one for DNA, seven for protein.
pub(super) struct Pages<V> {
    /// Each row's place among the row letters.
    rows: [V; DEPTH],
    /// For each column code: its page, and where its scores begin there.
    page_of: V,
    start_of: V,
    /// Each with its number.
    pages: Vec<(V, V)>,
}

impl<V: Vector> Pages<V> {
    #[inline(always)]
    pub(super) fn new(
        backend: V::Backend,
        rows: &[u8],
        columns: &[u8],
        pair: impl Fn(u8, u8) -> i64,
    ) -> Self {
        let [row_codes, column_codes] =
            [rows, columns].map(|codes| Vec::from_iter(codes_in([codes])));
        let mut places = [0; CODES];
        for (place, &code) in (0..).zip(&row_codes) {
            places[usize::from(code)] = place;
        }
        let blank = [V::Element::default(); MOST_LANES];
        let (mut page_of, mut start_of, mut pages) = (blank, blank, Vec::new());
        for (number, codes) in (0..).zip(column_codes.chunks(V::LANES / row_codes.len())) {
            let mut page = blank;
            for (start, &column) in (0..).step_by(row_codes.len()).zip(codes) {
                page_of[usize::from(column)] = Element::narrow(number);
                start_of[usize::from(column)] = Element::narrow(start as i64);
                for (score, &row) in page[start..].iter_mut().zip(&row_codes) {
                    *score = Element::narrow(pair(row, column));
                }
            }
            pages.push((V::splat(backend, number), V::load(backend, &page)));
        }
        Self {
            rows: by_row(backend, rows, |code| places[usize::from(code) % CODES]),
            page_of: V::load(backend, &page_of),
            start_of: V::load(backend, &start_of),
            pages,
        }
    }
}

impl<V: Vector> Scorer<V> for &Pages<V> {
    #[inline(always)]
    fn pairs(&self, letters: V) -> [V; DEPTH] {
        let (page_of, start) = (
            self.page_of.shuffle(letters),
            self.start_of.shuffle(letters),
        );
        let (mut places, mut pairs) = (self.rows, self.rows);
        for depth in 0..DEPTH {
            places[depth] = places[depth] + start;
            pairs[depth] = self.pages[0].1.shuffle(places[depth]);
        }
        for &(number, page) in &self.pages[1..] {
            let here = page_of.equals(number);
            for depth in 0..DEPTH {
                pairs[depth] = V::select(here, page.shuffle(places[depth]), pairs[depth]);
            }
        }
        pairs
    }
}
