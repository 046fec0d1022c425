//! Short queries against a long target whose ends are free, such as primers against a chromosome.
//!
//! A best path covers only so much of the target, its *span*. So the target is cut into stretches
//! that overlap by that much, and each is a pair of its own that fits a lane. The best stretch has
//! the score; if a path is wanted, that stretch alone is traced.

use std::ops::Range;

use foldhash::{HashMap, HashMapExt};

use super::pairs::{Batch, Detail, Outcome, Pair};
use crate::engine::kernel::lanes::LONGEST;
use crate::engine::monitor::Uncounted;
use crate::{FreeEnds, Mode, Score};

/// A stretch is this many spans long, so that little is computed twice.
const SPANS: usize = 12;

/// Shorter stretches are taken where the lanes would else have fewer pairs than this.
const FEWEST_PAIRS: usize = 256;

/// The pairs of a query and a stretch that are planned at a time.
const MOST_PAIRS: usize = 1 << 16;

/// Compares pairs whole.
pub(super) type Compare = fn(&Batch, &[Pair]) -> Vec<Outcome>;

/// A query against part of its target.
#[derive(Clone)]
struct Part {
    pair: Pair,
    stretch: Range<usize>,
}

impl Batch<'_> {
    /// The span of a pair, if its target is worth cutting.
    ///
    /// One gap for all of the query is a path, and so is the empty local one. A path that leaves more
    /// target letters unpaired than the query's pairs could pay for scores below that.
    pub(super) fn span(&self, pair: Pair) -> Option<usize> {
        let (method, (query, target)) = (self.method, self.codes(pair));
        if target.len() <= method.tuning.longest_uncut
            || !method
                .mode
                .free_ends()
                .contains(FreeEnds::TARGET_START | FreeEnds::TARGET_END)
        {
            return None;
        }
        let (scheme, length) = (&method.scheme, query.len() as i64);
        let one_gap =
            i64::from(method.mode != Mode::Local) * (scheme.opening() + length * scheme.extend);
        let unpaired = (scheme.best_pair * length + one_gap).checked_div(scheme.extend)?;
        let span = usize::try_from(length + unpaired + 1).ok()?;
        (length > 0 && span <= LONGEST.min(target.len()) / 3).then_some(span)
    }

    /// The outcomes of pairs that each have a [`Batch::span`].
    pub(super) fn compare_in_stretches(&self, pairs: &[Pair], compare: Compare) -> Vec<Outcome> {
        let span = pairs
            .iter()
            .filter_map(|&pair| self.span(pair))
            .max()
            .unwrap_or(0);
        let (uncut, letters) = (
            self.method.tuning.longest_uncut,
            pairs.iter().map(|&pair| self.codes(pair).1.len()),
        );
        let step = (SPANS * span)
            .clamp(uncut / 8, uncut)
            .min(letters.sum::<usize>() / FEWEST_PAIRS);
        // With its span before it, a stretch still fits a lane.
        let step = step.clamp(span, LONGEST - span);
        let count = |pair: &Pair| self.codes(*pair).1.len().div_ceil(step);
        let stretches = |&pair: &Pair| {
            let length = self.codes(pair).1.len();
            (0..length).step_by(step).map(move |start| Part {
                pair,
                stretch: start.saturating_sub(span)..length.min(start + step),
            })
        };
        let scoring = Batch {
            detail: Detail::Score,
            monitor: &Uncounted(self.monitor),
            ..*self
        };
        let mut outcomes = Vec::with_capacity(pairs.len());
        let most = pairs.iter().map(count).max().unwrap_or(1);
        for pairs in pairs.chunks((MOST_PAIRS / most).max(1)) {
            let parts = Vec::from_iter(pairs.iter().flat_map(stretches));
            let mut scored = parts.iter().zip(scoring.compare_parts(&parts, compare));
            let best = Vec::from_iter(
                pairs
                    .iter()
                    .map(|pair| self.best_of(scored.by_ref().take(count(pair)))),
            );
            let mut paths = Vec::new().into_iter();
            if self.detail == Detail::Path {
                // Every best path to the end that was found must lie within what is traced.
                let widened = best.iter().flatten().map(|(part, _)| Part {
                    pair: part.pair,
                    stretch: part.stretch.start.saturating_sub(span)..part.stretch.end,
                });
                let tracing = Batch {
                    detail: Detail::Path,
                    ..scoring
                };
                paths = tracing
                    .compare_parts(&Vec::from_iter(widened), compare)
                    .into_iter();
            }
            outcomes.extend(best.into_iter().map(|best| match best {
                Some((_, score)) => paths.next().unwrap_or(Outcome::Score(score)),
                None => Outcome::Dropped,
            }));
            if !self.monitor.is_cancelled() {
                self.monitor
                    .advance(pairs.iter().map(|&pair| self.cells(pair)).sum());
            }
        }
        outcomes
    }

    /// The stretch that holds the end which the tie rule picks: the first in local mode, else the last.
    fn best_of<'p>(
        &self,
        scored: impl Iterator<Item = (&'p Part, Outcome)>,
    ) -> Option<(&'p Part, Score)> {
        let direction = if self.method.mode == Mode::Local {
            -1
        } else {
            1
        };
        let kept = scored.filter_map(|(part, outcome)| Some((part, outcome.score()?)));
        kept.max_by_key(|(part, score)| {
            (
                self.method.scheme.at_least(*score),
                direction * part.stretch.end as i64,
            )
        })
    }

    /// The outcomes of some parts, in the coordinates of their whole targets.
    fn compare_parts(&self, parts: &[Part], compare: Compare) -> Vec<Outcome> {
        let mut outcomes = vec![Outcome::Dropped; parts.len()];
        let mut by_mode = HashMap::<Mode, Vec<usize>>::new();
        for (index, part) in parts.iter().enumerate() {
            by_mode.entry(self.mode_of(part)).or_default().push(index);
        }
        for (mode, indices) in by_mode {
            let (mut sequences, mut numbers) = (Vec::new(), HashMap::new());
            let mut number = |whole: u32, range: Range<usize>| {
                *numbers.entry((whole, range.clone())).or_insert_with(|| {
                    sequences.push(&self.sequences[whole as usize][range]);
                    sequences.len() as u32 - 1
                })
            };
            let pairs = Vec::from_iter(indices.iter().map(|&index| {
                let Part { pair, stretch } = parts[index].clone();
                Pair {
                    query: number(pair.query, 0..self.codes(pair).0.len()),
                    target: number(pair.target, stretch),
                }
            }));
            let batch = Batch {
                method: &self.method.in_mode(mode),
                sequences: &sequences,
                ..*self
            };
            for (index, mut outcome) in indices.into_iter().zip(compare(&batch, &pairs)) {
                if let Outcome::Path(alignment) = &mut outcome {
                    let (start, Range { start: first, end }) =
                        (parts[index].stretch.start, alignment.target.clone());
                    (alignment.mode, alignment.target) =
                        (self.method.mode, start + first..start + end);
                }
                outcomes[index] = outcome;
            }
        }
        outcomes
    }

    /// The query may hang over only where the target really ends.
    fn mode_of(&self, part: &Part) -> Mode {
        if self.method.mode == Mode::Local {
            return Mode::Local;
        }
        let ends = [
            (FreeEnds::QUERY_START, part.stretch.start == 0),
            (
                FreeEnds::QUERY_END,
                part.stretch.end == self.codes(part.pair).1.len(),
            ),
        ];
        let free = ends
            .into_iter()
            .filter(|&(end, is_real)| is_real && self.method.mode.free_ends().contains(end));
        Mode::FreeEnds(free.fold(Mode::Semiglobal.free_ends(), |all, (end, _)| all | end))
    }
}
