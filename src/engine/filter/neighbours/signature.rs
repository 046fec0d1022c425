//! The letter counts of a sequence in one word.
//!
//! The first A, the second A, the first C and so on each flip a bit. An insertion or a deletion
//! thus changes one bit, and a substitution at most two.

use crate::values::sequence::CODES;

#[derive(Clone, Copy)]
pub(super) struct Signer {
    /// The bits from one copy of a letter to the next. Any number is right.
    stride: u8,
    bits: u32,
}

impl Signer {
    /// Gives the letters of sequences like these different bits, as far as the word goes, and
    /// leaves room for a number up to `count`.
    pub(super) fn new(sequences: &[&[u8]], count: usize) -> Self {
        let highest = sequences
            .iter()
            .flat_map(|codes| codes.iter().take(64))
            .max();
        Self {
            stride: highest.map_or(1, |code| code + 1),
            bits: (count as u64 | 1).leading_zeros(),
        }
    }

    /// The low bits of a word that a signature takes.
    #[inline(always)]
    pub(super) fn bits(self) -> u32 {
        self.bits
    }

    /// Lets `visit` see each code too, since the end of a second loop is a second wrong guess
    /// of the CPU.
    #[inline(always)]
    pub(super) fn sign(self, codes: &[u8], mut visit: impl FnMut(usize, u8)) -> u64 {
        let mut next: [u8; CODES] = std::array::from_fn(|code| code as u8);
        let mut word = 0_u64;
        for (index, &code) in codes.iter().enumerate() {
            let bit = &mut next[usize::from(code) % CODES];
            word ^= 1 << (*bit % 64);
            *bit = bit.wrapping_add(self.stride);
            visit(index, code);
        }
        (word ^ word >> self.bits) & ((1 << self.bits) - 1)
    }
}
