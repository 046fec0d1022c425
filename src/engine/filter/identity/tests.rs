//! No alignment that passes may be lost, and the table must reject all that a plain one does.

mod planted;

use fastrand::Rng;
use planted::{Column, ENDS, STARTS};

use super::limits::Rule;
use super::seeds::SLAB;
use super::{IdentityFilter, Scratch, Threshold};
use crate::engine::kernel::Level;
use crate::engine::single::tests::{bases, rounds, slices};
use crate::values::identity::Identity;
use crate::{Alphabet, Mode, Score};

fn found(filter: &IdentityFilter, query: &[u8], among: std::ops::Range<usize>) -> Vec<u32> {
    let mut found = Vec::new();
    filter.find(query, among, &mut Scratch::default(), &mut found);
    found
}

/// The highest threshold that these shares pass, with or without the overlap and the coverage.
fn exactly(
    random: &mut Rng,
    settings: Threshold,
    [identity, overlap, coverage]: [Score; 3],
) -> Threshold {
    Threshold {
        min_identity: identity,
        min_overlap: if random.bool() { overlap } else { 0.into() },
        min_coverage: if random.u8(..3) == 0 {
            coverage
        } else {
            0.into()
        },
        ..settings
    }
}

#[test]
fn an_alignment_exactly_at_the_threshold_is_kept() {
    let levels = Level::available();
    for seed in rounds(20_000) {
        let random = &mut Rng::with_seed(seed);
        let (settings, q) = (planted::settings(random), random.usize(2..=12));
        let ([query, target], path) = planted::pair(random, &settings, q);
        let shares = planted::shares(&settings, [&query, &target], &path);
        let threshold = exactly(random, settings, shares);
        let Some(rule) = Rule::new(&threshold) else {
            continue;
        };
        // Alone, the target gets its own band and no wider one.
        let mut targets = vec![&target[..]];
        if random.u8(..4) == 0 {
            targets.extend((0..9).map(|_| &query[random.usize(..=query.len())..]));
        }
        let place = random.usize(..targets.len());
        targets.swap(0, place);
        let level = levels[random.usize(..levels.len())];
        let q = (rule.counts_gaps() && random.u8(..4) > 0).then_some(q);
        let filter = IdentityFilter::build(level, rule, q, &targets);
        let kept = found(&filter, &query, random.usize(..=place)..targets.len());
        assert!(kept.contains(&(place as u32)), "seed {seed}: {threshold:?}");
    }
}

/// Visits each way to go on from `at` to a cell where the mode lets an alignment end.
fn each_path(
    mode: Mode,
    pair: [&[u8]; 2],
    at: [usize; 2],
    path: &mut Vec<Column>,
    visit: &mut impl FnMut(&[Column]),
) {
    let next = [0, 1].map(|side| pair[side].get(at[side]).copied());
    let may_stop = [0, 1].map(|side| next[side].is_none() || mode.free_ends().contains(ENDS[side]));
    if mode == Mode::Local || may_stop == [true; 2] && next.contains(&None) {
        visit(path);
    }
    for takes in [[true, true], [true, false], [false, true]] {
        if (0..2).all(|side| !takes[side] || next[side].is_some()) {
            path.push([0, 1].map(|side| next[side].filter(|_| takes[side])));
            each_path(
                mode,
                pair,
                [0, 1].map(|side| at[side] + usize::from(takes[side])),
                path,
                visit,
            );
            path.pop();
        }
    }
}

fn may_start(mode: Mode, at: [usize; 2]) -> bool {
    let skips = [0, 1].map(|side| at[side] == 0 || mode.free_ends().contains(STARTS[side]));
    mode == Mode::Local || skips == [true; 2] && at.contains(&0)
}

#[test]
fn the_best_identity_of_all_alignments_is_kept() {
    for seed in rounds(1500) {
        let random = &mut Rng::with_seed(seed);
        let settings = Threshold {
            min_overlap: [0, 50, 100][random.usize(..3)].into(),
            min_coverage: [0, 0, 60][random.usize(..3)].into(),
            ..planted::settings(random)
        };
        let [called, uncalled] = planted::codes(settings.alphabet);
        let letters = [called[0], called[0], called[1], called[2], uncalled[0]];
        let [query, target] = [(); 2]
            .map(|()| Vec::from_iter((0..random.usize(..6)).map(|_| letters[random.usize(..5)])));
        let (pair, mut best) = ([&query[..], &target[..]], Score::from(0));
        let cells = (0..=query.len()).flat_map(|i| (0..=target.len()).map(move |j| [i, j]));
        for start in cells.filter(|&at| may_start(settings.mode, at)) {
            each_path(settings.mode, pair, start, &mut Vec::new(), &mut |path| {
                let [identity, overlap, coverage] = planted::shares(&settings, pair, path);
                if overlap >= settings.min_overlap && coverage >= settings.min_coverage {
                    best = best.max(identity);
                }
            });
        }
        if let Some(rule) = Rule::new(&Threshold {
            min_identity: best,
            ..settings
        }) {
            let filter = IdentityFilter::build(
                Level::Scalar,
                rule,
                rule.counts_gaps().then_some(2),
                &[&target],
            );
            assert_eq!(found(&filter, &query, 0..1), [0], "seed {seed}");
        }
    }
}

/// The test that the banded table stands for, on a whole plain one.
fn passes_plainly(threshold: &Threshold, rule: &Rule, query: &[u8], target: &[u8]) -> bool {
    let Some(limits) = rule.limits(rule.size(query), rule.size(target)) else {
        return false;
    };
    let (is_counted, free) = (planted::is_counted(threshold), rule.free);
    let (m, n) = (query.len(), target.len());
    let (mut distance, mut common) = (vec![vec![0; n + 1]; m + 1], vec![vec![0; n + 1]; m + 1]);
    let mut ends_well = false;
    for (i, j) in (0..=m).flat_map(|i| (0..=n).map(move |j| (i, j))) {
        if i == 0 || j == 0 {
            distance[i][j] =
                (i * usize::from(!free.query_start) + j * usize::from(!free.target_start)) as i64;
            continue;
        }
        let (a, b) = (query[i - 1], target[j - 1]);
        let counts = is_counted(a) && is_counted(b);
        let by_gap = distance[i - 1][j].min(distance[i][j - 1]) + 1;
        distance[i][j] = by_gap.min(distance[i - 1][j - 1] + i64::from(counts && a != b));
        let by_gap: i64 = common[i - 1][j].max(common[i][j - 1]);
        common[i][j] = by_gap.max(common[i - 1][j - 1] + i64::from(counts && a == b));
        let is_end = i == m && (j == n || free.target_end) || j == n && free.query_end;
        let matches = i.min(j) as i64;
        let budget = limits
            .most_edits
            .min(rule.most_errors(matches) + limits.uncalled);
        ends_well |= is_end && matches >= limits.least_matches && distance[i][j] <= budget;
    }
    if rule.counts_gaps() && !rule.local {
        ends_well
    } else {
        common[m][n] >= limits.least_matches
    }
}

#[test]
fn what_a_plain_table_rejects_is_rejected() {
    let mut rejected = 0;
    for seed in rounds(500) {
        let random = &mut Rng::with_seed(seed);
        let settings = planted::settings(random);
        let ([query, target], path) = planted::pair(random, &settings, 4);
        let mut shares = planted::shares(&settings, [&query, &target], &path);
        shares[0] = Score::from_millionths(
            shares[0].millionths() + random.i64(..).rem_euclid(3 * Score::ONE),
        );
        let threshold = exactly(random, settings, shares);
        let Some(rule) = Rule::new(&threshold) else {
            continue;
        };
        if !passes_plainly(&threshold, &rule, &query, &target) {
            rejected += 1;
            for level in Level::available() {
                let filter = IdentityFilter::build(level, rule, None, &[&target[..]; 3]);
                assert_eq!(
                    found(&filter, &query, 0..3),
                    [0; 0],
                    "seed {seed}, {}",
                    level.name()
                );
            }
        }
    }
    assert!(rejected > 50);
}

fn overlapping(percent: i32) -> Threshold {
    Threshold {
        alphabet: Alphabet::Dna,
        mode: Mode::Overlap,
        denominator: Identity::Columns,
        min_identity: percent.into(),
        min_overlap: 50.into(),
        min_coverage: 0.into(),
        skip_unknown: true,
    }
}

fn genes(count: usize, length: usize) -> Vec<Vec<u8>> {
    let random = &mut Rng::with_seed(0);
    (0..count).map(|_| bases(random, length)).collect()
}

#[test]
fn copies_are_found_in_every_slab_and_range() {
    let mut genes = genes(100, 120);
    genes[7] = vec![0; 120];
    let targets: Vec<&[u8]> = (0..2 * SLAB + 50)
        .map(|target| &genes[target % 100][target % 30..])
        .collect();
    let filter = IdentityFilter::new(&overlapping(97), &targets, &targets, 100).unwrap();
    for (gene, among) in [
        (3, 0..usize::MAX),
        (7, 8..2008),
        (24, SLAB..2025),
        (23, SLAB - 1..SLAB),
        (0, 5..5),
    ] {
        let copies =
            (among.start..among.end.min(targets.len())).filter(|target| target % 100 == gene);
        assert_eq!(
            found(&filter, &genes[gene], among),
            Vec::from_iter(copies.map(|target| target as u32))
        );
    }
    assert_eq!(found(&filter, &[], 0..usize::MAX), [0; 0]);
}

#[test]
fn a_run_of_unknown_letters_may_lie_anywhere() {
    let rule = Rule::new(&Threshold {
        mode: Mode::Global,
        ..overlapping(100)
    })
    .unwrap();
    // The longest target with six blocks leaves the count no slack.
    let target = genes(1, 7 * 8 - 1).remove(0);
    let filter = IdentityFilter::build(Level::Scalar, rule, Some(8), &[&target]);
    for (start, length) in (0..20).flat_map(|start| (1..30).map(move |length| (start, length))) {
        let mut query = target.clone();
        query[start..start + length].fill(4);
        assert_eq!(found(&filter, &query, 0..1), [0], "{length} from {start}");
    }
}

// Too many hits to count in one slab, and too many for 16 bits in one bin.
#[test]
fn long_repeats_and_long_copies_are_kept() {
    let rule = Rule::new(&Threshold {
        mode: Mode::Global,
        ..overlapping(100)
    })
    .unwrap();
    for (codes, q) in [(vec![0; 3000], 8), (genes(1, 800_000).remove(0), 12)] {
        let filter = IdentityFilter::build(Level::widest(usize::MAX), rule, Some(q), &[&codes]);
        assert_eq!(found(&filter, &codes, 0..1), [0]);
    }
}

#[test]
fn there_is_no_filter_where_it_cannot_pay() {
    let genes = genes(100, 200);
    let targets = slices(&genes);
    let strict = overlapping(97);
    let unbounded = Threshold {
        min_overlap: 0.into(),
        ..strict
    };
    let gap_free = Threshold {
        mode: Mode::Global,
        denominator: Identity::GapFree,
        ..unbounded
    };
    for threshold in [overlapping(0), overlapping(40), unbounded, gap_free] {
        assert!(
            IdentityFilter::new(&threshold, &targets, &targets, 100).is_none(),
            "{threshold:?}"
        );
    }
    let alike = [targets[0]; 100];
    assert!(IdentityFilter::new(&strict, &alike, &alike, 100).is_none());
    assert!(IdentityFilter::new(&strict, &targets, &targets, 0).is_none());
    assert!(IdentityFilter::new(&strict, &[], &[], 100).is_none());
    assert!(IdentityFilter::new(&strict, &alike[..1], &targets, 10_000).is_some());
}
