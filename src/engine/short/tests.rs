//! Seeded random targets against the plain table, at every vector level.

use fastrand::Rng;

use super::{BUFFER, ShortTargets, WIDTHS};
use crate::engine::kernel::Level;
use crate::engine::single::tests::{Case, rounds, tuning};
use crate::{Aligner, Alphabet, Mode};

#[test]
fn short_targets_agree_with_the_plain_table() {
    for seed in rounds(160) {
        let (mut random, mut case) = (Rng::with_seed(seed), Case::bitwise(seed));
        if case.aligner.method.mode != Mode::Global {
            assert!(ShortTargets::new(&case.aligner.method, &[&[0][..]; 99], 99).is_none());
            continue;
        }
        // Some distances do not fit a byte.
        let longest = [9, 17, 70, 300][random.usize(..4)];
        let query = case.sequence(&mut random, longest);
        let width = WIDTHS[random.usize(..WIDTHS.len())];
        let distinct = Vec::from_iter((0..60).map(|index| {
            let longest = match index {
                0..2 => 130,
                2..6 => 64,
                6..12 => 64.min(2 * width),
                _ => width,
            };
            let mut target = match random.bool() {
                true => case.sequence(&mut random, longest),
                false => case.partner(&mut random, &query, longest),
            };
            target.truncate(longest);
            let result = case.expected(&query, &target).score.to_i64().unwrap();
            (target, result as u32)
        }));
        let count = [20, 127, 256, 257, 12 * BUFFER][random.usize(..5)];
        let (targets, expected): (Vec<&[u8]>, Vec<u32>) = (distinct.iter().rev().cycle())
            .take(count)
            .map(|(target, result)| (&target[..], result))
            .unzip();
        let mut out = vec![7; 50];
        for level in Level::available() {
            case.aligner.method.tuning = tuning(&mut random, level);
            let short = ShortTargets::new(&case.aligner.method, &targets, 1).unwrap();
            let start = random.usize(..=count);
            for range in [0..count, start..random.usize(start..=count), count..count] {
                short.results(&query, range.clone(), &mut out);
                assert_eq!(out, expected[range], "seed {seed} {level:?}");
            }
        }
    }
}

#[test]
fn other_measures_long_targets_and_few_pairs_are_refused() {
    let builder = || Aligner::builder(Alphabet::Dna);
    for (builder, length, queries, serves) in [
        (builder().edit_distance(), 64, 9, true),
        (builder().lcs(), 0, 9, true),
        (builder().edit_distance(), 65, 9, false),
        (builder().edit_distance(), 64, 1, false),
        (builder().iupac_edit_distance(), 8, 9, false),
        (builder(), 8, 9, false),
    ] {
        let (method, target) = (builder.build().unwrap().method, vec![0; length]);
        let short = ShortTargets::new(&method, &[&target[..]; 4], queries);
        assert_eq!(short.is_some(), serves, "{length} {queries}");
    }
}
