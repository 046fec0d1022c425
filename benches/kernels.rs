//! Each kernel on one thread, in table cells a second, with `bio` as the baseline.
//!
//! `cargo bench`; `SEQCMP_SIMD=avx2 cargo bench` for a narrower vector level. The cells of the full
//! table are counted, so pruning shows as speed. The sequences are unrelated unless a group says so.

use std::hint::black_box;

use bio::alignment::{distance, pairwise};
use divan::Bencher;
use divan::counter::ItemsCount;
use seqcmp::{Aligner, AlignerBuilder, Alphabet, Comparison, Input, Matrix, Mode, Record};

const PROTEIN: &[u8] = b"ACDEFGHIKLMNPQRSTVWY";
const DNA: &[u8] = b"ACGT";
const MEASURES: [&str; 4] = ["global", "local", "edit", "lcs"];

fn main() {
    let one_thread = rayon::ThreadPoolBuilder::new()
        .num_threads(1)
        .use_current_thread();
    one_thread.build_global().expect("no pool exists yet");
    divan::main();
}

fn sequences(letters: &[u8], count: usize, length: usize) -> Vec<Vec<u8>> {
    let mut random = fastrand::Rng::with_seed(1);
    (0..count)
        .map(|_| {
            (0..length)
                .map(|_| letters[random.usize(..letters.len())])
                .collect()
        })
        .collect()
}

/// Changes one letter in so many; a fifth of the changes are insertions or deletions.
fn mutated(random: &mut fastrand::Rng, letters: &[u8], original: &[u8], one_in: usize) -> Vec<u8> {
    let mut copy = Vec::new();
    for &letter in original {
        let other = letters[random.usize(..letters.len())];
        match random.usize(..10 * one_in) {
            0 => {}
            1 => copy.extend([letter, other]),
            2..10 => copy.push(other),
            _ => copy.push(letter),
        }
    }
    copy
}

/// Genomes of one outbreak: 30,000 bases with ragged ends, and if `masked` with runs of N.
fn outbreak(count: usize, masked: bool) -> Vec<Vec<u8>> {
    let (mut random, ancestor) = (
        fastrand::Rng::with_seed(2),
        sequences(DNA, 1, 30_000).remove(0),
    );
    let genome = |_| {
        let covered = &ancestor[random.usize(..60)..30_000 - random.usize(..60)];
        let mut genome = mutated(&mut random, DNA, covered, 3000);
        for _ in 0..random.usize(..4) * usize::from(masked) {
            genome[random.usize(..29_000)..][..random.usize(..300)].fill(b'N');
        }
        genome
    };
    (0..count).map(genome).collect()
}

fn aligner(alphabet: Alphabet, measure: &str) -> Aligner {
    let builder = Aligner::builder(alphabet).gaps(11, 1);
    let builder: AlignerBuilder = match measure {
        "local" => builder.mode(Mode::Local),
        "edit" => builder.edit_distance(),
        "lcs" => builder.lcs(),
        "semiglobal" => builder.mode(Mode::Semiglobal),
        "affine" => builder.matrix(Matrix::match_mismatch(2, -4)).gaps(6, 2),
        "missing data" => {
            let plain = Matrix::builtin("NUC.4.4").expect("it is built in");
            let score = |a, b| {
                if a == b'N' || b == b'N' {
                    Some(0.into())
                } else {
                    plain.get(a, b)
                }
            };
            builder
                .mode(Mode::Overlap)
                .matrix(Matrix::from_fn(measure, score))
                .gaps(20, 1)
        }
        _ => builder,
    };
    builder.build().expect("the settings are valid")
}

/// One pair to a lane: 8 proteins against 512, of 300 residues each.
#[divan::bench_group(sample_count = 10)]
mod lanes {
    use super::*;

    fn run(bencher: Bencher, measure: &str, count: fn(seqcmp::Pairs) -> usize) {
        let (aligner, all) = (
            aligner(Alphabet::Protein, measure),
            sequences(PROTEIN, 520, 300),
        );
        let pairs = aligner
            .cross(&all[..8], &all[8..])
            .expect("the letters are valid");
        bencher
            .counter(ItemsCount::new(8 * 512 * 300 * 300_usize))
            .with_inputs(|| pairs.clone())
            .bench_values(count);
    }

    #[divan::bench(args = MEASURES)]
    fn score(bencher: Bencher, measure: &str) {
        run(bencher, measure, |pairs| pairs.scores().count());
    }

    #[divan::bench(args = MEASURES)]
    fn path(bencher: Bencher, measure: &str) {
        run(bencher, measure, |pairs| pairs.alignments().count());
    }
}

/// One pair across the lanes: DNA of 20,000 bases.
#[divan::bench_group(sample_count = 10, items_count = 20_000 * 20_000_usize)]
mod strips {
    use super::*;

    #[divan::bench(args = MEASURES)]
    fn score(bencher: Bencher, measure: &str) {
        let (aligner, pair) = (aligner(Alphabet::Dna, measure), sequences(DNA, 2, 20_000));
        bencher.bench(|| aligner.score(black_box(&pair[0]), &pair[1]));
    }

    #[divan::bench(args = MEASURES)]
    fn path(bencher: Bencher, measure: &str) {
        let (aligner, pair) = (aligner(Alphabet::Dna, measure), sequences(DNA, 2, 20_000));
        bencher.bench(|| aligner.align(black_box(&pair[0]), &pair[1]));
    }
}

/// Nearly identical DNA, with paths.
#[divan::bench_group(sample_count = 10)]
mod near {
    use super::*;

    /// 16 genomes, all against all.
    #[divan::bench(args = ["edit", "affine", "missing data"])]
    fn genomes(bencher: Bencher, measure: &str) {
        let comparison = Comparison::new(aligner(Alphabet::Dna, measure));
        all_against_all(
            bencher,
            &comparison,
            &outbreak(16, measure == "missing data"),
        );
    }

    #[divan::bench(args = [false, true])]
    fn both_strands(bencher: Bencher, both: bool) {
        let comparison = Comparison::new(aligner(Alphabet::Dna, "missing data"));
        all_against_all(bencher, &comparison.both_strands(both), &outbreak(16, true));
    }

    fn all_against_all(bencher: Bencher, comparison: &Comparison, genomes: &[Vec<u8>]) {
        let run = || {
            let records = genomes
                .iter()
                .map(|letters| Record::new("genome", &letters[..]));
            let input = Input::all_pairs(Vec::from_iter(records)).expect("there are records");
            comparison
                .clone()
                .run(input)
                .expect("the settings suit DNA")
        };
        bencher
            .with_inputs(run)
            .bench_values(|run| run.hits().count());
    }

    /// 10,000 reads of 150 bases with 2% errors, each against its origin.
    #[divan::bench]
    fn reads(bencher: Bencher) {
        let (mut random, origins) = (fastrand::Rng::with_seed(2), sequences(DNA, 10_000, 150));
        let reads = Vec::from_iter(
            origins
                .iter()
                .map(|origin| mutated(&mut random, DNA, origin, 50)),
        );
        let aligner = aligner(Alphabet::Dna, "affine");
        let pairs = aligner
            .paired(reads.iter().zip(&origins))
            .expect("the letters are valid");
        bencher
            .with_inputs(|| pairs.clone())
            .bench_values(|pairs| pairs.alignments().count());
    }

    /// The edit script of 300,000 bases, of which each side lacks a different tenth.
    #[divan::bench]
    fn long_gaps(bencher: Bencher) {
        let (mut random, genome) = (
            fastrand::Rng::with_seed(2),
            sequences(DNA, 1, 300_000).remove(0),
        );
        let [query, target] = [60_000, 210_000].map(|start| {
            let kept = [&genome[..start], &genome[start + 30_000..]].concat();
            mutated(&mut random, DNA, &kept, 3000)
        });
        let aligner = aligner(Alphabet::Dna, "edit");
        bencher.bench(|| aligner.align(black_box(&query), &target));
    }
}

/// One call for one short pair.
mod calls {
    use super::*;

    /// Proteins of 450 residues.
    #[divan::bench]
    fn local_score(bencher: Bencher) {
        let (aligner, pair) = (
            aligner(Alphabet::Protein, "local"),
            sequences(PROTEIN, 2, 450),
        );
        bencher.bench(|| aligner.score(black_box(&pair[0]), &pair[1]));
    }

    /// Related proteins of 146 residues, like two globins.
    #[divan::bench]
    fn global_path(bencher: Bencher) {
        let (aligner, query) = (
            aligner(Alphabet::Protein, "global"),
            sequences(PROTEIN, 1, 146).remove(0),
        );
        let target = mutated(&mut fastrand::Rng::with_seed(2), PROTEIN, &query, 3);
        bencher.bench(|| aligner.align(black_box(&query), &target));
    }

    #[divan::bench(args = [15, 200])]
    fn edit_distance(bencher: Bencher, length: usize) {
        let pair = sequences(PROTEIN, 2, length);
        bencher.bench(|| seqcmp::edit_distance(black_box(&pair[0]), &pair[1]));
    }
}

/// Eight queries of 100 bases against a target of a million, with paths.
#[divan::bench(args = ["semiglobal", "local"], sample_count = 5, items_count = 800_000_000_usize)]
fn chromosome(bencher: Bencher, measure: &str) {
    let (aligner, target) = (
        aligner(Alphabet::Dna, measure),
        sequences(DNA, 1, 1_000_000),
    );
    let queries = Vec::from_iter(target[0].chunks(125_000).map(|part| &part[..100]));
    let pairs = aligner
        .cross(&queries, &target)
        .expect("the letters are valid");
    bencher
        .with_inputs(|| pairs.clone())
        .bench_values(|pairs| pairs.alignments().count());
}

/// The baseline: one pair of 1,000 residues.
#[divan::bench_group(sample_count = 10, items_count = 1000 * 1000_usize)]
mod bio_crate {
    use super::*;

    #[divan::bench(args = ["global", "local"])]
    fn path(bencher: Bencher, measure: &str) {
        let pair = sequences(PROTEIN, 2, 1000);
        let mut aligner = pairwise::Aligner::new(-11, -1, &bio::scores::blosum62);
        bencher.bench_local(|| match measure {
            "local" => aligner.local(black_box(&pair[0]), &pair[1]),
            _ => aligner.global(black_box(&pair[0]), &pair[1]),
        });
    }

    #[divan::bench]
    fn edit_score(bencher: Bencher) {
        let pair = sequences(DNA, 2, 1000);
        bencher.bench(|| distance::simd::levenshtein(black_box(&pair[0]), &pair[1]));
    }
}
