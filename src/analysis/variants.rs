//! Mutations as VCF states them: left-aligned, as short as can be, and with no empty allele
//! (Tan, Abecasis and Kang 2015).

use std::collections::VecDeque;
use std::ops::Range;

use crate::{Change, Mutation};

/// An allele in place of some letters of the reference.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) struct Variant {
    pub(crate) range: Range<usize>,
    pub(crate) allele: Vec<u8>,
}

/// A letter as VCF can hold it.
pub(crate) fn base(letter: u8) -> u8 {
    match letter {
        b'A' | b'C' | b'G' | b'T' => letter,
        b'U' => b'T',
        _ => b'N',
    }
}

/// One sample's variants in order. Applied to the reference together, they give the sample.
pub(crate) fn normalised(mutations: &[Mutation], reference: &[u8]) -> Vec<Variant> {
    // Each change as it was found, and in its normal form.
    let mut done: Vec<(Variant, Variant)> = Vec::new();
    for mutation in mutations
        .iter()
        .filter(|mutation| !matches!(mutation.kind, Change::Ambiguous | Change::Missing))
    {
        let mut found = Variant {
            range: mutation.range.clone(),
            allele: mutation.sample.iter().copied().map(base).collect(),
        };
        while let Some(normal) = found.normal_form(reference) {
            let Some((earlier, _)) =
                done.pop_if(|(_, earlier)| earlier.clashes_with(&normal, reference))
            else {
                done.push((found, normal));
                break;
            };
            let between = reference[earlier.range.end..found.range.start]
                .iter()
                .copied()
                .map(base);
            found = Variant {
                range: earlier.range.start..found.range.end,
                allele: (earlier
                    .allele
                    .into_iter()
                    .chain(between)
                    .chain(found.allele))
                .collect(),
            };
        }
    }
    done.into_iter().map(|(_, normal)| normal).collect()
}

impl Variant {
    /// `None` if it changes nothing, or leaves nothing of the reference.
    fn normal_form(&self, reference: &[u8]) -> Option<Self> {
        let letter = |index: usize| base(reference[index]);
        let Range { mut start, mut end } = self.range;
        let mut allele = VecDeque::from(self.allele.clone());
        if allele.iter().copied().eq((start..end).map(letter)) {
            return None;
        }
        loop {
            let is_one_empty = allele.is_empty() || start == end;
            if is_one_empty && start > 0 {
                start -= 1;
                allele.push_front(letter(start));
            } else if is_one_empty {
                // At the very start, the letter after it serves as the anchor.
                allele.push_back(base(*reference.get(end)?));
                end += 1;
                break;
            } else if allele.back() == Some(&letter(end - 1)) {
                allele.pop_back();
                end -= 1;
            } else {
                break;
            }
        }
        while allele.len() > 1 && end - start > 1 && allele[0] == letter(start) {
            allele.pop_front();
            start += 1;
        }
        Some(Self {
            range: start..end,
            allele: allele.into(),
        })
    }

    /// Whether the two cannot be applied one after the other. A substitution may be the anchor of a gap.
    fn clashes_with(&self, later: &Self, reference: &[u8]) -> bool {
        let is_substitution = self.range.len() == 1 && self.allele.len() == 1;
        let is_anchored_gap = later.allele[0] == base(reference[later.range.start])
            && later.range.len().min(later.allele.len()) == 1;
        let lends_anchor =
            is_substitution && is_anchored_gap && later.range.start == self.range.start;
        later.range.start < self.range.end && !lends_anchor
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn variants_are_normal_and_give_the_sample() {
        for seed in 0..3000 {
            let mut random = fastrand::Rng::with_seed(seed);
            let mut letters = |count: Range<usize>| {
                Vec::from_iter((0..random.usize(count)).map(|_| b"AACG"[random.usize(..4)]))
            };
            let reference = [letters(12..13), b"TT".to_vec()].concat();
            let (mut mutations, mut sample, mut at) = (Vec::new(), Vec::new(), 0);
            while at < 12 {
                let (range, allele) = (at..at + letters(0..3).len().min(12 - at), letters(0..3));
                let untouched = &reference[range.end..(range.end + letters(0..4).len()).min(12)];
                sample.extend([&allele, untouched].concat());
                at = range.end + untouched.len();
                mutations.push(Mutation {
                    kind: Change::Deletion,
                    range,
                    reference: Vec::new(),
                    sample: allele,
                });
            }
            let (mut rebuilt, mut at) = (Vec::new(), 0);
            for variant in normalised(&mutations, &reference) {
                assert_eq!(
                    variant.normal_form(&reference).as_ref(),
                    Some(&variant),
                    "seed {seed}"
                );
                let shared = usize::from(variant.range.start < at);
                rebuilt.extend(&reference[at..variant.range.start + shared]);
                rebuilt.extend(&variant.allele[shared..]);
                at = variant.range.end;
            }
            assert_eq!(
                [&rebuilt, &reference[at..]].concat(),
                [&sample, &b"TT"[..]].concat(),
                "seed {seed}"
            );
        }
    }
}
