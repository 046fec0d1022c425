//! What takes a run's hits.

use super::controls::Warning;
use super::entry::Entry;
use super::share::Shard;
use super::view::Found;
use super::window::Window;
use crate::Error;

/// What the taker of a run's hits asks of it.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Needs {
    pub(crate) paths: bool,
    /// Each record of one set also meets itself.
    pub(crate) diagonal: bool,
    /// Paired targets may not stream.
    pub(crate) all_targets: bool,
    /// Nothing may stream.
    pub(crate) all_records: bool,
    /// Hits only join records into groups, so one that joins no more than others do may be left out.
    pub(crate) links_only: bool,
    pub(crate) shard: Option<Shard>,
}

/// Takes a run's hits while they are still with the worker that found them.
pub(crate) trait Consumer: Send + Sync + 'static {
    /// What it makes of one window.
    type Piece: Send + 'static;

    fn needs(&self) -> Needs;

    /// Labels or refuses the records of a set, before any is compared.
    fn admit(&self, _entries: &mut [Entry], _are_targets: bool) -> Result<Option<Warning>, Error> {
        Ok(None)
    }

    fn digest(&self, window: &Window, found: Vec<Found>) -> Result<Self::Piece, Error>;
}
