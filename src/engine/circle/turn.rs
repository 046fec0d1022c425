//! Paths that take exactly one turn of the target, and may leave out the query's free ends.

use super::search::Search;

/// Up to this many rotations are bounded by their core alone.
const NARROW: usize = 32;

/// Of equally good rotations the first wins. `hint` is a likely one, and steers only the splits.
pub(super) fn search(search: &mut Search, hint: usize) {
    let (methods, ring) = (search.methods, search.ring);
    let deletions = ring.len().saturating_sub(search.query.len()) as i64;
    let scheme = &methods.given.scheme;
    let pairs = search.query.len().min(ring.len()) as i64;
    search.ceiling = (search.ceiling).min(scheme.best_pair * pairs - scheme.extend * deletions);
    search.close_ties();
    let mut pending = vec![(0, ring.period - 1)];
    while let Some((first, last)) = pending.pop() {
        if !search.is_open(first) {
            continue;
        }
        if first == last {
            search.try_rotation(&methods.turn, first);
        } else if may_win(search, first, last) {
            // Scores fall with the distance from the best, so the farther the wider a part can be.
            let peak = search.best.map_or(hint, |(_, rotation)| rotation) % ring.period;
            if (first..=last).contains(&peak) {
                pending.extend((peak < last).then(|| (peak + 1, last)));
                pending.extend((peak > first).then(|| (first, peak - 1)));
                pending.push((peak, peak));
                continue;
            }
            let distance = |to: usize| to.abs_diff(peak).min(ring.period - to.abs_diff(peak));
            let near = ((last - first) / 2).min(distance(first).min(distance(last)) + NARROW / 2);
            let near = near.min(last - first - 1);
            pending.extend(match distance(first) <= distance(last) {
                true => [(first + near + 1, last), (first, first + near)],
                false => [(first, last - near - 1), (last - near, last)],
            });
        }
    }
}

/// False if no rotation from `first` to `last` can become the best.
fn may_win(search: &Search, first: usize, last: usize) -> bool {
    let (methods, ring, width) = (search.methods, search.ring, last - first);
    let scheme = &methods.given.scheme;
    let by_core = || search.core_may_win(&methods.within, search.query, ring, (first, last));
    // Two gaps make the path of any of the rotations a path through their window.
    let gaps = 2 * scheme.opening() + scheme.extend * width as i64;
    if width < NARROW.min(ring.len() / 4)
        || (2 * width <= ring.len() && search.flanks(width) < gaps)
    {
        return by_core();
    }
    let cutoff = search.needed(first) - gaps;
    let by_window = search.score(&methods.turn, ring.window(first, last), cutoff);
    // A query of more than a turn matches the gaps' letters too, which spoils that bound.
    by_window.is_some() && (search.query.len() <= ring.len() || by_core())
}
