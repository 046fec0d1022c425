//! The search for the neighbours of some queries.
//!
//! A query reads a few scattered places, each named by the one before, and would mostly wait for
//! memory. So a group of queries takes each step together, and asks early for what the next step
//! will read. Few branches depend on what is read, as the CPU would guess them wrong.

use std::ops::Range;

use prefetch_index::prefetch_index;

use super::distance::{Banded, up_to_two};
use super::index::{Neighbours, STEP};
use super::padded;
use super::partition::Prefixes;
use super::query::{Neighbour, Query};
use crate::engine::kernel::Level;
use crate::engine::kernel::level::dispatch;
use crate::engine::kernel::vector::{Backend, Vector};

const GROUP: usize = 64;

/// A probe's entries are asked for this many probes before its turn, and its bucket twice as many.
const AHEAD: usize = 8;

/// One thread's buffers.
#[derive(Default)]
pub(crate) struct Scratch {
    prefixes: Prefixes,
    /// One for each query of the group.
    wanted: Vec<Wanted>,
    probes: Vec<Probe>,
    matches: Vec<Matches>,
    /// Their distances are still to be found, and their queries are counted within the group.
    candidates: Vec<Neighbour>,
    /// For each target, the last query of the group that has it as a candidate, from 1.
    seen: Vec<u8>,
    padded: padded::Scratch,
    banded: Banded,
}

/// What a query asks of an entry.
struct Wanted {
    signature: u64,
    /// The entries of its targets start here, and take up this many values.
    lowest: u64,
    range: u64,
}

#[derive(Clone, Copy)]
struct Probe {
    hash: u32,
    /// Counted within the group.
    query: u8,
    /// The most bits in which a neighbour's signature differs.
    flips: u8,
}

/// The entries of one step that a query wants.
#[derive(Clone, Copy, Default)]
struct Matches {
    start: u32,
    /// A bit for each entry from `start`.
    bits: u16,
    query: u8,
}

/// Where the last [`STEP`] of some entries start.
#[inline(always)]
fn last_step(entries: &Range<usize>) -> usize {
    entries.end.saturating_sub(STEP).max(entries.start)
}

/// Keeps the items that pass, with no branch: it would be taken at random.
#[inline(always)]
fn retain<T: Copy>(items: &mut Vec<T>, mut passes: impl FnMut(&mut T) -> bool) {
    let mut kept = 0;
    for index in 0..items.len() {
        let mut item = items[index];
        let is_kept = passes(&mut item);
        items[kept] = item;
        kept += usize::from(is_kept);
    }
    items.truncate(kept);
}

/// Likewise for one more item.
#[inline(always)]
fn push_if<T: Copy>(items: &mut Vec<T>, item: T, passes: bool) {
    let count = items.len() + usize::from(passes);
    items.push(item);
    items.truncate(count);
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
        if scratch.seen.len() < self.count {
            scratch.seen = vec![0; self.count];
        }
        dispatch!(self.level, backend => backend.run(#[inline(always)] || {
            for (first, group) in (0..).step_by(GROUP).zip(queries.chunks(GROUP)) {
                self.probe(group, scratch);
                self.scan(backend, scratch);
                self.collect(&target, scratch);
                self.verify(backend, (first, group), &target, scratch, found);
            }
        }));
    }

    /// Lists the keys of the queries that some target may have.
    #[inline(always)]
    fn probe(&self, group: &[Query], scratch: &mut Scratch) {
        let probes = &mut scratch.probes;
        probes.clear();
        scratch.wanted.clear();
        for (query, Query { codes, among }) in (0..).zip(group) {
            let [lowest, beyond] = [among.start, among.end]
                .map(|target| (target.min(self.count) as u64) << self.signer.bits());
            scratch.wanted.push(Wanted {
                signature: scratch.prefixes.set(codes, self.signer),
                lowest,
                range: beyond.saturating_sub(lowest),
            });
            for (class, flips) in self.classes.near(&self.partition, codes.len()) {
                self.partition.probe(&mut scratch.prefixes, class, |hash| {
                    self.present.prefetch(hash);
                    probes.push(Probe {
                        hash,
                        query,
                        flips: flips.min(u64::BITS) as u8,
                    });
                });
            }
        }
        retain(probes, |probe| self.present.may_have(probe.hash));
    }

    /// Finds the entries whose target is wanted, and whose signature is near enough.
    #[inline(always)]
    fn scan<B: Backend>(&self, backend: B, scratch: &mut Scratch) {
        let splat = |value: u64| B::Of::<u64>::splat(backend, value as i64);
        let in_signature = splat((1 << self.signer.bits()) - 1);
        scratch.matches.clear();
        let probes = &scratch.probes;
        probes
            .iter()
            .take(2 * AHEAD)
            .for_each(|probe| self.buckets.prefetch(probe.hash));
        for (index, &Probe { hash, query, flips }) in probes.iter().enumerate() {
            let ahead = |steps: usize| probes[(index + steps * AHEAD).min(probes.len() - 1)].hash;
            self.buckets.prefetch(ahead(2));
            let coming = last_step(&self.buckets.get(ahead(1)));
            for offset in [0, STEP / 2, STEP - 1] {
                prefetch_index(&self.entries, coming + offset);
            }
            let wanted = &scratch.wanted[usize::from(query)];
            let (signature, too_many) = (splat(wanted.signature), splat(u64::from(flips) + 1));
            let (lowest, range) = (splat(wanted.lowest), splat(wanted.range));
            // From the end, since one file against itself wants the targets after the query.
            let mut left = self.buckets.get(hash);
            loop {
                let start = last_step(&left);
                let entries = &self.entries[start..][..STEP];
                let mut near = 0;
                for lane in (0..STEP).step_by(B::Of::<u64>::LANES) {
                    let entries = B::Of::<u64>::load(backend, &entries[lane..]);
                    let flipped = ((entries ^ signature) & in_signature).count_ones();
                    let is_wanted = B::Of::<u64>::bits(range.exceeds(entries - lowest));
                    near |= (B::Of::<u64>::bits(too_many.exceeds(flipped)) & is_wanted) << lane;
                }
                let bits = (near & ((1 << (left.end - start)) - 1)) as u16;
                push_if(
                    &mut scratch.matches,
                    Matches {
                        start: start as u32,
                        bits,
                        query,
                    },
                    bits != 0,
                );
                if start == left.start || entries[0] < wanted.lowest {
                    break;
                }
                left.end = start;
            }
        }
    }

    /// Makes candidates of the matches, each once.
    #[inline(always)]
    fn collect<'a>(&self, codes: &impl Fn(usize) -> &'a [u8], scratch: &mut Scratch) {
        for &Matches {
            start,
            mut bits,
            query,
        } in &scratch.matches
        {
            while bits != 0 {
                let entry = self.entries[(start + bits.trailing_zeros()) as usize];
                bits &= bits - 1;
                let target = (entry >> self.signer.bits()) as u32;
                match &self.padded {
                    Some(padded) => padded.prefetch(target),
                    None => prefetch_index((*codes)(target as usize), 0),
                }
                let last = std::mem::replace(&mut scratch.seen[target as usize], query + 1);
                let candidate = Neighbour {
                    query: query.into(),
                    target,
                    distance: 0,
                };
                push_if(&mut scratch.candidates, candidate, last != query + 1);
            }
        }
        for candidate in &scratch.candidates {
            scratch.seen[candidate.target as usize] = 0;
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
        if let Some(padded) = padded {
            padded.verify(backend, group, candidates, &mut scratch.padded);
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
        retain(candidates, |candidate| {
            candidate.query += first;
            candidate.distance as usize <= edits
        });
        for of_query in candidates.chunk_by_mut(|a, b| a.query == b.query) {
            of_query.sort_unstable_by_key(|neighbour| neighbour.target);
        }
        found.append(candidates);
    }
}
