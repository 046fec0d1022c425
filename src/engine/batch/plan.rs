//! Sorts a list of pairs into groups that can share vectors.
//!
//! Of each pair, one sequence is *common*: all lanes read it. The other gets a lane. The common one
//! is the one with more partners, or else the longer, so that the lanes have many short sequences to
//! fill them evenly.

use std::cmp::Reverse;

use super::job::{Job, Task, Width};
use super::packing::Packer;
use super::pairs::{Batch, Detail, Pair};
use crate::engine::kernel::lanes::LONGEST;

/// Jobs for the pairs at the indices `open`. Without a `width`, no weighted alignment gets a lane.
pub(super) fn jobs(batch: &Batch, pairs: &[Pair], open: &[u32], width: Option<Width>) -> Vec<Job> {
    let method = batch.method;
    let ranks = ranks(batch, pairs, open);
    let length = |number: u32| batch.sequences[number as usize].len();
    let mut packer = Packer::new(batch);
    let mut tasks = Vec::with_capacity(open.len());
    // Bit-parallel lanes give scores alone; short pairs get their paths from the weighted lanes.
    let bitwise = method.is_bit_parallel() && batch.detail == Detail::Score;
    let has_lanes = if bitwise {
        !method.rules(true).free.last_rows
    } else {
        width.is_some()
    };
    for &index in open {
        let pair = pairs[index as usize];
        let [query, target] = pair.numbers();
        let query_is_common = ranks[query] > ranks[target];
        // Bit-parallel lanes hold rows; the others hold columns.
        let query_in_rows = if bitwise {
            !query_is_common || !method.symmetric
        } else {
            query_is_common
        };
        let task = Task::new(index, pair, query_in_rows);
        if has_lanes && packer.suits_lanes(length(task.rows), length(task.columns)) {
            tasks.push(task);
        } else {
            packer.singly(task);
        }
    }

    let count = batch.sequences.len();
    if bitwise {
        // Neighbours in rank are alike in length and in their partners, so they share a vector.
        let mut groups = vec![0; count];
        tasks
            .iter()
            .for_each(|task| groups[ranks[task.rows as usize] as usize] = 1);
        let (lanes, mut before) = (method.tuning.level.lanes::<u64>(), 0);
        for group in &mut groups {
            before += std::mem::replace(group, before / lanes);
        }
        let group = |task: &Task| groups[ranks[task.rows as usize] as usize];
        let tasks = sorted(
            sorted(tasks, count, |task| task.columns as usize),
            count,
            group,
        );
        tasks
            .chunk_by(|a, b| group(a) == group(b))
            .for_each(|tasks| packer.bit_lanes(tasks));
    } else if let Some(width) = width {
        let group = |task: &Task| {
            2 * task.rows as usize + usize::from(task.query_in_rows && !method.symmetric)
        };
        let tasks = sorted(
            sorted(tasks, LONGEST, |task| LONGEST - length(task.columns)),
            2 * count,
            group,
        );
        let mut rest = Vec::new();
        for tasks in tasks.chunk_by(|a, b| group(a) == group(b)) {
            let loose = packer.shared_rows(tasks, width);
            rest.extend(
                loose
                    .iter()
                    .map(|task| Task::new(task.index, pairs[task.index as usize], true)),
            );
        }
        rest.sort_by_cached_key(|task| {
            Reverse((size_class(length(task.rows)), length(task.columns)))
        });
        packer.own_rows(&rest, width);
    }
    packer.finish()
}

/// For each sequence, its place in an order that puts the better common sequence last.
fn ranks(batch: &Batch, pairs: &[Pair], open: &[u32]) -> Vec<u32> {
    let mut uses = vec![(0_u32, false); batch.sequences.len()];
    for &index in open {
        let [query, target] = pairs[index as usize].numbers();
        uses[query] = (uses[query].0 + 1, true);
        uses[target].0 += 1;
    }
    let key = |(number, &(partners, is_query)): (usize, &(u32, bool))| {
        Some((
            partners.checked_ilog2()?,
            is_query,
            batch.sequences[number].len() as u32,
            number as u32,
        ))
    };
    let mut order: Vec<_> = uses.iter().enumerate().filter_map(key).collect();
    order.sort_unstable();
    let mut ranks = vec![0; uses.len()];
    for (rank, &(.., number)) in order.iter().enumerate() {
        ranks[number as usize] = rank as u32;
    }
    ranks
}

/// Lengths within an eighth of each other count as one.
fn size_class(length: usize) -> usize {
    let dropped_bits = length.ilog2().saturating_sub(3);
    length >> dropped_bits << dropped_bits
}

/// A stable sort by keys below `limit`, in linear time.
fn sorted(mut tasks: Vec<Task>, limit: usize, key: impl Fn(&Task) -> usize) -> Vec<Task> {
    if tasks.len() < limit / 16 {
        tasks.sort_by_key(key);
        return tasks;
    }
    let mut places = vec![0_u32; limit];
    tasks.iter().for_each(|task| places[key(task)] += 1);
    let mut before = 0;
    for place in &mut places {
        before += std::mem::replace(place, before);
    }
    let mut sorted = vec![Task::default(); tasks.len()];
    for task in tasks {
        let place = &mut places[key(&task)];
        sorted[*place as usize] = task;
        *place += 1;
    }
    sorted
}
