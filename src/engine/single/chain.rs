//! Shared k-mers in a common order. They are hints: a wrong one costs time, never exactness.

use crate::engine::increasing::longest_increasing_subsequence;
use crate::engine::kernel::Point;
use crate::engine::kernel::strip::Symbol;
use crate::engine::kmers::{KMERS_UNWATCHED, UniqueKmers, bits_and_length};
use crate::engine::monitor::Monitor;

/// A k-mer matches some column by chance once in two to this power rows, at the most.
const CHANCE_BITS: u32 = 9;

/// Rows skipped after a shared k-mer: the next few would add nothing.
const SKIP: usize = 32;

/// Two anchors vouch for each other within this many rows.
const NEAR: usize = 1000;

/// Cells at the ends of shared k-mers, in rising order of row and of column. `None` if cancelled.
pub(crate) fn anchors<T: Symbol>(
    rows: &[T],
    columns: &[T],
    monitor: &dyn Monitor,
) -> Option<Vec<Point>> {
    let seeds = shared_kmers(rows, columns, monitor)?;
    let seed_columns: Vec<usize> = seeds.iter().map(|seed| seed.column).collect();
    let chain: Vec<Point> = longest_increasing_subsequence(&seed_columns)
        .into_iter()
        .map(|index| seeds[index])
        .collect();
    let agree = |a: Point, b: Point| {
        let (down, across) = (b.row - a.row, b.column - a.column);
        down <= NEAR && down.abs_diff(across) <= 8 + down / 8
    };
    let is_vouched_for = |&index: &usize| {
        (index > 0 && agree(chain[index - 1], chain[index]))
            || chain
                .get(index + 1)
                .is_some_and(|&next| agree(chain[index], next))
    };
    let vouched = (0..chain.len())
        .filter(is_vouched_for)
        .map(|index| chain[index]);
    Some(vouched.collect())
}

fn shared_kmers<T: Symbol>(rows: &[T], columns: &[T], monitor: &dyn Monitor) -> Option<Vec<Point>> {
    let (bits, k) = bits_and_length(columns, CHANCE_BITS);
    // The k-mer sits in the top bits, and older letters drop out at the bottom.
    let keep = !(u64::MAX >> (bits * k));
    let roll = |kmer: u64, letter: T| kmer >> bits | u64::from(letter.into()) << (64 - bits);
    // The longer the sequence, the more it counts that the index stays in cache.
    let stride = match columns.len() {
        ..0x4000 => 4,
        0x4000..0x10_0000 => 8,
        _ => 16,
    };
    let key = |kmer: u64| (kmer & keep).swap_bytes();
    let mut index = UniqueKmers::new((2 * columns.len() / stride).next_power_of_two());
    let mut kmer = 0;
    for (block, letters) in columns.chunks_exact(stride).enumerate() {
        if block.is_multiple_of(KMERS_UNWATCHED) && monitor.is_cancelled() {
            return None;
        }
        kmer = letters
            .iter()
            .fold(kmer, |kmer, &letter| roll(kmer, letter));
        index.insert(key(kmer), (block + 1) * stride);
    }

    // Memory must follow the shorter sequence.
    let (mut seeds, most_seeds) = (Vec::new(), columns.len().max(1 << 16));
    let (mut row, mut whole_from) = (0, k);
    while row < rows.len() && seeds.len() < most_seeds {
        if monitor.is_cancelled() {
            return None;
        }
        let rows = &rows[..rows.len().min(row + KMERS_UNWATCHED)];
        while let Some(&letter) = rows.get(row)
            && seeds.len() < most_seeds
        {
            (kmer, row) = (roll(kmer, letter), row + 1);
            if row < whole_from {
                continue;
            }
            if let Some(column) = index.place(key(kmer)) {
                seeds.push(Point {
                    row,
                    column: column as usize,
                });
                row += SKIP;
                whole_from = row + k;
            }
        }
    }
    Some(seeds)
}
