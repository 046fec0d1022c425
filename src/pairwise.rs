//! One pair: bounds, Hirschberg's split, and the choice of kernel.

pub(crate) mod reference;

use crate::scoring::Scheme;
use crate::{Alignment, FreeEnds, Mode, Score};

/// Which family of kernels computes a comparison.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Measure {
    Weighted,
    Edit,
    Lcs,
}

/// Everything that decides a pair's result.
#[derive(Debug, Clone)]
pub(crate) struct Method {
    pub(crate) measure: Measure,
    pub(crate) scheme: Scheme,
    pub(crate) mode: Mode,
    pub(crate) symmetric: bool,
    pub(crate) longest_sequence: usize,
}

impl Method {
    pub(crate) fn new(measure: Measure, scheme: Scheme, mode: Mode) -> Self {
        let free = |end| mode.free_ends().contains(end);
        Self {
            symmetric: scheme == scheme.transposed()
                && free(FreeEnds::QUERY_START) == free(FreeEnds::TARGET_START)
                && free(FreeEnds::QUERY_END) == free(FreeEnds::TARGET_END),
            longest_sequence: scheme.longest_sequence(),
            measure,
            scheme,
            mode,
        }
    }

    pub(crate) fn align(&self, query: &[u8], target: &[u8]) -> Alignment {
        let pair = |a: u8, b: u8| self.scheme.pairs[usize::from(a)][usize::from(b)];
        reference::align(query, target, pair, &self.scheme, self.mode)
    }

    pub(crate) fn score(&self, query: &[u8], target: &[u8]) -> Score {
        self.align(query, target).score
    }

    /// For `Edit` and `Lcs`: compares any symbols, by equality alone.
    pub(crate) fn align_symbols<T: Copy + Eq + Into<u32>>(
        &self,
        query: &[T],
        target: &[T],
    ) -> Alignment {
        let pair = |a: T, b: T| self.scheme.pairs[0][usize::from(a != b)];
        reference::align(query, target, pair, &self.scheme, self.mode)
    }
}

/// The name of the vector level in use, or what is wrong with `SEQCMP_SIMD`.
pub(crate) fn vector_level() -> Result<&'static str, String> {
    Ok("scalar")
}
