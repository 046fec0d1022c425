//! Why a run ends early, and its exit status.

use std::io::{self, Write};
use std::process::ExitCode;

use clap::error::ContextValue;
use seqcmp::{Error, printable};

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
                print_safely(error).ok();
                return ExitCode::from(2);
            }
            Self::Usage(message) => (2, message),
            Self::Data(message) => (1, message),
        };
        messages::tell("error", &message);
        ExitCode::from(status)
    }
}

/// clap quotes arguments as they are, and one may hold a terminal's escape sequences.
fn print_safely(mut error: clap::Error) -> io::Result<()> {
    let is_printable = |argument: &str| printable(argument) == argument;
    if std::env::args_os().all(|argument| is_printable(&argument.to_string_lossy())) {
        return error.print();
    }
    let quoted = Vec::from_iter(error.context().filter_map(|(kind, value)| match value {
        ContextValue::String(text) => Some((kind, ContextValue::String(printable(text)))),
        _ => None,
    }));
    for (kind, value) in quoted {
        error.insert(kind, value);
    }
    // Tips repeat the argument amid clap's own colours, so all colour goes.
    let text = error.render().to_string();
    (text.lines()).try_for_each(|line| writeln!(io::stderr(), "{}", printable(line)))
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
