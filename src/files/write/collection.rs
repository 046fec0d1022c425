//! All results of a run, held for the formats that show them together.

use std::cmp::Reverse;
use std::ops::Range;
use std::sync::{Arc, Mutex, PoisonError};

use rayon::prelude::*;

use super::columns::Column;
use super::number;
use super::style::Style;
use crate::analysis::mutations;
use crate::comparison::consumer::{Consumer, Needs};
use crate::comparison::entry::Entry;
use crate::comparison::plan::Plan;
use crate::comparison::view::{Found, HitView};
use crate::comparison::window::Window;
use crate::engine::batch::Pair;
use crate::values::fraction::Fraction;
use crate::values::printable::printable;
use crate::{Alignment, Error, Mutation, Operation, Role, Run, Score, Strand, Warning};

/// The most pairs that are held: a gigabyte or two.
const MOST_PAIRS: usize = 5_000_000;

/// The E-value up to which a hit is taken for a relative.
pub(super) const RELATED: f64 = 1e-3;

/// What a run asks, which decides its picture.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Question {
    /// How alike is each pair?
    Pairs,
    Mutations,
    Sites,
    Search,
}

impl Question {
    pub(super) fn of(plan: &Plan, style: &Style) -> Self {
        let lists_mutations = style.columns.iter().any(|column| column.is_of_mutation());
        match &plan.options {
            options if options.sites => Self::Sites,
            options if options.searches() => Self::Search,
            _ if lists_mutations && plan.alphabet.is_some() => Self::Mutations,
            _ => Self::Pairs,
        }
    }

    /// Whether a pair may have several hits, each a small part of its target.
    pub(super) fn has_places(self) -> bool {
        matches!(self, Self::Sites | Self::Search)
    }
}

/// A hit, in little memory.
pub(super) struct Kept {
    pub(super) pair: Pair,
    pub(super) strand: Strand,
    pub(super) identity: Option<Fraction>,
    /// [`Self::cells`] and then [`Self::path`].
    text: Box<str>,
    path_start: usize,
    /// Only where those are the question.
    pub(super) changes: Box<[Mutation]>,
    pub(super) score: Score,
    ln_evalue: f32,
    merit: i64,
    starts: [u32; 2],
    /// As [`HitView::span`].
    spans: [[u32; 2]; 2],
}

/// Keeps each hit, with these columns.
struct Collector(Vec<Column>, Question);

impl Consumer for Collector {
    type Piece = Vec<Kept>;

    fn needs(&self) -> Needs {
        Needs {
            paths: true,
            all_records: true,
            ..Needs::default()
        }
    }

    fn digest(&self, window: &Window, found: Vec<Found>) -> Result<Vec<Kept>, Error> {
        let keep = |text: &mut _, found| self.keep(&window.view(found), text);
        Ok(found.par_iter().map_init(Vec::new, keep).collect())
    }
}

impl Collector {
    fn keep(&self, hit: &HitView, text: &mut Vec<u8>) -> Kept {
        text.clear();
        for column in &self.0 {
            text.push(b'\t');
            match column {
                Column::Description => text.extend(printable(&column.text(hit)).bytes()),
                _ => column.write(hit, None, text),
            }
        }
        let path_start = text.len();
        let mut runs = (hit.alignment().runs())
            .map(|(operation, length)| match operation {
                Operation::Match | Operation::Mismatch => ('M', length),
                gap => (gap.symbol(), length),
            })
            .peekable();
        while let Some((symbol, mut length)) = runs.next() {
            while let Some((_, more)) = runs.next_if(|next| next.0 == symbol) {
                length += more;
            }
            number::integer(length, text);
            text.push(symbol as u8);
        }
        Kept {
            pair: hit.found.pair,
            strand: hit.found.strand,
            identity: hit.identity(),
            text: str::from_utf8(text).expect("columns are text").into(),
            path_start,
            score: hit.found.score,
            ln_evalue: hit.found.ln_evalue,
            merit: hit.merit(),
            changes: (hit.plan.alphabet.filter(|_| self.1 == Question::Mutations))
                .map_or_else(Box::default, |alphabet| mutations::of(hit, alphabet).into()),
            starts: [Role::Query, Role::Target].map(|role| hit.aligned(role).start as u32),
            spans: [Role::Query, Role::Target]
                .map(|role| [hit.span(role).start as u32, hit.span(role).end as u32]),
        }
    }
}

/// Gathers all hits of a run with their `columns`, and gives what `show` makes of them.
pub(super) fn show_all(
    run: Run,
    style: &Style,
    columns: Vec<Column>,
    show: fn(&Collection) -> String,
) -> Result<String, Error> {
    let plan = run.plan.clone();
    let (question, warnings) = (Question::of(&plan, style), Arc::<Mutex<_>>::default());
    let mut stream =
        (run.keep_warnings(Arc::clone(&warnings))).stream(Collector(columns, question))?;
    let [queries, targets] = stream.sets().map(Clone::clone);
    let (count, mut pairs) = (targets.entries.len(), Vec::new());
    let too_many = Err(Error::TooManyPairs { limit: MOST_PAIRS });
    if plan.pairing.is_one_set()
        && !plan.options.drops_pairs()
        && count * count.saturating_sub(1) / 2 > MOST_PAIRS
    {
        return too_many;
    }
    for kept in &mut stream {
        pairs.extend(kept?);
        if pairs.len() > MOST_PAIRS {
            return too_many;
        }
    }
    match question.has_places() {
        true => pairs.sort_by_key(|kept| Reverse(kept.merit)),
        false => pairs.sort_by_key(|kept| kept.pair.numbers()),
    }
    let warnings = warnings.lock().unwrap_or_else(PoisonError::into_inner);
    let worded = warnings
        .iter()
        .map(style.word.unwrap_or(Warning::to_string));
    let collection = Collection {
        question,
        notes: style.notes.iter().cloned().chain(worded).collect(),
        plan: &plan,
        style,
        columns: &stream.consumer().0,
        queries: &queries.entries,
        targets: &targets.entries,
        pairs,
    };
    Ok(stream.pool().install(|| show(&collection)))
}

/// A finished run.
pub(super) struct Collection<'a> {
    pub(super) plan: &'a Plan,
    pub(super) style: &'a Style,
    pub(super) question: Question,
    pub(super) notes: Vec<String>,
    /// Those of [`Kept::cells`].
    pub(super) columns: &'a [Column],
    pub(super) queries: &'a [Entry],
    pub(super) targets: &'a [Entry],
    /// By query, then by target; hits that have places, best first.
    pub(super) pairs: Vec<Kept>,
}

impl Collection<'_> {
    /// The number of the first target, where the sequences are numbered through, queries first.
    pub(super) fn first_target(&self) -> usize {
        if self.plan.pairing.is_one_set() {
            0
        } else {
            self.queries.len()
        }
    }

    /// Of the pairs that have one.
    pub(super) fn identities(&self) -> impl Iterator<Item = f64> {
        self.pairs.iter().filter_map(Kept::percent)
    }

    /// Whether a sequence has an identity with itself, which no pair of the run tells.
    pub(super) fn has_own_identity(&self, entry: &Entry) -> bool {
        !self.plan.options.skip_unknown || entry.len() > entry.uncounted() as usize
    }

    pub(super) fn sequences(&self) -> impl Iterator<Item = &Entry> {
        (self.queries[..self.first_target()].iter()).chain(self.targets)
    }

    /// In the order of their first hits.
    pub(super) fn queries_with_hits(&self) -> Vec<usize> {
        self.with_hits(Role::Query, self.queries.len())
    }

    pub(super) fn targets_with_hits(&self) -> Vec<usize> {
        self.with_hits(Role::Target, self.targets.len())
    }

    fn with_hits(&self, role: Role, count: usize) -> Vec<usize> {
        let mut is_new = vec![true; count];
        let indices = self
            .pairs
            .iter()
            .map(|kept| kept.pair.numbers()[role as usize]);
        indices
            .filter(|&index| std::mem::take(&mut is_new[index]))
            .collect()
    }

    pub(super) fn names(&self, kept: &Kept) -> [&str; 2] {
        let [query, target] = kept.pair.numbers();
        [&self.queries[query], &self.targets[target]].map(|entry| entry.record.name())
    }

    pub(super) fn numbers(&self, kept: &Kept) -> [usize; 2] {
        let Pair { query, target } = kept.pair;
        [query as usize, self.first_target() + target as usize]
    }

    /// The pair of a run that compares just one.
    pub(super) fn only_pair(&self) -> Option<&Kept> {
        let is_single = self.pairs.len() == 1 && self.sequences().count() == 2;
        (self.pairs.first()).filter(|_| is_single && self.question == Question::Pairs)
    }

    /// Looks at a pair as the hit that it was kept from.
    pub(super) fn with_hit<T>(&self, kept: &Kept, look: impl FnOnce(&HitView) -> T) -> T {
        let [query, target] = kept.pair.numbers();
        let (query, target) = (&self.queries[query], &self.targets[target]);
        let mut found = Found {
            pair: kept.pair,
            strand: kept.strand,
            score: kept.score,
            ln_evalue: kept.ln_evalue,
            alignment: None,
        };
        let alignment = kept.alignment(&HitView::new(self.plan, query, target, &found));
        found.alignment = Some(Box::new(alignment));
        look(&HitView::new(self.plan, query, target, &found))
    }
}

impl Kept {
    /// The collector's columns, each after a tab.
    pub(super) fn cells(&self) -> &str {
        &self.text[..self.path_start]
    }

    /// A CIGAR with `M` for both `=` and `X`, which the letters tell apart.
    pub(super) fn path(&self) -> &str {
        &self.text[self.path_start..]
    }

    /// The identity.
    pub(super) fn percent(&self) -> Option<f64> {
        self.identity.map(Fraction::percent)
    }

    pub(super) fn span(&self, role: Role) -> Range<usize> {
        let [start, end] = self.spans[role as usize];
        start as usize..end as usize
    }

    pub(super) fn evalue(&self) -> f64 {
        libm::exp(self.ln_evalue.into())
    }

    /// Restores the alignment from the path and the letters of `hit`.
    fn alignment(&self, hit: &HitView) -> Alignment {
        let (query, target) = (hit.letters(Role::Query), hit.letters(Role::Target));
        let starts = self.starts.map(|start| start as usize);
        let ([mut i, mut j], mut operations) = (starts, Vec::new());
        for run in self.path().split_inclusive(['M', 'I', 'D']) {
            let (length, symbol) = run.split_at(run.len() - 1);
            for _ in 0..length.parse().unwrap_or(0_usize) {
                operations.push(match symbol {
                    "I" => Operation::Insertion,
                    "D" => Operation::Deletion,
                    _ if hit.plan.are_matched(query.at(i), target.at(j)) => Operation::Match,
                    _ => Operation::Mismatch,
                });
                i += usize::from(symbol != "D");
                j += usize::from(symbol != "I");
            }
        }
        let runs = operations.chunk_by(PartialEq::eq);
        Alignment {
            mode: hit.plan.aligner.mode(),
            score: self.score,
            query: starts[0]..i,
            target: starts[1]..j,
            runs: runs.map(|run| (run[0], run.len())).collect(),
        }
    }
}
