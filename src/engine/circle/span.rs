//! Paths that leave out part of the query, and take at most one turn of the target.
//!
//! The best path in the window of some rotations is their best, if it fits in one turn. If not, the
//! rotations are split so that neither window holds it.

use super::ring::backwards;
use super::search::Search;
use super::unrolled::overhang;

/// Which ends of the query a path may leave out.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Clip {
    /// The rotation must then begin where the path does.
    Start,
    /// The mirror image of that.
    End,
    /// Local mode.
    Both,
}

/// Of equally good paths, the first that is found stays. A cutoff skips only worse ones.
pub(super) fn search(search: &mut Search, clip: Clip) {
    search.close_ties();
    let (local, length, mirrored) = (&search.methods.local, search.ring.len(), clip == Clip::End);
    let reversed = mirrored.then(|| backwards(search.query));
    let (query, ring) = match &reversed {
        Some(query) => (&query[..], search.ring.mirrored()),
        None => (search.query, search.ring),
    };
    let all = (0, overhang(search));
    let mut pending = vec![(all.0, all.1, search.ceiling)];
    while let Some((first, last, bound)) = pending.pop()
        && search.is_open(0)
    {
        let (window, request) = (ring.window(first, last), search.request(search.needed(0)));
        // A query of more than a turn ties over many rotations, and only their core shows that.
        let was_split = (first, last) != all && first < last;
        let may_win = bound >= request.cutoff
            && (!was_split || search.core_may_win(local, query, ring, (first, last)));
        let found = if !may_win {
            None
        } else if clip == Clip::Both {
            let alignment = local.try_align(query, window, request);
            alignment.map(|found| (local.scheme.at_least(found.score), found.target))
        } else {
            local.best_suffix([query, window], request)
        };
        let Some((score, span)) = found else { continue };
        let (start, end) = (first + span.start, first + span.end);
        if span.len() <= length {
            let rotation = if mirrored { 2 * length - start } else { start };
            search.best = Some((score, rotation % length));
        } else {
            let middle = start.midpoint(end - length - 1);
            pending.extend([(first, middle, score), (middle + 1, last, score)]);
        }
    }
}
