//! Parts of a whole, without rounding.

use crate::Score;

/// An exact fraction. A part of nothing is zero.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Fraction {
    part: u64,
    whole: u64,
}

impl Fraction {
    pub(crate) fn new(part: usize, whole: usize) -> Self {
        Self {
            part: part as u64,
            whole: whole.max(1) as u64,
        }
    }

    pub(crate) fn reaches(self, percent: Score) -> bool {
        i128::from(self.part) * i128::from(100 * Score::ONE)
            >= i128::from(percent.millionths()) * i128::from(self.whole)
    }

    /// The nearest number of `steps`ths, except that only the whole gives all of them.
    pub(crate) fn rounded(self, steps: u64) -> u64 {
        let nearest = (2 * self.part * steps + self.whole) / (2 * self.whole);
        nearest.min(steps - u64::from(self.part < self.whole))
    }

    /// An integer that orders fractions of up to two billion parts exactly.
    pub(crate) fn rank(self) -> i64 {
        ((u128::from(self.part) << 62) / u128::from(self.whole)) as i64
    }

    pub(crate) fn to_f64(self) -> f64 {
        self.part as f64 / self.whole as f64
    }

    pub(crate) fn percent(self) -> f64 {
        100.0 * self.to_f64()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_whole_rounds_to_all() {
        assert_eq!(Fraction::new(2, 3).rounded(1000), 667);
        assert_eq!(Fraction::new(99_999, 100_000).rounded(1000), 999);
        assert_eq!(Fraction::new(7, 7).rounded(1000), 1000);
        assert_eq!(Fraction::new(0, 0).rounded(1000), 0);
    }
}
