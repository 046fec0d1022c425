//! Oddities that do not stop a run. Each kind is told once for a file.

use std::hash::BuildHasher;

use crate::Warning;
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
    Marks,
    DotInProtein,
    OligoNotation,
    OneWordComment,
    StaleLength,
    List,
    Heading,
    CodePage,
    OtherColumn,
    JoinedRows,
    StrayWord,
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
            Self::Marks => {
                "? is read as the unknown letter X, and ~, _, ! and # are dropped as gaps"
            }
            Self::DotInProtein => "'.' is dropped as a gap; if it stands for a stop, write *",
            Self::OligoNotation => {
                "this looks like an oligo's notation, as in rG or mU, but r, m and d are read as bases; take them out"
            }
            Self::OneWordComment => {
                "this line is skipped as a comment, though it could be residues"
            }
            Self::StaleLength => {
                "the first line states another length than the entry has; the residues are read as they stand"
            }
            Self::List => "there is no header, and each line is read as a sequence of its own",
            Self::CodePage => {
                "the name is not UTF-8, and is read as Western European; if that garbles it, save the file as UTF-8"
            }
            Self::Heading => "this line is skipped as a heading, with any above it",
            Self::OtherColumn => {
                "the column that is headed as the sequence is read, but another holds sequences too"
            }
            Self::JoinedRows => {
                "a quotation mark joins the next lines to this row; if they are rows of their own, take it out"
            }
            Self::StrayWord => {
                "this is read as residues, though it looks like a heading or a missing value"
            }
        }
    }

    /// A setting can change some of them, so those have a kind of their own.
    fn warning(self, text: String) -> Warning {
        match self {
            Self::RepeatedName => Warning::RepeatedName(text),
            Self::NoHeader | Self::List => Warning::GuessedFormat(text),
            Self::OtherColumn => Warning::GuessedColumn(text),
            _ => Warning::Input(text),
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
    latest: Vec<u8>,
    /// All of them, once the order is broken.
    any: foldhash::HashSet<u64>,
    /// One repeat is told, however many files there are.
    has_repeat: bool,
}

impl Names {
    #[inline]
    fn are_checked(&self) -> bool {
        !self.has_repeat && self.rising.len() + self.any.len() < NAMES_CHECKED
    }

    fn repeats(&mut self, name: &[u8]) -> bool {
        if !self.are_checked() {
            return false;
        }
        let hash = foldhash::quality::FixedState::default().hash_one(name);
        if self.any.is_empty() && (name.len(), name) > (self.latest.len(), &self.latest[..]) {
            name.clone_into(&mut self.latest);
            self.rising.push(hash);
            return false;
        }
        self.any.extend(self.rising.drain(..));
        self.has_repeat = !self.any.insert(hash);
        self.has_repeat
    }
}

impl Oddities {
    pub(super) fn add(&mut self, oddity: Oddity, line: u64, name: Option<&str>) {
        if self.found.iter().all(|(known, ..)| *known != oddity) {
            self.found.push((oddity, line, name.map(str::to_owned)));
        }
    }

    #[inline]
    pub(super) fn inspect(&mut self, name: &[u8], letters: &[u8], line: u64) {
        if self.names.are_checked() || name.is_empty() || letters.is_empty() {
            self.inspect_closely(name, letters, line);
        }
    }

    fn inspect_closely(&mut self, name: &[u8], letters: &[u8], line: u64) {
        // In a list, a name is repeated just where the sequence is.
        let is_repeated = !name.is_empty() && name != letters && self.names.repeats(name);
        for (applies, oddity) in [
            (letters.is_empty(), Oddity::EmptyRecord),
            (name.is_empty(), Oddity::EmptyName),
            (is_repeated, Oddity::RepeatedName),
        ] {
            if applies {
                self.add(oddity, line, Some(&String::from_utf8_lossy(name)));
            }
        }
    }

    /// Goes on from an earlier file of the same set, whose names must not be repeated either.
    pub(super) fn follow(&mut self, earlier: &mut Self) {
        self.names = std::mem::take(&mut earlier.names);
    }

    pub(super) fn warnings(&self, label: &str) -> Vec<Warning> {
        (self.found.iter())
            .map(|(oddity, line, name)| {
                let place = place(label, *line, name.as_deref());
                oddity.warning(format!("{place}: {}", oddity.text()))
            })
            .collect()
    }
}
