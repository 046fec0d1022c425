//! FASTA.

use super::fault::Fault;
use super::oddities::Oddity;
use super::parser::Parser;
use super::residues::Words;

impl Parser {
    pub(super) fn read_fasta(&mut self) -> Result<bool, Fault> {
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
                (self.oddities).add(
                    Oddity::UnevenWords,
                    self.lines.number(),
                    Some(&self.record.name),
                );
            }
        }
        Ok(true)
    }
}
