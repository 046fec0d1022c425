//! Bytes to records.

use std::ffi::OsStr;
use std::fmt::Display;
use std::io::BufRead;
use std::path::Path;

use crate::{Alphabet, Matrix};

/// One sequence of a file.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub(crate) struct Record {
    pub(crate) name: String,
    pub(crate) description: String,
    /// Upper case: A to Z and `*`.
    pub(crate) letters: Vec<u8>,
    pub(crate) quality: Option<Vec<u8>>,
    /// The line of the header, counted from 1.
    pub(crate) line: u64,
}

/// Why a file was refused.
#[derive(Debug, thiserror::Error)]
#[error("{0}")]
pub(crate) struct InputError(String);

impl InputError {
    pub(crate) fn in_record(label: &str, record: &Record, cause: impl Display) -> Self {
        Self(format!(
            "{label}, line {}, record {}: {cause}",
            record.line, record.name
        ))
    }
}

/// The records of one file.
pub(crate) struct Reader {
    label: String,
    records: std::vec::IntoIter<Record>,
}

impl Reader {
    pub(crate) fn open(path: &Path) -> Result<Self, InputError> {
        let label = path.display().to_string();
        let failed = |error| InputError(format!("{label}: {error}"));
        let source: Box<dyn std::io::Read> = if path == Path::new("-") {
            Box::new(std::io::stdin())
        } else {
            Box::new(std::fs::File::open(path).map_err(failed)?)
        };
        let mut records: Vec<Record> = Vec::new();
        for (line, text) in (1..).zip(std::io::BufReader::new(source).lines()) {
            let text = text.map_err(failed)?;
            if let Some(header) = text.strip_prefix('>') {
                let (name, description) = header.split_once(' ').unwrap_or((header, ""));
                records.push(Record {
                    name: name.into(),
                    description: description.into(),
                    line,
                    ..Record::default()
                });
            } else if let Some(record) = records.last_mut() {
                record.letters.extend(text.to_ascii_uppercase().bytes());
            } else {
                return Err(InputError(format!(
                    "{label}, line {line}: expected a FASTA header"
                )));
            }
        }
        Ok(Self {
            label,
            records: records.into_iter(),
        })
    }

    pub(crate) fn notes(&self) -> Vec<String> {
        Vec::new()
    }

    pub(crate) fn label(&self) -> &str {
        &self.label
    }

    pub(crate) fn fraction_read(&self) -> Option<f64> {
        None
    }
}

impl Iterator for Reader {
    type Item = Result<Record, InputError>;

    fn next(&mut self) -> Option<Self::Item> {
        self.records.next().map(Ok)
    }
}

/// Tells DNA from protein.
#[derive(Debug, Default)]
pub(crate) struct Detector {
    protein: bool,
}

impl Detector {
    pub(crate) fn observe(&mut self, _label: &str, record: &Record) -> Result<(), InputError> {
        self.protein |= record
            .letters
            .iter()
            .any(|&letter| Alphabet::Dna.code(letter).is_none());
        Ok(())
    }

    pub(crate) fn alphabet(&self) -> Alphabet {
        if self.protein {
            Alphabet::Protein
        } else {
            Alphabet::Dna
        }
    }
}

pub(crate) fn read_matrix(name_or_path: &OsStr) -> Result<Matrix, InputError> {
    Matrix::builtin(&name_or_path.to_string_lossy())
        .or_else(|_| read_costs(Path::new(name_or_path)))
}

pub(crate) fn read_costs(path: &Path) -> Result<Matrix, InputError> {
    let label = path.display().to_string();
    let text =
        std::fs::read_to_string(path).map_err(|error| InputError(format!("{label}: {error}")))?;
    Matrix::parse(&label, &text).map_err(|error| InputError(format!("{label}, {error}")))
}
