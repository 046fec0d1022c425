//! The k-mers of each sequence, as a set. They suggest a strand, and bound a score from above.

use std::sync::OnceLock;

use super::pairs::{Batch, Pair};
use crate::Strand;
use crate::engine::single::losses::{BASES, Census, Losses, QUERY, TARGET};

/// A k-mer is in a set by chance once in this many times, at the most.
const SPARSENESS: usize = 8;

/// The set then takes 8 MB.
const LONGEST_KMER: usize = 13;

/// The vote on a strand ends once the lead is this many standard deviations.
const CERTAINTY: i64 = 3;

/// A prime above any number of k-mers: its multiples visit them all, in a scattered order.
const SCATTER: u64 = 2_654_435_761;

/// One bit for each k-mer of bases. Other letters count as some base, which only adds k-mers.
struct Kmers {
    k: usize,
    bits: Box<[u64]>,
}

impl Kmers {
    fn length_for(codes: &[u8]) -> usize {
        let bits = (SPARSENESS * codes.len().max(SPARSENESS) - 1).ilog2() + 1;
        (bits.div_ceil(2) as usize).min(LONGEST_KMER)
    }

    fn new(codes: &[u8]) -> Self {
        let k = Self::length_for(codes);
        let (mut bits, mask) = (vec![0; 1 << (2 * k - 6)], (1 << (2 * k)) - 1);
        let mut kmer = 0_usize;
        for &code in codes {
            kmer = kmer << 2 | usize::from(code % BASES);
            bits[(kmer & mask) / 64] |= 1 << (kmer % 64);
        }
        let bits = bits.into();
        Self { k, bits }
    }

    /// Whether the k-mer at `start` is all bases, and not in the set.
    fn lacks(&self, codes: &[u8], start: usize) -> bool {
        let (kmer, all) = (codes[start..][..self.k].iter()).fold((0, 0), |(kmer, all), &code| {
            (kmer << 2 | usize::from(code), all | code)
        });
        all < BASES && self.bits[kmer / 64] >> (kmer % 64) & 1 == 0
    }
}

/// What is known of each sequence of a batch, computed when first needed.
pub(super) struct Sketches<'a> {
    batch: &'a Batch<'a>,
    kmers: Vec<OnceLock<Kmers>>,
    censuses: Vec<[OnceLock<Census>; 2]>,
}

impl<'a> Sketches<'a> {
    pub(super) fn new(batch: &'a Batch<'a>) -> Self {
        Self {
            batch,
            kmers: batch.sequences.iter().map(|_| OnceLock::new()).collect(),
            censuses: batch.sequences.iter().map(|_| Default::default()).collect(),
        }
    }

    /// The codes of one side of a pair, and the k-mers of the other.
    fn sides(&self, pair: Pair, side: usize) -> (&[u8], &Kmers) {
        let (own, other) = (pair.numbers()[side], pair.numbers()[1 - side]);
        let kmers = self.kmers[other].get_or_init(|| Kmers::new(self.batch.sequences[other]));
        (self.batch.sequences[own], kmers)
    }

    /// The strand on which the two share more k-mers. A wrong guess costs time only.
    pub(super) fn likelier_strand(&self, forward: Pair, reverse: Pair) -> Strand {
        let (query, target) = self.batch.codes(forward);
        // A set for each query would not pay, unless the target is far shorter.
        let side = if query.len() > 2 * target.len() {
            TARGET
        } else {
            QUERY
        };
        let [forward, reverse] = [forward, reverse].map(|pair| self.sides(pair, side));
        let (length, k) = (forward.0.len(), forward.1.k);
        let count = (length / k) as u64;
        let (mut lead, mut votes, mut place) = (0, 0, 0);
        let step = SCATTER % count.max(1);
        for _ in 0..count {
            let start = place as usize * k;
            let mirrored = if side == QUERY {
                length - k - start
            } else {
                start
            };
            let vote = i64::from(reverse.1.lacks(reverse.0, mirrored))
                - i64::from(forward.1.lacks(forward.0, start));
            (lead, votes) = (lead + vote, votes + vote.abs());
            if lead * lead > CERTAINTY * CERTAINTY * votes {
                break;
            }
            place += step;
            place -= if place >= count { count } else { 0 };
        }
        if lead < 0 {
            Strand::Reverse
        } else {
            Strand::Forward
        }
    }

    /// Whether the seeds of one sequence that the other lacks prove the score to be below `floor`.
    pub(super) fn rule_out(&self, losses: &Losses, pair: Pair, floor: i64) -> bool {
        let censuses = [QUERY, TARGET].map(|side| {
            let number = pair.numbers()[side];
            *self.censuses[number][side]
                .get_or_init(|| losses.census(side, self.batch.sequences[number]))
        });
        let is_free = self.batch.method.rules(true).free.by_side();
        let sequences = <[&[u8]; 2]>::from(self.batch.codes(pair));
        [QUERY, TARGET].into_iter().any(|side| {
            let k = Kmers::length_for(sequences[1 - side]);
            let each = losses.of_seed(side, k, censuses[1 - side].others, is_free[side]);
            let mut spare = censuses[side].gain - floor;
            if spare < 0 || spare >= each * (sequences[side].len() / k) as i64 {
                return spare < 0;
            }
            let ((codes, kmers), mut start) = (self.sides(pair, side), 0);
            while spare >= 0 && start + k <= codes.len() {
                if kmers.lacks(codes, start) {
                    (spare, start) = (spare - each, start + k);
                } else {
                    start += 1;
                }
            }
            spare < 0
        })
    }
}
