//! The library's errors as Python's.

use std::io;

use pyo3::exceptions::{PyMemoryError, PyValueError};
use pyo3::{PyErr, PyResult};
use seqcmp::Error;

use crate::cli::explained;

pub(crate) trait Raise<T> {
    fn or_raise(self) -> PyResult<T>;
}

impl<T> Raise<T> for Result<T, Error> {
    fn or_raise(self) -> PyResult<T> {
        self.map_err(|error| exception(&error))
    }
}

pub(crate) fn exception(error: &Error) -> PyErr {
    of_kind(error, explained(error))
}

fn of_kind(error: &Error, message: String) -> PyErr {
    match error {
        Error::InFile { cause, .. } => of_kind(cause, message),
        Error::Io { kind, .. } => io::Error::new(*kind, message).into(),
        Error::TooLarge(_) => PyMemoryError::new_err(message),
        _ => PyValueError::new_err(message),
    }
}
