//! Edit distance and longest common subsequence of any two byte strings.

use std::sync::LazyLock;

use crate::engine::kernel::words;
use crate::engine::monitor::Unmonitored;
use crate::{Aligner, AlignerBuilder, Alphabet, Operation, Score};

static EDIT: LazyLock<Aligner> = LazyLock::new(|| with_defaults(AlignerBuilder::edit_distance));
static LCS: LazyLock<Aligner> = LazyLock::new(|| with_defaults(AlignerBuilder::lcs));

fn with_defaults(objective: fn(AlignerBuilder) -> AlignerBuilder) -> Aligner {
    objective(Aligner::builder(Alphabet::Protein))
        .build()
        .expect("the defaults are valid")
}

/// The least number of substitutions, insertions and deletions that turn `a` into `b`.
///
/// Any bytes will do, and case matters. For residues, other modes or the edit script, see
/// [`AlignerBuilder::edit_distance`].
///
/// # Panics
///
/// If either has more than a billion bytes.
///
/// ```
/// assert_eq!(seqcmp::edit_distance(b"SNOWY", b"SUNNY"), 3);
/// ```
pub fn edit_distance(a: &[u8], b: &[u8]) -> usize {
    words::edit_distance(a, b)
        .unwrap_or_else(|| (EDIT.method.score_symbols(a, b).millionths() / Score::ONE) as usize)
}

/// A longest common subsequence of `a` and `b`.
///
/// Any bytes will do, and case matters. For residues or the positions, see [`AlignerBuilder::lcs`].
///
/// # Panics
///
/// If either has more than a billion bytes.
///
/// ```
/// assert_eq!(seqcmp::lcs(b"ABCB", b"BDCAB"), b"BCB");
/// ```
pub fn lcs(a: &[u8], b: &[u8]) -> Vec<u8> {
    let (mut common, mut rest) = (Vec::new(), a);
    let alignment = LCS.method.align_symbols(a, b, &Unmonitored);
    for (operation, length) in alignment.expect("nothing cancels it").runs() {
        if operation == Operation::Match {
            common.extend_from_slice(&rest[..length]);
        }
        if operation != Operation::Deletion {
            rest = &rest[length..];
        }
    }
    common
}
