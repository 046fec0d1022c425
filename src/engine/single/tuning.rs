//! Sizes that steer speed and memory.

use crate::engine::kernel::Level;

/// Sizes that trade memory and overhead for speed. None of them changes a result; the tests shrink
/// them to reach every branch with short sequences.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Tuning {
    pub(crate) level: Level,
    /// The bytes of rows that a sweep may keep for the traceback: a base, and more for each residue.
    pub(crate) checkpoint_bytes: (usize, usize),
    /// Columns are kept or skipped in bins of this many.
    pub(crate) bin: usize,
    /// The most columns for one call of a kernel.
    pub(crate) block: usize,
    /// A guide pays only if the shorter sequence is as long as this many strips are high.
    pub(crate) guide_strips: usize,
    /// Threads cross a band together if it is this many times as wide as their strips together are high.
    pub(crate) parallel_aspect: usize,
    /// The diagonals that wavefronts may take for each column before the strips take over.
    pub(crate) wavefront_work: usize,
    /// Shorter sequences get no draft. With free ends, which wavefronts lack, a quarter of it is enough.
    pub(crate) shortest_draft: usize,
    /// From this length on, a local score gains more from pruning than from the striped layout.
    pub(crate) shortest_pruned: usize,
    /// A table of up to this many cells is kept whole.
    pub(crate) most_kept_cells: u64,
    /// A longer target is cut into stretches for short queries.
    pub(crate) longest_uncut: usize,
    /// The side of a traceback tile of pairs in lanes, at the most.
    pub(crate) tile: usize,
}

impl Default for Tuning {
    fn default() -> Self {
        Self {
            level: Level::in_use(),
            checkpoint_bytes: (6 << 20, 8),
            bin: 32,
            block: crate::engine::kernel::strip::MOST_COLUMNS,
            guide_strips: 4,
            parallel_aspect: 6,
            wavefront_work: 16,
            shortest_draft: 320,
            most_kept_cells: 1 << 18,
            shortest_pruned: 4096,
            longest_uncut: 1 << 15,
            tile: crate::engine::kernel::lanes::LARGEST_TILE,
        }
    }
}

impl Tuning {
    /// The bytes that the traceback of a pair with this many residues may keep.
    pub(super) fn memory(&self, residues: usize) -> usize {
        self.checkpoint_bytes.0 + self.checkpoint_bytes.1 * residues
    }
}
