//! Each kernel on one thread, in table cells a second, with `bio` as the baseline.
//!
//! `cargo bench`; `SEQCMP_SIMD=avx2 cargo bench` for a narrower vector level. The sequences are
//! unrelated and the cells of the full table are counted, so pruning shows as speed.

use std::hint::black_box;

use bio::alignment::{distance, pairwise};
use divan::Bencher;
use divan::counter::ItemsCount;
use seqcmp::{Aligner, AlignerBuilder, Alphabet, Mode};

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

fn aligner(alphabet: Alphabet, measure: &str) -> Aligner {
    let builder = Aligner::builder(alphabet).gaps(11, 1);
    let builder: AlignerBuilder = match measure {
        "local" => builder.mode(Mode::Local),
        "edit" => builder.edit_distance(),
        "lcs" => builder.lcs(),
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
