//! Refusals, before they know their place.

use std::fmt::Display;
use std::io;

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
