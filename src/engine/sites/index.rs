//! The filter that looks each q-gram of the text up among those that can start a match of a piece.
//!
//! A large index is bound by cache misses. So a batch of q-grams takes each step together, in a
//! loop whose loads do not wait for each other.

use std::ops::Range;

use super::chunk::Chunk;
use super::keys::Symbols;
use super::letters::{Letters, members};
use super::patterns::{Patterns, Piece};
use super::screen::{Candidate, PackedText, Screen};
use super::table::{Hasher, Table};
use super::verify::Verifier;
use crate::engine::kernel::Level;

/// An uncalled q-gram of the text is looked up under all its keys, if it has at most this many.
const MOST_READINGS: usize = 64;

/// The q-grams with a taken slot, and the candidates, that make a batch.
const HITS: usize = 256;
const CANDIDATES: usize = 1024;

pub(super) struct Index {
    q: usize,
    symbols: Symbols,
    hasher: Hasher,
    table: Table,
    screen: Option<Screen>,
    pieces: Vec<Piece>,
}

impl Index {
    /// For `pieces` with about `count` keys of `q` letters.
    pub(super) fn new(
        patterns: &Patterns,
        level: Level,
        pieces: Vec<Piece>,
        q: usize,
        count: usize,
    ) -> Self {
        let symbols = Symbols::of(&patterns.letters);
        let hasher = Hasher::new(symbols.bits * q as u32, count);
        let (mut slots, mut keys) = (Vec::with_capacity(count), Default::default());
        let mut counts = Vec::new();
        for piece in &pieces {
            let codes = patterns.codes(piece.pattern);
            symbols.spell(
                &patterns.letters,
                &codes[piece.rows.clone()],
                piece.budget,
                q,
                &mut keys,
            );
            for keys in &keys {
                slots.extend(keys.iter().map(|&key| hasher.slot(key)));
            }
            counts.push(keys.iter().map(Vec::len).sum());
        }
        Self {
            q,
            symbols,
            hasher,
            table: Table::new(hasher, slots, &counts),
            screen: Screen::new(patterns, &pieces, level),
            pieces,
        }
    }

    /// Names candidates, and returns the starts of the q-grams that are too uncalled to look up.
    pub(super) fn run(&self, chunk: &Chunk, verifier: &mut Verifier) -> Vec<usize> {
        let mut search = Search {
            index: self,
            verifier,
            packed: None,
            hits: Vec::new(),
            buckets: Vec::new(),
            candidates: Vec::new(),
        };
        match self.symbols.bits {
            2 => search.look_up_all::<2>(&chunk.codes),
            _ => search.look_up_all::<5>(&chunk.codes),
        }
        let left_out = search.look_up_uncalled(chunk);
        search.open_buckets();
        search.hand_over();
        left_out
    }

    /// Rolls `key` over some codes, and returns a bit for each of their `slots` that is taken.
    #[inline(never)]
    fn roll<const BITS: u32>(&self, key: &mut u64, codes: &[u8], slots: &mut [u32; 64]) -> u64 {
        let (mut rolled, mut taken) = (*key, 0);
        for (slot, &code) in slots.iter_mut().zip(codes) {
            rolled = rolled << BITS | u64::from(code) & ((1 << BITS) - 1);
            *slot = self.hasher.slot(rolled);
            taken = 2 * taken + u64::from(self.table.is_taken(*slot));
        }
        *key = rolled;
        taken.reverse_bits() >> (64 - codes.len())
    }
}

/// The batches of one chunk.
struct Search<'a, 'b> {
    index: &'a Index,
    verifier: &'a mut Verifier<'b>,
    packed: Option<PackedText>,
    /// The starts of q-grams, with their slots, and then with their buckets.
    hits: Vec<(u32, u32)>,
    buckets: Vec<(u32, Range<usize>)>,
    candidates: Vec<Candidate>,
}

impl Search<'_, '_> {
    /// Looks up every q-gram, with some symbol or other for an uncalled letter.
    fn look_up_all<const BITS: u32>(&mut self, codes: &[u8]) {
        let (head, rest) = codes.split_at(self.index.q - 1);
        let push = |key: u64, &code: &u8| key << BITS | self.index.symbols.of_code(code);
        let (mut key, mut slots) = (head.iter().fold(0, push), [0; 64]);
        for (first, codes) in (0..).step_by(64).zip(rest.chunks(64)) {
            for place in members(self.index.roll::<BITS>(&mut key, codes, &mut slots)) {
                self.hit(first + place, slots[place]);
            }
        }
    }

    fn look_up_uncalled(&mut self, chunk: &Chunk) -> Vec<usize> {
        let (index, letters) = (self.index, &self.verifier.patterns.letters);
        let (mut left_out, mut keys, mut next) = (Vec::new(), Vec::new(), 0);
        let set = |&code: &u8| match letters.set(code) {
            0 => 1 << index.symbols.of_code(code),
            set => set,
        };
        for run in &chunk.uncalled {
            for start in next.max((run.start + 1).saturating_sub(index.q))..run.end {
                let codes = &chunk.codes[start..start + index.q];
                if !index
                    .symbols
                    .read(codes.iter().map(set), MOST_READINGS, &mut keys)
                {
                    left_out.push(start);
                }
                let slots = keys.iter().map(|&key| index.hasher.slot(key));
                for slot in slots.filter(|&slot| index.table.is_taken(slot)) {
                    self.hit(start, slot);
                }
            }
            next = run.end;
        }
        left_out
    }

    #[inline(always)]
    fn hit(&mut self, start: usize, slot: u32) {
        self.hits.push((start as u32, slot));
        if self.hits.len() == HITS {
            self.open_buckets();
        }
    }

    fn open_buckets(&mut self) {
        let (table, mut buckets) = (&self.index.table, std::mem::take(&mut self.buckets));
        if self.verifier.monitor.is_cancelled() {
            self.hits.clear();
        }
        (self.hits.iter_mut()).for_each(|(_, slot)| *slot = table.rank(*slot));
        buckets.extend((self.hits.drain(..)).map(|(start, rank)| (start, table.bucket(rank))));
        // Fetches all buckets into the cache.
        std::hint::black_box(
            buckets
                .iter()
                .fold(0, |all, (_, bucket)| all ^ table.pieces[bucket.start]),
        );
        for (start, bucket) in buckets.drain(..) {
            (self.candidates).extend(table.pieces[bucket].iter().map(|&piece| (start, piece)));
            if self.candidates.len() >= CANDIDATES {
                self.hand_over();
            }
        }
        self.buckets = buckets;
    }

    fn hand_over(&mut self) {
        // A few candidates do not pay for packing the text.
        if let Some(screen) = &self.index.screen
            && (self.packed.is_some() || self.candidates.len() > self.verifier.text.len() / 512)
        {
            let packed = (self.packed).get_or_insert_with(|| PackedText::new(self.verifier.text));
            screen.sift(packed, &mut self.candidates);
        }
        let (patterns, text) = (self.verifier.patterns, self.verifier.text);
        let with_piece = |(start, piece): Candidate| {
            let piece = &self.index.pieces[piece as usize];
            let rest = &patterns.codes(piece.pattern)[piece.rows.start..];
            (start as usize, piece, rest)
        };
        for (start, piece, rest) in Vec::from_iter(self.candidates.drain(..).map(with_piece)) {
            // A collision must not cost the verification of a long pattern.
            if begins(
                &patterns.letters,
                &text[start..],
                &rest[..piece.rows.len()],
                piece.budget,
            ) {
                self.verifier
                    .add_lone(piece.pattern, start + rest.len() - 1);
            }
        }
    }
}

/// Whether `text` begins with a match of `rows` within `budget`.
fn begins(letters: &Letters, text: &[u8], rows: &[u8], budget: usize) -> bool {
    let pairs = text.iter().zip(rows);
    let same = pairs.take_while(|&(&a, &b)| letters.matches(a, b)).count();
    let after = |(of_text, of_rows): (usize, usize)| {
        (text.get(same + of_text..))
            .is_some_and(|text| begins(letters, text, &rows[same + of_rows..], budget - 1))
    };
    same == rows.len() || budget > 0 && [(1, 1), (1, 0), (0, 1)].into_iter().any(after)
}
