//! The targets under their keys.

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
        for codes in targets {
            prefixes.set(codes);
            partition.store(&mut prefixes, |hash| places.push(hash));
        }
        // Signatures weed out the collisions of short targets. Long ones need a sparser table.
        let letters: usize = targets.iter().map(|codes| codes.len()).sum();
        let buckets = (letters / 16).clamp(places.len() / 2, 4 * places.len());
        let buckets = Buckets::new(buckets, &mut places);
        let mut entries = vec![0; places.len() + STEP];
        for ((target, codes), places) in (0..).zip(targets).zip(places.chunks(keys)) {
            let entry = target << signer.bits() | signer.sign(codes);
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
            buckets,
            entries,
        }
    }
}
