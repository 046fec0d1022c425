//! From a filter's candidates to the ends of a chunk that are within the distance.

use std::ops::Range;

use super::patterns::{Patterns, WORD};
use crate::engine::monitor::Monitor;

/// Candidates wait to be merged until there are this many.
const MOST_WAITING: usize = 1 << 16;

pub(super) struct Verifier<'a> {
    pub(super) patterns: &'a Patterns,
    pub(super) text: &'a [u8],
    pub(super) monitor: &'a dyn Monitor,
    waiting: Vec<(u32, Range<usize>)>,
    found: Vec<(u32, Range<usize>)>,
}

impl<'a> Verifier<'a> {
    pub(super) fn new(patterns: &'a Patterns, text: &'a [u8], monitor: &'a dyn Monitor) -> Self {
        Self {
            patterns,
            text,
            monitor,
            waiting: Vec::new(),
            found: Vec::new(),
        }
    }

    /// Takes the `ends` that a pattern would have without gaps. Near ones are verified together.
    pub(super) fn add(&mut self, pattern: u32, ends: Range<usize>) {
        let ends = self.widened(ends);
        self.waiting.push((pattern, ends));
        if self.waiting.len() == MOST_WAITING {
            self.flush();
        }
    }

    /// As [`Self::add`], for one end that is likely false and far from others.
    pub(super) fn add_lone(&mut self, pattern: u32, end: usize) {
        if self.patterns.codes(pattern).len() > WORD {
            self.add(pattern, end..end + 1);
        } else {
            self.verify(pattern, self.widened(end..end + 1));
        }
    }

    /// Patterns with runs of their ends.
    pub(super) fn finish(mut self) -> Vec<(u32, Range<usize>)> {
        self.flush();
        merge(&mut self.found, 0);
        self.found
    }

    fn widened(&self, ends: Range<usize>) -> Range<usize> {
        let (gaps, length) = (self.patterns.max_distance, self.text.len());
        ends.start.saturating_sub(gaps).min(length)..(ends.end + gaps).min(length)
    }

    fn flush(&mut self) {
        let mut waiting = std::mem::take(&mut self.waiting);
        merge(&mut waiting, WORD / 2);
        for (pattern, ends) in waiting.drain(..) {
            if !self.monitor.is_cancelled() {
                self.verify(pattern, ends);
            }
        }
        self.waiting = waiting;
    }

    fn verify(&mut self, pattern: u32, ends: Range<usize>) {
        let found = &mut self.found;
        (self.patterns).distances(pattern, self.text, ends, |end, _| match found.last_mut() {
            Some((last, ends)) if *last == pattern && (ends.start..=ends.end).contains(&end) => {
                ends.end = ends.end.max(end + 1);
            }
            _ => found.push((pattern, end..end + 1)),
        });
    }
}

/// Sorts runs of ends, and joins those of one pattern that have at most `gap` ends between them.
fn merge(runs: &mut Vec<(u32, Range<usize>)>, gap: usize) {
    runs.sort_unstable_by_key(|(pattern, ends)| (*pattern, ends.start));
    runs.dedup_by(|(pattern, next), (earlier, ends)| {
        let is_near = pattern == earlier && next.start <= ends.end + gap;
        if is_near {
            ends.end = ends.end.max(next.end);
        }
        is_near
    });
}
