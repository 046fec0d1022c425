//! The patterns as codes and as bits, and their distances to a text.

use std::ops::Range;

use super::letters::{Letters, members};
use crate::Alphabet;
use crate::engine::kernel::bitwise::{Across, BitRecurrence, Down, Edit};
use crate::engine::kernel::vector::{One, Scalar, Vector};
use crate::values::sequence::CODES;

/// The rows of a word.
pub(super) const WORD: usize = 64;

pub(super) struct Patterns {
    pub(super) letters: Letters,
    pub(super) max_distance: usize,
    codes: Vec<u8>,
    /// Where each pattern starts in `codes` and in `words`, and where the last one ends.
    starts: Vec<(usize, usize)>,
    /// Pattern by pattern, word by word, for each code the rows that match it. A pattern ends at a
    /// top bit. The rows in front of it match everything, so they stay at 0 like the top edge.
    words: Vec<u64>,
}

/// Some rows of a pattern, and how many edits they may have.
#[derive(Debug, Clone)]
pub(super) struct Piece {
    pub(super) pattern: u32,
    pub(super) rows: Range<usize>,
    pub(super) budget: usize,
}

impl Patterns {
    pub(super) fn new(alphabet: Alphabet, patterns: &[&[u8]], max_distance: usize) -> Self {
        let letters = Letters::new(alphabet);
        let (mut codes, mut starts, mut words) = (Vec::new(), vec![(0, 0)], Vec::new());
        for pattern in patterns {
            let first = codes.len();
            letters.encode(pattern, &mut codes);
            for rows in codes[first..].rchunks(WORD).rev() {
                words.extend(&matches(&letters, rows)[..letters.code_count()]);
            }
            starts.push((codes.len(), words.len()));
        }
        Self {
            letters,
            max_distance,
            codes,
            starts,
            words,
        }
    }

    pub(super) fn count(&self) -> u32 {
        self.starts.len() as u32 - 1
    }

    #[inline]
    pub(super) fn codes(&self, pattern: u32) -> &[u8] {
        &self.codes[self.starts[pattern as usize].0..self.starts[pattern as usize + 1].0]
    }

    #[inline]
    fn words(&self, pattern: u32) -> &[u64] {
        &self.words[self.starts[pattern as usize].1..self.starts[pattern as usize + 1].1]
    }

    /// The most letters in a site.
    #[inline]
    pub(super) fn reach(&self, pattern: u32) -> usize {
        self.codes(pattern).len() + self.max_distance
    }

    /// Calls `found` with each of `ends` that is within the distance, and with its distance.
    pub(super) fn distances(
        &self,
        pattern: u32,
        text: &[u8],
        ends: Range<usize>,
        mut found: impl FnMut(usize, usize),
    ) {
        let (length, most) = (self.codes(pattern).len(), self.max_distance);
        let (words, stride) = (self.words(pattern), self.letters.code_count());
        let columns = (ends.start + 1).saturating_sub(length + most)..ends.end;
        let (count, top_rows) = (length.div_ceil(WORD), (length - 1) % WORD + 1);
        // The distance in the last row of the last word that is computed.
        let (mut top, mut distance) = (rising(top_rows), top_rows);
        if count == 1 {
            for (end, &code) in columns.clone().zip(&text[columns]) {
                let mut edge = edge(true);
                Edit::word(word(words[usize::from(code)]), &mut top, &mut edge);
                distance = moved(distance, edge);
                if distance <= most && end >= ends.start {
                    found(end, distance);
                }
            }
            return;
        }
        // Words above `first` are too far from the last row for the columns that are left. Those
        // below `column` are beyond the distance (Ukkonen's cutoff).
        let (mut column, mut first) = (vec![top], 0);
        for (end, &code) in columns.clone().zip(&text[columns]) {
            while distance <= most && column.len() < count {
                column.push(rising(WORD));
                distance += WORD;
            }
            while (count - 1 - first) * WORD > ends.end - 1 - end + most {
                first += 1;
            }
            if first >= column.len() {
                return;
            }
            let mut edge = edge(first == 0);
            for (index, rows) in column.iter_mut().enumerate().skip(first) {
                Edit::word(
                    word(words[index * stride + usize::from(code)]),
                    rows,
                    &mut edge,
                );
            }
            distance = moved(distance, edge);
            if distance <= most && column.len() == count && end >= ends.start {
                found(end, distance);
            }
            while let [_, .., last] = column[first..] {
                let [ups, downs] = [last.vp, last.vm].map(|v| v.lanes()[0].count_ones() as usize);
                if distance <= most + ups {
                    break;
                }
                distance = distance + downs - ups;
                column.pop();
            }
        }
    }
}

/// For each code, which of up to 64 `rows` match it. The last row is the top bit, and the bits in
/// front of the first are set.
pub(super) fn matches(letters: &Letters, rows: &[u8]) -> [u64; CODES] {
    let mut of_residue = [0; CODES];
    for (place, &code) in (WORD - rows.len()..).zip(rows) {
        members(letters.set(code)).for_each(|residue| of_residue[residue] |= 1 << place);
    }
    let in_front = !(!0 << (WORD - rows.len()));
    std::array::from_fn(|code| {
        members(letters.set(code as u8)).fold(in_front, |rows, residue| rows | of_residue[residue])
    })
}

#[inline(always)]
fn word(bits: u64) -> One<u64> {
    One::splat(Scalar, bits as i64)
}

/// A word whose last `rows` each add one to the distance.
#[inline(always)]
fn rising(rows: usize) -> Down<One<u64>> {
    Down {
        vp: word(!0 << (WORD - rows)),
        vm: word(0),
    }
}

/// The row above the first word: level if a site may start anywhere, and else rising.
#[inline(always)]
fn edge(is_level: bool) -> Across<One<u64>> {
    Across {
        not_hp: word(u64::from(is_level) << 63),
        hm: word(0),
    }
}

#[inline(always)]
fn moved(distance: usize, last: Across<One<u64>>) -> usize {
    distance + 1 - (last.not_hp.lanes()[0] >> 63) as usize - (last.hm.lanes()[0] >> 63) as usize
}
