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
    /// One sequence of a batch was refused.
    #[error("{role} at index {index}: {cause}")]
    #[non_exhaustive]
    InBatch {
        /// `query` or `target`; in all against all, `sequence`.
        role: &'static str,
        /// Its place among those, counted from 0.
        index: usize,
        /// Why it was refused.
        cause: Box<Error>,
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
