//! The targets of a database, laid out in lanes once for the upper bounds of all its queries.

use std::cmp::Reverse;
use std::sync::OnceLock;

use rayon::prelude::*;

use crate::Score;
use crate::engine::kernel::lanes::{Columns, Item, SharedGaps};
use crate::engine::monitor::Monitor;
use crate::engine::single::Method;

/// The least number of letters in a lane, so that little of it is padding.
const LANE_LETTERS: usize = 3000;

/// Bounds cost three fifths of scores, so they pay while less than one target in this many survives.
const TARGETS_A_SURVIVOR: usize = 3;

pub(crate) struct Shelf {
    /// Longest targets first.
    groups: Vec<Group>,
    /// The targets that get no bound.
    loose: Vec<u32>,
}

/// The targets that go through the lanes together.
struct Group {
    targets: Vec<u32>,
    /// By [`Columns::kind`].
    columns: [OnceLock<Columns>; 2],
}

impl Shelf {
    /// Takes the number of each target, with its length if a bound on its line holds for it.
    pub(crate) fn new(
        method: &Method,
        targets: impl Iterator<Item = (u32, Option<usize>)>,
    ) -> Self {
        let lanes = method.tuning.level.lanes::<i8>();
        let mut listed =
            Vec::from_iter(targets.map(|(number, length)| (length.unwrap_or(0), number)));
        listed.sort_unstable_by_key(|&target| Reverse(target));
        let mut left: usize = listed.iter().map(|target| target.0).sum();
        let (mut groups, mut loose, mut room) = (Vec::<Group>::new(), Vec::new(), 0_usize);
        for (length, number) in listed {
            // The other lanes would wait for a target that is longer than their share.
            if length == 0 || (groups.is_empty() && length * lanes > left) {
                loose.push(number);
            } else {
                // A group ends with a whole round of lanes, and leaves no small one behind.
                let ends = |group: &Group| {
                    room == 0
                        && group.targets.len().is_multiple_of(lanes)
                        && left > lanes * LANE_LETTERS
                };
                if groups.last().is_none_or(ends) {
                    groups.push(Group {
                        targets: Vec::new(),
                        columns: Default::default(),
                    });
                    room = lanes * LANE_LETTERS.max(length);
                }
                let last = groups.len() - 1;
                groups[last].targets.push(number);
                room = room.saturating_sub(length);
            }
            left -= length;
        }
        Self { groups, loose }
    }

    /// In any order, all targets but some whose bound on each of the query's `strands` fails
    /// `may_pass`. It runs on the current rayon pool, and reports no progress.
    pub(crate) fn sift<'a>(
        &self,
        method: &Method,
        strands: &[&[u8]],
        codes: &(dyn Fn(u32) -> &'a [u8] + Sync),
        may_pass: &(dyn Fn(u32, Score) -> bool + Sync),
        monitor: &dyn Monitor,
    ) -> Vec<u32> {
        let (mut open, scheme) = (self.loose.clone(), method.rules(true).scheme);
        let all = |groups: &[Group]| {
            groups
                .iter()
                .flat_map(|group| group.targets.clone())
                .collect::<Vec<_>>()
        };
        let Some(bound) = SharedGaps::new(scheme).filter(|_| !self.groups.is_empty()) else {
            return [open, all(&self.groups)].concat();
        };
        let survivors = |group: &Group| {
            let mut is_open = vec![false; group.targets.len()];
            for &rows in strands {
                let columns = group.columns[Columns::kind(rows)].get_or_init(|| {
                    let item = |&target: &u32| Item {
                        rows,
                        columns: codes(target),
                        query_in_rows: true,
                    };
                    Columns::new(
                        method.tuning.level,
                        &Vec::from_iter(group.targets.iter().map(item)),
                    )
                });
                for ((is_open, &target), bound) in is_open
                    .iter_mut()
                    .zip(&group.targets)
                    .zip(bound.bounds(columns, rows, monitor))
                {
                    *is_open |= bound.is_none_or(|bound| may_pass(target, scheme.to_score(bound)));
                }
            }
            Vec::from_iter(
                (group.targets.iter().zip(is_open))
                    .filter_map(|(&target, is_open)| is_open.then_some(target)),
            )
        };
        let (longer, [probe, shorter @ ..]) = self.groups.split_at(self.groups.len() / 2) else {
            unreachable!("there is a group");
        };
        let probed = survivors(probe);
        if probed.len() * TARGETS_A_SURVIVOR < probe.targets.len() {
            open.par_extend(longer.par_iter().chain(shorter).flat_map_iter(survivors));
        } else {
            open.extend([all(longer), all(shorter)].concat());
        }
        [open, probed].concat()
    }
}
