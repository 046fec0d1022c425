//! Scores as the smallest integers that keep their ratios, indexed by letter code.

use crate::values::sequence::{CODES, LETTERS, LONGEST_SEQUENCE, PADDING, all_pass};
use crate::{Alphabet, Error, Matrix, Score};

/// The largest size of one score or gap cost.
const LARGEST_VALUE: i64 = 1_000_000 * Score::ONE;

/// What the recurrences maximise. A gap of `k` residues costs `open + (k - 1) * extend`.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Scheme {
    /// `pairs[query code][target code]`. None is below [`Scheme::never`].
    pub(crate) pairs: [[i64; CODES]; CODES],
    pub(crate) open: i64,
    pub(crate) extend: i64,
    /// The highest score of a pair, or 0 if that is higher.
    pub(crate) best_pair: i64,
    /// The lowest score of a pair of known letters, or 0 if that is lower.
    pub(crate) worst_pair: i64,
    /// Among the codes below this one, a score depends only on whether the two are equal.
    pub(crate) uniform_below: u8,
    /// What an integer score of 1 is worth to the user, in millionths; negative for costs.
    unit: i64,
    /// Bit `code` is set if the matrix scores that letter.
    known: u32,
}

impl Scheme {
    /// With `minimise`, the matrix holds costs.
    pub(crate) fn new(
        alphabet: Alphabet,
        matrix: &Matrix,
        (open, extend): (Score, Score),
        minimise: bool,
    ) -> Result<Self, Error> {
        check_gaps(open, extend)?;
        let places: Vec<(usize, usize)> = (LETTERS.iter().enumerate())
            .filter(|&(code, &letter)| alphabet.code(letter) == Some(code as u8))
            .filter_map(|(code, &letter)| {
                let as_rna = || {
                    matrix
                        .place(b'U')
                        .filter(|_| alphabet.code(b'U') == Some(code as u8))
                };
                Some((code, matrix.place(letter).or_else(as_rna)?))
            })
            .collect();
        let values = matrix.values.iter().flatten().chain([&open, &extend]);
        if let Some(value) = values
            .clone()
            .find(|value| value.millionths().abs() > LARGEST_VALUE)
        {
            return Err(Error::Scoring(format!(
                "{value} is too large: scores and costs lie between -1000000 and 1000000"
            )));
        }
        let divisor = values
            .fold(0, |divisor, value| gcd(divisor, value.millionths().abs()))
            .max(1);
        let mut scheme = Self {
            pairs: [[0; CODES]; CODES],
            open: open.millionths() / divisor,
            extend: extend.millionths() / divisor,
            best_pair: 0,
            worst_pair: 0,
            uniform_below: 0,
            unit: if minimise { -divisor } else { divisor },
            known: places.iter().map(|(code, _)| 1 << code).sum(),
        };
        let never = scheme.never();
        scheme.pairs = [[never; CODES]; CODES];
        for &(a, row) in &places {
            for &(b, column) in &places {
                if let Some(value) = matrix.value(row, column) {
                    scheme.pairs[a][b] = (value.millionths() / scheme.unit).max(never);
                }
                scheme.best_pair = scheme.best_pair.max(scheme.pairs[a][b]);
                scheme.worst_pair = scheme.worst_pair.min(scheme.pairs[a][b]);
            }
        }
        let known = || (0..CODES as u8).filter(|&code| scheme.knows(code));
        let is_uniform = |a, b| scheme.pair(a, b) == scheme.pair(0, (a != b).into());
        let breaks = |&a: &u8| known().any(|b| b <= a && !(is_uniform(a, b) && is_uniform(b, a)));
        let uniform_below = known().find(breaks).unwrap_or(CODES as u8);
        Ok(Self {
            uniform_below,
            ..scheme
        })
    }

    #[inline]
    pub(crate) fn pair(&self, query: u8, target: u8) -> i64 {
        self.pairs[usize::from(query) % CODES][usize::from(target) % CODES]
    }

    /// Whether all letters score by equality alone.
    #[inline]
    pub(crate) fn is_uniform(&self) -> bool {
        usize::from(self.uniform_below) == CODES
    }

    /// Whether the letters of two sequences score by equality alone.
    #[inline(always)]
    pub(crate) fn is_uniform_on(&self, a: &[u8], b: &[u8]) -> bool {
        all_pass(a, |code| code < self.uniform_below)
            && all_pass(b, |code| code < self.uniform_below)
    }

    /// What opening a gap costs beyond extending one.
    #[inline]
    pub(crate) fn opening(&self) -> i64 {
        self.open - self.extend
    }

    /// A pair that scores this loses to two gaps, so it stands for every lower score and for `inf`.
    pub(crate) fn never(&self) -> i64 {
        -2 * self.open - 1
    }

    pub(crate) fn knows(&self, code: u8) -> bool {
        code != PADDING && self.known >> code & 1 == 1
    }

    /// The user's score, or cost, for an integer score.
    pub(crate) fn to_score(&self, score: i64) -> Score {
        Score::from_millionths(score * self.unit)
    }

    /// The least integer score that is as good as the user's `limit`.
    pub(crate) fn at_least(&self, limit: Score) -> i64 {
        -(-limit.millionths() * self.unit.signum()).div_euclid(self.unit.abs())
    }

    /// The longest sequence whose scores, and the bounds on them, fit 64 bits.
    pub(crate) fn longest_sequence(&self) -> usize {
        let per_residue = (self.best_pair + 2 * self.open + 1) * self.unit.abs();
        let fitting = usize::try_from(i64::MAX / 4 / per_residue).unwrap_or(usize::MAX);
        fitting.min(LONGEST_SEQUENCE)
    }

    /// The same scoring with query and target exchanged.
    pub(crate) fn transposed(&self) -> Self {
        Self {
            pairs: std::array::from_fn(|a| std::array::from_fn(|b| self.pairs[b][a])),
            ..*self
        }
    }
}

fn check_gaps(open: Score, extend: Score) -> Result<(), Error> {
    if open.min(extend) < Score::default() {
        return Err(Error::Scoring(format!(
            "gap costs are subtracted from the score, so they are written without a minus sign: \
             use {} for {}",
            -open.min(extend),
            open.min(extend)
        )));
    }
    if open < extend {
        return Err(Error::Scoring(format!(
            "the gap open cost ({open}) is below the extend cost ({extend}), so one long gap would \
             cost more than the same gap in pieces; a gap of k residues costs open + (k-1) * extend, \
             so where another tool charges open + k * extend, add its two costs to get open"
        )));
    }
    Ok(())
}

pub(crate) fn gcd(a: i64, b: i64) -> i64 {
    if b == 0 { a } else { gcd(b, a % b) }
}
