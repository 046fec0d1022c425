//! Refusals, before they know their place.

use std::fmt::Display;
use std::io;

use crate::Error;

/// A refusal that does not yet know its file.
#[derive(Debug)]
pub(super) struct Fault {
    /// `None` is the line being read.
    pub(super) line: Option<u64>,
    /// The name of the record, if it is not the one being read.
    pub(super) record: Option<Box<str>>,
    pub(super) cause: Box<Error>,
}

impl Fault {
    pub(super) fn new(cause: impl Display) -> Self {
        Self::of(Error::Unreadable, cause)
    }

    /// One that a setting could avoid has a `kind` of its own.
    pub(super) fn of(kind: fn(String) -> Error, cause: impl Display) -> Self {
        Self {
            line: None,
            record: None,
            cause: Box::new(kind(cause.to_string())),
        }
    }

    pub(super) fn within(self, record: &str) -> Self {
        Self {
            record: Some(record.into()),
            ..self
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
