//! Stretches of even divergence along an alignment.

use std::ops::Range;

use super::segments::RunningCount;
use crate::comparison::view::HitView;
use crate::{Alphabet, Hit, Operation, Role};

/// A gap of more columns than this is a feature of the alignment, not a part of its noise.
const LONGEST_CHANCE_GAP: usize = 20;

/// A stretch of an alignment whose divergence is about even. All ranges count from 0.
#[derive(Debug, Clone, PartialEq)]
#[non_exhaustive]
pub struct Region {
    /// The columns of the alignment.
    pub columns: Range<usize>,
    /// The residues of the query, as it was given.
    pub query: Range<usize>,
    /// The residues of the target.
    pub target: Range<usize>,
    /// Mismatches and gap columns.
    pub differences: usize,
    /// Columns with an N or X, in a run that [skips](crate::Comparison::skip_unknown) those. They are no differences.
    pub unknown: usize,
    /// Of the fitted line.
    pub(crate) slope: f64,
}

impl Hit {
    /// Cuts the alignment into regions, by segmented least squares on the running count of
    /// differences. A higher `penalty` gives fewer; without one that is above zero, it is chosen
    /// to suit the pair.
    pub fn regions(&self, penalty: Option<f64>) -> Option<Vec<Region>> {
        let hit = self.aligned()?;
        Some(Regions::of(&hit, &Profile::of(&hit), penalty).list)
    }
}

impl Region {
    /// The fraction of the known columns that differ.
    pub fn divergence(&self) -> f64 {
        self.differences as f64 / (self.columns.len() - self.unknown).max(1) as f64
    }
}

/// An alignment's regions from left to right, with the penalty for which they are optimal.
pub(crate) struct Regions {
    pub(crate) list: Vec<Region>,
    pub(crate) penalty: f64,
}

impl Regions {
    pub(crate) fn of(hit: &HitView, profile: &Profile, penalty: Option<f64>) -> Self {
        // The known columns are fitted as if they lay end to end.
        let known = Vec::from_iter(
            (0..profile.columns()).filter(|&at| profile.unknown_in(&(at..at + 1)) == 0),
        );
        let running = known.iter().map(|&column| profile.differences[column + 1]);
        let count = RunningCount::new(&Vec::from_iter(std::iter::once(0).chain(running)));
        let column = |index: usize| {
            if index == 0 {
                0
            } else {
                known.get(index).copied().unwrap_or(profile.columns())
            }
        };
        let (penalty, segments) =
            match penalty.filter(|&penalty| penalty > 0.0 && penalty.is_finite()) {
                Some(penalty) => (penalty, count.segments(penalty)),
                None => count.best_supported(dispersion(hit)),
            };
        let regions = |segment: Range<usize>| {
            let slope = count.slope(&segment);
            let Range { start, end } = count.columns(&segment);
            profile
                .cut_at_origin(column(start)..column(end))
                .map(move |columns| {
                    let [query, target] = [Role::Query, Role::Target].map(|role| {
                        let [start, end] =
                            [columns.start, columns.end].map(|at| profile.edge(role, at, &columns));
                        start.min(end)..start.max(end)
                    });
                    Region {
                        query,
                        target,
                        differences: profile.differences_in(&columns),
                        unknown: profile.unknown_in(&columns),
                        slope,
                        columns,
                    }
                })
        };
        Self {
            list: segments.into_iter().flat_map(regions).collect(),
            penalty,
        }
    }
}

/// How much more the count of differences varies than if they came singly: a gap brings several.
fn dispersion(hit: &HitView) -> f64 {
    let (mut sum, mut squares) = (0, 0);
    for (operation, length) in hit.alignment().runs() {
        let (events, size) = match operation {
            Operation::Match => continue,
            Operation::Mismatch => (length, 1),
            Operation::Insertion | Operation::Deletion => (1, length.min(LONGEST_CHANCE_GAP)),
        };
        sum += events * size;
        squares += events * size * size;
    }
    squares.max(1) as f64 / sum.max(1) as f64
}

/// What lies before each column of an alignment, and before its end.
pub(crate) struct Profile {
    differences: Vec<u32>,
    /// Empty if no column is taken as unknown.
    unknown: Vec<u32>,
    /// On a circle they run on past the end.
    edges: [Vec<u32>; 2],
    lengths: [usize; 2],
}

impl Profile {
    /// As the run counts.
    pub(crate) fn of(hit: &HitView) -> Self {
        match hit.plan.options.skip_unknown {
            true => Self::with_missing(hit),
            false => Self::of_all_columns(hit),
        }
    }

    /// A column with a wildcard is unknown, and no difference.
    pub(crate) fn with_missing(hit: &HitView) -> Self {
        let mut profile = Self::of_all_columns(hit);
        let wildcards = hit.plan.alphabet.map_or(&[][..], Alphabet::wildcards);
        let has_any = |role| {
            wildcards
                .iter()
                .any(|&one| memchr::memchr(one, hit.entry(role).record.letters()).is_some())
        };
        if !has_any(Role::Query) && !has_any(Role::Target) {
            return profile;
        }
        let is_wildcard = |role, index: Option<usize>| {
            index.is_some_and(|index| wildcards.contains(&(hit.letters(role).at(index) as u8)))
        };
        let (mut differences, mut unknown) = (vec![0], vec![0]);
        for (column, (i, j)) in hit.alignment().columns().enumerate() {
            let is_unknown = is_wildcard(Role::Query, i) || is_wildcard(Role::Target, j);
            let differs = !is_unknown && profile.differences_in(&(column..column + 1)) > 0;
            differences.push(differences[column] + u32::from(differs));
            unknown.push(unknown[column] + u32::from(is_unknown));
        }
        (profile.differences, profile.unknown) = (differences, unknown);
        profile
    }

    fn of_all_columns(hit: &HitView) -> Self {
        let running = |start: usize, step: i32, counts: &dyn Fn(Operation) -> bool| {
            let mut totals = vec![start as u32];
            for (operation, length) in hit.alignment().runs() {
                let (last, step) = (
                    totals[totals.len() - 1],
                    step * i32::from(counts(operation)),
                );
                totals.extend((1..=length as i32).map(|at| last.wrapping_add_signed(at * step)));
            }
            totals
        };
        let (query, target) = (hit.span(Role::Query), hit.span(Role::Target));
        let (query_start, query_step) = if hit.is_reversed(Role::Query) {
            (query.end, -1)
        } else {
            (query.start, 1)
        };
        Self {
            unknown: Vec::new(),
            differences: running(0, 1, &|kind| kind != Operation::Match),
            edges: [
                running(query_start, query_step, &|kind| kind != Operation::Deletion),
                running(target.start, 1, &|kind| kind != Operation::Insertion),
            ],
            lengths: [hit.query.len(), hit.target.len()],
        }
    }

    pub(crate) fn columns(&self) -> usize {
        self.differences.len() - 1
    }

    pub(crate) fn differences_in(&self, columns: &Range<usize>) -> usize {
        (self.differences[columns.end] - self.differences[columns.start]) as usize
    }

    pub(crate) fn unknown_in(&self, columns: &Range<usize>) -> usize {
        (self.unknown.get(columns.end))
            .map_or(0, |end| (end - self.unknown[columns.start]) as usize)
    }

    /// Some columns as they are, or as two ranges if the origin of a circle lies within them.
    pub(crate) fn cut_at_origin(
        &self,
        columns: Range<usize>,
    ) -> impl Iterator<Item = Range<usize>> + use<> {
        let origin = |(edges, length): (&Vec<u32>, usize)| {
            let edges = &edges[columns.start..=columns.end];
            let (first, last) = (edges[0] as usize, edges[edges.len() - 1] as usize);
            let is_within = first.min(last) < length && length < first.max(last);
            is_within.then(|| edges.iter().position(|&edge| edge as usize == length))?
        };
        let cut = (self.edges.iter().zip(self.lengths).find_map(origin))
            .map(|offset| columns.start + offset);
        let after = cut.map(|cut| cut..columns.end);
        std::iter::once(columns.start..cut.unwrap_or(columns.end)).chain(after)
    }

    /// Where a column's left edge lies in a sequence as it was given, from 0. The column lies in or
    /// ends a `part` of the alignment that spans no origin.
    pub(crate) fn edge(&self, role: Role, column: usize, part: &Range<usize>) -> usize {
        let (edges, length) = (&self.edges[role as usize], self.lengths[role as usize]);
        let is_past_origin = edges[part.start].max(edges[part.end]) as usize > length;
        edges[column] as usize - if is_past_origin { length } else { 0 }
    }
}
