//! Numbers as text, nearly all by integer arithmetic: rows are written by the million.

use std::io::Write;

use crate::Score;
use crate::values::fraction::Fraction;

/// For each number below 1,000: its digits, padded, and how many they are.
static SHORT: [[u8; 4]; 1000] = {
    let (mut table, mut number) = ([[0; 4]; 1000], 0);
    while number < table.len() {
        let (hundreds, tens, ones) = (
            b'0' + (number / 100) as u8,
            b'0' + (number / 10 % 10) as u8,
            b'0' + (number % 10) as u8,
        );
        table[number] = match number {
            ..10 => [ones, 0, 0, 1],
            10..100 => [tens, ones, 0, 2],
            _ => [hundreds, tens, ones, 3],
        };
        number += 1;
    }
    table
};

#[inline(always)]
pub(super) fn integer(value: impl itoa::Integer + TryInto<u16>, out: &mut Vec<u8>) {
    // Most are short, and a copy of a fixed length needs no call.
    match value.try_into() {
        Ok(short @ ..1000) => {
            let spelled = SHORT[usize::from(short)];
            out.extend_from_slice(&spelled);
            out.truncate(out.len() - 4 + usize::from(spelled[3]));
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
#[inline(always)]
pub(super) fn score(score: Score, out: &mut Vec<u8>) {
    let millionths = score.millionths();
    if millionths % Score::ONE == 0 {
        integer(millionths / Score::ONE, out);
    } else {
        fractional(millionths, out);
    }
}

fn fractional(millionths: i64, out: &mut Vec<u8>) {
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

/// Two digits, which is all that an estimate deserves. Below 1e-300 it is 0.
pub(super) fn evalue(value: f64, out: &mut Vec<u8>) {
    let _ = match value {
        ..1e-300 => write!(out, "0"),
        0.000_995..0.009_95 => write!(out, "{value:.4}"),
        0.009_95..0.099_5 => write!(out, "{value:.3}"),
        0.099_5..0.995 => write!(out, "{value:.2}"),
        0.995..9.95 => write!(out, "{value:.1}"),
        9.95..99.5 => write!(out, "{value:.0}"),
        _ => write!(out, "{value:.1e}"),
    };
}

pub(super) fn evalue_text(value: f64) -> String {
    let mut text = Vec::new();
    evalue(value, &mut text);
    text.into_iter().map(char::from).collect()
}

pub(super) fn tenths(value: f64, out: &mut Vec<u8>) {
    let _ = write!(out, "{value:.1}");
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
