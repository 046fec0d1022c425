//! Matrices by name or from a file.

use std::io::{self, ErrorKind, Read};
use std::path::Path;

use super::source::{self, Source};
use super::text::decode;
use crate::{Error, Matrix};

const LARGEST_FILE: usize = 1_000_000;

impl Matrix {
    /// The built-in matrix of this name, or else the scores in this file, laid out as for
    /// [`Matrix::parse`]. The file may be compressed, or in UTF-16.
    pub fn read(name_or_path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = name_or_path.as_ref();
        Self::builtin(&path.to_string_lossy()).or_else(|_| {
            let names = Vec::from_iter(Self::builtin_names()).join(", ");
            let if_absent = format!("no such file, and no such built-in matrix; those are {names}");
            read(path, Self::parse, &if_absent)
        })
    }

    /// The costs in this file, laid out as for [`Matrix::parse_costs`].
    pub fn read_costs(path: impl AsRef<Path>) -> Result<Self, Error> {
        read(path.as_ref(), Self::parse_costs, "no such file")
    }
}

fn read(
    path: &Path,
    parse: fn(&str, &str) -> Result<Matrix, Error>,
    if_absent: &str,
) -> Result<Matrix, Error> {
    let label = source::label(path);
    let mut bytes = Vec::new();
    let size = Source::open(path).and_then(|source| {
        source
            .text
            .take(LARGEST_FILE as u64 + 1)
            .read_to_end(&mut bytes)
    });
    let cause = match size {
        Err(error) if error.kind() == ErrorKind::NotFound => {
            io::Error::new(error.kind(), if_absent).into()
        }
        Err(error) => error.into(),
        Ok(0) => Error::Unreadable("the file is empty".into()),
        Ok(size) if size > LARGEST_FILE => Error::Unreadable(format!(
            "the file is larger than the limit for a matrix, {LARGEST_FILE} bytes"
        )),
        Ok(_) => match parse(&label, &decode(&bytes)) {
            Ok(matrix) => return Ok(matrix),
            Err(Error::MatrixSyntax { line, reason }) => {
                return Err(Error::Unreadable(reason).at(&label, line as u64, None));
            }
            Err(error) => error,
        },
    };
    Err(cause.in_file(&label))
}
