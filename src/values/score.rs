//! Exact decimal numbers.

use std::fmt;
use std::ops::Neg;
use std::str::FromStr;

use crate::Error;

/// A score or a cost: a decimal number with up to six places, held exactly.
///
/// ```
/// let extend: seqcmp::Score = "0.50".parse()?;
/// assert_eq!(extend.to_string(), "0.5");
/// assert_eq!(seqcmp::Score::from(10).to_string(), "10");
/// # Ok::<(), seqcmp::Error>(())
/// ```
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Score(i64);

const PLACES: usize = 6;

impl Score {
    /// Millionths in one.
    pub(crate) const ONE: i64 = 10_i64.pow(PLACES as u32);

    pub(crate) const fn from_millionths(millionths: i64) -> Self {
        Self(millionths)
    }

    pub(crate) const fn millionths(self) -> i64 {
        self.0
    }

    /// Rounds to six decimal places, and refuses what is not finite or does not fit.
    ///
    /// ```
    /// assert_eq!(seqcmp::Score::try_from_f64(0.1 + 0.2)?.to_string(), "0.3");
    /// assert!(seqcmp::Score::try_from_f64(f64::NAN).is_err());
    /// # Ok::<(), seqcmp::Error>(())
    /// ```
    pub fn try_from_f64(number: f64) -> Result<Self, Error> {
        let reason = match Self::from(number) {
            score if score.0.abs() < i64::MAX => return Ok(score),
            _ if number.is_finite() => "is too large",
            _ => "is not a finite number",
        };
        let text = number.to_string();
        Err(Error::Number { text, reason })
    }

    /// The number, if it is whole, as edit distances and lengths are.
    pub fn to_i64(self) -> Option<i64> {
        (self.0 % Self::ONE == 0).then_some(self.0 / Self::ONE)
    }

    /// The nearest floating-point number.
    pub fn to_f64(self) -> f64 {
        self.0 as f64 / Self::ONE as f64
    }
}

impl From<i32> for Score {
    fn from(whole: i32) -> Self {
        Self(i64::from(whole) * Self::ONE)
    }
}

/// Rounds to six decimal places. What is not a finite number becomes too large for any aligner;
/// [`Score::try_from_f64`] refuses it instead.
impl From<f64> for Score {
    fn from(number: f64) -> Self {
        let millionths = if number.is_nan() {
            f64::INFINITY
        } else {
            (number * Self::ONE as f64).round()
        };
        Self((millionths as i64).max(-i64::MAX))
    }
}

impl Neg for Score {
    type Output = Self;

    fn neg(self) -> Self {
        Self(-self.0)
    }
}

impl FromStr for Score {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let refuse = |reason| Error::Number {
            text: text.to_owned(),
            reason,
        };
        let unsigned = text.strip_prefix(['-', '+']).unwrap_or(text);
        let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
        let all_digits = |part: &str| part.bytes().all(|byte| byte.is_ascii_digit());
        if whole.len() + fraction.len() == 0 || !all_digits(whole) || !all_digits(fraction) {
            return Err(refuse("is not a decimal number such as 4, -1 or 0.5"));
        }
        let fraction = fraction.trim_end_matches('0');
        if fraction.len() > PLACES {
            return Err(refuse("has more than six decimal places"));
        }
        let size: i64 = format!("{whole}{fraction:0<PLACES$}")
            .parse()
            .map_err(|_| refuse("is too large"))?;
        Ok(Self(if text.starts_with('-') { -size } else { size }))
    }
}

impl fmt::Display for Score {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (whole, fraction) = ((self.0 / Self::ONE).abs(), (self.0 % Self::ONE).abs());
        let digits = format!("{whole}.{fraction:0PLACES$}");
        f.pad_integral(
            self.0 >= 0,
            "",
            digits.trim_end_matches('0').trim_end_matches('.'),
        )
    }
}

impl fmt::Debug for Score {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn decimals_print_in_their_shortest_form() {
        for (text, shown) in [
            ("10.0", "10"),
            ("100", "100"),
            ("-0.50", "-0.5"),
            ("+.25", "0.25"),
            ("-0", "0"),
            ("3.", "3"),
            ("0.00000100", "0.000001"),
        ] {
            assert_eq!(text.parse::<Score>().unwrap().to_string(), shown);
        }
    }

    #[test]
    fn floats_round_to_six_places_and_only_finite_ones_serve() {
        assert_eq!(Score::from(0.1 + 0.2).to_string(), "0.3");
        for number in [f64::NAN, f64::INFINITY, f64::NEG_INFINITY, -1e13] {
            assert!(Score::try_from_f64(number).is_err());
            assert!(
                crate::Aligner::builder(crate::Alphabet::Dna)
                    .gaps(number, 0)
                    .build()
                    .is_err()
            );
        }
    }

    #[test]
    fn inexact_and_malformed_numbers_are_refused() {
        for text in [
            "",
            ".",
            "-",
            "1e3",
            "1,5",
            "--1",
            "nan",
            "0.1234567",
            "99999999999999",
        ] {
            assert!(text.parse::<Score>().is_err(), "{text}");
        }
    }
}
