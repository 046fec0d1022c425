//! A value for each pair of letters.

mod builtin;
mod text;

use crate::Score;

/// A score, or a cost, for each pair of letters. The row is the query's letter.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Matrix {
    pub(crate) name: String,
    /// Upper case; they head both the rows and the columns.
    pub(crate) letters: Vec<u8>,
    /// Row by row. `None` forbids the pair.
    pub(crate) values: Vec<Option<Score>>,
    /// The letter whose values serve for letters that the matrix lacks.
    pub(crate) stand_in: Option<u8>,
    /// What the values were written as. The aligner's builder decides how they are used.
    pub(crate) sense: Sense,
}

/// Whether a table is maximised or minimised, which decides the sign of its infinity.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Sense {
    Scores,
    Costs,
}

impl Matrix {
    /// One score for equal letters and another for all other pairs.
    pub fn match_mismatch(matched: impl Into<Score>, mismatched: impl Into<Score>) -> Self {
        let (matched, mismatched) = (matched.into(), mismatched.into());
        Self::from_fn(format!("match {matched}, mismatch {mismatched}"), |a, b| {
            Some(if a == b { matched } else { mismatched })
        })
    }

    /// A matrix over all residue letters.
    pub(crate) fn from_fn(name: String, value: impl Fn(u8, u8) -> Option<Score>) -> Self {
        let letters: Vec<u8> = (b'A'..=b'Z').chain([b'*']).collect();
        let pairs = letters
            .iter()
            .flat_map(|&a| letters.iter().map(move |&b| (a, b)));
        Self {
            name,
            values: pairs.map(|(a, b)| value(a, b)).collect(),
            letters,
            stand_in: None,
            sense: Sense::Scores,
        }
    }

    /// The name that reports show.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The row and column that serve `letter`.
    pub(crate) fn place(&self, letter: u8) -> Option<usize> {
        let find = |letter| self.letters.iter().position(|&known| known == letter);
        find(letter).or_else(|| find(self.stand_in?))
    }

    pub(crate) fn value(&self, row: usize, column: usize) -> Option<Score> {
        self.values[row * self.letters.len() + column]
    }
}
