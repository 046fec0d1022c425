//! Segmented least squares (Bellman 1961) on the running count of differences.
//!
//! Column x, from 1, is the point (x, differences up to and including x). Each segment gets the
//! least-squares line through its points, and the segments minimise the summed squared error plus
//! a penalty for each. They end only at the edges of bins, but every column counts in the error.
//! With about 4√n bins for n columns, the quadratic recurrence takes time linear in n.

use std::ops::Range;

/// Sums over the points up to the edge of a bin.
#[derive(Clone, Copy, Default)]
struct Prefix {
    x: f64,
    y: f64,
    sum_y: f64,
    sum_xy: f64,
    sum_yy: f64,
}

/// The prefix sums of an alignment. Segments are ranges of its bins.
pub(super) struct RunningCount(Vec<Prefix>);

impl RunningCount {
    /// `counts[x]` is the number of differences in the first x columns.
    pub(super) fn new(counts: &[u32]) -> Self {
        let width = (((counts.len() - 1) as f64).sqrt() / 4.0).ceil() as usize;
        Self::binned(counts, width.max(1))
    }

    fn binned(counts: &[u32], width: usize) -> Self {
        let mut prefixes = vec![Prefix::default()];
        // Integers, so that rounding errors do not pile up.
        let (mut x, mut sum_y, mut sum_xy, mut sum_yy) = (0, 0, 0, 0);
        for bin in counts[1..].chunks(width) {
            for y in bin.iter().copied().map(u128::from) {
                x += 1;
                sum_y += y;
                sum_xy += x * y;
                sum_yy += y * y;
            }
            prefixes.push(Prefix {
                x: x as f64,
                y: f64::from(bin[bin.len() - 1]),
                sum_y: sum_y as f64,
                sum_xy: sum_xy as f64,
                sum_yy: sum_yy as f64,
            });
        }
        Self(prefixes)
    }

    fn bins(&self) -> usize {
        self.0.len() - 1
    }

    pub(super) fn columns(&self, segment: &Range<usize>) -> Range<usize> {
        self.0[segment.start].x as usize..self.0[segment.end].x as usize
    }

    /// The slope and the squared error of a segment's line.
    #[inline]
    fn fit(&self, segment: &Range<usize>) -> (f64, f64) {
        let (before, last) = (&self.0[segment.start], &self.0[segment.end]);
        let (points, sum_y) = (last.x - before.x, last.sum_y - before.sum_y);
        if points == 1.0 {
            return (last.y - before.y, 0.0);
        }
        // Squares and products about the means.
        let xx = points * (points * points - 1.0) / 12.0;
        let xy = last.sum_xy - before.sum_xy - 0.5 * (before.x + 1.0 + last.x) * sum_y;
        let yy = last.sum_yy - before.sum_yy - sum_y * sum_y / points;
        let slope = xy / xx;
        (slope, (yy - slope * xy).max(0.0))
    }

    pub(super) fn slope(&self, segment: &Range<usize>) -> f64 {
        self.fit(segment).0.clamp(0.0, 1.0)
    }

    /// The optimal segments. Among equals, the last one is as long as it can be.
    pub(super) fn segments(&self, penalty: f64) -> Vec<Range<usize>> {
        // For each prefix: its least cost, and where its last segment starts.
        let mut best = vec![(0.0, 0)];
        let mut candidates: Vec<(f64, usize)> = Vec::new();
        for end in 1..=self.bins() {
            candidates.push((0.0, end - 1));
            let mut least = (f64::INFINITY, 0);
            for (cost, start) in &mut candidates {
                *cost = best[*start].0 + self.fit(&(*start..end)).1;
                if *cost < least.0 {
                    least = (*cost, *start);
                }
            }
            least.0 += penalty;
            best.push(least);
            // A cut never adds error, so a start that is a whole penalty behind stays behind.
            candidates.retain(|&(cost, _)| cost <= least.0);
        }
        let (mut segments, mut end) = (Vec::new(), self.bins());
        while end > 0 {
            segments.push(best[end].1..end);
            end = best[end].1;
        }
        segments.reverse();
        segments
    }

    /// The default penalty, with its segments: the power of two whose segments the data support best.
    ///
    /// No fixed penalty would do. Chance alone gives a running count an error that grows as the
    /// square of its length, and a penalty above that would hide every short block.
    pub(super) fn best_supported(&self, dispersion: f64) -> (f64, Vec<Range<usize>>) {
        if self.bins() == 0 {
            return (1.0, Vec::new());
        }
        let enough_for_one = self.fit(&(0..self.bins())).1.max(1.0).log2().ceil() as i32;
        let segment_cost = 3.0 * self.0[self.bins()].x.ln();
        let trials = (0..=enough_for_one).rev().map(|power| {
            let penalty = 2_f64.powi(power);
            let segments = self.segments(penalty);
            let costs = (segments.iter()).map(|one| self.deviance(one) / dispersion + segment_cost);
            (costs.sum::<f64>(), penalty, segments)
        });
        let best = trials.min_by(|a, b| a.0.total_cmp(&b.0));
        let (_, penalty, segments) = best.expect("the penalty 1 is always tried");
        (penalty, segments)
    }

    /// Minus twice the log likelihood of a segment's columns, if each differs with the same chance.
    fn deviance(&self, segment: &Range<usize>) -> f64 {
        let (before, last) = (&self.0[segment.start], &self.0[segment.end]);
        let (columns, differences) = (last.x - before.x, last.y - before.y);
        let kinds = [differences, columns - differences].into_iter();
        (kinds.filter(|&count| count > 0.0))
            .map(|count| -2.0 * count * (count / columns).ln())
            .sum()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn random_counts(seed: u64, columns: usize, chance: impl Fn(usize) -> f64) -> Vec<u32> {
        let (mut random, mut counts) = (fastrand::Rng::with_seed(seed), vec![0]);
        for column in 0..columns {
            counts.push(counts[column] + u32::from(random.f64() < chance(column)));
        }
        counts
    }

    /// The squared error of a line through some columns, point by point.
    fn plain_error(counts: &[u32], columns: Range<usize>) -> f64 {
        let points = Vec::from_iter(columns.map(|at| (at as f64, f64::from(counts[at + 1]))));
        let sum =
            |term: &dyn Fn(f64, f64) -> f64| points.iter().map(|&(x, y)| term(x, y)).sum::<f64>();
        let size = points.len() as f64;
        let (mean_x, mean_y) = (sum(&|x, _| x) / size, sum(&|_, y| y) / size);
        let spread = sum(&|x, _| (x - mean_x).powi(2)).max(f64::MIN_POSITIVE);
        let slope = sum(&|x, y| (x - mean_x) * (y - mean_y)) / spread;
        sum(&|x, y| (y - mean_y - slope * (x - mean_x)).powi(2))
    }

    #[test]
    fn no_set_of_cuts_costs_less() {
        for seed in 0..200 {
            let mut random = fastrand::Rng::with_seed(seed);
            let width = random.usize(1..6);
            let columns = random.usize(1..=10 * width);
            let counts = random_counts(seed, columns, |at| [0.1, 0.9, 0.4][at / 7 % 3]);
            let penalty = 2_f64.powi(random.i32(-5..5));
            let cost = |part: Range<usize>| plain_error(&counts, part) + penalty;
            let count = RunningCount::binned(&counts, width);
            let cost_of_cuts = |cuts: usize| {
                let inner = (1..count.bins()).filter(|bin| cuts >> (bin - 1) & 1 == 1);
                let ends = inner.map(|bin| bin * width).chain([columns]);
                let parts = ends.scan(0, |start, end| Some(std::mem::replace(start, end)..end));
                parts.map(cost).sum::<f64>()
            };
            let least = (0..1 << (count.bins() - 1))
                .map(cost_of_cuts)
                .reduce(f64::min);
            let segments = count.segments(penalty);
            let found: f64 = segments.iter().map(|one| cost(count.columns(one))).sum();
            assert!((found - least.unwrap()).abs() < 1e-9, "seed {seed}");
        }
    }

    #[test]
    fn even_divergence_stays_in_one_piece() {
        for columns in [150, 1500, 15_000] {
            for chance in [0.0, 0.002, 0.05, 0.3, 0.7, 1.0] {
                for seed in 0..8 {
                    let count = RunningCount::new(&random_counts(seed, columns, |_| chance));
                    let (_, segments) = count.best_supported(1.0);
                    assert_eq!(segments.len(), 1, "{columns} at {chance}, seed {seed}");
                }
            }
        }
    }

    #[test]
    fn a_planted_block_gets_its_boundaries_and_its_slope() {
        for seed in 0..20 {
            let chance = |at| {
                if (4000..5000).contains(&at) {
                    0.3
                } else {
                    0.05
                }
            };
            let count = RunningCount::new(&random_counts(seed, 10_000, chance));
            let (penalty, segments) = count.best_supported(1.0);
            assert_eq!(segments, count.segments(penalty));
            assert_eq!(segments.len(), 3, "seed {seed}");
            let block = count.columns(&segments[1]);
            assert!(block.start.abs_diff(4000) <= 150, "{block:?}");
            assert!(block.end.abs_diff(5000) <= 150, "{block:?}");
            assert!((count.slope(&segments[1]) - 0.3).abs() < 0.05);
        }
    }
}
