//! A hash table that is filled once, by counting sort. It keeps no keys, so a look-up may also
//! return entries of other keys; to a filter these are just more candidates.

use std::ops::Range;

use prefetch_index::prefetch_index;

/// Where each bucket lies in the caller's arrays of entries.
pub(super) struct Buckets {
    shift: u32,
    starts: Vec<u32>,
}

/// The top bits of a key, after all its bits have had a say in them.
#[inline(always)]
pub(super) fn hash(key: u64) -> u32 {
    (key.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as u32
}

impl Buckets {
    /// Makes at least `least` buckets, and replaces each of `hashes` by the place of its entry.
    /// Within a bucket, entries keep their order.
    pub(super) fn new(least: usize, hashes: &mut [u32]) -> Self {
        let count = least.clamp(2, 1 << 30).next_power_of_two();
        let shift = u32::BITS - count.ilog2();
        let mut starts = vec![0; count + 1];
        for &hash in &*hashes {
            starts[(hash >> shift) as usize] += 1;
        }
        let mut end = 0;
        for start in &mut starts {
            end += *start;
            *start = end;
        }
        for hash in hashes.iter_mut().rev() {
            let start = &mut starts[(*hash >> shift) as usize];
            *start -= 1;
            *hash = *start;
        }
        Self { shift, starts }
    }

    #[inline(always)]
    pub(super) fn prefetch(&self, hash: u32) {
        prefetch_index(&self.starts, (hash >> self.shift) as usize);
    }

    #[inline(always)]
    pub(super) fn get(&self, hash: u32) -> Range<usize> {
        let ends = &self.starts[(hash >> self.shift) as usize..][..2];
        // All empty buckets lie in one place, which then stays in the cache.
        let factor = usize::from(ends[0] < ends[1]);
        ends[0] as usize * factor..ends[1] as usize * factor
    }
}
