//! Finds the hits of a window: the better strand, those that pass the filters, the best of each query.

use std::cmp::Reverse;
use std::ops::Range;

use super::entry::Letters;
use super::pairing::Pairing;
use super::settings::Options;
use super::view::Found;
use super::window::Window;
use crate::engine::batch::{Batch, Detail, Outcome, Pair};
use crate::engine::monitor::Monitor;
use crate::{Role, Score, Strand};

/// Whether scores are computed first, so that only the survivors are traced.
fn screens(options: &Options, detail: Detail) -> bool {
    let top_by_score = options.top.is_some() && !options.filters_by_path();
    detail == Detail::Path && (options.both_strands || options.cutoff.is_some() || top_by_score)
}

/// How many times [`select`] reports each cell as progress.
pub(super) fn passes(options: &Options, detail: Detail) -> u32 {
    1 + u32::from(options.both_strands) + u32::from(screens(options, detail))
}

/// The hits by query, and then by target; or with `top`, each query's best first.
pub(super) fn select(window: &Window, detail: Detail, monitor: &dyn Monitor) -> Vec<Found> {
    let (plan, options) = (&window.plan, &window.plan.options);
    let selection = Selection { window, monitor };
    let pairs = window.pairs(window.range.clone());
    let screens = screens(options, detail);
    let mut found = selection.better_strands(&pairs, if screens { Detail::Score } else { detail });
    let keep_top = |found: &mut Vec<Found>| {
        if let Some(top) = options.top {
            keep_top(
                found,
                top,
                |found| found.pair.query,
                |found| plan.merit(found.score).millionths(),
            );
        }
    };
    if !options.filters_by_path() {
        keep_top(&mut found);
    }
    if screens {
        let traced = selection.cells(found.iter().map(|found| found.pair));
        monitor.advance(selection.cells(pairs.iter().copied()) - traced);
        selection.trace(&mut found);
    }
    if options.filters_by_path() && !monitor.is_cancelled() {
        found.retain(|found| {
            let hit = window.view(found);
            (options.min_coverage).is_none_or(|least| hit.coverage(Role::Query).reaches(least))
                && (options.min_identity).is_none_or(|least| hit.identity().reaches(least))
        });
        keep_top(&mut found);
    }
    found
}

/// Of each run of items with one `query`, keeps the `top` of highest merit, best first. Ties keep
/// their order.
pub(crate) fn keep_top<T>(
    items: &mut Vec<T>,
    top: usize,
    query: impl Fn(&T) -> u32,
    merit: impl Fn(&T) -> i64,
) {
    let mut rest = std::mem::take(items).into_iter().peekable();
    while let Some(current) = rest.peek().map(&query) {
        let start = items.len();
        let cut = |items: &mut Vec<T>| {
            items[start..].sort_by_key(|item| Reverse(merit(item)));
            items.truncate(start.saturating_add(top));
            items.last().map(&merit)
        };
        // Once there are enough, an item must beat the worst of them.
        let mut worst = None;
        while let Some(item) = rest.next_if(|item| query(item) == current) {
            if worst.is_none_or(|worst| merit(&item) > worst) {
                items.push(item);
            }
            if (items.len() - start) / 2 > top {
                worst = cut(items);
            }
        }
        cut(items);
    }
}

struct Selection<'a> {
    window: &'a Window,
    monitor: &'a dyn Monitor,
}

impl Selection<'_> {
    /// The pairs that reach the cutoff, each on its better strand.
    fn better_strands(&self, pairs: &[Pair], detail: Detail) -> Vec<Found> {
        let (plan, options) = (&self.window.plan, &self.window.plan.options);
        let on = |strand| {
            let outcomes = self.compare(pairs, strand, detail, options.cutoff);
            (pairs.iter().zip(outcomes)).map(move |(&pair, outcome)| found(pair, strand, outcome))
        };
        let mut kept = Vec::with_capacity(pairs.len());
        if options.both_strands {
            kept.extend(on(Strand::Forward).zip(on(Strand::Reverse)).filter_map(
                |(forward, reverse)| {
                    (forward.into_iter().chain(reverse))
                        .min_by_key(|found| Reverse(plan.merit(found.score)))
                },
            ));
        } else {
            kept.extend(on(Strand::Forward).flatten());
        }
        kept
    }

    /// Gives each hit its alignment.
    fn trace(&self, found: &mut [Found]) {
        for strand in [Strand::Forward, Strand::Reverse] {
            let mut own = Vec::from_iter(found.iter_mut().filter(|found| found.strand == strand));
            own.sort_unstable_by_key(|found| found.pair.numbers());
            let pairs = Vec::from_iter(own.iter().map(|found| found.pair));
            for (found, outcome) in
                own.into_iter()
                    .zip(self.compare(&pairs, strand, Detail::Path, None))
            {
                if let Outcome::Path(alignment) = outcome {
                    found.alignment = Some(alignment);
                }
            }
        }
    }

    fn cells(&self, pairs: impl Iterator<Item = Pair>) -> u64 {
        let (queries, targets) = (&self.window.queries.codes, &self.window.targets.codes);
        let cells = |[query, target]: [usize; 2]| {
            queries.get(query).len() as u64 * targets.get(target).len() as u64
        };
        pairs.map(Pair::numbers).map(cells).sum()
    }

    fn compare(
        &self,
        pairs: &[Pair],
        strand: Strand,
        detail: Detail,
        cutoff: Option<Score>,
    ) -> Vec<Outcome> {
        let Window {
            plan,
            queries,
            targets,
            range,
            ..
        } = self.window;
        if pairs.is_empty() || plan.alphabet.is_none() {
            return Vec::from_iter(pairs.iter().map(|&pair| self.compare_texts(pair, cutoff)));
        }
        // Planning takes time for every sequence of a batch, so it gets only those of this window.
        let of_targets = match plan.pairing {
            Pairing::Zip => range.clone(),
            _ => 0..targets.codes.count(),
        };
        let mut sequences =
            Vec::from_iter(of_targets.clone().map(|index| targets.codes.get(index)));
        let first_query = if plan.pairing.is_one_set() && strand == Strand::Forward {
            range.start
        } else {
            let codes = if strand == Strand::Forward {
                &queries.codes
            } else {
                &queries.reversed
            };
            sequences.extend(range.clone().map(|index| codes.get(index)));
            of_targets.len()
        };
        let place = |index: u32, among: &Range<usize>| index - among.start as u32;
        let pairs = Vec::from_iter(pairs.iter().map(|pair| Pair {
            query: first_query as u32 + place(pair.query, range),
            target: place(pair.target, &of_targets),
        }));
        let batch = Batch {
            method: &plan.aligner.method,
            sequences: &sequences,
            detail,
            cutoff,
            monitor: self.monitor,
        };
        batch.compare(&pairs)
    }

    fn compare_texts(&self, pair: Pair, cutoff: Option<Score>) -> Outcome {
        let Window {
            plan,
            queries,
            targets,
            ..
        } = self.window;
        let [query, target] = pair.numbers();
        let (Letters::Text(query), Letters::Text(target)) = (
            queries.entries[query].letters(),
            targets.entries[target].letters(),
        ) else {
            unreachable!("a run without an alphabet holds texts");
        };
        let reaches = |score| cutoff.is_none_or(|cutoff| plan.merit(score) >= plan.merit(cutoff));
        match plan
            .aligner
            .method
            .align_symbols(query, target, self.monitor)
        {
            Some(alignment) if reaches(alignment.score()) => Outcome::Path(Box::new(alignment)),
            _ => Outcome::Dropped,
        }
    }
}

fn found(pair: Pair, strand: Strand, outcome: Outcome) -> Option<Found> {
    let (score, alignment) = match outcome {
        Outcome::Dropped => return None,
        Outcome::Score(score) => (score, None),
        Outcome::Path(alignment) => (alignment.score(), Some(alignment)),
    };
    Some(Found {
        pair,
        strand,
        score,
        alignment,
    })
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_top_of_each_query_is_that_of_a_stable_sort() {
        let mut random = fastrand::Rng::with_seed(1);
        for top in [0, 1, 2, 7, 40, usize::MAX] {
            let items =
                Vec::from_iter((0..300).map(|index| (index / 60, random.i64(-9..9), index)));
            let expected = items.chunks(60).flat_map(|own| {
                let mut own = own.to_vec();
                own.sort_by_key(|item| -item.1);
                own.into_iter().take(top)
            });
            let mut kept = items.clone();
            super::keep_top(&mut kept, top, |item| item.0, |item| item.1);
            assert_eq!(kept, Vec::from_iter(expected), "top {top}");
        }
    }
}
