//! Exact comparison of DNA and protein sequences.

mod aligner;
mod alignment;
mod batch;
#[cfg(feature = "cli")]
#[doc(hidden)]
pub mod cli;
mod error;
#[cfg(feature = "cli")]
mod identity;
#[cfg(feature = "cli")]
mod input;
#[cfg(feature = "cli")]
mod output;
mod pairwise;
#[cfg(feature = "cli")]
mod report;
mod scoring;
mod sequence;

pub use aligner::{Aligner, AlignerBuilder};
pub use alignment::{Alignment, Counts, Operation};
pub use error::Error;
pub use scoring::{FreeEnds, Matrix, Mode, Score};
pub use sequence::Alphabet;

#[cfg(fuzzing)]
pub use input::invariants::{check_matrix_file, check_sequence_file};
