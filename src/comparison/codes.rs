//! Sequences as the engine takes them.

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
    pub(super) fn push(&mut self, aligner: &Aligner, letters: &[u8]) -> Result<(), Error> {
        aligner.append_codes(letters, &mut self.all)?;
        self.starts.push(self.all.len());
        Ok(())
    }

    /// Whether there is room for this many residues.
    pub(super) fn reserve(&mut self, residues: usize) -> bool {
        self.all.try_reserve_exact(residues).is_ok()
    }

    pub(crate) fn count(&self) -> usize {
        self.starts.len() - 1
    }

    pub(crate) fn get(&self, index: usize) -> &[u8] {
        &self.all[self.starts[index]..self.starts[index + 1]]
    }

    /// For each sequence, and for the end, the residues before it.
    pub(super) fn starts(&self) -> &[usize] {
        &self.starts
    }
}
