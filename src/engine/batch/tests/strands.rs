//! The better strand, and the bounds that reject the other, against the plain table.

use std::sync::atomic::AtomicU64;

use fastrand::Rng;

use super::{family, outcome, pairs, scores_of, slices};
use crate::engine::batch::doublets::{Doublets, LCS};
use crate::engine::batch::sketch::Sketches;
use crate::engine::batch::{Batch, Detail, Outcome, Pair};
use crate::engine::kernel::Level;
use crate::engine::single::tests::{Case, bases, rounds, tuning};
use crate::{Aligner, Alphabet, Mode, Strand};

fn turned(codes: &[u8]) -> Vec<u8> {
    let partner = |&code: &u8| if code < 4 { 3 - code } else { code };
    codes.iter().rev().map(partner).collect()
}

#[test]
fn the_better_strand_is_that_of_the_plain_table() {
    for seed in rounds(120) {
        let (mut random, mut case) = (Rng::with_seed(seed), Case::any(seed));
        let mut all = family(&mut random, &case, 5, if seed % 3 == 0 { 300 } else { 60 });
        all[1] = turned(&all[1]);
        // Its two strands tie.
        all[2] = [all[2].clone(), turned(&all[2])].concat();
        all.extend(Vec::from_iter(all.iter().map(|codes| turned(codes))));
        let [forward, reverse] = [0..5, 5..10].map(|queries| pairs(queries, 0..5, |i, j| i <= j));
        let expected = Vec::from_iter(forward.iter().zip(&reverse).map(|(forward, reverse)| {
            let [forward, reverse] = [forward, reverse]
                .map(|pair| case.expected(&all[pair.query as usize], &all[pair.target as usize]));
            match case.reference.merit(reverse.score) > case.reference.merit(forward.score) {
                true => (Strand::Reverse, reverse),
                false => (Strand::Forward, forward),
            }
        }));
        for level in Level::available() {
            case.aligner.method.tuning = tuning(&mut random, level);
            let (sequences, settled) = (slices(&all), AtomicU64::new(0));
            let batch = Batch {
                detail: if random.bool() {
                    Detail::Path
                } else {
                    Detail::Score
                },
                cutoff: (random.u8(..3) == 0).then(|| expected[1].1.score),
                monitor: &settled,
                ..scores_of(&case.aligner, &sequences)
            };
            let merit = |score| case.reference.merit(score);
            for (found, (strand, best)) in batch
                .compare_strands(&forward, &reverse)
                .iter()
                .zip(&expected)
            {
                if batch
                    .cutoff
                    .is_some_and(|cutoff| merit(best.score) < merit(cutoff))
                {
                    assert_eq!(found.1, Outcome::Dropped, "seed {seed}");
                } else {
                    assert_eq!(
                        *found,
                        (*strand, outcome(best, batch.detail)),
                        "seed {seed}"
                    );
                }
            }
            let cells: u64 = forward.iter().map(|&pair| batch.cells(pair)).sum();
            assert_eq!(settled.into_inner(), cells, "seed {seed}");
        }
    }
}

#[test]
fn no_bound_is_below_the_score() {
    let pair = Pair {
        query: 0,
        target: 1,
    };
    for seed in rounds(4000) {
        let (mut random, case) = (Rng::with_seed(seed), Case::any(seed));
        let method = &case.aligner.method;
        let Some(losses) = &method.losses else {
            continue;
        };
        let query = case.sequence(&mut random, 90);
        let target = case.partner(&mut random, &query, 90);
        let score = method.scheme.at_least(case.expected(&query, &target).score);
        let sequences = [&query[..], &target];
        let batch = scores_of(&case.aligner, &sequences);
        assert!(
            !Sketches::new(&batch).rule_out(losses, pair, score),
            "seed {seed}"
        );
        if !query.is_empty() && !target.is_empty() {
            let [query, target] = sequences.map(|codes| Doublets::new(losses, codes));
            let common = LCS.score(&query.codes, &target.codes).to_i64().unwrap();
            assert!(
                Doublets::ceiling(&batch, losses, [&query, &target], common) >= score,
                "seed {seed}"
            );
        }
    }
}

/// A bound cannot change a result, so this looks at the bound itself.
#[test]
fn kmers_find_the_strand_of_a_read_and_reject_the_other() {
    let mut random = Rng::with_seed(1);
    let target = bases(&mut random, 400);
    let mut read = target.clone();
    read.iter_mut().step_by(60).for_each(|code| *code ^= 1);
    let all = [turned(&read), read, target];
    let [wrong, right] = [0, 1].map(|query| Pair { query, target: 2 });
    for mode in [Mode::Global, Mode::Local, Mode::Semiglobal, Mode::Overlap] {
        let aligner = Aligner::builder(Alphabet::Dna).mode(mode).build().unwrap();
        let (method, sequences) = (&aligner.method, slices(&all));
        let batch = scores_of(&aligner, &sequences);
        let sketches = Sketches::new(&batch);
        assert_eq!(sketches.likelier_strand(wrong, right), Strand::Reverse);
        let floor = method.scheme.at_least(method.score(&all[1], &all[2]));
        assert!(sketches.rule_out(method.losses.as_ref().unwrap(), wrong, floor));
    }
}
