//! Lines to records: what the formats share, and FASTA.

mod fastq;
mod flat;
mod opening;

use super::Record;
use super::error::Fault;
use super::lines::Lines;
use super::notes::{Notes, Oddity};
use super::residues::{Residues, Words};
use super::text::{decode, is_space, trim_start};

#[derive(Debug, Clone, Copy)]
enum Format {
    Fasta,
    Fastq,
    /// GenBank, EMBL or UniProt.
    Flat,
}

impl Format {
    /// The format whose records start with the current line.
    fn starting(lines: &Lines) -> Option<Self> {
        match lines.mark()? {
            b'>' => Some(Self::Fasta),
            b'@' => Some(Self::Fastq),
            _ => flat::starts_entry(lines.piece()).then_some(Self::Flat),
        }
    }
}

pub(super) struct Parser {
    pub(super) lines: Lines,
    pub(super) notes: Notes,
    pub(super) residues: Residues,
    /// The record being read. Between records its line is 0.
    record: Record,
    format: Option<Format>,
    /// The name for a sequence without a header.
    bare_name: String,
}

impl Parser {
    pub(super) fn new(lines: Lines, bare_name: String) -> Self {
        Self {
            lines,
            notes: Notes::default(),
            residues: Residues::new(),
            record: Record::default(),
            format: None,
            bare_name,
        }
    }

    pub(super) fn next_record(&mut self) -> Result<Option<Record>, Fault> {
        let found = match self.format {
            None => self.read_opening()?,
            Some(format) => self.read(format)?,
        };
        if !found {
            return Ok(None);
        }
        (self.residues.check_not_numbers()).map_err(|fault| fault.at(self.record.line))?;
        let mut record = std::mem::take(&mut self.record);
        let had_gaps = self.residues.has_gaps();
        self.residues.move_into(&mut record);
        self.notes.inspect(&record, had_gaps);
        Ok(Some(record))
    }

    /// The name of the record being read.
    pub(super) fn current_name(&self) -> Option<&str> {
        (self.record.line > 0).then_some(&self.record.name)
    }

    /// Reads a record, if one is left.
    fn read(&mut self, format: Format) -> Result<bool, Fault> {
        match format {
            Format::Fasta => self.read_fasta(),
            Format::Fastq => self.read_fastq(),
            Format::Flat => self.read_flat(),
        }
    }

    fn read_fasta(&mut self) -> Result<bool, Fault> {
        if !self.lines.next_line()? {
            return Ok(false);
        }
        self.read_header()?;
        while self.lines.next_line()? {
            if self.lines.mark() == Some(b'>') {
                self.lines.hold();
                break;
            }
            if !self.lines.is_comment()
                && self.residues.read_line(&mut self.lines)? == Words::Uneven
            {
                (self.notes).add(
                    Oddity::UnevenWords,
                    self.lines.number(),
                    Some(&self.record.name),
                );
            }
        }
        Ok(true)
    }

    fn read_header(&mut self) -> Result<(), Fault> {
        let header = decode(after_mark(self.lines.whole()?));
        self.record.name = split_word(&header).0.to_owned();
        self.record.line = self.lines.number();
        Ok(())
    }
}

/// What follows the `>`, `@` or `+` of a line.
fn after_mark(line: &[u8]) -> &[u8] {
    trim_start(line).get(1..).unwrap_or_default()
}

/// The first word and the rest, both trimmed.
fn split_word(text: &str) -> (&str, &str) {
    let text = text.trim_matches(is_space);
    let plain = text.bytes().take_while(u8::is_ascii_graphic).count();
    let end = text[plain..]
        .find(is_space)
        .map_or(text.len(), |offset| plain + offset);
    (&text[..end], text[end..].trim_start_matches(is_space))
}
