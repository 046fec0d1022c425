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
mod increasing;
#[cfg(feature = "cli")]
mod input;
mod kernel;
#[cfg(feature = "cli")]
mod output;
mod pairwise;
#[cfg(feature = "cli")]
mod report;
mod scoring;
mod sequence;
#[cfg(feature = "cli")]
mod shard_file;
mod text;

pub use aligner::{Aligner, AlignerBuilder};
pub use alignment::{Alignment, Counts, Operation};
pub use error::Error;
pub use increasing::longest_increasing_subsequence;
pub use scoring::{FreeEnds, Matrix, Mode, Score};
pub use sequence::Alphabet;

#[cfg(fuzzing)]
pub use input::invariants::{check_matrix_file, check_sequence_file};
pub use text::{edit_distance, lcs};
