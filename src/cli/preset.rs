//! Other tools' default settings, with their gap costs in our convention.

use crate::comparison::aligner::DEFAULT_GAPS;
use crate::values::identity::Identity;
use crate::{Alphabet, Error, Matrix, Mode, Score};

#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(super) enum Preset {
    /// EMBOSS needle: overlap, gaps 10/0.5, identity with end gaps
    Needle,
    /// EMBOSS water: local, gaps 10/0.5
    Water,
    /// EMBOSS stretcher: global, gaps 12/2 for protein and 16/4 for DNA
    Stretcher,
    /// BLAST's blastn task: local, match 2, mismatch -3, gaps 7/2
    Blastn,
    /// BLAST's blastp: local, BLOSUM62, gaps 12/1
    Blastp,
}

/// What options fall back on: a preset's settings, or without one, seqcmp's own.
#[derive(Debug, Clone, Copy)]
pub(super) struct Defaults(pub(super) Option<Preset>);

impl Defaults {
    pub(super) fn mode(self) -> Mode {
        match self.0 {
            None | Some(Preset::Stretcher) => Mode::Global,
            Some(Preset::Needle) => Mode::Overlap,
            Some(Preset::Water | Preset::Blastn | Preset::Blastp) => Mode::Local,
        }
    }

    pub(super) fn identity(self) -> Identity {
        match self.0 {
            Some(Preset::Needle) => Identity::EndGaps,
            _ => Identity::Columns,
        }
    }

    pub(super) fn alphabet(self) -> Option<Alphabet> {
        match self.0? {
            Preset::Blastn => Some(Alphabet::Dna),
            Preset::Blastp => Some(Alphabet::Protein),
            _ => None,
        }
    }

    pub(super) fn matrix(self, alphabet: Alphabet) -> Result<Matrix, Error> {
        match self.0 {
            Some(Preset::Blastn) => Ok(Matrix::match_mismatch(2, -3)),
            _ => Matrix::default_for(alphabet),
        }
    }

    /// Open and extend. BLAST charges both for a gap's first residue, so its 5/2 is our 7/2.
    pub(super) fn gaps(self, alphabet: Alphabet) -> (Score, Score) {
        let (open, extend) = match (self.0, alphabet) {
            (Some(Preset::Stretcher), Alphabet::Dna) => (16, 4),
            (Some(Preset::Stretcher), Alphabet::Protein) => (12, 2),
            (Some(Preset::Blastn), _) => (7, 2),
            (Some(Preset::Blastp), _) => (12, 1),
            _ => return DEFAULT_GAPS,
        };
        (open.into(), extend.into())
    }
}
