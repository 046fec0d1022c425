//! What the lanes take, and how large it may be.

use crate::engine::kernel::Rules;
use crate::engine::monitor::Monitor;

/// Columns to a pass. Each sequence is padded in front to a multiple of it.
pub(crate) const PASS: usize = 4;

/// The longest sequence in a lane: sums of its 16-bit deltas fit 32 bits.
pub(crate) const LONGEST: usize = 1 << 15;

/// The longest row sequence: the links into its rows then take 32 MB.
pub(crate) const MOST_ROWS: usize = 1 << 18;

/// The longest side of a tile: a row's place in it fits 8 bits.
pub(crate) const LARGEST_TILE: usize = 128;
/// Passes between two looks at the monitor: some hundredths of a second with the most rows.
pub(super) const PASSES_UNWATCHED: usize = 16;

/// A pair for one lane. Neither sequence is empty.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Item<'a> {
    pub(crate) rows: &'a [u8],
    pub(crate) columns: &'a [u8],
    /// Overrides [`Rules::query_in_rows`].
    pub(crate) query_in_rows: bool,
}

/// Pairs that share the lanes of one vector.
#[derive(Clone, Copy)]
pub(crate) struct Packet<'a> {
    pub(crate) rules: Rules<'a>,
    /// Lanes fill best if the longest columns come first.
    pub(crate) items: &'a [Item<'a>],
    /// Whether all items have the same rows. If not, there is at most one item for each lane.
    pub(crate) shared_rows: bool,
    /// `None` if scores alone are wanted.
    pub(crate) tiling: Option<Tiling>,
    pub(crate) monitor: &'a dyn Monitor,
}

/// Small tiles skip more of a small table; large ones keep a large table's checkpoints few.
#[derive(Clone, Copy)]
pub(crate) struct Tiling {
    /// The side of a tile, a power of two.
    pub(crate) side: usize,
    /// A table of up to this many such tiles gets ones of half the side.
    pub(crate) most_halved: usize,
}
