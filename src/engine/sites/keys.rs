//! A *key* is a q-gram of *symbols*, the codes that stand for one thing each, packed in a word.

use super::letters::{Letters, members};
use crate::Alphabet;
use crate::values::sequence::{CODES, PADDING};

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
        40 / self.bits as usize
    }

    #[inline(always)]
    pub(super) fn of_code(self, code: u8) -> u64 {
        u64::from(code) & ((1 << self.bits) - 1)
    }

    /// Fills `keys` with every reading of some `sets` of symbols, unless there are more than `most`.
    pub(super) fn read(
        self,
        sets: impl Iterator<Item = u32> + Clone,
        most: usize,
        keys: &mut Vec<u64>,
    ) -> bool {
        keys.clear();
        keys.push(sets.clone().fold(0, |key, set| {
            key << self.bits | u64::from(set.trailing_zeros())
        }));
        let mut shift = self.bits * sets.clone().count() as u32;
        for set in sets {
            shift -= self.bits;
            if !set.is_power_of_two() {
                if keys.len() * set.count_ones() as usize > most {
                    keys.clear();
                    return false;
                }
                Self::vary(keys, set, shift);
            }
        }
        true
    }

    /// Follows each of `keys` by each symbol of `set`.
    #[inline]
    fn extend(self, keys: &mut Vec<u64>, set: u32) {
        let first = u64::from(set.trailing_zeros());
        (keys.iter_mut()).for_each(|key| *key = *key << self.bits | first);
        Self::vary(keys, set, 0);
    }

    /// Adds copies of `keys`, which have the first symbol of `set` at `shift`, with its others.
    #[inline]
    fn vary(keys: &mut Vec<u64>, set: u32, shift: u32) {
        let (count, first) = (keys.len(), set.trailing_zeros() as usize);
        for symbol in members(set).skip(1) {
            let (start, change) = (keys.len(), ((first ^ symbol) as u64) << shift);
            keys.extend_from_within(..count);
            keys[start..].iter_mut().for_each(|key| *key ^= change);
        }
    }

    /// Fills `keys` with the q-grams that start a match of `rows` within `budget`, which is 0 or 1.
    ///
    /// The first list has those with no edit. The others have one at the first letter that differs,
    /// after which the text is a letter ahead of the rows, level with them, or a letter behind.
    pub(super) fn spell(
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
