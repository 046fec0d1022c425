//! Seeded random patterns, and targets that hold them in hard places.

use std::ops::RangeInclusive;

use fastrand::Rng;

use super::reference::residues;
use crate::Alphabet;
use crate::engine::sites::Target;

pub(super) struct Case {
    pub(super) alphabet: Alphabet,
    pub(super) patterns: Vec<Vec<u8>>,
    pub(super) targets: Vec<(Vec<u8>, bool)>,
    pub(super) most: usize,
}

pub(super) fn drawn(rng: &mut Rng, letters: &[u8], length: usize) -> Vec<u8> {
    (0..length)
        .map(|_| letters[rng.usize(..letters.len())])
        .collect()
}

impl Case {
    pub(super) fn random(
        rng: &mut Rng,
        count: usize,
        lengths: RangeInclusive<usize>,
        most: usize,
    ) -> Self {
        let (alphabet, called, uncalled): (_, &[u8], &[u8]) = match rng.usize(..6) {
            0 => (Alphabet::Protein, b"ACDEFGHIKLMNOPQRSTUVWY", b"XXBJZ*"),
            1 => (Alphabet::Dna, b"AAAAAU", b"NR"),
            _ => (Alphabet::Dna, b"ACGT", b"NNNNXRYSWKMBDHV"),
        };
        let mut case = Self {
            alphabet,
            patterns: Vec::new(),
            targets: Vec::new(),
            most,
        };
        for _ in 0..count {
            let length = rng.usize(lengths.clone()).max(most + 1);
            let period = if rng.usize(..6) == 0 {
                rng.usize(1..4)
            } else {
                length
            };
            let mut pattern = drawn(rng, called, period).repeat(length)[..length].to_vec();
            for _ in 0..rng.usize(..8).saturating_sub(4) {
                pattern[rng.usize(..length)] = drawn(rng, uncalled, 1)[0];
            }
            case.patterns.push(pattern);
        }
        for _ in 0..rng.usize(1..6) {
            let mut target = Vec::new();
            for _ in 0..[0, 1, 1, 2, 5, 12][rng.usize(..6)] {
                let length = rng.usize(..=*lengths.end()) >> rng.usize(..3);
                target.extend(match rng.usize(..8) {
                    0 => drawn(rng, &uncalled[..1], 2 * length),
                    1 | 2 => drawn(rng, called, length),
                    _ => case.copy(rng, called, uncalled),
                });
            }
            let is_circle = rng.usize(..3) == 0;
            if is_circle {
                let turn = rng.usize(..=target.len());
                target.rotate_left(turn);
            }
            case.targets.push((target, is_circle));
        }
        case
    }

    /// A pattern with about as many edits as are allowed, and perhaps with uncalled letters.
    fn copy(&self, rng: &mut Rng, called: &[u8], uncalled: &[u8]) -> Vec<u8> {
        let pattern = &self.patterns[rng.usize(..self.patterns.len())];
        let reading = |letter| drawn(rng, residues(self.alphabet, letter), 1)[0];
        let mut copy = Vec::from_iter(pattern.iter().map(reading));
        // Edits of one kind take a site to the limits of its length.
        let kinds = [0..1, 1..2, 2..3, 0..3, 0..3][rng.usize(..5)].clone();
        for _ in 0..self.most.min(rng.usize(..=3 * self.most)) {
            let (at, letter) = (rng.usize(..copy.len()), drawn(rng, called, 1)[0]);
            match rng.usize(kinds.clone()) {
                0 => copy[at] = letter,
                1 => copy.insert(at, letter),
                _ => drop(copy.remove(at)),
            }
        }
        let (length, fifth) = (
            copy.len(),
            (copy.len() / 5 + rng.usize(..2)).min(copy.len()),
        );
        match rng.usize(..10) {
            0 => copy[..fifth].fill(uncalled[0]),
            1 => copy[length - fifth..].fill(uncalled[0]),
            2 => copy[rng.usize(..=length - fifth)..][..fifth].fill(uncalled[0]),
            3 => (0..fifth).for_each(|_| copy[rng.usize(..length)] = drawn(rng, uncalled, 1)[0]),
            _ => {}
        }
        copy
    }

    pub(super) fn patterns(&self) -> Vec<&[u8]> {
        self.patterns.iter().map(Vec::as_slice).collect()
    }

    pub(super) fn targets(&self) -> Vec<Target<'_>> {
        (self.targets.iter())
            .map(|(letters, is_circle)| Target {
                letters,
                is_circle: *is_circle,
            })
            .collect()
    }
}
