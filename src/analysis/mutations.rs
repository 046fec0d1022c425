//! The differences of a sample from a reference, one by one.

use std::ops::Range;

use crate::comparison::view::HitView;
use crate::values::circle::wrapped_ranges;
use crate::values::named::named_enum;
use crate::{Alphabet, Hit, Operation, Role};

named_enum! {
    /// A kind of difference from the reference.
    pub enum Change {
        /// One letter in place of another
        Substitution = "substitution",
        /// Letters that the reference lacks
        Insertion = "insertion",
        /// Letters that the sample lacks
        Deletion = "deletion",
        /// A letter that stands for several
        Ambiguous = "ambiguous",
        /// A run of N or X, or reference that the sample does not reach
        Missing = "missing",
    }
}

/// One difference of a query, the sample, from the forward strand of its target, the reference.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct Mutation {
    /// What happens there.
    pub kind: Change,
    /// The letters of the reference, as indices from 0. For an insertion: empty, at its place.
    pub range: Range<usize>,
    /// Those letters; none where the sample is missing.
    pub reference: Vec<u8>,
    /// What the sample has for them; none where it is missing.
    pub sample: Vec<u8>,
}

impl Hit {
    /// The differences by position. Letters of the sample beyond the ends of the alignment are none.
    /// Texts have no mutations.
    pub fn mutations(&self) -> Option<Vec<Mutation>> {
        let hit = self.aligned()?;
        Some(of(&hit, hit.plan.alphabet?))
    }
}

pub(crate) fn of(hit: &HitView, alphabet: Alphabet) -> Vec<Mutation> {
    let (aligned, length) = (hit.aligned(Role::Target), hit.target.len());
    let mut all = without_gaps_at_masks(along_alignment(hit, alphabet), hit, alphabet);
    if hit.query.is_circle() && hit.target.is_circle() {
        join_insertions_at_cut(&mut all, &aligned, length);
    }
    all.push(missing(aligned.end..aligned.start + length));
    let mut within = Vec::with_capacity(all.len() + 2);
    for mutation in all {
        cut_at_origin(mutation, length, &mut within);
    }
    within.sort_by_key(|mutation| (mutation.range.start, mutation.range.end));
    within.dedup_by(|next, last| {
        let joins =
            [last.kind, next.kind] == [Change::Missing; 2] && last.range.end == next.range.start;
        last.range.end = if joins {
            next.range.end
        } else {
            last.range.end
        };
        joins
    });
    within
}

/// A circular sample may be cut within an insertion, which then both ends and opens the alignment.
fn join_insertions_at_cut(all: &mut Vec<Mutation>, aligned: &Range<usize>, length: usize) {
    if let [first, .., last] = &mut all[..]
        && [first.kind, last.kind] == [Change::Insertion; 2]
        && (first.range.start, last.range.start) == (aligned.start, aligned.start + length)
    {
        last.sample.append(&mut first.sample);
        all.remove(0);
    }
}

fn missing(range: Range<usize>) -> Mutation {
    Mutation {
        kind: Change::Missing,
        range,
        reference: Vec::new(),
        sample: Vec::new(),
    }
}

fn along_alignment(hit: &HitView, alphabet: Alphabet) -> Vec<Mutation> {
    let (sample, reference) = (hit.letters(Role::Query), hit.letters(Role::Target));
    let is_wildcard = |letter| alphabet.wildcards().contains(&letter);
    let is_definite = |letter| alphabet.is_called(letter) || letter == b'*';
    let has_wildcard =
        |letters: &[u8]| memchr::memchr2(alphabet.wildcards()[0], b'X', letters).is_some();
    let mut all: Vec<Mutation> = Vec::new();
    for (operation, length, [i, j]) in hit.placed_runs() {
        let mutation = |kind, of_sample: Range<usize>, range: Range<usize>| Mutation {
            kind,
            reference: reference.residues(range.clone()).concat(),
            sample: sample.residues(of_sample).concat(),
            range,
        };
        match operation {
            Operation::Insertion => all.push(mutation(Change::Insertion, i..i + length, j..j)),
            Operation::Deletion => all.push(mutation(Change::Deletion, i..i, j..j + length)),
            Operation::Match
                if !reference
                    .residues(j..j + length)
                    .into_iter()
                    .any(has_wildcard) => {}
            _ => {
                for (i, j) in (i..i + length).zip(j..) {
                    let letters = [sample.at(i) as u8, reference.at(j) as u8];
                    if letters.into_iter().any(is_wildcard) {
                        match all.last_mut() {
                            Some(last) if last.kind == Change::Missing && last.range.end == j => {
                                last.range.end += 1
                            }
                            _ => all.push(missing(j..j + 1)),
                        }
                    } else if operation == Operation::Mismatch {
                        let kind = if letters.into_iter().all(is_definite) {
                            Change::Substitution
                        } else {
                            Change::Ambiguous
                        };
                        all.push(mutation(kind, i..i + 1, j..j + 1));
                    }
                }
            }
        }
    }
    all
}

/// A run of N is seldom as long as what it hides, so a gap that can lie in it is no evidence.
fn without_gaps_at_masks(all: Vec<Mutation>, hit: &HitView, alphabet: Alphabet) -> Vec<Mutation> {
    let reference = hit.letters(Role::Target);
    let is_mask = |mutation: &&Mutation| mutation.kind == Change::Missing;
    let mut kept: Vec<Mutation> = Vec::with_capacity(all.len());
    let mut rest = all.into_iter().peekable();
    while let Some(mutation) = rest.next() {
        let Range { start, end } = mutation.range;
        let follows_mask = kept
            .last()
            .filter(is_mask)
            .is_some_and(|last| last.range.end == start);
        let to_next_mask = rest
            .peek()
            .filter(is_mask)
            .map(|next| next.range.start - end);
        // Gaps lie as far left as they go, which may be some letters before the mask.
        let slides = |&by: &usize| {
            (0..by).all(|step| reference.at(start + step) == reference.at(end + step))
        };
        let is_masked = mutation
            .sample
            .iter()
            .all(|letter| alphabet.wildcards().contains(letter));
        match mutation.kind {
            Change::Deletion => match to_next_mask.filter(slides).or(follows_mask.then_some(0)) {
                Some(by) => kept.push(missing(start + by..end + by)),
                None => kept.push(mutation),
            },
            Change::Insertion if is_masked && (follows_mask || to_next_mask == Some(0)) => {}
            _ => kept.push(mutation),
        }
    }
    kept
}

/// Adds a mutation in the coordinates of a reference of this `length`: as two if it spans the origin.
fn cut_at_origin(mut mutation: Mutation, length: usize, within: &mut Vec<Mutation>) {
    if mutation.kind == Change::Insertion {
        let place = mutation.range.start
            - if mutation.range.start > length {
                length
            } else {
                0
            };
        return within.push(Mutation {
            range: place..place,
            ..mutation
        });
    }
    for range in wrapped_ranges(mutation.range.clone(), length) {
        let take =
            |letters: &mut Vec<u8>| Vec::from_iter(letters.drain(..range.len().min(letters.len())));
        let (reference, sample) = (take(&mut mutation.reference), take(&mut mutation.sample));
        if !range.is_empty() {
            within.push(Mutation {
                kind: mutation.kind,
                range,
                reference,
                sample,
            });
        }
    }
}
