//! Finds the few pairs that can pass a threshold, without a look at the others.
//!
//! `docs/filters.md` proves that none is lost.

use std::ops::Range;

use foldhash::{HashMap, HashMapExt};

use super::set::Set;
use super::view::Found;
use super::window::Window;
use crate::engine::filter::edits::{for_identity, for_score};
use crate::engine::filter::identity::{self, IdentityFilter, Threshold};
use crate::engine::filter::neighbours::{self, Neighbours, Query};
use crate::{Identity, Measure, Mode, Score, Strand};

/// Identity is tried on this many of the first queries.
const EXAMPLES: usize = 256;

/// An index of the targets.
pub(super) struct Sieve {
    index: Index,
    /// Set if the index has only the first of equal sequences.
    copies: Option<Copies>,
}

enum Index {
    /// Every target may pass.
    Nothing,
    /// With its number of edits, and whether its distances are the run's results.
    Neighbours(Neighbours, usize, bool),
    Identity(IdentityFilter),
    /// For each query its targets, in order.
    Listed(Vec<Vec<u32>>),
}

/// One thread's buffers.
#[derive(Default)]
pub(super) struct Scratch {
    neighbours: neighbours::Scratch,
    identity: identity::Scratch,
}

impl Sieve {
    /// For the targets of a `window` that holds a whole chunk, and this many queries in all. With
    /// `links_only`, it may leave out a pair whose records are joined by other hits.
    pub(super) fn new(window: &Window, queries: usize, links_only: bool) -> Option<Self> {
        let (plan, options) = (&window.plan, &window.plan.options);
        let by_distance_alone = plan.aligner.measure() == Measure::EditDistance
            && options.cutoff >= Some(0.into())
            && options.top.is_none()
            && !options.filters_by_path();
        let copies = (links_only && by_distance_alone)
            .then(|| Copies::find(&window.targets))
            .flatten();
        let all = &window.targets.codes;
        let targets = match &copies {
            Some(copies) => {
                Vec::from_iter(copies.firsts.iter().map(|&index| all.get(index as usize)))
            }
            None => Vec::from_iter(all.iter()),
        };
        let queries = copies.as_ref().map_or(queries, |_| targets.len()) * options.strands().len();
        let by_edits = most_edits(window).and_then(|edits| {
            let is_result = plan.aligner.measure() == Measure::EditDistance
                && plan.aligner.method.is_bit_parallel()
                && options.cutoff.and_then(Score::to_i64) == Some(edits as i64);
            Some(Index::Neighbours(
                Neighbours::new(
                    edits,
                    &targets,
                    queries,
                    plan.aligner.method.is_bit_parallel() && options.cutoff.is_some(),
                )?,
                edits,
                is_result,
            ))
        });
        let by_identity = || {
            let threshold = Threshold {
                alphabet: plan.alphabet?,
                mode: plan.aligner.mode(),
                denominator: options.identity,
                min_identity: options.min_identity?,
                min_overlap: options.min_overlap,
                min_coverage: options.min_coverage.unwrap_or_default(),
                skip_unknown: options.skip_unknown,
            };
            let step = window.queries.codes.count().div_ceil(EXAMPLES).max(1);
            let examples = Vec::from_iter(window.queries.codes.iter().step_by(step));
            IdentityFilter::new(&threshold, &targets, &examples, queries).map(Index::Identity)
        };
        let index = (by_edits.or_else(by_identity)).or(copies.as_ref().map(|_| Index::Nothing))?;
        Some(Self { index, copies })
    }

    /// Lets just these targets of each query through.
    pub(super) fn listed(targets: Vec<Vec<u32>>) -> Self {
        Self {
            index: Index::Listed(targets),
            copies: None,
        }
    }

    /// Whether it serves the queries of a later chunk too. Longer ones may allow more edits.
    pub(super) fn serves(&self, window: &Window) -> bool {
        match self.index {
            Index::Neighbours(_, edits, _) => {
                most_edits(window).is_some_and(|needed| needed <= edits)
            }
            _ => true,
        }
    }

    /// Whether the strands and scores of the candidates are the run's results, or mean nothing.
    pub(super) fn scores(&self) -> bool {
        matches!(self.index, Index::Neighbours(.., true))
    }

    /// How many queries it best takes at a time.
    pub(super) fn stride(&self) -> usize {
        if matches!(self.index, Index::Identity(_)) {
            1
        } else {
            64
        }
    }

    /// The target that has this place in the index.
    #[inline(always)]
    fn target(&self, place: u32) -> u32 {
        (self.copies.as_ref()).map_or(place, |copies| copies.firsts[place as usize])
    }

    /// The candidates of some queries, in order.
    pub(super) fn sift(
        &self,
        window: &Window,
        queries: Range<usize>,
        scratch: &mut Scratch,
    ) -> Vec<Found> {
        let among = |query: usize| {
            let [earlier, later] = window.targets_of(query);
            let all = if earlier.is_empty() {
                later
            } else {
                earlier.start..earlier.end.max(later.end)
            };
            self.copies
                .as_ref()
                .map_or(all.clone(), |copies| copies.firsts_among(query, all))
        };
        let mut found = Vec::new();
        for &strand in window.plan.options.strands() {
            let codes = window.queries.codes_of(strand);
            let mut add = |query: usize, target: u32, distance: u32| {
                found.push(Found::whole(query, self.target(target), strand, distance));
            };
            match &self.index {
                Index::Neighbours(index, ..) => {
                    let asked = queries.clone().map(|query| Query {
                        codes: codes.get(query),
                        among: among(query),
                    });
                    let mut near = Vec::new();
                    index.find(
                        &Vec::from_iter(asked),
                        #[inline(always)]
                        |place| window.targets.codes.get(self.target(place as u32) as usize),
                        &mut scratch.neighbours,
                        &mut near,
                    );
                    near.iter().for_each(|near| {
                        add(
                            queries.start + near.query as usize,
                            near.target,
                            near.distance,
                        )
                    });
                }
                index => {
                    for query in queries.clone() {
                        let mut targets = Vec::new();
                        match index {
                            Index::Identity(index) => index.find(
                                codes.get(query),
                                among(query),
                                &mut scratch.identity,
                                &mut targets,
                            ),
                            Index::Listed(lists) => targets.extend(&lists[query]),
                            _ => targets.extend(among(query).map(|target| target as u32)),
                        }
                        targets.into_iter().for_each(|target| add(query, target, 0));
                    }
                }
            }
        }
        if let Some(copies) = &self.copies {
            found.extend(queries.filter_map(|query| {
                Some(Found::whole(query, copies.next[query]?, Strand::Forward, 0))
            }));
        }
        found.retain(|found| {
            let [query, target] = found.pair.numbers();
            window
                .targets_of(query)
                .iter()
                .any(|targets| targets.contains(&target))
        });
        if !found.is_sorted_by(|a, b| a.pair.numbers() < b.pair.numbers()) {
            // Stable, so of equal strands the forward one stays.
            found.sort_by_key(|found| (found.pair.numbers(), found.score));
            found.dedup_by_key(|found| found.pair);
        }
        found
    }
}

/// The most edits between the sequences of any hit in the window, if the thresholds limit them.
fn most_edits(window: &Window) -> Option<usize> {
    let Window {
        plan,
        queries,
        targets,
        ..
    } = window;
    let options = &plan.options;
    if plan.aligner.mode() != Mode::Global {
        return None;
    }
    let longest = [queries, targets].map(|set| set.codes.longest());
    let sequences = [&queries.codes, &queries.reversed, &targets.codes]
        .into_iter()
        .flat_map(|codes| codes.iter());
    let by_score = options
        .cutoff
        .and_then(|cutoff| for_score(&plan.aligner.method, cutoff, longest, sequences));
    let counts_every_edit =
        matches!(options.identity, Identity::Columns | Identity::EndGaps) && !options.skip_unknown;
    let by_identity = (options.min_identity.filter(|_| counts_every_edit))
        .and_then(|percent| for_identity(percent, longest));
    by_score.into_iter().chain(by_identity).min()
}

/// The records of one set that have the same letters.
struct Copies {
    /// The first record of each sequence, in order.
    firsts: Vec<u32>,
    /// For each record, the next one like it.
    next: Vec<Option<u32>>,
}

impl Copies {
    /// `None` if they are too few to matter.
    fn find(set: &Set) -> Option<Self> {
        let (mut firsts, mut next) = (Vec::new(), vec![None; set.codes.count()]);
        let mut latest = HashMap::with_capacity(next.len());
        for (index, codes) in (0..).zip(set.codes.iter()) {
            match latest.insert(codes, index) {
                Some(before) => next[before as usize] = Some(index),
                None => firsts.push(index),
            }
        }
        (firsts.len() < next.len() - next.len() / 64).then_some(Self { firsts, next })
    }

    /// The places in `firsts` of some targets; none if the query is a copy, which has its first's.
    fn firsts_among(&self, query: usize, targets: Range<usize>) -> Range<usize> {
        let place = |index: usize| {
            self.firsts
                .partition_point(|&first| (first as usize) < index)
        };
        match self.firsts.binary_search(&(query as u32)) {
            Ok(_) => place(targets.start)..place(targets.end),
            Err(_) => 0..0,
        }
    }
}
