//! A record as a run holds it.

use std::ops::Range;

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
    /// What the run's format writes for the name, if that differs.
    pub(crate) renamed: Option<String>,
    pub(super) derived: Derived,
    /// The letters that the run leaves out of its counts.
    pub(super) uncounted: u32,
    /// Whether the run takes the record as a circle.
    pub(crate) is_circle: bool,
}

/// Another form of a record's letters.
#[derive(Debug)]
pub(super) enum Derived {
    Nothing,
    ReverseComplement(Box<[u8]>),
    /// The record's bytes are UTF-8, and these are its letters.
    Characters(Box<[char]>),
}

impl Entry {
    /// As it was read. A [`Set`](super::set::Set) fills in the rest.
    pub(super) fn new(record: Record) -> Self {
        Self {
            record,
            renamed: None,
            derived: Derived::Nothing,
            uncounted: 0,
            is_circle: false,
        }
    }

    /// The name, ready for the run's format.
    pub(crate) fn label(&self) -> &str {
        self.renamed.as_deref().unwrap_or(&self.record.name)
    }

    pub(crate) fn letters(&self) -> Letters<'_> {
        self.letters_of(Strand::Forward)
    }

    /// The reverse strand is there if the run tries it.
    pub(crate) fn letters_of(&self, strand: Strand) -> Letters<'_> {
        match (&self.derived, strand) {
            (Derived::Characters(letters), _) => Letters::Text(letters),
            (Derived::ReverseComplement(letters), Strand::Reverse) => Letters::Residues(letters),
            _ => Letters::Residues(&self.record.letters),
        }
    }

    pub(crate) fn len(&self) -> usize {
        self.letters().len()
    }
}
