//! Oddities that do not stop a run. Each kind is told once for a file.

use std::hash::BuildHasher;

use crate::Record;
use crate::values::printable::place;

/// Only this many names are checked for repeats, so that a stream needs constant memory.
const NAMES_CHECKED: usize = 50_000;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Oddity {
    Gaps,
    EmptyRecord,
    EmptyName,
    RepeatedName,
    NoHeader,
    OneWordTitle,
    UnevenWords,
}

impl Oddity {
    fn text(self) -> &'static str {
        match self {
            Self::Gaps => "gap characters (- and .) are dropped, here and in later records",
            Self::EmptyRecord => "the record is empty; empty records are kept",
            Self::EmptyName => "the name is empty; records without a name are kept",
            Self::RepeatedName => "the name is repeated; records with the same name are all kept",
            Self::NoHeader => "there is no header, so all lines are read as one sequence",
            Self::OneWordTitle => "the word before the first header is skipped as a title",
            Self::UnevenWords => {
                "words of uneven length, as in a wrapped header, are read as residues"
            }
        }
    }
}

#[derive(Default)]
pub(super) struct Oddities {
    /// The first case of each kind, with its line and record.
    found: Vec<(Oddity, u64, Option<String>)>,
    names: Names,
}

/// The hashes of the first names.
#[derive(Default)]
struct Names {
    /// While each name sorts after the one before, as numbered ones do, none needs to be looked up.
    rising: Vec<u64>,
    latest: String,
    /// All of them, once the order is broken.
    any: foldhash::HashSet<u64>,
}

impl Names {
    fn repeats(&mut self, name: &str) -> bool {
        if self.rising.len() + self.any.len() >= NAMES_CHECKED {
            return false;
        }
        let hash = foldhash::quality::FixedState::default().hash_one(name);
        if self.any.is_empty() && (name.len(), name) > (self.latest.len(), &self.latest) {
            name.clone_into(&mut self.latest);
            self.rising.push(hash);
            return false;
        }
        self.any.extend(self.rising.drain(..));
        !self.any.insert(hash)
    }
}

impl Oddities {
    pub(super) fn add(&mut self, oddity: Oddity, line: u64, name: Option<&str>) {
        if self.found.iter().all(|(known, ..)| *known != oddity) {
            self.found.push((oddity, line, name.map(str::to_owned)));
        }
    }

    #[inline]
    pub(super) fn inspect(&mut self, record: &Record, had_gaps: bool) {
        let name = record.name();
        let is_repeated = !name.is_empty() && self.names.repeats(name);
        for (applies, oddity) in [
            (had_gaps, Oddity::Gaps),
            (record.letters.is_empty(), Oddity::EmptyRecord),
            (name.is_empty(), Oddity::EmptyName),
            (is_repeated, Oddity::RepeatedName),
        ] {
            if applies {
                self.add(oddity, record.line, Some(name));
            }
        }
    }

    pub(super) fn lines(&self, label: &str) -> Vec<String> {
        (self.found.iter())
            .map(|(oddity, line, name)| {
                format!(
                    "{}: {}",
                    place(label, *line, name.as_deref()),
                    oddity.text()
                )
            })
            .collect()
    }
}
