//! Numbers as text, with integer arithmetic only: rows are written by the million.

use crate::Score;
use crate::values::fraction::Fraction;

#[inline(always)]
pub(super) fn integer(value: impl itoa::Integer + TryInto<u16>, out: &mut Vec<u8>) {
    // Most are short, and a copy of a fixed length needs no call.
    match value.try_into() {
        Ok(short @ ..1000) => {
            let digits = u32::from_le_bytes(
                [short / 100, short / 10 % 10, short % 10, 0].map(|digit| b'0' + digit as u8),
            );
            let zeros = usize::from(short < 100) + usize::from(short < 10);
            out.extend_from_slice(&(digits >> (8 * zeros)).to_le_bytes());
            out.truncate(out.len() - zeros - 1);
        }
        _ => out.extend_from_slice(itoa::Buffer::new().format(value).as_bytes()),
    }
}

/// Each value after a tab.
pub(super) fn tabbed<const N: usize>(values: [usize; N], out: &mut Vec<u8>) {
    for value in values {
        out.push(b'\t');
        integer(value, out);
    }
}

/// `value` in units of ten to the minus `PLACES`, with all its places.
#[inline]
pub(super) fn fixed<const PLACES: usize>(value: u64, out: &mut Vec<u8>) {
    let one = 10_u64.pow(PLACES as u32);
    integer(value / one, out);
    // The leading 1 keeps the fraction's zeros, and its place takes the point.
    let point = out.len();
    integer(one + value % one, out);
    out[point] = b'.';
}

/// The shortest exact decimal.
#[inline]
pub(super) fn score(score: Score, out: &mut Vec<u8>) {
    let millionths = score.millionths();
    if millionths % Score::ONE == 0 {
        return integer(millionths / Score::ONE, out);
    }
    if millionths < 0 {
        out.push(b'-');
    }
    fixed::<6>(millionths.unsigned_abs(), out);
    while out.pop_if(|digit| *digit == b'0').is_some() {}
}

/// The whole, in the steps of a percentage with three decimal places: enough to show one
/// difference in a viral genome.
pub(super) const PERCENT: u64 = 100_000;

#[inline]
pub(super) fn percent(fraction: Fraction, out: &mut Vec<u8>) {
    fixed::<3>(fraction.rounded(PERCENT), out);
}

/// What stands for a value that is not defined.
pub(super) const MISSING: &[u8] = b"NA";

#[inline]
pub(super) fn percent_or_missing(fraction: Option<Fraction>, out: &mut Vec<u8>) {
    match fraction {
        Some(fraction) => percent(fraction, out),
        None => out.extend_from_slice(MISSING),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn scores_are_written_as_they_display() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..10_000 {
            let millionths = random.i64(-2000..2000) * 10_i64.pow(random.u32(0..12));
            let (value, mut out) = (Score::from_millionths(millionths), b"10".to_vec());
            score(value, &mut out);
            assert_eq!(out, format!("10{value}").as_bytes());
        }
    }
}
