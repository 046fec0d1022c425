//! From keys to the pieces that have them, for a text in which most keys belong to none.
//!
//! A key's *slot* is a hash. The table keeps no keys, so a collision is one more candidate.

use std::ops::Range;

/// The table has about this many slots for a key: more while their bits fit the cache.
const SLOTS_PER_KEY: Range<usize> = 32..256;
const CACHED_SLOTS: usize = 1 << 22;
const SLOT_BITS: Range<u32> = 16..27;

#[derive(Clone, Copy)]
pub(super) struct Hasher {
    /// The product with a key drops all but its own bits, and has the slot in its top bits.
    factor: u64,
    shift: u32,
}

impl Hasher {
    /// For about `count` keys of this many `bits`. With as many slots as keys can be, none collide.
    pub(super) fn new(bits: u32, count: usize) -> Self {
        let wanted = CACHED_SLOTS
            .clamp(count * SLOTS_PER_KEY.start, (count + 1) * SLOTS_PER_KEY.end)
            .ilog2();
        Self {
            factor: (0x9e37_79b9_7f4a_7c15 >> (64 - bits) | 1) << (64 - bits),
            shift: 64 - wanted.clamp(SLOT_BITS.start, SLOT_BITS.end).min(bits),
        }
    }

    #[inline(always)]
    pub(super) fn slot(self, key: u64) -> u32 {
        (key.wrapping_mul(self.factor) >> self.shift) as u32
    }
}

pub(super) struct Table {
    /// A bit for each slot that is taken, and for each word of these the number of bits before it.
    taken: Vec<u64>,
    ranks: Vec<u32>,
    /// Where the pieces of each taken slot start, and where the last ones end.
    starts: Vec<u32>,
    pub(super) pieces: Vec<u32>,
}

impl Table {
    /// A counting sort of the pieces, each of which has the next of `counts` of the `slots`.
    pub(super) fn new(hasher: Hasher, mut slots: Vec<u32>, counts: &[usize]) -> Self {
        let mut taken = vec![0_u64; (1_usize << (64 - hasher.shift)).div_ceil(64)];
        for &slot in &slots {
            taken[slot as usize / 64] |= 1 << (slot % 64);
        }
        let mut total = 0;
        let ranks = Vec::from_iter(taken.iter().map(|word| {
            total += word.count_ones();
            total - word.count_ones()
        }));
        let mut table = Self {
            taken,
            ranks,
            starts: vec![0; total as usize + 1],
            pieces: vec![0; slots.len()],
        };
        slots.iter_mut().for_each(|slot| *slot = table.rank(*slot));
        for &rank in &slots {
            table.starts[rank as usize] += 1;
        }
        let mut end = 0;
        for start in &mut table.starts {
            end += *start;
            *start = end;
        }
        for rank in &mut slots {
            table.starts[*rank as usize] -= 1;
            *rank = table.starts[*rank as usize];
        }
        let mut places = slots.iter();
        for (piece, &count) in counts.iter().enumerate() {
            for &place in places.by_ref().take(count) {
                table.pieces[place as usize] = piece as u32;
            }
        }
        table
    }

    #[inline(always)]
    pub(super) fn is_taken(&self, slot: u32) -> bool {
        self.taken[slot as usize / 64] >> (slot % 64) & 1 == 1
    }

    /// How many taken slots come before this one.
    #[inline(always)]
    pub(super) fn rank(&self, slot: u32) -> u32 {
        let word = slot as usize / 64;
        self.ranks[word] + (self.taken[word] & ((1 << (slot % 64)) - 1)).count_ones()
    }

    /// Where the pieces of the slot with this rank are.
    #[inline(always)]
    pub(super) fn bucket(&self, rank: u32) -> Range<usize> {
        self.starts[rank as usize] as usize..self.starts[rank as usize + 1] as usize
    }
}
