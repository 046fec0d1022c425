//! Bytes to records. A file gives what its clean form would give, or an error that names the cause.
//!
//! [`source`] undoes compression and encoding, [`lines`] cuts the text up in constant memory, and
//! [`parser`] finds the format and builds the records.

mod detector;
mod error;
mod foreign;
#[cfg(any(test, fuzzing))]
pub(crate) mod invariants;
mod lines;
mod matrix_file;
mod notes;
mod parser;
mod residues;
mod source;
#[cfg(test)]
mod tests;
mod text;
mod typed;
mod widths;

use std::path::Path;

pub(crate) use detector::Detector;
pub(crate) use error::InputError;
pub(crate) use matrix_file::{read_costs, read_matrix};
pub(crate) use typed::{TYPED, read_typed};

use lines::Lines;
use parser::Parser;
use source::Source;

/// One sequence of a file.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Record {
    /// The first word of the header.
    pub(crate) name: String,
    /// Upper case: A to Z and `*`.
    pub(crate) letters: Vec<u8>,
    /// One FASTQ character for each letter.
    pub(crate) quality: Option<Vec<u8>>,
    /// The line of the header, counted from 1; 0 for typed text.
    pub(crate) line: u64,
}

/// The records of one file, read as they are asked for. There is at least one record or an error,
/// and nothing follows an error.
pub(crate) struct Reader {
    label: String,
    parser: Parser,
    failed: bool,
}

impl Reader {
    /// Opens a file, or standard input for `-`.
    pub(crate) fn open(path: &Path) -> Result<Self, InputError> {
        let label = source::label(path);
        let source = Source::open(path).map_err(|cause| InputError::in_file(&label, cause))?;
        let lines = Lines::new(source, lines::BUFFER_SIZE);
        Ok(Self::new(label, Parser::new(lines, source::stem(path))))
    }

    fn new(label: String, parser: Parser) -> Self {
        Self {
            label,
            parser,
            failed: false,
        }
    }

    /// What the user should know about the records so far: one line for each kind of oddity, in
    /// the order in which they were met. A line never changes once it is there.
    pub(crate) fn notes(&self) -> Vec<String> {
        self.parser.notes.lines(&self.label)
    }

    /// The file's name in messages.
    pub(crate) fn label(&self) -> &str {
        &self.label
    }

    /// About how much of the file has become records, unless it is a pipe.
    pub(crate) fn fraction_read(&self) -> Option<f64> {
        self.parser.lines.fraction_read()
    }
}

impl Iterator for Reader {
    type Item = Result<Record, InputError>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.failed {
            return None;
        }
        let outcome = self.parser.next_record().map_err(|fault| {
            self.failed = true;
            let name = self.parser.current_name().map(str::to_owned);
            let line = fault.line.unwrap_or(self.parser.lines.number());
            let cause = self.parser.lines.damage_ahead().unwrap_or(fault.cause);
            InputError::new(&self.label, line, name.as_deref(), cause)
        });
        outcome.transpose()
    }
}
