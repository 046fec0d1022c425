//! The best result over all rotations of the target. `docs/circles.md` has the proofs.
//!
//! A rotation is a window of the target written twice, so one table holds the paths of many, and
//! bounds them all. [`solve`] sorts the paths of a mode into kinds, each with a branch and bound:
//!
//! - [`whole`]: the whole query is aligned.
//! - [`span`]: part of the query, on at most one turn of the target.
//! - [`turn`]: part of the query, on exactly one turn.
//!
//! They share a [`search`], which a [`guess`] starts off. Most reads need only [`unrolled`].

mod guess;
mod ring;
mod search;
mod solve;
mod span;
#[cfg(test)]
mod tests;
mod turn;
mod unrolled;
mod whole;

use foldhash::HashMap;
use rayon::prelude::*;

use crate::Strand;
use crate::engine::batch::{Batch, Detail, Outcome, Pair};
use crate::engine::monitor::Uncounted;
use crate::engine::single::Request;
use guess::Guess;
use ring::Ring;
use search::{Methods, Search};
use solve::{Found, solve};

/// The result for a query and a circle. If it is dropped, the strand and the rotation mean nothing.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Rotated {
    pub(crate) strand: Strand,
    /// The outcome is that against `target[rotation..]` followed by `target[..rotation]`.
    pub(crate) rotation: usize,
    pub(crate) outcome: Outcome,
}

/// Compares each query with every rotation of its target, on the current rayon pool.
///
/// `reversed[i]` is `pairs[i]` with the other strand of the query, which wins only if it is better.
/// If the monitor cancels, there are as many results, but they mean nothing.
pub(crate) fn compare(batch: &Batch, pairs: &[Pair], reversed: Option<&[Pair]>) -> Vec<Rotated> {
    let codes = |number: u32| batch.sequences[number as usize];
    let mut rings = HashMap::default();
    for pair in pairs {
        rings
            .entry(pair.target)
            .or_insert_with(|| Ring::new(codes(pair.target)));
    }
    // How many tables a pair takes is not known beforehand, so it counts once, when it is done.
    let uncounted = Batch {
        monitor: &Uncounted(batch.monitor),
        ..*batch
    };
    let methods = Methods::new(batch.method);
    let request = Request {
        cutoff: batch.least_score(),
        parallel: pairs.len() < rayon::current_num_threads(),
        monitor: uncounted.monitor,
    };
    let strands: Vec<_> = [(Strand::Forward, pairs)]
        .into_iter()
        .chain(reversed.map(|pairs| (Strand::Reverse, pairs)))
        .map(|(strand, pairs)| {
            (
                strand,
                pairs,
                unrolled::in_lanes(&uncounted, &methods.local, pairs, &rings),
            )
        })
        .collect();
    let one = |(index, pair): (usize, &Pair)| {
        let ring = &rings[&pair.target];
        let sides = strands.iter().map(|(strand, pairs, unrolled)| Side {
            strand: *strand,
            query: codes(pairs[index].query),
            unrolled: unrolled[index].as_ref(),
        });
        let rotated = better_strand(&methods, sides, ring, request, batch.detail);
        batch.monitor.advance(batch.cells(*pair));
        rotated.unwrap_or(Rotated {
            strand: Strand::Forward,
            rotation: 0,
            outcome: Outcome::Dropped,
        })
    };
    pairs.par_iter().enumerate().map(one).collect()
}

/// One strand of a query.
struct Side<'a> {
    strand: Strand,
    query: &'a [u8],
    /// Its outcome against the unrolled target, if the lanes have been there.
    unrolled: Option<&'a Outcome>,
}

/// `None` if both are below the cutoff, or if cancelled.
fn better_strand<'a>(
    methods: &Methods,
    sides: impl Iterator<Item = Side<'a>>,
    ring: &Ring,
    mut request: Request,
    detail: Detail,
) -> Option<Rotated> {
    let with_guess = |side: Side<'a>| match side.unrolled {
        Some(Outcome::Path(_) | Outcome::Dropped) => (Guess::default(), side),
        _ => (Guess::new(side.query, ring, request.monitor), side),
    };
    let mut sides: Vec<_> = sides.map(with_guess).collect();
    // The likelier strand goes first, and its score is the cutoff of the other.
    sides.sort_by_key(|(guess, _)| std::cmp::Reverse(guess.votes));
    let mut best: Option<(Side, Found)> = None;
    for (guess, side) in sides {
        if request.monitor.is_cancelled() {
            return None;
        }
        let search = Search::new(methods, side.query, ring, request);
        if let Some(found) = solve(search, guess, side.unrolled) {
            request.cutoff = found.score + i64::from(side.strand == Strand::Forward);
            best = Some((side, found));
        }
    }
    let (method, (side, found)) = (methods.given, best?);
    request.cutoff = found.score;
    let outcome = match (detail, found.alignment) {
        (Detail::Score, _) => Outcome::Score(method.scheme.to_score(found.score)),
        (Detail::Path, Some(alignment)) => Outcome::Path(alignment),
        (Detail::Path, None) => {
            let target = ring.window(found.rotation, found.rotation);
            Outcome::Path(Box::new(method.try_align(side.query, target, request)?))
        }
    };
    Some(Rotated {
        strand: side.strand,
        rotation: found.rotation,
        outcome,
    })
}
