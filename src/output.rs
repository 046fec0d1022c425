//! Where results go.

use std::io::{self, IsTerminal, Write};
use std::path::Path;

/// Why results could not be written.
#[derive(Debug, thiserror::Error)]
#[error("cannot write {label}: {cause}")]
pub(crate) struct OutputError {
    label: String,
    cause: io::Error,
}

impl OutputError {
    pub(crate) fn is_closed_pipe(&self) -> bool {
        self.cause.kind() == io::ErrorKind::BrokenPipe
    }
}

/// A file or standard output.
pub(crate) struct Output {
    label: String,
    terminal: bool,
    sink: io::BufWriter<Box<dyn Write + Send>>,
}

impl Output {
    pub(crate) fn create(path: Option<&Path>, _inputs: &[&Path]) -> Result<Self, OutputError> {
        let path = path.filter(|&path| path != Path::new("-"));
        let label = path.map_or("standard output".into(), |path| path.display().to_string());
        let sink: Box<dyn Write + Send> = match path.map(std::fs::File::create) {
            None => Box::new(io::stdout()),
            Some(Ok(file)) => Box::new(file),
            Some(Err(cause)) => return Err(OutputError { label, cause }),
        };
        Ok(Self {
            label,
            terminal: path.is_none() && io::stdout().is_terminal(),
            sink: io::BufWriter::new(sink),
        })
    }

    pub(crate) fn finish(mut self) -> Result<(), OutputError> {
        self.flush().map_err(|cause| self.error(cause))
    }

    pub(crate) fn is_terminal(&self) -> bool {
        self.terminal
    }

    pub(crate) fn error(&self, cause: io::Error) -> OutputError {
        OutputError {
            label: self.label.clone(),
            cause,
        }
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.sink.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        self.sink.flush()
    }
}
