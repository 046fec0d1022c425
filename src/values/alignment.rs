//! The result of a comparison: a path, its place in both sequences, and its counts.

use std::ops::Range;

use super::runs::Runs;
use crate::{Mode, Operation, Score, Sequence};

/// How many columns of each kind an alignment has.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Counts {
    /// All columns.
    pub length: usize,
    /// Columns with the same letter twice.
    pub matches: usize,
    /// Columns with two different letters.
    pub mismatches: usize,
    /// Columns with a gap.
    pub gaps: usize,
    /// Runs of gap columns; an insertion next to a deletion counts as two.
    pub gap_opens: usize,
}

/// An optimal alignment of a query with a target. Free overhangs are no part of it.
///
/// Two are equal if their scores, places and paths are, whatever mode found them.
#[derive(Debug, Clone, Eq)]
pub struct Alignment {
    pub(crate) score: Score,
    pub(crate) query: Range<usize>,
    pub(crate) target: Range<usize>,
    pub(crate) runs: Runs,
    pub(crate) mode: Mode,
}

impl PartialEq for Alignment {
    fn eq(&self, other: &Self) -> bool {
        (self.score, &self.query, &self.target, &self.runs)
            == (other.score, &other.query, &other.target, &other.runs)
    }
}

impl Alignment {
    /// The score; or the cost, the edit distance or the length of the common subsequence.
    pub fn score(&self) -> Score {
        self.score
    }

    /// The aligned part of the query, as indices from 0.
    pub fn query_range(&self) -> Range<usize> {
        self.query.clone()
    }

    /// The aligned part of the target, as indices from 0.
    pub fn target_range(&self) -> Range<usize> {
        self.target.clone()
    }

    /// The path from left to right: each operation with the number of columns that it fills.
    pub fn runs(&self) -> impl Iterator<Item = (Operation, usize)> + Clone {
        self.runs.iter()
    }

    /// Each column's index in the query and in the target; `None` is a gap.
    pub fn columns(&self) -> impl Iterator<Item = (Option<usize>, Option<usize>)> {
        let (mut query, mut target) = (self.query_range(), self.target_range());
        self.runs()
            .flat_map(|(operation, length)| std::iter::repeat_n(operation, length))
            .map(move |operation| match operation {
                Operation::Insertion => (query.next(), None),
                Operation::Deletion => (None, target.next()),
                Operation::Match | Operation::Mismatch => (query.next(), target.next()),
            })
    }

    /// The two rows of this alignment of `query` with `target`, with `-` for gaps.
    ///
    /// # Panics
    ///
    /// If a sequence is shorter than the one that was aligned.
    pub fn rows(&self, query: impl Sequence, target: impl Sequence) -> (String, String) {
        let letter = |letters: &[u8], index: Option<usize>| {
            index.map_or('-', |index| char::from(letters[index]))
        };
        self.columns()
            .map(|(i, j)| (letter(query.letters(), i), letter(target.letters(), j)))
            .unzip()
    }

    /// The number of columns of each kind.
    pub fn counts(&self) -> Counts {
        let (mut columns, mut gap_opens) = ([0; 4], 0);
        for (operation, length) in self.runs() {
            columns[operation as usize] += length;
            gap_opens += usize::from(matches!(
                operation,
                Operation::Insertion | Operation::Deletion
            ));
        }
        let [matches, mismatches, insertions, deletions] = columns;
        Counts {
            length: columns.iter().sum(),
            matches,
            mismatches,
            gaps: insertions + deletions,
            gap_opens,
        }
    }

    /// The path in SAM's notation, with `=`, `X`, `I` and `D`; `*` if it is empty.
    pub fn cigar(&self) -> String {
        let mut text = Vec::new();
        self.write_cigar(&mut text);
        text.into_iter().map(char::from).collect()
    }

    pub(crate) fn write_cigar(&self, text: &mut Vec<u8>) {
        self.runs.write_cigar(text);
    }
}
