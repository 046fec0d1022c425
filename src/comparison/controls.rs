//! What a caller learns of a run while it lasts, and how to stop it.

use std::collections::HashSet;
use std::fmt;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Mutex, PoisonError};

use crate::Error;
use crate::engine::monitor::Monitor;
use crate::values::printable::printable;

/// Stops the runs that were [given it](crate::Run::cancel_by), from any thread. Clones are one switch.
#[derive(Debug, Clone, Default)]
pub struct Cancel(Arc<AtomicBool>);

impl Cancel {
    /// The runs end within a fraction of a second, with [`Error::Cancelled`].
    pub fn cancel(&self) {
        self.0.store(true, Relaxed);
    }

    fn is_set(&self) -> bool {
        self.0.load(Relaxed)
    }
}

/// How far a run has come, in table cells. A cell that is ruled out counts like one that is computed.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub struct Progress {
    /// The cells so far.
    pub done: u64,
    /// The cells of the whole run: an estimate while queries stream from a file, and `None` while
    /// they stream from anything else.
    pub total: Option<u64>,
}

/// Something that the user should know, but that does not stop a run.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Warning {
    /// An oddity in a file, with its place.
    Input(String),
    /// Likewise: two records have the same [name](crate::ReaderBuilder::names).
    RepeatedName(String),
    /// Likewise: a file could be of another [format](crate::ReaderBuilder::format) than it is read as.
    GuessedFormat(String),
    /// Likewise: another [column](crate::ReaderBuilder::sequence_column) could be the one to read.
    GuessedColumn(String),
    /// The format needs other names than the input has. This is the first.
    #[non_exhaustive]
    Renamed {
        /// As in the input.
        name: String,
        /// As in the output.
        label: String,
    },
    /// The first pair whose result may mislead in this way.
    #[non_exhaustive]
    Misleading {
        /// What is amiss.
        pitfall: Pitfall,
        /// The name of the query.
        query: String,
        /// The name of the target.
        target: String,
    },
    /// The first target that its file declares circular, in a run that takes none as a circle.
    Circular(String),
    /// A query that has no hit, in a run that [expects](crate::Comparison::expect_hits) one.
    NoHit(String),
}

/// A way in which an optimal result can mislead.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Pitfall {
    /// Runs of N, or ragged ends, count as differences.
    MissingData,
    /// The two are alike on opposite strands.
    Reversed,
    /// The two are one circle, cut at different points.
    Rotated,
    /// The two [overlap](crate::Comparison::min_overlap) too little to have an identity.
    NoOverlap,
    /// One end of the alignment is no better than chance, as beside an adapter or a long deletion.
    PoorEnd,
    /// The query matches where most letters of the target are unknown.
    UnknownSite,
    /// The hit rests on a part of the query that has few kinds of letters, or a short repeat.
    LowComplexity,
}

impl fmt::Display for Warning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&printable(&match self {
            Self::Input(oddity)
            | Self::RepeatedName(oddity)
            | Self::GuessedFormat(oddity)
            | Self::GuessedColumn(oddity) => oddity.clone(),
            Self::Renamed { name, label } => format!(
                "names that this format forbids or needs distinct are changed: '{name}' is written as '{label}'"
            ),
            Self::Misleading { pitfall, query, target } => match pitfall {
                Pitfall::MissingData => format!("unknown letters or ragged ends weigh on the result of {query} and {target}"),
                Pitfall::Reversed => format!("{query} and {target} look alike on opposite strands"),
                Pitfall::Rotated => format!("{query} and {target} look like circles that start at different points"),
                Pitfall::NoOverlap => format!("some pairs overlap too little to have an identity, such as {query} and {target}"),
                Pitfall::PoorEnd => format!("one end of {query} fits {target} no better than by chance, so the differences there are not real"),
                Pitfall::UnknownSite => format!("{query} matches {target} where most letters are unknown"),
                Pitfall::LowComplexity => format!("some hits rest on a stretch of low complexity, such as that of {query} in {target}; they may not be relatives, whatever their E-value"),
            },
            Self::Circular(name) => format!("{name} is circular, by its file, but is compared as a line"),
            Self::NoHit(name) => format!("{name} resembles no target, and is left out"),
        }))
    }
}

type Callback<T> = Option<Box<dyn Fn(T) + Send + Sync>>;

/// Shared by all threads of a run.
#[derive(Default)]
pub(crate) struct Controls {
    pub(super) on_progress: Callback<Progress>,
    pub(super) on_warning: Callback<Warning>,
    pub(super) cancel: Cancel,
    /// Set once nobody waits for the results.
    pub(super) abandoned: Cancel,
    done: AtomicU64,
    /// 0 while it is not known.
    total: AtomicU64,
    warned: Mutex<HashSet<Warning>>,
}

impl Controls {
    pub(super) fn expect(&self, cells: f64) {
        self.total.store(cells as u64, Relaxed);
        self.advance(0);
    }

    pub(super) fn expect_more(&self, cells: u64) {
        self.total.fetch_add(cells, Relaxed);
        self.advance(0);
    }

    pub(super) fn heeds_warnings(&self) -> bool {
        self.on_warning.is_some()
    }

    /// Passes a warning on, unless an earlier one has said as much.
    pub(super) fn warn(&self, warning: Warning) {
        let Some(on_warning) = &self.on_warning else {
            return;
        };
        let misleading = |pitfall| Warning::Misleading {
            pitfall,
            query: String::new(),
            target: String::new(),
        };
        let gist = match &warning {
            Warning::NoHit(_)
            | Warning::Misleading {
                pitfall: Pitfall::PoorEnd,
                ..
            } => return on_warning(warning),
            Warning::Input(_)
            | Warning::RepeatedName(_)
            | Warning::GuessedFormat(_)
            | Warning::GuessedColumn(_) => warning.clone(),
            Warning::Renamed { .. } => Warning::Renamed {
                name: String::new(),
                label: String::new(),
            },
            Warning::Misleading { pitfall, .. } => misleading(*pitfall),
            Warning::Circular(_) => misleading(Pitfall::Rotated),
        };
        if (self.warned.lock().unwrap_or_else(PoisonError::into_inner)).insert(gist) {
            on_warning(warning);
        }
    }

    pub(crate) fn check(&self) -> Result<(), Error> {
        if self.is_cancelled() {
            Err(Error::Cancelled)
        } else {
            Ok(())
        }
    }
}

impl Monitor for Controls {
    fn advance(&self, cells: u64) {
        if let Some(on_progress) = &self.on_progress {
            let done = self.done.fetch_add(cells, Relaxed).saturating_add(cells);
            let total = Some(self.total.load(Relaxed)).filter(|&total| total > 0);
            on_progress(Progress { done, total });
        }
    }

    fn is_cancelled(&self) -> bool {
        self.cancel.is_set() || self.abandoned.is_set()
    }
}
