//! Where shared k-mers put the query on the circle. A wrong guess costs time, never exactness.

use super::ring::Ring;
use crate::engine::monitor::Monitor;

/// A k-mer of the query is in the target by chance once in two to this power, at the most.
const CHANCE_BITS: u32 = 7;

/// Two seeds vouch for each other if their diagonals are this close.
const DRIFT: usize = 16;

/// K-mers between two looks at the monitor.
const KMERS_UNWATCHED: usize = 1 << 16;

/// Stands for the place of a k-mer that occurs more than once.
const REPEATED: u32 = 0;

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
    let sample = target.iter().step_by(1 + target.len() / 64);
    let is_dna = 2 * sample.clone().filter(|&&code| code < 4).count() > sample.count();
    let (bits, information) = if is_dna { (2, 2) } else { (5, 4) };
    let k = (target.len().max(1).ilog2() + 1 + CHANCE_BITS).div_ceil(information) as usize;
    let roll = |kmer: &mut u64, code: u8| {
        *kmer = (*kmer << bits | u64::from(code)) & ((1 << (bits * k)) - 1);
        (kmer.wrapping_add(1).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32) as u32
    };
    let mut index = vec![(0, REPEATED); query.len().max(1)];
    let slot = |hash: u32| ((u64::from(hash) * query.len() as u64) >> 32) as usize;
    let goes_on = |&(place, _): &(usize, &u8)| {
        !(place.is_multiple_of(KMERS_UNWATCHED) && monitor.is_cancelled())
    };

    let mut kmer = 0;
    for (place, &code) in query.iter().enumerate().take_while(goes_on) {
        let hash = roll(&mut kmer, code);
        // Close neighbours would too often vouch for each other by chance.
        if place >= k && place.is_multiple_of(4) {
            let bucket = &mut index[slot(hash)];
            *bucket = (
                hash,
                if bucket.0 == hash {
                    REPEATED
                } else {
                    place as u32
                },
            );
        }
    }
    let mut seeds = Vec::new();
    for (column, &code) in target.iter().enumerate().take_while(goes_on) {
        let hash = roll(&mut kmer, code);
        let (found, place) = index[slot(hash)];
        if found == hash && place != REPEATED && column >= k {
            seeds.push((place, column as i64 - i64::from(place)));
        }
    }
    seeds.sort_unstable();
    seeds
}
