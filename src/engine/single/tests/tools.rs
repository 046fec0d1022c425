//! What the tests of all parts of the engine share.

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use fastrand::Rng;

use crate::engine::monitor::Monitor;

/// How many cases a random test runs: `quick`, times `SEQCMP_TEST_FACTOR` for a longer hunt.
pub(crate) fn rounds(quick: u64) -> Range<u64> {
    let factor = std::env::var("SEQCMP_TEST_FACTOR").map_or(1, |factor| factor.parse().unwrap());
    0..quick * factor
}

/// The codes of random DNA.
pub(crate) fn bases(random: &mut Rng, length: usize) -> Vec<u8> {
    (0..length).map(|_| random.u8(..4)).collect()
}

pub(crate) fn slices(sequences: &[Vec<u8>]) -> Vec<&[u8]> {
    sequences.iter().map(Vec::as_slice).collect()
}

pub(crate) fn two_threads() -> rayon::ThreadPool {
    rayon::ThreadPoolBuilder::new()
        .num_threads(2)
        .build()
        .unwrap()
}

/// Counts the cells.
impl Monitor for AtomicU64 {
    fn advance(&self, cells: u64) {
        self.fetch_add(cells, Relaxed);
    }
}

/// Cancels after it has been asked `patience` times.
#[derive(Default)]
pub(crate) struct Countdown {
    patience: u64,
    pub(crate) asked: AtomicU64,
    pub(crate) cells: AtomicU64,
}

impl Countdown {
    pub(crate) fn new(patience: u64) -> Self {
        Self {
            patience,
            ..Self::default()
        }
    }

    pub(crate) fn asked_in_vain(&self) -> u64 {
        self.asked.load(Relaxed).saturating_sub(self.patience)
    }
}

impl Monitor for Countdown {
    fn advance(&self, cells: u64) {
        self.cells.advance(cells);
    }

    fn is_cancelled(&self) -> bool {
        self.asked.fetch_add(1, Relaxed) >= self.patience
    }
}
