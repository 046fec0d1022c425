//! The rows of CSV and TSV, as cells.

use std::borrow::Cow;

use csv_core::{ReadRecordResult, ReaderBuilder};

use super::fault::Fault;
use super::lines::{Lines, check_length};
use super::text::{decode, is_space};

/// The current row.
pub(super) struct Cells {
    csv: csv_core::Reader,
    delimiter: u8,
    /// The cells without their quotes, in its first `length` bytes.
    bytes: Vec<u8>,
    length: usize,
    /// Where each cell ends, in its first `count` places.
    ends: Vec<usize>,
    count: usize,
    /// Where the row starts; a quoted cell may have several lines.
    pub(super) line: u64,
}

impl Cells {
    pub(super) fn new(delimiter: u8) -> Self {
        Self {
            csv: ReaderBuilder::new().delimiter(delimiter).build(),
            delimiter,
            bytes: vec![0; 256],
            length: 0,
            ends: vec![0; 16],
            count: 0,
            line: 0,
        }
    }

    /// Moves to the next row that has anything in it.
    pub(super) fn next_row(&mut self, lines: &mut Lines) -> Result<bool, Fault> {
        let mut is_open = false;
        while lines.next_line()? {
            if !is_open {
                if lines.is_blank() {
                    continue;
                }
                (self.length, self.count, self.line) = (0, 0, lines.number());
            }
            let line = lines.whole_line()?;
            if self.delimiter == b' ' {
                // Columns that are lined up have several spaces between them.
                let words = Vec::from_iter(decode(line).split_whitespace().map(String::from));
                self.feed(words.join(" ").as_bytes());
            } else {
                self.feed(line);
            }
            is_open = !self.feed(b"\n");
            if is_open && self.length > 0 {
                // The break lies within a cell, and a name or a sequence has no use for it.
                self.bytes[self.length - 1] = b' ';
            }
            check_length(self.length, "row").map_err(|fault| fault.at(self.line))?;
            if !is_open && self.iter().any(|cell| !cell.is_empty()) {
                return Ok(true);
            }
        }
        match is_open {
            true => Err(Fault::new("a quotation mark in this row is never closed").at(self.line)),
            false => Ok(false),
        }
    }

    /// Tells whether the row is complete.
    fn feed(&mut self, mut input: &[u8]) -> bool {
        // No input would mean the end of the file.
        while !input.is_empty() {
            let (bytes, ends) = (&mut self.bytes[self.length..], &mut self.ends[self.count..]);
            let (result, taken, written, ended) = self.csv.read_record(input, bytes, ends);
            input = &input[taken..];
            self.length += written;
            self.count += ended;
            match result {
                ReadRecordResult::OutputFull => self.bytes.resize(2 * self.bytes.len(), 0),
                ReadRecordResult::OutputEndsFull => self.ends.resize(2 * self.ends.len(), 0),
                ReadRecordResult::Record => return true,
                ReadRecordResult::InputEmpty | ReadRecordResult::End => {}
            }
        }
        false
    }

    /// Whether a quoted cell has the delimiter in it.
    pub(super) fn holds_delimiter(&self) -> bool {
        self.bytes[..self.length].contains(&self.delimiter)
    }

    pub(super) fn count(&self) -> usize {
        self.count
    }

    /// A cell, trimmed. Empty past the end of the row, and owned just if it is not UTF-8.
    pub(super) fn get(&self, column: usize) -> Cow<'_, str> {
        let ends = &self.ends[..self.count];
        let Some(&end) = ends.get(column) else {
            return "".into();
        };
        match decode(&self.bytes[*ends[..column].last().unwrap_or(&0)..end]) {
            Cow::Borrowed(text) => text.trim_matches(is_space).into(),
            Cow::Owned(text) => text.trim_matches(is_space).to_owned().into(),
        }
    }

    pub(super) fn iter(&self) -> impl Iterator<Item = Cow<'_, str>> {
        (0..self.count).map(|column| self.get(column))
    }
}
