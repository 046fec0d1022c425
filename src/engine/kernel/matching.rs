//! Exact matches: how far two sequences agree, and where a seed occurs.

use std::ops::Range;

use super::level::dispatch;
use super::vector::{Backend, Vector, bit_mask};
use super::{Level, Point};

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

/// A bit for each of the 64 pairs of letters on the diagonal from a cell: whether they exist, and are equal.
#[inline(always)]
pub(crate) fn equal_bits<B: Backend>(backend: B, rows: &[u8], columns: &[u8], at: Point) -> u64 {
    // Near the end of the diagonal, the vectors start earlier.
    let back = 64 - (rows.len() - at.row).min(columns.len() - at.column).min(64);
    if B::Of::<u8>::LANES == 1 || back > at.row.min(at.column) {
        let pairs = rows[at.row..].iter().zip(&columns[at.column..]);
        return bit_mask(pairs.map(|(a, b)| a == b));
    }
    let (rows, columns) = (
        &rows[at.row - back..][..64],
        &columns[at.column - back..][..64],
    );
    let mut bits = 0;
    for vector in 0..64 / B::Of::<u8>::LANES {
        let first = vector * B::Of::<u8>::LANES;
        let row = B::Of::<u8>::load(backend, &rows[first..]);
        bits |= B::Of::<u8>::bits(row.equals(Vector::load(backend, &columns[first..]))) << first;
    }
    bits.unbounded_shr(back as u32)
}

/// How many pairs of equal letters lead up to a cell.
#[inline(always)]
pub(super) fn equal_before<B: Backend>(
    backend: B,
    rows: &[u8],
    columns: &[u8],
    at: Point,
) -> usize {
    let most = at.row.min(at.column);
    let after = (rows.len() - at.row).min(columns.len() - at.column);
    if B::Of::<u8>::LANES == 1 || most + after < 64 {
        return common_suffix(&rows[..at.row], &columns[..at.column]);
    }
    let mut length = 0;
    loop {
        let step = (most - length).min(64);
        let from = Point {
            row: at.row - length - step,
            column: at.column - length - step,
        };
        let bits = equal_bits(backend, rows, columns, from).unbounded_shl(64 - step as u32);
        length += bits.leading_ones() as usize;
        if bits != u64::MAX {
            return length;
        }
    }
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
