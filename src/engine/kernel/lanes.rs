//! Many pairs at once, one to a lane (Rognes 2011).
//!
//! For weighted alignment, each lane works through its own queue of column sequences. A *pass*
//! holds [`PASS`] columns in registers and runs down all rows. For paths, the first sweep keeps the
//! edges of square tiles, and the traceback computes again only the tiles that a path crosses, so
//! that their choices stay in cache.

mod bitwise;
mod ends;
mod forward;
mod layout;
mod pass;
mod ring;
mod scratch;
mod traceback;

pub(crate) use bitwise::bit_scores;

use super::affine::Recurrence;
use super::level::dispatch;
use super::vector::{Backend, Element, Vector};
use super::{Level, Rules, Trail};
use forward::{Checkpoints, Kept};
use layout::Layout;
use pass::{OwnRows, RowSet, SharedRows, Sweep};
use ring::Ring;

/// Columns to a pass. Each sequence is padded in front to a multiple of it.
pub(crate) const PASS: usize = 4;

/// The longest sequence in a lane: sums of its 16-bit steps fit 32 bits.
pub(crate) const LONGEST: usize = 1 << 15;

/// The longest row sequence: the links into its rows then take 32 MB.
pub(crate) const MOST_ROWS: usize = 1 << 18;

/// The longest side of a tile: a row's place in it fits 8 bits.
pub(crate) const LARGEST_TILE: usize = 128;

/// A pair for one lane. Neither sequence is empty.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Item<'a> {
    pub(crate) rows: &'a [u8],
    pub(crate) columns: &'a [u8],
    /// Overrides [`Rules::query_in_rows`].
    pub(crate) query_in_rows: bool,
}

/// Pairs that share the lanes of one vector.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Packet<'a> {
    pub(crate) rules: Rules<'a>,
    /// Lanes fill best if the longest columns come first.
    pub(crate) items: &'a [Item<'a>],
    /// Whether all items have the same rows. If not, there is at most one item for each lane.
    pub(crate) shared_rows: bool,
    /// The largest side of a tile, a power of two, if paths are wanted.
    pub(crate) tile: Option<usize>,
}

impl Packet<'_> {
    /// The result for each item, without moves unless paths are wanted. `None` stands for a local
    /// score too high for `E`, which has 8 or 16 bits and fits `R`.
    pub(crate) fn align<E: Element, R: Recurrence>(self, level: Level) -> Vec<Option<Trail>> {
        debug_assert!(R::fits::<E>(self.rules.scheme));
        dispatch!(level, backend => self.align_on::<_, E, R>(backend))
    }

    fn align_on<B: Backend, E: Element, R: Recurrence>(self, backend: B) -> Vec<Option<Trail>> {
        let layout = Layout::<E>::new(self.items, B::Of::<E>::LANES);
        if self.shared_rows {
            self.solve::<B, E, R>(backend, &layout, SharedRows(self.items[0].rows))
        } else {
            self.solve::<B, E, R>(backend, &layout, &OwnRows::new(self.items, &layout))
        }
    }

    fn solve<B: Backend, E: Element, R: Recurrence>(
        self,
        backend: B,
        layout: &Layout<E>,
        rows: impl RowSet<E>,
    ) -> Vec<Option<Trail>> {
        let sweep = Sweep::<E, R, _>::new(self, layout, rows);
        let mut kept = self.tile.map_or(Kept::<B::Of<E>>::Nothing, |largest| {
            // Small tiles skip more of a small table; large ones keep a large table's checkpoints few.
            let is_large = layout.rows > 5 * largest
                || layout.rows * layout.passes * PASS > 200 * largest * largest;
            let tile = if is_large { largest } else { largest / 2 };
            let edges = || Kept::Edges(Checkpoints::new(backend, tile, layout.rows, layout.passes));
            Ring::new(&self, layout.rows, largest).map_or_else(edges, Kept::Choices)
        });
        let ends = backend.run(
            #[inline(always)]
            || sweep.forward(backend, &mut kept),
        );
        match kept {
            Kept::Nothing => ends
                .iter()
                .map(|end| end.map(Trail::without_moves))
                .collect(),
            Kept::Choices(ring) => ring.into_trails(),
            Kept::Edges(checkpoints) => sweep.traceback(backend, &checkpoints, &ends),
        }
    }
}
