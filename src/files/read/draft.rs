//! A record while it is being read.

use std::sync::Arc;

use super::fault::Fault;
use crate::Record;
use crate::values::record::Bytes;

#[derive(Default, PartialEq)]
pub(super) struct Draft {
    /// The name, then a space and the description if there is one.
    pub(super) header: String,
    /// The bytes of `header` after the name.
    pub(super) after_name: usize,
    pub(super) letters: Bytes,
    pub(super) quality: Option<Vec<u8>>,
    pub(super) is_circular: bool,
    /// The line of the header, counted from 1; 0 between records.
    pub(super) line: u64,
}

impl Draft {
    pub(super) fn new(name: &str, line: u64) -> Self {
        Self {
            header: name.into(),
            line,
            ..Self::default()
        }
    }

    pub(super) fn set_header(&mut self, name: &str, description: &str) {
        name.clone_into(&mut self.header);
        self.after_name = 0;
        self.describe(description);
    }

    /// Takes the place of any description that it had.
    pub(super) fn describe(&mut self, description: &str) {
        let name = self.name().len();
        self.header.truncate(name);
        if !description.is_empty() {
            self.header.extend([" ", description]);
        }
        self.after_name = self.header.len() - name;
    }

    #[inline]
    pub(super) fn name(&self) -> &str {
        &self.header[..self.header.len() - self.after_name]
    }

    /// The bytes that follow the letters in a record.
    fn rest(&self) -> usize {
        self.quality.as_ref().map_or(0, Vec::len) + self.header.len()
    }

    #[inline]
    pub(super) fn copy_letters(&mut self, letters: &[u8]) {
        self.letters.reserve_exact(letters.len() + self.rest());
        self.letters.extend_from_slice(letters);
    }

    /// Long letters come in their own buffer. To grow that later would abort where memory is capped.
    #[inline]
    pub(super) fn reserve_rest(&mut self) -> Result<(), Fault> {
        (self.letters.try_reserve_exact(self.rest()))
            .map_err(|_| Fault::new("the record does not fit in memory").at(self.line))
    }

    /// Hands the record over, and starts anew.
    #[inline]
    pub(super) fn finish(&mut self, file: &Arc<String>) -> Record {
        use std::mem::take;
        let name_length = self.header.len() - take(&mut self.after_name);
        let (letters, quality) = (take(&mut self.letters), self.quality.take());
        let record = Record::of_parts(letters, quality.as_deref(), &self.header, name_length);
        self.header.clear();
        (record.circular(take(&mut self.is_circular)))
            .placed(Some(Arc::clone(file)), take(&mut self.line))
    }
}
