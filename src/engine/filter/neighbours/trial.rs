//! Picks the number of parts, or no index at all, by counting the work on a sample.

use std::iter::repeat;

use super::classes::Classes;
use super::index::Neighbours;
use super::partition::{Partition, Prefixes};
use super::signature::Signer;
use crate::engine::filter::sample::places;
use crate::engine::kernel::Level;

// Rough costs, in nanoseconds.
const LETTER: f64 = 2.0;
const STORED_KEY: f64 = 35.0;
const PROBE: f64 = 60.0;
const SIGNATURE: f64 = 0.3;
const CANDIDATE: f64 = 10.0;
const VERIFIED_WORD: f64 = 2.0;
const SHORT_PAIR: f64 = 1.0;
const SHORT_CELL: f64 = 0.005;
const UNFILTERED_PAIR: f64 = 15.0;
const UNFILTERED_WORD: f64 = 0.5;

/// The share of the targets that a query searches, in one file against itself.
const SEARCHED: f64 = 0.5;

/// A trial of fewer pairs would take a good share of their time.
const LEAST_PAIRS: f64 = 4096.0;

/// These bound the memory: a target's keys take up to 16 bytes each.
const MOST_KEYS: usize = 36;
const MOST_PROBES: usize = 1 << 16;

impl Neighbours {
    /// Indexes `targets` for a search within `edits`. `None` if comparing every pair is likely to be
    /// faster, for `expected_queries` queries that resemble the targets, and a measure that
    /// `is_bit_parallel` or not.
    pub(crate) fn new(
        edits: usize,
        targets: &[&[u8]],
        expected_queries: usize,
        is_bit_parallel: bool,
    ) -> Option<Self> {
        let (partition, signer) = choose(edits, targets, expected_queries, is_bit_parallel)?;
        let level = Level::in_use();
        Some(Self::build(level, partition, signer, targets))
    }
}

fn choose(
    edits: usize,
    targets: &[&[u8]],
    queries: usize,
    is_bit_parallel: bool,
) -> Option<(Partition, Signer)> {
    if (targets.len() as f64) * (queries as f64) < LEAST_PAIRS {
        return None;
    }
    let trial = Trial::new(edits, targets, queries);
    if trial.sampled_queries.is_empty() {
        return None;
    }
    let (mut best, mut least) = (None, trial.unfiltered_cost(is_bit_parallel));
    for kept in 0..MOST_KEYS {
        // Listing the probes costs as much as a few queries, which must be few among all.
        let affordable = least / PROBE / trial.queries.max(512.0);
        let Some(partition) = Partition::new(edits, kept, MOST_PROBES.min(affordable as usize))
        else {
            break;
        };
        let keys = partition.keys_per_target();
        let build = trial.targets * (LETTER * trial.length + STORED_KEY * keys as f64);
        let entries = keys.saturating_mul(targets.len());
        if build >= least || (kept > 1 && keys > MOST_KEYS) || entries > u32::MAX as usize {
            break;
        }
        let (probing, pairs) = trial.search_costs(&partition);
        if build + probing + pairs < least {
            (best, least) = (Some(partition), build + probing + pairs);
        }
        // More parts can save only on the pairs, and cost more for the rest.
        if 1.25 * (build + probing) >= least {
            break;
        }
    }
    Some((best?, trial.signer))
}

struct Trial<'a> {
    edits: usize,
    /// How many the whole job has.
    targets: f64,
    queries: f64,
    sampled_targets: Vec<&'a [u8]>,
    sampled_queries: Vec<&'a [u8]>,
    signer: Signer,
    /// The mean.
    length: f64,
}

impl<'a> Trial<'a> {
    fn new(edits: usize, targets: &[&'a [u8]], queries: usize) -> Self {
        // Enough pairs to show buckets of a few dozen, however many targets there are.
        let count = (2 * targets.len().isqrt()).min(targets.len().div_ceil(32));
        let stored: Vec<usize> = places(targets.len(), count, 0).collect();
        let sampled_targets: Vec<_> = stored.iter().map(|&place| targets[place]).collect();
        let sampled_queries = places(targets.len(), count.min(queries / 64) / 2 + 2, 1)
            .filter(|place| stored.binary_search(place).is_err())
            .map(|place| targets[place])
            .collect();
        let letters: usize = sampled_targets.iter().map(|codes| codes.len()).sum();
        Self {
            edits,
            targets: targets.len() as f64,
            queries: queries as f64,
            signer: Signer::new(&sampled_targets, targets.len()),
            length: letters as f64 / count as f64,
            sampled_targets,
            sampled_queries,
        }
    }

    /// Lengths too far apart cost no words.
    fn unfiltered_cost(&self, is_bit_parallel: bool) -> f64 {
        let of_pair = |(query, target): (&&[u8], &&[u8])| {
            if is_bit_parallel && target.len() <= 64 {
                return SHORT_PAIR + SHORT_CELL * (query.len() * target.len()) as f64;
            }
            let is_near = query.len().abs_diff(target.len()) <= self.edits;
            UNFILTERED_PAIR + f64::from(is_near) * UNFILTERED_WORD * self.words(query.len())
        };
        let targets = self.sampled_targets.iter().take(64);
        let pairs =
            targets.flat_map(|target| self.sampled_queries.iter().take(16).zip(repeat(target)));
        let (sum, count) = pairs.fold((0.0, 0.0), |(sum, count), pair| {
            (sum + of_pair(pair), count + 1.0)
        });
        sum / count * SEARCHED * self.targets * self.queries
    }

    /// The words in the band of a pair.
    fn words(&self, length: usize) -> f64 {
        let length = length as f64;
        length * (length.min(64.0 + self.edits as f64) / 64.0).max(1.0)
    }

    /// What all queries would spend on probing, and on what they find. Hashes are compared whole:
    /// the collisions of a table this small would be scaled up with the rest.
    fn search_costs(&self, partition: &Partition) -> (f64, f64) {
        let (mut prefixes, mut entries) = (Prefixes::default(), Vec::new());
        for (target, codes) in self.sampled_targets.iter().enumerate() {
            let signature = prefixes.set(codes, self.signer);
            partition.store(&mut prefixes, |hash| {
                entries.push((hash, target, signature))
            });
        }
        entries.sort_unstable_by_key(|entry| entry.0);
        let classes = Classes::new(partition, &self.sampled_targets);
        let mut last_query = vec![usize::MAX; self.sampled_targets.len()];
        let (mut of_queries, mut of_pairs) = (0.0, 0.0);
        for (query, codes) in self.sampled_queries.iter().enumerate() {
            let signature = prefixes.set(codes, self.signer);
            of_queries += LETTER * codes.len() as f64;
            for (class, flips) in classes.near(partition, codes.len()) {
                partition.probe(&mut prefixes, class, |hash| {
                    of_queries += PROBE;
                    let bucket = &entries[entries.partition_point(|entry| entry.0 < hash)..];
                    for &(_, target, other) in bucket.iter().take_while(|entry| entry.0 == hash) {
                        of_pairs += SIGNATURE;
                        if (signature ^ other).count_ones() <= flips {
                            of_pairs += LETTER;
                            if std::mem::replace(&mut last_query[target], query) != query {
                                of_pairs += CANDIDATE + VERIFIED_WORD * self.words(class);
                            }
                        }
                    }
                });
            }
        }
        let scale = SEARCHED * self.targets / self.sampled_targets.len() as f64;
        let times = self.queries / self.sampled_queries.len() as f64;
        (of_queries * times, of_pairs * scale * times)
    }
}
