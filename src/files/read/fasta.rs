//! FASTA.

use std::sync::Arc;

use super::fault::Fault;
use super::look::{LONGEST_WORD, are_bases};
use super::oddities::Oddity;
use super::parser::{Parser, plain_layout};
use super::residues::Words;
use super::text::{is_residue_or_gap, trim_start};
use crate::Record;
use crate::engine::kernel::Level;
use crate::engine::kernel::letters::leading_capitals;

/// The length of the first line, if it is all A to Z and a header follows.
#[inline]
fn plain_line(bytes: &[u8]) -> Option<usize> {
    let length = leading_capitals(Level::in_use(), bytes);
    bytes[length..].starts_with(b"\n>").then_some(length)
}

impl Parser {
    /// The next record, if it lies in the buffer as a plain header and one line of capitals.
    /// Most short ones do, and then need no draft.
    #[inline]
    pub(super) fn plain_fasta(&mut self, file: &Arc<String>) -> Option<Record> {
        let text = self.lines.buffered().strip_prefix(b">")?;
        let (header, rest) = text.split_at(memchr::memchr(b'\n', text)?);
        let letters = &rest[1..][..plain_line(&rest[1..])?];
        let name = &header[..header.len() - plain_layout(header)?];
        if letters.len() > self.residues.limit || !self.keeps_names() {
            return None;
        }
        let line = self.lines.number() + 1;
        let record =
            Record::of_slices(letters, header, name.len()).placed(Some(Arc::clone(file)), line);
        self.oddities.inspect(name, letters, line);
        self.lines.skip(2, header.len() + letters.len() + 3);
        self.lines.note_progress();
        Some(record)
    }

    pub(super) fn read_fasta(&mut self) -> Result<bool, Fault> {
        if !self.lines.next_line()? {
            return Ok(false);
        }
        self.read_header()?;
        // With no line held, the next record may be a plain one again.
        if let Some(length) = plain_line(self.lines.buffered())
            && length <= self.residues.limit
        {
            self.record.copy_letters(&self.lines.buffered()[..length]);
            self.lines.skip(1, length + 1);
            return Ok(true);
        }
        while self.lines.next_line()? {
            match self.lines.mark() {
                Some(b'>') => {
                    self.lines.hold();
                    break;
                }
                // MMseqs2 ends each alignment of an A3M file with a NUL.
                Some(0) if matches!(self.lines.piece(), [0] | [0, b'>' | b'#', ..]) => {
                    self.lines.drop_first();
                    self.lines.hold();
                }
                Some(b';' | b'#' | b'!') if self.skips_comment() => {}
                _ => {
                    if self.residues.read_line(&mut self.lines)? == Words::Uneven {
                        self.note(Oddity::UnevenWords);
                    }
                }
            }
        }
        Ok(true)
    }

    /// Whether a line that starts like a comment is one. In a codon alignment, `!` and `#` mark
    /// frameshifts, and may come first in a line.
    #[cold]
    pub(super) fn skips_comment(&mut self) -> bool {
        let line = trim_start(self.lines.piece()).trim_ascii_end();
        let letters = line
            .iter()
            .filter(|byte| byte.is_ascii_alphabetic())
            .count();
        if letters == 0 || !line.iter().copied().all(is_residue_or_gap) {
            return true;
        }
        let so_far = self.residues.columns();
        let in_dna = !so_far.is_empty() && are_bases(&so_far[so_far.len().saturating_sub(60)..]);
        let are_capitals = !line
            .iter()
            .any(|&byte| byte.is_ascii_lowercase() || byte == b'_');
        if are_bases(line) || are_capitals && !in_dna && (letters > LONGEST_WORD || line[0] == b'!')
        {
            return false;
        }
        if self.record.line > 0 || !so_far.is_empty() {
            self.note(Oddity::OneWordComment);
        }
        true
    }
}
