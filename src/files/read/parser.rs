//! The record that is being read, and what all syntaxes do with it.

use super::draft::Draft;
use super::fault::Fault;
use super::lines::Lines;
use super::oddities::{Oddities, Oddity};
use super::residues::Residues;
use super::settings::Names;
use super::text::{all_within, decode, is_space, trim_start};
use crate::values::sequence::all_pass;

pub(super) struct Parser {
    pub(super) lines: Lines,
    pub(super) oddities: Oddities,
    pub(super) residues: Residues,
    pub(super) record: Draft,
    /// The name for a sequence without a header.
    pub(super) stem: String,
    names: Names,
    /// The records so far.
    count: u64,
}

impl Parser {
    pub(super) fn new(lines: Lines, stem: String, names: Names) -> Self {
        Self {
            lines,
            oddities: Oddities::default(),
            residues: Residues::new(),
            record: Draft::default(),
            stem,
            names,
            count: 0,
        }
    }

    /// Completes the record that has been read.
    #[inline]
    pub(super) fn finish_record(&mut self) -> Result<(), Fault> {
        if !self.residues.is_plain() {
            (self.residues.check_not_numbers()).map_err(|fault| fault.at(self.record.line))?;
            for oddity in self.residues.oddities() {
                (self.oddities).add(oddity, self.record.line, Some(self.record.name()));
            }
        }
        self.count += 1;
        if !self.keeps_names() {
            self.rename();
        }
        self.residues.move_into(&mut self.record);
        self.record.reserve_rest()?;
        let record = &self.record;
        (self.oddities).inspect(record.name().as_bytes(), &record.letters, record.line);
        self.lines.note_progress();
        Ok(())
    }

    #[inline]
    pub(super) fn keeps_names(&self) -> bool {
        self.names == Names::Word
    }

    #[cold]
    fn rename(&mut self) {
        let old = self.record.header.clone();
        let description = old.len().min(self.record.name().len() + 1);
        match (self.names, self.count) {
            (Names::File, 1) if self.record.name() == self.stem => {}
            (Names::File, 1) => self.record.set_header(&self.stem, &old),
            (Names::File, count) => self
                .record
                .set_header(&format!("{}_{count}", self.stem), &old),
            _ => self.record.set_header(&old, &old[description..]),
        }
    }

    /// Tells of an oddity in the current line.
    pub(super) fn note(&mut self, oddity: Oddity) {
        let name = (self.record.line > 0).then(|| self.record.name());
        self.oddities.add(oddity, self.lines.number(), name);
    }

    /// The name of the record being read.
    pub(super) fn current_name(&self) -> Option<&str> {
        (self.record.line > 0).then(|| self.record.name())
    }

    /// Reads the line that starts a record of FASTA or FASTQ.
    pub(super) fn read_header(&mut self) -> Result<(), Fault> {
        let header = after_mark(self.lines.whole()?);
        if let Some(after_name) = plain_layout(header) {
            (str::from_utf8(header).expect("it is ASCII")).clone_into(&mut self.record.header);
            self.record.after_name = after_name;
        } else {
            let header = decode(header);
            let (name, description) = split_word(&header);
            self.record.set_header(name, description);
            self.record.is_circular = declares_circle(description);
        }
        self.record.line = self.lines.number();
        Ok(())
    }
}

/// The bytes after the name, if a header is ASCII, is spaced as a record keeps it, and declares nothing.
#[inline]
pub(super) fn plain_layout(header: &[u8]) -> Option<usize> {
    if all_within(header, b'!', b'~') {
        return Some(0);
    }
    let is_plain = |byte: u8| (byte.wrapping_sub(b' ') <= b'~' - b' ') & (byte != b'=');
    let rest = &header[memchr::memchr(b' ', header).filter(|&end| end > 0)?..];
    (all_pass(header, is_plain) && !rest.starts_with(b"  ") && !rest.ends_with(b" "))
        .then_some(rest.len())
}

/// What follows the `>`, `@` or `+` of a line.
#[inline]
pub(super) fn after_mark(line: &[u8]) -> &[u8] {
    trim_start(line).get(1..).unwrap_or_default()
}

/// The first word and the rest, both trimmed.
pub(super) fn split_word(text: &str) -> (&str, &str) {
    let text = text.trim_matches(is_space);
    let plain = text.bytes().take_while(u8::is_ascii_graphic).count();
    let end = text[plain..]
        .find(is_space)
        .map_or(text.len(), |offset| plain + offset);
    (&text[..end], text[end..].trim_start_matches(is_space))
}

/// NCBI writes `[topology=circular]` in a header, and assemblers `circular=true`.
fn declares_circle(description: &str) -> bool {
    let declares = |word: &str| {
        ["topology=circular", "circular=true"]
            .iter()
            .any(|mark| word.eq_ignore_ascii_case(mark))
    };
    (description.split('=').skip(1)).any(|value| value.starts_with(['c', 'C', 't', 'T']))
        && description
            .split(|letter| is_space(letter) || "[];,".contains(letter))
            .any(declares)
}
