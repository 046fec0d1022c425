//! A named sequence.

use std::sync::Arc;

use compact_str::CompactString;
use smallvec::SmallVec;

use crate::{Error, Sequence};

/// A sequence with its name, from a [`Reader`](crate::Reader) or from [`Record::new`].
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Record {
    /// The name, then a space and the description if there is one. Inline if it is short, which
    /// spares an allocation, and a cache miss in each row.
    pub(crate) header: CompactString,
    /// The bytes of `header` after the name.
    pub(crate) after_name: u32,
    /// Likewise for a barcode, a guide or a peptide.
    pub(crate) letters: SmallVec<[u8; 24]>,
    pub(crate) quality: Option<Vec<u8>>,
    pub(crate) is_circular: bool,
    /// What messages call the record's file, if it has one.
    pub(crate) file: Option<Arc<String>>,
    /// The line of the header, counted from 1; 0 for none.
    pub(crate) line: u64,
}

impl Record {
    /// The letters are put in upper case. They are checked when they are compared.
    pub fn new(name: impl Into<String>, sequence: impl Sequence) -> Self {
        Self {
            header: name.into().into(),
            letters: sequence.letters().to_ascii_uppercase().into(),
            ..Self::default()
        }
    }

    /// Gives the record a description, in place of any that it had.
    ///
    /// # Panics
    ///
    /// If the text takes 4 GiB or more.
    #[must_use]
    pub fn described(mut self, text: impl Into<String>) -> Self {
        let name = CompactString::from(self.name());
        self.set_header(&name, text.into().trim());
        self
    }

    pub(crate) fn set_header(&mut self, name: &str, description: &str) {
        self.header = CompactString::with_capacity(name.len() + 1 + description.len());
        self.header.push_str(name);
        if !description.is_empty() {
            self.header.push(' ');
            self.header.push_str(description);
        }
        self.after_name =
            u32::try_from(self.header.len() - name.len()).expect("a description is under 4 GiB");
    }

    /// Declares the record a circle, or not. Runs heed it with [`Circles::Declared`](crate::Circles::Declared).
    #[must_use]
    pub fn circular(self, is_circular: bool) -> Self {
        Self {
            is_circular,
            ..self
        }
    }

    /// Whether the record is declared a circle: by GenBank, EMBL or SnapGene, or by
    /// `topology=circular` or `circular=true` in its header.
    pub fn is_circular(&self) -> bool {
        self.is_circular
    }

    /// By [default](crate::Names), the first word of the header. It may hold any characters: see
    /// [`printable`](crate::printable).
    #[inline]
    pub fn name(&self) -> &str {
        &self.header[..self.header.len() - self.after_name as usize]
    }

    /// What the file says beside the name, such as the rest of a header. Empty if there is none.
    ///
    /// ```
    /// let record = seqcmp::Record::new("HBA", "MVLS").described("haemoglobin alpha");
    /// assert_eq!((record.name(), record.description()), ("HBA", "haemoglobin alpha"));
    /// ```
    pub fn description(&self) -> &str {
        self.header.get(self.name().len() + 1..).unwrap_or_default()
    }

    /// The letters, in upper case and without gaps.
    pub fn letters(&self) -> &[u8] {
        &self.letters
    }

    /// One FASTQ character for each letter.
    pub fn quality(&self) -> Option<&[u8]> {
        self.quality.as_deref()
    }

    /// What messages call the file that the record was read from.
    pub fn file(&self) -> Option<&str> {
        self.file.as_deref().map(String::as_str)
    }

    /// Places an error at this record.
    pub(crate) fn error(&self, cause: Error) -> Error {
        cause.at(
            self.file().unwrap_or(IN_MEMORY),
            self.line,
            Some(self.name()),
        )
    }
}

/// What messages call records that come from no file.
pub(crate) const IN_MEMORY: &str = "the input";

impl Sequence for Record {
    fn letters(&self) -> &[u8] {
        &self.letters
    }
}
