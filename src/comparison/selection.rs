//! Finds the hits of a window: those that pass the filters, and the best of each query.

use std::cmp::Reverse;

use super::controls::{Controls, Warning};
use super::operands::Operands;
use super::pitfalls;
use super::settings::Options;
use super::view::Found;
use super::window::Window;
use crate::engine::batch::{Detail, Pair};
use crate::engine::monitor::Monitor;
use crate::{Role, Strand};

/// Whether scores are computed first, so that only the survivors are traced.
fn screens(options: &Options, detail: Detail) -> bool {
    let top_by_score = options.top.is_some() && !options.filters_by_path();
    detail == Detail::Path && (options.cutoff.is_some() || top_by_score)
}

/// How many times [`select`] reports each cell as progress.
pub(super) fn passes(options: &Options, detail: Detail) -> u32 {
    1 + u32::from(screens(options, detail))
}

/// The hits by query, and then by target; or with `top`, each query's best first.
pub(super) fn select(
    window: &Window,
    detail: Detail,
    controls: &Controls,
) -> (Vec<Found>, Vec<Warning>) {
    let options = &window.plan.options;
    let (operands, pairs) = (
        Operands::new(window, controls),
        window.pairs(window.range.clone()),
    );
    let (screens, strand) = (
        screens(options, detail),
        (!options.both_strands).then_some(Strand::Forward),
    );
    let mut found = operands.compare(
        &pairs,
        strand,
        if screens { Detail::Score } else { detail },
        options.cutoff,
    );
    let keep_top = |found: &mut Vec<Found>| {
        if let Some(top) = options.top {
            keep_top(
                found,
                top,
                |found| found.pair.query,
                |found| window.view(found).merit(),
            );
        }
    };
    if !options.filters_by_path() {
        keep_top(&mut found);
    }
    if screens {
        let traced = cells(window, found.iter().map(|found| found.pair));
        controls.advance(cells(window, pairs.iter().copied()) - traced);
        trace(&operands, &mut found);
    }
    if controls.is_cancelled() {
        return Default::default();
    }
    let mut warnings = Vec::new();
    if window.is_first && controls.heeds_warnings() {
        warnings = pitfalls::of_sample(window, &pairs, &found);
    }
    if options.filters_by_path() {
        found.retain(|found| passes_filters(window, found));
        keep_top(&mut found);
    }
    if controls.heeds_warnings() {
        warnings.extend(pitfalls::of_hits(window, &found));
    }
    (found, warnings)
}

fn passes_filters(window: &Window, found: &Found) -> bool {
    let (options, hit) = (&window.plan.options, window.view(found));
    (options.min_coverage).is_none_or(|least| hit.coverage(Role::Query).reaches(least))
        && (hit.identity()).is_some_and(|identity| {
            (options.min_identity).is_none_or(|least| identity.reaches(least))
        })
}

/// Gives each hit its alignment.
fn trace(operands: &Operands, found: &mut [Found]) {
    for strand in [Strand::Forward, Strand::Reverse] {
        let mut own = Vec::from_iter(found.iter_mut().filter(|found| found.strand == strand));
        own.sort_unstable_by_key(|found| found.pair.numbers());
        let pairs = Vec::from_iter(own.iter().map(|found| found.pair));
        for (found, traced) in
            own.into_iter()
                .zip(operands.compare(&pairs, Some(strand), Detail::Path, None))
        {
            *found = traced;
        }
    }
}

fn cells(window: &Window, pairs: impl Iterator<Item = Pair>) -> u64 {
    let (queries, targets) = (&window.queries.codes, &window.targets.codes);
    let cells = |[query, target]: [usize; 2]| {
        queries.get(query).len() as u64 * targets.get(target).len() as u64
    };
    pairs.map(Pair::numbers).map(cells).sum()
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
