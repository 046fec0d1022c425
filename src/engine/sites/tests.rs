//! Seeded random patterns against the definition of a site, at every vector level and for every filter.

mod cases;
mod reference;

use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering};

use fastrand::Rng;

use self::cases::{Case, drawn};
use super::keys::Symbols;
use super::*;
use crate::Operation;
use crate::engine::kernel::Level;
use crate::engine::monitor::Unmonitored;
use crate::engine::single::tests::two_threads;

impl Case {
    fn find(&self, tuning: Tuning) -> Vec<Site> {
        let patterns = Patterns::new(self.alphabet, &self.patterns(), self.most);
        Finder::tuned(patterns, tuning).find(&self.targets(), &Unmonitored)
    }

    fn replay(&self, site: &Site) {
        let (pattern, (target, is_circle)) = (
            &self.patterns[site.pattern as usize],
            &self.targets[site.target as usize],
        );
        let alignment = &site.alignment;
        let Range { start, end } = alignment.target_range();
        assert!(start < target.len() && end <= target.len() + usize::from(*is_circle) * start);
        let operations = alignment.runs().flat_map(|(step, count)| vec![step; count]);
        let (mut edits, mut used) = (0, (0, 0));
        for ((i, j), operation) in alignment.columns().zip(operations) {
            let is_match = |(i, j): (usize, usize)| {
                reference::is_match(self.alphabet, pattern[i], target[j % target.len()])
            };
            assert_eq!(
                i.zip(j).is_some_and(is_match),
                operation == Operation::Match
            );
            edits += u32::from(operation != Operation::Match);
            used = (used.0 + i.iter().len(), used.1 + j.iter().len());
        }
        assert_eq!((edits, used), (site.distance, (pattern.len(), end - start)));
    }

    /// Compares every method at every level with the plain table, and returns the number of sites.
    fn check(&self, rng: &mut Rng) -> usize {
        let right = reference::sites(self.alphabet, &self.patterns(), &self.targets(), self.most);
        right.iter().for_each(|site| self.replay(site));
        let longest = Symbols::of(&letters::Letters::new(self.alphabet)).longest();
        let mut methods = vec![(None, None), (Some((0, 0)), Some((0, false)))];
        for rows in [16, 32, 64] {
            methods.push((
                Some((rows, rng.usize(1..4) + self.most / 8)),
                Some((0, false)),
            ));
        }
        for has_edits in [false, true] {
            let shortest = self.patterns.iter().map(Vec::len).min().unwrap();
            let piece = shortest * (1 + usize::from(has_edits)) / (self.most + 2);
            let q = rng.usize(piece / 2..=piece + 1).clamp(1, longest);
            methods.push((None, Some((q, has_edits))));
        }
        for level in Level::available() {
            for &(lanes, keys) in &methods {
                let chunk = rng
                    .bool()
                    .then(|| rng.usize(1..40) * self.patterns[0].len().div_ceil(16));
                let tuning = Tuning {
                    level,
                    chunk,
                    lanes,
                    keys,
                };
                let found = self.find(tuning);
                let wrong = (0..=right.len()).find(|&at| found.get(at) != right.get(at));
                assert_eq!(
                    wrong.map(|at| (found.get(at), right.get(at))),
                    None,
                    "{tuning:?}"
                );
            }
        }
        assert_eq!(self.find(Tuning::default()), right);
        right.len()
    }
}

fn check_random(seeds: Range<u64>, case: impl Fn(&mut Rng) -> Case) {
    let check = |seed| {
        let rng = &mut Rng::with_seed(seed);
        case(rng).check(rng)
    };
    assert!(seeds.clone().map(check).sum::<usize>() > seeds.count());
}

/// The sites of one pattern of DNA, each as its start and its CIGAR.
fn spelled(pattern: &str, target: &str, is_circle: bool, most: usize) -> Vec<String> {
    let letters = target.as_bytes();
    let finder = Finder::new(Alphabet::Dna, &[pattern.as_bytes()], most);
    let sites = finder.find(&[Target { letters, is_circle }], &Unmonitored);
    let paths = sites.into_iter().map(|site| site.alignment);
    paths
        .map(|path| format!("{} {}", path.target.start, path.cigar()))
        .collect()
}

#[test]
fn tiny_patterns_agree_with_the_table() {
    check_random(0..150, |rng| {
        let (count, most) = (rng.usize(1..4), rng.usize(..4));
        Case::random(rng, count, 1..=9, most)
    });
}

#[test]
fn primers_agree_with_the_table() {
    check_random(200..320, |rng| {
        let (count, most) = ([1, 1, 2, 3, 5, 17, 35][rng.usize(..7)], rng.usize(..6));
        Case::random(rng, count, 14..=34, most)
    });
}

#[test]
fn patterns_of_several_words_agree_with_the_table() {
    check_random(400..440, |rng| {
        let lengths = [62..=66, 126..=130, 20..=200][rng.usize(..3)].clone();
        let most = [0, 1, 4, 12, 30, 70][rng.usize(..6)];
        Case::random(rng, 2, lengths, most)
    });
}

#[test]
fn a_site_is_found_at_every_offset_from_chunks_and_lanes() {
    let rng = &mut Rng::with_seed(1);
    let pattern = drawn(rng, b"ACG", 16);
    let longest = [&pattern[..7], b"TT", &pattern[7..]].concat();
    let target = |offset| [&vec![b'T'; offset], &longest[..], &vec![b'T'; 300 - offset]].concat();
    for offset in 0..=300 {
        let case = Case {
            alphabet: Alphabet::Dna,
            patterns: vec![pattern.clone()],
            targets: vec![(target(offset), false)],
            most: 2,
        };
        let right = reference::sites(case.alphabet, &case.patterns(), &case.targets(), 2);
        assert_eq!(right.len(), 1);
        for level in Level::available() {
            for (chunk, q) in [(50, 0), (1000, 0), (50, 5)] {
                let (chunk, lanes, keys) = (Some(chunk), Some((16, 1)), Some((q, false)));
                assert_eq!(
                    case.find(Tuning {
                        level,
                        chunk,
                        lanes,
                        keys
                    }),
                    right
                );
            }
        }
    }
}

#[test]
fn a_site_is_found_when_its_only_whole_piece_is_too_uncalled_for_the_index() {
    let rng = &mut Rng::with_seed(3);
    let pattern = drawn(rng, b"ACG", 48);
    for (uncalled, changed) in [(44..48, 18), (12..16, 40)] {
        let mut site = pattern.clone();
        site[uncalled].fill(b'N');
        site[changed] = b'T';
        let case = Case {
            alphabet: Alphabet::Dna,
            patterns: vec![pattern.clone()],
            targets: vec![([&[b'T'; 64], &site[..], &[b'T'; 64]].concat(), false)],
            most: 1,
        };
        let (lanes, keys) = (Some((64, 1)), Some((12, false)));
        assert_eq!(
            case.find(Tuning {
                lanes,
                keys,
                ..Tuning::default()
            })
            .len(),
            1
        );
    }
}

#[test]
fn the_sites_of_a_circle_turn_with_it() {
    for seed in 0..200 {
        let rng = &mut Rng::with_seed(seed);
        let most = rng.usize(..5);
        let mut case = Case::random(rng, 2, 3..=14, most);
        // A circle with a period has no rotation of its own.
        let mut circle = [&case.targets[0].0[..], b"C"].concat();
        let length = circle.len();
        if (1..length).any(|turn| circle[turn..] == circle[..length - turn]) {
            continue;
        }
        let mut seen = Vec::new();
        for turn in 0..length.min(30) {
            case.targets = vec![(circle.clone(), true)];
            let mut sites = Vec::from_iter(case.find(Tuning::default()).into_iter().map(|site| {
                let path = site.alignment;
                (
                    site.pattern,
                    (path.target.start + turn) % length,
                    path.cigar(),
                )
            }));
            sites.sort();
            assert!(sites.is_sorted_by(|a, b| a < b));
            seen.push(sites);
            circle.rotate_left(1);
        }
        assert!(seen.iter().all(|sites| *sites == seen[0]), "seed {seed}");
    }
}

#[test]
fn uncalled_letters_hide_no_site_of_the_called_ones() {
    let mut seen = 0;
    for seed in 0..400 {
        let rng = &mut Rng::with_seed(seed);
        let most = rng.usize(..7);
        let case = Case::random(rng, 1, 6..=24, most);
        let finder = Finder::new(case.alphabet, &case.patterns(), most);
        let best = |letters| {
            let sites = finder.find(
                &[Target {
                    letters,
                    is_circle: false,
                }],
                &Unmonitored,
            );
            sites.iter().map(|site| site.distance).min()
        };
        for (target, _) in &case.targets {
            let called = target.split(|&letter| !case.alphabet.is_called(letter));
            if let Some(alone) = called.filter_map(best).min() {
                assert!(
                    best(target).is_some_and(|among| among <= alone),
                    "seed {seed}"
                );
                seen += 1;
            }
        }
    }
    assert!(seen > 400);
}

const PRIMER: &str = "GGACTACCAGGGTATCTAAT";

#[test]
fn a_plateau_gives_every_exact_copy_or_else_the_straightest_match() {
    assert_eq!(spelled("ACAC", "GACACACG", false, 1), ["1 4=", "3 4="]);
    assert_eq!(spelled("AAA", "AAAA", false, 0), ["0 3=", "1 3="]);
    assert_eq!(
        spelled(PRIMER, "CCGGACTACCAGGGTATCTAACTCC", false, 2),
        ["2 19=1X"]
    );
    assert_eq!(
        spelled(PRIMER, "CGTGACTACCAGGGTATCTAATCC", false, 2),
        ["2 1X19="]
    );
    assert_eq!(spelled(PRIMER, &PRIMER[..19], false, 2), ["0 19=1I"]);
}

#[test]
fn uncalled_runs_neither_make_nor_hide_a_site() {
    let run = "N".repeat(200);
    assert!(spelled(PRIMER, &run, true, 3).is_empty());
    assert_eq!(
        spelled(PRIMER, &format!("{run}{PRIMER}{run}"), false, 3),
        ["200 20="]
    );
    assert_eq!(
        spelled(PRIMER, &format!("{}{run}", &PRIMER[..16]), false, 3),
        ["0 20="]
    );
    // A quarter is missing, and gaps in its place must not make a site of the rest.
    assert!(spelled(PRIMER, &format!("{}{run}", &PRIMER[..15]), false, 3).is_empty());
    assert!(spelled(PRIMER, &format!("{run}{}", &PRIMER[5..]), false, 3).is_empty());
    // But what would be a site at the end of a target is one beside a run too.
    assert_eq!(
        spelled(PRIMER, &format!("{run}{}", &PRIMER[5..]), false, 5),
        ["200 5I15="]
    );
    // The distance falls from the site into the run.
    assert_eq!(
        spelled("AAAAAAAAAA", &format!("AAAACAAAAA{run}"), false, 1),
        ["0 4=1X5="]
    );
}

#[test]
fn a_site_is_no_longer_than_its_circle() {
    assert_eq!(spelled("GTAC", "ACGT", true, 0), ["2 4="]);
    assert!(spelled("GTACG", "ACGT", true, 0).is_empty());
    assert_eq!(spelled("GTACG", "ACGT", true, 1), ["2 4=1I"]);
}

#[test]
fn every_cell_is_reported_once_and_cancelling_stops_the_work() {
    struct Impatient(AtomicU64);
    impl Monitor for Impatient {
        fn advance(&self, cells: u64) {
            self.0.advance(cells);
        }
        fn is_cancelled(&self) -> bool {
            self.0.load(Ordering::Relaxed) > 0
        }
    }
    let letters = &drawn(&mut Rng::with_seed(2), b"ACGT", 500_000)[..];
    let targets = [true, false].map(|is_circle| Target { letters, is_circle });
    let finder = Finder::new(Alphabet::Dna, &[&letters[..20], &letters[900..1500]], 2);
    let (all, some) = (AtomicU64::new(0), Impatient(AtomicU64::new(0)));
    let pool = two_threads();
    assert_eq!(pool.install(|| finder.find(&targets, &all)).len(), 4);
    pool.install(|| finder.find(&targets, &some));
    assert_eq!(all.into_inner(), 620 * 1_000_000);
    assert!(some.0.into_inner() < 620 * 200_000);
}
