//! A value for each pair of letters.

mod builtin;
mod text;

use crate::{Error, Score};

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
    /// What the values were written as. Scores may serve as costs, but costs never as scores.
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
        Self::from_fn(
            &format!("match {matched}, mismatch {mismatched}"),
            |a, b| Some(if a == b { matched } else { mismatched }),
        )
    }

    /// Asks `value` of each query letter and target letter among A to Z and `*`. `None` forbids a pair.
    ///
    /// ```
    /// let is_purine = |base| matches!(base, b'A' | b'G');
    /// let matrix = seqcmp::Matrix::from_fn("transitions", |a, b| match is_purine(a) == is_purine(b) {
    ///     true => Some(i32::from(a == b).into()),
    ///     false => None,
    /// });
    /// assert_eq!([b'A', b'g', b'C'].map(|b| matrix.get(b'A', b)), [Some(1.into()), Some(0.into()), None]);
    /// ```
    pub fn from_fn(name: &str, value: impl Fn(u8, u8) -> Option<Score>) -> Self {
        let letters: Vec<u8> = (b'A'..=b'Z').chain([b'*']).collect();
        let pairs = letters
            .iter()
            .flat_map(|&a| letters.iter().map(move |&b| (a, b)));
        Self {
            name: name.into(),
            values: pairs.map(|(a, b)| value(a, b)).collect(),
            letters,
            stand_in: None,
            sense: Sense::Scores,
        }
    }

    /// A square of values, with a row and a column for each of `letters`.
    ///
    /// Minus infinity forbids a pair among scores. Infinity does so among costs, and marks the
    /// matrix as one of costs.
    ///
    /// ```
    /// let matrix = seqcmp::Matrix::from_rows("purines", "AG", [[2.0, -0.5], [-0.5, 2.0]])?;
    /// assert_eq!(matrix, seqcmp::Matrix::parse("purines", "A G\nA 2\nG -0.5 2")?);
    /// # Ok::<(), seqcmp::Error>(())
    /// ```
    pub fn from_rows(
        name: &str,
        letters: impl AsRef<[u8]>,
        rows: impl IntoIterator<Item: AsRef<[f64]>>,
    ) -> Result<Self, Error> {
        let refuse = |fault: &str| Err(Error::Scoring(format!("the matrix {name} {fault}")));
        let (letters, rows) = (letters.as_ref().to_ascii_uppercase(), Vec::from_iter(rows));
        let is_sound = |(index, &letter): (usize, &u8)| {
            (letter.is_ascii_uppercase() || letter == b'*') && !letters[..index].contains(&letter)
        };
        if letters.is_empty() || !letters.iter().enumerate().all(is_sound) {
            return refuse("needs letters among A to Z and *, each once");
        }
        if rows.len() != letters.len() || rows.iter().any(|row| row.as_ref().len() != rows.len()) {
            return refuse("needs a row and a column for each letter");
        }
        let numbers = || rows.iter().flat_map(AsRef::as_ref).copied();
        let (sense, forbidden) = match numbers().any(|number| number == f64::INFINITY) {
            true => (Sense::Costs, f64::INFINITY),
            false => (Sense::Scores, f64::NEG_INFINITY),
        };
        let value = |number| {
            (number != forbidden)
                .then(|| Score::try_from_f64(number))
                .transpose()
        };
        Ok(Self {
            name: name.into(),
            values: numbers().map(value).collect::<Result<_, _>>()?,
            letters,
            stand_in: None,
            sense,
        })
    }

    /// The same matrix, in which each of `wildcards` has one `value` against every letter.
    pub(crate) fn with_wildcards(&self, wildcards: &[u8], value: Score) -> Self {
        // A letter that the matrix lacks has had its stand-in's values, which may now change.
        let all = (b'A'..=b'Z').chain([b'*']);
        let letters = Vec::from_iter(
            all.filter(|letter| self.place(*letter).is_some() || wildcards.contains(letter)),
        );
        let pairs = (letters.iter()).flat_map(|a| letters.iter().map(move |b| (a, b)));
        let is_wild = |letter: &u8| {
            let stands_in = self.stand_in.filter(|_| !self.letters.contains(letter));
            wildcards.contains(letter) || stands_in.is_some_and(|other| wildcards.contains(&other))
        };
        let values = pairs.map(|(a, b)| {
            if is_wild(a) || is_wild(b) {
                Some(value)
            } else {
                self.get(*a, *b)
            }
        });
        let names = Vec::from_iter(
            wildcards
                .iter()
                .map(|&letter| char::from(letter).to_string()),
        );
        Self {
            name: format!("{}, {} at {value}", self.name, names.join(" and ")),
            values: values.collect(),
            letters,
            stand_in: None,
            sense: self.sense,
        }
    }

    /// The letters that head the rows and the columns.
    pub fn letters(&self) -> &[u8] {
        &self.letters
    }

    /// The value of two letters of either case; `None` if the pair is forbidden or a letter unknown.
    pub fn get(&self, query: u8, target: u8) -> Option<Score> {
        let place = |letter: u8| self.place(letter.to_ascii_uppercase());
        self.value(place(query)?, place(target)?)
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
