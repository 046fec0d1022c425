//! A sequence as the formats show it.

use std::ops::Range;

/// The letters of a sequence.
#[derive(Debug, Clone, PartialEq, Eq)]
pub(crate) enum Letters {
    /// Upper-case ASCII.
    Residues(Vec<u8>),
    /// Any characters, as typed.
    Text(Vec<char>),
}

impl Letters {
    pub(crate) fn len(&self) -> usize {
        match self {
            Self::Residues(letters) => letters.len(),
            Self::Text(letters) => letters.len(),
        }
    }

    pub(crate) fn at(&self, index: usize) -> char {
        match self {
            Self::Residues(letters) => char::from(letters[index]),
            Self::Text(letters) => letters[index],
        }
    }

    /// Appends some letters as UTF-8, unescaped.
    pub(super) fn write(&self, range: Range<usize>, out: &mut Vec<u8>) {
        match self {
            Self::Residues(letters) => out.extend_from_slice(&letters[range]),
            Self::Text(letters) => out.extend(String::from_iter(&letters[range]).bytes()),
        }
    }
}

/// A query or a target.
#[derive(Debug, Clone)]
pub(crate) struct Entry {
    /// As in the input: not safe to print.
    pub(crate) name: String,
    /// What [`super::Report::label`] made of the name.
    pub(crate) renamed: Option<String>,
    pub(crate) letters: Letters,
    /// The reverse complement of a query, if both strands count.
    pub(crate) reversed: Option<Letters>,
    pub(crate) quality: Option<Vec<u8>>,
}

impl Entry {
    /// The name, ready for the run's format.
    pub(crate) fn label(&self) -> &str {
        self.renamed.as_ref().unwrap_or(&self.name)
    }

    pub(crate) fn len(&self) -> usize {
        self.letters.len()
    }
}
