//! FASTQ, wrapped or not. A line of qualities may start with `@` or `+`, so only their count
//! tells where a record ends.

use super::fault::Fault;
use super::parser::{Parser, after_mark, split_word};
use super::residues::reserve;
use super::text::{all_within, decode, trim_start};
use crate::values::printable::excerpt;

impl Parser {
    pub(super) fn read_fastq(&mut self) -> Result<bool, Fault> {
        if !self.find_fastq_header()? {
            return Ok(false);
        }
        self.read_header()?;
        loop {
            if !self.lines.next_line()? {
                return Err(Fault::new(
                    "the FASTQ file is cut short before the record's + line",
                ));
            }
            match self.lines.mark() {
                Some(b'+') => break,
                Some(b'@') => {
                    return Err(Fault::new(
                        "the FASTQ record lacks its + line and qualities",
                    ));
                }
                _ => self.residues.read_line(&mut self.lines)?,
            };
        }
        self.check_plus_line()?;
        self.record.quality = Some(self.read_qualities()?);
        Ok(true)
    }

    fn find_fastq_header(&mut self) -> Result<bool, Fault> {
        while self.lines.next_line()? {
            if self.lines.mark() == Some(b'@') {
                return Ok(true);
            }
            // Qualities too may start like a comment, but they hold no space.
            let is_comment = self.lines.is_comment() && self.lines.piece().contains(&b' ');
            if !is_comment && !self.lines.is_blank() {
                let found = excerpt(&decode(self.lines.piece()));
                return Err(Fault::new(format!(
                    "a FASTQ record must start with @, but this line is \"{found}\""
                )));
            }
        }
        Ok(false)
    }

    fn check_plus_line(&mut self) -> Result<(), Fault> {
        if self.lines.piece() == b"+" {
            return Ok(());
        }
        let title = decode(after_mark(self.lines.whole()?));
        let (name, _) = split_word(&title);
        if name.is_empty() || name == self.record.name() {
            return Ok(());
        }
        Err(Fault::new(format!(
            "the FASTQ record's + line names another record, \"{}\"",
            excerpt(name)
        )))
    }

    fn read_qualities(&mut self) -> Result<Vec<u8>, Fault> {
        let expected = self.residues.columns().len();
        let miscount = |found: usize| {
            Fault::new(format!(
                "the FASTQ record has {expected} residues but {found} quality characters"
            ))
        };
        let mut quality = Vec::new();
        reserve(&mut quality, expected)?;
        // If the record proves broken, a later line that starts with `@` was the next header.
        let mut before_header = None;
        let mut outcome = Ok(());
        while outcome.is_ok() && quality.len() < expected && self.lines.next_line()? {
            match self.lines.piece() {
                [b'@', _, ..] if !quality.is_empty() => {
                    before_header = Some((quality.len(), self.lines.number() - 1));
                }
                // Wrapping leaves a lone `+` only at the end: this one is the next record's.
                b"+" if quality.len() + 1 < expected => break,
                _ => {}
            }
            outcome = self.add_quality_line(&mut quality, expected);
        }
        match (outcome, before_header) {
            (Ok(()), _) if quality.len() == expected => Ok(quality),
            (_, Some((count, line))) => Err(miscount(count).at(line)),
            (Err(fault), None) => Err(fault),
            (Ok(()), None) => Err(miscount(quality.len())),
        }
    }

    /// Adds the current line, or enough of it to pass `expected`.
    fn add_quality_line(&mut self, quality: &mut Vec<u8>, expected: usize) -> Result<(), Fault> {
        let mut piece = trim_start(self.lines.piece());
        loop {
            if !self.lines.continues() {
                piece = piece.trim_ascii_end();
            }
            if !all_within(piece, b'!', b'~') {
                let stray = decode(piece)
                    .chars()
                    .find(|character| !character.is_ascii_graphic());
                return Err(Fault::new(format!(
                    "{:?} is not a FASTQ quality character",
                    stray.unwrap_or_default()
                )));
            }
            reserve(quality, piece.len())?;
            quality.extend_from_slice(piece);
            if !piece.is_empty() {
                self.lines.note_progress();
            }
            if quality.len() > expected || !self.lines.next_piece()? {
                return Ok(());
            }
            piece = self.lines.piece();
        }
    }
}
