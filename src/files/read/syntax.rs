//! The kinds of sequence file, each with what it must remember between records.

use super::aligned::Dialect;
use super::fault::Fault;
use super::flat;
use super::lines::Lines;
use super::parser::Parser;
use super::residues::Rows;
use super::sheet::Sheet;

pub(super) enum Syntax {
    Fasta,
    Fastq,
    /// GenBank, EMBL or UniProt.
    Flat,
    List,
    Sheet(Box<Sheet>),
    /// With the rows that are read and not yet handed on.
    Aligned(Dialect, Rows),
    Abi,
    Snapgene,
    Ended,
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

    pub(super) fn aligned(dialect: Dialect) -> Self {
        Self::Aligned(dialect, Rows::new())
    }

    /// Reads a record, if one is left.
    #[inline]
    pub(super) fn read(&mut self, parser: &mut Parser) -> Result<bool, Fault> {
        match self {
            Self::Fasta => parser.read_fasta(),
            Self::Fastq => parser.read_fastq(),
            Self::Flat => parser.read_flat(),
            Self::List => parser.read_listed(),
            Self::Sheet(sheet) => parser.read_row(sheet),
            Self::Aligned(dialect, rows) => parser.read_aligned(*dialect, rows),
            Self::Abi => {
                *self = Self::Ended;
                parser.read_abi().map(|()| true)
            }
            Self::Snapgene => {
                *self = Self::Ended;
                parser.read_snapgene().map(|()| true)
            }
            Self::Ended => Ok(false),
        }
    }
}
