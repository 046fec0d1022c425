//! Traces all paths of a packet together, from the last row of tiles to the first.
//!
//! In a *round*, each lane computes the choices of the one tile that its path has come to. The tiles
//! of a round share their rows, but their columns come from anywhere in the packet. So the work
//! follows the length of the paths, not the area of the tables.

use super::forward::Checkpoints;
use super::packet::{Item, LARGEST_TILE, PASS};
use super::pass::{CHOICES, RowSet, Sweep};
use crate::engine::kernel::affine::{Choices, Link, Recurrence};
use crate::engine::kernel::scratch::Scratch;
use crate::engine::kernel::vector::{Backend, Element, MOST_LANES, Vector};
use crate::engine::kernel::{End, Path, Point, Rules, Walker};
use crate::values::sequence::CODES;

/// What a round starts from, and its choices.
struct Round<V> {
    letters: Vec<[V; PASS]>,
    tops: Vec<[Link<V>; PASS]>,
    side: Vec<Link<V>>,
    /// Pass after pass, and in each row after row.
    choices: Scratch<[Choices; PASS]>,
}

/// One path's part in a round.
#[derive(Clone, Copy)]
struct Visit {
    item: u32,
    lane: u32,
    /// The cell of the packet that the path has come to.
    row: u32,
    column: u32,
}

impl Visit {
    /// The first cell of its tile.
    fn corner(self, tile: usize) -> Point {
        let start = |index: u32| index as usize & !(tile - 1);
        Point {
            row: start(self.row),
            column: start(self.column),
        }
    }
}

impl<E: Element, R: Recurrence, S: RowSet<E>> Sweep<'_, E, R, S> {
    pub(super) fn traceback<B: Backend>(
        &self,
        backend: B,
        kept: &Checkpoints<B::Of<E>>,
        ends: &[Option<End>],
    ) -> Vec<Option<Path>> {
        let (layout, rules, tile) = (self.layout, &self.packet.rules, kept.tile);
        let mut walkers: Vec<Walker> = ends
            .iter()
            .map(|end| Walker::new(end.unwrap_or_default()))
            .collect();
        let blank = B::Of::<E>::splat(backend, 0);
        let link = Link::both(blank);
        let mut round = Round {
            letters: vec![[blank; PASS]; tile / PASS],
            tops: vec![[link; PASS]; tile / PASS],
            side: vec![link; tile],
            choices: Scratch::new(tile / PASS * tile, Default::default()),
        };

        for first_row in (0..layout.rows).step_by(tile).rev() {
            let visit = |item: usize, walker: &Walker| {
                let slot = layout.slots[item];
                (!walker.is_done(rules) && slot.origin.row + walker.at.row > first_row).then(|| {
                    Visit {
                        item: item as u32,
                        lane: slot.lane as u32,
                        row: (slot.origin.row + walker.at.row - 1) as u32,
                        column: (slot.origin.column + walker.at.column - 1) as u32,
                    }
                })
            };
            let mut waiting: Vec<Visit> = walkers
                .iter()
                .enumerate()
                .filter_map(|(item, walker)| visit(item, walker))
                .collect();
            while !waiting.is_empty() {
                // From the right: a round then draws on few tiles, and its paths go on into the next.
                waiting.sort_by_key(|visit| visit.column as usize & !(tile - 1));
                let mut visits = waiting.split_off(waiting.len().saturating_sub(layout.lanes));
                if self.packet.shared_rows {
                    visits
                        .iter_mut()
                        .zip(0..)
                        .for_each(|(visit, lane)| visit.lane = lane);
                }
                backend.run(
                    #[inline(always)]
                    || {
                        self.gather(backend, kept, &visits, &mut round);
                        self.compute(backend, &visits, &mut round);
                    },
                );
                for done in visits {
                    let (item, walker) = (done.item as usize, &mut walkers[done.item as usize]);
                    walk::<R>(
                        rules,
                        &self.packet.items[item],
                        layout.slots[item].origin,
                        done,
                        (&round.choices, tile),
                        walker,
                    );
                    waiting.extend(visit(item, walker));
                }
            }
        }
        walkers
            .into_iter()
            .zip(ends)
            .map(|(walker, end)| end.map(|_| walker.finish(rules)))
            .collect()
    }

    /// Moves the letters and the edges of each visit's tile into its lane.
    #[inline(always)]
    fn gather<V: Vector<Element = E>>(
        &self,
        backend: V::Backend,
        kept: &Checkpoints<V>,
        visits: &[Visit],
        round: &mut Round<V>,
    ) {
        let (layout, tile) = (self.layout, kept.tile);
        // `homes` names the lane that each lane copies from, or is -1, which picks 0. `taken` is all
        // ones in the lanes that earlier tiles have filled.
        let mut taken = V::splat(backend, 0);
        for visits in visits.chunk_by(|a, b| a.corner(tile) == b.corner(tile)) {
            let (corner, mut homes) = (visits[0].corner(tile), [E::narrow(-1); MOST_LANES]);
            for visit in visits {
                homes[visit.lane as usize] =
                    E::narrow(layout.slots[visit.item as usize].lane as i64);
            }
            let homes = V::load(backend, &homes);
            // No path asks what lies below or to the right of where it has come to.
            let (rows, columns) = visits.iter().fold((0, 0), |(rows, columns), visit| {
                (visit.row.max(rows), visit.column.max(columns))
            });
            let rows = rows as usize + 1 - corner.row;
            let passes = (columns as usize - corner.column) / PASS + 1;
            let letters = layout.letters[corner.column * V::LANES..].chunks_exact(V::LANES);
            for (to, from) in round.letters[..passes]
                .as_flattened_mut()
                .iter_mut()
                .zip(letters)
            {
                *to = (*to & taken) | V::load(backend, from).pick(homes);
            }
            // On the packet's own edges there is nothing to fetch: the passes make them.
            let tops = kept
                .top(corner.row)
                .map(|top| &kept.links[top][corner.column..]);
            let lefts = kept
                .left(corner.column)
                .map(|left| &kept.links[left][corner.row..]);
            for (to, from) in [
                (round.tops[..passes].as_flattened_mut(), tops),
                (&mut round.side[..rows], lefts),
            ] {
                for (to, from) in to.iter_mut().zip(from.unwrap_or_default()) {
                    to.score = (to.score & taken) | from.score.pick(homes);
                    to.gap = (to.gap & taken) | from.gap.pick(homes);
                }
            }
            taken = V::select(
                homes.exceeds(V::splat(backend, -1)),
                V::splat(backend, -1),
                taken,
            );
        }
    }

    #[inline(always)]
    fn compute<V: Vector<Element = E>>(
        &self,
        backend: V::Backend,
        visits: &[Visit],
        round: &mut Round<V>,
    ) {
        let tile = round.side.len();
        let first_row = visits[0].corner(tile).row;
        let mut profile = [[V::splat(backend, 0); PASS]; CODES];
        // For each pass, the rows that some path may need.
        let mut heights = [0; LARGEST_TILE / PASS];
        for visit in visits {
            let height = &mut heights[(visit.column as usize - visit.corner(tile).column) / PASS];
            *height = (visit.row as usize + 1 - first_row).max(*height);
        }
        for index in (1..heights.len()).rev() {
            heights[index - 1] = heights[index - 1].max(heights[index]);
        }
        for (index, (choices, height)) in round
            .choices
            .chunks_exact_mut(tile)
            .zip(heights)
            .enumerate()
        {
            if height == 0 {
                break;
            }
            let mut pass = self.begin(backend, round.letters[index], &mut profile);
            if first_row > 0 {
                pass.above = round.tops[index];
            }
            self.descend::<V, CHOICES>(
                &mut pass,
                &profile,
                first_row,
                &mut round.side[..height],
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
    let (corner, padding) = (
        beyond(visit.corner(tile), origin),
        beyond(origin, visit.corner(tile)),
    );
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
