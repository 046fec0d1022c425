//! Rectangles whose edges are saturated but for a few deltas, against the plain recurrence.

use fastrand::Rng;

use super::{BitStrips, DEPTH, SPAN, place};
use crate::engine::kernel::bitwise::{BitRecurrence, Edit, Lcs};
use crate::engine::kernel::strip::Strips;
use crate::engine::kernel::{Edge, Level};
use crate::engine::single::tests::rounds;
use crate::{Aligner, Alphabet};

/// Turns the deltas along the top and the left into those along the bottom and the right.
fn plainly(highest: u8, rows: &[u8], columns: &[u8], across: &mut [u8], down: &mut [u8]) {
    for (row, down) in rows.iter().zip(down) {
        for (column, across) in columns.iter().zip(&mut *across) {
            let best = (highest - u8::from(row != column)).max(*across).max(*down);
            (*across, *down) = (best - *down, best - *across);
        }
    }
}

fn agree<R: BitRecurrence>(aligner: &Aligner, level: Level, seed: u64) {
    let random = &mut Rng::with_seed(seed);
    let kernel = BitStrips::<R>::new(aligner.method.rules(true), level);
    let (highest, lanes) = (1 + u8::from(R::HAS_MINUS), level.lanes::<u64>());
    let (height, width) = (64 * DEPTH * lanes, 3 * SPAN + random.usize(..20));
    let codes = random.u8(1..5);
    let [rows, columns] =
        [height, width].map(|length| Vec::from_iter((0..length).map(|_| random.u8(..codes))));
    let top = highest * random.u8(..2);
    let (mut across, mut down) = (vec![top; width], vec![highest - top; height]);
    for _ in 0..random.usize(..3) {
        let near_a_span = random.usize(..3) * SPAN + random.usize(..=lanes + 1);
        across[near_a_span] = random.u8(..=highest);
    }
    for _ in 0..random.usize(..3) {
        down[[0, height - 1, random.usize(..height)][random.usize(..3)]] = random.u8(..=highest);
    }
    let (mut cells, mut side) = (across.clone(), Strips::<u8>::side(&kernel, Edge::FLAT));
    for (row, &delta) in down.iter().enumerate() {
        let (lane, depth) = place(lanes, DEPTH, row / 64);
        side.vp[depth][lane] ^= u64::from(delta > 0) << (row % 64);
        side.vm[depth][lane] ^= u64::from(delta > 1) << (row % 64);
    }
    kernel.fill(&rows, &columns, &mut cells, &mut side);
    plainly(highest, &rows, &columns, &mut across, &mut down);
    let right = (0..height).map(|row| Strips::<u8>::side_value(&kernel, &side, row) as u8);
    assert_eq!(cells, across, "seed {seed}, {}", level.name());
    assert_eq!(Vec::from_iter(right), down, "seed {seed}, {}", level.name());
}

#[test]
fn skipping_saturated_cells_changes_no_delta() {
    let builder = || Aligner::builder(Alphabet::Dna);
    let edit = builder().edit_distance().build().unwrap();
    let lcs = builder().lcs().build().unwrap();
    for level in Level::available() {
        for seed in rounds(150) {
            agree::<Edit>(&edit, level, seed);
            agree::<Lcs>(&lcs, level, seed);
        }
    }
}
