//! The keys under which a target is stored, and those that a query looks up.
//!
//! A target is cut into `parts` parts. For any `k` edits, one can drop `k` parts so that the others
//! are untouched, and each run of `r` dropped parts holds at most `r` edits. So a target has a key
//! for each choice of kept parts, and a query tries each choice with each run up to `r` letters
//! longer or shorter. With `k + 1` parts this is PassJoin (Li and others 2011); with a part for each
//! letter it comes close to deletion variants.
//!
//! A long target's last few letters stay out of the parts, so that targets of several lengths make
//! one *class*, are cut alike, and answer the same probes.

use super::signature::Signer;
use crate::engine::filter::buckets::hash;

/// Letter `i` of a target weighs `BASE` to the power of `i` in a key.
const BASE: u64 = 0xd134_2543_de82_ef95;

/// Each round of Newton's method doubles the bits that are right.
const BASE_INVERSE: u64 = {
    let mut inverse = BASE;
    while BASE.wrapping_mul(inverse) != 1 {
        inverse = inverse.wrapping_mul(2_u64.wrapping_sub(BASE.wrapping_mul(inverse)));
    }
    inverse
};

/// The probes for all lengths together grow with the cube of the edits.
const FEW_EDITS: usize = 8;

/// Shorter targets need all their letters in the keys.
const SHORTEST_TRIMMED: usize = 32;

/// A kept part, and how many letters further on it lies in the query.
#[derive(Clone, Copy)]
struct Piece {
    part: u32,
    shift: i32,
    /// Takes the shift out of the letters' weights.
    factor: u64,
}

pub(super) struct Partition {
    edits: usize,
    /// The parts in a key. With none, the key is the class alone.
    kept: usize,
    /// The pieces of a target's keys, key after key.
    stored: Vec<Piece>,
    /// The same for a query.
    probed: Vec<Piece>,
    /// Those that suit a query longer than the target by `-edits` to `edits` letters. Empty beyond
    /// [`FEW_EDITS`].
    probed_by_surplus: Vec<Vec<Piece>>,
    /// The cuts of each short class in turn, which a probe would spend much of its time on.
    short_cuts: Vec<usize>,
}

/// A sequence made ready for hashing any stretch of it.
#[derive(Default)]
pub(super) struct Prefixes {
    length: usize,
    /// The weighted sum of each prefix. It never shrinks.
    sums: Vec<u64>,
    cuts: Vec<usize>,
}

impl Prefixes {
    /// Gives the sequence's signature.
    #[inline(always)]
    pub(super) fn set(&mut self, codes: &[u8], signer: Signer) -> u64 {
        self.length = codes.len();
        if self.sums.len() <= self.length {
            self.sums.resize(self.length + 1, 0);
        }
        let (sums, mut sum, mut weight) = (&mut self.sums[1..=self.length], 0_u64, 1_u64);
        signer.sign(codes, |index, code| {
            weight = weight.wrapping_mul(BASE);
            sum = sum.wrapping_add(weight.wrapping_mul(u64::from(code) + 1));
            sums[index] = sum;
        })
    }
}

/// Where the parts of a class start, and where the last one ends.
fn cuts_of(class: usize, parts: usize) -> impl Iterator<Item = usize> {
    let (size, longer) = (class / parts, class % parts);
    (0..=parts).map(move |part| part * size + part.min(longer))
}

impl Partition {
    /// Cuts into `edits + kept` parts. `None` if a query would look up more than `most_probes` keys
    /// in one class.
    pub(super) fn new(edits: usize, kept: usize, most_probes: usize) -> Option<Self> {
        if edits >= most_probes {
            return None;
        }
        let mut partition = Self {
            edits,
            kept,
            stored: Vec::new(),
            short_cuts: Vec::new(),
            probed: Vec::new(),
            probed_by_surplus: vec![Vec::new(); if edits <= FEW_EDITS { 2 * edits + 1 } else { 0 }],
        };
        if kept > 0 {
            let mut left = most_probes;
            partition
                .short_cuts
                .extend((0..SHORTEST_TRIMMED).flat_map(|class| cuts_of(class, edits + kept)));
            partition.add_keys(&mut Vec::new(), edits as i32, &mut left)?;
        }
        Some(partition)
    }

    /// Adds every key that starts with `pieces` and drops `to_drop` more parts.
    fn add_keys(&mut self, pieces: &mut Vec<Piece>, to_drop: i32, left: &mut usize) -> Option<()> {
        let (next, shift) = pieces
            .last()
            .map_or((0, 0), |last| (last.part + 1, last.shift));
        if pieces.len() == self.kept {
            *left = left.checked_sub(1)?;
            self.probed.extend(&*pieces);
            let by_surplus = self
                .probed_by_surplus
                .iter_mut()
                .zip(-(self.edits as i32)..);
            for (probed, _) in by_surplus.filter(|(_, surplus)| (surplus - shift).abs() <= to_drop)
            {
                probed.extend(&*pieces);
            }
            if pieces.iter().all(|piece| piece.shift == 0) {
                self.stored.extend(&*pieces);
            }
            return Some(());
        }
        for run in 0..=to_drop {
            for shift in shift - run..=shift + run {
                let base = if shift < 0 { BASE } else { BASE_INVERSE };
                pieces.push(Piece {
                    part: next + run as u32,
                    shift,
                    factor: base.wrapping_pow(shift.unsigned_abs()),
                });
                self.add_keys(pieces, to_drop - run, left)?;
                pieces.pop();
            }
        }
        Some(())
    }

    pub(super) fn edits(&self) -> usize {
        self.edits
    }

    pub(super) fn keys_per_target(&self) -> usize {
        self.stored.len().checked_div(self.kept).unwrap_or(1)
    }

    /// The class of targets of this length, named by how many of their letters the parts cover.
    #[inline(always)]
    pub(super) fn class(&self, length: usize) -> usize {
        if self.trims(length) {
            let step = 1 << (length / 8).min(4 * self.edits).ilog2();
            length / step * step
        } else {
            length
        }
    }

    /// The length of all targets in a class, if they have but one.
    #[inline(always)]
    pub(super) fn only_length(&self, class: usize) -> Option<usize> {
        (!self.trims(class)).then_some(class)
    }

    #[inline(always)]
    fn trims(&self, length: usize) -> bool {
        self.kept > 0 && self.edits > 1 && length >= SHORTEST_TRIMMED
    }

    /// Visits the hashes of the [`Self::keys_per_target`] keys of a target.
    #[inline(always)]
    pub(super) fn store(&self, target: &mut Prefixes, visit: impl FnMut(u32)) {
        self.hashes(&self.stored, self.class(target.length), target, visit);
    }

    /// Visits hashes of which each neighbour in this `class` has one.
    #[inline(always)]
    pub(super) fn probe(&self, query: &mut Prefixes, class: usize, visit: impl FnMut(u32)) {
        let of_length = |length| {
            self.probed_by_surplus
                .get(self.edits + query.length - length)
        };
        let pieces = self.only_length(class).and_then(of_length);
        self.hashes(pieces.unwrap_or(&self.probed), class, query, visit);
    }

    #[inline(always)]
    fn hashes(
        &self,
        pieces: &[Piece],
        class: usize,
        Prefixes { length, sums, cuts }: &mut Prefixes,
        mut visit: impl FnMut(u32),
    ) {
        if self.kept == 0 {
            return visit(hash(class as u64));
        }
        let parts = self.edits + self.kept;
        let cuts = match self.short_cuts.get(class * (parts + 1)..) {
            Some(known) if !known.is_empty() => known,
            _ => {
                cuts.clear();
                cuts.extend(cuts_of(class, parts));
                cuts
            }
        };
        let (sums, mut rest) = (&sums[..=*length], pieces);
        while let Some((pieces, others)) = rest.split_at_checked(self.kept) {
            rest = others;
            let key = pieces.iter().try_fold(class as u64, |key, piece| {
                let sum = |cut: usize| sums.get(cut.wrapping_add_signed(piece.shift as isize));
                let part = piece.part as usize;
                let letters = sum(cuts[part + 1])?.wrapping_sub(*sum(cuts[part])?);
                Some(key.wrapping_add(letters.wrapping_mul(piece.factor)))
            });
            if let Some(key) = key {
                visit(hash(key));
            }
        }
    }
}
