//! A few of the sequences, on which a filter is tried before it is built.

use super::buckets::hash;

/// `count` places below `length`, one from each of as many equal stretches. Where in its stretch
/// a place lies varies, so that a file with a period does not fool the trial.
pub(super) fn places(length: usize, count: usize, seed: u64) -> impl Iterator<Item = usize> {
    let count = count.min(length);
    let start = move |stretch: usize| (stretch as u64 * length as u64 / count as u64) as usize;
    (0..count).map(move |stretch| {
        let chance = hash(u64::from(hash(stretch as u64 + (seed << 32))));
        start(stretch) + chance as usize % (start(stretch + 1) - start(stretch))
    })
}
