//! Finds pairs that are the same two sequences as an earlier pair.

use foldhash::{HashMap, HashMapExt};

use super::pairs::{Batch, Pair};

/// A list of pairs with its duplicates taken out.
pub(super) struct Dedup {
    pub(super) distinct: Vec<Pair>,
    /// For each of the original pairs, its place in `distinct`.
    pub(super) places: Vec<u32>,
}

/// A sequence that no pair has used yet.
const UNSEEN: u32 = u32::MAX;

impl Dedup {
    /// `None` if there are too few duplicates to be worth the bookkeeping.
    pub(super) fn find(batch: &Batch, pairs: &[Pair]) -> Option<Self> {
        // Where each sequence has one partner, hashing it costs about as much as aligning it.
        let shares_a_sequence =
            |two: &[Pair]| two[0].query == two[1].query || two[0].target == two[1].target;
        if !pairs.windows(2).any(shares_a_sequence) {
            return None;
        }
        let mut originals = vec![UNSEEN; batch.sequences.len()];
        let mut by_letters = HashMap::new();
        let mut with_copies = 0;
        for &pair in pairs {
            let mut is_copy = false;
            for number in pair.numbers() {
                if originals[number] == UNSEEN {
                    originals[number] = *by_letters
                        .entry(batch.sequences[number])
                        .or_insert(number as u32);
                }
                is_copy |= originals[number] != number as u32;
            }
            with_copies += usize::from(is_copy);
        }
        if with_copies * 16 < pairs.len() {
            return None;
        }
        let mut distinct = Vec::new();
        let mut known = HashMap::with_capacity(pairs.len() - with_copies);
        let place = |&pair: &Pair| {
            *known
                .entry(pair.numbers().map(|number| originals[number]))
                .or_insert_with(|| {
                    distinct.push(pair);
                    distinct.len() as u32 - 1
                })
        };
        let places = pairs.iter().map(place).collect();
        (distinct.len() * 16 < pairs.len() * 15).then_some(Self { distinct, places })
    }
}
