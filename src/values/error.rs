//! What can go wrong in the library.

/// Why a scoring or a sequence was refused.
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
}

/// One of the two sequences of a pair.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash)]
pub enum Role {
    /// The first.
    Query,
    /// The second.
    Target,
}
