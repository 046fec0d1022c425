//! The targets under their keys.

use prefetch_index::prefetch_index;

use super::classes::Classes;
use super::padded::Padded;
use super::partition::{Partition, Prefixes};
use super::signature::Signer;
use crate::engine::filter::buckets::Buckets;
use crate::engine::kernel::Level;

/// The entries that are compared in one go; a multiple of every vector's lanes.
pub(super) const STEP: usize = 16;

/// An index of targets that finds all those within a number of edits.
pub(crate) struct Neighbours {
    pub(super) level: Level,
    pub(super) partition: Partition,
    pub(super) signer: Signer,
    /// Of the targets.
    pub(super) count: usize,
    pub(super) classes: Classes,
    pub(super) present: Present,
    pub(super) buckets: Buckets,
    /// A target's number above its signature. Within a bucket the targets rise.
    pub(super) entries: Vec<u64>,
    pub(super) padded: Option<Padded>,
}

impl Neighbours {
    pub(super) fn build(
        level: Level,
        partition: Partition,
        signer: Signer,
        targets: &[&[u8]],
    ) -> Self {
        let keys = partition.keys_per_target();
        let mut places = Vec::with_capacity(keys * targets.len());
        let mut prefixes = Prefixes::default();
        let signatures = Vec::from_iter(targets.iter().map(|codes| {
            let signature = prefixes.set(codes, signer);
            partition.store(&mut prefixes, |hash| places.push(hash));
            signature
        }));
        // Signatures weed out the collisions of short targets. Long ones need a sparser table.
        let letters: usize = targets.iter().map(|codes| codes.len()).sum();
        let buckets = (letters / 16).clamp(places.len() / 2, 4 * places.len());
        let present = Present::new(&places);
        let buckets = Buckets::new(buckets, &mut places);
        let mut entries = vec![0; places.len() + STEP];
        for ((target, signature), places) in (0..).zip(signatures).zip(places.chunks(keys)) {
            let entry = target << signer.bits() | signature;
            for &place in places {
                entries[place as usize] = entry;
            }
        }
        drop(places);
        let classes = Classes::new(&partition, targets);
        Self {
            level,
            padded: Padded::new(partition.edits(), targets),
            partition,
            signer,
            count: targets.len(),
            classes,
            present,
            buckets,
            entries,
        }
    }
}

/// A bit for each hash, in a table that is small enough to stay in the cache. Half of all probes
/// ask for a key that no target has, and most of those end here.
pub(super) struct Present {
    shift: u32,
    words: Vec<u64>,
}

impl Present {
    fn new(hashes: &[u32]) -> Self {
        let bits = (4 * hashes.len()).clamp(64, 1 << 30).next_power_of_two();
        let (shift, mut words) = (u32::BITS - bits.ilog2(), vec![0; bits / 64]);
        for hash in hashes {
            let bit = (hash >> shift) as usize;
            words[bit / 64] |= 1 << (bit % 64);
        }
        Self { shift, words }
    }

    #[inline(always)]
    pub(super) fn prefetch(&self, hash: u32) {
        prefetch_index(&self.words, (hash >> self.shift) as usize / 64);
    }

    #[inline(always)]
    pub(super) fn may_have(&self, hash: u32) -> bool {
        let bit = (hash >> self.shift) as usize;
        self.words[bit / 64] >> (bit % 64) & 1 == 1
    }
}
