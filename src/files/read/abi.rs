//! Sanger traces in Applied Biosystems' ABIF: the called bases, and their qualities.
//!
//! The header points to a directory of entries. An entry has a tag of four letters and a number,
//! and says how long its data are and where they lie. All numbers are big-endian.

use std::io::Read;

use super::fault::Fault;
use super::parser::Parser;
use super::text::decode;

/// A trace takes a third of a megabyte.
const LARGEST_FILE: usize = 50_000_000;

const ENTRY_SIZE: usize = 28;

/// The highest Phred score that FASTQ can hold.
const BEST_QUALITY: u8 = 93;

type Entry = [u8; ENTRY_SIZE];

struct Trace<'a> {
    bytes: &'a [u8],
    directory: &'a [Entry],
}

fn number_at(entry: &Entry, start: usize) -> usize {
    (entry[start..start + 4].iter()).fold(0, |number, &byte| number << 8 | usize::from(byte))
}

fn cut_short() -> Fault {
    Fault::new("the ABI trace is cut short or damaged")
}

impl<'a> Trace<'a> {
    fn new(bytes: &'a [u8]) -> Result<Self, Fault> {
        let after_version = bytes.strip_prefix(b"ABIF").and_then(|rest| rest.get(2..));
        let root = after_version.ok_or_else(|| Fault::new("this is not an ABI trace"))?;
        let root = root.first_chunk().ok_or_else(cut_short)?;
        let entries = bytes.get(number_at(root, 20)..).ok_or_else(cut_short)?;
        let directory = (entries.as_chunks().0.get(..number_at(root, 12))).ok_or_else(cut_short)?;
        Ok(Self { bytes, directory })
    }

    fn data(&self, tag: &[u8], number: usize) -> Result<Option<&'a [u8]>, Fault> {
        let is_wanted = |entry: &&Entry| entry.starts_with(tag) && number_at(entry, 4) == number;
        let data = |entry: &'a Entry| match number_at(entry, 16) {
            // So little lies in the entry itself.
            size @ ..=4 => Some(&entry[20..20 + size]),
            size => self.bytes.get(number_at(entry, 20)..)?.get(..size),
        };
        let entry = self.directory.iter().find(is_wanted);
        entry
            .map(|entry| data(entry).ok_or_else(cut_short))
            .transpose()
    }
}

impl Parser {
    pub(super) fn read_abi(&mut self) -> Result<(), Fault> {
        let mut bytes = Vec::new();
        if (self.lines.bytes().take(LARGEST_FILE as u64 + 1)).read_to_end(&mut bytes)?
            > LARGEST_FILE
        {
            return Err(Fault::new(format!(
                "the ABI trace is larger than the limit of {LARGEST_FILE} bytes"
            )));
        }
        let trace = Trace::new(&bytes)?;
        // Number 2 is as the base caller wrote it, and 1 is the copy for editing.
        let number = if trace.data(b"PBAS", 2)?.is_some() {
            2
        } else {
            1
        };
        let bases = trace.data(b"PBAS", number)?;
        let bases = bases.ok_or_else(|| Fault::new("the ABI trace holds no called bases"))?;
        self.residues.add(bases)?;
        // A base caller that gives no qualities leaves them all at 0.
        let scores = trace
            .data(b"PCON", number)?
            .filter(|scores| scores.iter().any(|&score| score > 0));
        if let Some(scores) = scores {
            let (found, expected) = (scores.len(), self.residues.columns().len());
            if found != expected {
                return Err(Fault::new(format!(
                    "the ABI trace has {expected} bases but {found} qualities"
                )));
            }
            self.record.quality = Some(
                scores
                    .iter()
                    .map(|&score| b'!' + score.min(BEST_QUALITY))
                    .collect(),
            );
        }
        // The sample's name follows a byte for its length.
        let sample = trace.data(b"SMPL", 1)?.and_then(|text| text.get(1..));
        self.record
            .set_header(&self.stem, decode(sample.unwrap_or_default()).trim());
        Ok(())
    }
}
