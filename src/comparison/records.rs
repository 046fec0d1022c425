//! Where a run's records come from.

use std::fmt;

use crate::values::record::IN_MEMORY;
use crate::{Error, Record, Warning};

/// Records that are read as a run needs them: a [`Reader`](crate::Reader), a `Vec`, or any iterator.
pub struct Records(pub(crate) Box<dyn Source>);

pub(crate) type Reopener = Box<dyn FnOnce() -> Result<Records, Error>>;

pub(crate) trait Source: Iterator<Item = Result<Record, Error>> + Send {
    /// What messages call the records together.
    fn label(&self) -> &str {
        IN_MEMORY
    }

    /// What the user should know about the records so far.
    fn warnings(&self) -> Vec<Warning> {
        Vec::new()
    }

    /// About how much has been read, if that can be known.
    fn fraction_read(&self) -> Option<f64> {
        None
    }

    /// A way to the same records from the start, if they can be read twice.
    fn reopener(&self) -> Option<Reopener> {
        None
    }
}

/// The error for records that differ at a second reading.
pub(super) fn changed(label: &str) -> Error {
    Error::Unreadable(format!("{label} changed while it was read"))
}

impl Records {
    /// Takes the records one by one, so that they need not fit in memory together.
    pub fn new(records: impl IntoIterator<Item = Record, IntoIter: Send + 'static>) -> Self {
        let records = records.into_iter().map(Ok);
        Self(Box::new(Listed {
            records,
            warnings: Vec::new(),
        }))
    }
}

impl From<Vec<Record>> for Records {
    fn from(records: Vec<Record>) -> Self {
        Self::new(records)
    }
}

impl fmt::Debug for Records {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Records").field(&self.0.label()).finish()
    }
}

/// Records from no file.
pub(crate) struct Listed<I> {
    pub(crate) records: I,
    pub(crate) warnings: Vec<Warning>,
}

impl<I: Iterator> Iterator for Listed<I> {
    type Item = I::Item;

    fn next(&mut self) -> Option<I::Item> {
        self.records.next()
    }
}

impl<I: Iterator<Item = Result<Record, Error>> + Send> Source for Listed<I> {
    fn warnings(&self) -> Vec<Warning> {
        self.warnings.clone()
    }
}
