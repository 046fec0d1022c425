//! The local hits of a window's queries in a database, best first.
//!
//! The [`decoys`] tell each query what an E-value asks of a target. In each part of the
//! [`database`], upper bounds rule out most targets; the others are scored, and the hits traced.

pub(super) mod database;
mod decoys;
mod further;
#[cfg(test)]
mod tests;

use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;

use self::database::{Database, Label, Part, Parts, Reading};
use self::decoys::Calibration;
use super::controls::Controls;
use super::operands::Operands;
use super::selection::{keep_hits, keep_top, trace};
use super::set::Set;
use super::view::Found;
use super::window::Window;
use crate::engine::batch::{Detail, Pair};
use crate::engine::monitor::{Monitor, Uncounted};
use crate::{Error, Score, Strand};

/// From this length on, a target is traced at once: that costs hardly more than its score.
const LONG_TARGET: usize = 20_000;

/// The most pairs of a part that are listed at a time.
const MOST_PAIRS: usize = 1 << 18;

/// With a window that holds the targets of those hits.
pub(super) fn hits(
    window: Window,
    database: &Database,
    detail: Detail,
    label: Label,
    controls: &Controls,
) -> Result<(Window, Vec<Found>), Error> {
    let (plan, decoys) = (&window.plan, &database.decoys);
    let calibrated = plan
        .options
        .max_evalue
        .map(|_| decoys.calibrate(&window, &Uncounted(controls)));
    let search = Search {
        window: &window,
        calibrations: &calibrated.unwrap_or_default(),
        ln_size: libm::log(plan.database_size as f64),
        ln_limit: plan.options.max_evalue.map_or(0.0, libm::log),
        detail,
        controls,
    };
    let mut reading = match &database.parts {
        Parts::Held(part) => return search.in_part(part).map(|found| (window.clone(), found)),
        Parts::Streamed(source, part_bytes) => Reading::new(source, *part_bytes, &window.targets)?,
    };
    let (mut kept, mut all, mut is_due) = (Set::default(), Vec::new(), 0);
    let mut next = reading.next(plan, decoys, label);
    while let Some(part) = next? {
        let found;
        (found, next) = rayon::join(
            || search.in_part(&part),
            || reading.next(plan, decoys, label),
        );
        let mut found = found?;
        keep_targets(unshared(part.set), &mut found, &mut kept);
        all.extend(found);
        // Later hits push earlier ones out of a top, and their targets with them.
        if all.len() >= is_due {
            let ranked = rank(&window, std::mem::take(&mut kept), &mut all);
            keep_targets(unshared(ranked.targets), &mut all, &mut kept);
            is_due = 2 * all.len();
        }
    }
    Ok((rank(&window, kept, &mut all), all))
}

fn unshared(set: Arc<Set>) -> Set {
    Arc::into_inner(set).expect("no other window has these targets")
}

/// Sorts the hits of several parts, and gives a window with their `targets`.
fn rank(window: &Window, targets: Set, found: &mut Vec<Found>) -> Window {
    let window = Window {
        targets: Arc::new(targets),
        ..window.clone()
    };
    found.sort_by_key(|found| found.pair.query);
    keep_top(&window, found);
    window
}

/// Moves the targets of some hits from their `set` to those that are `kept`.
fn keep_targets(mut set: Set, found: &mut [Found], kept: &mut Set) {
    let mut places = vec![None; set.entries.len()];
    (found.iter()).for_each(|found| places[found.pair.target as usize] = Some(0));
    for (index, entry) in std::mem::take(&mut set.entries).into_iter().enumerate() {
        if let Some(place) = &mut places[index] {
            *place = kept.entries.len() as u32;
            kept.picked.push(set.number(index));
            kept.entries.push(entry);
        }
    }
    for found in found {
        found.pair.target = places[found.pair.target as usize].unwrap_or_default();
    }
}

struct Search<'a> {
    /// Its targets are the whole database, though perhaps their lengths alone.
    window: &'a Window,
    /// For each query, in a run with E-values.
    calibrations: &'a [Calibration],
    ln_size: f64,
    ln_limit: f64,
    detail: Detail,
    controls: &'a Controls,
}

impl Search<'_> {
    fn calibration(&self, query: u32) -> Option<&Calibration> {
        self.calibrations
            .get(query as usize - self.window.range.start)
    }

    /// The logarithm of the E-value, if this score makes a hit. Any higher score then does too.
    #[inline]
    fn rate(&self, part: &Part, pair: Pair, score: Score) -> Option<f32> {
        let point = (part.ln_lengths[pair.target as usize], score.to_f64());
        let ln_evalue =
            self.calibration(pair.query)
                .map_or(0.0, |own| self.ln_size + own.law.ln_expected(point)) as f32;
        let reaches_cutoff = self
            .window
            .plan
            .options
            .cutoff
            .is_none_or(|cutoff| score >= cutoff);
        (f64::from(ln_evalue) <= self.ln_limit && score > Score::default() && reaches_cutoff)
            .then_some(ln_evalue)
    }

    fn in_part(&self, part: &Part) -> Result<Vec<Found>, Error> {
        let Range { start, end } = self.window.range;
        let at_a_time = (MOST_PAIRS / part.set.codes.count().max(1)).max(1);
        let mut found = Vec::new();
        for first in (start..end).step_by(at_a_time) {
            found.extend(self.of_queries(part, first..end.min(first + at_a_time))?);
        }
        Ok(found)
    }

    fn of_queries(&self, part: &Part, range: Range<usize>) -> Result<Vec<Found>, Error> {
        let window = Window {
            targets: Arc::clone(&part.set),
            range: range.clone(),
            ..self.window.clone()
        };
        let (options, uncounted) = (&window.plan.options, &Uncounted(self.controls));
        let candidates = range
            .into_par_iter()
            .flat_map_iter(|query| self.candidates(part, query));
        let (long, short): (Vec<Pair>, Vec<Pair>) =
            candidates.partition(|pair| part.set.codes.length(pair.target as usize) >= LONG_TARGET);
        let detail = if options.hits_per_target > 1 {
            Detail::Path
        } else {
            self.detail
        };
        let strand = (!options.both_strands).then_some(Strand::Forward);
        let rate = |found: Found| {
            Some(Found {
                ln_evalue: self.rate(part, found.pair, found.score)?,
                ..found
            })
        };
        let mut found = Vec::new();
        for (pairs, detail) in [(short, Detail::Score), (long, detail)] {
            let scored =
                Operands::new(&window, &pairs, self.controls).compare(&pairs, strand, detail, None);
            found.extend(scored.into_iter().filter_map(rate));
        }
        found.sort_by_key(|found| found.pair.numbers());
        if !options.filters_by_path() {
            keep_top(&window, &mut found);
        }
        if detail == Detail::Path {
            trace(&window, &mut found, uncounted);
        }
        self.controls.check()?;
        if options.hits_per_target > 1 {
            found.sort_by_key(|found| found.pair.numbers());
            found = further::with_further(&window, found, &rate, uncounted);
        }
        keep_hits(&window, &mut found);
        Ok(found)
    }

    /// The pairs of a query that may be hits, in order. The others count as progress.
    fn candidates(&self, part: &Part, query: usize) -> Vec<Pair> {
        let (Window { plan, queries, .. }, set) = (self.window, &part.set);
        // Pairs by position count within their chunk.
        let offset = if std::ptr::eq(&**set, &*self.window.targets) {
            0
        } else {
            set.offset
        };
        let within = |number: usize| number.clamp(offset, offset + set.codes.count()) - offset;
        let targets = (self.window.targets_of(query)).map(|all| within(all.start)..within(all.end));
        let own;
        let shelf = if 4 * (targets[0].len() + targets[1].len()) > 3 * set.codes.count() {
            part.shelf(plan)
        } else {
            own = part.shelf_of(plan, &targets);
            &own
        };
        let pair = |target| Pair {
            query: query as u32,
            target,
        };
        let may_pass = |target, bound| self.rate(part, pair(target), bound).is_some();
        let of_strand = |&strand| queries.codes_of(strand).get(query);
        let strands = Vec::from_iter(plan.options.strands().iter().map(of_strand));
        let codes = |target: u32| set.codes.get(target as usize);
        let mut open = shelf.sift(
            &plan.aligner.method,
            &strands,
            &codes,
            &may_pass,
            self.controls,
        );
        if let Some(Calibration { scores, .. }) = self.calibration(query as u32) {
            let sampled = part
                .sampled
                .iter()
                .filter(|&&(target, place)| may_pass(target, scores[place]));
            open.extend(sampled.map(|&(target, _)| target));
        }
        open.retain(|&target| {
            targets
                .iter()
                .any(|range| range.contains(&(target as usize)))
        });
        open.sort_unstable();
        let residues = set.codes.residues(&targets[0]) + set.codes.residues(&targets[1]);
        let left: usize = open.iter().map(|&target| codes(target).len()).sum();
        self.controls
            .advance((residues - left) as u64 * strands[0].len() as u64);
        open.into_iter().map(pair).collect()
    }
}
