//! Some whole queries with their targets: the unit of work, and of memory.

use std::ops::Range;
use std::sync::Arc;

use super::entry::{Entry, prefetch};
use super::plan::Plan;
use super::set::Set;
use super::share::Stretch;
use super::view::{Found, Group, HitView};
use crate::engine::batch::Pair;

/// How many queries or hits before its turn a record is fetched.
const AHEAD: usize = 16;

#[derive(Clone)]
pub(crate) struct Window {
    pub(crate) plan: Arc<Plan>,
    pub(crate) queries: Arc<Set>,
    pub(crate) targets: Arc<Set>,
    /// Of the queries.
    pub(crate) range: Range<usize>,
    /// Whether it opens the run.
    pub(super) is_first: bool,
    /// Whether each query also meets itself.
    pub(super) diagonal: bool,
    /// The pairs that count, in a shard.
    pub(crate) stretch: Option<Stretch>,
}

impl Window {
    /// All queries of two sets, at the start of a run.
    pub(super) fn of_all(plan: Arc<Plan>, [queries, targets]: [Arc<Set>; 2]) -> Self {
        Self {
            plan,
            range: 0..queries.codes.count(),
            queries,
            targets,
            is_first: true,
            diagonal: false,
            stretch: None,
        }
    }

    /// The targets of a query, as two ranges.
    #[inline]
    pub(crate) fn targets_of(&self, query: usize) -> [Range<usize>; 2] {
        let all = (self.plan.pairing).targets_of(query, self.targets.codes.count(), self.diagonal);
        match &self.stretch {
            Some(stretch) => all.map(|targets| stretch.clip(query, targets)),
            None => all,
        }
    }

    /// All pairs, in order.
    pub(super) fn pairs(&self) -> Vec<Pair> {
        let mut pairs = Vec::new();
        for query in self.range.clone() {
            for targets in self.targets_of(query) {
                pairs.extend(targets.map(|target| Pair {
                    query: query as u32,
                    target: target as u32,
                }));
            }
        }
        pairs
    }

    /// The cells of all pairs of some queries.
    pub(super) fn cells(&self, queries: Range<usize>) -> u128 {
        let of_query = |query| {
            let residues = self
                .targets_of(query)
                .map(|targets| self.targets.codes.residues(&targets));
            self.queries.codes.length(query) as u128 * (residues[0] + residues[1]) as u128
        };
        queries.map(of_query).sum()
    }

    pub(super) fn cells_of(&self, pairs: impl IntoIterator<Item = Pair>) -> u64 {
        let (queries, targets) = (&self.queries.codes, &self.targets.codes);
        let cells = |[query, target]: [usize; 2]| {
            queries.length(query) as u64 * targets.length(target) as u64
        };
        pairs.into_iter().map(Pair::numbers).map(cells).sum()
    }

    /// Whether all pairs of a query are in this run, and none in another shard.
    pub(crate) fn holds_all_of(&self, query: usize) -> bool {
        (self.stretch.as_ref())
            .is_none_or(|stretch| !stretch.lacks_start_of(query) && !stretch.lacks_end_of(query))
    }

    /// The query and the target.
    #[inline]
    pub(super) fn entries(&self, pair: Pair) -> [&Entry; 2] {
        let [query, target] = pair.numbers();
        [&self.queries.entries[query], &self.targets.entries[target]]
    }

    pub(crate) fn view<'a>(&'a self, found: &'a Found) -> HitView<'a> {
        let [query, target] = self.plan.by_role(self.entries(found.pair));
        HitView::new(&self.plan, query, target, found)
    }

    /// Each query in turn, with its part of what was `found` in this window.
    pub(crate) fn groups<'a>(&'a self, found: &'a [Found]) -> impl Iterator<Item = Group<'a>> {
        self.groups_of(self.range.clone(), found)
    }

    /// The same for some of the queries, and what was found of those.
    pub(crate) fn groups_of<'a>(
        &'a self,
        queries: Range<usize>,
        mut found: &'a [Found],
    ) -> impl Iterator<Item = Group<'a>> {
        queries.map(move |index| {
            let is_own = |found: &Found| found.pair.query as usize == index;
            let count = match found.last().is_some_and(is_own) {
                true => found.len(),
                false => found.iter().take_while(|found| is_own(found)).count(),
            };
            prefetch(&self.queries.entries, index + AHEAD);
            let are_scattered = count < self.targets.entries.len() / 64;
            let ahead = (found.get(AHEAD..).filter(|_| are_scattered)).unwrap_or_default();
            let own = found.split_off(..count).unwrap_or_default();
            Group {
                plan: &self.plan,
                query: &self.queries.entries[index],
                index,
                number: self.queries.offset + index,
                targets: &self.targets.entries,
                found: own,
                shown: own,
                ahead,
            }
        })
    }
}
