//! What a reader can be told, where it would otherwise guess.

use crate::values::named::named_enum;

named_enum! {
    /// A kind of sequence file.
    pub enum InputFormat {
        /// Records that start with >
        Fasta = "fasta",
        /// Records that start with @, with qualities
        Fastq = "fastq",
        /// GenBank or GenPept
        Genbank = "genbank",
        /// EMBL or UniProt
        Embl = "embl",
        /// One sequence without a header, on any number of lines
        Bare = "bare",
        /// One sequence to a line
        List = "list",
        /// A row for each record, with commas or semicolons
        Csv = "csv",
        /// A row for each record, with tabs
        Tsv = "tsv",
        /// A Sanger trace (.ab1)
        Abi = "abi",
        /// A SnapGene map (.dna)
        Snapgene = "snapgene",
        /// A Clustal alignment
        Clustal = "clustal",
        /// Stockholm alignments
        Stockholm = "stockholm",
        /// PHYLIP alignments; interleaved, where in doubt
        Phylip = "phylip",
        /// PHYLIP alignments; one whole sequence after another, where in doubt
        PhylipSequential = "phylip-sequential",
    }
}

named_enum! {
    /// What a record is called.
    pub enum Names {
        /// The first word of its header
        Word = "word",
        /// Its whole header
        Header = "header",
        /// Its file's name without the extension; from the second record on, with _2, _3 and so on
        File = "file",
    }
}

/// The settings of a [`Reader`](crate::Reader). One builder may open any number of files.
///
/// ```
/// let sheet = &b"id,forward,reverse\np1,ACGTAC,TTGCAA\n"[..];
/// let mut reader = seqcmp::Reader::builder().sequence_column("reverse").read("primers", sheet)?;
/// let record = reader.next().unwrap()?;
/// assert_eq!((record.name(), record.letters()), ("p1", &b"TTGCAA"[..]));
/// # Ok::<(), seqcmp::Error>(())
/// ```
#[derive(Debug, Clone)]
#[must_use]
pub struct ReaderBuilder {
    pub(super) format: Option<InputFormat>,
    pub(super) names: Names,
    pub(super) sequence_column: Option<String>,
    pub(super) name_column: Option<String>,
}

impl Default for ReaderBuilder {
    fn default() -> Self {
        Self {
            format: None,
            names: Names::Word,
            sequence_column: None,
            name_column: None,
        }
    }
}

impl ReaderBuilder {
    /// Settles any guess at the format. A file that has the header or the signature of another
    /// format is still read as that, so one setting serves a list and the genome beside it.
    pub fn format(mut self, format: InputFormat) -> Self {
        self.format = Some(format);
        self
    }

    /// What the records are called.
    pub fn names(mut self, names: Names) -> Self {
        self.names = names;
        self
    }

    /// The column of a CSV or TSV file that holds the sequences: its heading, or its number from 1.
    pub fn sequence_column(mut self, column: impl Into<String>) -> Self {
        self.sequence_column = Some(column.into());
        self
    }

    /// Likewise, the column that holds the names.
    pub fn name_column(mut self, column: impl Into<String>) -> Self {
        self.name_column = Some(column.into());
        self
    }
}
