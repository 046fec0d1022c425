//! The hits among short targets that lie ready in lanes, with no planning for a pair.

use std::ops::Range;

use rayon::prelude::*;

use super::top::Top;
use super::view::Found;
use super::window::Window;
use crate::Strand;
use crate::engine::short::ShortTargets;

/// Those that reach the cutoff and the top, in the order of their queries.
pub(super) fn hits(window: &Window, targets: &ShortTargets) -> Vec<Found> {
    let Range { start, end } = window.range;
    let step = window.range.len().div_ceil(rayon::current_num_threads());
    let firsts = (start..end).into_par_iter().step_by(step);
    let parts = firsts.map(|first| of_queries(window, first..end.min(first + step), targets));
    let joined = parts.reduce_with(|mut all, later| {
        all.extend(later);
        all
    });
    joined.unwrap_or_default()
}

fn of_queries(window: &Window, queries: Range<usize>, targets: &ShortTargets) -> Vec<Found> {
    let (plan, options) = (&window.plan, &window.plan.options);
    let unit = plan.merit(1.into()).millionths();
    let merit = |result: u32| i64::from(result) * unit;
    let least = (options.cutoff).map_or(i64::MIN, |cutoff| plan.merit(cutoff).millionths());
    let mut top = (options.top.filter(|_| !options.filters_by_path())).map(Top::new);
    let (mut found, mut forward, mut reverse) = (Vec::new(), Vec::new(), Vec::new());
    for query in queries {
        let hit = |target, (strand, result): (Strand, u32)| {
            Found::whole(query, target as u32, strand, result)
        };
        for range in (window.targets_of(query).into_iter()).filter(|range| !range.is_empty()) {
            targets.results(window.queries.codes.get(query), range.clone(), &mut forward);
            if options.both_strands {
                targets.results(
                    window.queries.reversed.get(query),
                    range.clone(),
                    &mut reverse,
                );
            }
            let better = |(index, &result): (usize, &u32)| match reverse.get(index) {
                Some(&other) if merit(other) > merit(result) => (Strand::Reverse, other),
                _ => (Strand::Forward, result),
            };
            let results = range.zip(forward.iter().enumerate().map(better));
            if top.is_none() && options.cutoff.is_none() {
                found.extend(results.map(|(target, result)| hit(target, result)));
                continue;
            }
            for (target, result) in results.filter(|&(_, (_, result))| merit(result) >= least) {
                match &mut top {
                    Some(top) => top.offer(merit(result.1), (target, result)),
                    None => found.push(hit(target, result)),
                }
            }
        }
        let best = top.iter_mut().flat_map(Top::take);
        found.extend(best.map(|(_, (target, result))| hit(target, result)));
    }
    found
}
