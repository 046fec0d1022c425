//! The first sweep over a packet: finds where each path ends, and keeps what the traceback needs.

use std::ops::Range;

use super::ends::{Line, LocalEnds};
use super::packet::{LARGEST_TILE, PASS, PASSES_UNWATCHED};
use super::pass::{BEST, CHOICES, PEAKS, RowSet, Sweep};
use super::ring::Ring;
use crate::engine::kernel::affine::{Link, Recurrence};
use crate::engine::kernel::scratch::Scratch;
use crate::engine::kernel::vector::{Element, Vector};
use crate::engine::kernel::{End, Rules};
use crate::values::sequence::CODES;

/// What the sweep keeps for the paths.
pub(super) enum Kept<V: 'static> {
    Nothing,
    Choices(Ring),
    Edges(Checkpoints<V>),
}

/// What it takes to compute any one tile again.
pub(super) struct Checkpoints<V: 'static> {
    pub(super) tile: usize,
    rows: usize,
    columns: usize,
    pub(super) links: Scratch<Link<V>>,
}

impl<V: Vector> Checkpoints<V> {
    pub(super) fn new(backend: V::Backend, tile: usize, rows: usize, passes: usize) -> Self {
        debug_assert!(tile.is_power_of_two() && (PASS..=LARGEST_TILE).contains(&tile));
        let (columns, blank) = (passes * PASS, V::splat(backend, 0));
        let count = rows / tile * columns + columns / tile * rows;
        Self {
            tile,
            rows,
            columns,
            links: Scratch::new(count, Link::both(blank)),
        }
    }

    /// The place of the links into all columns of a row that begins a tile, if it is not the first.
    #[inline(always)]
    pub(super) fn top(&self, row: usize) -> Option<Range<usize>> {
        let start = (row >> self.tile.ilog2()).checked_sub(1)? * self.columns;
        Some(start..start + self.columns)
    }

    /// The same for the links into all rows of a column.
    #[inline(always)]
    pub(super) fn left(&self, column: usize) -> Option<Range<usize>> {
        let start =
            self.rows / self.tile * self.columns + (column / self.tile).checked_sub(1)? * self.rows;
        Some(start..start + self.rows)
    }
}

impl<E: Element, R: Recurrence, S: RowSet<E>> Sweep<'_, E, R, S> {
    /// The end of each item's path; `None` where a local score overflowed, and for all if cancelled.
    #[inline(always)]
    pub(super) fn forward<V: Vector<Element = E>>(
        &self,
        backend: V::Backend,
        kept: &mut Kept<V>,
    ) -> Vec<Option<End>> {
        let (layout, rules) = (self.layout, &self.packet.rules);
        let blank = V::splat(backend, 0);
        let mut side = vec![Link::both(blank); layout.rows];
        let mut profile = [[blank; PASS]; CODES];
        let (mut bottom, mut local_ends) = (Line::new(), LocalEnds::<E>::new(rules));
        let mut ends = vec![None; layout.slots.len()];
        let mut unfinished = &layout.by_end[..];
        let may_scan_together = !R::LOCAL
            && rules.free.last_rows
            && self.packet.shared_rows
            && layout.rows as i64 * -E::LOWEST <= i32::MAX.into();

        for index in 0..layout.passes {
            if (index + 1).is_multiple_of(PASSES_UNWATCHED) && self.packet.monitor.is_cancelled() {
                return vec![None; ends.len()];
            }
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
                    local_ends.raise(backend, pass.peaks[0].0);
                }
                Kept::Choices(ring) => {
                    self.descend::<V, CHOICES>(&mut pass, &profile, 0, &mut side, ring.next_pass())
                }
                Kept::Edges(edges) => {
                    let (tile, column) = (edges.tile, index * PASS);
                    if let Some(left) = edges.left(column).filter(|_| column.is_multiple_of(tile)) {
                        edges.links[left].copy_from_slice(&side);
                    }
                    for (row, side) in (0..).step_by(tile).zip(side.chunks_mut(tile)) {
                        if let Some(top) = edges.top(row) {
                            edges.links[top][column..][..PASS].copy_from_slice(&pass.above);
                        }
                        if R::LOCAL {
                            self.descend::<V, PEAKS>(&mut pass, &profile, row, side, &mut []);
                            local_ends.locate(backend, &mut pass, row, column);
                        } else {
                            self.descend::<V, BEST>(&mut pass, &profile, row, side, &mut []);
                        }
                    }
                }
            }
            if !R::LOCAL {
                bottom.add_pass(backend, rules, &pass, index * PASS);
            }
            let ends_here = |&&item: &&usize| layout.slots[item].end_pass == index + 1;
            let ending;
            (ending, unfinished) =
                unfinished.split_at(unfinished.iter().take_while(ends_here).count());
            // Where a few pairs end together, one scan of all lanes beats one for each.
            let last_column = match may_scan_together && ending.len() >= 3 {
                true => Some(Line::down(backend, rules, &side)),
                false => None,
            };
            for &item in ending {
                let (slot, item_of) = (layout.slots[item], &self.packet.items[item]);
                let rules = Rules {
                    query_in_rows: item_of.query_in_rows,
                    ..*rules
                };
                ends[item] = if R::LOCAL {
                    local_ends.take(slot)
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
