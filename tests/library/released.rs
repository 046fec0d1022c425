//! Uses all that version 0.1.0 exported, and nothing else. Later releases may add a file like this
//! one, but never change it.

use std::collections::HashSet;
use std::fmt::Debug;
use std::hash::Hash;
use std::panic::{RefUnwindSafe, UnwindSafe};

use seqcmp::bio::io::{fasta, fastq};
use seqcmp::{
    Aligner, AlignerBuilder, Alignment, Alphabet, Counts, Error, FreeEnds, Matrix, Mode, Operation,
    Pairs, Role, Score, Sequence,
};

fn is_shareable<T: Send + Sync + Unpin + UnwindSafe + RefUnwindSafe + Clone + Debug>() {}
fn is_key<T: Copy + Eq + Hash + Debug>() {}
fn is_comparable<T: Eq>() {}

fn shared<T: Send + Sync>(value: T) -> T {
    value
}

// The compiler checks these.
const _: &[fn()] = &[
    is_shareable::<(
        Aligner,
        AlignerBuilder,
        Alignment,
        Matrix,
        Error,
        Pairs,
        Counts,
    )>,
    is_key::<(Alphabet, FreeEnds, Mode, Operation, Role, Score)>,
    is_comparable::<(Alignment, Counts, Error, Matrix)>,
];

fn dna() -> AlignerBuilder {
    Aligner::builder(Alphabet::Dna)
}

#[test]
fn each_setting_gives_its_result() -> Result<(), Error> {
    let costs = Matrix::parse_costs("costs", "A C G T\nA 0\nC 2 0\nG 1 2 0\nT inf 1 2 0")?;
    let scores = Matrix::parse("mine", "A C G T\nA 1\nC -1 1\nG -1 -1 1\nT -1 -1 -1 1")?;
    let ends = FreeEnds::NONE | FreeEnds::QUERY_START | FreeEnds::QUERY_END | FreeEnds::TARGET_END;
    assert!(!ends.contains(FreeEnds::TARGET_START) && FreeEnds::default() == FreeEnds::NONE);
    assert_eq!(
        (scores.name(), scores.to_string().lines().count()),
        ("mine", 5)
    );
    let mut results = Vec::new();
    for builder in [
        dna().mode(Mode::default()),
        dna()
            .mode(Mode::Local)
            .matrix(Matrix::match_mismatch(2, -3.5))
            .gaps(7, 2),
        dna().mode(Mode::Semiglobal).edit_distance(),
        dna()
            .mode(Mode::Overlap)
            .gaps(3.5, "0.25".parse::<Score>()?),
        dna().mode(Mode::FreeEnds(ends)).matrix(scores),
        dna().mode(Mode::Global).costs(costs).gaps(2, 2),
        dna().costs(Matrix::match_mismatch(0, 3)).gaps(1, 1),
        dna().lcs(),
        Aligner::builder(Alphabet::Protein).matrix(Matrix::builtin("pam250")?),
    ] {
        let aligner = builder.build()?;
        let alignment = aligner.align("CCGATTACA", b"gatacatt")?;
        assert_eq!(
            aligner.score(String::from("CCGATTACA"), b"GATACATT".to_vec())?,
            alignment.score()
        );
        results.push(format!("{} {}", alignment.score(), alignment.cigar()));
    }
    assert_eq!(
        results,
        [
            "-1 2I2=1I4=2D",
            "8 4=",
            "3 2I2=1I4=",
            "26.5 2=1I4=",
            "2 2X4=",
            "10 2I2=1I4=2D",
            "5 2I2=1I4=2D",
            "6 2I2=1I4=2D",
            "-0.5 3I2X4=2D"
        ]
    );
    Ok(())
}

#[test]
fn an_alignment_tells_its_parts() -> Result<(), Error> {
    struct Own;
    impl Sequence for Own {
        fn letters(&self) -> &[u8] {
            b"GATACC"
        }
    }
    let query = fasta::Record::with_attrs("q", None, b"GATTACA");
    let target = fastq::Record::with_attrs("t", None, Own.letters(), b"IIIIII");
    let alignment = dna().build()?.align(&query, &target)?;
    let Counts {
        length,
        matches,
        mismatches,
        gaps,
        gap_opens,
        ..
    } = alignment.counts();
    assert_eq!(
        [length, matches, mismatches, gaps, gap_opens],
        [7, 5, 1, 1, 1]
    );
    assert_eq!(Counts::default().length, 0);
    assert_eq!(
        (alignment.query_range(), alignment.target_range()),
        (0..7, 0..6)
    );
    assert_eq!(alignment.columns().nth(2), Some((Some(2), None)));
    assert_eq!(
        alignment.rows(&query, Own),
        ("GATTACA".into(), "GA-TACC".into())
    );
    let symbols = alignment
        .runs()
        .clone()
        .map(|(operation, _)| match operation {
            Operation::Match | Operation::Mismatch | Operation::Insertion | Operation::Deletion => {
                operation.symbol()
            }
        });
    assert_eq!(String::from_iter(symbols), "=I=X");
    assert_eq!(
        Alignment::try_from(&alignment.to_bio(&query, Own)?)?,
        alignment
    );
    assert_eq!(alignment.to_bio_records(&query, &query).1.seq(), b"GA-TTAC");

    let score = alignment.score();
    assert_eq!(
        (score.to_i64(), (-score).to_f64(), format!("{score:>4}")),
        (Some(11), -11.0, "  11".into())
    );
    assert!(Score::default() < score && HashSet::from([score]).contains(&Score::from(11.0)));
    Ok(())
}

#[test]
fn pairs_come_in_order_on_any_pool() -> Result<(), Error> {
    let (aligner, all) = (dna().edit_distance().build()?, ["ACGT", "AGT", "TTTT"]);
    let distances = |pairs: Pairs<'_>| {
        Vec::from_iter(shared(pairs.scores()).map(|(i, j, score)| (i, j, score.to_f64())))
    };
    let pairs = aligner.all_pairs(all)?;
    assert_eq!(pairs.count(), 3_u64);
    assert_eq!(
        shared(pairs.clone().alignments()).last().unwrap().2.cigar(),
        "1D2X1="
    );
    for threads in [1, 2] {
        let pool = rayon::ThreadPoolBuilder::new()
            .num_threads(threads)
            .build()
            .unwrap();
        let found = pool.install(|| distances(pairs.clone()));
        assert_eq!(found, [(0, 1, 1.0), (0, 2, 3.0), (1, 2, 3.0)]);
    }
    assert_eq!(
        distances(aligner.cross(["AGT"], &all[..2])?),
        [(0, 0, 1.0), (0, 1, 0.0)]
    );
    assert_eq!(
        distances(aligner.paired([("A", "C"), ("G", "G")])?),
        [(0, 0, 1.0), (1, 1, 0.0)]
    );
    Ok(())
}

#[test]
fn errors_keep_their_shapes() {
    let refused = dna()
        .build()
        .unwrap()
        .cross(["A"], ["A", "AE"])
        .unwrap_err();
    let Error::InSequence {
        role: Role::Target,
        index: Some(1),
        cause,
        ..
    } = refused
    else {
        panic!("{refused}");
    };
    assert!(matches!(
        *cause,
        Error::Letter {
            letter: 'E',
            position: 2,
            reason: _,
            ..
        }
    ));
    assert!(!matches!(
        *cause,
        Error::TooLong {
            length: _,
            limit: _,
            ..
        } | Error::Conversion { reason: _, .. }
    ));
    assert!(
        matches!("x".parse::<Score>(), Err(Error::Number { text, reason: _, .. }) if text == "x")
    );
    assert_eq!(
        Matrix::builtin("none"),
        Err(Error::UnknownMatrix("none".into()))
    );
    assert!(matches!(
        Matrix::parse("m", ""),
        Err(Error::MatrixSyntax {
            line: 1,
            reason: _,
            ..
        })
    ));
    let boxed: Box<dyn std::error::Error> = dna().gaps(1, 2).build().unwrap_err().into();
    assert!(matches!(boxed.downcast_ref(), Some(Error::Scoring(_))));
}

#[test]
fn the_plain_functions_take_any_bytes() {
    assert_eq!(seqcmp::edit_distance(b"SNOWY", b"sunny\xff"), 6_usize);
    assert_eq!(seqcmp::lcs(b"ABCB", b"BDCAB"), b"BCB".to_vec());
    assert_eq!(
        seqcmp::longest_increasing_subsequence(&[3, 1, 2]),
        vec![1, 2]
    );
}
