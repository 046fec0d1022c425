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

mod aligner;
mod alignment;
mod batch;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
#[cfg(feature = "cli")]
mod compression;
mod error;
#[cfg(feature = "cli")]
mod identity;
mod increasing;
#[cfg(feature = "cli")]
mod input;
mod interop;
mod kernel;
#[cfg(feature = "cli")]
mod output;
mod pairs;
mod pairwise;
#[cfg(feature = "cli")]
mod printable;
#[cfg(feature = "cli")]
mod report;
mod scoring;
mod sequence;
#[cfg(feature = "cli")]
mod shard_file;
mod text;

pub use aligner::{Aligner, AlignerBuilder};
pub use alignment::{Alignment, Counts, Operation};
/// The version of `bio` whose types [`Alignment`] and [`Sequence`] work with.
pub use bio;
pub use error::{Error, Role};
pub use increasing::longest_increasing_subsequence;
pub use pairs::Pairs;
pub use scoring::{FreeEnds, Matrix, Mode, Score};
pub use sequence::{Alphabet, Sequence};
pub use text::{edit_distance, lcs};

#[cfg(fuzzing)]
pub use input::invariants::{check_matrix_file, check_sequence_file};
