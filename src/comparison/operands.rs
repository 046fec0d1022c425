//! Hands a window's pairs to the engine, and takes its answers back: strands, circles, and which of
//! the two sequences the engine takes for the query.

use std::cell::OnceCell;
use std::ops::Range;

use super::codes::Codes;
use super::entry::{Entry, Letters};
use super::pairing::Pairing;
use super::view::Found;
use super::window::Window;
use crate::engine::batch::{Batch, Detail, Outcome, Pair};
use crate::engine::circle;
use crate::engine::monitor::Monitor;
use crate::{Alignment, Mode, Role, Score, Strand};

pub(super) struct Operands<'a> {
    window: &'a Window,
    monitor: &'a dyn Monitor,
    /// The targets that the pairs have, in order, if those are few of all.
    few_targets: Option<Vec<u32>>,
    /// Made when the engine is first asked.
    list: OnceCell<List<'a>>,
}

/// The sequences of a window in one list, as the engine takes them.
struct List<'a> {
    sequences: Vec<&'a [u8]>,
    /// By role and strand: what to add to a sequence's index to get its place in the list.
    offsets: [[u32; 2]; 2],
}

impl<'a> List<'a> {
    fn new(window: &'a Window, few_targets: Option<&[u32]>) -> Self {
        let Window {
            plan,
            queries,
            targets,
            range,
            ..
        } = window;
        // Planning takes time for every sequence of a batch, so it gets only those of this window.
        let of_targets = match plan.pairing {
            Pairing::Zip => range.clone(),
            _ => 0..targets.codes.count(),
        };
        let mut sequences = Vec::new();
        let mut add = |codes: &'a Codes,
                       (indices, listed): (&Range<usize>, Option<&[u32]>),
                       is_needed: bool| {
            let offset = (sequences.len() as u32).wrapping_sub(indices.start as u32);
            match listed {
                _ if !is_needed => {}
                Some(listed) => {
                    sequences.extend(listed.iter().map(|&index| codes.get(index as usize)))
                }
                None => sequences.extend(indices.clone().map(|index| codes.get(index))),
            }
            offset
        };
        let are_targets = plan.pairing.is_one_set() && few_targets.is_none();
        let both_strands = plan.options.both_strands;
        let target = [
            add(&targets.codes, (&of_targets, few_targets), true),
            add(
                &targets.reversed,
                (&of_targets, few_targets),
                both_strands && plan.may_exchange,
            ),
        ];
        let query = [
            if are_targets {
                target[0]
            } else {
                add(&queries.codes, (range, None), true)
            },
            if are_targets && plan.may_exchange {
                target[1]
            } else {
                add(&queries.reversed, (range, None), both_strands)
            },
        ];
        Self {
            sequences,
            offsets: [query, target],
        }
    }
}

impl<'a> Operands<'a> {
    /// For these `pairs`, or some of them.
    pub(super) fn new(window: &'a Window, pairs: &[Pair], monitor: &'a dyn Monitor) -> Self {
        let are_few =
            window.plan.pairing != Pairing::Zip && pairs.len() < window.targets.codes.count() / 4;
        let few_targets = are_few.then(|| {
            let mut targets = Vec::from_iter(pairs.iter().map(|pair| pair.target));
            targets.sort_unstable();
            targets.dedup();
            targets
        });
        Self {
            few_targets,
            window,
            monitor,
            list: OnceCell::new(),
        }
    }

    fn list(&self) -> &List<'a> {
        self.list
            .get_or_init(|| List::new(self.window, self.few_targets.as_deref()))
    }

    fn batch(&self, detail: Detail, cutoff: Option<Score>) -> Batch<'_> {
        Batch {
            method: &self.window.plan.aligner.method,
            sequences: &self.list().sequences,
            detail,
            cutoff,
            monitor: self.monitor,
        }
    }

    /// For each pair, a score that it cannot exceed; `None` unless those come much faster than the scores.
    pub(super) fn upper_bounds(&self, pairs: &[Pair]) -> Option<Vec<Score>> {
        let Window {
            plan,
            queries,
            targets,
            ..
        } = self.window;
        if queries.has_circles || targets.has_circles || plan.options.both_strands {
            return None;
        }
        self.batch(Detail::Score, None)
            .upper_bounds(&self.for_engine(pairs, Strand::Forward))
    }

    /// The pairs that reach the cutoff, in order: on the given `strand`, or else on the better one.
    pub(super) fn compare(
        &self,
        pairs: &[Pair],
        strand: Option<Strand>,
        detail: Detail,
        cutoff: Option<Score>,
    ) -> Vec<Found> {
        let Window {
            plan,
            queries,
            targets,
            ..
        } = self.window;
        if pairs.is_empty() || plan.alphabet.is_none() {
            return Vec::from_iter(
                pairs
                    .iter()
                    .filter_map(|&pair| self.compare_texts(pair, cutoff)),
            );
        }
        let batch = self.batch(detail, cutoff);
        if !queries.has_circles && !targets.has_circles {
            return self.compare_lines(&batch, pairs, strand);
        }
        let (circles, lines): (Vec<Pair>, Vec<Pair>) =
            pairs.iter().partition(|&&pair| self.rotates(pair));
        let (whole, circles): (Vec<Pair>, Vec<Pair>) =
            circles.iter().partition(|&&pair| self.have_no_ends(pair));
        let mut found = self.compare_lines(&batch, &lines, strand);
        found.extend(self.compare_circles(&batch, &circles, strand));
        if !whole.is_empty() {
            let method = &batch.method.in_mode(Mode::Global);
            found.extend(self.compare_circles(&Batch { method, ..batch }, &whole, strand));
        }
        found.sort_by_key(|found| found.pair.numbers());
        found
    }

    fn compare_lines(&self, batch: &Batch, pairs: &[Pair], strand: Option<Strand>) -> Vec<Found> {
        let mut found = Vec::with_capacity(pairs.len());
        let first = self.for_engine(pairs, strand.unwrap_or(Strand::Forward));
        if let Some(strand) = strand {
            let outcomes = pairs.iter().zip(batch.compare(&first));
            found.extend(
                outcomes.filter_map(|(&pair, outcome)| self.found(pair, strand, 0, outcome)),
            );
        } else {
            let outcomes = pairs
                .iter()
                .zip(batch.compare_strands(&first, &self.for_engine(pairs, Strand::Reverse)));
            found.extend(
                outcomes
                    .filter_map(|(&pair, (strand, outcome))| self.found(pair, strand, 0, outcome)),
            );
        }
        found
    }

    fn compare_circles(
        &self,
        batch: &Batch,
        pairs: &[Pair],
        strand: Option<Strand>,
    ) -> impl Iterator<Item = Found> {
        let first = self.for_engine(pairs, strand.unwrap_or(Strand::Forward));
        let reversed = strand
            .is_none()
            .then(|| self.for_engine(pairs, Strand::Reverse));
        let results = circle::compare(batch, &first, reversed.as_deref());
        (pairs.iter().zip(results)).filter_map(move |(&pair, best)| {
            self.found(
                pair,
                strand.unwrap_or(best.strand),
                best.rotation,
                best.outcome,
            )
        })
    }

    fn are_circles(&self, pair: Pair) -> [bool; 2] {
        self.window.entries(pair).map(|entry| entry.is_circle())
    }

    /// Overlap mode would leave out any difference at the point where one circle happens to be cut.
    /// A much smaller circle is rather a part of the other, or unrelated.
    fn have_no_ends(&self, pair: Pair) -> bool {
        let (plan, [query, target]) = (&self.window.plan, self.window.entries(pair));
        plan.options.joins_circles
            && plan.aligner.mode() == Mode::Overlap
            && query.record.is_circular()
            && target.record.is_circular()
            && query.len().max(target.len()) <= 2 * query.len().min(target.len())
    }

    fn rotates(&self, pair: Pair) -> bool {
        self.are_circles(pair)[usize::from(!self.is_exchanged(pair))]
    }

    /// Whether the engine is given the target as its query. It rotates its target only.
    #[inline]
    fn is_exchanged(&self, pair: Pair) -> bool {
        let Window {
            plan,
            queries,
            targets,
            ..
        } = self.window;
        plan.may_exchange
            && match self.are_circles(pair) {
                [query, target] if query != target => query,
                _ => {
                    let [query, target] = pair.numbers();
                    let (query, target) = (queries.codes.get(query), targets.codes.get(target));
                    plan.options.any_order && (query.len(), query) > (target.len(), target)
                }
            }
    }

    fn for_engine(&self, pairs: &[Pair], strand: Strand) -> Vec<Pair> {
        let offsets = self.list().offsets;
        let place = |role: Role, strand: Strand, index: u32| {
            let index = match self.few_targets.as_ref().filter(|_| role == Role::Target) {
                Some(few) => few.partition_point(|&target| target < index) as u32,
                None => index,
            };
            offsets[role as usize][strand as usize].wrapping_add(index)
        };
        let listed = |&pair: &Pair| match self.is_exchanged(pair) {
            false => Pair {
                query: place(Role::Query, strand, pair.query),
                target: place(Role::Target, Strand::Forward, pair.target),
            },
            true => Pair {
                query: place(Role::Target, strand, pair.target),
                target: place(Role::Query, Strand::Forward, pair.query),
            },
        };
        pairs.iter().map(listed).collect()
    }

    #[inline]
    fn found(
        &self,
        pair: Pair,
        strand: Strand,
        rotation: usize,
        outcome: Outcome,
    ) -> Option<Found> {
        let (score, alignment) = match outcome {
            Outcome::Dropped => return None,
            Outcome::Score(score) => (score, None),
            Outcome::Path(mut alignment) => {
                self.restore(&mut alignment, pair, strand, rotation);
                (alignment.score(), Some(alignment))
            }
        };
        Some(Found::new(pair, strand, score, alignment))
    }

    /// Turns the engine's alignment into one of the query's strand with the target as it was given.
    fn restore(&self, alignment: &mut Alignment, pair: Pair, strand: Strand, rotation: usize) {
        let [query, target] = pair.numbers();
        let Window {
            plan,
            queries,
            targets,
            ..
        } = self.window;
        let (length, target) = (queries.codes.length(query), targets.codes.get(target));
        if !self.is_exchanged(pair) {
            return alignment.unrotate(Role::Target, rotation, target.len());
        }
        let (codes, rotation) = match strand {
            Strand::Forward => (queries.codes.get(query), rotation),
            Strand::Reverse => (
                queries.reversed.get(query),
                (length - rotation) % length.max(1),
            ),
        };
        if plan.options.any_order {
            alignment.transpose();
            if strand == Strand::Reverse {
                alignment.reverse([length, target.len()]);
            }
        } else {
            // The exchange has only found the rotation. The tie rule holds for the pair as it was given.
            let rotated = [&codes[rotation..], &codes[..rotation]].concat();
            *alignment = plan.aligner.method.align(&rotated, target);
        }
        alignment.unrotate(Role::Query, rotation, length);
    }

    fn compare_texts(&self, pair: Pair, cutoff: Option<Score>) -> Option<Found> {
        let (plan, entries) = (&self.window.plan, self.window.entries(pair));
        let [Letters::Text(query), Letters::Text(target)] = entries.map(Entry::letters) else {
            unreachable!("a run without an alphabet holds texts");
        };
        let alignment = (plan.aligner.method).align_symbols(query, target, self.monitor)?;
        let reaches =
            cutoff.is_none_or(|cutoff| plan.merit(alignment.score()) >= plan.merit(cutoff));
        self.found(pair, Strand::Forward, 0, Outcome::Path(Box::new(alignment)))
            .filter(|_| reaches)
    }
}
