//! Shared q-grams, counted by diagonal (after SWIFT: Rasmussen, Stoye and Myers 2006).
//!
//! Each target is cut into *blocks* of `q` letters, and those without an uncalled letter are
//! indexed. An error spoils at most one block; every other block within an alignment recurs in the
//! query, on a diagonal of the path. Counting too many hits is always safe, so hashes may collide
//! and the bins of diagonals wrap around.

use std::hint::black_box;
use std::ops::Range;

use super::limits::{Band, Limits, Rule, Size};
use crate::Alphabet;
use crate::engine::filter::buckets::{Buckets, hash};

/// The targets in one index: few enough for their counts to stay in the cache.
pub(super) const SLAB: usize = 1 << (u32::BITS - POSITION_BITS);

/// An entry holds a target, and below it the low bits of the block's position.
const POSITION_BITS: u32 = 22;

const BINS: usize = 64;

/// Five bits for each letter fit a word.
const LONGEST_GRAM: usize = 12;

/// The hits of one pair, by bin of diagonals. They saturate.
pub(super) type Hits = [u16; BINS];

/// The q that suits sequences of about this `length`, if any does.
pub(super) fn gram_length(rule: &Rule, alphabet: Alphabet, length: usize) -> Option<usize> {
    let (errors, matches) = rule.error_rate();
    let (rate, length) = (errors as f64 / matches as f64, length as f64);
    // One in this many random pairs of letters is equal.
    let letters: f64 = match alphabet {
        Alphabet::Dna => 4.0,
        Alphabet::Protein => 16.0,
    };
    // Long enough that chance hits are rare, but short enough that many blocks must survive.
    let rare = (16.0 * length).log(letters).ceil();
    let q = rare.min((0.7 / rate).floor()).min(LONGEST_GRAM as f64);
    let chance = length * (rate + 1.0 / 16.0) / letters.powf(q);
    (rule.counts_gaps() && q >= 2.0 && 2.0 * chance < 1.0 - q * rate).then_some(q as usize)
}

/// The blocks of up to [`SLAB`] targets.
pub(super) struct Slab {
    buckets: Buckets,
    /// Within a bucket the targets rise.
    entries: Vec<u32>,
    /// For each target, the blocks that hold an uncalled letter.
    left_out: Vec<u32>,
}

/// A query's q-grams.
#[derive(Default)]
pub(super) struct Grams {
    q: usize,
    /// The hash and the position of each that has no uncalled letter.
    grams: Vec<(u32, u32)>,
    /// The most blocks that the uncalled letters can spoil.
    spoiled: i64,
    /// A bin holds 2 to the power of this many diagonals.
    bin_bits: u32,
    buckets: Vec<Range<usize>>,
}

impl Slab {
    /// `None` if the blocks are too many to number.
    pub(super) fn new(rule: &Rule, q: usize, targets: &[&[u8]]) -> Option<Self> {
        let blocks: usize = targets.iter().map(|codes| codes.len() / q).sum();
        u32::try_from(blocks).ok()?;
        let (mut places, mut unsorted) = (Vec::with_capacity(blocks), Vec::with_capacity(blocks));
        let mut left_out = vec![0; targets.len()];
        for (target, codes) in targets.iter().enumerate() {
            for (position, block) in (0..).step_by(q).zip(codes.chunks_exact(q)) {
                if block.iter().any(|&code| rule.uncalled.contains(code)) {
                    left_out[target] += 1;
                    continue;
                }
                places.push(hash(
                    block
                        .iter()
                        .fold(0, |gram, &code| gram << 5 | u64::from(code)),
                ));
                unsorted.push(((target << POSITION_BITS) + position % (1 << POSITION_BITS)) as u32);
            }
        }
        // A collision adds a hit for each entry, so even one target needs many buckets.
        let sparse = (32 * q * (blocks / targets.len())).min(1 << 22);
        let buckets = Buckets::new(places.len().max(sparse), &mut places);
        let mut entries = vec![0; places.len()];
        for (place, entry) in places.into_iter().zip(unsorted) {
            entries[place as usize] = entry;
        }
        Some(Self {
            buckets,
            entries,
            left_out,
        })
    }

    /// Fills in the `hits` of the targets from `first` on. `false` if repeats make them too many to
    /// be worth counting.
    pub(super) fn count(&self, query: &mut Grams, first: usize, hits: &mut Vec<Hits>) -> bool {
        query.buckets.clear();
        let buckets = query.grams.iter().map(|&(hash, _)| self.buckets.get(hash));
        query.buckets.extend(buckets);
        let total: usize = query.buckets.iter().map(Range::len).sum();
        if total / self.left_out.len() > 4 * query.grams.len() {
            return false;
        }
        // The loop below would meet its cache misses one at a time; here they overlap.
        let lasts = query
            .buckets
            .iter()
            .filter_map(|bucket| self.entries.get(bucket.end.max(1) - 1));
        black_box(lasts.fold(0, |bits, entry| bits ^ entry));
        hits.clear();
        hits.resize(self.left_out.len() - first, [0; BINS]);
        for (bucket, &(_, position)) in query.buckets.iter().zip(&query.grams) {
            for &entry in self.entries[bucket.clone()].iter().rev() {
                let target = (entry >> POSITION_BITS) as usize;
                let Some(hits) = hits.get_mut(target.wrapping_sub(first)) else {
                    break;
                };
                let bin =
                    &mut hits[(entry.wrapping_sub(position) >> query.bin_bits) as usize % BINS];
                *bin = bin.saturating_add(1);
            }
        }
        true
    }

    pub(super) fn left_out(&self, target: usize) -> i64 {
        self.left_out[target].into()
    }
}

impl Grams {
    pub(super) fn set(&mut self, rule: &Rule, q: usize, query: &[u8]) {
        self.q = q;
        self.grams.clear();
        let (mut gram, mut called) = (0_u64, 0);
        for (end, &code) in (1..).zip(query) {
            gram = (gram << 5 | u64::from(code)) & ((1 << (5 * q)) - 1);
            called = if rule.uncalled.contains(code) {
                0
            } else {
                called + 1
            };
            if called >= q {
                self.grams.push((hash(gram), end - q as u32));
            }
        }
        // A run reaches into two blocks, and fills those between them.
        let runs = query.split(|&code| !rule.uncalled.contains(code));
        let spoiled = runs.map(|run| run.len().min(2) + run.len().saturating_sub(2) / q);
        self.spoiled = spoiled.sum::<usize>() as i64;
        // The bins go round once along the query, or less.
        let bin = query.len().div_ceil(BINS).next_power_of_two();
        self.bin_bits = bin.ilog2().min(POSITION_BITS - BINS.ilog2());
    }

    /// The part of the pair's band that has enough `hits` for a passing alignment, if any.
    #[inline]
    pub(super) fn band(
        &self,
        rule: &Rule,
        limits: &Limits,
        [query, target]: [Size; 2],
        left_out: i64,
        hits: &Hits,
    ) -> Option<Band> {
        let (m, n, q, free) = (query.letters, target.letters, self.q as i64, rule.free);
        let (errors, matches) = rule.error_rate();
        // Whether this many hits can come from an alignment that spans `span` letters of the target,
        // or more: hits + spoiled >= (span - ragged) / q - span * errors / matches.
        let ragged = (q - 1) * (1 + i64::from(free.target_start));
        let enough = |hits: u32, span: i64| {
            let blocks = i64::from(hits) + self.spoiled + left_out;
            hits >= u16::MAX.into()
                || (blocks * q + ragged) * matches >= span * (matches - q * errors).max(0)
        };
        if !enough(
            hits.iter().map(|&hits| u32::from(hits)).sum(),
            limits.least_matches,
        ) {
            return None;
        }
        // A path whose lowest diagonal lies in `bin` has all its hits in `reach` bins from there.
        let (drift, band, width) = (limits.most_edits, limits.band, 1_i64 << self.bin_bits);
        let reach = (((drift + width - 1) >> self.bin_bits) + 1).min(BINS as i64);
        let hits_in = |bin: i64| u32::from(hits[bin as usize % BINS]);
        let first = band.low >> self.bin_bits;
        let mut near: u32 = (first..first + reach).map(hits_in).sum();
        let mut found: Option<Band> = None;
        for bin in first..=band.high >> self.bin_bits {
            let here = near;
            near = near + hits_in(bin + reach) - hits_in(bin);
            if !enough(here, limits.least_matches) {
                continue;
            }
            let span = |low: i64| {
                let start = if free.target_start {
                    (low + drift).max(0)
                } else {
                    0
                };
                let end = if free.target_end { n.min(m + low) } else { n };
                end - start
            };
            let low = band.low.max(bin * width);
            let last = band.high.min((bin + 1) * width - 1);
            if rule.local || enough(here, span(low).min(span(last))) {
                let high = band.high.min(last + drift);
                found = Some(found.map_or(Band { low, high }, |found| Band { high, ..found }));
            }
        }
        found
    }
}
