//! Traces all paths of a packet together, tile by tile from the last to the first.

use super::forward::Checkpoints;
use super::layout::Slot;
use super::pass::{CHOICES, RowSet, Sweep};
use super::{Item, PASS};
use crate::kernel::affine::{Choices, Link, Recurrence};
use crate::kernel::vector::{Backend, Element, Vector};
use crate::kernel::{End, Point, Rules, Trail, Walker};
use crate::sequence::CODES;

/// The choices of one tile: pass after pass, and in each row after row.
struct Tile {
    side: usize,
    corner: Point,
    choices: Vec<[Choices; PASS]>,
}

impl<E: Element, R: Recurrence, S: RowSet<E>> Sweep<'_, E, R, S> {
    pub(super) fn traceback<B: Backend>(
        &self,
        backend: B,
        kept: &Checkpoints<B::Of<E>>,
        ends: &[Option<End>],
    ) -> Vec<Option<Trail>> {
        let (layout, rules, side) = (self.layout, &self.packet.rules, kept.tile);
        let tile_rows = layout.rows.div_ceil(side);
        let last_cell = |item: usize, walker: &Walker| Point {
            row: layout.slots[item].origin.row + walker.at.row - 1,
            column: layout.slots[item].origin.column + walker.at.column - 1,
        };
        let mut trails = vec![None; ends.len()];
        // For each tile, column by column: the paths that have come as far as that tile.
        let mut waiting = vec![Vec::new(); tile_rows * (layout.passes * PASS).div_ceil(side)];
        let mut hand_on = |item: usize, walker: Walker, waiting: &mut [Vec<(usize, Walker)>]| {
            if walker.is_done(rules) {
                trails[item] = Some(walker.finish(rules));
            } else {
                let cell = last_cell(item, &walker);
                waiting[cell.column / side * tile_rows + cell.row / side].push((item, walker));
            }
        };
        for (item, end) in ends.iter().enumerate() {
            if let Some(end) = *end {
                hand_on(item, Walker::new(end), &mut waiting);
            }
        }

        let mut tile = Tile {
            side,
            corner: Point::default(),
            choices: vec![Default::default(); side / PASS * side],
        };
        while let Some(walkers) = waiting.pop() {
            let cells = walkers
                .iter()
                .map(|(item, walker)| last_cell(*item, walker));
            let farthest = |a: Point, b: Point| Point {
                row: a.row.max(b.row),
                column: a.column.max(b.column),
            };
            let Some(last) = cells.reduce(farthest) else {
                continue;
            };
            tile.corner = Point {
                row: last.row / side * side,
                column: last.column / side * side,
            };
            backend.run(
                #[inline(always)]
                || self.compute(backend, kept, &mut tile, last),
            );
            for (item, mut walker) in walkers {
                tile.walk::<R>(
                    rules,
                    &self.packet.items[item],
                    layout.slots[item],
                    &mut walker,
                );
                hand_on(item, walker, &mut waiting);
            }
        }
        trails
    }

    /// Computes the choices from the tile's corner to the cell `last`.
    #[inline(always)]
    fn compute<V: Vector<Element = E>>(
        &self,
        backend: V::Backend,
        kept: &Checkpoints<V>,
        tile: &mut Tile,
        last: Point,
    ) {
        let (rows, corner) = (self.layout.rows, tile.corner);
        let blank = V::splat(backend, 0);
        let mut side = match (corner.column / tile.side).checked_sub(1) {
            Some(before) => kept.lefts[before * rows..][corner.row..=last.row].to_vec(),
            None => vec![
                Link {
                    score: blank,
                    gap: blank
                };
                last.row + 1 - corner.row
            ],
        };
        let mut profile = [[blank; PASS]; CODES];
        let passes = corner.column / PASS..=last.column / PASS;
        for (index, choices) in passes.zip(tile.choices.chunks_exact_mut(tile.side)) {
            let mut pass = self.begin(backend, index, &mut profile);
            if let Some(before) = (corner.row / tile.side).checked_sub(1) {
                pass.above = kept.tops[index * (rows.div_ceil(tile.side) - 1) + before];
            }
            self.descend::<V, CHOICES, true>(&mut pass, &profile, corner.row, &mut side, choices);
        }
    }
}

impl Tile {
    #[inline(never)]
    fn walk<R: Recurrence>(&self, rules: &Rules, item: &Item, slot: Slot, walker: &mut Walker) {
        // The item and the tile overlap from the later of their two corners on.
        let corner = Point {
            row: self.corner.row.saturating_sub(slot.origin.row),
            column: self.corner.column.saturating_sub(slot.origin.column),
        };
        let first_row = slot.origin.row.saturating_sub(self.corner.row);
        let first_column = slot.origin.column.saturating_sub(self.corner.column);
        let (rows, columns) = (&item.rows[corner.row..], &item.columns[corner.column..]);
        walker.walk(
            &Rules {
                local: R::LOCAL,
                ..*rules
            },
            corner,
            |choice, row, column| {
                let (row, column) = (first_row + row, first_column + column);
                self.choices[column / PASS * self.side + row][column % PASS][choice as usize]
                    >> slot.lane
                    & 1
                    == 1
            },
            |row, column| {
                if R::LOCAL {
                    rules.scheme.pair(rows[row], columns[column])
                } else {
                    0
                }
            },
        );
    }
}
