//! Paths that take exactly one turn of the target, and may leave out the query's free ends.

use super::search::Search;

/// Up to this many rotations are bounded by their core alone.
const NARROW: usize = 32;

/// Of equally good rotations the first wins. `hint` is a likely one, and steers only the splits.
pub(super) fn search(search: &mut Search, hint: usize) {
    let (methods, ring) = (search.methods, search.ring);
    let (scheme, pairs) = (&methods.given.scheme, search.query.len().min(ring.len()));
    let perfect = scheme.best_pair * pairs as i64;
    let has_peak = 4 * search.ceiling >= perfect;
    let deletions = scheme.extend * (ring.len() - pairs) as i64;
    search.ceiling = search.ceiling.min(perfect - deletions);
    search.close_ties();
    let mut pending = vec![(0, ring.period - 1)];
    while let Some((first, last)) = pending.pop() {
        if first == last {
            search.try_rotation(&methods.turn, first);
        } else if search.is_open(first) && may_win(search, first, last) {
            let peak = search.best.map_or(hint, |(_, rotation)| rotation) % ring.period;
            if has_peak {
                split_at_peak(first, last, peak, ring.period, &mut pending);
            } else {
                let middle = first.midpoint(last);
                pending.extend([(middle + 1, last), (first, middle)]);
            }
        }
    }
}

/// Scores fall with the distance from the peak, so the farther a part is, the wider it can be.
fn split_at_peak(
    first: usize,
    last: usize,
    peak: usize,
    period: usize,
    parts: &mut Vec<(usize, usize)>,
) {
    if (first..=last).contains(&peak) {
        parts.extend((peak < last).then(|| (peak + 1, last)));
        parts.extend((peak > first).then(|| (first, peak - 1)));
        return parts.push((peak, peak));
    }
    let [before, after] = [first, last].map(|to| to.abs_diff(peak).min(period - to.abs_diff(peak)));
    let near = ((last - first) / 2).min(before.min(after) + NARROW / 2);
    parts.extend(match before <= after {
        true => [(first + near + 1, last), (first, first + near)],
        false => [(first, last - near - 1), (last - near, last)],
    });
}

/// False if no rotation from `first` to `last` can become the best.
fn may_win(search: &Search, first: usize, last: usize) -> bool {
    let (methods, ring, width) = (search.methods, search.ring, last - first);
    let by_core = || search.core_may_win(&methods.within, search.query, ring, (first, last));
    let has_less_slack = 2 * width <= ring.len() && search.flanks(width) < search.gaps(width);
    if width < NARROW.min(ring.len() / 4) || has_less_slack {
        return by_core();
    }
    // A query of more than a turn matches the whole window, which spoils that bound.
    search.window_may_win(&methods.turn, (first, last))
        && (search.query.len() <= ring.len() || by_core())
}
