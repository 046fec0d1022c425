//! Matrices by name or from a file.

use std::ffi::OsStr;
use std::io::{ErrorKind, Read};
use std::path::Path;

use super::InputError;
use super::source::{self, Source};
use super::text::decode;
use crate::{Error, Matrix};

const LARGEST_FILE: usize = 1_000_000;

/// The built-in matrix of this name, or else the scores in this file.
pub(crate) fn read_matrix(name_or_path: &OsStr) -> Result<Matrix, InputError> {
    if let Ok(matrix) = Matrix::builtin(&name_or_path.to_string_lossy()) {
        return Ok(matrix);
    }
    let names: Vec<&str> = Matrix::builtin_names().collect();
    let if_absent = format!(
        "no such file, and no such built-in matrix; those are {}",
        names.join(", ")
    );
    read(Path::new(name_or_path), Matrix::parse, &if_absent)
}

/// The costs in this file.
pub(crate) fn read_costs(path: &Path) -> Result<Matrix, InputError> {
    read(path, Matrix::parse_costs, "no such file")
}

fn read(
    path: &Path,
    parse: fn(&str, &str) -> Result<Matrix, Error>,
    if_absent: &str,
) -> Result<Matrix, InputError> {
    let label = source::label(path);
    let mut bytes = Vec::new();
    let size = Source::open(path).and_then(|source| {
        source
            .text
            .take(LARGEST_FILE as u64 + 1)
            .read_to_end(&mut bytes)
    });
    let cause = match size {
        Err(error) if error.kind() == ErrorKind::NotFound => if_absent.to_owned(),
        Err(error) => error.to_string(),
        Ok(0) => "the file is empty".into(),
        Ok(size) if size > LARGEST_FILE => {
            format!("the file is larger than the limit for a matrix, {LARGEST_FILE} bytes")
        }
        Ok(_) => match parse(&label, &decode(&bytes)) {
            Ok(matrix) => return Ok(matrix),
            Err(Error::MatrixSyntax { line, reason }) => {
                return Err(InputError::new(&label, line as u64, None, reason));
            }
            Err(error) => error.to_string(),
        },
    };
    Err(InputError::in_file(&label, cause))
}
