//! What the user is told on standard error.

use std::io::{self, Write};
use std::sync::{Arc, Mutex, MutexGuard, OnceLock, PoisonError};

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
    /// Those that wait to be released.
    held: Arc<Mutex<Option<Vec<String>>>>,
}

impl Notes {
    pub(super) fn new(quiet: bool) -> Self {
        Self {
            quiet,
            bar: Arc::default(),
            held: Arc::default(),
        }
    }

    /// Shows none until they are [released](Self::release).
    pub(super) fn holding(quiet: bool) -> Self {
        let notes = Self::new(quiet);
        *notes.lock() = Some(Vec::new());
        notes
    }

    pub(super) fn held(&self) -> Vec<String> {
        self.lock().clone().unwrap_or_default()
    }

    pub(super) fn release(&self) {
        // The lock lasts, so that no later note gets ahead.
        let mut held = self.lock();
        (held.take().iter().flatten()).for_each(|note| self.show(note));
    }

    pub(super) fn add(&self, note: &str) {
        match &mut *self.lock() {
            Some(held) => held.push(note.into()),
            None => self.show(note),
        }
    }

    fn show(&self, note: &str) {
        if !self.quiet {
            self.above_bar(|| tell("note", note));
        }
    }

    fn lock(&self) -> MutexGuard<'_, Option<Vec<String>>> {
        self.held.lock().unwrap_or_else(PoisonError::into_inner)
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
