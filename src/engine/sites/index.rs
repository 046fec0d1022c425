//! The filter that looks each q-gram of the text up among those that can start a match of a piece.
//!
//! A *key* is a q-gram of *symbols*: codes that stand for one thing each. Its *slot* is a hash, and
//! the table keeps no keys, so a collision is one more candidate.

use std::ops::Range;

use super::chunk::{BLANKS, Chunk};
use super::letters::{Letters, members};
use super::patterns::{Patterns, Piece};
use super::verify::Verifier;
use crate::Alphabet;
use crate::values::sequence::{CODES, PADDING};

/// An uncalled q-gram of the text is looked up under all its keys, if it has at most this many.
const MOST_READINGS: usize = 64;

/// The table has at least this many slots for a key, up to its limit.
const SLOTS_PER_KEY: usize = 256;
const MOST_SLOT_BITS: u32 = 27;

/// Q-grams that are looked up before their candidates are verified, so that cache misses overlap.
const BATCH: usize = 512;

/// How an alphabet's q-grams are spelled.
#[derive(Clone, Copy)]
pub(super) struct Symbols {
    pub(super) bits: u32,
    /// A bit for each symbol that a text can have.
    pub(super) all: u32,
}

impl Symbols {
    pub(super) fn of(letters: &Letters) -> Self {
        let all = (0..CODES as u8).fold(0, |all, code| all | letters.set(code));
        match letters.alphabet {
            Alphabet::Dna => Self { bits: 2, all },
            Alphabet::Protein => Self {
                bits: 5,
                all: all | 1 << PADDING,
            },
        }
    }

    /// The most letters in a key.
    pub(super) fn longest(self) -> usize {
        (40 / self.bits as usize).min(BLANKS)
    }

    #[inline(always)]
    fn of_code(self, code: u8) -> u64 {
        u64::from(code) & ((1 << self.bits) - 1)
    }

    /// Follows each of `keys` by each symbol of `set`.
    fn extend(self, keys: &mut Vec<u64>, set: u32) {
        let (count, first) = (keys.len(), u64::from(set.trailing_zeros()));
        keys.iter_mut()
            .for_each(|key| *key = *key << self.bits | first);
        for symbol in members(set).skip(1) {
            let start = keys.len();
            keys.extend_from_within(..count);
            keys[start..]
                .iter_mut()
                .for_each(|key| *key ^= first ^ symbol as u64);
        }
    }

    /// Fills `keys` with the q-grams that start a match of `rows` within `budget`, which is 0 or 1.
    ///
    /// The first list has those with no edit. The others have one at the first letter that differs,
    /// after which the text is a letter ahead of the rows, level with them, or a letter behind.
    fn spell(
        self,
        letters: &Letters,
        rows: &[u8],
        budget: usize,
        q: usize,
        keys: &mut [Vec<u64>; 4],
    ) {
        let set = |row: usize| rows.get(row).map_or(self.all, |&code| letters.set(code));
        keys.iter_mut().for_each(Vec::clear);
        let [exact, edited @ ..] = keys;
        exact.push(0);
        for row in 0..q {
            let others = self.all & !set(row);
            let ways = [
                (set(row.saturating_sub(1)), others),
                (set(row), others),
                (set(row + 1), others & set(row + 1)),
            ];
            for (keys, (next, differing)) in edited.iter_mut().zip(ways).filter(|_| budget > 0) {
                self.extend(keys, next);
                for symbol in members(differing) {
                    keys.extend(exact.iter().map(|key| key << self.bits | symbol as u64));
                }
            }
            self.extend(exact, set(row));
        }
    }
}

pub(super) struct Index {
    q: usize,
    symbols: Symbols,
    /// The product with a key drops all but its last q symbols, and has the slot in its top bits.
    factor: u64,
    shift: u32,
    /// A bit for each slot that is taken, and for each word of these the number of bits before it.
    taken: Vec<u64>,
    ranks: Vec<u32>,
    /// Where the entries of each taken slot start, and where the last ones end.
    starts: Vec<u32>,
    /// Indices into `owners`.
    entries: Vec<u32>,
    /// For each piece its pattern, and how many letters of that follow the piece's first.
    owners: Vec<(u32, u32)>,
}

impl Index {
    /// For `pieces` with about `key_count` keys of `q` letters.
    pub(super) fn new(patterns: &Patterns, pieces: &[Piece], q: usize, key_count: usize) -> Self {
        let symbols = Symbols::of(&patterns.letters);
        let key_bits = symbols.bits * q as u32;
        let wanted = (key_count * SLOTS_PER_KEY).max(1 << 16).ilog2();
        let slot_bits = wanted.min(MOST_SLOT_BITS).min(key_bits);
        let mut index = Self {
            q,
            symbols,
            factor: (0x9e37_79b9_7f4a_7c15 >> (64 - key_bits) | 1) << (64 - key_bits),
            shift: 64 - slot_bits,
            taken: vec![0; (1_usize << slot_bits).div_ceil(64)],
            ranks: Vec::new(),
            starts: Vec::new(),
            entries: Vec::new(),
            owners: Vec::new(),
        };
        let (mut slots, mut counts, mut keys) = (Vec::new(), Vec::new(), Default::default());
        for piece in pieces {
            let codes = patterns.codes(piece.pattern);
            symbols.spell(
                &patterns.letters,
                &codes[piece.rows.clone()],
                piece.budget,
                q,
                &mut keys,
            );
            for keys in &keys {
                slots.extend(keys.iter().map(|&key| index.slot(key)));
            }
            counts.push(keys.iter().map(Vec::len).sum());
            (index.owners).push((piece.pattern, (codes.len() - piece.rows.start - 1) as u32));
        }
        index.fill(slots, &counts);
        index
    }

    /// A counting sort of the pieces, each of which has the next `count` of `slots`.
    fn fill(&mut self, mut slots: Vec<u32>, counts: &[usize]) {
        for &slot in &slots {
            self.taken[slot as usize / 64] |= 1 << (slot % 64);
        }
        let mut total = 0;
        for word in &self.taken {
            self.ranks.push(total);
            total += word.count_ones();
        }
        slots.iter_mut().for_each(|slot| *slot = self.rank(*slot));
        self.starts = vec![0; total as usize + 1];
        slots
            .iter()
            .for_each(|&rank| self.starts[rank as usize] += 1);
        let mut end = 0;
        for start in &mut self.starts {
            end += *start;
            *start = end;
        }
        for rank in &mut slots {
            self.starts[*rank as usize] -= 1;
            *rank = self.starts[*rank as usize];
        }
        self.entries = vec![0; slots.len()];
        let mut places = slots.iter();
        for (piece, &count) in counts.iter().enumerate() {
            for &place in places.by_ref().take(count) {
                self.entries[place as usize] = piece as u32;
            }
        }
    }

    #[inline(always)]
    fn slot(&self, key: u64) -> u32 {
        (key.wrapping_mul(self.factor) >> self.shift) as u32
    }

    #[inline(always)]
    fn is_taken(&self, slot: u32) -> bool {
        self.taken[slot as usize / 64] >> (slot % 64) & 1 == 1
    }

    #[inline(always)]
    fn rank(&self, slot: u32) -> u32 {
        let word = slot as usize / 64;
        self.ranks[word] + (self.taken[word] & ((1 << (slot % 64)) - 1)).count_ones()
    }

    /// Names candidates, and returns the starts of the q-grams that are too uncalled to look up.
    pub(super) fn run(&self, chunk: &Chunk, verifier: &mut Verifier) -> Vec<usize> {
        match self.symbols.bits {
            2 => self.run_called::<2>(&chunk.codes, verifier),
            _ => self.run_called::<5>(&chunk.codes, verifier),
        }
        let (mut left_out, mut keys, mut next) = (Vec::new(), Vec::new(), 0);
        let letters = &verifier.patterns.letters;
        let set = |&code: &u8| match letters.set(code) {
            0 => 1 << self.symbols.of_code(code),
            set => set,
        };
        for run in &chunk.uncalled {
            for start in next.max((run.start + 1).saturating_sub(self.q))..run.end {
                let sets = chunk.codes[start..start + self.q].iter().map(set);
                let readings = sets.clone().map(|set: u32| set.count_ones() as usize);
                if readings.fold(1, usize::saturating_mul) > MOST_READINGS {
                    left_out.push(start);
                    continue;
                }
                keys.clear();
                keys.push(0);
                sets.for_each(|set| self.symbols.extend(&mut keys, set));
                let slots = keys.iter().map(|&key| self.slot(key));
                for slot in slots.filter(|&slot| self.is_taken(slot)) {
                    self.name(start, self.entries_of(slot), verifier);
                }
            }
            next = run.end;
        }
        left_out
    }

    /// Looks up every q-gram, with some symbol or other for an uncalled letter.
    fn run_called<const BITS: u32>(&self, codes: &[u8], verifier: &mut Verifier) {
        let push = |key: u64, &code: &u8| key << BITS | u64::from(code) & ((1 << BITS) - 1);
        let (head, rest) = codes.split_at(self.q - 1);
        let mut key = head.iter().fold(0, push);
        let (mut hits, mut buckets) = ([(0, 0); BATCH], Vec::new());
        for (number, batch) in rest.chunks(BATCH).enumerate() {
            if verifier.monitor.is_cancelled() {
                return;
            }
            let mut count = 0;
            for (offset, code) in batch.iter().enumerate() {
                key = push(key, code);
                let slot = self.slot(key);
                hits[count % BATCH] = (offset as u32, slot);
                count += usize::from(self.is_taken(slot));
            }
            buckets.extend(
                hits[..count]
                    .iter()
                    .map(|&(offset, slot)| (offset, self.entries_of(slot))),
            );
            for (offset, entries) in buckets.drain(..) {
                self.name(number * BATCH + offset as usize, entries, verifier);
            }
        }
    }

    #[inline(always)]
    fn entries_of(&self, slot: u32) -> Range<usize> {
        let rank = self.rank(slot) as usize;
        self.starts[rank] as usize..self.starts[rank + 1] as usize
    }

    #[inline(always)]
    fn name(&self, start: usize, entries: Range<usize>, verifier: &mut Verifier) {
        for &piece in &self.entries[entries] {
            let (pattern, following) = self.owners[piece as usize];
            verifier.add_lone(pattern, start + following as usize);
        }
    }
}
