//! Checks and encodes letters as they are read, in the widest vectors. For reads, that takes as long
//! as aligning them.

use super::Level;
use super::level::dispatch;
use super::vector::{Backend, MOST_LANES, Vector};
use crate::values::sequence::{all_pass, code_of_base, is_among};

/// How many bytes at the start are A to Z.
#[inline]
pub(crate) fn leading_capitals(level: Level, bytes: &[u8]) -> usize {
    #[inline(always)]
    fn on<V: Vector<Element = u8>>(backend: V::Backend, bytes: &[u8]) -> usize {
        let (first, last) = (V::splat(backend, b'A'.into()), V::splat(backend, 25));
        let mut count = 0;
        for bytes in bytes.chunks_exact(V::LANES) {
            match V::bits((V::load(backend, bytes) - first).exceeds(last)) {
                0 => count += V::LANES,
                others => return count + others.trailing_zeros() as usize,
            }
        }
        count
            + (bytes[count..]
                .iter()
                .take_while(|byte| byte.is_ascii_uppercase()))
            .count()
    }
    #[inline(always)]
    fn run<B: Backend>(backend: B, bytes: &[u8]) -> usize {
        backend.run(
            #[inline(always)]
            || on::<B::Of<u8>>(backend, bytes),
        )
    }
    dispatch!(level, backend => run(backend, bytes))
}

/// Whether each of the letters is one of a few.
#[inline]
pub(crate) fn are_among<const N: usize>(level: Level, letters: &[u8], few: &[u8; N]) -> bool {
    if letters.len() < MOST_LANES || matches!(level, Level::Scalar) {
        return all_pass(letters, |letter| is_among(letter, few));
    }
    dispatch!(level, backend => backend.run(#[inline(always)] || scan(backend, letters, few, None)))
}

/// Appends the codes of the letters if they are all A, C, G and T, and tells whether they are.
#[inline]
pub(crate) fn append_bases(level: Level, letters: &[u8], codes: &mut Vec<u8>) -> bool {
    let before = codes.len();
    let are_bases = if letters.len() < MOST_LANES || matches!(level, Level::Scalar) {
        codes.extend(letters.iter().copied().map(code_of_base));
        are_among(level, letters, b"ACGT")
    } else {
        codes.reserve(letters.len());
        dispatch!(level, backend => backend.run(#[inline(always)] || scan(backend, letters, b"ACGT", Some(codes))))
    };
    if !are_bases {
        codes.truncate(before);
    }
    are_bases
}

/// As [`are_among`], for a vector of letters or more. Appends to `codes` what they have as bases.
#[inline(always)]
fn scan<B: Backend, const N: usize>(
    backend: B,
    letters: &[u8],
    few: &[u8; N],
    mut codes: Option<&mut Vec<u8>>,
) -> bool {
    let (lanes, before) = (
        B::Of::<u8>::LANES,
        codes.as_ref().map_or(0, |codes| codes.len()),
    );
    let mut known = u64::MAX;
    for index in 0..letters.len().div_ceil(lanes) {
        // The last vector overlaps the one before.
        let start = (index * lanes).min(letters.len() - lanes);
        let (vector, mut found) = (B::Of::<u8>::load(backend, &letters[start..]), 0);
        for &letter in few {
            found |= B::Of::<u8>::bits(vector.equals(Vector::splat(backend, letter.into())));
        }
        known &= found;
        if let Some(codes) = &mut codes {
            codes.truncate(before + start);
            codes.extend_from_slice(
                ((vector >> 1 ^ vector >> 2) & Vector::splat(backend, 3)).lanes(),
            );
        }
    }
    known.count_ones() as usize == lanes
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Alphabet;

    #[test]
    fn a_stray_byte_is_found_at_any_place_and_bases_get_their_codes() {
        let random = &mut fastrand::Rng::with_seed(1);
        for (level, length) in Level::available()
            .into_iter()
            .flat_map(|level| (0..200).map(move |length| (level, length)))
        {
            let bases = Vec::from_iter((0..length).map(|_| b"ACGT"[random.usize(..4)]));
            let mut codes = vec![9];
            assert!(append_bases(level, &bases, &mut codes));
            let expected = bases.iter().filter_map(|&base| Alphabet::Dna.code(base));
            assert_eq!(codes, Vec::from_iter([9].into_iter().chain(expected)));
            assert!(are_among(level, &bases, b"ACGT"));
            assert_eq!(leading_capitals(level, &bases), length);
            for place in 0..length {
                let mut letters = bases.clone();
                letters[place] = b"@[a\n\xc1Z"[random.usize(..6)];
                let capitals = if letters[place] == b'Z' {
                    length
                } else {
                    place
                };
                assert!(!are_among(level, &letters, b"ACGT"));
                assert!(!append_bases(level, &letters, &mut codes) && codes.len() == 1 + length);
                assert_eq!(leading_capitals(level, &letters), capitals);
            }
        }
    }
}
