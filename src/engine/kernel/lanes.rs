//! Many pairs at once, one to a lane: the inter-sequence layout (Rognes 2011).
//!
//! For weighted alignment, each lane works through its own queue of column sequences. A *pass*
//! holds [`PASS`] columns in registers and runs down all rows. For paths, the first sweep keeps the
//! edges of square tiles, and the traceback computes again only the tiles that a path crosses, so
//! that their choices stay in cache.
//!
//! Two lanes take the columns `GATTAC`, `CAT` and `TG`. Each goes to the lane that is free first,
//! padded in front so that it ends with a pass:
//!
//! ```text
//!            pass 0     pass 1
//!   lane 0   - - G A    T T A C
//!   lane 1   - C A T    - - T G
//! ```
//!
//! One vector operation computes a cell of both lanes, such as `G` and `A` against the same row. After
//! pass 0, lane 1 gives the result for `CAT`; in pass 1 it starts again from the table's left edge.

mod bitwise;
mod bound;
mod ends;
mod forward;
mod layout;
mod packet;
mod pass;
mod patterns;
mod ring;
mod traceback;

pub(crate) use bitwise::bit_scores;
pub(crate) use bound::{Columns, SharedGaps};
pub(crate) use packet::{Item, LARGEST_TILE, LONGEST, MOST_ROWS, PASS, Packet, Tiling};
pub(crate) use patterns::Patterns;

use super::affine::Recurrence;
use super::level::dispatch;
use super::vector::{Backend, Element, Vector};
use super::{Level, Path};
use forward::{Checkpoints, Kept};
use layout::Layout;
use pass::{OwnRows, RowSet, SharedRows, Sweep};
use ring::Ring;

impl Packet<'_> {
    /// The result for each item, without moves unless paths are wanted. `None` stands for a local
    /// score too high for `E`, which has 8 or 16 bits and fits `R`, or for cancelled work.
    pub(crate) fn align<E: Element, R: Recurrence>(self, level: Level) -> Vec<Option<Path>> {
        debug_assert!(R::fits::<E>(self.rules.scheme));
        dispatch!(level, backend => self.align_on::<_, E, R>(backend))
    }

    fn align_on<B: Backend, E: Element, R: Recurrence>(self, backend: B) -> Vec<Option<Path>> {
        let layout = Layout::<E>::new::<PASS>(self.items, B::Of::<E>::LANES);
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
    ) -> Vec<Option<Path>> {
        let sweep = Sweep::<E, R, _>::new(self, layout, rows);
        let mut kept = self.tiling.map_or(Kept::<B::Of<E>>::Nothing, |tiling| {
            let Tiling { side, most_halved } = tiling;
            let is_large = layout.rows * layout.passes * PASS > most_halved * side * side;
            let tile = if is_large { side } else { side / 2 };
            let edges = || Kept::Edges(Checkpoints::new(backend, tile, layout.rows, layout.passes));
            Ring::new(&self, layout.rows, side).map_or_else(edges, Kept::Choices)
        });
        let ends = backend.run(
            #[inline(always)]
            || sweep.forward(backend, &mut kept),
        );
        match kept {
            Kept::Nothing => ends
                .iter()
                .map(|end| end.map(Path::without_moves))
                .collect(),
            Kept::Choices(ring) => ring.into_paths(),
            Kept::Edges(checkpoints) => sweep.traceback(backend, &checkpoints, &ends),
        }
    }
}
