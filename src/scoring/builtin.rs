//! The classic matrices: Henikoff's BLOSUM, Dayhoff's PAM and NCBI's NUC.4.4.

use crate::{Error, Matrix};

macro_rules! embedded {
    ($($name:literal),*) => {
        &[$(($name, include_str!(concat!("matrices/", $name, ".txt")))),*]
    };
}

const MATRICES: &[(&str, &str)] = embedded![
    "BLOSUM45", "BLOSUM50", "BLOSUM62", "BLOSUM80", "BLOSUM90", "PAM30", "PAM70", "PAM120",
    "PAM250", "NUC.4.4"
];

impl Matrix {
    /// A built-in matrix: BLOSUM45, 50, 62, 80 or 90, PAM30, 70, 120 or 250, or NUC.4.4.
    ///
    /// A letter that it lacks scores as its X (in NUC.4.4, as N).
    pub fn builtin(name: &str) -> Result<Self, Error> {
        let (name, text) = MATRICES
            .iter()
            .find(|(known, _)| known.eq_ignore_ascii_case(name))
            .ok_or_else(|| Error::UnknownMatrix(name.to_owned()))?;
        let (header, rows) = text.split_once('\n').unwrap_or_default();
        let letters: Vec<u8> = header.bytes().filter(|&byte| byte != b' ').collect();
        let values = rows.lines().flat_map(|row| row.split_whitespace().skip(1));
        Ok(Self {
            name: (*name).to_owned(),
            stand_in: Some(if letters.contains(&b'X') { b'X' } else { b'N' }),
            letters,
            values: values.map(|value| value.parse().ok()).collect(),
        })
    }
}
