//! Sequences as the engine takes them.

use std::ops::Range;

use crate::{Aligner, Error};

/// The codes of many sequences, end to end.
#[derive(Debug, Clone)]
pub(crate) struct Codes {
    all: Vec<u8>,
    /// Where each sequence starts, and where the last one ends.
    starts: Vec<usize>,
}

impl Default for Codes {
    fn default() -> Self {
        Self {
            all: Vec::new(),
            starts: vec![0],
        }
    }
}

impl Codes {
    #[inline]
    pub(super) fn push(&mut self, aligner: &Aligner, letters: &[u8]) -> Result<(), Error> {
        aligner.append_codes(letters, &mut self.all)?;
        self.starts.push(self.all.len());
        Ok(())
    }

    /// Adds a sequence of which the engine will need no codes.
    pub(super) fn push_length(&mut self, length: usize) {
        self.starts.push(self.starts[self.count()] + length);
    }

    #[inline]
    pub(super) fn length(&self, index: usize) -> usize {
        self.starts[index + 1] - self.starts[index]
    }

    pub(super) fn longest(&self) -> usize {
        let lengths = self.starts.windows(2).map(|ends| ends[1] - ends[0]);
        lengths.max().unwrap_or(0)
    }

    /// Whether there is room for this many sequences, of so many residues together.
    pub(super) fn reserve(&mut self, count: usize, residues: usize) -> bool {
        self.starts.try_reserve_exact(count).is_ok() && self.all.try_reserve_exact(residues).is_ok()
    }

    pub(crate) fn count(&self) -> usize {
        self.starts.len() - 1
    }

    #[inline]
    pub(crate) fn get(&self, index: usize) -> &[u8] {
        &self.all[self.starts[index]..self.starts[index + 1]]
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = &[u8]> + Clone {
        self.starts
            .windows(2)
            .map(|ends| &self.all[ends[0]..ends[1]])
    }

    /// The summed length of some sequences.
    pub(super) fn residues(&self, indices: &Range<usize>) -> usize {
        if indices.is_empty() {
            0
        } else {
            self.starts[indices.end] - self.starts[indices.start]
        }
    }
}
