//! Modes with free target ends, against the target with part of a second turn.
//!
//! That table holds every path of every rotation that can be optimal. In local and semiglobal mode,
//! if its own best path takes at most one turn, that is the answer, and the very path that the tie
//! rule gives in its rotation. In overlap mode, the local score is a bound.

use foldhash::HashMap;

use super::ring::Ring;
use super::search::Search;
use crate::engine::batch::{Batch, Detail, Outcome, Pair};
use crate::engine::kernel::Rules;
use crate::engine::single::Method;
use crate::{Alignment, Mode};

/// Queries longer than this many tiles gain more from a guess and a cutoff than from the lanes.
const TILES_IN_LANES: usize = 8;

pub(super) fn serves(method: &Method) -> bool {
    method.mode == Mode::Local || method.mode.free_ends() == Mode::Semiglobal.free_ends()
}

/// Whether the query may hang over one end of the target, and stop short of the other.
pub(super) fn overlaps(method: &Method) -> bool {
    let Rules { free, local, .. } = method.rules(true);
    !local && ((free.first_rows && free.last_columns) || (free.last_rows && free.first_columns))
}

/// How much of a second turn an optimal path with free target ends can need.
pub(super) fn overhang(search: &Search) -> usize {
    overhang_for(search.methods.given, search.query.len(), search.ring)
}

fn overhang_for(method: &Method, query: usize, ring: &Ring) -> usize {
    // With more deletions than this, a path loses to leaving the whole query in one gap.
    let scheme = &method.scheme;
    let at_stake = (scheme.best_pair + scheme.extend) * query as i64 + scheme.open;
    let span = at_stake
        .checked_div(scheme.extend)
        .and_then(|deletions| usize::try_from(deletions).ok()?.checked_add(query));
    // Rounded, so that reads of like length share their target.
    let span = span.and_then(usize::checked_next_power_of_two);
    span.unwrap_or(usize::MAX).min(ring.period - 1)
}

/// The first and the last rotation of the table. Local ties go to the first end and semiglobal ones
/// to the last, so the unrotated target stands at that side.
fn rotations(method: &Method, query: usize, ring: &Ring) -> (usize, usize) {
    let overhang = overhang_for(method, query, ring);
    match method.mode {
        Mode::Local => (0, overhang),
        _ => (ring.len() - overhang, ring.len()),
    }
}

/// The outcomes of the pairs with short queries, all in one batch.
pub(super) fn in_lanes(
    batch: &Batch,
    local: &Method,
    pairs: &[Pair],
    rings: &HashMap<u32, Ring>,
) -> Vec<Option<Outcome>> {
    let mut outcomes = vec![None; pairs.len()];
    let (method, detail) = if serves(batch.method) {
        // Only the path shows whether it fits in one turn.
        (batch.method, Detail::Path)
    } else if overlaps(batch.method) && local.scheme.best_pair > 0 {
        (local, Detail::Score)
    } else {
        return outcomes;
    };
    let (mut sequences, mut numbers) = (batch.sequences.to_vec(), HashMap::default());
    let (mut places, mut unrolled) = (Vec::new(), Vec::new());
    for (place, &pair) in pairs.iter().enumerate() {
        let (query, ring) = (sequences[pair.query as usize].len(), &rings[&pair.target]);
        if query < TILES_IN_LANES * method.tuning.tile {
            let (first, last) = rotations(method, query, ring);
            let target = *numbers
                .entry((pair.target, first, last))
                .or_insert_with(|| {
                    sequences.push(ring.window(first, last));
                    sequences.len() as u32 - 1
                });
            places.push(place);
            unrolled.push(Pair { target, ..pair });
        }
    }
    let batch = Batch {
        sequences: &sequences,
        method,
        detail,
        ..*batch
    };
    for (place, outcome) in places.into_iter().zip(batch.compare(&unrolled)) {
        outcomes[place] = Some(outcome);
    }
    outcomes
}

/// The alignment with the unrolled target. `None` if below the cutoff, as every rotation then is.
pub(super) fn align(search: &Search, in_lanes: Option<&Outcome>) -> Option<Box<Alignment>> {
    let (method, needed) = (search.methods.given, search.needed(0));
    match in_lanes {
        Some(Outcome::Path(alignment)) => {
            (method.scheme.at_least(alignment.score) >= needed).then(|| alignment.clone())
        }
        Some(_) => None,
        None => {
            let (first, last) = rotations(method, search.query.len(), search.ring);
            let target = search.ring.window(first, last);
            (method.try_align(search.query, target, search.request(needed))).map(Box::new)
        }
    }
}

/// A rotation that holds the alignment, and the alignment in it. `None` if it takes over a turn.
pub(super) fn roll_up(
    search: &Search,
    mut alignment: Box<Alignment>,
) -> Option<(usize, Box<Alignment>)> {
    let (method, length) = (search.methods.given, search.ring.len());
    let (first, last) = rotations(method, search.query.len(), search.ring);
    let (start, end) = (first + alignment.target.start, first + alignment.target.end);
    if end - start > length {
        return None;
    }
    let rotation = if first == 0 && end <= length {
        0
    } else {
        start.min(last)
    };
    alignment.target = start - rotation..end - rotation;
    Some((rotation % length, alignment))
}
