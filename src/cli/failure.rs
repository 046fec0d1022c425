//! Why a run ends early, and its exit status.

use std::io;
use std::process::{self, ExitCode};

use super::messages::{self, Notes};
use crate::files::output::OutputError;
use crate::files::read::InputError;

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

    /// Ends the process now if the pipe is closed: the windows under way may take long to finish,
    /// and a pipe leaves nothing to clean up.
    pub(super) fn at_once(self, notes: &Notes) -> Self {
        if matches!(self, Self::ClosedPipe) {
            notes.above_bar(|| process::exit(0));
        }
        self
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

impl From<InputError> for Failure {
    fn from(error: InputError) -> Self {
        Self::Data(error.to_string())
    }
}

impl From<OutputError> for Failure {
    fn from(error: OutputError) -> Self {
        if error.is_closed_pipe() {
            Self::ClosedPipe
        } else {
            Self::Data(error.to_string())
        }
    }
}
