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
        /// Columns without a gap
        GapFree = "gap-free",
        /// The length of the shorter sequence
        Shorter = "shorter",
        /// Columns without a gap, and one for each gap (minimap2)
        GapCompressed = "gap-compressed",
    }
}

impl Identity {
    /// The denominator, given the residues `outside` the alignment and those of the `shorter` sequence.
    pub(crate) fn denominator(
        self,
        counts: &Counts,
        outside: impl FnOnce() -> usize,
        shorter: usize,
    ) -> usize {
        let paired = counts.matches + counts.mismatches;
        match self {
            Self::Columns => paired + counts.gaps,
            Self::EndGaps => paired + counts.gaps + outside(),
            Self::GapFree => paired,
            Self::Shorter => shorter,
            Self::GapCompressed => paired + counts.gap_opens,
        }
    }
}
