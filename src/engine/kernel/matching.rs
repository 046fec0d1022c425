//! Exact matches: how far two sequences agree, and where a seed occurs.

use std::ops::Range;

use super::Level;
use super::level::dispatch;
use super::vector::{Backend, Vector};

/// The letters of a seed that are compared in vectors. Few places get past so many by chance.
pub(crate) const SHORTEST_SEED: usize = 6;

/// How many letters at the start of both are equal, and have at most the code `highest`.
pub(crate) fn plain_prefix(level: Level, a: &[u8], b: &[u8], highest: u8) -> usize {
    #[inline(always)]
    fn on<B: Backend>(backend: B, a: &[u8], b: &[u8], highest: u8) -> usize {
        let (lanes, limit) = (
            B::Of::<u8>::LANES,
            B::Of::<u8>::splat(backend, highest.into()),
        );
        let mut length = 0;
        for (a, b) in a.chunks_exact(lanes).zip(b.chunks_exact(lanes)) {
            let (a, b) = (B::Of::<u8>::load(backend, a), B::Of::<u8>::load(backend, b));
            let agreeing = B::Of::<u8>::bits(a.equals(b)) & !B::Of::<u8>::bits(a.exceeds(limit));
            if agreeing != u64::MAX >> (64 - lanes) {
                return length + agreeing.trailing_ones() as usize;
            }
            length += lanes;
        }
        let rest = a[length..].iter().zip(&b[length..]);
        length + rest.take_while(|&(&a, &b)| a == b && a <= highest).count()
    }
    dispatch!(level, backend => backend.run(#[inline(always)] || on(backend, a, b, highest)))
}

/// How many letters at the start of both are equal. It goes eight at a time: on a wrong diagonal
/// the first comparison is then nearly always the last.
#[inline(always)]
pub(crate) fn common_prefix(a: &[u8], b: &[u8]) -> usize {
    let mut length = 0;
    for (a, b) in a.as_chunks().0.iter().zip(b.as_chunks().0) {
        match u64::from_le_bytes(*a) ^ u64::from_le_bytes(*b) {
            0 => length += 8,
            different => return length + different.trailing_zeros() as usize / 8,
        }
    }
    let rest = a[length..].iter().zip(&b[length..]);
    length + rest.take_while(|(a, b)| a == b).count()
}

/// How many letters at the end of both are equal.
#[inline(always)]
pub(crate) fn common_suffix(a: &[u8], b: &[u8]) -> usize {
    let mut length = 0;
    for (a, b) in a
        .as_rchunks()
        .1
        .iter()
        .rev()
        .zip(b.as_rchunks().1.iter().rev())
    {
        match u64::from_be_bytes(*a) ^ u64::from_be_bytes(*b) {
            0 => length += 8,
            different => return length + different.trailing_zeros() as usize / 8,
        }
    }
    let rest = (a[..a.len() - length].iter().rev()).zip(b[..b.len() - length].iter().rev());
    length + rest.take_while(|(a, b)| a == b).count()
}

/// The first of `starts`, other than `skipped`, at which `text` holds `seed`.
pub(crate) fn find(
    level: Level,
    seed: &[u8],
    text: &[u8],
    starts: Range<usize>,
    skipped: Option<usize>,
) -> Option<usize> {
    let starts = starts.start..starts.end.min((text.len() + 1).saturating_sub(seed.len()));
    let skipped = skipped.unwrap_or(usize::MAX);
    dispatch!(level, backend => backend.run(#[inline(always)] || find_on(backend, seed, text, starts, skipped)))
}

#[inline(always)]
fn find_on<B: Backend>(
    backend: B,
    seed: &[u8],
    text: &[u8],
    mut starts: Range<usize>,
    skipped: usize,
) -> Option<usize> {
    let (lanes, zero) = (B::Of::<u8>::LANES, B::Of::<u8>::splat(backend, 0));
    let holds_seed = |start: usize| {
        seed.iter()
            .zip(&text[start..])
            .skip(SHORTEST_SEED)
            .all(|(a, b)| a == b)
    };
    let span = lanes + SHORTEST_SEED - 1;
    let Some(last) = text.len().checked_sub(span) else {
        return starts.find(|&start| start != skipped && text[start..].starts_with(seed));
    };
    let mut letters = [zero; SHORTEST_SEED];
    for (letters, &code) in letters.iter_mut().zip(&seed[..SHORTEST_SEED]) {
        *letters = B::Of::<u8>::splat(backend, code.into());
    }
    while starts.start < starts.end {
        // At the end of the text, the last vector overlaps the one before.
        let first = starts.start.min(last);
        let (window, mut different) = (&text[first..][..span], zero);
        for (offset, &letters) in letters.iter().enumerate() {
            different = different | (B::Of::<u8>::load(backend, &window[offset..]) ^ letters);
        }
        let mut found = B::Of::<u8>::bits(different.equals(zero));
        found &=
            !(u64::from(skipped.wrapping_sub(first) < lanes) << (skipped.wrapping_sub(first) % 64));
        while found != 0 {
            let start = first + found.trailing_zeros() as usize;
            if starts.contains(&start) && holds_seed(start) {
                return Some(start);
            }
            found &= found - 1;
        }
        starts.start += lanes;
    }
    None
}
