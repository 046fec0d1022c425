//! The targets of a search: held as one part, or read part by part for each window.

use std::ops::Range;
use std::sync::{Arc, Mutex, OnceLock, PoisonError};

use super::decoys::{Decoys, Sampler};
use crate::comparison::entry::Entry;
use crate::comparison::held::Held;
use crate::comparison::plan::Plan;
use crate::comparison::records::{Source, changed};
use crate::comparison::set::Set;
use crate::engine::batch::Shelf;
use crate::{Error, Role};

pub(in crate::comparison) struct Database {
    /// Empty in a run without E-values.
    pub(super) decoys: Decoys,
    pub(super) parts: Parts,
}

pub(super) enum Parts {
    Held(Part),
    /// A source that has been read to its end, and the size of a part.
    Streamed(Mutex<Box<dyn Source>>, usize),
}

pub(super) struct Part {
    pub(super) set: Arc<Set>,
    pub(super) ln_lengths: Vec<f64>,
    /// The targets whose scores a calibration has, each with its place among the decoys.
    pub(super) sampled: Vec<(u32, usize)>,
    /// Of the others.
    shelf: OnceLock<Shelf>,
}

/// The first reading of a database that streams.
#[derive(Default)]
pub(in crate::comparison) struct Scan {
    sampler: Sampler,
    catalogue: Set,
}

impl Scan {
    pub(in crate::comparison) fn add(&mut self, plan: &Plan, part: &Set) {
        let lengths = &mut self.catalogue.codes;
        if plan.options.max_evalue.is_some() {
            self.sampler.add(plan, part, lengths.count());
        }
        (part.codes.iter()).for_each(|codes| lengths.push_length(codes.len()));
    }

    /// With a set that has the lengths of the targets, and nothing else.
    pub(in crate::comparison) fn finish(
        self,
        source: Box<dyn Source>,
        part_bytes: usize,
    ) -> (Database, Set) {
        let parts = Parts::Streamed(Mutex::new(source), part_bytes);
        (
            Database {
                decoys: self.sampler.finish(),
                parts,
            },
            self.catalogue,
        )
    }
}

impl Database {
    pub(in crate::comparison) fn held(plan: &Plan, set: &Arc<Set>) -> Self {
        let mut sampler = Sampler::default();
        if plan.options.max_evalue.is_some() {
            sampler.add(plan, set, 0);
        }
        let decoys = sampler.finish();
        let parts = Parts::Held(Part::new(Arc::clone(set), &decoys));
        Self { decoys, parts }
    }

    pub(in crate::comparison) fn streams(&self) -> bool {
        matches!(self.parts, Parts::Streamed(..))
    }
}

/// Gives records the names that the run's format writes.
pub(in crate::comparison) type Label<'a> = &'a (dyn Fn(&mut [Entry]) -> Result<(), Error> + Sync);

/// One more reading of a database.
pub(super) struct Reading<'a> {
    source: Box<dyn Source>,
    part_bytes: usize,
    /// What the first reading found.
    catalogue: &'a Set,
    /// The records so far.
    count: usize,
    has_more: bool,
}

impl<'a> Reading<'a> {
    pub(super) fn new(
        first: &Mutex<Box<dyn Source>>,
        part_bytes: usize,
        catalogue: &'a Set,
    ) -> Result<Self, Error> {
        let first = first.lock().unwrap_or_else(PoisonError::into_inner);
        let reopen = first.reopener().ok_or_else(|| changed(first.label()))?;
        Ok(Self {
            source: reopen()?.0,
            part_bytes,
            catalogue,
            count: 0,
            has_more: true,
        })
    }

    pub(super) fn next(
        &mut self,
        plan: &Plan,
        decoys: &Decoys,
        label: Label,
    ) -> Result<Option<Part>, Error> {
        if !self.has_more {
            return Ok(None);
        }
        let (mut held, lengths) = (Held::default(), &self.catalogue.codes);
        self.has_more = held.fill(&mut *self.source, self.part_bytes, |_| Ok(()))?;
        let mut set = Set::new(plan, held.entries, self.count, Role::Target)?;
        self.count += set.codes.count();
        let is_same = self.count <= lengths.count()
            && (self.has_more || self.count == lengths.count())
            && (set.offset..)
                .zip(set.codes.iter())
                .all(|(number, codes)| lengths.length(number) == codes.len());
        if !is_same {
            return Err(changed(self.source.label()));
        }
        label(&mut set.entries)?;
        Ok(Some(Part::new(Arc::new(set), decoys)))
    }
}

impl Part {
    fn new(set: Arc<Set>, decoys: &Decoys) -> Self {
        let index = |number: usize| {
            let index = number.checked_sub(set.offset)?;
            // A circle may score higher than its line.
            (!set.entries.get(index)?.is_circle()).then_some(index as u32)
        };
        let mut sampled = Vec::from_iter(
            (decoys.numbers.iter().zip(0..))
                .filter_map(|(&number, place)| Some((index(number?)?, place))),
        );
        sampled.sort_unstable();
        Self {
            ln_lengths: Vec::from_iter(set.codes.iter().map(|codes| libm::log(codes.len() as f64))),
            sampled,
            shelf: OnceLock::new(),
            set,
        }
    }

    /// Of all targets that are not sampled.
    pub(super) fn shelf(&self, plan: &Plan) -> &Shelf {
        (self.shelf).get_or_init(|| self.shelf_of(plan, &[0..0, 0..self.set.codes.count()]))
    }

    /// Of those among some targets.
    pub(super) fn shelf_of(&self, plan: &Plan, targets: &[Range<usize>; 2]) -> Shelf {
        let is_new = |&index: &usize| {
            (self
                .sampled
                .binary_search_by_key(&(index as u32), |sampled| sampled.0))
            .is_err()
        };
        let length = |index: usize| {
            (!self.set.entries[index].is_circle()).then(|| self.set.codes.length(index))
        };
        let listed = targets.iter().cloned().flatten().filter(is_new);
        Shelf::new(
            &plan.aligner.method,
            listed.map(|index| (index as u32, length(index))),
        )
    }
}
