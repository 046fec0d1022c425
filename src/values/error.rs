//! What can go wrong in the library.

use std::io;

use super::printable::{place, printable};

/// Why a scoring, a sequence, a file or a run was refused.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A text is not a number that a [`Score`](crate::Score) holds exactly.
    #[error("{text:?} {reason}")]
    #[non_exhaustive]
    Number {
        /// The text as given.
        text: String,
        /// What is wrong with it.
        reason: &'static str,
    },
    /// No built-in matrix has this name.
    #[error("no built-in matrix is named {0:?}")]
    UnknownMatrix(String),
    /// The text of a matrix is malformed.
    #[error("line {line}: {reason}")]
    #[non_exhaustive]
    MatrixSyntax {
        /// The line at fault, counted from 1.
        line: usize,
        /// What is wrong with it.
        reason: String,
    },
    /// The scores, gap costs and mode do not make sense together.
    #[error("{0}")]
    Scoring(String),
    /// A sequence holds a letter that cannot be scored.
    #[error("{letter:?} at position {position} {reason}")]
    #[non_exhaustive]
    Letter {
        /// The letter.
        letter: char,
        /// Its place in the sequence, counted from 1.
        position: usize,
        /// Why it cannot be scored.
        reason: String,
    },
    /// Says which sequence was refused.
    #[error("{}{}: {cause}", if *role == Role::Query { "query" } else { "target" }, index.map_or(String::new(), |index| format!(" at index {index}")))]
    #[non_exhaustive]
    InSequence {
        /// In all against all, every sequence counts as a query.
        role: Role,
        /// In a batch, its place among the queries or the targets, counted from 0.
        index: Option<usize>,
        /// [`Error::Letter`] or [`Error::TooLong`].
        cause: Box<Error>,
    },
    /// An alignment has no equal in the other crate's type.
    #[error("the alignment cannot be converted: {reason}")]
    #[non_exhaustive]
    Conversion {
        /// What stands in the way.
        reason: &'static str,
    },
    /// A sequence is so long that a score could overflow.
    #[error("{length} residues are more than the {limit} that these scores allow")]
    #[non_exhaustive]
    TooLong {
        /// The length of the sequence.
        length: usize,
        /// The greatest length allowed.
        limit: usize,
    },
    /// Says where in the input something is wrong.
    #[error("{}: {}", place(file, *line, record.as_deref()), printable(&cause.to_string()))]
    #[non_exhaustive]
    InFile {
        /// The name of the file, or what stands for one.
        file: String,
        /// Counted from 1; 0 if no line is at fault.
        line: u64,
        /// The name of the record.
        record: Option<String>,
        /// What is wrong there.
        #[source]
        cause: Box<Error>,
    },
    /// A file could not be opened or written.
    #[error("{reason}")]
    #[non_exhaustive]
    Io {
        /// As the system reported it.
        kind: io::ErrorKind,
        /// The same in words.
        reason: String,
    },
    /// The bytes of a file are not what its format demands, or cannot be had.
    #[error("{0}")]
    Unreadable(String),
    /// The content of a file does not tell its [format](crate::ReaderBuilder::format).
    #[error("{0}")]
    UnknownFormat(String),
    /// The content of a sheet does not tell which [column](crate::ReaderBuilder::sequence_column) to read.
    #[error("{0}")]
    UnclearColumn(String),
    /// Some records look like DNA and some like protein.
    #[error("{0}")]
    MixedAlphabets(String),
    /// A record is DNA but for a few letters.
    #[error("this looks like DNA, but {letter:?} at position {position} is not a nucleotide")]
    #[non_exhaustive]
    StrayLetter {
        /// The first of them.
        letter: char,
        /// Its place in the sequence, counted from 1.
        position: usize,
    },
    /// Records that are paired by their position do not come out even.
    #[error("{0}")]
    Unpaired(String),
    /// The records that must be held at once are too many or too long.
    #[error("{0}")]
    TooLarge(String),
    /// The format cannot show this comparison.
    #[error(transparent)]
    Unsuited(#[from] Misfit),
    /// A format needs a distance where the formula gives none.
    #[error("{query} and {target} differ too much for this distance to be defined")]
    #[non_exhaustive]
    UndefinedDistance {
        /// The name of the query.
        query: String,
        /// The name of the target.
        target: String,
    },
    /// A format needs a distance of two sequences that [overlap](crate::Comparison::min_overlap) too little.
    #[error("{query} and {target} overlap too little to have a distance")]
    #[non_exhaustive]
    NoOverlap {
        /// The name of the query.
        query: String,
        /// The name of the target.
        target: String,
    },
    /// A format that shows all pairs at once has been given too many.
    #[error("html and svg take at most {limit} pairs")]
    #[non_exhaustive]
    TooManyPairs {
        /// The most that it takes.
        limit: usize,
    },
    /// A file that was given as a shard is something else.
    #[error("this is not a shard")]
    NotAShard,
    /// A shard is damaged, or the shards are not those of one whole run.
    #[error("{0}")]
    Shards(String),
    /// A variable of the environment has a value that means nothing, or the build lacks a feature.
    #[error("{0}")]
    Environment(String),
    /// The run was stopped by its [`Cancel`](crate::Cancel).
    #[error("the run was cancelled")]
    Cancelled,
}

impl Error {
    /// Places this error in a file. Line 0 is no line.
    pub(crate) fn at(self, file: &str, line: u64, record: Option<&str>) -> Self {
        Self::InFile {
            file: file.into(),
            line,
            record: record.map(String::from),
            cause: Box::new(self),
        }
    }

    pub(crate) fn in_sequence(self, role: Role, index: Option<usize>) -> Self {
        let cause = Box::new(self);
        Self::InSequence { role, index, cause }
    }

    pub(crate) fn in_file(self, file: &str) -> Self {
        self.at(file, 0, None)
    }
}

impl From<io::Error> for Error {
    fn from(error: io::Error) -> Self {
        Self::Io {
            kind: error.kind(),
            reason: error.to_string(),
        }
    }
}

/// Why a format cannot show a comparison.
#[derive(Debug, Clone, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Misfit {
    /// A column or a value belongs to another measure: the name asked for, and that of the result.
    #[error("this run has no '{0}': its result is '{1}'")]
    OtherResult(&'static str, &'static str),
    /// A column has a meaning only in another kind of run: its name, and that kind.
    #[error("the column '{0}' belongs to {1}")]
    ForeignColumn(&'static str, &'static str),
    /// A column is asked for twice.
    #[error("the column '{0}' is named twice")]
    RepeatedColumn(&'static str),
    /// The format of this name holds nucleotides only.
    #[error("{0} holds nucleotides only, and these sequences are protein")]
    Protein(&'static str),
    /// What is named needs residues, and was given texts.
    #[error("{0} needs residues, and this is text")]
    Text(&'static str),
    /// A matrix was asked of pairs by position, or of each query's best.
    #[error("a matrix has a cell for every pair")]
    SparseMatrix,
    /// The format of this name was asked of sites, or of a search.
    #[error("{0} shows one result for every pair, and this run has none or several")]
    SeveralHits(&'static str),
    /// PHYLIP was asked of a run that drops pairs.
    #[error("phylip needs every pair, so it takes no filter")]
    FilteredPhylip,
    /// PHYLIP was asked of two sets.
    #[error("phylip compares the records of one file")]
    RectangularPhylip,
    /// PHYLIP was asked of a run whose results depend on the order of a pair.
    #[error(
        "phylip needs one distance for both orders of a pair, which this mode or matrix does not give"
    )]
    AsymmetricPhylip,
    /// PHYLIP was asked of a value that is no distance.
    #[error("phylip holds distances")]
    NoDistance,
    /// A sequence is too long for the table: the limit, and its length.
    #[error("table shows sequences of up to {0} letters, and this one has {1}")]
    LongSequence(usize, usize),
    /// Clusters were asked of two sets.
    #[error("clusters are groups within one set of records")]
    ClustersOfTwoSets,
    /// Clusters were asked of a run that keeps every pair.
    #[error("clusters need a threshold")]
    NoThreshold,
    /// The table was asked of a circle.
    #[error("table shows one rotation, and this record is taken as a circle")]
    CircularTable,
    /// A name is too long for SAM: the limit, and its length.
    #[error("SAM allows names of {0} characters, and this one takes {1}")]
    LongName(usize, usize),
    /// The format of this name cannot be computed in shards.
    #[error("{0} shows a whole run at once")]
    Indivisible(&'static str),
}

/// One of the two sequences of a pair.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Role {
    /// The first.
    Query,
    /// The second.
    Target,
}
