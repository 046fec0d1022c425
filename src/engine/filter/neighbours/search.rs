//! The search for the neighbours of some queries.
//!
//! A query reads a few scattered places, each named by the one before, and would mostly wait for
//! memory. So a group of queries takes each step together, and a short loop touches all that the
//! next step will read: those cache misses overlap.

use std::hint::black_box;

use super::distance::{Banded, up_to_two};
use super::index::{Neighbours, STEP};
use super::padded;
use super::partition::Prefixes;
use super::query::{Neighbour, Query};
use crate::engine::kernel::Level;
use crate::engine::kernel::level::dispatch;
use crate::engine::kernel::vector::{Backend, Vector};

const GROUP: usize = 64;

/// One thread's buffers.
#[derive(Default)]
pub(crate) struct Scratch {
    prefixes: Prefixes,
    probes: Vec<Probe>,
    /// Their distances are still to be found, and their queries are counted within the group.
    candidates: Vec<Neighbour>,
    /// One bit a target: whether it is among a query's candidates.
    seen: Vec<u64>,
    padded: padded::Scratch,
    banded: Banded,
}

#[derive(Clone, Copy)]
struct Probe {
    /// Counted within the group.
    query: u32,
    hash: u32,
    /// Where the bucket starts and ends.
    bucket: [u32; 2],
    /// The most bits in which a neighbour's signature differs.
    flips: u32,
}

impl Neighbours {
    /// Appends the neighbours of each query in turn, by rising target. Short queries are much
    /// faster by the dozen than one at a time. `target` gives the codes of one that was indexed.
    pub(crate) fn find<'a>(
        &self,
        queries: &[Query],
        target: impl Fn(usize) -> &'a [u8],
        scratch: &mut Scratch,
        found: &mut Vec<Neighbour>,
    ) {
        scratch.seen.resize(self.count.div_ceil(64), 0);
        dispatch!(self.level, backend => backend.run(#[inline(always)] || {
            for (first, group) in (0..).step_by(GROUP).zip(queries.chunks(GROUP)) {
                self.probe(group, scratch);
                let probes = std::mem::take(&mut scratch.probes);
                for own in probes.chunk_by(|a, b| a.query == b.query) {
                    self.scan(backend, &group[own[0].query as usize], own, scratch);
                }
                scratch.probes = probes;
                self.verify(backend, (first, group), &target, scratch, found);
            }
        }));
    }

    /// Finds the buckets that reach as far as the targets of their query.
    #[inline(always)]
    fn probe(&self, group: &[Query], scratch: &mut Scratch) {
        let probes = &mut scratch.probes;
        probes.clear();
        for (query, Query { codes, .. }) in (0..).zip(group) {
            scratch.prefixes.set(codes);
            for (class, flips) in self.classes.near(&self.partition, codes.len()) {
                self.partition.probe(&mut scratch.prefixes, class, |hash| {
                    probes.push(Probe {
                        query,
                        hash,
                        bucket: [0; 2],
                        flips,
                    });
                });
            }
        }
        for probe in probes.iter_mut() {
            let bucket = self.buckets.get(probe.hash);
            probe.bucket = [bucket.start as u32, bucket.end as u32];
        }
        let touch = |probe: &Probe| self.entries[(probe.bucket[1] as usize).saturating_sub(1)];
        black_box(probes.iter().fold(0, |bits, probe| bits ^ touch(probe)));
        let mut kept = 0;
        for index in 0..probes.len() {
            let probe = probes[index];
            let last = (touch(&probe) >> self.signer.bits()) as usize;
            probes[kept] = probe;
            kept += usize::from(
                (probe.bucket[1] > 0) & (last >= group[probe.query as usize].among.start),
            );
        }
        probes.truncate(kept);
        let touch = |&Probe {
                         bucket: [start, end],
                         ..
                     }: &Probe| {
            let start = end.saturating_sub(STEP as u32).max(start) as usize;
            self.entries[start] ^ self.entries[start + STEP / 2] ^ self.entries[start + STEP - 1]
        };
        black_box(probes.iter().fold(0, |bits, probe| bits ^ touch(probe)));
    }

    /// Collects the targets whose signature is near enough, each once.
    #[inline(always)]
    fn scan<B: Backend>(&self, backend: B, query: &Query, probes: &[Probe], scratch: &mut Scratch) {
        let (bits, first_candidate) = (self.signer.bits(), scratch.candidates.len());
        let signature = B::Of::<u64>::splat(backend, self.signer.sign(query.codes) as i64);
        let in_signature = B::Of::<u64>::splat(backend, ((1_u64 << bits) - 1) as i64);
        let [lowest, beyond] = [query.among.start, query.among.end]
            .map(|target| (target.min(self.count) as u64) << bits);
        let first_wanted = B::Of::<u64>::splat(backend, lowest as i64);
        let wanted = B::Of::<u64>::splat(backend, beyond.saturating_sub(lowest) as i64);
        for probe in probes {
            let bucket = probe.bucket[0] as usize..probe.bucket[1] as usize;
            let too_many = B::Of::<u64>::splat(backend, i64::from(probe.flips) + 1);
            // From the end, since one file against itself wants the targets after the query.
            let mut end = bucket.end;
            loop {
                let start = end.saturating_sub(STEP).max(bucket.start);
                let entries = &self.entries[start..][..STEP];
                let mut near = 0;
                for lane in (0..STEP).step_by(B::Of::<u64>::LANES) {
                    let entries = B::Of::<u64>::load(backend, &entries[lane..]);
                    let flipped = ((entries ^ signature) & in_signature).count_ones();
                    let is_wanted = B::Of::<u64>::bits(wanted.exceeds(entries - first_wanted));
                    near |= (B::Of::<u64>::bits(too_many.exceeds(flipped)) & is_wanted) << lane;
                }
                near &= (1 << (end - start)) - 1;
                while near != 0 {
                    let target = (entries[near.trailing_zeros() as usize] >> bits) as u32;
                    near &= near - 1;
                    let (seen, bit) = (&mut scratch.seen[target as usize / 64], 1 << (target % 64));
                    // No branch here: it would be taken at random.
                    let count = scratch.candidates.len() + usize::from(*seen & bit == 0);
                    *seen |= bit;
                    scratch.candidates.push(Neighbour {
                        query: probe.query,
                        target,
                        distance: 0,
                    });
                    scratch.candidates.truncate(count);
                }
                if (start == bucket.start) | (entries[0] < lowest) {
                    break;
                }
                end = start;
            }
        }
        for candidate in &scratch.candidates[first_candidate..] {
            scratch.seen[candidate.target as usize / 64] = 0;
        }
    }

    /// Appends the candidates that are neighbours.
    #[inline(always)]
    fn verify<'a, B: Backend>(
        &self,
        backend: B,
        (first, group): (u32, &[Query]),
        target: &impl Fn(usize) -> &'a [u8],
        scratch: &mut Scratch,
        found: &mut Vec<Neighbour>,
    ) {
        let (edits, candidates) = (self.partition.edits(), &mut scratch.candidates);
        let codes = |candidate: &Neighbour| (*target)(candidate.target as usize);
        let padded = self.padded.as_ref().filter(|_| B::Of::<u8>::LANES > 1);
        match padded {
            Some(padded) => padded.verify(backend, group, candidates, &mut scratch.padded),
            None => {
                let mut touched = 0;
                for candidate in candidates.iter() {
                    touched ^= codes(candidate).first().unwrap_or(&0);
                }
                black_box(touched);
            }
        }
        let is_left = |query: &Query| padded.is_none_or(|padded| !padded.serves(query.codes));
        if edits <= 1 {
            for candidate in candidates.iter_mut() {
                candidate.distance =
                    up_to_two(group[candidate.query as usize].codes, codes(candidate));
            }
        } else if group.iter().any(is_left) {
            for of_query in candidates.chunk_by_mut(|a, b| a.query == b.query) {
                let query = &group[of_query[0].query as usize];
                if is_left(query) {
                    scratch.banded.set(query.codes);
                    for candidate in of_query {
                        let distance = scratch.banded.distance(codes(candidate), edits);
                        candidate.distance = distance.unwrap_or(edits + 1) as u32;
                    }
                }
            }
        }
        let mut kept = 0;
        for index in 0..candidates.len() {
            let candidate = candidates[index];
            candidates[kept] = Neighbour {
                query: first + candidate.query,
                ..candidate
            };
            kept += usize::from(candidate.distance as usize <= edits);
        }
        for of_query in candidates[..kept].chunk_by_mut(|a, b| a.query == b.query) {
            of_query.sort_unstable_by_key(|neighbour| neighbour.target);
        }
        found.extend_from_slice(&candidates[..kept]);
        candidates.clear();
    }
}
