//! The letters of one record, gathered from its lines.

use std::collections::VecDeque;

use super::draft::Draft;
use super::fault::Fault;
use super::lines::Lines;
use super::oddities::Oddity;
use super::text::{all_within, is_space, split_character};
use super::widths::Widths;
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
    seen: Seen,
    pub(super) limit: usize,
}

/// The records of an alignment, whose letters are gathered side by side.
pub(super) type Rows = VecDeque<(Draft, Residues)>;

/// What a record has had beside letters.
#[derive(Default, PartialEq, Eq)]
struct Seen {
    digits: bool,
    dashes: bool,
    dots: bool,
    /// `?`, `~`, `_`, `!` or `#`.
    marks: bool,
    oligo_notation: bool,
}

impl Residues {
    pub(super) fn new() -> Self {
        Self {
            columns: Vec::new(),
            gaps: 0,
            seen: Seen::default(),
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

    pub(super) fn has_dots(&self) -> bool {
        self.seen.dots
    }

    /// In an alignment, dots can only be gaps, and a row of gaps may have a count after it.
    pub(super) fn take_as_aligned(&mut self) {
        self.seen.dashes |= self.seen.dots;
        self.seen.digits &= self.columns.is_empty();
    }

    #[inline]
    pub(super) fn is_plain(&self) -> bool {
        self.seen == Seen::default()
    }

    /// What the user should know of these residues.
    #[cold]
    pub(super) fn oddities(&self) -> impl Iterator<Item = Oddity> + use<> {
        let seen = &self.seen;
        let are_stops = seen.dots
            && !seen.dashes
            && self.columns.iter().any(|letter| b"EFILPQ".contains(letter));
        [
            (are_stops, Oddity::DotInProtein),
            (!are_stops && (seen.dots || seen.dashes), Oddity::Gaps),
            (seen.marks, Oddity::Marks),
            (seen.oligo_notation, Oddity::OligoNotation),
        ]
        .into_iter()
        .filter_map(|(applies, oddity)| applies.then_some(oddity))
    }

    #[inline]
    pub(super) fn check_length(&self) -> Result<(), Fault> {
        if self.columns.len() > self.limit {
            return Err(Fault::new(format!(
                "the sequence is longer than the limit of {} residues",
                self.limit
            )));
        }
        Ok(())
    }

    pub(super) fn clear(&mut self) {
        self.columns.clear();
        self.gaps = 0;
        self.seen = Seen::default();
    }

    /// Refuses a whole record of numbers, all of which would pass for positions.
    pub(super) fn check_not_numbers(&self) -> Result<(), Fault> {
        if self.seen.digits && self.columns.len() == self.gaps {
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
            let before = self.columns.len();
            let words = self.add(lines.piece())?;
            self.check_length()?;
            if self.columns.len() > before {
                lines.note_progress();
            }
            if !lines.next_piece()? {
                return Ok(if is_whole { words } else { Words::Even });
            }
        }
    }

    /// Hands the letters over, dropping the gaps and their qualities.
    #[inline]
    pub(super) fn move_into(&mut self, record: &mut Draft) {
        if self.gaps > 0 {
            if let Some(quality) = &mut record.quality {
                let mut columns = self.columns.iter();
                quality.retain(|_| columns.next() != Some(&GAP));
            }
            self.columns.retain(|&column| column != GAP);
        }
        if self.columns.len() <= LONGEST_COPY {
            if !self.columns.is_empty() {
                record.copy_letters(&self.columns);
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
        if start == 0 {
            self.seen.oligo_notation = is_oligo_notation(piece);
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
        let (mut after_letter, mut is_first_word, first) = (false, true, self.columns.len());
        while let Some((character, mut rest)) = split_character(piece) {
            match character {
                'A'..='Z' | 'a'..='z' | '*' => self.columns.push(piece[0].to_ascii_uppercase()),
                '?' => {
                    self.columns.push(b'X');
                    self.seen.marks = true;
                }
                // After a space, this would start a remark, whose letters must not pass for residues.
                '!' | '#' if !is_first_word => return Err(self.no_residue(character)),
                '-' | '.' | '~' | '_' | '!' | '#' => {
                    self.columns.push(GAP);
                    self.gaps += 1;
                    match character {
                        '-' => self.seen.dashes = true,
                        '.' => self.seen.dots = true,
                        _ => self.seen.marks = true,
                    }
                }
                '0'..='9' => {
                    self.seen.digits = true;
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
                _ if is_space(character) => {
                    end_word(self.columns.len());
                    is_first_word &= self.columns.len() == first;
                }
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
            '!' | '#' => "; a comment needs a line of its own".into(),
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

/// Makers of oligos write `rG` for a ribonucleotide, `mG` for its 2'-O-methyl form and `dT` for DNA.
fn is_oligo_notation(line: &[u8]) -> bool {
    let mut rest = line.trim_ascii();
    let mut has_prefix = false;
    loop {
        rest = match rest {
            [
                b'r' | b'm' | b'd',
                b'A' | b'C' | b'G' | b'T' | b'U' | b'N',
                rest @ ..,
            ] => {
                has_prefix = true;
                rest
            }
            [
                b'A' | b'C' | b'G' | b'T' | b'U' | b'N' | b'V' | b'*' | b' ',
                rest @ ..,
            ] => rest,
            _ => return has_prefix && rest.is_empty(),
        };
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
