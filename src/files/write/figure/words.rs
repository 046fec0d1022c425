//! The words that two sequences share.

use crate::Alphabet;
use crate::comparison::entry::Letters;

/// Words are made so long that chance gives at most about this many matches.
const CHANCE_MATCHES: f64 = 300.0;

/// A word that the target holds more often is passed over: its matches would grow as the square.
const MOST_COPIES: usize = 200;

/// The words of a target, ready to be looked up.
pub(super) struct Words {
    alphabet: Option<Alphabet>,
    pub(super) length: usize,
    /// Each word with its start, in order.
    sorted: Vec<(u64, usize)>,
}

impl Words {
    pub(super) fn new(alphabet: Option<Alphabet>, query: Letters, target: Letters) -> Self {
        // One in how many pairs of letters match by chance.
        let variety: f64 = if alphabet == Some(Alphabet::Dna) {
            3.7
        } else {
            15.0
        };
        let cells = query.len() as f64 * target.len() as f64;
        let length = (cells / CHANCE_MATCHES).log(variety).ceil() as usize;
        let mut words = Self {
            alphabet,
            length: length.clamp(1, 63 / letter_bits(alphabet)),
            sorted: Vec::new(),
        };
        words.sorted = words.words_in(target).collect();
        words.sorted.sort_unstable();
        words
    }

    /// The start of each shared word in the query and in the target.
    pub(super) fn matches(&self, query: Letters) -> impl Iterator<Item = [usize; 2]> {
        self.words_in(query).flat_map(|(word, start)| {
            let from = &self.sorted[self.sorted.partition_point(|other| other.0 < word)..];
            let too_common = from.get(MOST_COPIES).is_some_and(|other| other.0 == word);
            (from
                .iter()
                .take_while(move |other| other.0 == word && !too_common))
            .map(move |other| [start, other.1])
        })
    }

    /// Each word without an ambiguous letter, packed, with its start.
    fn words_in(&self, letters: Letters) -> impl Iterator<Item = (u64, usize)> {
        let bits = letter_bits(self.alphabet);
        let (mut word, mut known) = (0_u64, 0);
        (0..letters.len()).filter_map(move |index| {
            let code = match (self.alphabet, letters.at(index)) {
                (None, letter) => Some(u64::from(letter)),
                (Some(Alphabet::Dna), letter) => Alphabet::Dna
                    .code(letter as u8)
                    .filter(|&code| code < 4)
                    .map(u64::from),
                (Some(_), 'X') => None,
                (Some(alphabet), letter) => alphabet.code(letter as u8).map(u64::from),
            };
            known = code.map_or(0, |_| known + 1);
            word = (word << bits | code?) & ((1 << (bits * self.length)) - 1);
            (known >= self.length).then(|| (word, index + 1 - self.length))
        })
    }
}

fn letter_bits(alphabet: Option<Alphabet>) -> usize {
    match alphabet {
        Some(Alphabet::Dna) => 2,
        Some(_) => 5,
        None => 21,
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn matches_are_the_equal_words_without_an_n() {
        let mut random = fastrand::Rng::with_seed(3);
        let mut bases =
            |length| Vec::from_iter((0..length).map(|_| b"ACGTACGTN"[random.usize(..9)]));
        let (a, b) = (bases(150), bases(200));
        let [query, target] = [&a, &b].map(|letters| Letters::Residues(letters));
        let words = Words::new(Some(Alphabet::Dna), query, target);
        let mut expected = Vec::new();
        for (i, word) in a.windows(words.length).enumerate() {
            let others = b.windows(words.length).enumerate();
            let equal = others.filter(|(_, other)| *other == word && !word.contains(&b'N'));
            expected.extend(equal.map(|(j, _)| [i, j]));
        }
        assert!(expected.len() > 20);
        assert_eq!(Vec::from_iter(words.matches(query)), expected);
    }
}
