//! Paths through the whole query. One sweep bounds each rotation of a window on its own.
//!
//! Let `D(s, e)` be the score against letters `s..e` of the doubled target, which has `2 * n`. Give
//! a path that starts in column `s` any head start `p(s)`. The last row then holds
//!
//! ```text
//! V(e) = max over s of p(s) + D(s, e),     so     D(r, r + n) <= V(r + n) - p(r)
//! ```
//!
//! With no head starts, that dismisses the rotations far from a good one. With
//! `p(s) = -D(s, last + n)`, from a sweep backwards, all starts tie at the far corner, and the bound
//! is exact wherever the best paths of the window run together for a stretch.

use std::cmp::Reverse;
use std::iter::{once, repeat};

use super::ring::backwards;
use super::search::Search;

/// Aligning this many rotations costs no more than bounding them.
const FEW: usize = 2;

#[derive(Clone, Copy)]
struct Candidate {
    rotation: usize,
    /// It scores no more than this, unless it is too poor to matter.
    bound: i64,
}

const DISMISSED: i64 = i64::MIN;

/// Of equally good rotations the first wins.
pub(super) fn search(search: &mut Search) {
    let candidate = |rotation| Candidate {
        rotation,
        bound: search.ceiling,
    };
    let mut all: Vec<_> = (0..search.ring.period).map(candidate).collect();
    let extend = search.methods.given.scheme.extend;
    tighten(search, &mut all, &vec![extend; search.ring.period - 1]);
    try_likeliest(search, &mut all);
    let mut pending = vec![all];
    while let Some(mut part) = pending.pop() {
        part.retain(|candidate| may_win(search, candidate));
        if part.len() <= FEW {
            (0..FEW).for_each(|_| try_likeliest(search, &mut part));
            continue;
        }
        // A window that is mostly one hole, as around the origin, is cheaper as two.
        let at = after_hole(&part).unwrap_or_else(|| {
            let deltas = head_starts(search, part[0].rotation, part[part.len() - 1].rotation);
            tighten(search, &mut part, &deltas);
            try_likeliest(search, &mut part);
            part.len() / 2
        });
        let rest = part.split_off(at);
        let mut halves = [rest, part];
        halves.sort_by_key(|half| half.iter().map(|candidate| candidate.bound).max());
        pending.extend(halves);
    }
}

fn may_win(search: &Search, candidate: &Candidate) -> bool {
    candidate.bound >= search.needed(candidate.rotation) && search.is_open(candidate.rotation)
}

/// Aligns the rotation with the highest bound, unless that is too low.
fn try_likeliest(search: &mut Search, part: &mut [Candidate]) {
    let likeliest = (part.iter_mut()).min_by_key(|candidate| Reverse(candidate.bound));
    if let Some(candidate) = likeliest.filter(|candidate| may_win(search, candidate)) {
        search.try_rotation(&search.methods.whole, candidate.rotation);
        candidate.bound = DISMISSED;
    }
}

fn after_hole(part: &[Candidate]) -> Option<usize> {
    let width = part[part.len() - 1].rotation - part[0].rotation;
    let is_hole = |two: &[Candidate]| 2 * (two[1].rotation - two[0].rotation) > width;
    part.windows(2).position(is_hole).map(|before| before + 1)
}

/// The folded deltas of `p` from rotation `first` to `last`. Any row of a table gives valid ones,
/// so pruning can only loosen the bound.
fn head_starts(search: &Search, first: usize, last: usize) -> Vec<i64> {
    let (method, length, width) = (&search.methods.whole, search.ring.len(), last - first);
    let (scheme, rules) = (&method.scheme, method.rules(true));
    let edge = rules.edge(rules.free.last_columns);
    let window = search.ring.mirrored().window(length - last, length - first);
    let to_corner = scheme.extend * width as i64 - edge.rise(width);
    let request = search.request(search.needed(first) - to_corner);
    let top = once(edge.first).chain(repeat(edge.rest));
    let (start, mut scores) = method
        .last_row([&backwards(search.query), window], top, request)
        .unwrap_or_default();
    if rules.free.first_columns {
        running_maximum(&mut scores);
    }
    let delta = |column: usize| match scores.get(column.wrapping_sub(start)..) {
        Some([before, after, ..]) => after - before + scheme.extend,
        _ => rules.edge(rules.free.first_columns).rest,
    };
    (length..length + width).rev().map(delta).collect()
}

/// Lowers the bounds by one sweep, with the head starts whose folded deltas are given.
fn tighten(search: &Search, part: &mut [Candidate], deltas: &[i64]) {
    let (method, first) = (&search.methods.whole, part[0].rotation);
    let (scheme, rules) = (&method.scheme, method.rules(true));
    let (mut folded, mut highest, mut head_starts) = (0, 0, vec![0]);
    for (index, delta) in deltas.iter().enumerate() {
        folded += delta;
        highest = folded.max(highest);
        head_starts.push(folded - scheme.extend * (index as i64 + 1));
    }
    // Past the last rotation the top row goes on for free, or as a gap from the best start.
    let mut edge = rules.edge(rules.free.first_columns);
    if !rules.free.first_columns {
        edge.first += highest - folded;
    }
    let top = (deltas.iter().copied().chain([edge.first])).chain(repeat(edge.rest));
    let needed = |rotation: usize| search.needed(rotation) + head_starts[rotation - first];
    let cutoff = part.iter().map(|each| needed(each.rotation)).min();
    let request = search.request(cutoff.expect("a part is not empty"));
    let window = search.ring.window(first, first + deltas.len());
    let (start, mut scores) = method
        .last_row([search.query, window], top, request)
        .unwrap_or_default();
    if rules.free.last_columns {
        running_maximum(&mut scores);
    }
    let beyond = scores.last().filter(|_| rules.free.last_columns);
    for Candidate { rotation, bound } in part {
        let offset = *rotation - first;
        let index = (offset + search.ring.len()).checked_sub(start);
        let score = index.and_then(|index| scores.get(index).or(beyond));
        *bound = score.map_or(DISMISSED, |score| (score - head_starts[offset]).min(*bound));
    }
}

/// With a free end, a path may as well stop in any column before.
fn running_maximum(scores: &mut [i64]) {
    let mut highest = i64::MIN;
    for score in scores {
        highest = highest.max(*score);
        *score = highest;
    }
}
