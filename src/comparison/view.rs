//! A pair's result, and what can be read off it beside its two sequences.

use std::cell::OnceCell;
use std::ops::Range;

use super::entry::{Entry, Letters};
use super::plan::Plan;
use crate::engine::batch::Pair;
use crate::values::fraction::Fraction;
use crate::{Alignment, Counts, Operation, Role, Score, Strand};

/// A hit in little memory. Its pair counts within the sets of its window.
#[derive(Debug, Clone)]
pub(crate) struct Found {
    pub(crate) pair: Pair,
    pub(crate) strand: Strand,
    pub(crate) score: Score,
    pub(crate) alignment: Option<Box<Alignment>>,
}

/// A query with all its hits.
#[derive(Clone, Copy)]
pub(crate) struct Group<'a> {
    pub(crate) plan: &'a Plan,
    pub(crate) query: &'a Entry,
    /// The query's index, as its hits have it.
    pub(crate) index: usize,
    /// What the hits' target indices refer to.
    pub(crate) targets: &'a [Entry],
    pub(crate) found: &'a [Found],
}

impl<'a> Group<'a> {
    pub(crate) fn view(&self, found: &'a Found) -> HitView<'a> {
        HitView::new(
            self.plan,
            self.query,
            &self.targets[found.pair.target as usize],
            found,
        )
    }

    pub(crate) fn hits(&self) -> impl Iterator<Item = HitView<'a>> {
        self.found.iter().map(|found| self.view(found))
    }
}

/// A hit that borrows its sequences.
pub(crate) struct HitView<'a> {
    pub(crate) plan: &'a Plan,
    pub(crate) query: &'a Entry,
    pub(crate) target: &'a Entry,
    pub(crate) found: &'a Found,
    counts: OnceCell<Counts>,
}

impl<'a> HitView<'a> {
    pub(crate) fn new(
        plan: &'a Plan,
        query: &'a Entry,
        target: &'a Entry,
        found: &'a Found,
    ) -> Self {
        Self {
            plan,
            query,
            target,
            found,
            counts: OnceCell::new(),
        }
    }

    pub(crate) fn alignment(&self) -> &'a Alignment {
        (self.found.alignment.as_deref()).expect("whoever reads a path asks for one")
    }

    pub(crate) fn counts(&self) -> &Counts {
        self.counts.get_or_init(|| self.alignment().counts())
    }

    pub(crate) fn entry(&self, role: Role) -> &'a Entry {
        match role {
            Role::Query => self.query,
            Role::Target => self.target,
        }
    }

    pub(crate) fn is_reversed(&self, role: Role) -> bool {
        role == Role::Query && self.found.strand == Strand::Reverse
    }

    /// The letters that the alignment's indices refer to.
    pub(crate) fn letters(&self, role: Role) -> Letters<'a> {
        match role {
            Role::Query => self.query.letters_of(self.found.strand),
            Role::Target => self.target.letters(),
        }
    }

    /// The aligned part of [`Self::letters`].
    pub(crate) fn aligned(&self, role: Role) -> Range<usize> {
        match role {
            Role::Query => self.alignment().query_range(),
            Role::Target => self.alignment().target_range(),
        }
    }

    /// Where an index of [`Self::letters`] lies in the sequence as it was given, from 1.
    pub(crate) fn place(&self, role: Role, index: usize) -> usize {
        if self.is_reversed(role) {
            self.query.len() - index
        } else {
            index + 1
        }
    }

    /// The aligned part of the sequence as it was given.
    pub(crate) fn span(&self, role: Role) -> Range<usize> {
        let (aligned, length) = (self.aligned(role), self.entry(role).len());
        if self.is_reversed(role) {
            length - aligned.end..length - aligned.start
        } else {
            aligned
        }
    }

    /// The first and last place of [`Self::span`], from 1; zeros if it is empty.
    pub(crate) fn coordinates(&self, role: Role) -> [usize; 2] {
        match self.span(role) {
            span if span.is_empty() => [0, 0],
            span => [span.start + 1, span.end],
        }
    }

    /// Whether residues of both sequences are in the alignment.
    pub(crate) fn is_placed(&self) -> bool {
        !self.aligned(Role::Query).is_empty() && !self.aligned(Role::Target).is_empty()
    }

    /// The denominator of identity and similarity.
    pub(crate) fn denominator(&self) -> usize {
        let lengths = [self.query.len(), self.target.len()];
        (self.plan.options.identity).denominator(self.counts(), lengths)
    }

    pub(crate) fn identity(&self) -> Fraction {
        Fraction::new(self.counts().matches, self.denominator())
    }

    pub(crate) fn similarity(&self) -> Fraction {
        Fraction::new(self.similar_columns(), self.denominator())
    }

    pub(crate) fn coverage(&self, role: Role) -> Fraction {
        Fraction::new(self.aligned(role).len(), self.entry(role).len())
    }

    /// Each run with the index in the query and in the target at which it starts.
    pub(crate) fn placed_runs(&self) -> impl Iterator<Item = (Operation, usize, [usize; 2])> {
        let mut next = [Role::Query, Role::Target].map(|role| self.aligned(role).start);
        self.alignment().runs().map(move |(operation, length)| {
            let start = next;
            next[0] += length * usize::from(operation != Operation::Deletion);
            next[1] += length * usize::from(operation != Operation::Insertion);
            (operation, length, start)
        })
    }

    /// The letters of the columns of one kind, which is `Match` or `Mismatch`.
    pub(crate) fn letter_pairs(&self, kind: Operation) -> impl Iterator<Item = (char, char)> {
        let (query, target) = (self.letters(Role::Query), self.letters(Role::Target));
        (self.placed_runs().filter(move |run| run.0 == kind)).flat_map(
            move |(_, length, [i, j])| {
                (0..length).map(move |step| (query.at(i + step), target.at(j + step)))
            },
        )
    }

    /// Identical columns, and those whose letters score above zero or cost nothing.
    pub(crate) fn similar_columns(&self) -> usize {
        let different = self.letter_pairs(Operation::Mismatch);
        self.counts().matches
            + different
                .filter(|&(a, b)| self.plan.are_similar(a, b))
                .count()
    }
}
