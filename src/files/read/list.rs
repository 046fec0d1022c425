//! Lists: one sequence to a line.

use super::fault::Fault;
use super::look::is_stray_word;
use super::oddities::Oddity;
use super::parser::Parser;
use super::residues::Words;

/// A sequence of up to this many letters is its own name.
const LONGEST_NAME: usize = 40;

impl Parser {
    pub(super) fn read_listed(&mut self) -> Result<bool, Fault> {
        while self.lines.next_line()? {
            if !self.lines.is_blank() && !self.lines.is_comment() {
                if self.residues.read_line(&mut self.lines)? == Words::Uneven {
                    self.note(Oddity::UnevenWords);
                }
                if is_stray_word(self.lines.piece()) {
                    self.note(Oddity::StrayWord);
                }
                self.record.line = self.lines.number();
                self.name_by_letters();
                return Ok(true);
            }
        }
        Ok(false)
    }

    /// Names a record whose file gives no names: a barcode is best known by its letters.
    pub(super) fn name_by_letters(&mut self) {
        self.record.header = match self.residues.columns() {
            letters if (1..=LONGEST_NAME).contains(&letters.len()) => {
                str::from_utf8(letters).expect("they are ASCII").into()
            }
            _ => format!("{}_{}", self.stem, self.record.line),
        };
    }
}
