//! The result of a comparison: a path, its place in both sequences, and its counts.

use std::ops::Range;

use crate::Score;

/// What one column of an alignment holds.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Operation {
    /// The same letter twice: `=`.
    Match,
    /// Two different letters: `X`.
    Mismatch,
    /// A query residue against a gap: `I`.
    Insertion,
    /// A target residue against a gap: `D`.
    Deletion,
}

impl Operation {
    const ALL: [Self; 4] = [Self::Match, Self::Mismatch, Self::Insertion, Self::Deletion];

    /// The operation's letter in a CIGAR.
    pub fn symbol(self) -> char {
        char::from(b"=XID"[self as usize])
    }
}

/// Columns of one kind in a row: their number above two bits for the operation.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Run(u32);

impl Run {
    pub(crate) fn new(operation: Operation, length: usize) -> Self {
        Self((length as u32) << 2 | operation as u32)
    }

    pub(crate) fn operation(self) -> Operation {
        Operation::ALL[self.0 as usize & 3]
    }

    pub(crate) fn len(self) -> usize {
        (self.0 >> 2) as usize
    }
}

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
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Alignment {
    pub(crate) score: Score,
    pub(crate) query: Range<usize>,
    pub(crate) target: Range<usize>,
    pub(crate) runs: Vec<Run>,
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
    pub fn runs(
        &self,
    ) -> impl ExactSizeIterator<Item = (Operation, usize)> + DoubleEndedIterator + Clone {
        self.runs.iter().map(|run| (run.operation(), run.len()))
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
        if self.runs.is_empty() {
            text.push(b'*');
        }
        for (operation, length) in self.runs() {
            text.extend_from_slice(itoa::Buffer::new().format(length).as_bytes());
            text.push(operation.symbol() as u8);
        }
    }
}
