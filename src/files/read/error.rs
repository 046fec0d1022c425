//! Refusals, and how they name their place.

use std::fmt::Display;
use std::io;

use super::Record;
use super::text::excerpt;
use crate::values::printable::printable;

/// Why a file was refused. The text is safe to print on a terminal.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub(crate) struct InputError(String);

impl InputError {
    pub(super) fn new(label: &str, line: u64, name: Option<&str>, cause: impl Display) -> Self {
        Self(message(label, line, name, cause))
    }

    pub(super) fn in_file(label: &str, cause: impl Display) -> Self {
        Self::new(label, 0, None, cause)
    }

    /// An error about a whole record, placed at its header.
    pub(crate) fn in_record(label: &str, record: &Record, cause: impl Display) -> Self {
        Self::new(label, record.line, Some(&record.name), cause)
    }
}

/// One printable line about a place in a file.
pub(super) fn message(label: &str, line: u64, name: Option<&str>, text: impl Display) -> String {
    printable(&format!("{}: {text}", place(label, line, name)))
}

/// File, line and record, as far as they are known. Line 0 is no line.
pub(super) fn place(label: &str, line: u64, name: Option<&str>) -> String {
    match (line, name) {
        (0, None) => label.to_owned(),
        (0, Some(name)) => format!("{label}, {}", excerpt(name)),
        (_, None) => format!("{label}, line {line}"),
        (_, Some(name)) => format!("{label}, line {line}, record \"{}\"", excerpt(name)),
    }
}

/// A refusal that does not yet know its file and record.
#[derive(Debug)]
pub(super) struct Fault {
    /// `None` is the line being read.
    pub(super) line: Option<u64>,
    pub(super) cause: String,
}

impl Fault {
    pub(super) fn new(cause: impl Display) -> Self {
        Self {
            line: None,
            cause: cause.to_string(),
        }
    }

    pub(super) fn at(self, line: u64) -> Self {
        Self {
            line: Some(line),
            ..self
        }
    }
}

impl From<io::Error> for Fault {
    fn from(error: io::Error) -> Self {
        Self::new(error)
    }
}
