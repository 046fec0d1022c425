//! Alphabets, and the small codes that stand for letters inside the kernels.

/// The kind of molecule that letters stand for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Alphabet {
    /// DNA or RNA, with the IUPAC ambiguity codes and X. U equals T.
    Dna,
    /// Amino acids: A to Z and `*`.
    Protein,
}

/// Anything that holds the letters of a sequence: bytes, text, or one of `bio`'s records.
pub trait Sequence {
    /// The letters, one byte each.
    fn letters(&self) -> &[u8];
}

macro_rules! bytes_are_letters {
    ($($type:ty),*) => {$(
        impl Sequence for $type {
            fn letters(&self) -> &[u8] {
                self.as_ref()
            }
        }
    )*};
}
bytes_are_letters!([u8], Vec<u8>, str, String);

impl<const N: usize> Sequence for [u8; N] {
    fn letters(&self) -> &[u8] {
        self
    }
}

impl<T: Sequence + ?Sized> Sequence for &T {
    fn letters(&self) -> &[u8] {
        T::letters(self)
    }
}

/// The longest sequence under any scoring: positions and diagonals then fit 32 bits.
pub(crate) const LONGEST_SEQUENCE: usize = 1_000_000_000;

/// Letters in the order of their codes. Plain bases come first, so that they differ in two bits
/// only, and all nucleotides lie within the sixteen entries that one byte shuffle reaches.
pub(crate) const LETTERS: &[u8] = b"ACGTNRYSWKMBDHV-XEFILPQZJOU*";

/// The code that fills unused places in a vector. No residue has it.
pub(crate) const PADDING: u8 = 15;

/// Every code is below this.
pub(crate) const CODES: usize = 32;

impl Alphabet {
    /// Whether a letter of either case belongs to this alphabet.
    pub fn contains(self, letter: u8) -> bool {
        self.code(letter).is_some()
    }

    /// Whether an upper-case letter of this alphabet names one residue. In protein, `*` names none.
    #[inline]
    pub(crate) fn is_called(self, letter: u8) -> bool {
        match self {
            Self::Dna => is_among(letter, b"ACGTU"),
            Self::Protein => !is_among(letter, b"BJXZ*"),
        }
    }

    /// How many of some upper-case letters are [called](Self::is_called).
    pub(crate) fn count_called(self, letters: &[u8]) -> usize {
        let count = |letters: &[u8]| match self {
            Self::Dna => letters
                .iter()
                .map(|&letter| u8::from(Self::Dna.is_called(letter)))
                .sum::<u8>(),
            Self::Protein => letters
                .iter()
                .map(|&letter| u8::from(Self::Protein.is_called(letter)))
                .sum(),
        };
        letters.chunks(128).map(count).map(usize::from).sum()
    }

    /// Whether two upper-case letters can stand for the same residue.
    pub(crate) fn are_compatible(self, a: u8, b: u8) -> bool {
        let covers = |code, letter| match code {
            b'B' => is_among(letter, b"DN"),
            b'J' => is_among(letter, b"IL"),
            b'Z' => is_among(letter, b"EQ"),
            _ => code == b'X' || code == letter,
        };
        match self {
            Self::Dna => bases_of(a) & bases_of(b) != 0,
            Self::Protein => covers(a, b) || covers(b, a),
        }
    }

    /// The letters that stand for any residue. The first is the usual one.
    pub(crate) fn wildcards(self) -> &'static [u8] {
        match self {
            Self::Dna => b"NX",
            Self::Protein => b"X",
        }
    }

    /// The code of a letter of either case, if it belongs to this alphabet.
    pub(crate) fn code(self, letter: u8) -> Option<u8> {
        let letter = match (self, letter.to_ascii_uppercase()) {
            (Self::Dna, b'U') => b'T',
            (_, letter) => letter,
        };
        let code = LETTERS.iter().position(|&known| known == letter)? as u8;
        let belongs = match self {
            Self::Dna => code < PADDING || letter == b'X',
            Self::Protein => code != PADDING,
        };
        belongs.then_some(code)
    }
}

/// The bases that an upper-case letter stands for, as bits for A, C, G and T.
pub(crate) fn bases_of(letter: u8) -> usize {
    // Each code stands at the index that its bits spell; X, like N, is any base.
    let base = if letter == b'U' { b'T' } else { letter };
    let place = b"-ACMGRSVTWYHKDBN".iter().position(|&code| code == base);
    place.unwrap_or(0b1111)
}

/// The codes in some sequences, in rising order. Of plain DNA, all four.
pub(crate) fn codes_in<'a>(
    sequences: impl IntoIterator<Item = &'a [u8]>,
) -> impl Iterator<Item = u8> {
    let mut seen = [false; CODES];
    for codes in sequences {
        // This test compiles to vector code; the tally does not.
        if codes.iter().fold(0, |bits, code| bits | code) < 4 {
            seen[..4].fill(true);
        } else {
            codes
                .iter()
                .for_each(|&code| seen[usize::from(code) % CODES] = true);
        }
    }
    (0..CODES as u8).filter(move |&code| seen[usize::from(code)])
}

/// Whether a letter is one of a few. It has no branch, so that a loop compiles to vector code.
#[inline(always)]
pub(crate) fn is_among<const N: usize>(letter: u8, few: &[u8; N]) -> bool {
    few.iter().fold(false, |any, &one| any | (one == letter))
}

/// The code of A, C, G or T. It follows from two bits, so a loop of these compiles to vector code.
#[inline]
pub(crate) fn code_of_base(letter: u8) -> u8 {
    (letter >> 1 ^ letter >> 2) & 3
}

/// Whether every byte `passes`. Whole vectors are tested, the last one overlapping, because on a
/// line of 60 letters a loop over the remainder would take most of the time.
#[inline(always)]
pub(crate) fn all_pass(bytes: &[u8], passes: impl Fn(u8) -> bool) -> bool {
    let all = |bytes: &[u8]| bytes.iter().fold(true, |all, &byte| all & passes(byte));
    if let Some(last) = bytes.last_chunk::<16>() {
        all(last) && (bytes.as_chunks::<16>().0.iter()).all(|chunk| all(chunk))
    } else if let (Some(first), Some(last)) = (bytes.first_chunk::<8>(), bytes.last_chunk::<8>()) {
        all(first) & all(last)
    } else {
        all(bytes)
    }
}
