//! Seeded random pairs against the plain table, at every vector level and with tiny sizes.

mod cases;
mod near;
mod reference;
mod tools;

pub(crate) use cases::{Case, Objective};
use fastrand::Rng;
pub(crate) use tools::{Countdown, bases, rounds, slices, two_threads};

use super::Request;
use super::guide::guide_score;
use super::table::Table;
use super::tuning::Tuning;
use crate::engine::kernel::Level;
use crate::engine::kernel::affine::Global;
use crate::engine::kernel::strip::AffineStrips;
use crate::engine::kernel::wavefront::Wavefronts;
use crate::engine::monitor::Unmonitored;
use crate::{Aligner, Alphabet, Matrix, Mode, Score};

/// The default sizes, or ones so small that short sequences reach every split and pruning branch.
pub(crate) fn tuning(random: &mut Rng, level: Level) -> Tuning {
    if random.u8(..4) == 0 {
        return Tuning {
            level,
            ..Tuning::default()
        };
    }
    Tuning {
        level,
        checkpoint_bytes: ([0, 300, 3000, 1 << 20][random.usize(..4)], 0),
        bin: [1, 2, 5, 32][random.usize(..4)],
        block: [3, 16, 70, 4096][random.usize(..4)],
        guide_strips: random.usize(..2),
        parallel_aspect: 1,
        wavefront_work: [0, 0, 2000][random.usize(..3)],
        shortest_draft: [0, 0, usize::MAX][random.usize(..3)],
        shortest_pruned: [0, usize::MAX][random.usize(..2)],
        longest_uncut: [24, 1 << 15][random.usize(..2)],
        most_kept_cells: [0, 0, 1 << 18][random.usize(..3)],
        tile: [8, 16, 128][random.usize(..3)],
    }
}

/// Runs one pair with and without its path, and with cutoffs around its score, at every level.
fn agree(random: &mut Rng, case: &mut Case, query: &[u8], target: &[u8]) {
    let expected = case.expected(query, target);
    let best = case.aligner.method.scheme.at_least(expected.score);
    for level in Level::available() {
        case.aligner.method.tuning = tuning(random, level);
        let method = &case.aligner.method;
        let cutoff = [
            Request::NO_CUTOFF,
            best,
            best - random.i64(..1000).abs() % 50,
        ][random.usize(..3)];
        let request = Request {
            cutoff,
            parallel: random.bool(),
            monitor: &Unmonitored,
        };
        let context = format!("seed {} {:?} {:?}", case.seed, method.mode, method.tuning);
        assert_eq!(
            method.try_align(query, target, request).as_ref(),
            Some(&expected),
            "{context}"
        );
        assert_eq!(method.score(query, target), expected.score, "{context}");
        assert_eq!(
            method.try_align(
                query,
                target,
                Request {
                    cutoff: best + 1,
                    ..request
                }
            ),
            None,
            "{context}"
        );
    }
}

fn random_pairs(seeds: std::ops::Range<u64>, longest: usize, make: fn(u64) -> Case) {
    for seed in seeds {
        let (mut random, mut case) = (Rng::with_seed(seed), make(seed));
        let query = case.sequence(&mut random, longest);
        let target = case.partner(&mut random, &query, longest);
        agree(&mut random, &mut case, &query, &target);
    }
}

#[test]
fn short_weighted_pairs_agree_with_the_plain_table() {
    random_pairs(rounds(3000), 70, Case::weighted);
}

#[test]
fn weighted_pairs_of_several_strips_agree_with_the_plain_table() {
    random_pairs(rounds(250), 800, Case::weighted);
}

#[test]
fn short_edit_and_lcs_pairs_agree_with_the_plain_table() {
    random_pairs(rounds(600), 270, Case::bitwise);
}

#[test]
fn edit_and_lcs_pairs_of_several_strips_agree_with_the_plain_table() {
    random_pairs(rounds(30), 2400, Case::bitwise);
}

#[test]
fn any_symbols_agree_with_the_plain_table() {
    for seed in rounds(20) {
        let (mut random, case) = (Rng::with_seed(seed), Case::bitwise(seed));
        let method = &case.aligner.method;
        let kinds = [2, 300, 700][random.usize(..3)];
        let query: Vec<u32> = (0..random.usize(..900))
            .map(|_| 0x4e00 + random.u32(..kinds))
            .collect();
        let target: Vec<u32> = query
            .iter()
            .map(|&symbol| symbol + u32::from(random.u8(..5) == 0))
            .skip(3)
            .collect();
        let pair = |a, b| case.reference.pair(0, (a != b).into());
        let expected = reference::align(&query, &target, pair, &case.reference);
        assert_eq!(
            method.align_symbols(&query, &target, &Unmonitored).as_ref(),
            Some(&expected),
            "seed {seed}"
        );
        assert_eq!(
            method.score_symbols(&query, &target),
            expected.score,
            "seed {seed}"
        );
    }
}

#[test]
fn scores_agree_with_the_aligner_of_bio() {
    for seed in rounds(300) {
        let mut random = Rng::with_seed(seed);
        let [query, target] = [(); 2].map(|()| -> Vec<u8> {
            (0..random.usize(1..90))
                .map(|_| b"ACDEFGHIKLMNPQRSTVWY"[random.usize(..20)])
                .collect()
        });
        let extend = random.i32(0..4);
        let open = extend + random.i32(0..12);
        let mut theirs =
            bio::alignment::pairwise::Aligner::new(-open, -extend, &bio::scores::blosum62);
        for (mode, expected) in [
            (Mode::Global, theirs.global(&query, &target)),
            (Mode::Local, theirs.local(&query, &target)),
            (Mode::Semiglobal, theirs.semiglobal(&query, &target)),
        ] {
            let ours = Aligner::builder(Alphabet::Protein)
                .mode(mode)
                .gaps(open, extend)
                .build()
                .unwrap();
            assert_eq!(
                ours.score(&query, &target).unwrap(),
                Score::from(expected.score),
                "seed {seed} {mode:?}"
            );
        }
    }
}

#[test]
fn local_scores_pass_the_limit_of_each_width() {
    for (matched, length) in [
        (127, 255),
        (127, 257),
        (127, 258),
        (127, 260),
        (127, 515),
        (127, 517),
        (999_999, 4293),
        (999_999, 4296),
    ] {
        let matrix = Matrix::match_mismatch(matched, -2);
        let aligner = Aligner::builder(Alphabet::Dna)
            .mode(Mode::Local)
            .matrix(matrix)
            .gaps(3, 1)
            .build()
            .unwrap();
        let letters = vec![b'A'; length];
        let alignment = aligner.align(&letters, &letters).unwrap();
        assert_eq!(
            alignment.score().to_string(),
            (i64::from(matched) * length as i64).to_string()
        );
        assert_eq!(alignment.cigar(), format!("{length}="));
    }
}

#[test]
fn ties_put_gaps_to_the_left() {
    let matrix = Matrix::match_mismatch(2, -9);
    for (mode, query, target, cigar, start) in [
        (Mode::Global, "CAAAT", "CAAT", "1=1I3=", 0),
        (Mode::Global, "CAAT", "CAAAT", "1=1D3=", 0),
        (Mode::Global, "CAT", "CGT", "1=1D1I1=", 0),
        (Mode::Global, "", "CG", "2D", 0),
        (Mode::Semiglobal, "CG", "ACGTCGA", "2=", 4),
        (Mode::Local, "CG", "ACGTCGA", "2=", 1),
        (Mode::Local, "AA", "CC", "*", 0),
    ] {
        let aligner = Aligner::builder(Alphabet::Dna)
            .mode(mode)
            .matrix(matrix.clone())
            .gaps(3, 1)
            .build()
            .unwrap();
        let alignment = aligner.align(query.as_bytes(), target.as_bytes()).unwrap();
        assert_eq!(
            (alignment.cigar().as_str(), alignment.target_range().start),
            (cigar, start),
            "{query} {target}"
        );
    }
}

/// Pruning cannot change a result, so this looks at the lower bound itself.
#[test]
fn the_guide_comes_close_to_the_best_score_of_related_sequences() {
    let mut random = Rng::with_seed(3);
    let unique = bases(&mut random, 12_000);
    let tandem = unique[..171].repeat(70);
    let changed = |codes: &[u8]| -> Vec<u8> {
        (codes
            .iter()
            .enumerate()
            .filter(|(index, _)| index % 997 != 5))
        .map(|(index, &code)| code ^ u8::from(index % 211 == 0))
        .collect()
    };
    for (name, rows, columns) in [
        ("ragged ends", &unique, changed(&unique[300..11_500])),
        (
            "a huge indel",
            &unique,
            changed(&[&unique[..3000], &unique[8000..]].concat()),
        ),
        (
            "a stretch of N",
            &unique,
            changed(&[&unique[..5000], &[4; 900], &unique[5900..]].concat()),
        ),
        ("tandem repeats", &tandem, changed(&tandem)),
    ] {
        for mode in [Mode::Global, Mode::Overlap, Mode::Semiglobal, Mode::Local] {
            let method = Aligner::builder(Alphabet::Dna)
                .mode(mode)
                .build()
                .unwrap()
                .method;
            let best = method.scheme.at_least(method.score(&columns, rows));
            let kernel = AffineStrips::<i32, Global>::new(method.rules(false), method.tuning.level);
            let lower_bound = guide_score(
                &Table::new(kernel, rows, &columns, &method.tuning, Request::PLAIN),
                &|_| (),
            )
            .unwrap();
            assert!(
                (best - best / 30..=best).contains(&lower_bound),
                "{name}, {mode:?}: {lower_bound} for {best}"
            );
        }
    }
}

/// The path then starts below a split row, far from both edges, with nothing alive above it.
#[test]
fn a_planted_local_match_agrees_with_the_plain_table() {
    for seed in rounds(150) {
        let mut random = Rng::with_seed(seed);
        let objective = Objective::Scores(Matrix::match_mismatch(2, -5), (5.into(), 3.into()));
        let mut case = Case::new(seed, &mut random, Alphabet::Dna, Mode::Local, objective);
        let shared: Vec<u8> = (0..random.usize(..90)).map(|_| random.u8(..4)).collect();
        let [query, target] = [0, 1].map(|flank| {
            [
                vec![flank; random.usize(..300)],
                shared.clone(),
                vec![flank; random.usize(..20)],
            ]
            .concat()
        });
        agree(&mut random, &mut case, &query, &target);
    }
}

#[test]
fn wavefronts_agree_with_the_plain_table() {
    for seed in rounds(1500) {
        let mut random = Rng::with_seed(seed);
        let (extend, matched) = (random.i32(0..3), random.i32(1..4));
        let gaps = ((extend + random.i32(0..6)).into(), extend.into());
        let objective = match seed % 8 {
            0 => Objective::Lcs,
            1 => Objective::Edit,
            _ => Objective::Scores(
                Matrix::match_mismatch(matched, matched - random.i32(1..14)),
                gaps,
            ),
        };
        let case = Case::new(seed, &mut random, Alphabet::Dna, Mode::Global, objective);
        let query = case.sequence(&mut random, 60);
        let target = case.partner(&mut random, &query, 60);
        let (expected, method) = (case.expected(&query, &target), &case.aligner.method);
        for (level, query_in_rows) in Level::available()
            .into_iter()
            .zip([true, false].into_iter().cycle())
        {
            let (rows, columns) = super::oriented(query_in_rows, &query, &target);
            // The limit is the best loss, or above it.
            let detour = method.scheme.pair(0, 0) + 2 * method.scheme.open;
            let reached = method.scheme.at_least(expected.score) - detour * random.i64(0..3);
            let (rules, penalties) = (method.rules(query_in_rows), method.penalties.unwrap());
            let fronts = Wavefronts::new(rules, penalties, rows, columns, Some(reached));
            let path = fronts.best_path(level, true, &Unmonitored).unwrap();
            assert_eq!(
                method.spell(&path, rows, columns, query_in_rows),
                expected,
                "seed {seed}"
            );
        }
    }
}

#[test]
fn short_texts_agree_with_the_plain_table() {
    let objective = Objective::Edit;
    let case = Case::new(
        0,
        &mut Rng::with_seed(0),
        Alphabet::Protein,
        Mode::Global,
        objective,
    );
    for seed in rounds(400) {
        let mut random = Rng::with_seed(seed);
        let query = case.sequence(&mut random, 260);
        let target = case.partner(&mut random, &query, 260);
        // Any bytes, some of which share one half.
        let [query, target] = [query, target].map(|codes| {
            Vec::from_iter(codes.iter().map(|code| code.wrapping_mul(40) ^ (code >> 3)))
        });
        let pair = |a, b| case.reference.pair(0, (a != b).into());
        let expected = reference::align(&query, &target, pair, &case.reference).score;
        assert_eq!(
            expected.to_i64(),
            Some(crate::edit_distance(&query, &target) as i64),
            "seed {seed}"
        );
    }
}

/// Beside a long gap whole spans of bit-parallel strips are saturated, up to the next edit's wake.
#[test]
fn edit_and_lcs_pairs_with_long_gaps_agree_with_the_plain_table() {
    for seed in rounds(12) {
        let (mut random, mut case) = (Rng::with_seed(seed), Case::bitwise(seed));
        let mut letters = |length| bases(&mut random, length);
        let (shared, first, last) = (letters(2200), letters(700), letters(800));
        let mut pair = [
            [&first[..], &shared].concat(),
            [&shared[..], &last[..seed as usize % 2 * 800]].concat(),
        ];
        (0..random.usize(..4)).for_each(|_| pair[0][random.usize(..2900)] ^= 1);
        random.shuffle(&mut pair);
        agree(&mut random, &mut case, &pair[0], &pair[1]);
    }
}
