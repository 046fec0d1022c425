//! Edit distances of short candidates within a few edits, a pair to each byte of a vector.
//!
//! Both sequences go on with [`FILLER`], which matches itself alone. That adds nothing to their
//! distance, so all lanes can stop at the same row, and no length is needed. A cell holds `i + j`
//! less the distance, so that gaps are free, and 0 is a path of gaps beside the band:
//!
//! ```text
//! H[i][j] = max(H[i-1][j-1] + (2 if equal else 1), H[i-1][j], H[i][j-1])
//! ```

use prefetch_index::prefetch_index;

use super::query::{Neighbour, Query};
use crate::engine::kernel::interleave::{Word, deal_words, interleave};
use crate::engine::kernel::vector::{Backend, Vector};

/// No letter has either code. The second stands for all of a sequence that is too long.
const FILLER: u8 = u8::MAX;
const TOO_LONG: u8 = u8::MAX - 1;

/// With more, a cell would not fit a byte.
const MOST_WORDS: usize = 14;
const MOST_EDITS: usize = 12;

/// One target in this many may be too long.
const RARE: usize = 32;

/// The targets, each filled up to the same number of words: one look at memory fetches one.
pub(super) struct Padded {
    edits: usize,
    stride: usize,
    words: Vec<Word>,
}

#[derive(Default)]
pub(super) struct Scratch {
    queries: Vec<Word>,
    rows: Vec<Word>,
    columns: Vec<Word>,
}

impl Padded {
    /// `None` where another way is faster.
    pub(super) fn new(edits: usize, targets: &[&[u8]]) -> Option<Self> {
        if !(2..=MOST_EDITS).contains(&edits) {
            return None;
        }
        let mut counts = [0; MOST_WORDS + 2];
        for codes in targets {
            counts[(codes.len() + edits + 1).div_ceil(8).min(MOST_WORDS + 1)] += 1;
        }
        let longer = |stride: usize| counts[stride + 1..].iter().sum::<usize>();
        let stride = (1..=MOST_WORDS).find(|&stride| longer(stride) <= targets.len() / RARE)?;
        let mut padded = Self {
            edits,
            stride,
            words: Vec::new(),
        };
        pad(targets.iter().copied(), stride, &mut padded.words);
        Some(padded)
    }

    #[inline(always)]
    pub(super) fn prefetch(&self, target: u32) {
        for word in [0, self.stride - 1] {
            prefetch_index(&self.words, target as usize * self.stride + word);
        }
    }

    /// Whether the neighbours of a query fit, and its rows.
    #[inline(always)]
    pub(super) fn serves(&self, query: &[u8]) -> bool {
        query.len() + self.edits < 8 * self.stride
    }

    /// Gives each candidate whose query it [serves](Self::serves) its distance, or more than the
    /// edits if that is more. It takes vectors of eight lanes or more.
    #[inline(always)]
    pub(super) fn verify<B: Backend>(
        &self,
        backend: B,
        group: &[Query],
        candidates: &mut [Neighbour],
        scratch: &mut Scratch,
    ) {
        let (lanes, edits, stride) = (B::Of::<u8>::LANES, self.edits, self.stride);
        let Scratch {
            queries,
            rows,
            columns,
        } = scratch;
        pad(group.iter().map(|query| query.codes), stride, queries);
        rows.resize(stride * lanes, [FILLER; 8]);
        columns.truncate(stride * lanes);
        columns.resize((stride + edits.div_ceil(8)) * lanes, [FILLER; 8]);
        for candidates in candidates.chunks_mut(lanes) {
            let mut longest = 0;
            for (lane, candidate) in candidates.iter().enumerate() {
                let [query, target] = [candidate.query, candidate.target].map(|at| at as usize);
                deal_words(&queries[query * stride..][..stride], lane, lanes, rows);
                deal_words(
                    &self.words[target * stride..][..stride],
                    lane,
                    lanes,
                    columns,
                );
                longest = longest.max(group[query].codes.len());
            }
            // A path within the edits pairs two fillers by then, and so has passed both ends.
            let height = (longest + edits + 1).min(8 * stride);
            interleave(rows, lanes);
            interleave(&mut columns[..stride * lanes], lanes);
            let rows = &rows.as_flattened()[..height * lanes];
            let distances: B::Of<u8> = distances(backend, rows, columns.as_flattened(), edits);
            for (candidate, &distance) in candidates.iter_mut().zip(distances.lanes()) {
                candidate.distance = distance.into();
            }
        }
    }
}

#[inline(always)]
fn pad<'a>(all: impl ExactSizeIterator<Item = &'a [u8]>, stride: usize, words: &mut Vec<Word>) {
    words.clear();
    words.resize(all.len() * stride, [FILLER; 8]);
    for (words, codes) in words.chunks_exact_mut(stride).zip(all) {
        match words.as_flattened_mut().get_mut(..codes.len()) {
            Some(letters) => letters.copy_from_slice(codes),
            None => words.fill([TOO_LONG; 8]),
        }
    }
}

/// The least distance in the last row, within `edits` diagonals of the main one.
#[inline(always)]
fn distances<V: Vector<Element = u8>>(
    backend: V::Backend,
    rows: &[u8],
    columns: &[u8],
    edits: usize,
) -> V {
    let (zero, one, two) = (
        V::splat(backend, 0),
        V::splat(backend, 1),
        V::splat(backend, 2),
    );
    // One row: the cell of column `j` in row `i` has the place `edits + j - i`.
    let mut band = [zero; 2 * MOST_EDITS + 2];
    let band = &mut band[..2 * edits + 2];
    for (row, letter) in rows.chunks_exact(V::LANES).enumerate() {
        let (letter, mut left) = (V::load(backend, letter), zero);
        let columns = columns[row.saturating_sub(edits) * V::LANES..].chunks_exact(V::LANES);
        for (place, column) in (edits.saturating_sub(row)..band.len() - 1).zip(columns) {
            let pair = V::select(letter.equals(V::load(backend, column)), two, one);
            left = (band[place] + pair).max(band[place + 1]).max(left);
            band[place] = left;
        }
    }
    let first = 2 * (rows.len() / V::LANES) - edits;
    let mut inverted = zero;
    for (letters, &cell) in (first as i64..).zip(&band[..2 * edits + 1]) {
        inverted = inverted.max(!(V::splat(backend, letters) - cell));
    }
    !inverted
}
