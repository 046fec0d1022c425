//! How much a cell of a sheet, or a line of a list, looks like a sequence or like a heading.
//!
//! Most words are valid protein, so only their letters, case and length tell.

use super::text::{decode, is_residue_or_gap, is_space};
use crate::Alphabet;

/// The most lines that a title may have, besides comments and blank lines.
pub(super) const LONGEST_TITLE: usize = 100;

/// No word of a title has this many letters in a row.
pub(super) const LONGEST_WORD: usize = 25;

/// Words that head a column of sequences, the surest first. The others may head names as well.
const SEQUENCE_HEADINGS: [&str; 2] = [
    "seq seqs sequence sequences sequenz secuencia sequenza",
    "aa adapter adapters barcode barcodes bases cdr dna epitope epitopes forward grna guide guides \
     junction motif oligo oligos peptide peptides primer primers probe probes protein proteins \
     protospacer reverse rna sgrna spacer spacers",
];

const NAME_HEADINGS: &str = "accession header id identifier label name names nom nombre seqid";

/// What R, pandas and spreadsheets write for an empty cell.
const MISSING: [&str; 7] = ["NA", "N/A", "#N/A", "n/a", "NaN", "NULL", "None"];

#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Look {
    Empty,
    /// It has characters that no sequence has.
    Text,
    /// Any word.
    Letters,
    /// Five to seven capitals: a peptide, or the symbol of a gene.
    Capitals,
    /// More capitals.
    Peptide,
    /// Four bases or more, or more letters in a row than a word has.
    Certain,
}

impl Look {
    pub(super) fn of(cell: &str) -> Self {
        let cell = sequence_in(cell);
        let letters = cell.bytes().filter(u8::is_ascii_alphabetic).count();
        let is_allowed = |mark| u8::try_from(mark).is_ok_and(is_residue_or_gap) || is_space(mark);
        let mut runs = cell.split(|mark: char| !mark.is_ascii_alphabetic());
        match letters {
            _ if cell.is_empty() => Self::Empty,
            _ if letters == 0 || !cell.chars().all(is_allowed) => Self::Text,
            _ if letters >= 4 && are_bases(cell) => Self::Certain,
            _ if runs.any(|run| run.len() > LONGEST_WORD) => Self::Certain,
            _ if cell.contains(|mark: char| mark.is_lowercase() || mark == '_') => Self::Letters,
            ..5 => Self::Letters,
            5..8 => Self::Capitals,
            _ if cell.contains(is_space) => Self::Capitals,
            _ => Self::Peptide,
        }
    }
}

/// What the sequences of one column or list have in common, and its heading lacks.
#[derive(Clone, Copy)]
pub(super) enum Kind {
    Bases,
    Capitals,
    Words,
}

impl Kind {
    pub(super) fn of<'a>(cells: impl Iterator<Item = &'a str>) -> Self {
        let (mut all, mut bases, mut capitals) = (0, 0, 0);
        for cell in cells.filter(|cell| Look::of(cell) >= Look::Letters) {
            all += 1;
            bases += usize::from(are_bases(cell));
            capitals += usize::from(!cell.contains(char::is_lowercase));
        }
        match all {
            _ if 2 * bases >= all => Self::Bases,
            _ if 2 * capitals >= all => Self::Capitals,
            _ => Self::Words,
        }
    }

    /// Whether a cell is meant as a sequence. One with a slip of the pen is, so that it is
    /// refused and not skipped.
    pub(super) fn admits(self, cell: &str) -> bool {
        let (look, cell) = (Look::of(cell), sequence_in(cell));
        let count = |test: fn(u8) -> bool| cell.bytes().filter(|&byte| test(byte)).count();
        let letters = count(|byte| byte.is_ascii_alphabetic());
        let capitals = count(|byte| byte.is_ascii_uppercase());
        match self {
            _ if look == Look::Certain || is_labelled(cell) => true,
            _ if letters == 0 => false,
            // PEPTIDE is the textbook's peptide.
            Self::Capitals if cell == "PEPTIDE" => true,
            _ if is_heading(cell) => false,
            Self::Bases => {
                look == Look::Peptide
                    || 10 * count(is_base) >= 7 * letters
                    || (capitals == letters || letters > 7)
                        && count(|byte| Alphabet::Dna.contains(byte)) == letters
            }
            // Small letters mark the modified residues of a peptide.
            Self::Capitals => {
                (capitals == letters || letters > 7 && 10 * capitals >= 7 * letters)
                    && !cell.contains(is_space)
            }
            Self::Words => !cell.contains(is_space),
        }
    }
}

fn is_base(letter: u8) -> bool {
    b"ACGTUN".contains(&letter.to_ascii_uppercase())
}

/// Whether all letters are nucleotide codes, and four in five are plain bases.
pub(super) fn are_bases(text: impl AsRef<[u8]>) -> bool {
    let letters = || (text.as_ref().iter().copied()).filter(u8::is_ascii_alphabetic);
    letters().all(|letter| is_base(letter) || Alphabet::Dna.contains(letter))
        && 5 * letters().filter(|&letter| is_base(letter)).count() >= 4 * letters().count()
}

/// Whether a cell has a sequence between other words, as a probe has between its dyes. Its column
/// is then taken, so that the error names the cell.
pub(super) fn is_labelled(cell: &str) -> bool {
    (cell.split(['-', '/', '[', ']']))
        .any(|part| part.len() >= 10 && Look::of(part) == Look::Certain)
}

/// A cell without the `5'-` and `-3'` of an order form. Empty for a missing value.
pub(super) fn sequence_in(cell: &str) -> &str {
    const PRIMES: [char; 3] = ['\'', '’', '′'];
    if MISSING.contains(&cell) {
        return "";
    }
    let start = cell
        .strip_prefix('5')
        .and_then(|rest| rest.strip_prefix(PRIMES));
    let cell = start.map_or(cell, |rest| rest.trim_start_matches([' ', '-']));
    let end = cell
        .strip_suffix(PRIMES)
        .and_then(|rest| rest.strip_suffix('3'));
    end.map_or(cell, |rest| rest.trim_end_matches([' ', '-']))
}

fn has_word(cell: &str, vocabulary: &str) -> bool {
    let mut words = cell.split(|mark: char| !mark.is_alphabetic());
    words.any(|word| (vocabulary.split(' ')).any(|known| known.eq_ignore_ascii_case(word)))
}

/// How surely the cell heads sequences: 0 is surest.
pub(super) fn heads_sequences(cell: &str) -> Option<usize> {
    // `seq1` and `primer 2` are names, but `CDR3` and `sequence (5'-3')` are headings.
    let stem = cell.trim_end_matches(|mark: char| mark.is_ascii_digit());
    let is_numbered = stem.len() < cell.len() && !has_word(stem, "cdr");
    (SEQUENCE_HEADINGS.iter())
        .position(|words| has_word(cell, words))
        .filter(|_| !is_numbered && !heads_names(cell))
}

pub(super) fn heads_names(cell: &str) -> bool {
    has_word(cell, NAME_HEADINGS)
}

pub(super) fn is_heading(cell: &str) -> bool {
    heads_sequences(cell).is_some() || heads_names(cell)
}

/// Whether valid residues spell a missing value, or the heading of a joined file.
pub(super) fn is_stray_word(text: &[u8]) -> bool {
    let word = text.trim_ascii();
    // Every record is asked, and few get as far as the vocabulary.
    let may_head = || word == b"SEQUENCE" || word.iter().any(u8::is_ascii_lowercase);
    word.len() <= "sequences".len()
        && (MISSING.iter().any(|missing| missing.as_bytes() == word)
            || may_head() && heads_sequences(&decode(word)).is_some())
}

/// Whether the text starts like `#1`, which is a name and no comment.
pub(super) fn is_row_number(text: &[u8]) -> bool {
    matches!(text, [b'#', b'0'..=b'9', ..])
}
