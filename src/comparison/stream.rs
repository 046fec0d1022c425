//! The run loop: chunks become windows, workers find their hits, and the results come in order.

use std::sync::{Arc, Mutex, PoisonError};

use super::consumer::Consumer;
use super::controls::{Controls, Warning};
use super::cutter::{self, Cutter, Route, Shortcut};
use super::feed::Feed;
use super::input::Input;
use super::plan::Plan;
use super::selection::{Work, keep_hits, passes, screen, screens, select};
use super::set::Set;
use super::sieve::Sieve;
use super::survey::Share;
use super::view::Found;
use super::window::Window;
use super::winners::{self, Merits};
use super::workers::{Pool, Queue};
use super::{pitfalls, search};
use crate::Error;
use crate::engine::batch::{Detail, Pair};

/// A first round pays if each record has this many times as many partners as its top.
const PARTNERS_TO_TOP: usize = 8;

/// Where a run works, and who follows it.
pub(super) type Surroundings = (Pool, Arc<Controls>);

/// What becomes of a window.
enum Outcome<P> {
    Piece(P, Vec<Warning>),
    /// So many pairs were left to trace that these smaller windows take its place.
    Parts(Vec<(Window, Vec<Found>)>),
}

/// One piece for each window. Nothing follows an error, and dropping it stops the work.
pub(crate) struct Stream<C: Consumer> {
    consumer: Arc<C>,
    controls: Arc<Controls>,
    detail: Detail,
    /// `None` for sets that were ready, and once there is no more to read.
    feed: Option<Feed>,
    cutter: Cutter,
    shortcut: Shortcut,
    /// Whether `shortcut` has seen the chunk of `cutter`.
    is_fitted: bool,
    queue: Queue<Result<Outcome<C::Piece>, Error>>,
    /// Of the chunks so far.
    cells: f64,
    warns: bool,
    has_failed: bool,
}

impl<C: Consumer> Stream<C> {
    /// Prepares the first chunk. No pair is compared before the first piece is asked for.
    pub(super) fn of_input(
        plan: Arc<Plan>,
        input: Input,
        surroundings: Surroundings,
        consumer: C,
    ) -> Result<Self, Error> {
        let (feed, chunk) = Feed::open(plan, input, &consumer, &surroundings.1)?;
        let mut stream = Self::new(chunk, surroundings, consumer);
        if let Some(database) = &feed.streamed {
            stream.shortcut = Shortcut::Search(Arc::clone(database));
        }
        (stream.feed, stream.warns) = (Some(feed), stream.controls.heeds_warnings());
        Ok(stream)
    }

    /// For queries and targets that are encoded already. It gives no warnings.
    pub(super) fn of_sets(
        plan: Arc<Plan>,
        sets: [Arc<Set>; 2],
        surroundings: Surroundings,
        consumer: C,
    ) -> Self {
        Self::new(Window::of_all(plan, sets), surroundings, consumer)
    }

    fn new(chunk: Window, (pool, controls): Surroundings, consumer: C) -> Self {
        let traced = consumer.needs().paths || chunk.plan.options.filters_by_path();
        let detail = if traced { Detail::Path } else { Detail::Score };
        Self {
            consumer: Arc::new(consumer),
            controls,
            detail,
            feed: None,
            cutter: Cutter::new(chunk, detail),
            shortcut: Shortcut::default(),
            is_fitted: false,
            queue: Queue::new(pool),
            cells: 0.0,
            warns: false,
            has_failed: false,
        }
    }

    /// The queries and the targets of the latest chunk. The consumer's needs can make them all there are.
    pub(crate) fn sets(&self) -> [&Arc<Set>; 2] {
        [&self.cutter.rest.queries, &self.cutter.rest.targets]
    }

    pub(crate) fn consumer(&self) -> &C {
        &self.consumer
    }

    pub(crate) fn pool(&self) -> &Pool {
        &self.queue.pool
    }

    fn share(&self) -> Option<&Share> {
        self.feed.as_ref()?.share.as_ref()
    }

    /// In a shard: a fingerprint of all records of the run.
    pub(crate) fn fingerprint(&self) -> Option<String> {
        self.share().map(Share::fingerprint)
    }

    /// A chunk is read when the windows before it are used up.
    fn next_window(&mut self) -> Result<Option<(Window, Route)>, Error> {
        loop {
            if !std::mem::replace(&mut self.is_fitted, true) && !self.play_first_round()? {
                self.fit_to_chunk();
            }
            self.controls.check()?;
            if let Some(next) = self
                .cutter
                .next(&self.shortcut, &self.queue.pool, &self.controls)
            {
                return Ok(Some(next));
            }
            let Some(feed) = &mut self.feed else {
                return Ok(None);
            };
            match feed.next(&self.cutter.rest, &*self.consumer, &self.controls)? {
                Some(chunk) => {
                    (self.cutter, self.is_fitted) = (Cutter::new(chunk, self.detail), false)
                }
                None => self.feed = None,
            }
        }
    }

    /// Looks for a shortcut, and only then tells the size of the run: its pace starts there.
    fn fit_to_chunk(&mut self) {
        let chunk = &self.cutter.rest;
        let read = self.feed.as_ref().map_or(Some(1.0), Feed::fraction_read);
        let queries = match read {
            Some(1.0) if chunk.queries.offset == 0 => chunk.range.len(),
            _ => ((chunk.queries.offset + chunk.range.end) as f64 / read.unwrap_or(0.5)) as usize,
        };
        let (shortcut, links_only) = (&mut self.shortcut, self.consumer.needs().links_only);
        (self.queue.pool).install(|| shortcut.fit(chunk, queries, self.detail, links_only));
        self.cells += chunk.cells(chunk.range.clone()) as f64;
        let cells = match self.share() {
            Some(share) => share.cells() as f64,
            None => read.map_or(0.0, |read| self.cells / read),
        };
        (self.controls).expect(cells * f64::from(passes(&chunk.plan.options, self.detail)));
    }

    /// Finds the winners of one set, if that spares the second order of each pair.
    fn play_first_round(&mut self) -> Result<bool, Error> {
        let chunk = &self.cutter.rest;
        let (options, records) = (&chunk.plan.options, chunk.queries.codes.count());
        let top =
            (options.top).filter(|&top| top < records / PARTNERS_TO_TOP && chunk.stretch.is_none());
        let Some((top, plan)) = top.and_then(|top| Some((top, chunk.plan.first_round()?))) else {
            return Ok(false);
        };
        let surroundings = (self.queue.pool.clone(), Arc::clone(&self.controls));
        let merits = Merits {
            paths: options.filters_by_path(),
        };
        let first_round = Stream::of_sets(
            Arc::new(plan),
            self.sets().map(Arc::clone),
            surroundings,
            merits,
        );
        let winners = winners::of(first_round, records, top)?;
        let pairs = (0..)
            .zip(&winners)
            .flat_map(|(query, targets)| targets.iter().map(move |&target| Pair { query, target }));
        (self.controls)
            .expect_more(chunk.cells_of(pairs) * u64::from(passes(options, self.detail)));
        self.shortcut = Shortcut::Winners(Sieve::listed(winners));
        Ok(true)
    }

    /// What a worker does with a window.
    fn task(
        &self,
        window: Result<(Window, Route), Error>,
    ) -> impl FnOnce() -> Result<Outcome<C::Piece>, Error> + use<C> {
        let (consumer, controls) = (Arc::clone(&self.consumer), Arc::clone(&self.controls));
        let (detail, mut warnings) = (self.detail, self.warns.then(Vec::new));
        move || {
            let (mut window, route) = window?;
            let mut found;
            match route {
                Route::Pairs(work) => {
                    found = screen(&window, work, detail, &*controls);
                    if screens(&window.plan.options, detail) {
                        match <[_; 1]>::try_from(cutter::for_paths(window, found)) {
                            Ok([whole]) => (window, found) = whole,
                            Err(parts) => return Ok(Outcome::Parts(parts)),
                        }
                    }
                    found = select(&window, found, detail, &*controls, warnings.as_mut());
                }
                Route::Sites(finders) => {
                    found = finders.sites(&window, &*controls);
                    controls.check()?;
                    keep_hits(&window, &mut found);
                }
                Route::Search(database) => {
                    let label = |entries: &mut _| consumer.admit(entries, true).map(drop);
                    (window, found) = search::hits(window, &database, detail, &label, &controls)?;
                }
            }
            if let Some(warnings) = &mut warnings {
                warnings.extend(pitfalls::of_hits(&window, &found));
            }
            controls.check()?;
            Ok(Outcome::Piece(
                consumer.digest(&window, found)?,
                warnings.unwrap_or_default(),
            ))
        }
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
            if window.is_err() {
                (self.feed, self.cutter.rest.range) = (None, 0..0);
            }
            self.queue.push(self.task(window));
        }
        loop {
            match self.queue.pop()? {
                Ok(Outcome::Piece(piece, warnings)) => {
                    (warnings.into_iter()).for_each(|warning| self.controls.warn(warning));
                    return Some(Ok(piece));
                }
                Ok(Outcome::Parts(parts)) => {
                    for (window, found) in parts.into_iter().rev() {
                        (self.queue).push_front(
                            self.task(Ok((window, Route::Pairs(Work::Screened(found))))),
                        );
                    }
                }
                Err(error) => {
                    self.has_failed = true;
                    return Some(Err(error));
                }
            }
        }
    }
}

impl<C: Consumer> Drop for Stream<C> {
    fn drop(&mut self) {
        if !self.queue.is_empty() {
            self.controls.abandoned.cancel();
        }
    }
}

pub(super) struct SyncStream<C: Consumer>(Mutex<Stream<C>>);

impl<C: Consumer> Iterator for SyncStream<C> {
    type Item = Result<C::Piece, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        (self.0.get_mut().unwrap_or_else(PoisonError::into_inner)).next()
    }
}
