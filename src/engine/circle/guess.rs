//! Where shared k-mers put the query on the circle. A wrong guess costs time, never exactness.

use super::ring::Ring;
use crate::engine::kmers::{KMERS_UNWATCHED, UniqueKmers, bits_and_length};
use crate::engine::monitor::Monitor;

/// A k-mer of the query is in the target by chance once in two to this power, at the most.
const CHANCE_BITS: u32 = 7;

/// Two seeds vouch for each other if their diagonals are this close.
const DRIFT: usize = 16;

#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Guess {
    /// The seeds that speak for it. With none, the rest is 0.
    pub(super) votes: usize,
    /// The rotation that begins where the query does.
    pub(super) start: usize,
    /// A rotation that leaves the query whole: 0 if that does, else one with the query in its middle.
    pub(super) around: usize,
}

impl Guess {
    pub(super) fn new(query: &[u8], ring: &Ring, monitor: &dyn Monitor) -> Self {
        let length = ring.len() as i64;
        let seeds = seeds(query, ring.window(0, 0), monitor);
        // From one diagonal to another, the short way round.
        let drift = |from: i64, to: i64| (to - from + length / 2).rem_euclid(length) - length / 2;
        let agree = |two: &&[(u32, i64)]| {
            two[1].0 > two[0].0 && drift(two[0].1, two[1].1).unsigned_abs() as usize <= DRIFT
        };
        let vouched = seeds.windows(2).filter(agree);
        let (Some(first), Some(last)) = (vouched.clone().next(), vouched.clone().next_back())
        else {
            return Self::default();
        };
        let start = first[0].1.rem_euclid(length);
        let span = query.len() as i64 + drift(start, last[1].1);
        let around = match start + span <= length {
            true => 0,
            false => (start - (length - span) / 2).rem_euclid(length),
        };
        Self {
            votes: vouched.count(),
            start: start as usize,
            around: around as usize,
        }
    }
}

/// The place in the query and the diagonal of shared k-mers, in order.
fn seeds(query: &[u8], target: &[u8], monitor: &dyn Monitor) -> Vec<(u32, i64)> {
    let (bits, k) = bits_and_length(target, CHANCE_BITS);
    let roll = |kmer: &mut u64, code: u8| {
        *kmer = (*kmer << bits | u64::from(code)) & ((1 << (bits * k)) - 1);
        *kmer + 1
    };
    let mut index = UniqueKmers::new(query.len());
    let goes_on = |&(place, _): &(usize, &u8)| {
        !(place.is_multiple_of(KMERS_UNWATCHED) && monitor.is_cancelled())
    };

    let mut kmer = 0;
    for (place, &code) in query.iter().enumerate().take_while(goes_on) {
        let key = roll(&mut kmer, code);
        // Close neighbours would too often vouch for each other by chance.
        if place >= k && place.is_multiple_of(4) {
            index.insert(key, place);
        }
    }
    let mut seeds = Vec::new();
    for (column, &code) in target.iter().enumerate().take_while(goes_on) {
        let key = roll(&mut kmer, code);
        if let Some(place) = index.place(key)
            && column >= k
        {
            seeds.push((place, column as i64 - i64::from(place)));
        }
    }
    seeds.sort_unstable();
    seeds
}
