//! FASTA.

use smallvec::SmallVec;

use super::fault::Fault;
use super::oddities::Oddity;
use super::parser::Parser;
use super::residues::Words;
use super::text::all_within;

impl Parser {
    pub(super) fn read_fasta(&mut self) -> Result<bool, Fault> {
        if !self.lines.next_line()? {
            return Ok(false);
        }
        self.read_header()?;
        // Short records are mostly one line of plain letters, which then need no second look.
        if let Some((line, b'>')) = self.lines.peek()
            && line.len() <= self.residues.limit
            && all_within(line, b'A', b'Z')
        {
            self.record.letters = SmallVec::from_slice(line);
            self.lines.skip(self.record.letters.len());
            return Ok(true);
        }
        while self.lines.next_line()? {
            if self.lines.mark() == Some(b'>') {
                self.lines.hold();
                break;
            }
            if !self.lines.is_comment()
                && self.residues.read_line(&mut self.lines)? == Words::Uneven
            {
                (self.oddities).add(
                    Oddity::UnevenWords,
                    self.lines.number(),
                    Some(self.record.name()),
                );
            }
        }
        Ok(true)
    }
}
