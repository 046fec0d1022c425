//! The first sweep over a packet: finds where each path ends, and keeps what the traceback needs.

use super::PASS;
use super::ends::{Line, Summits};
use super::pass::{BEST, CHOICES, PEAKS, RowSet, Sweep};
use super::ring::Ring;
use crate::kernel::affine::{Link, Recurrence};
use crate::kernel::vector::{Element, Vector};
use crate::kernel::{End, Rules};
use crate::sequence::CODES;

/// What the sweep keeps for the paths.
pub(super) enum Kept<V> {
    Nothing,
    Choices(Ring),
    Edges(Checkpoints<V>),
}

/// What it takes to compute any one tile again.
pub(super) struct Checkpoints<V> {
    pub(super) tile: usize,
    /// For each column of tiles but the first, the links into all rows.
    pub(super) lefts: Vec<Link<V>>,
    /// For each row of tiles but the first, the links into each pass.
    pub(super) tops: Vec<Vec<[Link<V>; PASS]>>,
}

impl<V> Checkpoints<V> {
    pub(super) fn new(tile: usize, rows: usize, passes: usize) -> Self {
        debug_assert!(tile.is_power_of_two() && (PASS..=super::LARGEST_TILE).contains(&tile));
        Self {
            tile,
            lefts: Vec::with_capacity(passes * PASS / tile * rows),
            tops: (1..rows.div_ceil(tile))
                .map(|_| Vec::with_capacity(passes))
                .collect(),
        }
    }
}

impl<E: Element, R: Recurrence, S: RowSet<E>> Sweep<'_, E, R, S> {
    /// The end of each item's path; `None` where a local score overflowed.
    #[inline(always)]
    pub(super) fn forward<V: Vector<Element = E>>(
        &self,
        backend: V::Backend,
        kept: &mut Kept<V>,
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
        let (mut bottom, mut summits) = (Line::new(), Summits::<E>::new(rules));
        let mut ends = vec![None; layout.slots.len()];
        let mut unfinished: Vec<usize> = (0..ends.len()).collect();
        unfinished.sort_by_key(|&item| std::cmp::Reverse(layout.slots[item].end_pass));
        let may_scan_together = !R::LOCAL
            && rules.free.last_rows
            && self.packet.shared_rows
            && layout.rows as i64 * -E::LOWEST <= i32::MAX.into();

        for index in 0..layout.passes {
            let mut letters = [blank; PASS];
            for (column, letters) in letters.iter_mut().enumerate() {
                *letters = V::load(
                    backend,
                    &layout.letters[(index * PASS + column) * V::LANES..],
                );
            }
            let mut pass = self.begin(backend, letters, &mut profile);
            match kept {
                Kept::Nothing => {
                    self.descend::<V, BEST>(&mut pass, &profile, 0, &mut side, &mut []);
                    summits.raise(backend, pass.peaks[0].0);
                }
                Kept::Choices(ring) => {
                    self.descend::<V, CHOICES>(&mut pass, &profile, 0, &mut side, ring.next_pass())
                }
                Kept::Edges(Checkpoints { tile, lefts, tops }) => {
                    if index > 0 && (index * PASS).is_multiple_of(*tile) {
                        lefts.extend_from_slice(&side);
                    }
                    for (tile_row, side) in side.chunks_mut(*tile).enumerate() {
                        if tile_row > 0 {
                            tops[tile_row - 1].push(pass.above);
                        }
                        if R::LOCAL {
                            self.descend::<V, PEAKS>(
                                &mut pass,
                                &profile,
                                tile_row * *tile,
                                side,
                                &mut [],
                            );
                            summits.locate(backend, &mut pass, tile_row * *tile, index * PASS);
                        } else {
                            self.descend::<V, BEST>(
                                &mut pass,
                                &profile,
                                tile_row * *tile,
                                side,
                                &mut [],
                            );
                        }
                    }
                }
            }
            if !R::LOCAL {
                bottom.add_pass(backend, rules, &pass, index * PASS);
            }
            // Where a few pairs end together, one scan of all lanes beats one for each.
            let ending = unfinished
                .iter()
                .rev()
                .take_while(|&&item| layout.slots[item].end_pass == index + 1);
            let last_column = match may_scan_together && ending.count() >= 3 {
                true => Some(Line::down(backend, rules, &side)),
                false => None,
            };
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
                    Some(bottom.take(&rules, slot, item_of, &side, last_column.as_ref()))
                };
                if let (Kept::Choices(ring), Some(end)) = (&mut *kept, ends[item]) {
                    ring.trace(&rules, item, slot, end);
                }
            }
        }
        ends
    }
}
