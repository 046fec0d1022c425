//! Patterns of like length, which share their chunks and filters.

use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::OnceLock;

use rayon::prelude::*;

use super::chunk::{Chunk, Valley, cut};
use super::index::Index;
use super::patterns::{Patterns, WORD};
use super::plan::{Planner, Tuning};
use super::scan::Scan;
use super::target::Target;
use super::verify::Verifier;
use crate::engine::monitor::Monitor;

/// The letters of a chunk: enough to pay for starting, and few enough to stay in the cache.
const CHUNK: Range<usize> = 1 << 11..1 << 16;

pub(super) struct Group {
    tuning: Tuning,
    /// The most letters in a site.
    reach: usize,
    /// The letters of all its patterns.
    rows: u64,
    scan: Scan,
    index: Option<(Index, Vec<u32>)>,
    /// For the patterns of the index, where the text is too uncalled for that.
    fallback: OnceLock<Scan>,
}

impl Group {
    pub(super) fn all(patterns: &Patterns, tuning: Tuning) -> Vec<Self> {
        let mut classes = BTreeMap::<_, Vec<u32>>::new();
        for pattern in 0..patterns.count() {
            let class = ((patterns.codes(pattern).len() - 1) / WORD).checked_ilog(8);
            classes.entry(class).or_default().push(pattern);
        }
        let mut planner = Planner::new(patterns, tuning);
        let group = |members: Vec<u32>| {
            let (index, others) = planner.index(&members);
            let lengths = members.iter().map(|&pattern| patterns.codes(pattern).len());
            Self {
                tuning,
                reach: lengths.clone().max().unwrap_or(0) + patterns.max_distance,
                rows: lengths.sum::<usize>() as u64,
                scan: planner.scan(&others),
                index,
                fallback: OnceLock::new(),
            }
        };
        classes.into_values().map(group).collect()
    }

    /// Runs of ends, in no order, that hold every end with a level.
    pub(super) fn valleys(
        &self,
        patterns: &Patterns,
        targets: &[Target],
        monitor: &dyn Monitor,
    ) -> Vec<Valley> {
        let size = self.tuning.chunk.unwrap_or_else(|| {
            let letters: usize = targets.iter().map(|target| target.letters.len()).sum();
            let share = letters / (4 * rayon::current_num_threads());
            share
                .clamp(CHUNK.start, CHUNK.end)
                .max((16 * self.reach).min(1 << 30))
        });
        (cut(targets, self.reach, size).par_iter())
            .map_init(Chunk::default, |chunk, parts| {
                let mut valleys = Vec::new();
                if !monitor.is_cancelled() {
                    chunk.fill(&patterns.letters, targets, parts, self.reach);
                    for (pattern, ends) in self.search(patterns, chunk, monitor) {
                        chunk.locate(targets, pattern, ends, &mut valleys);
                    }
                    monitor.advance(
                        self.rows * parts.iter().map(|part| part.fresh as u64).sum::<u64>(),
                    );
                }
                valleys
            })
            .flatten_iter()
            .collect()
    }

    fn search(
        &self,
        patterns: &Patterns,
        chunk: &Chunk,
        monitor: &dyn Monitor,
    ) -> Vec<(u32, Range<usize>)> {
        let mut verifier = Verifier::new(patterns, &chunk.codes, monitor);
        let length = chunk.codes.len();
        if chunk.is_blank() {
            return Vec::new();
        }
        self.scan.run(0..length, &mut verifier);
        if let Some((index, members)) = &self.index {
            let left_out = index.run(chunk, &mut verifier);
            for starts in left_out.chunk_by(|start, next| next - start <= 2 * self.reach) {
                let (first, last) = (starts[0], starts[starts.len() - 1]);
                let region = first.saturating_sub(self.reach)..length.min(last + self.reach);
                let scan = || Planner::new(patterns, self.tuning).scan(members);
                self.fallback.get_or_init(scan).run(region, &mut verifier);
            }
        }
        verifier.finish()
    }
}
