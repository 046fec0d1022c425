//! Results to bytes.
//!
//! Every format is a header, then a body for each query that depends on that query's hits alone,
//! then a footer. Workers write the bodies; one [`Assembler`] puts them together in order.

mod collection;
mod columns;
mod distance;
mod entry;
mod fasta;
mod figure;
mod html;
mod jsonl;
mod markup;
mod matrix;
mod methods;
mod number;
mod paf;
mod pair;
mod regions;
mod row;
mod sam;
mod setup;
mod svg;
mod table;
mod text;
mod tsv;

use std::io::{self, Write};
use std::ops::Range;
use std::path::Path;

pub(crate) use columns::Column;
pub(crate) use entry::{Entry, Letters};
pub(crate) use matrix::Value;
pub(crate) use row::Group;
pub(crate) use sam::{is_mapped, write_as_secondary};
pub(crate) use setup::{Setup, Task};

use crate::comparison::Pairing;
use crate::files::compression::inner_extension;

/// An output format.
#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Format {
    /// A header line, then one row of --columns for each pair
    Tsv,
    /// The alignments, to read (EMBOSS srspair)
    Pair,
    /// SAM, with the targets as references
    Sam,
    /// PAF, with the CIGAR in cg:Z
    Paf,
    /// The two gapped rows; for lcs, the subsequence
    Fasta,
    /// One JSON object of --columns for each pair
    Jsonl,
    /// A tab-separated matrix of one --value
    Matrix,
    /// A distance matrix for tree builders
    Phylip,
    /// The dynamic-programming table with its path, for short sequences
    Table,
    /// A report for the browser, in one file
    Html,
    /// The report's main figure
    Svg,
    /// Stretches of even divergence, as BED on the target
    Regions,
}

impl Format {
    /// The format that a file's name stands for. A compression suffix is passed over.
    pub(crate) fn of_path(path: &Path) -> Option<Self> {
        match inner_extension(path)?.as_str() {
            "ndjson" | "json" => Some(Self::Jsonl),
            "fa" | "fas" | "fna" | "faa" | "afa" => Some(Self::Fasta),
            "htm" => Some(Self::Html),
            "bed" => Some(Self::Regions),
            "phy" => Some(Self::Phylip),
            "srspair" | "needle" | "water" => Some(Self::Pair),
            name => clap::ValueEnum::from_str(name, false).ok(),
        }
    }

    /// As `--format` takes it.
    pub(crate) fn name(self) -> String {
        let value = clap::ValueEnum::to_possible_value(&self);
        value.map_or_else(String::new, |value| value.get_name().into())
    }

    /// The writer of this format, or why it does not fit the run.
    pub(crate) fn report(self, setup: &Setup) -> Result<Box<dyn Report + '_>, String> {
        Ok(match self {
            Self::Tsv => Box::new(tsv::Tsv::new(setup)?),
            Self::Pair => Box::new(pair::PairView(setup)),
            Self::Sam => Box::new(sam::Sam::new(setup)?),
            Self::Paf => Box::new(paf::Paf(setup)),
            Self::Fasta => Box::new(fasta::Fasta(setup)),
            Self::Jsonl => Box::new(jsonl::Jsonl::new(setup)?),
            Self::Matrix => Box::new(matrix::Matrix::tabbed(setup)?),
            Self::Phylip => Box::new(matrix::Matrix::phylip(setup)?),
            Self::Table => Box::new(table::Table(setup)),
            Self::Html => Box::new(html::report(setup)),
            Self::Svg => Box::new(svg::report(setup)),
            Self::Regions => Box::new(regions::Bed),
        })
    }

    /// Whether the header names every target, so that none may be left to stream.
    pub(crate) fn lists_targets(self) -> bool {
        matches!(self, Self::Sam | Self::Matrix | Self::Phylip)
    }

    /// Whether the footer is made from all records and hits, so that nothing may stream.
    pub(crate) fn holds_all(self) -> bool {
        matches!(self, Self::Html | Self::Svg)
    }

    /// Whether names are keys to the format's readers, so that a changed one is worth a note.
    pub(crate) fn has_keys(self) -> bool {
        matches!(self, Self::Sam | Self::Phylip)
    }

    /// Whether the pairs of one file include each record with itself.
    pub(crate) fn has_diagonal(self) -> bool {
        matches!(self, Self::Matrix | Self::Phylip)
    }

    /// Whether one of a query's hits is marked as the best, so that each depends on the others.
    pub(crate) fn marks_best(self) -> bool {
        self == Self::Sam
    }

    /// Whether the bodies are the upper triangle of a symmetric matrix.
    pub(crate) fn is_mirrored(self, pairing: Pairing) -> bool {
        self.has_diagonal() && pairing == Pairing::Triangle
    }

    pub(crate) fn assembler(self, pairing: Pairing) -> Box<dyn Assembler> {
        if self.is_mirrored(pairing) {
            Box::new(matrix::Mirror::new(self == Self::Phylip))
        } else {
            Box::new(AsTheyCome)
        }
    }
}

/// One format, set up for one run.
pub(crate) trait Report: Sync {
    fn needs_path(&self) -> bool {
        true
    }

    /// The name as this format must write it, if that differs. Asked once for each record.
    fn label(&self, name: &str) -> Option<String>;

    /// Mends the labels of the targets as a set, before the header.
    fn settle_targets(&self, _targets: &mut [Entry]) {}

    /// Why this record cannot be shown, if so.
    fn refusal(&self, _entry: &Entry) -> Option<String> {
        None
    }

    /// `targets` is complete only if [`Format::lists_targets`].
    fn header(&self, _targets: &[Entry], _out: &mut Vec<u8>) {}

    /// Writes one query's hits, of which there may be none. An error ends the run.
    fn body(&self, group: &Group, out: &mut Vec<u8>) -> Result<(), String>;

    /// Writes the part of a body that some `targets` make up. `group` has just their hits.
    fn body_part(
        &self,
        group: &Group,
        _targets: Range<usize>,
        out: &mut Vec<u8>,
    ) -> Result<(), String> {
        self.body(group, out)
    }

    fn footer(&self, _out: &mut Vec<u8>) {}
}

/// Turns bodies, in the order of their queries, into what stands between header and footer.
pub(crate) trait Assembler {
    /// Takes the bodies of one or more whole queries.
    fn push(&mut self, bodies: &[u8], out: &mut dyn Write) -> io::Result<()>;
}

struct AsTheyCome;

impl Assembler for AsTheyCome {
    fn push(&mut self, bodies: &[u8], out: &mut dyn Write) -> io::Result<()> {
        out.write_all(bodies)
    }
}
