//! The classic matrices: Henikoff's BLOSUM, Dayhoff's PAM and NCBI's NUC.4.4.

use crate::{Alphabet, Error, Matrix};

macro_rules! embedded {
    ($($name:literal),*) => {
        &[$(($name, include_str!(concat!("matrices/", $name, ".txt")))),*]
    };
}

const MATRICES: &[(&str, &str)] = embedded![
    "BLOSUM45",
    "BLOSUM50",
    "BLOSUM62",
    "BLOSUM80",
    "BLOSUM80-BLAST",
    "BLOSUM90",
    "PAM30",
    "PAM70",
    "PAM120",
    "PAM250",
    "NUC.4.4"
];

impl Matrix {
    pub(crate) fn default_for(alphabet: Alphabet) -> Result<Self, Error> {
        Self::builtin(match alphabet {
            Alphabet::Dna => "NUC.4.4",
            Alphabet::Protein => "BLOSUM62",
        })
    }

    /// A built-in matrix: BLOSUM45, 50, 62, 80 or 90, PAM30, 70, 120 or 250, or NUC.4.4.
    /// BLOSUM80 is in third bits, as in EMBOSS; BLOSUM80-BLAST is in half bits.
    ///
    /// Case is ignored, and EMBOSS's names (EBLOSUM62, EDNAFULL) serve too. A letter that the
    /// matrix lacks scores as its X (in NUC.4.4, as N).
    pub fn builtin(name: &str) -> Result<Self, Error> {
        let upper = name.to_ascii_uppercase();
        let wanted = match upper.strip_prefix('E').unwrap_or(&upper) {
            "DNAFULL" | "NUC44" | "NUC4.4" => "NUC.4.4",
            other => other,
        };
        let (name, text) = MATRICES
            .iter()
            .find(|(known, _)| *known == wanted)
            .ok_or_else(|| Error::UnknownMatrix(name.to_owned()))?;
        let matrix = Self::parse(name, text)?;
        Ok(Self {
            stand_in: Some(if matrix.letters.contains(&b'X') {
                b'X'
            } else {
                b'N'
            }),
            ..matrix
        })
    }

    /// The names that [`Matrix::builtin`] knows.
    pub fn builtin_names() -> impl Iterator<Item = &'static str> {
        MATRICES.iter().map(|&(name, _)| name)
    }
}
