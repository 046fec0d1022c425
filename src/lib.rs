//! Exact comparison of DNA and protein sequences: weighted alignment, edit distance and longest
//! common subsequence, on vector kernels and in linear space.
//!
//! ```
//! use seqcmp::{Aligner, Alphabet};
//!
//! let aligner = Aligner::builder(Alphabet::Dna).build()?;
//! assert_eq!(aligner.align(b"GATTACA", b"GATACA")?.cigar(), "2=1I4=");
//! assert_eq!(seqcmp::lcs(b"ABCB", b"BDCAB"), b"BCB");
//! assert_eq!(seqcmp::edit_distance(b"SNOWY", b"SUNNY"), 3);
//! # Ok::<(), seqcmp::Error>(())
//! ```
//!
//! - [`Aligner`] holds a scoring and a [`Mode`], and compares any number of pairs.
//! - [`Pairs`] compares many pairs in parallel and streams the results.
//! - [`Alignment`] is a result. It converts to and from the types of the `bio` crate, whose records
//!   are each a [`Sequence`].
//!
//! The widest vector instructions of the CPU are chosen at run time, and every result is the same
//! on all of them; the variable `SEQCMP_SIMD=scalar|sse|avx2|avx512` caps the choice.
//! With `default-features = false` the crate builds without the command line.

#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod comparison;
mod engine;
mod files;
mod values;

/// The version of `bio` whose types [`Alignment`] and [`Sequence`] work with.
pub use bio;
pub use comparison::aligner::{Aligner, AlignerBuilder};
pub use comparison::pairs::Pairs;
pub use comparison::text::{edit_distance, lcs};
pub use engine::increasing::longest_increasing_subsequence;
pub use values::alignment::{Alignment, Counts, Operation};
pub use values::error::{Error, Role};
pub use values::matrix::Matrix;
pub use values::measure::Measure;
pub use values::mode::{FreeEnds, Mode};
pub use values::score::Score;
pub use values::sequence::{Alphabet, Sequence};

#[cfg(fuzzing)]
pub use files::read::invariants::{check_matrix_file, check_sequence_file};
