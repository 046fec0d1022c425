//! What it takes to find the k-mers that two sequences share. They are hints, so hashes may collide.

use super::kernel::strip::Symbol;
use super::single::losses::BASES;

/// K-mers between two looks at the monitor.
pub(super) const KMERS_UNWATCHED: usize = 1 << 16;
/// Stands for the place of a k-mer that occurs more than once.
const REPEATED: u32 = 0;

/// The bits of a letter, and a k for which a k-mer is in `letters` by chance once in two to the
/// power of `chance_bits` times, at the most.
#[inline]
pub(super) fn bits_and_length<T: Symbol>(letters: &[T], chance_bits: u32) -> (usize, usize) {
    let sample = letters.iter().step_by(1 + letters.len() / 64);
    let bases = sample
        .clone()
        .filter(|&&letter| letter.into() < u32::from(BASES));
    let is_dna = 2 * bases.count() > sample.count();
    let (bits, information) = if is_dna { (2, 2) } else { (5, 4) };
    let needed = letters.len().max(1).ilog2() + 1 + chance_bits;
    (bits, needed.div_ceil(information) as usize)
}

/// The places of the k-mers that occur once. A k-mer displaces any other from its slot.
pub(super) struct UniqueKmers(Vec<(u32, u32)>);

impl UniqueKmers {
    pub(super) fn new(slots: usize) -> Self {
        Self(vec![(0, REPEATED); slots.max(1)])
    }

    /// `place` is above 0.
    #[inline(always)]
    pub(super) fn insert(&mut self, kmer: u64, place: usize) {
        let (hash, slot) = self.hash_and_slot(kmer);
        let is_repeated = self.0[slot].0 == hash;
        self.0[slot] = (hash, if is_repeated { REPEATED } else { place as u32 });
    }

    #[inline(always)]
    pub(super) fn place(&self, kmer: u64) -> Option<u32> {
        let (hash, slot) = self.hash_and_slot(kmer);
        let (found, place) = self.0[slot];
        (found == hash && place != REPEATED).then_some(place)
    }

    #[inline(always)]
    fn hash_and_slot(&self, kmer: u64) -> (u32, usize) {
        let hash = kmer.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32;
        (hash as u32, ((hash * self.0.len() as u64) >> 32) as usize)
    }
}
