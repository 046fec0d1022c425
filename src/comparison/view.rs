//! A pair's result, and what can be read off it beside its two sequences.

use std::cell::OnceCell;
use std::ops::Range;

use super::entry::{Entry, Letters, prefetch};
use super::plan::Plan;
use crate::engine::batch::Pair;
use crate::values::circle::{mirrored, wrapped};
use crate::values::fraction::Fraction;
use crate::{Alignment, Alphabet, Counts, Operation, Ranking, Role, Score, Strand};

/// A hit in little memory. Its pair counts within the sets of its window.
#[derive(Debug, Clone)]
pub(crate) struct Found {
    pub(crate) pair: Pair,
    pub(crate) strand: Strand,
    pub(crate) score: Score,
    /// The natural logarithm of the E-value, in a run that has those.
    pub(crate) ln_evalue: f32,
    pub(crate) alignment: Option<Box<Alignment>>,
}

impl Found {
    #[inline]
    pub(crate) fn new(
        pair: Pair,
        strand: Strand,
        score: Score,
        alignment: Option<Box<Alignment>>,
    ) -> Self {
        Self {
            pair,
            strand,
            score,
            ln_evalue: 0.0,
            alignment,
        }
    }

    /// With a distance or a length, and no path.
    #[inline]
    pub(super) fn whole(query: usize, target: u32, strand: Strand, result: u32) -> Self {
        let (query, score) = (
            query as u32,
            Score::from_millionths(i64::from(result) * Score::ONE),
        );
        Self::new(Pair { query, target }, strand, score, None)
    }
}

/// A window's query with all its hits.
#[derive(Clone, Copy)]
pub(crate) struct Group<'a> {
    pub(crate) plan: &'a Plan,
    pub(crate) query: &'a Entry,
    /// The query's index, as its hits have it.
    pub(crate) index: usize,
    /// Its index among all queries of the run.
    pub(crate) number: usize,
    /// What the hits' target indices refer to.
    pub(crate) targets: &'a [Entry],
    pub(crate) found: &'a [Found],
    /// Those of them that a format is to write.
    pub(crate) shown: &'a [Found],
    /// For each of `found`, the hit some way after it; none if their targets lie close.
    pub(crate) ahead: &'a [Found],
}

impl<'a> Group<'a> {
    /// Whether no hit comes after those that are shown.
    pub(crate) fn shows_last(&self) -> bool {
        self.shown.as_ptr_range().end == self.found.as_ptr_range().end
    }

    pub(crate) fn view(&self, found: &'a Found) -> HitView<'a> {
        let [query, target] =
            (self.plan).by_role([self.query, &self.targets[found.pair.target as usize]]);
        HitView::new(self.plan, query, target, found)
    }

    /// Looks at those that are shown. Scattered targets would each be a wait for memory, so it asks
    /// for later ones meanwhile.
    #[inline]
    pub(crate) fn for_each_shown(&self, mut look: impl FnMut(&HitView)) {
        let mut ahead = self.ahead.iter();
        for found in self.shown {
            if let Some(later) = ahead.next() {
                prefetch(self.targets, later.pair.target as usize);
            }
            look(&self.view(found));
        }
    }

    pub(crate) fn hits(&self) -> impl Iterator<Item = HitView<'a>> + use<'a> {
        let group = *self;
        self.found.iter().map(move |found| group.view(found))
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

    /// Columns that the run skips as unknown count towards the length alone.
    pub(crate) fn counts(&self) -> &Counts {
        self.counts.get_or_init(|| match self.skipping() {
            Some(alphabet) => self.count_called(alphabet),
            None => self.alignment().counts(),
        })
    }

    pub(crate) fn unknown_columns(&self) -> usize {
        let counts = self.counts();
        counts.length - counts.matches - counts.mismatches - counts.gaps
    }

    /// The alphabet, if either sequence has letters that are left out of the counts.
    fn skipping(&self) -> Option<Alphabet> {
        (self.plan.alphabet).filter(|_| self.query.uncounted() > 0 || self.target.uncounted() > 0)
    }

    fn count_called(&self, alphabet: Alphabet) -> Counts {
        let mut counts = Counts::default();
        let (query, target) = (self.letters(Role::Query), self.letters(Role::Target));
        let cleaner = if self.query.uncounted() < self.target.uncounted() {
            Role::Query
        } else {
            Role::Target
        };
        for (operation, length, starts) in self.placed_runs() {
            let called = |role: Role| {
                self.counted(role, starts[role as usize]..starts[role as usize] + length)
            };
            counts.length += length;
            match operation {
                Operation::Match => counts.matches += called(cleaner),
                Operation::Mismatch => {
                    let is_called =
                        |letters: Letters, index| alphabet.is_called(letters.at(index) as u8);
                    let both = |&step: &usize| {
                        is_called(query, starts[0] + step) && is_called(target, starts[1] + step)
                    };
                    counts.mismatches += (0..length).filter(both).count();
                }
                gap => {
                    let gaps = called(if gap == Operation::Insertion {
                        Role::Query
                    } else {
                        Role::Target
                    });
                    counts.gaps += gaps;
                    counts.gap_opens += usize::from(gaps > 0);
                }
            }
        }
        counts
    }

    /// How many of some [`Self::letters`] the run counts.
    fn counted(&self, role: Role, range: Range<usize>) -> usize {
        match self
            .plan
            .alphabet
            .filter(|_| self.entry(role).uncounted() > 0)
        {
            Some(alphabet) => (self.letters(role).residues(range).iter())
                .map(|part| alphabet.count_called(part))
                .sum(),
            None => range.len(),
        }
    }

    fn counted_length(&self, role: Role) -> usize {
        self.entry(role).len() - self.entry(role).uncounted() as usize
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
        let index = wrapped(index, self.entry(role).len());
        if self.is_reversed(role) {
            self.query.len() - index
        } else {
            index + 1
        }
    }

    /// The aligned part of the sequence as it was given. On a circle it may run on past the end.
    pub(crate) fn span(&self, role: Role) -> Range<usize> {
        let (aligned, length) = (self.aligned(role), self.entry(role).len());
        if self.is_reversed(role) {
            mirrored(&aligned, length)
        } else {
            aligned
        }
    }

    /// The first and last place of [`Self::span`], from 1; zeros if it is empty.
    pub(crate) fn coordinates(&self, role: Role) -> [usize; 2] {
        match self.span(role) {
            span if span.is_empty() => [0, 0],
            span => {
                [span.start, span.end - 1].map(|index| wrapped(index, self.entry(role).len()) + 1)
            }
        }
    }

    /// The sequence whose origin lies within the alignment, if any.
    pub(crate) fn wrapping(&self) -> Option<Role> {
        ([Role::Query, Role::Target].into_iter())
            .find(|&role| self.aligned(role).end > self.entry(role).len())
    }

    /// Looks at the hit, or at its two parts if it spans an origin: first the one with more columns.
    pub(crate) fn for_each_part(&self, mut look: impl FnMut(&HitView)) {
        let Some(role) = self.wrapping() else {
            return look(self);
        };
        let mut parts = self
            .alignment()
            .split_at_origin(role, self.entry(role).len());
        parts.sort_by_key(|part| std::cmp::Reverse(part.counts().length));
        for part in parts {
            let found = Found {
                alignment: Some(Box::new(part)),
                ..*self.found
            };
            look(&HitView::new(self.plan, self.query, self.target, &found));
        }
    }

    /// Whether residues of both sequences are in the alignment.
    pub(crate) fn is_placed(&self) -> bool {
        !self.aligned(Role::Query).is_empty() && !self.aligned(Role::Target).is_empty()
    }

    /// The denominator of identity and similarity.
    pub(crate) fn denominator(&self) -> usize {
        let roles = [Role::Query, Role::Target];
        let outside = || {
            roles
                .iter()
                .map(|&role| self.counted_length(role) - self.counted(role, self.aligned(role)))
                .sum()
        };
        (self.plan.options.identity).denominator(self.counts(), outside, self.shorter())
    }

    /// The counted letters of the sequence that has fewer.
    fn shorter(&self) -> usize {
        (self.counted_length(Role::Query)).min(self.counted_length(Role::Target))
    }

    /// The paired letters, as a part of those.
    pub(crate) fn overlap(&self) -> Fraction {
        Fraction::new(
            self.counts().matches + self.counts().mismatches,
            self.shorter(),
        )
    }

    /// Whether enough was compared for an identity or a distance.
    pub(crate) fn overlaps_enough(&self) -> bool {
        let options = &self.plan.options;
        (options.min_overlap <= Score::default() || self.overlap().reaches(options.min_overlap))
            && !(options.skip_unknown && self.counts().matches + self.counts().mismatches == 0)
    }

    pub(crate) fn identity(&self) -> Option<Fraction> {
        (self.overlaps_enough()).then(|| Fraction::new(self.counts().matches, self.denominator()))
    }

    pub(crate) fn similarity(&self) -> Option<Fraction> {
        (self.overlaps_enough()).then(|| Fraction::new(self.similar_columns(), self.denominator()))
    }

    /// Orders the hits of a query: the better one has the higher merit.
    pub(crate) fn merit(&self) -> i64 {
        match self.plan.options.ranking {
            Ranking::Identity if self.found.alignment.is_some() => {
                self.identity().map_or(-1, Fraction::rank)
            }
            _ if self.plan.options.max_evalue.is_some() => {
                (f64::from(self.found.ln_evalue) * -1e6) as i64
            }
            _ => self.plan.merit(self.found.score).millionths(),
        }
    }

    pub(crate) fn evalue(&self) -> f64 {
        libm::exp(self.found.ln_evalue.into())
    }

    /// The score for which the E-value is 2^-bits times both lengths and the number of targets.
    pub(crate) fn bits(&self) -> f64 {
        let space =
            self.plan.database_size as f64 * self.query.len() as f64 * self.target.len() as f64;
        (libm::log(space) - f64::from(self.found.ln_evalue)) / std::f64::consts::LN_2
    }

    /// The aligned part of one sequence.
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
        let skipping = self.skipping();
        let is_counted = |letter| skipping.is_none_or(|alphabet| alphabet.is_called(letter as u8));
        let is_similar = |(a, b)| is_counted(a) && is_counted(b) && self.plan.are_similar(a, b);
        let different = self.letter_pairs(Operation::Mismatch);
        self.counts().matches + different.map(is_similar).map(usize::from).sum::<usize>()
    }
}
