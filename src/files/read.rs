//! Bytes to records. A file gives what its clean form would give, or an error that names the cause.
//!
//! [`source`] undoes compression and encoding, [`lines`] cuts the text up in constant memory, and
//! [`guess`] and [`opening`] find the [`syntax`]. Each syntax has a file, and fills the record of
//! the [`parser`].

mod abi;
mod aligned;
mod cells;
mod columns;
mod draft;
mod fasta;
mod fastq;
mod fault;
mod flat;
mod foreign;
mod guess;
#[cfg(any(test, fuzzing))]
pub(crate) mod invariants;
mod lines;
mod list;
mod look;
mod matrix_file;
mod oddities;
mod opening;
mod parser;
mod phylip;
pub(crate) mod reader;
mod residues;
pub(crate) mod settings;
mod several;
mod sheet;
mod snapgene;
mod source;
mod syntax;
#[cfg(test)]
mod tests;
mod text;
mod typed;
mod widths;
