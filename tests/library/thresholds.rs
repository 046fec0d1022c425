//! A threshold or a top gives exactly the hits that the run without it would be cut down to.

use std::sync::{Arc, Mutex};

use fastrand::Rng;
use seqcmp::{
    Aligner, AlignerBuilder, Alphabet, Clusters, Comparison, Format, Hit, Identity, Input, Matrix,
    Measure, Mode, Preset, Ranking, Record, Score, Writer,
};

const ALPHABETS: [Alphabet; 2] = [Alphabet::Dna, Alphabet::Protein];

/// Families a few edits wide, with copies, repeats, runs of unknown letters and other strands.
fn families(random: &mut Rng, alphabet: Alphabet, count: usize, length: usize) -> Vec<Record> {
    let (letters, unknown): (&[u8], _) = match alphabet {
        Alphabet::Dna => (b"ACGT", b'N'),
        _ => (b"ACDEFGHIKLMNPQRSTVWY", b'X'),
    };
    let letter = |random: &mut Rng| letters[random.usize(..letters.len())];
    let mut sequences: Vec<Vec<u8>> = Vec::new();
    while sequences.len() < count {
        let mut sequence = if sequences.is_empty() || random.usize(..3) == 0 {
            let period = if random.usize(..8) == 0 {
                random.usize(1..5)
            } else {
                length
            };
            let unit = Vec::from_iter((0..period).map(|_| letter(random)));
            Vec::from_iter(unit.into_iter().cycle().take(length - random.usize(..4)))
        } else {
            sequences[random.usize(..sequences.len())].clone()
        };
        for _ in 0..random.usize(..3) {
            let place = random.usize(..sequence.len());
            match random.usize(..12) {
                0 => sequence[place..]
                    .iter_mut()
                    .take(length / 8)
                    .for_each(|old| *old = unknown),
                1..=3 => sequence.insert(place, letter(random)),
                4..=6 => drop(sequence.remove(place)),
                _ => sequence[place] = letter(random),
            }
        }
        if alphabet == Alphabet::Dna && random.usize(..6) == 0 {
            let complement =
                |base: &u8| b"TGCAN"[b"ACGTN".iter().position(|known| known == base).unwrap()];
            sequence = sequence.iter().rev().map(complement).collect();
        }
        sequences.push(sequence);
    }
    random.shuffle(&mut sequences);
    Vec::from_iter(
        (0..)
            .zip(sequences)
            .map(|(index, letters): (u32, _)| Record::new(format!("r{index}"), letters)),
    )
}

/// One set, or its two halves.
fn input(records: &[Record], two_sets: bool) -> Input {
    let (queries, targets) = records.split_at(records.len() / 2);
    let input = match two_sets {
        true => Input::cross(queries.to_vec(), targets.to_vec()),
        false => Input::all_pairs(records.to_vec()),
    };
    input.unwrap()
}

/// Also asserts that the progress ends at its total.
fn hits(comparison: Comparison, input: Input) -> Vec<Hit> {
    let latest = Arc::new(Mutex::new((0, None)));
    let seen = Arc::clone(&latest);
    let run = comparison.run(input).unwrap().on_progress(move |progress| {
        let mut seen = seen.lock().unwrap();
        *seen = (progress.done.max(seen.0), progress.total);
    });
    let hits = run.hits().collect::<Result<_, _>>().unwrap();
    let (done, total) = *latest.lock().unwrap();
    assert_eq!(Some(done), total);
    hits
}

fn rows<'a>(hits: impl IntoIterator<Item = &'a Hit>) -> Vec<String> {
    let row = |hit: &Hit| {
        let cigar = hit.alignment().map(|alignment| alignment.cigar());
        format!(
            "{:?} {} {:?} {cigar:?}",
            hit.indices(),
            hit.score(),
            hit.strand()
        )
    };
    hits.into_iter().map(row).collect()
}

fn measures(alphabet: Alphabet) -> Vec<AlignerBuilder> {
    let builder = || Aligner::builder(alphabet);
    let costs = Matrix::match_mismatch(0, 3);
    let mut measures = vec![
        builder().edit_distance(),
        builder().lcs(),
        builder(),
        builder().matrix(Matrix::match_mismatch(0, -2)).gaps(3, 1),
        builder().matrix(Matrix::match_mismatch(-1, -4)).gaps(2, 2),
        builder().costs(costs).gaps(2, 2),
        builder().mode(Mode::Local),
    ];
    if alphabet == Alphabet::Dna {
        measures.push(builder().iupac_edit_distance());
    }
    measures
}

/// Higher is better.
fn merit(comparison: &Comparison, score: Score) -> i64 {
    let minimises = matches!(
        comparison.aligner().measure(),
        Measure::EditDistance | Measure::Cost
    );
    (score.to_f64() * if minimises { -1e3 } else { 1e3 }).round() as i64
}

#[test]
fn a_cutoff_loses_no_pair() {
    let mut random = Rng::with_seed(1);
    for alphabet in ALPHABETS {
        for (case, measure) in measures(alphabet).into_iter().enumerate() {
            for (length, two_sets) in [(14, false), (18, true), (70, case % 2 == 0)] {
                let records = families(&mut random, alphabet, 300, length);
                let comparison = Comparison::new(measure.clone().build().unwrap())
                    .alignments(length == 18)
                    .both_strands(alphabet == Alphabet::Dna && random.bool());
                let all = hits(comparison.clone(), input(&records, two_sets));
                let mut scores = Vec::from_iter(all.iter().map(Hit::score));
                scores.sort_by_key(|&score| -merit(&comparison, score));
                scores.dedup();
                // Each is the result of some pair.
                for &cutoff in scores.iter().take(4).chain(scores.get(8)) {
                    let reaches =
                        |hit: &&Hit| merit(&comparison, hit.score()) >= merit(&comparison, cutoff);
                    let kept = hits(comparison.clone().cutoff(cutoff), input(&records, two_sets));
                    assert_eq!(
                        rows(&kept),
                        rows(all.iter().filter(reaches)),
                        "{comparison:?} at {cutoff}"
                    );
                }
            }
        }
    }
}

#[test]
fn pairs_with_the_most_edits_that_a_threshold_allows_are_kept() {
    let mut random = Rng::with_seed(6);
    let mut records = Vec::new();
    for index in 0..200 {
        // A query of 72 letters, and a target with 3 more: 96% of the columns match.
        let mut letters = Vec::from_iter((0..72).map(|_| b"ACGT"[random.usize(..4)]));
        records.insert(index, Record::new("query", &letters));
        [10, 30, 50]
            .into_iter()
            .for_each(|place| letters.insert(place, b'A'));
        records.push(Record::new("target", letters));
    }
    let builder = || Aligner::builder(Alphabet::Dna);
    let plain = |builder: AlignerBuilder| Comparison::new(builder.build().unwrap());
    for comparison in [
        plain(builder().edit_distance()).cutoff(3),
        plain(builder().lcs()).cutoff(72),
        plain(builder().gaps(2, 2)).cutoff(5 * 72 - 3 * 2),
        plain(builder()).min_identity(96),
    ] {
        let found = hits(comparison.clone(), input(&records, true));
        let expected = (0..200).map(|index| (index, index));
        assert!(
            found.iter().map(Hit::indices).eq(expected),
            "{comparison:?}"
        );
    }
}

#[test]
fn a_least_identity_loses_no_pair() {
    let mut random = Rng::with_seed(2);
    for alphabet in ALPHABETS {
        let preset =
            Preset::Identity.comparison(Preset::Identity.aligner(alphabet).build().unwrap());
        let plain = |builder: AlignerBuilder| Comparison::new(builder.build().unwrap());
        let builder = || Aligner::builder(alphabet);
        let comparisons = [
            preset.clone(),
            preset.identity(Identity::Shorter),
            plain(builder()),
            plain(builder().edit_distance()).identity(Identity::EndGaps),
            plain(builder().lcs()).both_strands(alphabet == Alphabet::Dna),
            plain(builder().mode(Mode::Semiglobal)),
            plain(builder().mode(Mode::Local)).min_coverage(80),
        ];
        for (case, comparison) in comparisons.into_iter().enumerate() {
            for (length, two_sets) in [(20, case % 2 == 0), (100, case % 2 == 1)] {
                let records = families(&mut random, alphabet, 200, length);
                let all = hits(comparison.clone(), input(&records, two_sets));
                // In millionths, rounded down: the least that lets the hit pass.
                let identity =
                    |hit: &Hit| hit.identity().map(|percent| (percent * 1e6 + 1e-3) as i64);
                let mut identities = Vec::from_iter(all.iter().filter_map(identity));
                identities.sort_by_key(|&identity| -identity);
                identities.dedup();
                for &least in identities.iter().step_by(3).take(4) {
                    let strict = comparison.clone().min_identity(least as f64 / 1e6);
                    let expected = all.iter().filter(|hit| identity(hit) >= Some(least));
                    assert_eq!(
                        rows(&hits(strict, input(&records, two_sets))),
                        rows(expected),
                        "{comparison:?} at {least}"
                    );
                }
            }
        }
    }
}

/// For each query, its first `top` by falling `merit`.
fn best_of(mut hits: Vec<Hit>, top: usize, merit: impl Fn(&Hit) -> i64) -> Vec<Hit> {
    hits.sort_by_key(|hit| (hit.indices().0, -merit(hit)));
    let of_queries = hits.chunk_by(|a, b| a.indices().0 == b.indices().0);
    of_queries
        .flat_map(|own| own.iter().take(top).cloned())
        .collect()
}

#[test]
fn the_top_of_one_set_is_that_of_both_orders() {
    let mut random = Rng::with_seed(3);
    for alphabet in ALPHABETS {
        let records = families(&mut random, alphabet, 90, 30);
        let both_orders = |comparison: &Comparison| {
            let all = hits(
                comparison.clone(),
                Input::cross(records.clone(), records.clone()).unwrap(),
            );
            Vec::from_iter(
                all.into_iter()
                    .filter(|hit| hit.indices().0 != hit.indices().1),
            )
        };
        for measure in measures(alphabet) {
            let comparison = Comparison::new(measure.build().unwrap())
                .alignments(random.bool())
                .both_strands(alphabet == Alphabet::Dna && random.bool());
            let expected = best_of(both_orders(&comparison), 3, |hit| {
                merit(&comparison, hit.score())
            });
            assert_eq!(
                rows(&hits(comparison.top(3), input(&records, false))),
                rows(&expected)
            );
        }
        let preset =
            Preset::Identity.comparison(Preset::Identity.aligner(alphabet).build().unwrap());
        let comparison = preset.rank_by(Ranking::Identity).min_identity(80);
        let expected = best_of(both_orders(&comparison), 2, |hit| {
            (hit.identity().unwrap() * 1e6) as i64
        });
        assert_eq!(
            rows(&hits(comparison.top(2), input(&records, false))),
            rows(&expected)
        );
    }
}

#[test]
fn the_top_of_many_local_targets_loses_none() {
    let mut random = Rng::with_seed(4);
    for (top, cutoff) in [(1, 0), (3, 0), (5, 200), (12, 40)] {
        let records = families(&mut random, Alphabet::Protein, 1000, 90);
        let input = || Input::cross(records[..12].to_vec(), records[12..].to_vec()).unwrap();
        let aligner = Preset::Blastp.aligner(Alphabet::Protein).build().unwrap();
        let mut comparison = Comparison::new(aligner).alignments(top == 3);
        let mut all = hits(comparison.clone(), input());
        if cutoff > 0 {
            all.retain(|hit| hit.score() >= cutoff.into());
            comparison = comparison.cutoff(cutoff);
        }
        let expected = best_of(all, top, |hit| merit(&comparison, hit.score()));
        assert_eq!(rows(&hits(comparison.top(top), input())), rows(&expected));
    }
}

#[test]
fn a_target_that_just_ties_for_the_top_is_found_among_higher_bounds() {
    let mut random = Rng::with_seed(8);
    // Each of these letters scores 4 with itself.
    let query = Vec::from_iter((0..51).map(|_| b"AILSV"[random.usize(..5)]));
    let aligner = Preset::Blastp.aligner(Alphabet::Protein).build().unwrap();
    // The bound charges less for these gaps than they cost, and is exact for a part of the query.
    let gapped = Vec::from_iter(query.chunks(17)).join(&b"WWW"[..]);
    let part = &query[..51 - 2 * 14 / 4];
    assert_eq!(aligner.score(&query, part), aligner.score(&query, &gapped));
    let targets = [part, &query].into_iter().chain([&gapped[..]; 200]);
    let targets = Vec::from_iter(targets.map(|letters| Record::new("target", letters)));
    let input = Input::cross(vec![Record::new("query", &query)], targets).unwrap();
    let found = hits(Comparison::new(aligner).top(2), input);
    assert_eq!(
        Vec::from_iter(found.iter().map(Hit::indices)),
        [(0, 1), (0, 0)]
    );
}

#[test]
fn clusters_join_what_the_hits_join() {
    let mut random = Rng::with_seed(5);
    for (count, edits) in [(40, 2), (400, 0), (400, 1), (400, 3)] {
        let records = families(&mut random, Alphabet::Dna, count, 16);
        let aligner = Aligner::builder(Alphabet::Dna)
            .edit_distance()
            .build()
            .unwrap();
        let comparison = Comparison::new(aligner)
            .alignments(false)
            .both_strands(edits == 1);
        let mut clusters = Clusters::new(count);
        for hit in hits(comparison.clone(), input(&records, false)) {
            if hit.score() <= edits.into() {
                clusters.join(hit.indices().0, hit.indices().1);
            }
        }
        let numbers = clusters.numbers();
        let mut expected = String::from("name\tcluster\tsize\n");
        for (index, number) in numbers.iter().enumerate() {
            let size = numbers.iter().filter(|other| *other == number).count();
            expected += &format!("r{index}\t{}\t{size}\n", number + 1);
        }
        let (run, mut written) = (
            comparison
                .cutoff(edits)
                .run(input(&records, false))
                .unwrap(),
            Vec::new(),
        );
        Writer::new(Format::Clusters)
            .write(run, &mut written)
            .unwrap();
        assert_eq!(String::from_utf8(written).unwrap(), expected);
    }
}
