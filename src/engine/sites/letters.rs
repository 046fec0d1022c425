//! What each letter stands for, and so which letters match.

use crate::Alphabet;
use crate::values::sequence::{CODES, LETTERS, PADDING, bases_of, code_of_base};

/// A site may have one uncalled letter in this many.
pub(super) const LETTERS_PER_UNCALLED: usize = 5;

/// Letters that are tested together, as vectors.
const STRIDE: usize = 32;

pub(super) struct Letters {
    pub(super) alphabet: Alphabet,
    codes: [u8; 256],
    /// For each code, what it stands for: a bit at the code of each residue.
    sets: [u32; CODES],
    /// A bit for each code that is not called.
    uncalled: u32,
}

impl Letters {
    pub(super) fn new(alphabet: Alphabet) -> Self {
        let (mut codes, mut sets, mut uncalled) = ([PADDING; 256], [0; CODES], 0);
        let set_of = |letters: &[u8]| {
            let codes = letters.iter().filter_map(|&letter| alphabet.code(letter));
            codes.fold(0, |set, code| set | 1 << code)
        };
        for &letter in LETTERS {
            let is_wildcard = alphabet.wildcards().contains(&letter);
            let usual = if is_wildcard {
                alphabet.wildcards()[0]
            } else {
                letter
            };
            let Some(code) = alphabet.code(usual) else {
                continue;
            };
            codes[usize::from(letter)] = code;
            uncalled |= u32::from(!alphabet.is_called(letter)) << code;
            sets[usize::from(code)] = match (alphabet, letter) {
                (Alphabet::Dna, _) => bases_of(letter) as u32,
                (_, b'B') => set_of(b"DN"),
                (_, b'J') => set_of(b"IL"),
                (_, b'Z') => set_of(b"EQ"),
                (_, b'X') => set_of(b"ACDEFGHIKLMNOPQRSTUVWY"),
                _ => 1 << code,
            };
        }
        Self {
            alphabet,
            codes,
            sets,
            uncalled,
        }
    }

    /// Every code is below this power of two.
    pub(super) fn code_count(&self) -> usize {
        match self.alphabet {
            Alphabet::Dna => 16,
            Alphabet::Protein => CODES,
        }
    }

    #[inline(always)]
    pub(super) fn code(&self, letter: u8) -> u8 {
        self.codes[usize::from(letter)]
    }

    #[inline(always)]
    pub(super) fn set(&self, code: u8) -> u32 {
        self.sets[usize::from(code) % CODES]
    }

    #[inline(always)]
    pub(super) fn matches(&self, a: u8, b: u8) -> bool {
        self.set(a) & self.set(b) != 0
    }

    #[inline(always)]
    pub(super) fn is_uncalled(&self, code: u8) -> bool {
        self.uncalled >> code & 1 == 1
    }

    pub(super) fn encode(&self, letters: &[u8], codes: &mut Vec<u8>) {
        codes.extend(letters.iter().map(|&letter| self.code(letter)));
    }

    /// Encodes up to the first uncalled letter, and returns how many letters that were.
    pub(super) fn encode_called(&self, letters: &[u8], codes: &mut Vec<u8>) -> usize {
        let is_called = |alphabet: Alphabet, block: &[u8; STRIDE]| {
            (block.iter()).fold(true, |all, &letter| all & alphabet.is_called(letter))
        };
        let blocks = letters.as_chunks().0.iter();
        let mut count = STRIDE
            * match self.alphabet {
                Alphabet::Dna => blocks
                    .take_while(|block| is_called(Alphabet::Dna, block))
                    .count(),
                Alphabet::Protein => blocks
                    .take_while(|block| is_called(Alphabet::Protein, block))
                    .count(),
            };
        count += (letters[count..].iter())
            .take_while(|&&letter| !self.is_uncalled(self.code(letter)))
            .count();
        match self.alphabet {
            Alphabet::Dna => {
                codes.extend(letters[..count].iter().map(|&letter| code_of_base(letter)))
            }
            Alphabet::Protein => self.encode(&letters[..count], codes),
        }
        count
    }

    /// How many letters come before the first called one.
    pub(super) fn count_uncalled(&self, letters: &[u8]) -> usize {
        let blocks = letters.as_chunks::<STRIDE>().0.iter();
        let wildcards = [self.alphabet.wildcards()[0]; STRIDE];
        let done = STRIDE * blocks.take_while(|&block| *block == wildcards).count();
        let is_uncalled = |letter: &&u8| self.is_uncalled(self.code(**letter));
        done + letters[done..].iter().take_while(is_uncalled).count()
    }
}

/// The places of the bits that are set.
pub(super) fn members(set: impl Into<u64>) -> impl Iterator<Item = usize> {
    let mut set = set.into();
    std::iter::from_fn(move || {
        let place = (set != 0).then(|| set.trailing_zeros() as usize)?;
        set &= set - 1;
        Some(place)
    })
}
