//! Cuts groups of pairs into jobs, and decides by estimated cost which pairs get lanes at all.
//!
//! Costs count vector operations. They steer speed only: every kernel gives the same result.

use super::budget::Budget;
use super::job::{Job, Kind, Task, Width};
use super::pairs::{Batch, Detail};
use crate::engine::kernel::lanes::{LONGEST, MOST_ROWS, PASS};
use crate::engine::single::Method;
use crate::{Alphabet, Mode};

/// What a job should cost: a few milliseconds, so that threads finish together.
const JOB_COST: usize = 16 << 20;
/// From this length on, similar sequences gain more from pruning than from lanes.
const PRUNED_DNA: usize = 2500;
const PRUNED_OTHER: usize = 4096;

/// From this length on, the paths of edit distance and LCS come faster from bit-parallel strips.
const BIT_PARALLEL_PATHS: usize = 500;

const LANE_CELL: usize = 9;
const LANE_COLUMN: usize = 150;
const STRIP_CELL: usize = 14;
const LANE_WORD: usize = 11;
const STRIP_WORD: usize = 20;
const SINGLE_SET_UP: usize = 8000;

pub(super) struct Packer<'a> {
    batch: &'a Batch<'a>,
    method: &'a Method,
    /// About how many different letters a sequence has.
    letters: usize,
    budget: Budget,
    jobs: Vec<Job>,
    /// The job of single pairs that is being filled, and its cost.
    singles: (Vec<Task>, usize),
}

impl<'a> Packer<'a> {
    pub(super) fn new(batch: &'a Batch<'a>) -> Self {
        let letters = if batch.method.alphabet == Alphabet::Dna {
            4
        } else {
            20
        };
        Self {
            batch,
            method: batch.method,
            letters,
            budget: Budget::of_a_thread(),
            jobs: Vec::new(),
            singles: (Vec::new(), 0),
        }
    }

    pub(super) fn suits_lanes(&self, rows: usize, columns: usize) -> bool {
        let limit = match (
            self.method.is_bit_parallel(),
            self.method.alphabet,
            self.batch.detail,
        ) {
            (false, Alphabet::Dna, _) => PRUNED_DNA,
            (false, ..) | (.., Detail::Score) => PRUNED_OTHER,
            (.., Detail::Path) => BIT_PARALLEL_PATHS,
        };
        let fits = match (self.method.is_bit_parallel(), self.batch.detail) {
            (true, Detail::Score) => rows <= LONGEST,
            _ => rows <= MOST_ROWS && columns <= LONGEST,
        };
        (1..limit).contains(&rows.min(columns))
            && fits
            && (self.batch.detail == Detail::Score || rows * columns <= self.budget.pair_cells)
    }

    fn rows(&self, task: &Task) -> usize {
        self.batch.sequences[task.rows as usize].len()
    }

    fn columns(&self, task: &Task) -> usize {
        self.batch.sequences[task.columns as usize].len()
    }

    fn single_cost(&self, task: &Task) -> usize {
        let (rows, columns, level) = (
            self.rows(task),
            self.columns(task),
            self.method.tuning.level,
        );
        let (lanes, rows_a_vector, cost) = if !self.method.is_bit_parallel() {
            let lanes = if self.method.mode == Mode::Local {
                level.lanes::<i16>()
            } else {
                level.lanes::<i8>()
            };
            let scoring = match lanes {
                _ if usize::from(self.method.scheme.uniform_below) >= self.letters => 0,
                64 => self.letters / 2,
                _ => 3 * self.letters / 2,
            };
            (lanes, lanes, STRIP_CELL + scoring)
        } else {
            (level.lanes::<u64>(), 64 * level.lanes::<u64>(), STRIP_WORD)
        };
        let vectors = rows.max(columns) / rows_a_vector + 2;
        SINGLE_SET_UP.saturating_add(vectors.saturating_mul((rows.min(columns) + lanes) * cost))
    }

    pub(super) fn singly(&mut self, task: Task) {
        self.singles.1 = self.singles.1.saturating_add(self.single_cost(&task));
        self.singles.0.push(task);
        if self.singles.1 >= JOB_COST / 4 {
            self.jobs.push(Job {
                kind: Kind::Singly,
                tasks: std::mem::take(&mut self.singles).0,
            });
        }
    }

    /// Takes pairs with the same rows, longest columns first. Returns those better done otherwise:
    /// the few longest, if they would keep the other lanes waiting or need one more round of them.
    pub(super) fn shared_rows<'t>(&mut self, tasks: &'t [Task], width: Width) -> &'t [Task] {
        let lanes = width.lanes(self.method.tuning.level);
        let column_cost = self.rows(&tasks[0]) * LANE_CELL + LANE_COLUMN;
        let padded = |task: &Task| self.columns(task).next_multiple_of(PASS);
        let mut total: usize = tasks.iter().map(padded).sum();
        let (mut best, mut cost_of_rest) = ((usize::MAX, 0, 0), 0);
        for first in 0..=tasks.len().min(2 * lanes) {
            let kept = &tasks[first..];
            // Some lane gets the longest, some lane the average, and some lane the most pairs.
            let fullest: usize = kept
                .iter()
                .rev()
                .take(kept.len().div_ceil(lanes).min(8))
                .map(padded)
                .sum();
            let span = kept
                .first()
                .map_or(0, padded)
                .max(total / lanes)
                .max(fullest);
            best = best.min((cost_of_rest + span * column_cost, first, total));
            if let Some(task) = kept.first() {
                total -= padded(task);
                cost_of_rest += self
                    .single_cost(task)
                    .min(padded(task) * self.own_column_cost(self.rows(task)) * 2 / lanes);
            }
        }
        let (_, first, total) = best;
        let (rest, kept) = tasks.split_at(first);
        let Some(longest) = kept.first().map(padded) else {
            return rest;
        };

        // Rounds of lanes are dealt to the jobs in turn, so that each has short pairs to fill up with.
        let span = total / lanes;
        let for_memory = match self.batch.detail {
            Detail::Path => (span * self.rows(&kept[0])).div_ceil(self.budget.lane_cells),
            Detail::Score => 1,
        };
        let count = (span / longest.max(JOB_COST / column_cost))
            .max(for_memory)
            .max(1);
        for job in 0..count {
            let tasks = kept
                .chunks(lanes)
                .skip(job)
                .step_by(count)
                .flatten()
                .copied()
                .collect();
            self.jobs.push(Job {
                kind: Kind::Lanes {
                    width,
                    shared_rows: true,
                },
                tasks,
            });
        }
        rest
    }

    fn own_column_cost(&self, rows: usize) -> usize {
        rows * (LANE_CELL + 3 * self.letters / 2) + 2 * LANE_COLUMN
    }

    /// Takes pairs that share nothing, in order of size.
    pub(super) fn own_rows(&mut self, mut tasks: &[Task], width: Width) {
        let lanes = width.lanes(self.method.tuning.level);
        while !tasks.is_empty() {
            let round = &tasks[..tasks.len().min(lanes)];
            let rows = round.iter().map(|task| self.rows(task)).max().unwrap_or(0);
            let columns = round
                .iter()
                .map(|task| self.columns(task))
                .max()
                .unwrap_or(0);
            let singly: usize = round.iter().map(|task| self.single_cost(task)).sum();
            let taken = if self.suits_lanes(rows, columns)
                && columns * self.own_column_cost(rows) < singly
            {
                self.jobs.push(Job {
                    kind: Kind::Lanes {
                        width,
                        shared_rows: false,
                    },
                    tasks: round.to_vec(),
                });
                round.len()
            } else {
                let largest = &round[..round.len().div_ceil(8)];
                largest.iter().for_each(|&task| self.singly(task));
                largest.len()
            };
            tasks = &tasks[taken..];
        }
    }

    /// Takes the pairs of one vector's row sequences, in order of their columns.
    pub(super) fn bit_lanes(&mut self, tasks: &[Task]) {
        let words = tasks
            .iter()
            .map(|task| self.rows(task).div_ceil(64))
            .max()
            .unwrap_or(0);
        let (mut job, mut cost) = (Vec::new(), 0);
        for tasks in tasks.chunk_by(|a, b| a.columns == b.columns) {
            let in_lanes = self.columns(&tasks[0]) * words * LANE_WORD;
            if tasks.len() < 4
                && tasks
                    .iter()
                    .map(|task| self.single_cost(task))
                    .sum::<usize>()
                    < in_lanes
            {
                tasks.iter().for_each(|&task| self.singly(task));
                continue;
            }
            job.extend_from_slice(tasks);
            cost += in_lanes;
            if cost >= JOB_COST {
                self.jobs.push(Job {
                    kind: Kind::BitLanes,
                    tasks: std::mem::take(&mut job),
                });
                cost = 0;
            }
        }
        self.jobs.push(Job {
            kind: Kind::BitLanes,
            tasks: job,
        });
    }

    pub(super) fn finish(mut self) -> Vec<Job> {
        self.jobs.push(Job {
            kind: Kind::Singly,
            tasks: self.singles.0,
        });
        self.jobs.retain(|job| !job.tasks.is_empty());
        self.jobs
    }
}
