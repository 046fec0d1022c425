//! Hands each job to its kernel, and turns the results into outcomes.

use std::sync::atomic::{AtomicI64, Ordering};

use super::budget::Budget;
use super::job::{Job, Kind, Task, Width};
use super::pairs::{Batch, Detail, Outcome, Pair};
use crate::engine::kernel::Path;
use crate::engine::kernel::affine::{Global, Local};
use crate::engine::kernel::bitwise::{Edit, Lcs};
use crate::engine::kernel::lanes::{Item, Packet, Tiling, bit_scores};
use crate::engine::single::{Method, Request};
use crate::{Alignment, Measure, Mode};

/// The index of a pair and its outcome; `None` if its lane was too narrow.
type Finished = (u32, Option<Outcome>);

pub(super) struct Worker<'a> {
    pub(super) batch: &'a Batch<'a>,
    method: &'a Method,
    pub(super) pairs: &'a [Pair],
    cutoff: i64,
    /// A further cutoff for each pair, or none. Only pairs that go alone profit from it.
    floors: &'a [i64],
    /// A pair with this many cells would keep the other threads waiting.
    large: u64,
    /// For each power of two of the rows' length: the cells that overflowed a byte, less those that
    /// did not. Once most do, bytes are not tried.
    overflows: [AtomicI64; 32],
}

impl<'a> Worker<'a> {
    pub(super) fn new(batch: &'a Batch<'a>, pairs: &'a [Pair]) -> Self {
        let method = batch.method;
        let large = match rayon::current_num_threads() as u64 {
            1 => u64::MAX,
            threads => pairs
                .iter()
                .map(|&pair| batch.cells(pair) / (4 * threads))
                .fold(0, u64::saturating_add),
        };
        Self {
            batch,
            method,
            pairs,
            cutoff: batch.least_score(),
            floors: &[],
            large,
            overflows: Default::default(),
        }
    }

    pub(super) fn with_floors(self, floors: &'a [i64]) -> Self {
        Self { floors, ..self }
    }

    /// False, and counted as progress, if the lengths alone put a pair below the cutoff.
    pub(super) fn may_reach_cutoff(&self, index: u32) -> bool {
        if self.batch.cutoff.is_none() {
            return true;
        }
        let (pair, scheme) = (self.pairs[index as usize], &self.method.scheme);
        let (query, target) = self.batch.codes(pair);
        let gaps = if self.method.mode == Mode::Global {
            query.len().abs_diff(target.len())
        } else {
            0
        };
        let may = scheme.best_pair * query.len().min(target.len()) as i64
            - scheme.extend * gaps as i64
            >= self.cutoff;
        if !may {
            self.batch.monitor.advance(self.batch.cells(pair));
        }
        may
    }

    pub(super) fn work(&self, job: &Job) -> Vec<Finished> {
        if self.batch.monitor.is_cancelled() {
            return Vec::new();
        }
        let finished = match job.kind {
            Kind::Singly => {
                return job
                    .tasks
                    .iter()
                    .map(|task| (task.index, Some(self.single(task.index))))
                    .collect();
            }
            Kind::Lanes { width, shared_rows } => self.lanes(&job.tasks, width, shared_rows),
            Kind::BitLanes => self.bit_lanes(&job.tasks),
        };
        let settled = finished.iter().filter(|(_, outcome)| outcome.is_some());
        self.batch.monitor.advance(
            settled
                .map(|&(index, _)| self.batch.cells(self.pairs[index as usize]))
                .sum(),
        );
        finished
    }

    fn single(&self, index: u32) -> Outcome {
        let pair = self.pairs[index as usize];
        let (query, target) = self.batch.codes(pair);
        let request = Request {
            cutoff: (self.floors.get(index as usize))
                .map_or(self.cutoff, |&floor| floor.max(self.cutoff)),
            parallel: self.batch.cells(pair) >= self.large,
            monitor: self.batch.monitor,
        };
        let outcome = match self.batch.detail {
            Detail::Score => self
                .method
                .try_score(query, target, request)
                .map(Outcome::Score),
            Detail::Path => self
                .method
                .try_align(query, target, request)
                .map(Box::new)
                .map(Outcome::Path),
        };
        outcome.unwrap_or(Outcome::Dropped)
    }

    #[inline]
    pub(super) fn outcome(&self, score: i64, spell: impl FnOnce() -> Option<Alignment>) -> Outcome {
        if score < self.cutoff {
            return Outcome::Dropped;
        }
        spell().map_or(
            Outcome::Score(self.method.scheme.to_score(score)),
            |alignment| Outcome::Path(Box::new(alignment)),
        )
    }

    fn lanes(&self, tasks: &[Task], width: Width, shared_rows: bool) -> Vec<Finished> {
        let items = Vec::from_iter(tasks.iter().map(|task| task.item(self.batch.sequences)));
        let packet = Packet {
            rules: self.method.rules(tasks[0].query_in_rows),
            items: &items,
            shared_rows,
            tiling: (self.batch.detail == Detail::Path).then(|| Tiling {
                side: self.method.tuning.tile,
                most_halved: Budget::of_a_thread().most_halved,
            }),
            monitor: self.batch.monitor,
        };
        let paths = match (self.method.mode, width) {
            (Mode::Local, _) => self.local_lanes(packet, width),
            (_, Width::Byte) => packet.align::<i8, Global>(self.method.tuning.level),
            (_, Width::Word) => packet.align::<i16, Global>(self.method.tuning.level),
        };
        let finish = |((task, item), path): ((&Task, &Item), Option<Path>)| {
            let spell = |path: &Path| {
                packet.tiling.map(|_| {
                    self.method
                        .spell(path, item.rows, item.columns, item.query_in_rows)
                })
            };
            (
                task.index,
                path.map(|path| self.outcome(path.end.score, || spell(&path))),
            )
        };
        tasks.iter().zip(&items).zip(paths).map(finish).collect()
    }

    fn local_lanes(&self, packet: Packet, width: Width) -> Vec<Option<Path>> {
        let (level, scheme) = (self.method.tuning.level, &self.method.scheme);
        let overflows = &self.overflows[packet.items[0].rows.len().ilog2() as usize];
        let paths = if width == Width::Byte && overflows.load(Ordering::Relaxed) <= 0 {
            packet.align::<i8, Local>(level)
        } else {
            let together = if packet.shared_rows {
                packet.items.len()
            } else {
                level.lanes::<i16>()
            };
            let packets = packet
                .items
                .chunks(together)
                .map(|items| Packet { items, ..packet });
            packets
                .flat_map(|packet| packet.align::<i16, Local>(level))
                .collect()
        };
        if width == Width::Byte {
            let vote = |(item, path): (&Item, &Option<Path>)| {
                let fitted = path
                    .as_ref()
                    .is_some_and(|path| path.end.score <= Local::ceiling::<i8>(scheme));
                (item.rows.len() * item.columns.len()) as i64 * if fitted { -1 } else { 1 }
            };
            overflows.fetch_add(
                packet.items.iter().zip(&paths).map(vote).sum(),
                Ordering::Relaxed,
            );
        }
        paths
    }

    fn bit_lanes(&self, tasks: &[Task]) -> Vec<Finished> {
        let (mut rows, mut columns) = (Vec::new(), Vec::new());
        let place = |task: &Task| {
            if columns.last() != Some(&task.columns) {
                columns.push(task.columns);
            }
            let lane = rows
                .iter()
                .position(|&known| known == task.rows)
                .unwrap_or_else(|| {
                    rows.push(task.rows);
                    rows.len() - 1
                });
            (columns.len() - 1, lane)
        };
        let places: Vec<(usize, usize)> = tasks.iter().map(place).collect();
        let [rows, columns] = [rows, columns].map(|numbers| {
            numbers
                .into_iter()
                .map(|number| self.batch.sequences[number as usize])
                .collect::<Vec<_>>()
        });
        let (level, rules) = (
            self.method.tuning.level,
            self.method.rules(tasks[0].query_in_rows),
        );
        let monitor = self.batch.monitor;
        let scores = match self.method.measure {
            Measure::Lcs => bit_scores::<Lcs>(level, &rules, &rows, &columns, self.cutoff, monitor),
            _ => bit_scores::<Edit>(level, &rules, &rows, &columns, self.cutoff, monitor),
        };
        let finish = |(task, (column, lane)): (&Task, (usize, usize))| {
            (
                task.index,
                Some(self.outcome(scores[column * rows.len() + lane], || None)),
            )
        };
        tasks.iter().zip(places).map(finish).collect()
    }
}
