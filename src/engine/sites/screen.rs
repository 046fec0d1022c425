//! A quick test of the index's candidates in DNA: do the rows beside the piece match as well?
//!
//! It reads 16 bytes for a candidate, so that many patterns stay in the cache, and runs in lanes.

use super::letters::members;
use super::patterns::{Patterns, Piece};
use crate::Alphabet;
use crate::engine::kernel::Level;
use crate::engine::kernel::windows::{LETTERS, PAIRS, Planes, Windows};

/// With more edits, the rows that fit a window match nearly anywhere.
const MOST_EDITS: usize = 6;

/// The start of a q-gram, and a piece that has it as a key.
pub(super) type Candidate = (u32, u32);

/// Some rows of a piece's pattern.
#[derive(Clone, Copy)]
#[repr(align(16))]
struct Flank {
    planes: Planes<u32>,
    /// From the piece's start to that of the window, plus [`LETTERS`].
    offset: u32,
}

pub(super) struct Screen {
    level: Level,
    columns: usize,
    max_distance: usize,
    flanks: Vec<Flank>,
}

/// Entry `i` has the 64 letters from `LETTERS * (i - 1)` on, so every window lies within one.
pub(super) struct PackedText(Vec<Planes<u64>>);

impl PackedText {
    /// For whole blocks of codes.
    pub(super) fn new(codes: &[u8]) -> Self {
        let mut entries = vec![[0; 3]];
        // The product gathers the low bits of eight bytes in its top byte, the first highest.
        let gathered =
            |bytes: u64| (bytes & 0x0101_0101_0101_0101).wrapping_mul(0x8040_2010_0804_0201) >> 56;
        for block in codes.as_chunks::<8>().0.chunks(8) {
            let mut planes = [0; 3];
            for (codes, shift) in block.iter().zip((0..8).rev()) {
                let codes = u64::from_le_bytes(*codes);
                for (plane, bits) in
                    planes
                        .iter_mut()
                        .zip([codes, codes >> 1, codes >> 2 | codes >> 3])
                {
                    *plane |= gathered(bits) << (8 * shift);
                }
            }
            let last = entries.len() - 1;
            (0..3).for_each(|plane| entries[last][plane] |= planes[plane] >> LETTERS);
            entries.extend([planes, planes.map(|plane| plane << LETTERS)]);
        }
        entries.push([0; 3]);
        Self(entries)
    }
}

impl Screen {
    /// How many rows of a pattern are tested, if any.
    pub(super) fn rows(patterns: &Patterns, length: usize) -> Option<usize> {
        let most = patterns.max_distance;
        (patterns.letters.alphabet == Alphabet::Dna && most <= MOST_EDITS)
            .then(|| length.min(LETTERS - 2 * most))
    }

    pub(super) fn new(patterns: &Patterns, pieces: &[Piece], level: Level) -> Option<Self> {
        let (max_distance, mut columns) = (patterns.max_distance, 0);
        let flank = |piece: &Piece| {
            let codes = patterns.codes(piece.pattern);
            let rows = Self::rows(patterns, codes.len())?;
            let first = match codes.len() - piece.rows.end >= piece.rows.start {
                true => piece.rows.end.min(codes.len() - rows),
                false => piece.rows.start.saturating_sub(rows),
            };
            let mut planes = [0, 0, !0];
            for &code in &codes[first..first + rows] {
                let bits = [code & 1, code >> 1 & 1, u8::from(code > 3)];
                (0..3).for_each(|at| planes[at] = planes[at] >> 1 | u32::from(bits[at]) << 31);
            }
            columns = columns.max(rows + 2 * max_distance);
            let offset = (LETTERS + first - piece.rows.start - max_distance) as u32;
            Some(Flank { planes, offset })
        };
        let flanks = pieces.iter().map(flank).collect::<Option<_>>()?;
        Some(Self {
            level,
            columns,
            max_distance,
            flanks,
        })
    }

    /// Keeps the candidates that may be sites.
    pub(super) fn sift(&self, text: &PackedText, candidates: &mut Vec<Candidate>) {
        let mut windows = Windows {
            probes: [[0; PAIRS]; 3],
            texts: [[0; PAIRS]; 3],
        };
        let (mut kept, mut flanks) = (0, Vec::with_capacity(PAIRS));
        for first in (0..candidates.len()).step_by(PAIRS) {
            let batch = &candidates[first..candidates.len().min(first + PAIRS)];
            // A loop of loads alone has the most cache misses under way at once.
            flanks.clear();
            flanks.extend(batch.iter().map(|&(_, piece)| self.flanks[piece as usize]));
            for ((lane, flank), (start, _)) in (0..PAIRS).zip(&flanks).zip(batch) {
                let place = *start as usize + flank.offset as usize;
                for (plane, letters) in text.0[place / LETTERS].iter().enumerate() {
                    windows.probes[plane][lane] = flank.planes[plane];
                    windows.texts[plane][lane] = (letters << (place % LETTERS) >> LETTERS) as u32;
                }
            }
            let used = u64::MAX >> (PAIRS - batch.len());
            for lane in members(used & windows.hits(self.level, self.columns, self.max_distance)) {
                candidates[kept] = candidates[first + lane];
                kept += 1;
            }
        }
        candidates.truncate(kept);
    }
}
