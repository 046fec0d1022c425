//! Identity under each denominator in use.

use super::named::named_enum;
use crate::Counts;

named_enum! {
    /// What the number of identical columns is divided by.
    pub enum Identity {
        /// Aligned columns, with gaps but without free overhangs (BLAST, water)
        Columns = "columns",
        /// Aligned columns and every residue outside them (needle)
        EndGaps = "end-gaps",
        /// Columns without a gap (SDT)
        GapFree = "gap-free",
        /// The length of the shorter sequence (CD-HIT)
        Shorter = "shorter",
        /// Columns without a gap, and one for each gap (minimap2)
        GapCompressed = "gap-compressed",
    }
}

impl Identity {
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
}
