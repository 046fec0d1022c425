//! The first sweep over a packet: finds where each path ends, and keeps the edges of tiles.

use super::PASS;
use super::ends::{BottomRow, Summits};
use super::pass::{BEST, PEAKS, RowSet, Sweep};
use crate::kernel::affine::{Link, Recurrence};
use crate::kernel::vector::{Element, Vector};
use crate::kernel::{End, Rules};
use crate::sequence::CODES;

/// What it takes to compute any one tile again.
pub(super) struct Checkpoints<V> {
    pub(super) tile: usize,
    /// For each column of tiles but the first, the links into all rows.
    pub(super) lefts: Vec<Link<V>>,
    /// For each row of tiles but the first, the links into each pass.
    pub(super) tops: Vec<Vec<[Link<V>; PASS]>>,
}

impl<V> Checkpoints<V> {
    pub(super) fn new(tile: usize) -> Self {
        debug_assert!(tile.is_power_of_two() && (PASS..=super::LARGEST_TILE).contains(&tile));
        Self {
            tile,
            lefts: Vec::new(),
            tops: Vec::new(),
        }
    }
}

impl<E: Element, R: Recurrence, S: RowSet<E>> Sweep<'_, E, R, S> {
    /// The end of each item's path; `None` where a local score overflowed.
    #[inline(always)]
    pub(super) fn forward<V: Vector<Element = E>>(
        &self,
        backend: V::Backend,
        mut checkpoints: Option<&mut Checkpoints<V>>,
    ) -> Vec<Option<End>> {
        let (layout, rules) = (self.layout, &self.packet.rules);
        let blank = V::splat(backend, 0);
        let mut side = vec![
            Link {
                score: blank,
                gap: blank
            };
            layout.rows
        ];
        let mut profile = [[blank; PASS]; CODES];
        let (mut bottom, mut summits) = (BottomRow::new(), Summits::<E>::new(rules));
        let mut ends = vec![None; layout.slots.len()];
        let mut unfinished: Vec<usize> = (0..ends.len()).collect();
        unfinished.sort_unstable_by_key(|&item| std::cmp::Reverse(layout.slots[item].end_pass));
        if let Some(kept) = &mut checkpoints {
            kept.lefts
                .reserve_exact(layout.passes * PASS / kept.tile * layout.rows);
            kept.tops.resize_with((layout.rows - 1) / kept.tile, || {
                Vec::with_capacity(layout.passes)
            });
        }

        for index in 0..layout.passes {
            let mut letters = [blank; PASS];
            for (column, letters) in letters.iter_mut().enumerate() {
                *letters = V::load(
                    backend,
                    &layout.letters[(index * PASS + column) * V::LANES..],
                );
            }
            let mut pass = self.begin(backend, letters, &mut profile);
            let tile = checkpoints.as_ref().map_or(layout.rows, |kept| kept.tile);
            if let Some(kept) = &mut checkpoints
                && index > 0
                && (index * PASS).is_multiple_of(tile)
            {
                kept.lefts.extend_from_slice(&side);
            }
            for (tile_row, side) in side.chunks_mut(tile).enumerate() {
                if let Some(kept) = &mut checkpoints
                    && tile_row > 0
                {
                    kept.tops[tile_row - 1].push(pass.above);
                }
                if R::LOCAL && checkpoints.is_some() {
                    self.descend::<V, PEAKS>(&mut pass, &profile, tile_row * tile, side, &mut []);
                    summits.locate(backend, &mut pass, tile_row * tile, index * PASS);
                } else {
                    self.descend::<V, BEST>(&mut pass, &profile, tile_row * tile, side, &mut []);
                }
            }
            if !R::LOCAL {
                bottom.add(backend, rules, &pass, index * PASS);
            } else if checkpoints.is_none() {
                summits.raise(backend, pass.peaks[0].0);
            }
            while let Some(item) =
                unfinished.pop_if(|item| layout.slots[*item].end_pass == index + 1)
            {
                let (slot, item_of) = (layout.slots[item], &self.packet.items[item]);
                let rules = Rules {
                    query_in_rows: item_of.query_in_rows,
                    ..*rules
                };
                ends[item] = if R::LOCAL {
                    summits.take(slot)
                } else {
                    Some(bottom.take(&rules, slot, item_of, &side))
                };
            }
        }
        ends
    }
}
