//! Some whole queries with their targets: the unit of work, and of memory.

use std::ops::Range;
use std::sync::Arc;

use super::plan::Plan;
use super::set::Set;
use super::share::Stretch;
use super::view::{Found, Group, HitView};
use crate::engine::batch::Pair;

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
    /// The pairs of some of the queries, in order.
    pub(crate) fn pairs(&self, queries: Range<usize>) -> Vec<Pair> {
        let mut pairs = (self.plan.pairing).pairs(queries.clone(), self.targets.codes.count());
        if self.diagonal {
            let indices = queries.start as u32..queries.end as u32;
            pairs.extend(indices.map(|query| Pair {
                query,
                target: query,
            }));
            pairs.sort_by_key(|pair| (pair.query, pair.target));
        }
        if let Some(stretch) = &self.stretch {
            pairs.retain(|&pair| stretch.contains(pair));
        }
        pairs
    }

    /// Whether all pairs of a query are in this run, and none in another shard.
    pub(crate) fn holds_all_of(&self, query: usize) -> bool {
        (self.stretch.as_ref())
            .is_none_or(|stretch| !stretch.lacks_start_of(query) && !stretch.lacks_end_of(query))
    }

    pub(crate) fn view<'a>(&'a self, found: &'a Found) -> HitView<'a> {
        let [query, target] = found.pair.numbers();
        HitView::new(
            &self.plan,
            &self.queries.entries[query],
            &self.targets.entries[target],
            found,
        )
    }

    /// Each query in turn, with its part of what was `found` in this window.
    pub(crate) fn groups<'a>(&'a self, mut found: &'a [Found]) -> impl Iterator<Item = Group<'a>> {
        self.range.clone().map(move |index| {
            let own = found.partition_point(|found| found.pair.query as usize == index);
            Group {
                plan: &self.plan,
                query: &self.queries.entries[index],
                index,
                number: self.queries.offset + index,
                targets: &self.targets.entries,
                found: found.split_off(..own).unwrap_or_default(),
            }
        })
    }
}
