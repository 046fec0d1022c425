//! What the user is told on standard error.

use std::collections::HashSet;
use std::io::{self, Write};
use std::sync::{Mutex, OnceLock};

use indicatif::ProgressBar;

use crate::values::printable::printable;

/// Prints one line. Messages quote names and paths, so control characters are escaped.
pub(super) fn tell(kind: &str, message: &str) {
    // With standard error gone there is nobody left to tell.
    writeln!(io::stderr(), "seqcmp: {kind}: {}", printable(message)).ok();
}

/// Notes that do not end the run. Each is shown once, and none under `--quiet`.
pub(super) struct Notes {
    pub(super) quiet: bool,
    shown: Mutex<HashSet<String>>,
    /// The progress bar, once it is on the screen.
    pub(super) bar: OnceLock<ProgressBar>,
}

impl Notes {
    pub(super) fn new(quiet: bool) -> Self {
        Self {
            quiet,
            shown: Mutex::default(),
            bar: OnceLock::new(),
        }
    }

    pub(super) fn add(&self, note: &str) {
        self.add_once(note, note);
    }

    /// Shows only the first note on a `topic`.
    pub(super) fn add_once(&self, topic: &str, note: &str) {
        if !self.quiet && (self.shown.lock()).is_ok_and(|mut shown| shown.insert(topic.into())) {
            self.above_bar(|| tell("note", note));
        }
    }

    /// Runs `print` with the progress bar out of its way.
    pub(super) fn above_bar<T>(&self, print: impl FnOnce() -> T) -> T {
        match self.bar.get() {
            Some(bar) => bar.suspend(print),
            None => print(),
        }
    }
}
