//! The lines before the first header: a title if a header follows, or else a bare sequence.
//!
//! Most words are valid protein, so only the layout tells the two apart.

use super::fault::Fault;
use super::look::{LONGEST_TITLE, LONGEST_WORD};
use super::oddities::Oddity;
use super::parser::Parser;
use super::settings::InputFormat;
use super::syntax::Syntax;
use super::text::{decode, is_space};
use super::widths::{Widths, are_even, blocks};
use crate::Error;

/// What the lines so far could be.
#[derive(Default)]
struct Opening {
    /// The user has said that they are a bare sequence, so they may have any widths.
    is_bare: bool,
    count: usize,
    first_line: Option<u64>,
    widths: Widths,
    /// Why they are no bare sequence.
    not_sequence: Option<Fault>,
    /// A line that cannot be part of a title.
    sequence_line: Option<u64>,
    /// A line that could be a title as well as a peptide.
    lone_word: Option<u64>,
}

impl Parser {
    /// Finds the syntax, and reads the first record. `wanted` is what the user has said, if anything.
    pub(super) fn read_opening(
        &mut self,
        wanted: Option<InputFormat>,
    ) -> Result<(Syntax, bool), Fault> {
        let mut opening = Opening {
            is_bare: wanted == Some(InputFormat::Bare),
            ..Opening::default()
        };
        while self.lines.next_line()? {
            if let Some(mut syntax) = Syntax::starting(&self.lines) {
                self.skip_title(&opening)?;
                let found = syntax.read(self)?;
                return Ok((syntax, found));
            }
            if !(self.lines.is_blank() || self.lines.is_comment() && self.skips_comment()) {
                self.read_opening_line(&mut opening)?;
            }
            if opening.not_sequence.is_some() && opening.count > LONGEST_TITLE {
                break;
            }
        }
        match (wanted, opening.not_sequence) {
            (Some(InputFormat::Bare), Some(fault)) => return Err(fault),
            (Some(format), _) if !opening.is_bare && opening.count > 0 => {
                let name = format.name();
                return Err(
                    Fault::new(format!("no line starts a record of the format {name}")).at(0),
                );
            }
            (_, Some(fault)) => {
                let cause = format!(
                    "this has no header such as \">name\", and is no list or sheet of sequences, nor a bare sequence: {}",
                    fault.cause
                );
                return Err(Fault {
                    line: fault.line,
                    ..Fault::of(Error::UnknownFormat, cause)
                });
            }
            (_, None) => {}
        }
        let has_letters = self.residues.columns().iter().any(u8::is_ascii_alphabetic);
        let Some(line) = opening.first_line.filter(|_| has_letters) else {
            let cause = if self.lines.number() == 0 {
                "the file is empty"
            } else {
                "the file is empty of sequences"
            };
            return Err(Fault::new(cause).at(0));
        };
        self.record.header = self.stem.as_str().into();
        self.record.line = line;
        if !opening.is_bare {
            self.oddities
                .add(Oddity::NoHeader, line, Some(self.record.name()));
        }
        Ok((Syntax::Fasta, true))
    }

    fn skip_title(&mut self, opening: &Opening) -> Result<(), Fault> {
        if let Some(line) = opening.sequence_line {
            return Err(Fault::new("a sequence comes before the first header; give it a header, or start the line with # to skip it").at(line));
        }
        if let Some(line) = opening.lone_word {
            self.oddities.add(Oddity::OneWordTitle, line, None);
        }
        self.residues.clear();
        self.lines.hold();
        Ok(())
    }

    fn read_opening_line(&mut self, opening: &mut Opening) -> Result<(), Fault> {
        let number = self.lines.number();
        opening.count += 1;
        let text = decode(self.lines.piece());
        let words = Vec::from_iter(blocks(&text));
        let has_even_blocks = are_even(words.iter().map(|word| word.len()));
        // If a header follows, what starts like a comment was one after all.
        if has_even_blocks && !self.lines.is_comment() && is_surely_sequence(&words) {
            opening.sequence_line.get_or_insert(number);
        } else if is_residues(text.trim_matches(is_space)) {
            opening.lone_word.get_or_insert(number);
        }
        if opening.not_sequence.is_some() {
            return Ok(());
        }
        let before = self.residues.columns().len();
        match self.residues.read_line(&mut self.lines) {
            // No title is this long, and a limit or a failed read must not be passed over.
            Err(fault) if self.lines.continues() || self.lines.has_failed() => return Err(fault),
            Err(fault) => opening.not_sequence = Some(fault.at(number)),
            Ok(_) => {
                let width = self.residues.columns().len() - before;
                if width > 0 {
                    opening.first_line.get_or_insert(number);
                    if !(opening.is_bare || has_even_blocks && opening.widths.admit(width)) {
                        let uneven = "its lines or words differ in length, as in a title or a list";
                        opening.not_sequence = Some(Fault::new(uneven).at(number));
                    }
                }
            }
        }
        Ok(())
    }
}

/// Whether words of even length are all bases, one long word, or blocks of ten.
fn is_surely_sequence(words: &[&str]) -> bool {
    let bytes = || words.iter().flat_map(|word| word.bytes());
    let letters = bytes().filter(u8::is_ascii_alphabetic).count();
    let is_bases = bytes().all(|byte| b"ACGTUN-.".contains(&byte.to_ascii_uppercase()));
    let is_long = match words {
        [word] => word.split(['-', '.']).any(|run| run.len() > LONGEST_WORD),
        _ => words.len() > 2 && words[0].len() == 10,
    };
    letters >= 4 && (is_bases || is_long && words.iter().all(|word| is_residues(word)))
}

fn is_residues(word: &str) -> bool {
    let letters = word.replace(['*', '-', '.'], "");
    !letters.is_empty() && letters.bytes().all(|byte| byte.is_ascii_alphabetic())
}
