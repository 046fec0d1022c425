//! The stages that a list of pairs goes through.

use rayon::prelude::*;

use super::dedup::Dedup;
use super::job::Width;
use super::pairs::{Batch, Outcome, Pair};
use super::worker::Worker;
use super::{near, plan};

impl Batch<'_> {
    /// Compares any list of pairs on the current rayon pool. Outcomes are in the order of `pairs`.
    /// If the monitor cancels, there are as many, but they mean nothing.
    pub(crate) fn compare(&self, pairs: &[Pair]) -> Vec<Outcome> {
        self.compare_above(pairs, &[])
    }

    /// The same, but a pair that scores below its own integer in `floors` may be dropped too.
    pub(super) fn compare_above(&self, pairs: &[Pair], floors: &[i64]) -> Vec<Outcome> {
        if pairs.is_empty() {
            return Vec::new();
        }
        let Some(dedup) = Dedup::find(self, pairs) else {
            return self.compare_distinct(pairs, floors);
        };
        let mut lowest = vec![i64::MAX; dedup.distinct.len().min(floors.len())];
        for (&place, &floor) in dedup.places.iter().zip(floors) {
            lowest[place as usize] = floor.min(lowest[place as usize]);
        }
        let outcomes = self.compare_distinct(&dedup.distinct, &lowest);
        let cells = |pairs: &[Pair]| pairs.iter().map(|&pair| self.cells(pair)).sum::<u64>();
        self.monitor.advance(cells(pairs) - cells(&dedup.distinct));
        dedup
            .places
            .par_iter()
            .map(|&place| outcomes[place as usize].clone())
            .collect()
    }

    fn compare_distinct(&self, pairs: &[Pair], floors: &[i64]) -> Vec<Outcome> {
        let is_cut = |pair: &Pair| self.span(*pair).is_some();
        if !pairs.iter().any(is_cut) {
            return self.compare_each(pairs, floors);
        }
        let (cut, whole): (Vec<Pair>, Vec<Pair>) = pairs.iter().partition(|pair| is_cut(pair));
        let floors = pairs.iter().zip(floors).filter(|(pair, _)| !is_cut(pair));
        let floors = Vec::from_iter(floors.map(|(_, &floor)| floor));
        let mut outcomes = [
            self.compare_each(&whole, &floors),
            self.compare_in_stretches(&cut, |batch, pairs| batch.compare_each(pairs, &[])),
        ]
        .map(Vec::into_iter);
        pairs
            .iter()
            .filter_map(|pair| outcomes[usize::from(is_cut(pair))].next())
            .collect()
    }

    fn compare_each(&self, pairs: &[Pair], floors: &[i64]) -> Vec<Outcome> {
        let mut outcomes = vec![Outcome::Dropped; pairs.len()];
        let worker = Worker::new(self, pairs).with_floors(floors);
        let mut open: Vec<u32> = (0..pairs.len() as u32)
            .filter(|&index| worker.may_reach_cutoff(index))
            .collect();
        self.drop_bounded(pairs, &mut open);
        near::settle(&worker, &mut open, &mut outcomes);
        // A local score that overflows its lanes goes round again in wider ones, and at last alone.
        let mut width = Width::narrowest(self.method);
        while !open.is_empty() && !self.monitor.is_cancelled() {
            let jobs = plan::jobs(self, pairs, &open, width);
            let results: Vec<_> = jobs
                .par_iter()
                .with_max_len(1)
                .map(|job| worker.work(job))
                .collect();
            open.clear();
            for (index, outcome) in results.into_iter().flatten() {
                match outcome {
                    Some(outcome) => outcomes[index as usize] = outcome,
                    None => open.push(index),
                }
            }
            width = width.and_then(|width| width.wider(self.method));
        }
        outcomes
    }
}
