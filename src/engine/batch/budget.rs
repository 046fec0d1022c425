//! How much one thread may keep to trace paths in lanes.
//!
//! A packet's checkpoints take 2 to 4 bytes for each cell of a lane, and every thread keeps those of
//! its largest packet. So the threads share out one number of cells.

/// The cells of a lane in all threads together, and the least and the most that one thread gets.
const ALL_CELLS: usize = 1 << 25;
const LEAST_CELLS: usize = 1 << 22;
const MOST_CELLS: usize = 1 << 24;
/// More threads than this cannot all afford to go beyond their share.
const FEW_THREADS: usize = 4;

#[derive(Clone, Copy)]
pub(super) struct Budget {
    /// The most cells of a pair that gets a lane.
    pub(super) pair_cells: usize,
    /// The most cells of the average lane of a job. A lane may get the longest pair on top.
    pub(super) lane_cells: usize,
    /// See [`Tiling::most_halved`](crate::engine::kernel::lanes::Tiling::most_halved).
    pub(super) most_halved: usize,
}

impl Budget {
    /// For a thread of the current rayon pool.
    pub(super) fn of_a_thread() -> Self {
        let threads = rayon::current_num_threads();
        let share = (ALL_CELLS / threads).clamp(LEAST_CELLS, MOST_CELLS);
        let (lane_cells, most_halved) = match threads {
            ..=FEW_THREADS => (share, 500),
            _ => (share / 2, 125),
        };
        Self {
            pair_cells: share,
            lane_cells,
            most_halved,
        }
    }
}
