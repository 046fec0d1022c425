//! One query's hits, and what can be read off each.

use std::cell::OnceCell;
use std::ops::Range;

use rayon::prelude::*;

use super::{Entry, Letters, Setup};
use crate::comparison::selection::{Hit, minimises};
use crate::values::identity::{Identity, Share};
use crate::{Alignment, Counts, Operation};

/// Hits that one worker writes at a stretch, where a query has more.
const STRETCH: usize = 1 << 14;

/// A query with all its hits.
pub(crate) struct Group<'a> {
    pub(crate) setup: &'a Setup,
    pub(crate) query: &'a Entry,
    /// The query's index, as its hits have it.
    pub(crate) index: usize,
    /// What the hits' target indices refer to.
    pub(crate) targets: &'a [Entry],
    pub(crate) hits: &'a [Hit],
}

impl Group<'_> {
    pub(super) fn row<'a>(&'a self, hit: &'a Hit) -> Row<'a> {
        Row {
            setup: self.setup,
            query: self.query,
            target: &self.targets[hit.pair.target as usize],
            hit,
            counts: OnceCell::new(),
        }
    }

    /// Writes each hit in turn; on several threads, if there are many.
    pub(super) fn write_rows(&self, out: &mut Vec<u8>, write: impl Fn(&Row, &mut Vec<u8>) + Sync) {
        let write_all = |hits: &[Hit], out: &mut Vec<u8>| {
            hits.iter().for_each(|hit| write(&self.row(hit), out));
        };
        if self.hits.len() <= STRETCH || rayon::current_num_threads() == 1 {
            return write_all(self.hits, out);
        }
        let stretches = self.hits.par_chunks(STRETCH).map(|hits| {
            let mut bytes = Vec::new();
            write_all(hits, &mut bytes);
            bytes
        });
        for bytes in stretches.collect::<Vec<_>>() {
            out.extend_from_slice(&bytes);
        }
    }
}

/// The query or the target of a pair.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Side {
    Query,
    Target,
}

/// A column of an alignment: its index in the query and in the target; `None` is a gap.
pub(super) type Indices = (Option<usize>, Option<usize>);

/// One hit with its two sequences.
pub(super) struct Row<'a> {
    pub(super) setup: &'a Setup,
    pub(super) query: &'a Entry,
    pub(super) target: &'a Entry,
    pub(super) hit: &'a Hit,
    counts: OnceCell<Counts>,
}

impl Row<'_> {
    pub(super) fn alignment(&self) -> &Alignment {
        (self.hit.alignment.as_deref()).expect("a format that reads a path asks for one")
    }

    pub(super) fn counts(&self) -> &Counts {
        self.counts.get_or_init(|| self.alignment().counts())
    }

    pub(super) fn entry(&self, side: Side) -> &Entry {
        match side {
            Side::Query => self.query,
            Side::Target => self.target,
        }
    }

    pub(super) fn is_reversed(&self, side: Side) -> bool {
        side == Side::Query && self.hit.reverse
    }

    pub(super) fn strand(&self) -> u8 {
        if self.hit.reverse { b'-' } else { b'+' }
    }

    /// The letters that the alignment's indices refer to.
    pub(super) fn letters(&self, side: Side) -> &Letters {
        match &self.query.reversed {
            Some(reversed) if self.is_reversed(side) => reversed,
            _ => &self.entry(side).letters,
        }
    }

    /// The aligned part of [`Row::letters`].
    pub(super) fn aligned(&self, side: Side) -> Range<usize> {
        match side {
            Side::Query => self.alignment().query_range(),
            Side::Target => self.alignment().target_range(),
        }
    }

    /// Where an index of [`Row::letters`] lies in the sequence as it was given, from 1.
    pub(super) fn place(&self, side: Side, index: usize) -> usize {
        if self.is_reversed(side) {
            self.query.len() - index
        } else {
            index + 1
        }
    }

    /// The aligned part of the sequence as it was given.
    pub(super) fn span(&self, side: Side) -> Range<usize> {
        let (aligned, length) = (self.aligned(side), self.entry(side).len());
        if self.is_reversed(side) {
            length - aligned.end..length - aligned.start
        } else {
            aligned
        }
    }

    /// The first and last place of [`Row::span`], from 1; zeros if it is empty.
    pub(super) fn coordinates(&self, side: Side) -> [usize; 2] {
        match self.span(side) {
            span if span.is_empty() => [0, 0],
            span => [span.start + 1, span.end],
        }
    }

    /// Whether residues of both sequences are in the alignment.
    pub(super) fn is_placed(&self) -> bool {
        !self.aligned(Side::Query).is_empty() && !self.aligned(Side::Target).is_empty()
    }

    /// The denominator of identity and similarity.
    pub(super) fn denominator(&self) -> usize {
        let lengths = [self.query.len(), self.target.len()];
        (self.setup.selection.identity).denominator(self.counts(), lengths)
    }

    pub(super) fn identity(&self) -> Share {
        Share::new(self.counts().matches, self.denominator())
    }

    pub(super) fn similarity(&self) -> Share {
        Share::new(self.similar_columns(), self.denominator())
    }

    pub(super) fn coverage(&self, side: Side) -> Share {
        Share::new(self.aligned(side).len(), self.entry(side).len())
    }

    /// Each run with the index in the query and in the target at which it starts.
    pub(super) fn placed_runs(&self) -> impl Iterator<Item = (Operation, usize, [usize; 2])> {
        let mut next = [Side::Query, Side::Target].map(|side| self.aligned(side).start);
        self.alignment().runs().map(move |(operation, length)| {
            let start = next;
            next[0] += length * usize::from(operation != Operation::Deletion);
            next[1] += length * usize::from(operation != Operation::Insertion);
            (operation, length, start)
        })
    }

    /// The letters of the columns of one kind, which is `Match` or `Mismatch`.
    pub(super) fn letter_pairs(&self, kind: Operation) -> impl Iterator<Item = (char, char)> {
        let (query, target) = (self.letters(Side::Query), self.letters(Side::Target));
        (self.placed_runs().filter(move |run| run.0 == kind)).flat_map(
            move |(_, length, [i, j])| {
                (0..length).map(move |step| (query.at(i + step), target.at(j + step)))
            },
        )
    }

    /// Identical columns, and those whose letters score above zero or cost nothing.
    pub(super) fn similar_columns(&self) -> usize {
        let different = self.letter_pairs(Operation::Mismatch);
        self.counts().matches + different.filter(|&(a, b)| self.are_similar(a, b)).count()
    }

    pub(super) fn are_similar(&self, query: char, target: char) -> bool {
        self.pair_steps(query, target) >= i64::from(!minimises(&self.setup.aligner))
    }

    /// The integer score of two letters.
    pub(super) fn pair_steps(&self, query: char, target: char) -> i64 {
        let pairs = &self.setup.aligner.method.scheme.pairs;
        match (self.setup.code(query), self.setup.code(target)) {
            (Some(a), Some(b)) => pairs[usize::from(a)][usize::from(b)],
            _ => pairs[0][usize::from(query != target)],
        }
    }

    /// Whether two letters are the same one; U is T in nucleotides.
    pub(super) fn are_identical(&self, query: char, target: char) -> bool {
        query == target
            || (self.setup.code(query)).is_some_and(|a| Some(a) == self.setup.code(target))
    }

    /// Appends one row of the alignment, with `-` for gaps, unescaped.
    pub(super) fn write_gapped(&self, side: Side, out: &mut Vec<u8>) {
        let (letters, gap) = match side {
            Side::Query => (self.letters(side), Operation::Deletion),
            Side::Target => (self.letters(side), Operation::Insertion),
        };
        for (operation, length, starts) in self.placed_runs() {
            if operation == gap {
                out.resize(out.len() + length, b'-');
            } else {
                letters.write(starts[side as usize]..starts[side as usize] + length, out);
            }
        }
    }

    /// Appends the letters of the identical columns, unescaped.
    pub(super) fn write_common(&self, out: &mut Vec<u8>) {
        for (operation, length, [start, _]) in self.placed_runs() {
            if operation == Operation::Match {
                self.letters(Side::Query).write(start..start + length, out);
            }
        }
    }

    /// Whether views show the residues outside the alignment: they do where identity counts them.
    pub(super) fn shows_overhangs(&self) -> bool {
        self.setup.selection.identity == Identity::EndGaps
    }

    /// The columns that a view of the alignment shows.
    pub(super) fn shown_columns(&self) -> impl Iterator<Item = Indices> {
        let (query, target) = (self.aligned(Side::Query), self.aligned(Side::Target));
        let shown = if self.shows_overhangs() {
            usize::MAX
        } else {
            0
        };
        let overhangs = |query: Range<usize>, target: Range<usize>| {
            let query = query.map(|index| (Some(index), None));
            (query.chain(target.map(|index| (None, Some(index))))).take(shown)
        };
        overhangs(0..query.start, 0..target.start)
            .chain(self.alignment().columns())
            .chain(overhangs(
                query.end..self.query.len(),
                target.end..self.target.len(),
            ))
    }
}

impl Side {
    pub(super) fn index_in(self, column: Indices) -> Option<usize> {
        match self {
            Self::Query => column.0,
            Self::Target => column.1,
        }
    }
}
