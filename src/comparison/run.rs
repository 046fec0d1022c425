//! A comparison of an input, ready to start.

use std::fmt;
use std::sync::{Arc, Mutex, PoisonError};

use rayon::ThreadPool;

use super::consumer::Consumer;
use super::controls::{Cancel, Controls, Progress, Warning};
use super::hit::{Hits, Keep};
use super::plan::Plan;
use super::stream::Stream;
use super::workers::Pool;
use crate::{Comparison, Error, Input};

impl Comparison {
    /// Fits these settings to an input. Nothing is compared until the hits are taken.
    pub fn run(self, input: Input) -> Result<Run, Error> {
        Ok(Run {
            plan: Arc::new(Plan::new(self, input.pairing, input.is_text)?),
            input,
            pool: Pool::default(),
            controls: Controls::default(),
        })
    }
}

/// A [`Comparison`] of an [`Input`]. Take its [`hits`](Run::hits), or give it to a
/// [`Writer`](crate::Writer). Nothing that is set here changes a result.
///
/// ```
/// use seqcmp::{Aligner, Alphabet, Comparison, Input, Record, Strand};
///
/// let reads = vec![Record::new("read", "TGTAATC")];
/// let genes = vec![Record::new("a", "CCCCCCC"), Record::new("b", "GATTACA")];
/// let aligner = Aligner::builder(Alphabet::Dna).build()?;
/// let comparison = Comparison::new(aligner).both_strands(true).min_identity(90);
/// for hit in comparison.run(Input::cross(reads, genes)?)?.hits() {
///     let hit = hit?;
///     assert_eq!((hit.target().name(), hit.strand()), ("b", Strand::Reverse));
///     assert_eq!(hit.identity(), Some(100.0));
/// }
/// # Ok::<(), seqcmp::Error>(())
/// ```
#[must_use]
pub struct Run {
    pub(crate) plan: Arc<Plan>,
    input: Input,
    pool: Pool,
    controls: Controls,
}

impl Run {
    /// Works on this pool, in place of rayon's current one.
    pub fn pool(mut self, pool: impl Into<Arc<ThreadPool>>) -> Self {
        self.pool = Pool(Some(pool.into()));
        self
    }

    /// Calls `report` as the work goes on: often, and from any of the pool's threads.
    pub fn on_progress(mut self, report: impl Fn(Progress) + Send + Sync + 'static) -> Self {
        self.controls.on_progress = Some(Box::new(report));
        self
    }

    /// Calls `warn` once for each thing that the user should know.
    pub fn on_warning(mut self, warn: impl Fn(Warning) + Send + Sync + 'static) -> Self {
        self.controls.on_warning = Some(Box::new(warn));
        self
    }

    /// Lets `cancel` stop the run, even within one long pair.
    pub fn cancel_by(mut self, cancel: &Cancel) -> Self {
        self.controls.cancel = cancel.clone();
        self
    }

    /// The hits, in order.
    pub fn hits(self) -> Hits {
        let paths = self.plan.options.paths;
        let stream = self
            .stream(Keep { paths })
            .map(Stream::into_sync)
            .map_err(Some);
        Hits {
            stream,
            current: None,
        }
    }

    /// Also adds each warning to a `list`.
    pub(crate) fn keep_warnings(mut self, list: Arc<Mutex<Vec<Warning>>>) -> Self {
        let warn = self.controls.on_warning.take();
        self.on_warning(move |warning| {
            (list.lock().unwrap_or_else(PoisonError::into_inner)).push(warning.clone());
            warn.iter().for_each(|warn| warn(warning.clone()));
        })
    }

    pub(crate) fn stream<C: Consumer>(self, consumer: C) -> Result<Stream<C>, Error> {
        Stream::of_input(
            self.plan,
            self.input,
            (self.pool, Arc::new(self.controls)),
            consumer,
        )
    }
}

impl fmt::Debug for Run {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        (f.debug_struct("Run").field("input", &self.input)).finish_non_exhaustive()
    }
}
