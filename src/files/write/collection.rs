//! All results of a run, held for the formats that show them together.

use std::fmt::Write;
use std::sync::{Mutex, MutexGuard, PoisonError};

use super::row::{Row, Side};
use super::{Column, Entry, Group, Report, Setup};
use crate::comparison::Pairing;
use crate::comparison::selection::Hit;
use crate::engine::batch::Pair;
use crate::{Alignment, Operation, Score};

/// The most pairs that are held: a gigabyte or two.
const MOST_PAIRS: usize = 5_000_000;

/// A hit, in little memory.
pub(super) struct Kept {
    pub(super) pair: Pair,
    pub(super) reverse: bool,
    /// In percent.
    pub(super) identity: f64,
    /// The collector's columns, each after a tab.
    pub(super) cells: Box<str>,
    /// A CIGAR with `M` for both `=` and `X`, which the letters tell apart.
    pub(super) path: Box<str>,
    score: Score,
    starts: [usize; 2],
}

/// A format that gathers what the workers find, and `show`s it as the footer. The run must not
/// stream its queries.
pub(super) struct Collector<'a> {
    setup: &'a Setup,
    columns: Vec<Column>,
    show: fn(&Collection) -> String,
    gathered: Mutex<Gathered>,
}

#[derive(Default)]
struct Gathered {
    queries: Vec<(usize, Entry)>,
    targets: Vec<Entry>,
    pairs: Vec<Kept>,
}

impl<'a> Collector<'a> {
    pub(super) fn new(
        setup: &'a Setup,
        columns: Vec<Column>,
        show: fn(&Collection) -> String,
    ) -> Self {
        Self {
            setup,
            columns,
            show,
            gathered: Mutex::default(),
        }
    }

    fn gathered(&self) -> MutexGuard<'_, Gathered> {
        self.gathered.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// A lower bound on the run's pairs, so that one that is too large ends early.
    fn foreseen_pairs(&self, group: &Group) -> usize {
        if is_one_set(self.setup) && !self.setup.selection.drops_pairs() {
            group.targets.len() * (group.targets.len() - 1) / 2
        } else {
            0
        }
    }

    fn keep(&self, row: &Row) -> Kept {
        let mut cells = Vec::new();
        for column in &self.columns {
            cells.push(b'\t');
            column.write(row, &mut cells);
        }
        let mut runs = (row.alignment().runs())
            .map(|(operation, length)| match operation {
                Operation::Match | Operation::Mismatch => ('M', length),
                gap => (gap.symbol(), length),
            })
            .peekable();
        let mut path = String::new();
        while let Some((symbol, mut length)) = runs.next() {
            while let Some((_, more)) = runs.next_if(|next| next.0 == symbol) {
                length += more;
            }
            let _ = write!(path, "{length}{symbol}");
        }
        Kept {
            pair: row.hit.pair,
            reverse: row.hit.reverse,
            identity: 100.0 * row.identity().to_f64(),
            cells: String::from_utf8_lossy(&cells).into(),
            path: path.into(),
            score: row.hit.score,
            starts: [Side::Query, Side::Target].map(|side| row.aligned(side).start),
        }
    }

    fn finish(&self) -> Collection<'_> {
        let mut gathered = std::mem::take(&mut *self.gathered());
        gathered.queries.sort_by_key(|&(index, _)| index);
        (gathered.pairs).sort_unstable_by_key(|kept| (kept.pair.query, kept.pair.target));
        Collection {
            setup: self.setup,
            columns: &self.columns,
            queries: Vec::from_iter(gathered.queries.into_iter().map(|(_, entry)| entry)),
            targets: gathered.targets,
            pairs: gathered.pairs,
        }
    }
}

impl Report for Collector<'_> {
    fn label(&self, _name: &str) -> Option<String> {
        None
    }

    fn header(&self, targets: &[Entry], _out: &mut Vec<u8>) {
        self.gathered().targets = targets.to_vec();
    }

    fn body(&self, group: &Group, _out: &mut Vec<u8>) -> Result<(), String> {
        let pairs = Vec::from_iter(group.hits.iter().map(|hit| self.keep(&group.row(hit))));
        let mut gathered = self.gathered();
        gathered.queries.push((group.index, group.query.clone()));
        gathered.pairs.extend(pairs);
        if gathered.pairs.len().max(self.foreseen_pairs(group)) > MOST_PAIRS {
            return Err(format!(
                "html and svg take at most {MOST_PAIRS} pairs: keep fewer with --top or \
                 --min-identity, or write --format tsv or matrix"
            ));
        }
        Ok(())
    }

    fn footer(&self, out: &mut Vec<u8>) {
        out.extend((self.show)(&self.finish()).bytes());
    }
}

/// Whether the queries are the targets.
pub(super) fn is_one_set(setup: &Setup) -> bool {
    matches!(setup.pairing, Pairing::Triangle | Pairing::BothOrders)
}

/// A finished run.
pub(super) struct Collection<'a> {
    pub(super) setup: &'a Setup,
    /// Those of [`Kept::cells`].
    pub(super) columns: &'a [Column],
    pub(super) queries: Vec<Entry>,
    pub(super) targets: Vec<Entry>,
    /// By query, then by target.
    pub(super) pairs: Vec<Kept>,
}

impl Collection<'_> {
    /// The number of the first target, where the sequences are numbered through, queries first.
    pub(super) fn first_target(&self) -> usize {
        if is_one_set(self.setup) {
            0
        } else {
            self.queries.len()
        }
    }

    pub(super) fn sequences(&self) -> impl Iterator<Item = &Entry> {
        (self.queries[..self.first_target()].iter()).chain(&self.targets)
    }

    pub(super) fn numbers(&self, kept: &Kept) -> [usize; 2] {
        let Pair { query, target } = kept.pair;
        [query as usize, self.first_target() + target as usize]
    }

    /// The pair of a run that compares just one.
    pub(super) fn only_pair(&self) -> Option<&Kept> {
        (self.pairs.first()).filter(|_| self.pairs.len() == 1 && self.sequences().count() == 2)
    }

    /// Looks at a pair as the row that it was kept from.
    pub(super) fn with_row<T>(&self, kept: &Kept, look: impl FnOnce(&Row) -> T) -> T {
        let index = kept.pair.query as usize;
        let group = Group {
            setup: self.setup,
            query: &self.queries[index],
            index,
            targets: &self.targets,
            hits: &[],
        };
        let mut hit = Hit {
            pair: kept.pair,
            reverse: kept.reverse,
            score: kept.score,
            alignment: None,
        };
        hit.alignment = Some(Box::new(kept.alignment(&group.row(&hit))));
        look(&group.row(&hit))
    }
}

impl Kept {
    /// Restores the alignment from the path and the letters of `row`.
    fn alignment(&self, row: &Row) -> Alignment {
        let (query, target) = (row.letters(Side::Query), row.letters(Side::Target));
        let ([mut i, mut j], mut operations) = (self.starts, Vec::new());
        for run in self.path.split_inclusive(['M', 'I', 'D']) {
            let (length, symbol) = run.split_at(run.len() - 1);
            for _ in 0..length.parse().unwrap_or(0_usize) {
                operations.push(match symbol {
                    "I" => Operation::Insertion,
                    "D" => Operation::Deletion,
                    _ if row.are_identical(query.at(i), target.at(j)) => Operation::Match,
                    _ => Operation::Mismatch,
                });
                i += usize::from(symbol != "D");
                j += usize::from(symbol != "I");
            }
        }
        let runs = operations.chunk_by(PartialEq::eq);
        Alignment {
            score: self.score,
            query: self.starts[0]..i,
            target: self.starts[1]..j,
            runs: runs.map(|run| (run[0], run.len())).collect(),
        }
    }
}
