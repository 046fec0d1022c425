//! Upper bounds on local scores, and the choice of when they are worth their cost.
//!
//! Bounding a pair costs three fifths of scoring it. So it pays where most pairs then stay below
//! the cutoff. A few *probes* test that before anything is planned, and an account of gains and
//! losses ends the attempt as soon as it stops paying.

use std::sync::atomic::{AtomicI64, Ordering::Relaxed};

use rayon::prelude::*;

use super::job::{Kind, Task, Width};
use super::pairs::{Batch, Detail, Pair};
use super::plan;
use crate::engine::kernel::lanes::{Columns, SharedGaps};
use crate::{Mode, Score};

/// A probe is this many pairs that share a sequence. There is one for each `PAIRS_A_PROBE`.
const PROBE: usize = 64;
const PAIRS_A_PROBE: usize = 2048;
const MOST_PROBES: usize = 3;

/// The attempt ends once it has lost this part of all cells since it last stood at its best.
const STAKE: i64 = 20;

/// What planning a pair costs, in cells.
const PLANNING: i64 = 4000;

/// A sequence too long for the lanes of one round gives the rows in the next.
const ROUNDS: usize = 3;

/// The index of a pair and its bound; `None` if that is too high for the lanes.
type Bounded = (u32, Option<i64>);

impl Batch<'_> {
    /// For each pair, a score that it does not exceed. `None` unless the mode is local and the
    /// scoring has a cheap bound. It runs on the current rayon pool, and reports no progress.
    pub(crate) fn upper_bounds(&self, pairs: &[Pair]) -> Option<Vec<Score>> {
        if !self.has_bounds() {
            return None;
        }
        let scheme = &self.method.scheme;
        let by_length = |&pair: &Pair| {
            let (query, target) = self.codes(pair);
            scheme.best_pair * query.len().min(target.len()) as i64
        };
        let mut bounds = Vec::from_iter(pairs.iter().map(by_length));
        let all = Vec::from_iter(0..pairs.len() as u32);
        for (index, bound) in self.bounds(pairs, all, &|_| (), &|| true) {
            let known = &mut bounds[index as usize];
            *known = bound.map_or(*known, |bound| bound.min(*known));
        }
        Some(
            bounds
                .into_iter()
                .map(|bound| scheme.to_score(bound))
                .collect(),
        )
    }

    /// Takes pairs whose bound is below the cutoff out of `open`, and counts them as progress.
    pub(super) fn drop_bounded(&self, pairs: &[Pair], open: &mut Vec<u32>) {
        let cutoff = self.least_score();
        if cutoff <= 0 || !self.has_bounds() {
            return;
        }
        let cells = |index: u32| self.cells(pairs[index as usize]);
        let is_dropped = |&(_, bound): &Bounded| bound.is_some_and(|bound| bound < cutoff);
        // In cells of the exact pass. A survivor costs more than its bound: it has less company in lanes.
        let gain = |bounded: &[Bounded]| -> i64 {
            let each = bounded.iter().map(|one| match is_dropped(one) {
                true => cells(one.0) as i64 * 2 / 5,
                false => -(cells(one.0) as i64 * 3 / 2) - PLANNING,
            });
            each.sum()
        };
        let pays = |probe| gain(&self.bounds(pairs, probe, &|_| (), &|| true)) > 0;
        if !probes(pairs, open).any(pays) {
            return;
        }
        let stake = open.iter().map(|&index| cells(index) as i64 / STAKE).sum();
        let credit = AtomicI64::new(stake);
        let settle = |bounded: &[Bounded]| {
            let dropped = bounded.iter().filter(|one| is_dropped(one));
            self.monitor.advance(dropped.map(|one| cells(one.0)).sum());
            let gain = gain(bounded);
            credit.fetch_add(gain, Relaxed);
            credit.fetch_min(stake, Relaxed);
        };
        let mut dropped = vec![false; pairs.len()];
        for one in self.bounds(pairs, open.clone(), &settle, &|| credit.load(Relaxed) >= 0) {
            dropped[one.0 as usize] = is_dropped(&one);
        }
        open.retain(|&index| !dropped[index as usize]);
    }

    fn has_bounds(&self) -> bool {
        self.method.mode == Mode::Local && SharedGaps::new(&self.method.scheme).is_some()
    }

    /// Bounds those of `open` that can share their rows in lanes, as long as it `goes_on`.
    /// `settle` sees the results of each job.
    fn bounds(
        &self,
        pairs: &[Pair],
        mut open: Vec<u32>,
        settle: &(dyn Fn(&[Bounded]) + Sync),
        goes_on: &(dyn Fn() -> bool + Sync),
    ) -> Vec<Bounded> {
        let scores = Batch {
            detail: Detail::Score,
            ..*self
        };
        let goes_on = || goes_on() && !self.monitor.is_cancelled();
        let mut bounded = Vec::with_capacity(open.len());
        for _ in 0..ROUNDS {
            if open.is_empty() || !goes_on() {
                break;
            }
            let (mut jobs, rest): (Vec<_>, Vec<_>) =
                plan::jobs(&scores, pairs, &open, Some(Width::Byte))
                    .into_iter()
                    .partition(|job| {
                        matches!(
                            job.kind,
                            Kind::Lanes {
                                shared_rows: true,
                                ..
                            }
                        )
                    });
            if jobs.is_empty() {
                break;
            }
            // Chance scores grow with the length, so the jobs that are least likely to pay come last.
            jobs.sort_by_key(|job| self.sequences[job.tasks[0].rows as usize].len());
            let results: Vec<_> = (jobs.iter().take_while(|_| goes_on()).par_bridge())
                .map(|job| self.bound(&job.tasks))
                .inspect(|bounded| settle(bounded))
                .collect();
            bounded.extend(results.into_iter().flatten());
            open = rest
                .iter()
                .flat_map(|job| &job.tasks)
                .map(|task| task.index)
                .collect();
        }
        bounded
    }

    /// Bounds tasks that share their rows.
    pub(super) fn bound(&self, tasks: &[Task]) -> Vec<Bounded> {
        let items = Vec::from_iter(tasks.iter().map(|task| task.item(self.sequences)));
        let columns = Columns::new(self.method.tuning.level, &items);
        let bounds = SharedGaps::new(self.method.rules(tasks[0].query_in_rows).scheme)
            .expect("the scoring has a bound")
            .bounds(&columns, items[0].rows, self.monitor);
        tasks.iter().map(|task| task.index).zip(bounds).collect()
    }
}

/// Samples of `open`, each the pairs of one query or of one target, evenly spread.
fn probes(pairs: &[Pair], open: &[u32]) -> impl Iterator<Item = Vec<u32>> {
    let count = (open.len() / PAIRS_A_PROBE).min(MOST_PROBES);
    (0..count).map(move |probe| {
        let pivot = pairs[open[open.len() / (2 * count) * (2 * probe + 1)] as usize].numbers();
        let sharing = |side: usize| {
            let shares = |&index: &u32| pairs[index as usize].numbers()[side] == pivot[side];
            Vec::from_iter(open.iter().copied().filter(shares))
        };
        let most = std::cmp::max_by_key(sharing(0), sharing(1), Vec::len);
        let step = (most.len() / PROBE).max(1);
        most.into_iter().step_by(step).take(PROBE).collect()
    })
}
