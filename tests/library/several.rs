//! Runs in which a pair has several hits, or none: sites, further local hits and E-values.

use std::cmp::Reverse;
use std::ops::Range;

use fastrand::Rng;
use seqcmp::bio::alphabets::dna::revcomp;
use seqcmp::{
    Aligner, Alphabet, Circles, Comparison, Hit, Input, Matrix, Mode, Preset, Record, Role, Score,
    Strand,
};

const AMINO_ACIDS: &[u8] = b"AAAACDDDEEEFFGGGGHIIIKKKLLLLLMNNPPQQRRRSSSTTTVVVWYY";

fn letters(random: &mut Rng, from: &[u8], count: usize) -> Vec<u8> {
    Vec::from_iter((0..count).map(|_| from[random.usize(..from.len())]))
}

fn mutated(random: &mut Rng, from: &[u8], original: &[u8], percent: usize) -> Vec<u8> {
    let change = |&letter: &u8| match random.usize(..100) < percent {
        true => {
            let count = [0, 1, 1, 1, 1, 2][random.usize(..6)];
            letters(random, from, count)
        }
        false => vec![letter],
    };
    original.iter().flat_map(change).collect()
}

fn records(sequences: &[Vec<u8>]) -> Vec<Record> {
    Vec::from_iter(
        (sequences.iter().enumerate())
            .map(|(index, letters)| Record::new(index.to_string(), letters)),
    )
}

fn preset(preset: Preset, alphabet: Alphabet) -> Comparison {
    preset.comparison(preset.aligner(alphabet).build().unwrap())
}

fn hits(comparison: &Comparison, queries: &[Vec<u8>], targets: &[Vec<u8>]) -> Vec<Hit> {
    let input = Input::database(records(queries), records(targets)).unwrap();
    (comparison.clone().run(input).unwrap().hits())
        .collect::<Result<_, _>>()
        .unwrap()
}

/// The best local score by Gotoh's plain table, in which no path may touch a `taken` target letter.
fn plain_score(aligner: &Aligner, query: &[u8], target: &[u8], taken: &[bool]) -> i64 {
    let whole = |score: Score| score.to_i64().unwrap();
    let (open, extend) = (whole(aligner.gaps().0), whole(aligner.gaps().1));
    let (mut h, mut e, mut best) = (vec![0; query.len() + 1], vec![-open; query.len() + 1], 0);
    for (&letter, &is_taken) in target.iter().zip(taken) {
        let (mut diagonal, mut f) = (0, -open);
        for i in 1..=query.len() {
            e[i] = if is_taken {
                -open
            } else {
                (e[i] - extend).max(h[i] - open)
            };
            f = (f - extend).max(h[i - 1] - open);
            let paired = diagonal + whole(aligner.matrix().get(query[i - 1], letter).unwrap());
            diagonal = h[i];
            h[i] = if is_taken {
                0
            } else {
                paired.max(e[i]).max(f).max(0)
            };
            best = best.max(h[i]);
        }
    }
    best
}

fn replayed(aligner: &Aligner, hit: &Hit) -> Score {
    let query = match hit.strand() {
        Strand::Forward => hit.query().letters().to_vec(),
        Strand::Reverse => revcomp(hit.query().letters()),
    };
    let (alignment, target) = (hit.alignment().unwrap(), hit.target().letters().repeat(2));
    let pairs = alignment
        .columns()
        .filter_map(|(i, j)| aligner.matrix().get(query[i?], target[j?]));
    let (counts, (open, extend)) = (alignment.counts(), aligner.gaps());
    let gaps = open.to_f64() * counts.gap_opens as f64
        + extend.to_f64() * (counts.gaps - counts.gap_opens) as f64;
    (pairs.map(Score::to_f64).sum::<f64>() - gaps).into()
}

#[test]
fn each_further_hit_is_the_best_that_shares_no_target_residue() {
    let mut random = Rng::with_seed(1);
    for case in 0..60 {
        let (alphabet, from) = [
            (Alphabet::Dna, &b"ACGT"[..]),
            (Alphabet::Protein, AMINO_ACIDS),
        ][case % 2];
        let (is_dna, is_circle, most) = (case % 2 == 0, case % 3 == 0, random.usize(2..7));
        let length = random.usize(10..40);
        let query = letters(&mut random, from, length);
        let mut target = Vec::new();
        for _ in 0..random.usize(1..6) {
            let (percent, spacer) = (
                [0, 0, 10, 25][random.usize(..4)],
                [0, 1, 20][random.usize(..3)],
            );
            let copy = mutated(&mut random, from, &query, percent);
            target.extend(if is_dna && random.bool() {
                revcomp(copy)
            } else {
                copy
            });
            target.extend(letters(&mut random, from, spacer));
        }
        let turn = random.usize(..target.len());
        target.rotate_left(turn);
        let aligner = Preset::Search.aligner(alphabet).build().unwrap();
        let circles = if is_circle {
            Circles::Targets
        } else {
            Circles::None
        };
        let comparison = Comparison::new(aligner.clone())
            .both_strands(is_dna)
            .circles(circles);
        let found = hits(
            &comparison.hits_per_target(most),
            std::slice::from_ref(&query),
            std::slice::from_ref(&target),
        );

        let strands = [query.clone(), if is_dna { revcomp(&query) } else { query }];
        let best = |taken: &[bool]| {
            let turned = |turn| {
                (
                    [&target[turn..], &target[..turn]].concat(),
                    [&taken[turn..], &taken[..turn]].concat(),
                )
            };
            let turns = (0..if is_circle { target.len() } else { 1 }).map(turned);
            turns
                .flat_map(|(target, taken)| {
                    strands
                        .each_ref()
                        .map(|query| plain_score(&aligner, query, &target, &taken))
                })
                .max()
        };
        let mut taken = vec![false; target.len()];
        for hit in &found {
            assert_eq!(hit.score().to_i64(), best(&taken), "case {case}");
            assert_eq!(replayed(&aligner, hit), hit.score(), "case {case}");
            for index in hit.span(Role::Target).unwrap() {
                assert!(
                    !std::mem::replace(&mut taken[index % target.len()], true),
                    "case {case}"
                );
            }
        }
        assert!(
            found.len() == most || best(&taken) == Some(0),
            "case {case}"
        );
    }
}

/// Strangers, with relatives of the first queries at every distance.
fn database(random: &mut Rng, from: &[u8], queries: &[Vec<u8>], count: usize) -> Vec<Vec<u8>> {
    let target = |index: usize| {
        let (length, percent) = (random.usize(..200), random.usize(..80));
        let relative = queries
            .get(index % 100)
            .map(|query| mutated(random, from, &query[..query.len().min(60)], percent));
        [letters(random, from, length), relative.unwrap_or_default()].concat()
    };
    (0..count).map(target).collect()
}

#[test]
fn a_limit_on_evalues_loses_no_hit_and_changes_none() {
    let mut random = Rng::with_seed(2);
    for (alphabet, from) in [
        (Alphabet::Protein, AMINO_ACIDS),
        (Alphabet::Dna, b"ACGTACGTACGTN"),
    ] {
        let queries = [50, 1000, 17, 0].map(|length| letters(&mut random, from, length));
        let targets = database(&mut random, from, &queries, 1500);
        let search = preset(Preset::Search, alphabet).alignments(false);
        let rows = |limit| {
            let found = hits(&search.clone().max_evalue(limit), &queries, &targets);
            Vec::from_iter(
                found
                    .iter()
                    .map(|hit| (hit.indices(), hit.score(), hit.evalue().unwrap())),
            )
        };
        let all = rows(f64::INFINITY);
        assert!(all.is_sorted_by(|a, b| a.0.0 < b.0.0 || a.2 <= b.2 * 1.000_01));

        let plain =
            Comparison::new(search.aligner().clone()).both_strands(alphabet == Alphabet::Dna);
        let exact = hits(&plain.alignments(false).cutoff(1), &queries, &targets);
        let mut scores = Vec::from_iter(all.iter().map(|row| (row.0, row.1)));
        scores.sort();
        assert!(
            exact
                .iter()
                .map(|hit| (hit.indices(), hit.score()))
                .eq(scores)
        );
        // Each limit lies just above a hit.
        for limit in [3, 14, 25].map(|rank| all[rank].2 * 1.000_01) {
            assert_eq!(
                rows(limit),
                Vec::from_iter(all.iter().copied().filter(|row| row.2 <= limit))
            );
        }
    }
}

#[test]
fn chance_hits_come_as_often_as_their_evalues_say() {
    let mut random = Rng::with_seed(3);
    let mut drawn = |from, count, lengths: Range<usize>| {
        Vec::from_iter((0..count).map(|_| {
            let length = random.usize(lengths.clone());
            letters(&mut random, from, length)
        }))
    };
    let (proteins, genes) = (drawn(AMINO_ACIDS, 60, 40..60), drawn(b"ACGT", 60, 40..60));
    for (alphabet, queries, targets) in [
        (
            Alphabet::Protein,
            &proteins,
            drawn(AMINO_ACIDS, 1, 150..151),
        ),
        (
            Alphabet::Protein,
            &proteins,
            drawn(AMINO_ACIDS, 40, 30..300),
        ),
        (
            Alphabet::Protein,
            &proteins,
            drawn(AMINO_ACIDS, 700, 30..200),
        ),
        (Alphabet::Dna, &genes, drawn(b"AACGTT", 1, 60_000..60_001)),
    ] {
        let search = preset(Preset::Search, alphabet)
            .max_evalue(1.0)
            .hits_per_target(5);
        let count = hits(&search, queries, &targets).len();
        assert!(
            (25..130).contains(&count),
            "{count} hits for 60 queries in {} targets",
            targets.len()
        );
    }
}

#[test]
fn relatives_do_not_hide_each_other_and_their_order_has_no_say() {
    let mut random = Rng::with_seed(4);
    let ancestor = letters(&mut random, AMINO_ACIDS, 100);
    let mut family =
        Vec::from_iter((0..600).map(|_| mutated(&mut random, AMINO_ACIDS, &ancestor, 30)));
    let evalues = |family: &[Vec<u8>]| {
        let found = hits(
            &preset(Preset::Search, Alphabet::Protein),
            std::slice::from_ref(&ancestor),
            family,
        );
        Vec::from_iter(found.iter().map(|hit| hit.evalue().unwrap()))
    };
    let first = evalues(&family);
    assert!(first.len() == 600 && first[599] < 1e-6, "{first:?}");
    family.sort_by_key(|letters| Reverse(letters.len()));
    assert_eq!(evalues(&family), first);
}

#[test]
fn near_copies_of_one_stranger_are_no_relatives() {
    let mut random = Rng::with_seed(6);
    let stranger = letters(&mut random, AMINO_ACIDS, 120);
    let mut targets =
        Vec::from_iter((0..800).map(|_| mutated(&mut random, AMINO_ACIDS, &stranger, 3)));
    targets.extend((0..30).map(|_| letters(&mut random, AMINO_ACIDS, 120)));
    let queries = Vec::from_iter((0..20).map(|_| letters(&mut random, AMINO_ACIDS, 80)));
    let search = preset(Preset::Search, Alphabet::Protein).max_evalue(1e-3);
    assert_eq!(hits(&search, &queries, &targets).len(), 0);
}

#[test]
fn a_scoring_without_evalues_is_refused() {
    let (protein, dna) = (
        Aligner::builder(Alphabet::Protein).mode(Mode::Local),
        Aligner::builder(Alphabet::Dna).mode(Mode::Local),
    );
    let matrix = |name| protein.clone().matrix(Matrix::builtin(name).unwrap());
    let equality = |matched, mismatch| {
        dna.clone()
            .matrix(Matrix::match_mismatch(matched, mismatch))
    };
    for (builder, has_evalues) in [
        (matrix("BLOSUM62").gaps(10, 1), true),
        (matrix("BLOSUM62").gaps(8, 2), true),
        (matrix("BLOSUM50").gaps(12, 2), true),
        (matrix("BLOSUM45").gaps(17, 2), true),
        (matrix("PAM250").gaps(16, 2), true),
        (matrix("PAM30").gaps(10, 1), true),
        (equality(1, -2).gaps(2.5, 2.5), true),
        (equality(5, -4).gaps(16, 4), true),
        (matrix("BLOSUM62").gaps(4, 1), false),
        (matrix("BLOSUM62").gaps(30, 0), false),
        (equality(5, -4).gaps(10, 0.5), false),
        (equality(4, -1).gaps(50, 50), false),
        (equality(1, -1).gaps(1, 1), false),
    ] {
        let (aligner, input) = (
            builder.build().unwrap(),
            Input::database(vec![], vec![]).unwrap(),
        );
        let (name, gaps) = (aligner.matrix().name().to_owned(), aligner.gaps());
        let fault = Comparison::new(aligner)
            .max_evalue(1.0)
            .run(input)
            .err()
            .map(|error| error.to_string());
        assert_eq!(fault.is_none(), has_evalues, "{name} {gaps:?} {fault:?}");
        assert!(fault.is_none_or(|fault| fault.contains("grow in step with length")));
    }
}

#[test]
fn sites_are_the_same_in_either_order_of_the_hits() {
    let mut random = Rng::with_seed(5);
    let patterns = [6, 7, 9].map(|length| letters(&mut random, b"ACGTACGTR", length));
    let targets = [3000, 0, 40, 900].map(|length| letters(&mut random, b"ACGT", length));
    let find = preset(Preset::Find, Alphabet::Dna).cutoff(1);
    let site = |hit: &Hit| {
        (
            hit.indices(),
            hit.span(Role::Target).unwrap().start,
            hit.strand(),
            hit.score(),
        )
    };
    let mut by_target = Vec::from_iter(hits(&find, &patterns, &targets).iter().map(site));
    assert!(
        by_target.len() > 50 && by_target.is_sorted_by_key(|site| (site.0.1, site.0.0, site.1))
    );

    let input = Input::cross(records(&patterns), records(&targets)).unwrap();
    let by_query = Vec::from_iter(
        find.clone()
            .run(input)
            .unwrap()
            .hits()
            .map(|hit| site(&hit.unwrap())),
    );
    by_target.sort_by_key(|site| site.0);
    assert_eq!(by_query, by_target);

    by_target.sort_by_key(|site| (site.0.0, site.3));
    let best = by_target
        .chunk_by(|a, b| a.0.0 == b.0.0)
        .flat_map(|own| own.iter().take(2));
    assert!(
        hits(&find.top(2), &patterns, &targets)
            .iter()
            .map(site)
            .eq(best.copied())
    );
}
