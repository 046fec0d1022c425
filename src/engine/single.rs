//! One pair: bounds, Hirschberg's split, and the choice of kernel.
//!
//! Unless wavefronts finish a nearly identical pair at once:
//!
//! 1. [`guide`] finds some good alignment quickly. Its score bounds the best one from below.
//! 2. [`sweep`] goes down the table strip by strip, over just the columns that a path of at least
//!    that score could cross ([`bound`]), and finds the best score and its end.
//! 3. [`hirschberg`] traces the path back between the rows that the sweep kept.

mod bound;
mod chain;
mod frontier;
mod guide;
mod hirschberg;
mod method;
mod plain;
mod relay;
mod spell;
mod sweep;
#[cfg(test)]
pub(crate) mod tests;

pub(crate) use method::{Method, Request, oriented};

pub(crate) use plain::plain_table;

use crate::engine::kernel::Level;

/// Sizes that trade memory and overhead for speed. None of them changes a result; the tests shrink
/// them to reach every branch with short sequences.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Tuning {
    pub(crate) level: Level,
    /// The bytes of rows that a sweep may keep for the traceback: a base, and more for each residue.
    pub(crate) checkpoint_bytes: (usize, usize),
    /// Columns are kept or skipped in chunks of this many.
    pub(crate) chunk: usize,
    /// The most columns for one call of a kernel.
    pub(crate) block: usize,
    /// A guide pays only if the shorter sequence is as long as this many strips are high.
    pub(crate) guide_strips: usize,
    /// Threads share a band if it is this many times as wide as their strips together are high.
    pub(crate) parallel_aspect: usize,
    /// The diagonals that wavefronts may take for each column before the strips take over.
    pub(crate) wavefront_work: usize,
    /// The side of a traceback tile of pairs in lanes, at the most.
    pub(crate) tile: usize,
}

impl Default for Tuning {
    fn default() -> Self {
        Self {
            level: Level::chosen().unwrap_or_else(|_| Level::widest(usize::MAX)),
            checkpoint_bytes: (6 << 20, 8),
            chunk: 32,
            block: crate::engine::kernel::strip::MOST_COLUMNS,
            guide_strips: 4,
            parallel_aspect: 6,
            wavefront_work: 6,
            tile: crate::engine::kernel::lanes::LARGEST_TILE,
        }
    }
}

impl Tuning {
    /// The bytes that the traceback of a pair with this many residues may keep.
    fn memory(&self, residues: usize) -> usize {
        self.checkpoint_bytes.0 + self.checkpoint_bytes.1 * residues
    }
}

/// The name of the vector level in use, or what is wrong with `SEQCMP_SIMD`.
pub(crate) fn vector_level() -> Result<&'static str, String> {
    Level::chosen().map(Level::name)
}
