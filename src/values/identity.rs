//! Shares of an alignment: identity under each denominator in use, and coverage.

use crate::{Counts, Score};

/// What the number of identical columns is divided by.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq)]
pub(crate) enum Identity {
    #[default]
    Columns,
    EndGaps,
    GapFree,
    Shorter,
    GapCompressed,
}

impl Identity {
    pub(crate) const ALL: [Self; 5] = [
        Self::Columns,
        Self::EndGaps,
        Self::GapFree,
        Self::Shorter,
        Self::GapCompressed,
    ];

    /// As `--identity` takes it.
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Columns => "columns",
            Self::EndGaps => "end-gaps",
            Self::GapFree => "gap-free",
            Self::Shorter => "shorter",
            Self::GapCompressed => "gap-compressed",
        }
    }

    /// The denominator in words, with tools that use it.
    pub(crate) fn meaning(self) -> &'static str {
        match self {
            Self::Columns => "Aligned columns, with gaps but without free overhangs (BLAST, water)",
            Self::EndGaps => "Aligned columns and every residue outside them (needle)",
            Self::GapFree => "Columns without a gap (SDT)",
            Self::Shorter => "The length of the shorter sequence (CD-HIT)",
            Self::GapCompressed => "Columns without a gap, and one for each gap (minimap2)",
        }
    }

    /// The denominator for an alignment of two sequences of these whole `lengths`.
    pub(crate) fn denominator(self, counts: &Counts, lengths: [usize; 2]) -> usize {
        let paired = counts.matches + counts.mismatches;
        match self {
            Self::Columns => counts.length,
            Self::EndGaps => lengths[0] + lengths[1] - paired,
            Self::GapFree => paired,
            Self::Shorter => lengths[0].min(lengths[1]),
            Self::GapCompressed => paired + counts.gap_opens,
        }
    }

    pub(crate) fn of(self, counts: &Counts, lengths: [usize; 2]) -> Share {
        Share::new(counts.matches, self.denominator(counts, lengths))
    }
}

/// An exact fraction. A share of nothing is zero.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Share {
    part: u64,
    whole: u64,
}

impl Share {
    pub(crate) fn new(part: usize, whole: usize) -> Self {
        Self {
            part: part as u64,
            whole: whole.max(1) as u64,
        }
    }

    pub(crate) fn reaches(self, percent: Score) -> bool {
        i128::from(self.part) * i128::from(100 * Score::ONE)
            >= i128::from(percent.millionths()) * i128::from(self.whole)
    }

    /// The nearest number of `steps`ths, except that only the whole gives all of them.
    pub(crate) fn rounded(self, steps: u64) -> u64 {
        let nearest = (2 * self.part * steps + self.whole) / (2 * self.whole);
        nearest.min(steps - u64::from(self.part < self.whole))
    }

    pub(crate) fn to_f64(self) -> f64 {
        self.part as f64 / self.whole as f64
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_the_whole_rounds_to_all() {
        assert_eq!(Share::new(2, 3).rounded(1000), 667);
        assert_eq!(Share::new(99_999, 100_000).rounded(1000), 999);
        assert_eq!(Share::new(7, 7).rounded(1000), 1000);
        assert_eq!(Share::new(0, 0).rounded(1000), 0);
    }
}
