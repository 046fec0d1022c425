//! Lengths just below, at and above each limit.

use fastrand::Rng;

use super::{outcome, pairs, scores_of, work};
use crate::engine::batch::budget::Budget;
use crate::engine::batch::job::{Kind, Width};
use crate::engine::batch::packing::Packer;
use crate::engine::batch::{Batch, Detail};
use crate::engine::kernel::lanes::{LONGEST, MOST_ROWS};
use crate::engine::single::tests::bases;
use crate::{Aligner, AlignerBuilder, Alphabet, Error, Matrix, Mode, Score};

/// `shape` turns a length into rows and columns. Up to the limit, lanes must take the pair and agree
/// with the strips; above it they must refuse. The whole batch must be right either way.
fn around(limit: usize, shape: fn(usize) -> [usize; 2], builder: AlignerBuilder, detail: Detail) {
    let (aligner, mut random) = (builder.build().unwrap(), Rng::with_seed(1));
    let kind = match aligner.method.is_bit_parallel() {
        true => Kind::BitLanes,
        false => Kind::Lanes {
            width: Width::narrowest(&aligner.method).unwrap(),
            shared_rows: true,
        },
    };
    for length in limit - 1..=limit + 1 {
        let [rows, columns] = shape(length);
        let all = [rows, columns, columns].map(|length| bases(&mut random, length));
        let (sequences, pairs) = (
            all.each_ref().map(Vec::as_slice),
            pairs(0..1, 1..3, |_, _| true),
        );
        let batch = Batch {
            detail,
            ..scores_of(&aligner, &sequences)
        };
        let expected =
            [1, 2].map(|target| outcome(&aligner.method.align(&all[0], &all[target]), detail));
        assert_eq!(batch.compare(&pairs), expected, "{rows} x {columns}");
        assert_eq!(
            Packer::new(&batch).suits_lanes(rows, columns),
            length <= limit
        );
        if length <= limit {
            assert_eq!(
                work(&batch, &pairs, kind),
                expected.map(Some),
                "{rows} x {columns} in lanes"
            );
        }
    }
}

/// Bytes with free ends, local scores, and deltas near the limit of 16 bits.
fn weighted() -> [AlignerBuilder; 3] {
    let builder = || Aligner::builder(Alphabet::Dna);
    let large = builder()
        .matrix(Matrix::match_mismatch(1, -1))
        .gaps(16_001, 16_000);
    [
        builder().mode(Mode::Overlap),
        builder().mode(Mode::Local),
        large.mode(Mode::Semiglobal),
    ]
}

#[test]
fn lanes_take_columns_up_to_the_longest() {
    for builder in weighted() {
        around(
            LONGEST,
            |columns| [9, columns],
            builder.clone(),
            Detail::Score,
        );
        around(LONGEST, |columns| [9, columns], builder, Detail::Path);
    }
}

#[test]
fn lanes_take_up_to_the_most_rows() {
    for builder in weighted() {
        around(MOST_ROWS, |rows| [rows, 5], builder, Detail::Path);
    }
}

#[test]
fn bit_parallel_lanes_take_rows_up_to_the_longest() {
    let builder = Aligner::builder(Alphabet::Dna);
    for builder in [builder.clone().edit_distance(), builder.lcs()] {
        around(LONGEST, |rows| [rows, 70], builder, Detail::Score);
    }
}

#[test]
fn lanes_trace_up_to_the_most_cells() {
    let builder = Aligner::builder(Alphabet::Dna);
    around(
        Budget::of_a_thread().pair_cells / 2048,
        |rows| [rows, 2048],
        builder,
        Detail::Path,
    );
}

#[test]
fn the_longest_sequence_is_scored_exactly_and_a_longer_one_refused() {
    const MILLION: i32 = 1_000_000;
    let builder = Aligner::builder(Alphabet::Dna).matrix(Matrix::match_mismatch(MILLION, -MILLION));
    let aligner = builder.gaps(MILLION, MILLION).build().unwrap();
    let longest = aligner.method.longest_sequence;
    let letters = vec![b'A'; longest + 1];
    let millions = |score: Score| score.to_i64().unwrap() / i64::from(MILLION);
    let fitting = &letters[..longest];
    assert_eq!(
        millions(aligner.score(fitting, fitting).unwrap()),
        longest as i64
    );
    assert_eq!(
        millions(aligner.align(fitting, "C").unwrap().score()),
        -(longest as i64)
    );
    let Err(Error::InSequence { cause, .. }) = aligner.score("A", &letters) else {
        panic!("the target is too long");
    };
    assert!(
        matches!(*cause, Error::TooLong { length, limit } if (length, limit) == (longest + 1, longest))
    );
}
