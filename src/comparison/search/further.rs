//! The hits of a pair after its first.
//!
//! A hit leaves a free stretch of the target on either side. The best hit in such a stretch scores
//! no higher, so the best `n` of this tree are what taking the best remaining hit `n` times gives.

use std::borrow::Cow;
use std::cmp::Reverse;
use std::ops::Range;

use crate::Strand;
use crate::comparison::view::Found;
use crate::comparison::window::Window;
use crate::engine::batch::{Batch, Detail, Outcome, Pair};
use crate::engine::monitor::Monitor;
use crate::values::circle::{wrapped, wrapped_ranges};

struct Node {
    found: Found,
    /// Orders equal scores: by depth in the tree, then from left to right.
    rank: (usize, usize),
    /// The stretches beside it that have yet to be searched. On a circle they run on past the end.
    free: Vec<Range<usize>>,
}

/// A free stretch, with the index of its pair and the depth of a hit in it.
struct Stretch {
    tree: usize,
    depth: usize,
    range: Range<usize>,
}

/// Gives each of the `first` hits, which have their paths, those after it that `rate` accepts.
pub(super) fn with_further(
    window: &Window,
    first: Vec<Found>,
    rate: &dyn Fn(Found) -> Option<Found>,
    monitor: &dyn Monitor,
) -> Vec<Found> {
    let most = window.plan.options.hits_per_target;
    let mut trees = Vec::from_iter(first.into_iter().map(|found| {
        let (target, hit) = (
            window.entries(found.pair)[1],
            window.view(&found).alignment().target_range(),
        );
        let free = match target.is_circle() {
            true => vec![hit.end..hit.start + target.len(), 0..0],
            false => vec![0..hit.start, hit.end..target.len()],
        };
        vec![Node {
            found,
            rank: (0, 0),
            free,
        }]
    }));
    loop {
        let mut stretches = Vec::new();
        for (tree, nodes) in trees.iter_mut().enumerate() {
            nodes.sort_by_key(|node| (Reverse(node.found.score), node.rank));
            nodes.truncate(most);
            for node in nodes.iter_mut().take(most - 1) {
                let (free, depth) = (
                    node.free.drain(..).filter(|range| !range.is_empty()),
                    node.rank.0 + 1,
                );
                stretches.extend(free.map(|range| Stretch { tree, depth, range }));
            }
        }
        if stretches.is_empty() || monitor.is_cancelled() {
            return trees.into_iter().flatten().map(|node| node.found).collect();
        }
        let pairs = Vec::from_iter(
            stretches
                .iter()
                .map(|stretch| trees[stretch.tree][0].found.pair),
        );
        let best = best_in(window, &pairs, &stretches, monitor);
        for ((Stretch { tree, depth, range }, pair), (strand, outcome)) in
            stretches.into_iter().zip(pairs).zip(best)
        {
            let Outcome::Path(mut alignment) = outcome else {
                continue;
            };
            let hit = range.start + alignment.target.start..range.start + alignment.target.end;
            let start = wrapped(hit.start, window.entries(pair)[1].len());
            alignment.target = start..start + hit.len();
            trees[tree].extend(
                rate(Found::new(pair, strand, alignment.score, Some(alignment))).map(|found| {
                    Node {
                        found,
                        rank: (depth, hit.start),
                        free: vec![range.start..hit.start, hit.end..range.end],
                    }
                }),
            );
        }
    }
}

/// For each pair, the best hit in its stretch.
fn best_in(
    window: &Window,
    pairs: &[Pair],
    stretches: &[Stretch],
    monitor: &dyn Monitor,
) -> Vec<(Strand, Outcome)> {
    let Window {
        plan,
        queries,
        targets,
        range,
        ..
    } = window;
    let codes = Vec::from_iter(pairs.iter().zip(stretches).map(|(pair, stretch)| {
        let all = targets.codes.get(pair.target as usize);
        match wrapped_ranges(stretch.range.clone(), all.len()).map(|part| &all[part]) {
            [part, []] | [[], part] => Cow::Borrowed(part),
            parts => Cow::Owned(parts.concat()),
        }
    }));
    let mut sequences = Vec::from_iter(codes.iter().map(|codes| &**codes));
    let listed = Vec::from_iter(plan.options.strands().iter().map(|&strand| {
        let offset = sequences.len() as u32;
        sequences.extend(
            range
                .clone()
                .map(|query| queries.codes_of(strand).get(query)),
        );
        let listed = |(target, pair): (u32, &Pair)| Pair {
            query: offset + pair.query - range.start as u32,
            target,
        };
        Vec::from_iter((0..).zip(pairs).map(listed))
    }));
    let batch = Batch {
        method: &plan.aligner.method,
        sequences: &sequences,
        detail: Detail::Path,
        cutoff: None,
        monitor,
    };
    match listed.get(1) {
        Some(reversed) => batch.compare_strands(&listed[0], reversed),
        None => Vec::from_iter(std::iter::repeat(Strand::Forward).zip(batch.compare(&listed[0]))),
    }
}
