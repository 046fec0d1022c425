//! Which searches a mode needs, and in what order. The order is part of the tie rule.

use super::guess::Guess;
use super::search::Search;
use super::span::{self, Clip};
use super::{turn, unrolled, whole};
use crate::engine::batch::Outcome;
use crate::{Alignment, Mode};

/// The best rotation for one strand.
pub(super) struct Found {
    pub(super) score: i64,
    pub(super) rotation: usize,
    /// The alignment with that rotation, if it came for free.
    pub(super) alignment: Option<Box<Alignment>>,
}

/// `None` if below the cutoff. `in_lanes` is the outcome against the unrolled target, if known.
pub(super) fn solve(mut search: Search, guess: Guess, in_lanes: Option<&Outcome>) -> Option<Found> {
    let (method, ring) = (search.methods.given, search.ring);
    let free = method.rules(true).free;
    if search.query.is_empty() || ring.period == 1 {
        search.try_rotation(method, 0);
    } else if unrolled::overlaps(method) {
        overlap(&mut search, guess, in_lanes);
    } else {
        if guess.votes > 0 {
            let has_room = free.first_columns && free.last_columns;
            search.try_rotation(method, if has_room { guess.around } else { guess.start });
            search.keep_only_the_score();
        }
        if unrolled::serves(method) {
            let alignment = unrolled::align(&search, in_lanes)?;
            if let Some((rotation, alignment)) = unrolled::roll_up(&search, alignment) {
                return Some(Found {
                    score: method.scheme.at_least(alignment.score),
                    rotation,
                    alignment: Some(alignment),
                });
            }
        }
        let [clips_query, clips_target] = free.by_side();
        if method.mode == Mode::Local {
            span::search(&mut search, Clip::Both);
        } else if !clips_query {
            whole::search(&mut search);
        } else {
            if clips_target {
                whole::search(&mut search);
            }
            turn::search(&mut search, guess.start);
        }
    }
    search.best.map(|(score, rotation)| Found {
        score,
        rotation,
        alignment: None,
    })
}

/// For modes in which the query may hang over one end of the target, and stop short of the other.
fn overlap(search: &mut Search, guess: Guess, in_lanes: Option<&Outcome>) {
    let (methods, free) = (search.methods, search.methods.given.rules(true).free);
    let clips_start = free.first_rows && free.last_columns;
    let clips_end = free.last_rows && free.first_columns;
    match in_lanes {
        Some(&Outcome::Score(local)) => search.limit(methods.local.scheme.at_least(local)),
        Some(_) => return,
        None => {}
    }
    search.try_rotation(methods.given, guess.around);
    search.close_ties();
    if !search.is_open(0) {
        return;
    }
    // Against a high score of the other strand a loose bound will do, and its cells are narrower.
    let (query, length, last) = (search.query, search.ring.len(), search.ring.period - 1);
    let is_outclassed = search.best.is_none() && search.needed(0) > 2 * search.gaps(last);
    if is_outclassed && !search.window_may_win(methods.given, (0, last)) {
        return;
    }
    // One local table bounds every rotation, and settles a query with a clean end.
    let target = search.ring.window(0, unrolled::overhang(search));
    let request = search.request(search.needed(0));
    let Some(local) = methods.local.try_align(query, target, request) else {
        return;
    };
    let score = methods.local.scheme.at_least(local.score);
    search.limit(score);
    if local.target.len() <= length && clips_start && local.query.end == query.len() {
        search.best = Some((score, local.target.start % length));
    } else if local.target.len() <= length && clips_end && local.query.start == 0 {
        search.best = Some((score, local.target.end % length));
    }
    if clips_start {
        span::search(search, Clip::Start);
    }
    if clips_end {
        span::search(search, Clip::End);
    }
    if free.first_rows && free.last_rows {
        turn::search(search, guess.start);
    }
}
