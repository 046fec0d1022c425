//! Stands in for the command's messages: keeps them for Python's warnings.

use std::cell::RefCell;

use seqcmp::printable;

thread_local! {
    static TOLD: RefCell<Vec<String>> = const { RefCell::new(Vec::new()) };
}

pub(super) fn tell(_kind: &str, message: &str) {
    TOLD.with_borrow_mut(|told| told.push(printable(message)));
}

/// What has been told on this thread since the last call.
pub(crate) fn take_notes() -> Vec<String> {
    TOLD.take()
}

pub(super) struct Notes {
    pub(super) quiet: bool,
}

impl Notes {
    pub(super) fn new(quiet: bool) -> Self {
        Self { quiet }
    }

    pub(super) fn add(&self, note: &str) {
        if !self.quiet {
            tell("note", note);
        }
    }
}
