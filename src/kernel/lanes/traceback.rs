//! Traces all paths of a packet together, from the last row of tiles to the first.
//!
//! In a *round*, each lane computes the choices of the one tile that its path has come to. The tiles
//! of a round share their rows, but their columns come from anywhere in the packet. So the work
//! follows the length of the paths, not the area of the tables.

use super::forward::Checkpoints;
use super::pass::{CHOICES, RowSet, Sweep};
use super::{Item, PASS};
use crate::kernel::affine::{Choices, Link, Recurrence};
use crate::kernel::vector::{Backend, Element, Vector};
use crate::kernel::{End, Point, Rules, Trail, Walker};
use crate::sequence::CODES;

/// What a round starts from, and its choices.
struct Round<V> {
    letters: Vec<[V; PASS]>,
    tops: Vec<[Link<V>; PASS]>,
    side: Vec<Link<V>>,
    /// Pass after pass, and in each row after row.
    choices: Vec<[Choices; PASS]>,
}

/// One path's part in a round. Rows and columns are the packet's.
#[derive(Clone, Copy)]
struct Visit {
    item: usize,
    lane: usize,
    /// The first cell to compute. It is the first of a pass.
    first: Point,
    /// The cell that the path has come to.
    last: Point,
}

impl<E: Element, R: Recurrence, S: RowSet<E>> Sweep<'_, E, R, S> {
    pub(super) fn traceback<B: Backend>(
        &self,
        backend: B,
        kept: &Checkpoints<B::Of<E>>,
        ends: &[Option<End>],
    ) -> Vec<Option<Trail>> {
        let (layout, rules, tile) = (self.layout, &self.packet.rules, kept.tile);
        let mut walkers: Vec<Walker> = ends
            .iter()
            .map(|end| Walker::new(end.unwrap_or_default()))
            .collect();
        let blank = B::Of::<E>::splat(backend, 0);
        let link = Link {
            score: blank,
            gap: blank,
        };
        let mut round = Round {
            letters: vec![[blank; PASS]; tile / PASS],
            tops: vec![[link; PASS]; tile / PASS],
            side: vec![link; tile],
            choices: vec![Default::default(); tile / PASS * tile],
        };
        let mut visits = Vec::with_capacity(layout.lanes);
        for first_row in (0..layout.rows).step_by(tile).rev() {
            let is_here = |item: usize, walker: &Walker| {
                !walker.is_done(rules) && layout.slots[item].origin.row + walker.at.row > first_row
            };
            let mut waiting: Vec<usize> = (0..walkers.len())
                .filter(|&item| is_here(item, &walkers[item]))
                .collect();
            while !waiting.is_empty() {
                visits.clear();
                visits.extend(
                    waiting
                        .drain(..waiting.len().min(layout.lanes))
                        .enumerate()
                        .map(|(free_lane, item)| {
                            let (slot, at) = (layout.slots[item], walkers[item].at);
                            let last = Point {
                                row: slot.origin.row + at.row - 1,
                                column: slot.origin.column + at.column - 1,
                            };
                            let column =
                                (last.column / tile * tile).max(slot.origin.column / PASS * PASS);
                            let lane = if self.packet.shared_rows {
                                free_lane
                            } else {
                                slot.lane
                            };
                            Visit {
                                item,
                                lane,
                                first: Point {
                                    row: first_row,
                                    column,
                                },
                                last,
                            }
                        }),
                );
                visits
                    .iter()
                    .for_each(|&visit| self.gather(kept, visit, &mut round));
                backend.run(
                    #[inline(always)]
                    || self.compute(backend, &visits, &mut round),
                );
                for &visit in &visits {
                    let (item, walker) = (visit.item, &mut walkers[visit.item]);
                    walk::<R>(
                        rules,
                        &self.packet.items[item],
                        layout.slots[item].origin,
                        visit,
                        (&round.choices, tile),
                        walker,
                    );
                    if is_here(item, walker) {
                        waiting.push(item);
                    }
                }
            }
        }
        walkers
            .into_iter()
            .zip(ends)
            .map(|(walker, end)| end.map(|_| walker.finish(rules)))
            .collect()
    }

    /// Copies the letters and the edges of a visit's tile into its lane.
    #[inline(never)]
    fn gather<V: Vector<Element = E>>(
        &self,
        kept: &Checkpoints<V>,
        Visit {
            item,
            lane,
            first,
            last,
        }: Visit,
        round: &mut Round<V>,
    ) {
        let (layout, lane) = (self.layout, lane % V::LANES);
        let (slot, passes) = (
            layout.slots[item],
            first.column / PASS..last.column / PASS + 1,
        );
        let home = slot.lane % V::LANES;
        let copy = |to: &mut Link<V>, from: &Link<V>| {
            to.score.lanes_mut()[lane] = from.score.lanes()[home];
            to.gap.lanes_mut()[lane] = from.gap.lanes()[home];
        };
        let letters = layout.letters[first.column * V::LANES..passes.end * PASS * V::LANES]
            .chunks_exact(V::LANES);
        for (to, from) in round.letters.as_flattened_mut().iter_mut().zip(letters) {
            to.lanes_mut()[lane] = from[home];
        }
        if let Some(before) = (first.row / kept.tile).checked_sub(1) {
            let tops = kept.tops[before][passes].as_flattened();
            round
                .tops
                .as_flattened_mut()
                .iter_mut()
                .zip(tops)
                .for_each(|(to, from)| copy(to, from));
        }
        // Where the item begins, its first letter restarts the lane.
        if first.column > slot.origin.column {
            let lefts =
                &kept.lefts[(first.column / kept.tile - 1) * layout.rows..][first.row..=last.row];
            round
                .side
                .iter_mut()
                .zip(lefts)
                .for_each(|(to, from)| copy(to, from));
        }
    }

    #[inline(always)]
    fn compute<V: Vector<Element = E>>(
        &self,
        backend: V::Backend,
        visits: &[Visit],
        round: &mut Round<V>,
    ) {
        let (tile, first_row) = (round.side.len(), visits[0].first.row);
        let mut profile = [[V::splat(backend, 0); PASS]; CODES];
        // For each pass, the rows that some path may need.
        let mut heights = [0; super::LARGEST_TILE / PASS];
        for Visit { first, last, .. } in visits {
            let height = &mut heights[(last.column - first.column) / PASS];
            *height = (last.row + 1 - first_row).max(*height);
        }
        for index in (1..heights.len()).rev() {
            heights[index - 1] = heights[index - 1].max(heights[index]);
        }
        for (index, choices) in round
            .choices
            .chunks_exact_mut(tile)
            .enumerate()
            .take_while(|(index, _)| heights[*index] > 0)
        {
            let mut pass = self.begin(backend, round.letters[index], &mut profile);
            if first_row > 0 {
                pass.above = round.tops[index];
            }
            self.descend::<V, CHOICES>(
                &mut pass,
                &profile,
                first_row,
                &mut round.side[..heights[index]],
                choices,
            );
        }
    }
}

#[inline(never)]
fn walk<R: Recurrence>(
    rules: &Rules,
    item: &Item,
    origin: Point,
    visit: Visit,
    (choices, tile): (&[[Choices; PASS]], usize),
    walker: &mut Walker,
) {
    // The item and the tile overlap from the later of their two corners on.
    let beyond = |a: Point, b: Point| Point {
        row: a.row.saturating_sub(b.row),
        column: a.column.saturating_sub(b.column),
    };
    let (corner, padding) = (beyond(visit.first, origin), beyond(origin, visit.first));
    let (rows, columns) = (&item.rows[corner.row..], &item.columns[corner.column..]);
    walker.walk(
        &Rules {
            local: R::LOCAL,
            ..*rules
        },
        corner,
        |choice, row, column| {
            let (row, column) = (padding.row + row, padding.column + column);
            choices[column / PASS * tile + row][column % PASS][choice as usize] >> visit.lane & 1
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
