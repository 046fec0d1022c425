//! A record as a run holds it.

use std::ops::Range;

use prefetch_index::prefetch_index;

use crate::values::circle::{wrapped, wrapped_ranges};
use crate::{Record, Strand};

/// The letters of a sequence. Residues go on from the start after the end, as on a circle.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Letters<'a> {
    /// Upper-case ASCII.
    Residues(&'a [u8]),
    /// Any characters, as typed.
    Text(&'a [char]),
}

impl<'a> Letters<'a> {
    pub(crate) fn len(self) -> usize {
        match self {
            Self::Residues(letters) => letters.len(),
            Self::Text(letters) => letters.len(),
        }
    }

    #[inline]
    pub(crate) fn at(self, index: usize) -> char {
        match self {
            Self::Residues(letters) => char::from(letters[wrapped(index, letters.len())]),
            Self::Text(letters) => letters[index],
        }
    }

    /// Those before the origin and those after it. A text has none.
    #[inline]
    pub(crate) fn residues(self, range: Range<usize>) -> [&'a [u8]; 2] {
        match self {
            Self::Residues(letters) => {
                wrapped_ranges(range, letters.len()).map(|part| &letters[part])
            }
            Self::Text(_) => [&[]; 2],
        }
    }

    /// Appends some letters as UTF-8, unescaped.
    pub(crate) fn write(self, range: Range<usize>, out: &mut Vec<u8>) {
        match self {
            Self::Residues(_) => self
                .residues(range)
                .iter()
                .for_each(|part| out.extend_from_slice(part)),
            Self::Text(letters) => out.extend(String::from_iter(&letters[range]).bytes()),
        }
    }
}

/// A query or a target.
#[derive(Debug)]
pub(crate) struct Entry {
    pub(crate) record: Record,
    /// Apart, since a million entries are gone through many times, and most need none.
    extras: Option<Box<Extras>>,
}

#[derive(Debug, Default)]
struct Extras {
    /// What the run's format writes for the name, if that differs.
    renamed: Option<String>,
    derived: Option<Derived>,
    uncounted: u32,
    is_circle: bool,
}

/// Another form of a record's letters.
#[derive(Debug)]
pub(super) enum Derived {
    ReverseComplement(Box<[u8]>),
    /// The record's bytes are UTF-8, and these are its letters.
    Characters(Box<[char]>),
}

impl Entry {
    /// As it was read. A [`Set`](super::set::Set) fills in the rest.
    pub(super) fn new(record: Record) -> Self {
        Self {
            record,
            extras: None,
        }
    }

    #[inline]
    pub(super) fn complete(&mut self, derived: Option<Derived>, uncounted: u32, is_circle: bool) {
        if derived.is_some() || uncounted > 0 || is_circle {
            self.extras = Some(Box::new(Extras {
                renamed: None,
                derived,
                uncounted,
                is_circle,
            }));
        }
    }

    /// The letters that the run leaves out of its counts.
    pub(crate) fn uncounted(&self) -> u32 {
        self.extras.as_ref().map_or(0, |extras| extras.uncounted)
    }

    /// Whether the run takes the record as a circle.
    pub(crate) fn is_circle(&self) -> bool {
        self.extras.as_ref().is_some_and(|extras| extras.is_circle)
    }

    /// Sets what the run's format writes for the name, if that differs.
    pub(crate) fn rename(&mut self, label: Option<String>) {
        if label.is_some() || self.extras.is_some() {
            self.extras.get_or_insert_default().renamed = label;
        }
    }

    #[inline]
    pub(crate) fn renamed(&self) -> Option<&str> {
        self.extras.as_ref()?.renamed.as_deref()
    }

    /// The name, ready for the run's format.
    #[inline]
    pub(crate) fn label(&self) -> &str {
        self.renamed().unwrap_or_else(|| self.record.name())
    }

    /// The same, for rows by the million.
    #[inline]
    pub(crate) fn label_bytes(&self) -> &[u8] {
        self.renamed()
            .map_or_else(|| self.record.name_bytes(), str::as_bytes)
    }

    pub(crate) fn letters(&self) -> Letters<'_> {
        self.letters_of(Strand::Forward)
    }

    /// The reverse strand is there if the run tries it.
    #[inline]
    pub(crate) fn letters_of(&self, strand: Strand) -> Letters<'_> {
        match (
            self.extras
                .as_ref()
                .and_then(|extras| extras.derived.as_ref()),
            strand,
        ) {
            (Some(Derived::Characters(letters)), _) => Letters::Text(letters),
            (Some(Derived::ReverseComplement(letters)), Strand::Reverse) => {
                Letters::Residues(letters)
            }
            _ => Letters::Residues(self.record.letters()),
        }
    }

    #[inline]
    pub(crate) fn len(&self) -> usize {
        self.letters().len()
    }
}

/// Asks for the memory of an entry, which may lie in two cache lines, or of none beyond the last.
#[inline]
pub(super) fn prefetch(entries: &[Entry], index: usize) {
    prefetch_index(entries, index);
    prefetch_index(entries, index + 1);
}
