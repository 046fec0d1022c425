//! Cuts a chunk's queries into windows whose results fit in memory. No query is split.

use std::collections::VecDeque;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use rayon::prelude::*;

use super::controls::Controls;
use super::pairing::Pairing;
use super::search::database::Database;
use super::selection::{Work, passes, screens};
use super::sieve::{Scratch, Sieve};
use super::sites::Finders;
use super::view::Found;
use super::window::Window;
use super::workers::Pool;
use crate::engine::batch::Detail;
use crate::engine::monitor::Monitor;
use crate::engine::short::ShortTargets;

/// The most pairs in a window, unless one query has more.
const WINDOW_PAIRS: usize = 1 << 17;

/// The same for a window that holds paths, and the most residues of all its pairs together.
const WINDOW_PATHS: usize = 1 << 15;
const WINDOW_RESIDUES: usize = 8 << 20;

/// With fewer targets than this, lanes fill only if many queries are planned together. Windows
/// may then hold five times the residues.
const FEW_TARGETS: usize = 1000;

/// The most cells in a window, so that long sequences, too, give steady output.
const WINDOW_CELLS: u128 = 1 << 37;

/// The most cells in a window of short strings, which cannot be cancelled midway.
const SHORT_CELLS: u128 = 1 << 32;

/// The most queries in a window, however few pairs they have.
const WINDOW_QUERIES: usize = 1 << 13;

/// The residues of the queries for which a database is read once more.
const RESIDUES_A_READING: usize = 1 << 15;

/// The most strides of a sieve that each thread takes between two looks at their candidates.
const MOST_STRIDES: usize = 64;

/// The way to the hits of a window.
pub(super) enum Route {
    Pairs(Work),
    Sites(Arc<Finders>),
    Search(Arc<Database>),
}

/// What spares a run from handing every pair to the engine. It outlasts a chunk.
#[derive(Default)]
pub(super) enum Shortcut {
    /// None has been looked for.
    #[default]
    Untried,
    Nothing,
    Sieve(Sieve),
    /// The winners of a first round, whose cells are all that the run still counts.
    Winners(Sieve),
    Short(Arc<ShortTargets>),
    Sites(Arc<Finders>),
    Search(Arc<Database>),
}

impl Shortcut {
    /// Fits itself to a chunk, of a run that has about this many queries.
    pub(super) fn fit(&mut self, chunk: &Window, queries: usize, detail: Detail, links_only: bool) {
        let (plan, options) = (&chunk.plan, &chunk.plan.options);
        let are_lines = !chunk.queries.has_circles && !chunk.targets.has_circles;
        match self {
            Self::Winners(_) | Self::Sites(_) => {}
            Self::Search(_) if plan.pairing != Pairing::Zip => {}
            _ if options.sites => *self = Self::Sites(Arc::default()),
            _ if options.searches() => {
                *self = Self::Search(Arc::new(Database::held(plan, &chunk.targets)))
            }
            _ if !are_lines || plan.pairing == Pairing::Zip || plan.alphabet.is_none() => {
                *self = Self::Untried
            }
            Self::Sieve(sieve) if sieve.serves(chunk) => {}
            Self::Nothing | Self::Short(_) => {}
            _ => {
                let has_threshold = options.cutoff.is_some() || options.min_identity.is_some();
                let sieve = has_threshold
                    .then(|| Sieve::new(chunk, queries, links_only))
                    .flatten();
                let short = || {
                    let starts_with_scores = detail == Detail::Score || screens(options, detail);
                    let targets =
                        starts_with_scores.then(|| Vec::from_iter(chunk.targets.codes.iter()))?;
                    ShortTargets::new(&plan.aligner.method, &targets, queries).map(Arc::new)
                };
                *self = (sieve.map(Self::Sieve).or_else(|| short().map(Self::Short)))
                    .unwrap_or(Self::Nothing);
            }
        }
    }

    fn sieve(&self) -> Option<&Sieve> {
        match self {
            Self::Sieve(sieve) | Self::Winners(sieve) => Some(sieve),
            _ => None,
        }
    }
}

pub(super) struct Cutter {
    /// The queries of the chunk that are left.
    pub(super) rest: Window,
    detail: Detail,
    /// The candidates of those before `sifted`.
    candidates: VecDeque<Found>,
    sifted: usize,
    /// How many strides are sifted next.
    strides: usize,
}

impl Cutter {
    pub(super) fn new(chunk: Window, detail: Detail) -> Self {
        Self {
            sifted: chunk.range.start,
            rest: chunk,
            detail,
            candidates: VecDeque::new(),
            strides: 2,
        }
    }

    pub(super) fn next(
        &mut self,
        shortcut: &Shortcut,
        pool: &Pool,
        controls: &Controls,
    ) -> Option<(Window, Route)> {
        let options = self.rest.plan.options;
        let holds_paths = self.detail == Detail::Path
            && options.has_one_result_a_pair()
            && !screens(&options, self.detail);
        let (mut pairs, mut residues, mut cells) = (0, 0, 0);
        let start = self.rest.range.start;
        while let Some(query) = self.rest.range.clone().next() {
            let (count, of_targets) = match shortcut.sieve() {
                Some(sieve) => {
                    if query == self.sifted {
                        let counts_dropped = matches!(shortcut, Shortcut::Sieve(_));
                        pool.install(|| self.sift(sieve, counts_dropped, controls));
                    }
                    let own = (self.candidates.range(pairs..))
                        .take_while(|found| found.pair.query as usize == query);
                    match sieve.scores() {
                        true => (own.count(), 0),
                        false => (own.clone().count(), target_residues(&self.rest, own)),
                    }
                }
                None => {
                    let [earlier, later] = self.rest.targets_of(query);
                    let targets = &self.rest.targets.codes;
                    (
                        earlier.len() + later.len(),
                        targets.residues(&earlier) + targets.residues(&later),
                    )
                }
            };
            self.rest.range.start += 1;
            let length = self.rest.queries.codes.length(query);
            pairs += count;
            residues += count * length + of_targets;
            cells += length as u128 * of_targets as u128;
            let is_full = match shortcut {
                // Patterns are best looked for together, and a chunk is small enough.
                Shortcut::Sites(_) => false,
                Shortcut::Search(database) if database.streams() => {
                    self.rest.queries.codes.residues(&(start..query + 1)) >= RESIDUES_A_READING
                }
                _ => {
                    pairs >= WINDOW_PAIRS
                        || cells >= WINDOW_CELLS
                        || (holds_paths && is_full_of_paths(&self.rest, pairs, residues))
                        || query - start == WINDOW_QUERIES
                }
            };
            if is_full {
                break;
            }
        }
        let window = Window {
            range: start..self.rest.range.start,
            ..self.rest.clone()
        };
        self.rest.is_first = false;
        let route = match (shortcut, shortcut.sieve()) {
            (_, Some(sieve)) if sieve.scores() => {
                Route::Pairs(Work::Scored(self.candidates.drain(..pairs).collect()))
            }
            (_, Some(_)) => Route::Pairs(Work::Candidates(
                self.candidates
                    .drain(..pairs)
                    .map(|found| found.pair)
                    .collect(),
            )),
            (Shortcut::Short(targets), _) if cells <= SHORT_CELLS => {
                Route::Pairs(Work::Short(Arc::clone(targets)))
            }
            (Shortcut::Sites(finders), _) => Route::Sites(Arc::clone(finders)),
            (Shortcut::Search(database), _) => Route::Search(Arc::clone(database)),
            _ => Route::Pairs(Work::All),
        };
        (!window.range.is_empty()).then_some((window, route))
    }

    /// Finds the candidates of some more queries, and stops early if those are many.
    fn sift(&mut self, sieve: &Sieve, counts_dropped: bool, controls: &Controls) {
        let (window, start, stride) = (&self.rest, self.sifted, sieve.stride());
        let end = window.range.end.min(start + self.strides * stride);
        let total = AtomicUsize::new(0);
        let sift = |scratch: &mut Scratch, first: usize| {
            if controls.is_cancelled() {
                return Some(Vec::new());
            }
            (first == start || total.load(Relaxed) < 4 * WINDOW_PAIRS).then(|| {
                let found = sieve.sift(window, first..end.min(first + stride), scratch);
                total.fetch_add(found.len(), Relaxed);
                found
            })
        };
        let firsts = (start..end).into_par_iter().step_by(stride);
        let lists: Vec<_> = firsts.map_init(Scratch::default, sift).collect();
        let done = lists.iter().take_while(|list| list.is_some()).count();
        let before = self.candidates.len();
        (lists.into_iter().map_while(|list| list)).for_each(|list| self.candidates.extend(list));
        self.sifted = end.min(start + done * stride);
        self.strides = match total.into_inner() {
            ..WINDOW_PAIRS => (2 * done).min(MOST_STRIDES * rayon::current_num_threads()),
            _ => done.div_ceil(2),
        };
        if counts_dropped {
            let kept = match sieve.scores() && self.detail == Detail::Score {
                true => 0,
                false => window.cells_of(self.candidates.range(before..).map(|found| found.pair)),
            };
            let dropped = window.cells(start..self.sifted) as u64 - kept;
            controls
                .advance(dropped.saturating_mul(passes(&window.plan.options, self.detail).into()));
        }
    }
}

fn target_residues<'a>(window: &Window, found: impl IntoIterator<Item = &'a Found>) -> usize {
    let length = |found: &Found| window.targets.codes.length(found.pair.target as usize);
    found.into_iter().map(length).sum()
}

fn is_full_of_paths(window: &Window, pairs: usize, residues: usize) -> bool {
    let few_targets = window.targets.codes.count() < FEW_TARGETS;
    pairs >= WINDOW_PATHS || residues >= WINDOW_RESIDUES * if few_targets { 5 } else { 1 }
}

/// Cuts a window of scores again, into windows in which the paths of what was `found` fit.
pub(super) fn for_paths(window: Window, mut found: Vec<Found>) -> Vec<(Window, Vec<Found>)> {
    let (mut ends, mut pairs, mut residues) = (Vec::new(), 0, 0);
    for own in found.chunk_by(|a, b| a.pair.query == b.pair.query) {
        let query = own[0].pair.query as usize;
        if is_full_of_paths(&window, pairs, residues) {
            ends.push(query);
            (pairs, residues) = (0, 0);
        }
        pairs += own.len();
        residues += own.len() * window.queries.codes.length(query) + target_residues(&window, own);
    }
    let (mut first, mut parts) = (window, Vec::new());
    for end in ends.into_iter().rev() {
        let later = Window {
            range: end..first.range.end,
            is_first: false,
            ..first.clone()
        };
        let count = found.partition_point(|found| (found.pair.query as usize) < end);
        parts.push((later, found.split_off(count)));
        first.range.end = end;
    }
    parts.push((first, found));
    parts.reverse();
    parts
}
