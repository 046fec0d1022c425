//! Shared k-mers in a common order. They are hints: a wrong one costs time, never exactness.

use crate::engine::increasing::longest_increasing_subsequence;
use crate::engine::kernel::Point;
use crate::engine::kernel::strip::Symbol;
use crate::engine::monitor::Monitor;

/// A k-mer matches some column by chance once in two to this power rows, at the most.
const CHANCE_BITS: u32 = 9;

/// Rows skipped after a shared k-mer: the next few would add nothing.
const SKIP: usize = 32;

/// Two anchors vouch for each other within this many rows.
const NEAR: usize = 1000;

/// K-mers between two looks at the monitor.
const KMERS_UNWATCHED: usize = 1 << 16;

/// Stands for the column of a k-mer that occurs more than once.
const REPEATED: u32 = 0;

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
    let sample = columns.iter().step_by(1 + columns.len() / 64);
    let is_dna = 2 * sample.clone().filter(|&&letter| letter.into() < 4).count() > sample.count();
    let (bits, information) = if is_dna { (2, 2) } else { (5, 4) };
    let k = (columns.len().max(1).ilog2() + 1 + CHANCE_BITS).div_ceil(information) as usize;
    // The k-mer sits in the top bits, and older letters drop out at the bottom.
    let keep = !(u64::MAX >> (bits * k));
    let roll = |kmer: u64, letter: T| kmer >> bits | u64::from(letter.into()) << (64 - bits);
    // The longer the sequence, the more it counts that the index stays in cache.
    let stride = match columns.len() {
        ..0x4000 => 4,
        0x4000..0x10_0000 => 8,
        _ => 16,
    };
    let slots = (2 * columns.len() / stride).next_power_of_two();
    let hash = |kmer: u64| {
        ((kmer & keep)
            .swap_bytes()
            .wrapping_mul(0x9e37_79b9_7f4a_7c15)
            >> 32) as u32
    };
    let slot = |hash: u32| ((u64::from(hash) * slots as u64) >> 32) as usize;

    let mut index = vec![(0, REPEATED); slots];
    let mut kmer = 0;
    for (block, letters) in columns.chunks_exact(stride).enumerate() {
        if block.is_multiple_of(KMERS_UNWATCHED) && monitor.is_cancelled() {
            return None;
        }
        kmer = letters
            .iter()
            .fold(kmer, |kmer, &letter| roll(kmer, letter));
        let bucket = &mut index[slot(hash(kmer))];
        let column = if bucket.0 == hash(kmer) {
            REPEATED
        } else {
            ((block + 1) * stride) as u32
        };
        *bucket = (hash(kmer), column);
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
            let (found, column) = index[slot(hash(kmer))];
            if found == hash(kmer) && column != REPEATED {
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
