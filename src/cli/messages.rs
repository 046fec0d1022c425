//! What the user is told on standard error.

use std::io::{self, Write};
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use indicatif::ProgressBar;
use seqcmp::printable;

/// Prints one line. Messages quote names and paths, so control characters are escaped.
pub(super) fn tell(kind: &str, message: &str) {
    // With standard error gone there is nobody left to tell.
    writeln!(io::stderr(), "seqcmp: {kind}: {}", printable(message)).ok();
}

/// Notes that do not end the run. None is shown under `--quiet`.
#[derive(Clone)]
pub(super) struct Notes {
    pub(super) quiet: bool,
    /// The progress bar, once it is on the screen.
    pub(super) bar: Arc<OnceLock<ProgressBar>>,
    /// Those so far, until they are taken.
    kept: Arc<Mutex<Option<Vec<String>>>>,
}

impl Notes {
    pub(super) fn new(quiet: bool) -> Self {
        Self {
            quiet,
            bar: Arc::default(),
            kept: Arc::new(Mutex::new(Some(Vec::new()))),
        }
    }

    /// The notes so far, shown or not. Later ones are not kept.
    pub(super) fn take(&self) -> Vec<String> {
        (self
            .kept
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .take())
        .unwrap_or_default()
    }

    pub(super) fn add(&self, note: &str) {
        if let Some(kept) = &mut *self.kept.lock().unwrap_or_else(PoisonError::into_inner) {
            kept.push(note.into());
        }
        if !self.quiet {
            self.above_bar(|| tell("note", note));
        }
    }

    /// Runs `print` with the progress bar out of its way.
    fn above_bar<T>(&self, print: impl FnOnce() -> T) -> T {
        match self.bar.get() {
            Some(bar) => bar.suspend(print),
            None => print(),
        }
    }
}

/// Writes to the terminal that shows the progress bar.
pub(super) struct AboveBar<'a, W>(pub(super) &'a Notes, pub(super) W);

impl<W: Write> Write for AboveBar<'_, W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        let Self(notes, out) = self;
        notes.above_bar(|| out.write_all(bytes).and_then(|()| out.flush()))?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
