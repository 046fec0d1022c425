//! The letters of one record, gathered from its lines.

use smallvec::SmallVec;

use super::fault::Fault;
use super::lines::Lines;
use super::text::{all_within, is_space, split_character};
use super::widths::Widths;
use crate::Record;
use crate::values::sequence::LONGEST_SEQUENCE;

/// A longer record takes the buffer with it; a shorter one is copied out, in one allocation.
const LONGEST_COPY: usize = 64 << 10;

const GAP: u8 = b'-';

/// Whether the words of a line could be the blocks of a sequence.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Words {
    Even,
    Uneven,
}

pub(super) struct Residues {
    /// Gaps stay until the record is done, because FASTQ gives each of them a quality.
    columns: Vec<u8>,
    gaps: usize,
    had_digits: bool,
    pub(super) limit: usize,
}

impl Residues {
    pub(super) fn new() -> Self {
        Self {
            columns: Vec::new(),
            gaps: 0,
            had_digits: false,
            limit: LONGEST_SEQUENCE,
        }
    }

    /// The residues and gaps so far.
    pub(super) fn columns(&self) -> &[u8] {
        &self.columns
    }

    /// Whether this many have been read, with or without the gaps.
    pub(super) fn amount_to(&self, count: usize) -> bool {
        count == self.columns.len() || count == self.columns.len() - self.gaps
    }

    pub(super) fn has_gaps(&self) -> bool {
        self.gaps > 0
    }

    pub(super) fn clear(&mut self) {
        self.columns.clear();
        self.gaps = 0;
        self.had_digits = false;
    }

    /// Refuses a whole record of numbers, all of which would pass for positions.
    pub(super) fn check_not_numbers(&self) -> Result<(), Fault> {
        if self.had_digits && self.columns.len() == self.gaps {
            return Err(Fault::new(
                "there are numbers but no residues, as in a file of qualities",
            ));
        }
        Ok(())
    }

    /// Adds the current line.
    #[inline]
    pub(super) fn read_line(&mut self, lines: &mut Lines) -> Result<Words, Fault> {
        // Pieces cut words in two, and no line of prose is that long.
        let is_whole = !lines.continues();
        loop {
            let words = self.add(lines.piece())?;
            if self.columns.len() > self.limit {
                return Err(Fault::new(format!(
                    "the sequence is longer than the limit of {} residues",
                    self.limit
                )));
            }
            if !lines.next_piece()? {
                return Ok(if is_whole { words } else { Words::Even });
            }
        }
    }

    /// Hands the letters over, dropping the gaps and their qualities.
    #[inline]
    pub(super) fn move_into(&mut self, record: &mut Record) {
        if self.has_gaps() {
            if let Some(quality) = &mut record.quality {
                let mut columns = self.columns.iter();
                quality.retain(|_| columns.next() != Some(&GAP));
            }
            self.columns.retain(|&column| column != GAP);
        }
        if self.columns.len() <= LONGEST_COPY {
            if !self.columns.is_empty() {
                record.letters = SmallVec::from_slice(&self.columns);
            }
        } else {
            self.columns.shrink_to_fit();
            record.letters = std::mem::take(&mut self.columns).into();
        }
        self.clear();
    }

    #[inline]
    pub(super) fn add(&mut self, piece: &[u8]) -> Result<Words, Fault> {
        let start = self.columns.len();
        reserve(&mut self.columns, piece.len())?;
        self.columns.extend_from_slice(piece);
        if all_within(piece, b'A', b'Z') {
            return Ok(Words::Even);
        }
        self.columns[start..].make_ascii_uppercase();
        if all_within(&self.columns[start..], b'A', b'Z') {
            return Ok(Words::Even);
        }
        self.columns.truncate(start);
        self.add_one_by_one(piece)
    }

    fn add_one_by_one(&mut self, mut piece: &[u8]) -> Result<Words, Fault> {
        let (mut widths, mut words, mut start) =
            (Widths::default(), Words::Even, self.columns.len());
        let mut end_word = |end: usize| {
            if end > start && !widths.admit(end - start) {
                words = Words::Uneven;
            }
            start = end;
        };
        let mut after_letter = false;
        while let Some((character, mut rest)) = split_character(piece) {
            match character {
                'A'..='Z' | 'a'..='z' | '*' => self.columns.push(piece[0].to_ascii_uppercase()),
                '-' | '.' => {
                    self.columns.push(GAP);
                    self.gaps += 1;
                }
                '0'..='9' => {
                    self.had_digits = true;
                    let digits;
                    (digits, rest) = piece.split_at(
                        piece
                            .iter()
                            .take_while(|byte| byte.is_ascii_digit())
                            .count(),
                    );
                    if after_letter && !self.is_position(digits) {
                        return Err(self.no_residue(character));
                    }
                }
                _ if is_space(character) => end_word(self.columns.len()),
                _ => return Err(self.no_residue(character)),
            }
            after_letter = character.is_ascii_alphabetic();
            piece = rest;
        }
        end_word(self.columns.len());
        Ok(words)
    }

    /// Digits that touch a letter are a typing error, a name or colour space, unless they count
    /// the residues before them.
    fn is_position(&self, digits: &[u8]) -> bool {
        let number = String::from_utf8_lossy(digits).parse();
        number.is_ok_and(|number| self.amount_to(number))
    }

    #[cold]
    fn no_residue(&self, character: char) -> Fault {
        let hint = match character {
            '>' | '@' => "; a header needs a line of its own (were files joined that lack a last newline, or that differ in format?)".into(),
            '0'..='9' => "; a position number is set apart by a space".into(),
            _ if !character.is_ascii() => format!(" (it is U+{:04X})", u32::from(character)),
            _ => String::new(),
        };
        let position = self.columns.len() - self.gaps + 1;
        Fault::new(format!(
            "{character:?} at position {position} is not a residue{hint}"
        ))
    }
}

/// Makes room, with an error instead of an abort where memory is capped.
#[inline]
pub(super) fn reserve(bytes: &mut Vec<u8>, more: usize) -> Result<(), Fault> {
    // Doubling may fail where a smaller step still fits.
    let room = bytes
        .try_reserve(more)
        .or_else(|_| bytes.try_reserve_exact(more.max(bytes.len() / 8)));
    room.map_err(|_| {
        Fault::new(format!(
            "the sequence does not fit in memory: it has {} residues or more",
            bytes.len() + more
        ))
    })
}
