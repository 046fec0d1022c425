//! From valleys to sites: masks uncalled ends, takes the local minima, and one end of a plateau.

use std::ops::Range;

use rayon::prelude::*;

use super::chunk::Valley;
use super::letters::LETTERS_PER_UNCALLED;
use super::path::Tracer;
use super::patterns::Patterns;
use super::target::Target;
use crate::engine::monitor::Monitor;
use crate::{Alignment, Mode, Score};

/// The level of an end that has no match within the distance.
const OUT: u32 = u32::MAX;

/// Where a pattern occurs. Both are named by their indices.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Site {
    pub(crate) target: u32,
    pub(crate) pattern: u32,
    pub(crate) distance: u32,
    /// Of the whole pattern with the site.
    pub(crate) alignment: Box<Alignment>,
}

/// Sorts valleys and joins those that touch. One across an origin runs on past the length.
pub(super) fn joined(mut valleys: Vec<Valley>, targets: &[Target]) -> Vec<Valley> {
    let pair = |valley: &Valley| (valley.target, valley.pattern);
    valleys.par_sort_unstable_by_key(|valley| (pair(valley), valley.ends.start));
    valleys.dedup_by(|next, valley| {
        let touches = pair(next) == pair(valley) && next.ends.start <= valley.ends.end;
        if touches {
            valley.ends.end = valley.ends.end.max(next.ends.end);
        }
        touches
    });
    for of_pair in valleys.chunk_by_mut(|a, b| pair(a) == pair(b)) {
        let target = &targets[of_pair[0].target as usize];
        if let [first, .., last] = of_pair
            && target.is_circle
            && (first.ends.start, last.ends.end) == (0, target.letters.len())
        {
            last.ends.end += std::mem::take(&mut first.ends).end;
        }
    }
    valleys.retain(|valley| !valley.ends.is_empty());
    valleys
}

/// Collects the sites of one valley after another.
pub(super) struct Chooser<'a> {
    patterns: &'a Patterns,
    monitor: &'a dyn Monitor,
    sites: Vec<(usize, Site)>,
    pattern: u32,
    /// The codes around the valley. For each as an end: its level, and the most letters of its match.
    text: Vec<u8>,
    levels: Vec<u32>,
    limits: Vec<u32>,
    tracer: Tracer,
}

impl<'a> Chooser<'a> {
    pub(super) fn new(patterns: &'a Patterns, monitor: &'a dyn Monitor) -> Self {
        Self {
            patterns,
            monitor,
            sites: Vec::new(),
            pattern: 0,
            text: Vec::new(),
            levels: Vec::new(),
            limits: Vec::new(),
            tracer: Tracer::default(),
        }
    }

    /// Each site after its end, which lies within the target.
    pub(super) fn into_sites(self) -> Vec<(usize, Site)> {
        self.sites
    }

    pub(super) fn choose(&mut self, valley: &Valley, target: &Target) {
        if self.monitor.is_cancelled() {
            return;
        }
        let (length, mut first) = (target.letters.len(), valley.ends.start);
        self.pattern = valley.pattern;
        let mut ends = self.survey(target, valley.ends.clone());
        if target.is_circle && ends.len() == length {
            first += self.cut(target, ends);
            ends = self.survey(target, first..first + length);
        }
        let levels = std::mem::take(&mut self.levels);
        let (mut start, mut before) = (ends.start, OUT);
        for plateau in levels[ends.clone()].chunk_by(|a, b| a == b) {
            let (level, end) = (plateau[0], start + plateau.len());
            if level < before && (end == ends.end || level < levels[end]) {
                let chosen = match level {
                    0 => start..end,
                    _ => self.straightest(start..end, level),
                };
                for end in chosen {
                    let place = (first + end - ends.start) % length;
                    let site = Site {
                        target: valley.target,
                        pattern: valley.pattern,
                        distance: level,
                        alignment: self.align(end, level, place, length),
                    };
                    self.sites.push((place, site));
                }
            }
            (start, before) = (end, level);
        }
        self.levels = levels;
    }

    /// Fills `text` and `levels` around some ends of the target, and returns their place in these.
    fn survey(&mut self, target: &Target, mut ends: Range<usize>) -> Range<usize> {
        let (patterns, length) = (self.patterns, target.letters.len());
        // A mask spreads by one end for each edit.
        let margin = patterns.max_distance;
        let lead = patterns.reach(self.pattern) + margin;
        let (mut last, mut limit) = (length, patterns.reach(self.pattern));
        if target.is_circle {
            limit = limit.min(length);
            let turns = lead.next_multiple_of(length);
            (ends, last) = (ends.start + turns..ends.end + turns, usize::MAX);
        }
        let window = ends.start.saturating_sub(lead)..last.min(ends.end + margin);
        let ends = ends.start - window.start..ends.end - window.start;
        self.text.clear();
        patterns
            .letters
            .encode(&target.unrolled(window), &mut self.text);
        let around = ends.start.saturating_sub(margin)..self.text.len();
        self.measure(around.clone(), limit);
        if self
            .text
            .iter()
            .any(|&code| patterns.letters.is_uncalled(code))
        {
            self.mask(around);
        }
        ends
    }

    fn measure(&mut self, ends: Range<usize>, limit: usize) {
        self.limits.clear();
        self.limits.resize(self.text.len(), limit as u32);
        self.levels.clear();
        self.levels.resize(self.text.len(), OUT);
        (self.patterns).distances(self.pattern, &self.text, ends.clone(), |end, distance| {
            self.levels[end] = distance as u32;
        });
        // On a small circle, the best match may have gone round more than once.
        let rows = self.patterns.codes(self.pattern).len();
        for end in ends {
            if self.levels[end] != OUT && rows + self.levels[end] as usize > limit {
                self.shorten(end, limit);
            }
        }
    }

    /// Gives an end the level of its best match of at most `limit` letters.
    fn shorten(&mut self, end: usize, limit: usize) {
        (self.levels[end], self.limits[end]) = (OUT, limit as u32);
        let shortest = self.patterns.codes(self.pattern).len() - self.patterns.max_distance;
        if limit >= shortest && !self.monitor.is_cancelled() {
            let text = &self.text[end + 1 - limit..=end];
            (self.patterns).distances(self.pattern, text, limit - 1..limit, |_, distance| {
                self.levels[end] = distance as u32;
            });
        }
    }

    /// Masks each end whose match is too uncalled, and the worse matches beside it with its start.
    /// A masked end keeps only the called letters in front of it.
    fn mask(&mut self, ends: Range<usize>) {
        let (letters, monitor) = (&self.patterns.letters, self.monitor);
        let mut uncalled = vec![0];
        for &code in &self.text {
            uncalled.push(uncalled[uncalled.len() - 1] + usize::from(letters.is_uncalled(code)));
        }
        let count =
            |end: usize, length| uncalled[end + 1] - uncalled[(end + 1).saturating_sub(length)];
        let rows = self.patterns.codes(self.pattern).len();
        let mut masked = vec![false; self.text.len()];
        for end in ends.clone().take_while(|_| !monitor.is_cancelled()) {
            let level = self.levels[end];
            if level != OUT {
                // The shortest and the longest match of this level often decide without a path.
                let (shortest, longest) = (rows - level as usize, rows + level as usize);
                masked[end] = count(end, shortest) * LETTERS_PER_UNCALLED > longest
                    || count(end, longest) * LETTERS_PER_UNCALLED > shortest && {
                        let length = self.trace(end, level).length;
                        count(end, length) * LETTERS_PER_UNCALLED > length
                    };
            }
        }
        let rightward = ends.clone().zip(ends.clone().skip(1));
        let leftward = (ends.start + 1..ends.end).rev().map(|end| (end, end - 1));
        for (from, to) in (rightward.chain(leftward)).take_while(|_| !monitor.is_cancelled()) {
            let (lower, higher) = (self.levels[from], self.levels[to]);
            if masked[from] && !masked[to] && lower < higher && higher != OUT {
                masked[to] =
                    to + self.trace(from, lower).length == from + self.trace(to, higher).length;
            }
        }
        for end in ends.filter(|&end| masked[end]) {
            let called = end + 1 - uncalled.partition_point(|&count| count < uncalled[end + 1]);
            self.shorten(end, called.min(self.limits[end] as usize));
        }
    }

    /// Where to open a valley that goes all round: before a highest plateau, which is no minimum.
    /// If all is one plateau, only the letters can tell one place from another.
    fn cut(&self, target: &Target, ends: Range<usize>) -> usize {
        let levels = &self.levels[ends];
        let changes = (0..levels.len())
            .filter(|&end| levels[end] != levels[(end + levels.len() - 1) % levels.len()]);
        (changes.max_by_key(|&end| levels[end]))
            .unwrap_or_else(|| target.least_rotation(|letter| self.patterns.letters.code(letter)))
    }

    /// The first of the ends of a plateau whose paths have the fewest gaps.
    fn straightest(&mut self, plateau: Range<usize>, level: u32) -> Range<usize> {
        let mut best = (usize::MAX, plateau.start);
        if plateau.len() > 1 {
            for end in plateau {
                best = best.min((self.trace(end, level).gaps, end));
                if best.0 == 0 || self.monitor.is_cancelled() {
                    break;
                }
            }
        }
        best.1..best.1 + 1
    }

    fn trace(&mut self, end: usize, level: u32) -> &Tracer {
        let (codes, distance) = (self.patterns.codes(self.pattern), level as usize);
        let start =
            (end + 1).saturating_sub((codes.len() + distance).min(self.limits[end] as usize));
        (self.tracer).trace(
            &self.patterns.letters,
            codes,
            &self.text[start..=end],
            distance,
        );
        &self.tracer
    }

    /// The alignment up to `end` of the text, which is `place` in a target of this `length`.
    fn align(&mut self, end: usize, level: u32, place: usize, length: usize) -> Box<Alignment> {
        let query = 0..self.patterns.codes(self.pattern).len();
        let path = self.trace(end, level);
        let start = (place + 1 + length - path.length) % length;
        Box::new(Alignment {
            score: Score::from(level as i32),
            query,
            target: start..start + path.length,
            runs: path.runs(),
            mode: Mode::Semiglobal,
        })
    }
}
