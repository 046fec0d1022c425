//! Finds the hits of a window: those that pass the filters, and the best of each query.

use std::sync::Arc;

use super::controls::Warning;
use super::operands::Operands;
use super::pitfalls;
use super::settings::Options;
use super::short;
use super::top::Top;
use super::view::Found;
use super::window::Window;
use crate::engine::batch::{Detail, Pair};
use crate::engine::monitor::Monitor;
use crate::engine::short::ShortTargets;
use crate::{Role, Score, Strand};

/// What is left to do for the pairs of a window.
pub(super) enum Work {
    All,
    /// All, of which the targets are ready in lanes.
    Short(Arc<ShortTargets>),
    /// No other pair can be a hit.
    Candidates(Vec<Pair>),
    /// These are all that reach the cutoff.
    Scored(Vec<Found>),
    /// These are what [`screen`] has left.
    Screened(Vec<Found>),
}

/// Whether scores are computed first, so that only the survivors are traced.
pub(super) fn screens(options: &Options, detail: Detail) -> bool {
    let top_by_score = options.top.is_some() && !options.filters_by_path();
    detail == Detail::Path
        && options.has_one_result_a_pair()
        && (options.cutoff.is_some() || top_by_score)
}

/// How many times each cell is reported as progress.
pub(super) fn passes(options: &Options, detail: Detail) -> u32 {
    1 + u32::from(screens(options, detail))
}

/// The first pass: the pairs that no limit on the result drops. By query, and then by target; or
/// with a top by result, each query's best first.
pub(super) fn screen(
    window: &Window,
    work: Work,
    detail: Detail,
    monitor: &dyn Monitor,
) -> Vec<Found> {
    let options = &window.plan.options;
    let screens = screens(options, detail);
    let cells = match &work {
        Work::All | Work::Short(_) => window.cells(window.range.clone()) as u64,
        Work::Candidates(pairs) => window.cells_of(pairs.iter().copied()),
        Work::Scored(found) if screens => window.cells_of(found.iter().map(|found| found.pair)),
        Work::Scored(_) | Work::Screened(_) => 0,
    };
    let detail = if screens { Detail::Score } else { detail };
    let mut found = match work {
        Work::All => compare(window, &window.pairs(), detail, monitor),
        Work::Candidates(pairs) => compare(window, &pairs, detail, monitor),
        Work::Short(targets) => {
            let found = short::hits(window, &targets);
            monitor.advance(cells);
            found
        }
        Work::Scored(found) => {
            monitor.advance(cells);
            found
        }
        Work::Screened(found) => return found,
    };
    if !options.filters_by_path() {
        keep_top(window, &mut found);
    }
    if screens {
        monitor.advance(cells - window.cells_of(found.iter().map(|found| found.pair)));
    }
    found
}

/// The hits among what [`screen`] has `found`. With `warnings`, adds to them what a sample shows.
pub(super) fn select(
    window: &Window,
    mut found: Vec<Found>,
    detail: Detail,
    monitor: &dyn Monitor,
    warnings: Option<&mut Vec<Warning>>,
) -> Vec<Found> {
    let options = &window.plan.options;
    if screens(options, detail) {
        trace(window, &mut found, monitor);
    }
    if monitor.is_cancelled() {
        return Vec::new();
    }
    if let Some(warnings) = warnings.filter(|_| window.is_first) {
        warnings.extend(pitfalls::of_sample(window, &found));
    }
    if options.filters_by_path() {
        keep_hits(window, &mut found);
    }
    found
}

/// The pairs that reach the cutoff, or at least all of those that can be among the top.
fn compare(window: &Window, pairs: &[Pair], detail: Detail, monitor: &dyn Monitor) -> Vec<Found> {
    let options = &window.plan.options;
    let operands = Operands::new(window, pairs, monitor);
    let strand = (!options.both_strands).then_some(Strand::Forward);
    let exact = |pairs: &[Pair]| operands.compare(pairs, strand, detail, options.cutoff);
    let top = (options.top).filter(|&top| {
        !options.filters_by_path() && top < pairs.len() / window.range.len() / MANY_TO_ONE
    });
    let Some((top, bounds)) = top.and_then(|top| Some((top, operands.upper_bounds(pairs)?))) else {
        return exact(pairs);
    };
    // The pairs with the highest bounds tell each query a score that its top must reach.
    let bounded = Vec::from_iter(pairs.iter().copied().zip(bounds));
    let (mut promising, mut best) = (Vec::new(), Top::new(2 * top + PROMISING));
    for of_query in bounded.chunk_by(|a, b| a.0.query == b.0.query) {
        of_query
            .iter()
            .for_each(|&(pair, bound)| best.offer(bound.millionths(), pair));
        promising.extend(best.take().into_iter().map(|(_, pair)| pair));
    }
    promising.sort_unstable_by_key(|pair| pair.numbers());
    let mut found = exact(&promising);
    keep_top(window, &mut found);
    let mut needed = vec![options.cutoff; window.range.len()];
    for of_query in found
        .chunk_by(|a, b| a.pair.query == b.pair.query)
        .filter(|own| own.len() == top)
    {
        needed[of_query[0].pair.query as usize - window.range.start] =
            Some(of_query[top - 1].score);
    }
    let is_open = |&(pair, bound): &(Pair, Score)| {
        Some(bound) >= needed[pair.query as usize - window.range.start]
            && promising
                .binary_search_by_key(&pair.numbers(), |pair| pair.numbers())
                .is_err()
    };
    let open = Vec::from_iter(bounded.into_iter().filter(is_open).map(|(pair, _)| pair));
    found.extend(exact(&open));
    found.sort_by_key(|found| found.pair.numbers());
    monitor.advance(
        window.cells_of(pairs.iter().copied()) - window.cells_of(promising.into_iter().chain(open)),
    );
    found
}

/// Bounds pay for a top only if a query has this many times as many targets.
const MANY_TO_ONE: usize = 50;

/// The pairs that are computed first, beyond twice the top.
const PROMISING: usize = 32;

pub(super) fn keep_top(window: &Window, found: &mut Vec<Found>) {
    let Some(mut top) = window.plan.options.ranked().map(Top::new) else {
        return;
    };
    let mut all = std::mem::take(found).into_iter().peekable();
    while let Some(next) = all.next() {
        let ends_query = all
            .peek()
            .is_none_or(|after| after.pair.query != next.pair.query);
        top.offer(window.view(&next).merit(), next);
        if ends_query {
            found.extend(top.take().into_iter().map(|(_, found)| found));
        }
    }
}

/// Applies the filters on paths, and then the top.
pub(super) fn keep_hits(window: &Window, found: &mut Vec<Found>) {
    if window.plan.options.filters_by_path() {
        found.retain(|found| passes_filters(window, found));
    }
    keep_top(window, found);
}

fn passes_filters(window: &Window, found: &Found) -> bool {
    let (options, hit) = (&window.plan.options, window.view(found));
    (options.min_coverage).is_none_or(|least| hit.coverage(Role::Query).reaches(least))
        && (hit.identity()).is_some_and(|identity| {
            (options.min_identity).is_none_or(|least| identity.reaches(least))
        })
}

/// Gives each hit that has none its alignment.
pub(super) fn trace(window: &Window, found: &mut [Found], monitor: &dyn Monitor) {
    for strand in [Strand::Forward, Strand::Reverse] {
        let mut own = Vec::from_iter(
            found
                .iter_mut()
                .filter(|found| found.strand == strand && found.alignment.is_none()),
        );
        own.sort_unstable_by_key(|found| found.pair.numbers());
        let pairs = Vec::from_iter(own.iter().map(|found| found.pair));
        let operands = Operands::new(window, &pairs, monitor);
        for (found, traced) in
            own.into_iter()
                .zip(operands.compare(&pairs, Some(strand), Detail::Path, None))
        {
            found.alignment = traced.alignment;
        }
    }
}
