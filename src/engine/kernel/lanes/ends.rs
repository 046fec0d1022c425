//! Keeps track, lane by lane, of where the best path so far ends.

use super::layout::Slot;
use super::packet::{Item, PASS};
use super::pass::{EdgeDeltas, Pass};
use crate::engine::kernel::affine::{Link, Local, Recurrence};
use crate::engine::kernel::vector::{Element, MOST_LANES, Vector};
use crate::engine::kernel::{End, Point, Rules};

/// Global scores along a row or a column, relative to its first cell and not folded.
pub(super) struct Line {
    score: [i32; MOST_LANES],
    best: [i32; MOST_LANES],
    /// The last cell with the best score.
    best_place: [i32; MOST_LANES],
}

impl Line {
    pub(super) fn new() -> Self {
        Self {
            score: [0; MOST_LANES],
            best: [0; MOST_LANES],
            best_place: [0; MOST_LANES],
        }
    }

    /// Goes on to the next cell; with its `place`, keeps track of the best one.
    #[inline(always)]
    fn add<V: Vector>(&mut self, deltas: V, place: Option<usize>) {
        for (score, delta) in self.score.iter_mut().zip(deltas.lanes()) {
            // Lanes that have run out of pairs add up rubbish.
            *score = score.wrapping_add(delta.widen() as i32);
        }
        let Some(place) = place else { return };
        for lane in 0..V::LANES {
            let better = self.score[lane] >= self.best[lane];
            self.best[lane] = self.best[lane].max(self.score[lane]);
            self.best_place[lane] =
                std::hint::select_unpredictable(better, place as i32, self.best_place[lane]);
        }
    }

    /// Continues the last row by the deltas that a finished pass hands down.
    #[inline(always)]
    pub(super) fn add_pass<V: Vector>(
        &mut self,
        backend: V::Backend,
        rules: &Rules,
        pass: &Pass<V>,
        first_column: usize,
    ) {
        let folding = EdgeDeltas::new(backend, rules.edge(true));
        for column in 0..PASS {
            let deltas = pass.above[column].score - folding.at(backend, pass.letters[column]);
            self.add(
                deltas,
                rules.free.last_columns.then_some(first_column + column + 1),
            );
        }
    }

    /// The last column of all lanes at once. No row may be padding, and the sums must fit.
    #[inline(always)]
    pub(super) fn down<V: Vector>(backend: V::Backend, rules: &Rules, side: &[Link<V>]) -> Self {
        let (mut line, folding) = (Self::new(), V::splat(backend, rules.scheme.extend));
        for (row, link) in side.iter().enumerate() {
            line.add(link.score - folding, Some(row + 1));
        }
        line
    }

    /// The end of an item that has had its last pass. Its lane of this last row starts afresh.
    #[inline(never)]
    pub(super) fn take<V: Vector>(
        &mut self,
        rules: &Rules,
        slot: Slot,
        item: &Item,
        side: &[Link<V>],
        last_column: Option<&Self>,
    ) -> End {
        let [score, best, best_place] = [&mut self.score, &mut self.best, &mut self.best_place]
            .map(|lanes| std::mem::take(&mut lanes[slot.lane]));
        let (rows, columns) = (item.rows.len(), item.columns.len());
        let beyond = |from: End, score: i32, row, column| End {
            score: from.score + i64::from(score),
            at: Point { row, column },
        };
        let left = rules.end(rules.edge(rules.free.first_rows).rise(rows), rows, 0);
        let end = match rules.free.last_columns {
            true => beyond(
                left,
                best,
                rows,
                (best_place as usize).saturating_sub(slot.origin.column),
            ),
            false => beyond(left, score, rows, columns),
        };
        if !rules.free.last_rows {
            return end;
        }
        let top = rules.end(
            rules.edge(rules.free.first_columns).rise(columns),
            0,
            columns,
        );
        let deltas = side[slot.origin.row..]
            .iter()
            .map(|link| link.score.lanes()[slot.lane].widen());
        let on_the_right = match last_column {
            Some(line) => beyond(
                top,
                line.best[slot.lane],
                line.best_place[slot.lane] as usize,
                columns,
            ),
            None => rules.best_on_line(top, Point { row: 1, column: 0 }, deltas),
        };
        rules.better(end, on_the_right)
    }
}

/// The best local score of each lane.
pub(super) struct LocalEnds<'a, E> {
    rules: Rules<'a>,
    zero: i64,
    scores: [E; MOST_LANES],
    /// Counted from the corner of the packet.
    places: [Point; MOST_LANES],
}

impl<'a, E: Element> LocalEnds<'a, E> {
    pub(super) fn new(rules: &Rules<'a>) -> Self {
        let zero = Local::zero::<E>(rules.scheme);
        Self {
            rules: *rules,
            zero,
            scores: [E::narrow(zero); MOST_LANES],
            places: [Point::default(); MOST_LANES],
        }
    }

    /// Takes in scores without their places.
    #[inline(always)]
    pub(super) fn raise<V: Vector<Element = E>>(&mut self, backend: V::Backend, scores: V) {
        V::load(backend, &self.scores)
            .max(scores)
            .store(&mut self.scores);
    }

    /// Takes in the peaks of a pass within one tile, and clears them.
    #[inline(always)]
    pub(super) fn locate<V: Vector<Element = E>>(
        &mut self,
        backend: V::Backend,
        pass: &mut Pass<V>,
        row: usize,
        column: usize,
    ) {
        let (zero, one, peaks, ties) = (pass.with.zero, V::splat(backend, 1), pass.peaks, pass.tie);
        let before = V::load(backend, &self.scores);
        let mut best = before;
        for (peak, _) in peaks {
            best = best.max(peak);
        }
        // Only a new best score counts, or one that ties with the best so far.
        let below_best = (best - one).max(zero);
        for (offset, (peak, when)) in peaks.into_iter().enumerate() {
            let mut lanes = V::bits(peak.exceeds(below_best));
            while lanes != 0 {
                let lane = lanes.trailing_zeros() as usize;
                lanes &= lanes - 1;
                let rules = Rules {
                    query_in_rows: ties.lanes()[lane].widen() == 1,
                    ..self.rules
                };
                let at = Point {
                    row: row + when.lanes()[lane].widen() as usize + 1,
                    column: column + offset + 1,
                };
                let held = End {
                    score: self.scores[lane].widen(),
                    at: self.places[lane],
                };
                let end = rules.better(
                    held,
                    End {
                        score: peak.lanes()[lane].widen(),
                        at,
                    },
                );
                (self.scores[lane], self.places[lane]) = (E::narrow(end.score), end.at);
            }
        }
        pass.peaks = [(zero, zero); PASS];
    }

    /// The end of an item that has had its last pass, unless it overflowed. Its lane starts afresh.
    pub(super) fn take(&mut self, slot: Slot) -> Option<End> {
        let score = std::mem::replace(&mut self.scores[slot.lane], E::narrow(self.zero)).widen()
            - self.zero;
        let place = std::mem::take(&mut self.places[slot.lane]);
        let at = Point {
            row: place.row.saturating_sub(slot.origin.row),
            column: place.column.saturating_sub(slot.origin.column),
        };
        (score <= Local::ceiling::<E>(self.rules.scheme)).then_some(End { score, at })
    }
}
