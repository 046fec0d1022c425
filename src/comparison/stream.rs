//! The run loop: chunks become windows, workers find their hits, and the results come in order.

use std::collections::VecDeque;
use std::sync::{Arc, Mutex, PoisonError};

use super::controls::{Controls, Warning};
use super::entry::Entry;
use super::input::{Chunk, Held, Input};
use super::pairing::Pairing;
use super::plan::Plan;
use super::selection::{passes, select};
use super::set::Set;
use super::share::{Shard, Stretch};
use super::survey::Share;
use super::view::Found;
use super::window::Window;
use super::workers::{Pool, Queue};
use crate::Error;
use crate::engine::batch::Detail;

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

/// What the workers of a run share.
struct Shared<C> {
    consumer: C,
    controls: Controls,
    detail: Detail,
}

/// One piece for each window. Nothing follows an error, and dropping it stops the work.
pub(crate) struct Stream<C: Consumer> {
    plan: Arc<Plan>,
    shared: Arc<Shared<C>>,
    queue: Queue<Result<(C::Piece, Vec<Warning>), Error>>,
    waiting: VecDeque<Window>,
    /// `None` once there is no more to read.
    input: Option<Input>,
    share: Option<Share>,
    /// Those of the latest chunk.
    queries: Arc<Set>,
    targets: Arc<Set>,
    /// Of the chunks so far.
    cells: f64,
    is_at_start: bool,
    has_failed: bool,
}

impl<C: Consumer> Stream<C> {
    /// Prepares the first chunk. No pair is compared before the first piece is asked for.
    pub(super) fn of_input(
        plan: Arc<Plan>,
        mut input: Input,
        pool: Pool,
        controls: Controls,
        consumer: C,
    ) -> Result<Self, Error> {
        let needs = consumer.needs();
        let mut stream = Self::new(plan, pool, controls, consumer);
        if needs.all_records || (needs.all_targets && stream.plan.pairing == Pairing::Zip) {
            input.read_all()?;
        }
        stream.pass_on_warnings(&input);
        let first = match needs.shard {
            Some(shard) => {
                let (pairing, diagonal) = (stream.plan.pairing, stream.has_diagonal());
                let share = Share::new(shard, pairing, diagonal, &mut input, |input| {
                    stream.pass_on_warnings(input)
                })?;
                stream.expect(share.cells() as f64);
                let (chunk, stretch) = stream.share.insert(share).read(&mut input)?;
                (chunk, Some(stretch))
            }
            None => (input.first_chunk(), None),
        };
        stream.add_chunk(first, &input)?;
        stream.input = Some(input);
        Ok(stream)
    }

    /// For sequences that are encoded already.
    pub(super) fn of_sets(
        plan: Arc<Plan>,
        queries: Arc<Set>,
        targets: Arc<Set>,
        consumer: C,
    ) -> Self {
        let mut stream = Self::new(plan, Pool::default(), Controls::default(), consumer);
        (stream.queries, stream.targets) = (queries, targets);
        stream.add_windows(None);
        stream
    }

    fn new(plan: Arc<Plan>, pool: Pool, controls: Controls, consumer: C) -> Self {
        let traced = consumer.needs().paths || plan.options.filters_by_path();
        let detail = if traced { Detail::Path } else { Detail::Score };
        Self {
            plan,
            shared: Arc::new(Shared {
                consumer,
                controls,
                detail,
            }),
            queue: Queue::new(pool),
            waiting: VecDeque::new(),
            input: None,
            share: None,
            queries: Arc::default(),
            targets: Arc::default(),
            cells: 0.0,
            is_at_start: true,
            has_failed: false,
        }
    }

    /// The queries and the targets of the latest chunk. [`Needs`] can make them all there are.
    pub(crate) fn sets(&self) -> [&Arc<Set>; 2] {
        [&self.queries, &self.targets]
    }

    pub(crate) fn consumer(&self) -> &C {
        &self.shared.consumer
    }

    pub(crate) fn pool(&self) -> &Pool {
        &self.queue.pool
    }

    /// In a shard: a fingerprint of all records of the run.
    pub(crate) fn fingerprint(&self) -> Option<String> {
        self.share.as_ref().map(Share::fingerprint)
    }

    fn has_diagonal(&self) -> bool {
        self.consumer().needs().diagonal && self.plan.pairing.is_one_set()
    }

    fn pass_on_warnings(&self, input: &Input) {
        (input.warnings()).for_each(|oddity| self.shared.controls.warn(Warning::Input(oddity)));
    }

    fn expect(&self, cells: f64) {
        let passes = passes(&self.plan.options, self.shared.detail);
        self.shared.controls.expect(cells * f64::from(passes));
    }

    fn add_chunk(
        &mut self,
        (chunk, stretch): (Chunk, Option<Stretch>),
        input: &Input,
    ) -> Result<(), Error> {
        let (is_one_set, pairing) = (self.plan.pairing.is_one_set(), self.plan.pairing);
        let offset = self.queries.offset + self.queries.codes.count();
        self.queries = self.prepare(chunk.queries, offset, is_one_set)?;
        match chunk.targets {
            Some(targets) => self.targets = self.prepare(targets, offset, true)?,
            None if is_one_set => self.targets = Arc::clone(&self.queries),
            None => {}
        }
        if stretch.is_none() {
            let (queries, itself) = (&self.queries.codes, usize::from(self.has_diagonal()));
            for (index, (_, residues)) in pairing
                .loads(queries.count(), &self.targets.codes)
                .enumerate()
            {
                let length = queries.get(index).len();
                self.cells += length as f64 * (residues + length * itself) as f64;
            }
            let read = input.fraction_read().filter(|&read| read > 0.0);
            self.expect(read.map_or(0.0, |read| self.cells / read));
        }
        self.add_windows(stretch);
        Ok(())
    }

    fn prepare(&self, held: Held, offset: usize, are_targets: bool) -> Result<Arc<Set>, Error> {
        let mut set = Set::new(&self.plan, held.records, offset, are_targets)?;
        if let Some(warning) = self.consumer().admit(&mut set.entries, are_targets)? {
            self.shared.controls.warn(warning);
        }
        let overlooked =
            |entry: &&Entry| are_targets && entry.record.is_circular() && !entry.is_circle;
        if let Some(entry) = set.entries.iter().find(overlooked) {
            (self.shared.controls).warn(Warning::Circular(entry.record.name().into()));
        }
        Ok(Arc::new(set))
    }

    /// A shard gets the windows of a single run, as far as they reach into its stretch.
    fn add_windows(&mut self, stretch: Option<Stretch>) {
        let own = stretch.as_ref().map_or(0..usize::MAX, Stretch::queries);
        for range in (self.plan.pairing).windows(
            &self.queries.codes,
            &self.targets.codes,
            self.shared.detail,
        ) {
            let range = range.start.max(own.start)..range.end.min(own.end);
            if !range.is_empty() {
                self.waiting.push_back(Window {
                    plan: Arc::clone(&self.plan),
                    queries: Arc::clone(&self.queries),
                    targets: Arc::clone(&self.targets),
                    range,
                    is_first: std::mem::take(&mut self.is_at_start),
                    diagonal: self.has_diagonal(),
                    stretch: stretch.clone(),
                });
            }
        }
    }

    /// A chunk is read when the windows before it are used up.
    fn next_window(&mut self) -> Result<Option<Window>, Error> {
        while self.waiting.is_empty()
            && let Some(mut input) = self.input.take()
        {
            self.shared.controls.check()?;
            let next = match &mut self.share {
                Some(share) => {
                    (share.next(&mut input)?).map(|(chunk, stretch)| (chunk, Some(stretch)))
                }
                None => input.next_chunk()?.map(|chunk| (chunk, None)),
            };
            self.pass_on_warnings(&input);
            if let Some(next) = next {
                self.add_chunk(next, &input)?;
                self.input = Some(input);
            }
        }
        Ok(self.waiting.pop_front())
    }

    /// The same pieces from an iterator that is `Sync`, which a file or a channel is not.
    pub(super) fn into_sync(self) -> SyncStream<C> {
        SyncStream(Mutex::new(self))
    }
}

impl<C: Consumer> Iterator for Stream<C> {
    type Item = Result<C::Piece, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.has_failed {
            return None;
        }
        // An error of the input waits its turn, so that the same hits precede it for any threads.
        while self.queue.has_room()
            && let Some(window) = self.next_window().transpose()
        {
            let shared = Arc::clone(&self.shared);
            self.queue.push(move || {
                let window = window?;
                let (found, warnings) = select(&window, shared.detail, &shared.controls);
                shared.controls.check()?;
                Ok((shared.consumer.digest(&window, found)?, warnings))
            });
        }
        let piece = self.queue.pop()?;
        self.has_failed = piece.is_err();
        Some(piece.map(|(piece, warnings)| {
            (warnings.into_iter()).for_each(|warning| self.shared.controls.warn(warning));
            piece
        }))
    }
}

impl<C: Consumer> Drop for Stream<C> {
    fn drop(&mut self) {
        self.shared.controls.abandoned.cancel();
    }
}

pub(super) struct SyncStream<C: Consumer>(Mutex<Stream<C>>);

impl<C: Consumer> Iterator for SyncStream<C> {
    type Item = Result<C::Piece, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        (self.0.get_mut().unwrap_or_else(PoisonError::into_inner)).next()
    }
}
