//! The kinds of sequence file.

use super::fault::Fault;
use super::flat;
use super::lines::Lines;
use super::parser::Parser;

#[derive(Debug, Clone, Copy)]
pub(super) enum Syntax {
    Fasta,
    Fastq,
    /// GenBank, EMBL or UniProt.
    Flat,
}

impl Syntax {
    /// The one whose records start with the current line.
    pub(super) fn starting(lines: &Lines) -> Option<Self> {
        match lines.mark()? {
            b'>' => Some(Self::Fasta),
            b'@' => Some(Self::Fastq),
            _ => flat::starts_entry(lines.piece()).then_some(Self::Flat),
        }
    }

    /// Reads a record, if one is left.
    pub(super) fn read(self, parser: &mut Parser) -> Result<bool, Fault> {
        match self {
            Self::Fasta => parser.read_fasta(),
            Self::Fastq => parser.read_fastq(),
            Self::Flat => parser.read_flat(),
        }
    }
}
