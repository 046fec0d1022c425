//! The formats, by name.

use std::io::Write;
use std::path::Path;

use super::clusters::Members;
use super::tally::TallyLines;
use super::vcf::Genotypes;
use crate::Error;
use crate::files::compression::inner_extension;
use crate::values::named::named_enum;

named_enum! {
    /// An output format.
    pub enum Format {
        /// A header line, then a row of columns for each result
        Tsv = "tsv",
        /// The alignments, to read (EMBOSS srspair)
        Pair = "pair",
        /// SAM, with the targets as references
        Sam = "sam",
        /// PAF, with the CIGAR in cg:Z
        Paf = "paf",
        /// The two gapped rows; for lcs, the subsequence
        Fasta = "fasta",
        /// One JSON object of columns for each result
        Jsonl = "jsonl",
        /// A tab-separated matrix of one value
        Matrix = "matrix",
        /// A distance matrix for tree builders
        Phylip = "phylip",
        /// The dynamic-programming table with its path, for short sequences
        Table = "table",
        /// A report for the browser, in one file
        Html = "html",
        /// The report's main figure
        Svg = "svg",
        /// Stretches of even divergence, as BED on the target
        Regions = "regions",
        /// The mutations of all queries, with a genotype for each
        Vcf = "vcf",
        /// For each record of one set, the cluster that its hits join it to
        Clusters = "clusters",
        /// The place of each hit on its target
        Bed = "bed",
        /// The twelve columns of BLAST's tables, for a search
        Blast6 = "blast6",
        /// As tsv, separated by commas
        Csv = "csv",
        /// The report's main figure, as a picture
        Png = "png",
    }
}

impl Format {
    /// The format that a file's name stands for. A compression suffix is passed over.
    pub fn of_path(path: impl AsRef<Path>) -> Option<Self> {
        match inner_extension(path.as_ref())?.as_str() {
            "ndjson" | "json" => Some(Self::Jsonl),
            "fa" | "fas" | "fna" | "faa" | "afa" => Some(Self::Fasta),
            "htm" => Some(Self::Html),
            "bed" => Some(Self::Regions),
            "m8" => Some(Self::Blast6),
            "phy" => Some(Self::Phylip),
            "srspair" | "needle" | "water" => Some(Self::Pair),
            name => Self::named(name),
        }
    }

    /// What makes the output of the formatter's bytes, if those are not the output themselves.
    pub(crate) fn tally(self) -> Option<TallyLines> {
        match self {
            Self::Vcf => Some(TallyLines::new(Genotypes::default())),
            Self::Clusters => Some(TallyLines::new(Members::default())),
            _ => None,
        }
    }

    /// Lets `write` write what a formatter does, and gives `out` the output.
    pub(crate) fn finish(
        self,
        out: &mut dyn Write,
        write: impl FnOnce(&mut dyn Write) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let Some(mut lines) = self.tally() else {
            return write(out);
        };
        write(&mut lines)?;
        Ok(lines.tally.write(out)?)
    }

    pub(crate) fn named(name: &str) -> Option<Self> {
        Self::ALL
            .iter()
            .copied()
            .find(|format| format.name() == name)
    }
}
