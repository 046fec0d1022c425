//! An upper bound on scores from the longest common subsequence of *doublets*: the two bases at each
//! position. It is bit-parallel, and tells strangers from relatives that share few k-mers.
//!
//! A path with `M` matches in `R` runs pairs `M - R` doublets, in order, so at most `L`, the length of
//! that subsequence. Between two runs lies one of `X` mismatches or `G` gaps. With `n` the shorter
//! length, and any `a` from 0 to the least of `match`, `open` and `(match - mismatch) / 2`:
//!
//! ```text
//! score <= match * M + mismatch * X - open * G
//!       <= a * (L + X + G + 1) + (match - a) * (n - X) + mismatch * X - open * G
//!       <= a * (L + 1) + (match - a) * n
//! ```

use std::sync::LazyLock;

use super::pairs::{Batch, Pair};
use crate::engine::scheme::Scheme;
use crate::engine::single::Method;
use crate::engine::single::losses::{BASES, Losses};
use crate::values::sequence::PADDING;
use crate::{Alphabet, Matrix, Measure, Mode};

/// Shorter sequences cost little to score, and longer ones gain more from pruning.
const LENGTHS: std::ops::Range<usize> = 200..2500;

/// Even strangers have this many doublets of a hundred in common.
const CHANCE: i64 = 42;

/// Finds the length of a longest common subsequence.
pub(super) static LCS: LazyLock<Method> = LazyLock::new(|| {
    let matrix = Matrix::from_fn("", |a, b| (a == b).then_some(1.into()));
    let scheme = Scheme::new(Alphabet::Protein, &matrix, Default::default(), false);
    let scheme = scheme.expect("the scoring is valid");
    Method::new(Alphabet::Protein, Measure::Lcs, scheme, Mode::Global)
});

/// The doublets of one sequence, in which any other letter counts as some base.
#[derive(Default)]
pub(super) struct Doublets {
    pub(super) codes: Vec<u8>,
    /// By side: the most that those other letters score above the bases that stand for them.
    allowance: [i64; 2],
}

impl Doublets {
    pub(super) fn new(losses: &Losses, codes: &[u8]) -> Self {
        let doublet = |(a, b): (&u8, &u8)| a % BASES * BASES + b % BASES;
        let doublets = codes.iter().zip(&codes[1..]).map(doublet);
        let allowance = |side| {
            let others = codes.iter().filter(|&&code| code >= BASES);
            others
                .map(|&code| (losses.gain(side, code) - losses.mismatched).max(0))
                .sum()
        };
        Self {
            codes: doublets
                .map(|code| code + u8::from(code == PADDING))
                .collect(),
            allowance: [0, 1].map(allowance),
        }
    }

    /// The bound on a pair with a subsequence of `common` doublets.
    pub(super) fn ceiling(
        batch: &Batch,
        losses: &Losses,
        [query, target]: [&Self; 2],
        common: i64,
    ) -> i64 {
        let shorter = query.codes.len().min(target.codes.len()) as i64 + 1;
        of_bases(batch, losses, shorter, common) + query.allowance[0] + target.allowance[1]
    }

    /// Whether the bound is cheap beside the score, and could come out below `floor`.
    pub(super) fn are_worth_it(batch: &Batch, losses: &Losses, pair: Pair, floor: i64) -> bool {
        let (query, target) = batch.codes(pair);
        let shorter = query.len().min(target.len()) as i64;
        !batch.method.is_bit_parallel()
            && LENGTHS.contains(&query.len())
            && LENGTHS.contains(&target.len())
            && of_bases(batch, losses, shorter, shorter * CHANCE / 100) < floor
    }
}

fn of_bases(batch: &Batch, losses: &Losses, shorter: i64, common: i64) -> i64 {
    let (matched, open) = (losses.matched, batch.method.scheme.open);
    let twice_a = (2 * matched.min(open)).min(matched - losses.mismatched);
    (twice_a * (common + 1) + (2 * matched - twice_a) * shorter) / 2
}
