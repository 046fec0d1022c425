//! Tries the filter on a sample, to see whether it pays.

use super::cascade::{IdentityFilter, Scratch};
use super::limits::Rule;
use super::seeds::gram_length;
use super::threshold::Threshold;
use crate::engine::filter::sample::places;
use crate::engine::kernel::Level;

/// The trial takes at most one pair in this many.
const SPARSENESS: usize = 128;

/// The targets in the trial fill a vector.
const TARGETS: usize = 8;
const MOST_QUERIES: usize = 32;

/// The trial gives up if this many pairs in a row pass at its start.
const PATIENCE: usize = 15;

/// The filter pays if it rejects one pair in this many: a pair that passes it has cost a small
/// part of what its path will.
const LEAST_REJECTED: usize = 4;

impl IdentityFilter {
    /// Indexes `targets`. `None` if the threshold allows no bound, or the filter is likely to reject
    /// too few pairs, for `expected_queries` queries that resemble `examples`.
    pub(crate) fn new(
        threshold: &Threshold,
        targets: &[&[u8]],
        examples: &[&[u8]],
        expected_queries: usize,
    ) -> Option<Self> {
        let rule = Rule::new(threshold)?;
        let level = Level::in_use();
        let letters: usize = targets.iter().map(|codes| codes.len()).sum();
        let q = gram_length(
            &rule,
            threshold.alphabet,
            letters.checked_div(targets.len())?,
        );

        let affordable = targets.len().saturating_mul(expected_queries) / SPARSENESS;
        let count = affordable.min(TARGETS).min(targets.len().div_ceil(2));
        let sample: Vec<_> = places(targets.len(), count, 0)
            .map(|place| targets[place])
            .collect();
        let queries = affordable.checked_div(count)?.min(MOST_QUERIES);
        let trial = Self::build(level, rule, q, &sample);
        let (mut scratch, mut tried, mut rejected) = (Scratch::default(), 0, 0);
        // From both ends of the file in turn, as the first few may decide.
        let mut order: Vec<_> = places(examples.len(), queries, 1).collect();
        while let Some(place) = order.pop() {
            order.reverse();
            let (query, mut passed) = (examples[place], Vec::new());
            trial.find(query, 0..count, &mut scratch, &mut passed);
            rejected += count - passed.len();
            // A record against itself says nothing.
            tried += sample
                .iter()
                .filter(|&&target| !std::ptr::eq(target, query))
                .count();
            if rejected == 0 && tried >= PATIENCE {
                return None;
            }
        }
        (rejected > 0 && rejected * LEAST_REJECTED >= tried)
            .then(|| Self::build(level, rule, q, targets))
    }
}
