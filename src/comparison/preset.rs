//! Other tools' default settings.

use crate::values::named::named_enum;
use crate::{Aligner, AlignerBuilder, Alphabet, Comparison, Identity, Matrix, Mode};

named_enum! {
    /// Another tool's mode, scoring and identity, as a start for settings of your own.
    ///
    /// ```
    /// use seqcmp::{Alphabet, Preset};
    ///
    /// let aligner = Preset::Blastp.aligner(Alphabet::Protein).build()?;
    /// assert_eq!(aligner.gaps(), (12.into(), 1.into()));
    /// let best_five = Preset::Blastp.comparison(aligner).top(5);
    /// # Ok::<(), seqcmp::Error>(())
    /// ```
    pub enum Preset {
        /// EMBOSS needle: overlap, gaps 10/0.5, identity with end gaps
        Needle = "needle",
        /// EMBOSS water: local, gaps 10/0.5
        Water = "water",
        /// EMBOSS stretcher: global, gaps 12/2 for protein and 16/4 for DNA
        Stretcher = "stretcher",
        /// BLAST's blastn task: local, match 2, mismatch -3, gaps 7/2
        Blastn = "blastn",
        /// BLAST's blastp: local, BLOSUM62, gaps 12/1
        Blastp = "blastp",
    }
}

impl Preset {
    /// The only molecule that the tool is for, if so.
    pub fn alphabet(self) -> Option<Alphabet> {
        match self {
            Self::Blastn => Some(Alphabet::Dna),
            Self::Blastp => Some(Alphabet::Protein),
            _ => None,
        }
    }

    /// The tool's mode and scoring.
    pub fn aligner(self, alphabet: Alphabet) -> AlignerBuilder {
        let builder = Aligner::builder(alphabet);
        // BLAST charges both its costs for a gap's first residue, so its 5/2 is our 7/2.
        match (self, alphabet) {
            (Self::Needle, _) => builder.mode(Mode::Overlap),
            (Self::Water, _) => builder.mode(Mode::Local),
            (Self::Stretcher, Alphabet::Dna) => builder.gaps(16, 4),
            (Self::Stretcher, Alphabet::Protein) => builder.gaps(12, 2),
            (Self::Blastn, _) => {
                (builder.mode(Mode::Local).gaps(7, 2)).matrix(Matrix::match_mismatch(2, -3))
            }
            (Self::Blastp, _) => builder.mode(Mode::Local).gaps(12, 1),
        }
    }

    /// The tool's way of counting, with any aligner.
    pub fn comparison(self, aligner: Aligner) -> Comparison {
        let comparison = Comparison::new(aligner);
        match self {
            Self::Needle => comparison.identity(Identity::EndGaps),
            _ => comparison,
        }
    }
}
