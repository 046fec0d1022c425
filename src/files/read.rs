//! Bytes to records. A file gives what its clean form would give, or an error that names the cause.
//!
//! [`source`] undoes compression and encoding, [`lines`] cuts the text up in constant memory, and
//! [`opening`] finds the [`syntax`]. Each syntax has a file, and fills the record of the [`parser`].

mod fasta;
mod fastq;
mod fault;
mod flat;
mod foreign;
#[cfg(any(test, fuzzing))]
pub(crate) mod invariants;
mod lines;
mod matrix_file;
mod oddities;
mod opening;
mod parser;
pub(crate) mod reader;
mod residues;
mod several;
mod source;
mod syntax;
#[cfg(test)]
mod tests;
mod text;
mod typed;
mod widths;
