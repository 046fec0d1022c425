//! Why a run ends early, and its exit status.

use std::io;
use std::process::ExitCode;

use seqcmp::Error;

use super::{advice, messages};

#[derive(Debug)]
pub(super) enum Failure {
    /// The arguments do not parse.
    Arguments(clap::Error),
    /// The options make no sense together.
    Usage(String),
    /// Bad input, or a failed read or write.
    Data(String),
    /// The reader of the output has all that it wants.
    ClosedPipe,
}

impl Failure {
    pub(super) fn usage(cause: impl ToString) -> Self {
        Self::Usage(cause.to_string())
    }

    pub(super) fn of_standard_output(cause: io::Error) -> Self {
        match cause.kind() {
            io::ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::Data(format!("cannot write standard output: {cause}")),
        }
    }

    /// Tells the user, and gives the exit status.
    pub(super) fn report(self) -> ExitCode {
        let (status, message) = match self {
            Self::ClosedPipe => return ExitCode::SUCCESS,
            Self::Arguments(error) => {
                // With standard error gone, the status is all that can be said.
                error.print().ok();
                return ExitCode::from(2);
            }
            Self::Usage(message) => (2, message),
            Self::Data(message) => (1, message),
        };
        messages::tell("error", &message);
        ExitCode::from(status)
    }
}

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::Io {
                kind: io::ErrorKind::BrokenPipe,
                ..
            } => Self::ClosedPipe,
            Error::Scoring(_) | Error::Unsuited(_) => Self::Usage(advice::explained(&error)),
            _ => Self::Data(advice::explained(&error)),
        }
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        Error::from(error).into()
    }
}
