//! FASTA.

use super::fault::Fault;
use super::look::{LONGEST_WORD, are_bases};
use super::oddities::Oddity;
use super::parser::Parser;
use super::residues::Words;
use super::text::{is_residue_or_gap, trim_start};

impl Parser {
    pub(super) fn read_fasta(&mut self) -> Result<bool, Fault> {
        if !self.lines.next_line()? {
            return Ok(false);
        }
        self.read_header()?;
        // Short records are mostly one line of plain letters, which then need no second look.
        if let Some((line, b'>')) = self.lines.peek_capitals()
            && line.len() <= self.residues.limit
        {
            self.record.copy_letters(line);
            self.lines.skip(self.record.letters.len());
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
