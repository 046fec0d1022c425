//! Seeded random sets against the plain table, at every vector level and for every kind of key.

use fastrand::Rng;

use super::distance::up_to_two;
use super::partition::{Partition, Prefixes};
use super::query::Neighbour;
use super::signature::Signer;
use super::{Neighbours, Query, Scratch};
use crate::engine::kernel::Level;
use crate::engine::single::tests::{rounds, slices};

fn plain_distance(query: &[u8], target: &[u8]) -> usize {
    let mut row: Vec<usize> = (0..=target.len()).collect();
    for (i, a) in query.iter().enumerate() {
        let mut diagonal = std::mem::replace(&mut row[0], i + 1);
        for (j, b) in target.iter().enumerate() {
            let best = (diagonal + usize::from(a != b)).min(row[j].min(row[j + 1]) + 1);
            diagonal = std::mem::replace(&mut row[j + 1], best);
        }
    }
    row[target.len()]
}

fn letters(random: &mut Rng, length: usize, codes: u8) -> Vec<u8> {
    (0..length).map(|_| random.u8(..codes)).collect()
}

/// Makes the edits anywhere, or all at the ends; of all kinds, or of one.
fn edited(random: &mut Rng, original: &[u8], edits: usize, codes: u8) -> Vec<u8> {
    let (mut copy, only, at_ends) = (original.to_vec(), random.u8(..6), random.u8(..4) == 0);
    for _ in 0..edits {
        let at = if at_ends {
            copy.len() * random.usize(..2)
        } else {
            random.usize(..=copy.len())
        };
        let letter = at.min(copy.len().saturating_sub(1));
        match if only < 3 { only } else { random.u8(..3) } {
            0 if !copy.is_empty() => copy[letter] = random.u8(..codes),
            1 if !copy.is_empty() => _ = copy.remove(letter),
            _ => copy.insert(at, random.u8(..codes)),
        }
    }
    copy
}

/// Families whose members lie around `edits` from their founder.
fn families(random: &mut Rng, edits: usize) -> Vec<Vec<u8>> {
    let (codes, mut all) = ([2, 4, 20, 32][random.usize(..4)], Vec::new());
    for _ in 0..3 {
        let length = [0, 3, 12, 12, 30, 62, 126, 190][random.usize(..8)] + random.usize(..5);
        let period = [1, 3, 200, 200, 200][random.usize(..5)];
        let founder: Vec<u8> = letters(random, period, codes)
            .into_iter()
            .cycle()
            .take(length)
            .collect();
        for count in [0, 0, edits / 2, edits, edits, edits, edits, edits + 1] {
            all.push(edited(random, &founder, count, codes));
        }
    }
    random.shuffle(&mut all);
    all
}

fn by_brute_force(queries: &[Query], targets: &[&[u8]], edits: usize) -> Vec<Neighbour> {
    let mut found = Vec::new();
    for (query, Query { codes, among }) in (0..).zip(queries) {
        for (target, other) in targets.iter().enumerate().take(among.end).skip(among.start) {
            if codes.len().abs_diff(other.len()) <= edits {
                let (distance, target) = (plain_distance(codes, other) as u32, target as u32);
                found.extend((distance as usize <= edits).then_some(Neighbour {
                    query,
                    target,
                    distance,
                }));
            }
        }
    }
    found
}

#[test]
fn every_index_finds_exactly_the_neighbours() {
    let mut scratch = Scratch::default();
    for seed in rounds(200) {
        let random = &mut Rng::with_seed(seed);
        let edits = [0, 1, 1, 2, 2, 3, 4, 9, 70][random.usize(..9)];
        let sequences = families(random, edits);
        let targets = slices(&sequences[4..]);
        let queries: Vec<_> = (sequences.iter())
            .map(|codes| Query {
                codes,
                among: if random.bool() {
                    0..usize::MAX
                } else {
                    random.usize(..12)..random.usize(8..24)
                },
            })
            .collect();
        let expected = by_brute_force(&queries, &targets, edits);
        for level in Level::available() {
            let partition = (0..=random.usize(..5))
                .rev()
                .find_map(|kept| Partition::new(edits, kept, 600));
            // Room for more targets leaves fewer bits to the signature.
            let signer = Signer::new(
                &targets,
                [targets.len(), u32::MAX as usize][random.usize(..2)],
            );
            let index = Neighbours::build(level, partition.unwrap(), signer, &targets);
            let mut found = Vec::new();
            index.find(&queries, |target| targets[target], &mut scratch, &mut found);
            assert_eq!(found, expected, "seed {seed}, {}", level.name());
        }
    }
}

#[test]
fn one_edit_is_told_from_two_at_every_length_around_the_words() {
    for seed in rounds(300) {
        let random = &mut Rng::with_seed(seed);
        for length in 0..35 {
            let (codes, count) = (random.u8(1..4), random.usize(..4));
            let a = letters(random, length, codes);
            let b = edited(random, &a, count, 4);
            assert_eq!(
                up_to_two(&a, &b) as usize,
                plain_distance(&a, &b).min(2),
                "{a:?} {b:?}"
            );
        }
    }
}

// In a small index, collisions could hide a missing key.
#[test]
fn neighbours_share_a_key() {
    for (edits, kept) in (0..5).flat_map(|edits| (1..5).map(move |kept| (edits, kept))) {
        let partition = Partition::new(edits, kept, usize::MAX).unwrap();
        for seed in rounds(300) {
            let random = &mut Rng::with_seed(seed);
            let length = random.usize(..50);
            let target = letters(random, length, 32);
            let count = edits - random.usize(..=edits) * usize::from(random.bool());
            let query = edited(random, &target, count, 32);
            let (mut prefixes, mut stored, mut shared) = (Prefixes::default(), Vec::new(), false);
            let signer = Signer::new(&[], 0);
            prefixes.set(&target, signer);
            partition.store(&mut prefixes, |hash| stored.push(hash));
            prefixes.set(&query, signer);
            partition.probe(&mut prefixes, partition.class(length), |hash| {
                shared |= stored.contains(&hash)
            });
            assert!(shared, "seed {seed}, {edits} edits, {kept} kept");
        }
    }
}

/// Most fill their last word to about its end, and a few do not fit at all.
#[test]
fn short_sequences_are_verified_in_lanes_beside_a_few_long_ones() {
    for seed in rounds(60) {
        let random = &mut Rng::with_seed(seed);
        let (edits, codes) = ([2, 2, 3, 5, 12][random.usize(..5)], random.u8(2..5));
        let length = [1, 6, 14, 22, 70][random.usize(..5)] + random.usize(..8);
        let founder = letters(random, length, codes);
        let mut sequences = Vec::from_iter((0..100).map(|_| {
            let count = random.usize(..=edits);
            edited(random, &founder, count, codes)
        }));
        let longest = sequences.iter().map(Vec::len).max().unwrap();
        for sequence in &mut sequences[..3] {
            sequence.resize(longest + edits + random.usize(..10), 0);
        }
        let targets = slices(&sequences);
        let queries = Vec::from_iter(targets.iter().map(|codes| Query {
            codes,
            among: 0..usize::MAX,
        }));
        let expected = by_brute_force(&queries, &targets, edits);
        for level in Level::available() {
            let partition = Partition::new(edits, random.usize(..2), 600).unwrap();
            let signer = Signer::new(&targets, targets.len());
            let (index, mut found) = (
                Neighbours::build(level, partition, signer, &targets),
                Vec::new(),
            );
            assert!(index.padded.is_some());
            index.find(
                &queries,
                |target| targets[target],
                &mut Scratch::default(),
                &mut found,
            );
            assert_eq!(found, expected, "seed {seed}, {}", level.name());
        }
    }
}

#[test]
fn crowded_buckets_are_searched_within_any_range() {
    let random = &mut Rng::with_seed(0);
    let barcodes: Vec<_> = (0..1500)
        .map(|_| [vec![1; 8], letters(random, 5, 4)].concat())
        .collect();
    let targets = slices(&barcodes);
    let queries: Vec<_> = (0..targets.len())
        .step_by(13)
        .map(|query| Query {
            codes: targets[query],
            among: query + 1..random.usize(query..2000),
        })
        .collect();
    let mut found = Vec::new();
    let index = Neighbours::new(1, &targets, targets.len(), false).unwrap();
    index.find(
        &queries,
        |target| targets[target],
        &mut Scratch::default(),
        &mut found,
    );
    assert_eq!(found, by_brute_force(&queries, &targets, 1));
}

#[test]
fn there_is_no_index_where_it_cannot_pay() {
    let random = &mut Rng::with_seed(0);
    let peptides: Vec<_> = (0..2000).map(|_| letters(random, 12, 20)).collect();
    let targets = slices(&peptides);
    assert!(Neighbours::new(2, &targets, 2000, false).is_some());
    for (edits, queries) in [(1, 0), (1, 1), (12, 2000), (usize::MAX, 2000)] {
        assert!(
            Neighbours::new(edits, &targets, queries, false).is_none(),
            "{edits} {queries}"
        );
    }
    for targets in [&[], &targets[..1], &[targets[0]; 2000]] {
        assert!(Neighbours::new(1, targets, usize::MAX, false).is_none());
    }
}
