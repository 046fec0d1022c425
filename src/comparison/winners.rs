//! The top of each record of one set, for which each pair is computed once.
//!
//! A first round goes through the triangle and offers each result to both records. Only the pairs
//! that win are then computed again, in the order in which they are reported.

use super::consumer::{Consumer, Needs};
use super::top::Top;
use super::view::Found;
use super::window::Window;
use crate::Error;
use crate::engine::batch::Pair;

/// Takes the merit of each hit of the first round.
pub(super) struct Merits {
    pub(super) paths: bool,
}

impl Consumer for Merits {
    type Piece = Vec<(Pair, i64)>;

    fn needs(&self) -> Needs {
        Needs {
            paths: self.paths,
            ..Needs::default()
        }
    }

    fn digest(&self, window: &Window, found: Vec<Found>) -> Result<Self::Piece, Error> {
        Ok(Vec::from_iter(
            found
                .iter()
                .map(|found| (found.pair, window.view(found).merit())),
        ))
    }
}

/// For each of so many `records`, its `top` partners.
pub(super) fn of(
    first_round: impl Iterator<Item = Result<Vec<(Pair, i64)>, Error>>,
    records: usize,
    top: usize,
) -> Result<Vec<Vec<u32>>, Error> {
    // Each record meets its partners in file order, so ties go as they should.
    let mut tops = vec![Top::new(top); records];
    for merits in first_round {
        for (pair, merit) in merits? {
            tops[pair.query as usize].offer(merit, pair.target);
            tops[pair.target as usize].offer(merit, pair.query);
        }
    }
    let partners =
        |mut top: Top<u32>| Vec::from_iter(top.take().into_iter().map(|(_, partner)| partner));
    Ok(tops.into_iter().map(partners).collect())
}
