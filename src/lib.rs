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
//! - [`Alignment`] is a result. It converts to and from the types of the `bio` crate, whose records
//!   are each a [`Sequence`].
//! - [`Pairs`] compares many bare sequences in parallel and streams the results.
//! - [`Comparison`] adds strands and filters. With an [`Input`] of [`Record`]s, say from a
//!   [`Reader`], it makes a [`Run`]: take its [`Hits`], or give it to a [`Writer`] of any [`Format`].
//!   The `seqcmp` command is built from these alone.
//!
//! The widest vector instructions of the CPU are chosen at run time, and every result is the same
//! on all of them; the variable `SEQCMP_SIMD=scalar|sse|neon|avx2|avx512` caps the choice.
//! With `default-features = false` the crate builds without the command line, and without
//! [`Format::Png`], which the feature `picture` brings back.

// Five rooms, each of which uses only those before it: values, engine, comparison, analysis, files.
mod analysis;
mod comparison;
mod engine;
mod files;
mod values;

pub use analysis::clusters::Clusters;
pub use analysis::distance::Distance;
pub use analysis::mutations::{Change, Mutation};
pub use analysis::regions::Region;
/// The version of `bio` whose types [`Alignment`] and [`Sequence`] work with.
pub use bio;
pub use comparison::aligner::{Aligner, AlignerBuilder};
pub use comparison::controls::{Cancel, Pitfall, Progress, Warning};
pub use comparison::hit::{Hit, Hits};
pub use comparison::input::Input;
pub use comparison::pairs::Pairs;
pub use comparison::preset::Preset;
pub use comparison::records::Records;
pub use comparison::run::Run;
pub use comparison::settings::{Circles, Comparison, Ranking};
pub use comparison::share::Shard;
pub use comparison::text::{edit_distance, lcs};
pub use comparison::workers::vector_level;
pub use engine::increasing::longest_increasing_subsequence;
pub use files::output::Output;
pub use files::read::reader::Reader;
pub use files::read::settings::{InputFormat, Names, ReaderBuilder};
pub use files::shard::merge::Shards;
pub use files::write::columns::Column;
pub use files::write::format::Format;
pub use files::write::matrix::Value;
pub use files::writer::Writer;
/// The version of `rayon` whose pools a [`Run`] takes.
pub use rayon;
pub use values::alignment::{Alignment, Counts};
pub use values::error::{Error, Misfit, Role};
pub use values::identity::Identity;
pub use values::matrix::Matrix;
pub use values::measure::Measure;
pub use values::mode::{FreeEnds, Mode};
pub use values::operation::Operation;
pub use values::printable::printable;
pub use values::record::Record;
pub use values::score::Score;
pub use values::sequence::{Alphabet, Sequence};
pub use values::strand::Strand;

#[cfg(fuzzing)]
pub use files::read::invariants::{check_matrix_file, check_sequence_file, check_with_settings};
