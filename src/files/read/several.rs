//! The records of several files, one file after the other.

use std::path::{Path, PathBuf};

use super::source::can_reopen;
use crate::comparison::records::{Reopener, Source};
use crate::{Error, Reader, Record, Records};

impl Records {
    /// The records of all these files. Each is opened in its turn, so there may be thousands.
    pub fn open(paths: impl IntoIterator<Item: AsRef<Path>>) -> Result<Self, Error> {
        let paths = Vec::from_iter(paths.into_iter().map(|path| path.as_ref().to_owned()));
        let Some((first, others)) = paths.split_first() else {
            return Ok(Vec::new().into());
        };
        let reader = Reader::open(first)?;
        if others.is_empty() {
            return Ok(reader.into());
        }
        let label = format!("{} with the files after it", reader.label());
        Ok(Self(Box::new(Several {
            label,
            paths,
            current: 0,
            reader,
            warnings: Vec::new(),
        })))
    }
}

struct Several {
    label: String,
    paths: Vec<PathBuf>,
    /// The file of `reader`.
    current: usize,
    reader: Reader,
    /// Of the files before it.
    warnings: Vec<String>,
}

impl Iterator for Several {
    type Item = Result<Record, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        self.reader.next().or_else(|| {
            let next = match Reader::open(self.paths.get(self.current + 1)?) {
                Ok(next) => next,
                Err(error) => return Some(Err(error)),
            };
            self.current += 1;
            self.warnings
                .extend(std::mem::replace(&mut self.reader, next).warnings());
            self.reader.next()
        })
    }
}

impl Source for Several {
    fn label(&self) -> &str {
        &self.label
    }

    fn warnings(&self) -> Vec<String> {
        [self.warnings.clone(), self.reader.warnings()].concat()
    }

    fn fraction_read(&self) -> Option<f64> {
        Some((self.current as f64 + self.reader.fraction_read()?) / self.paths.len() as f64)
    }

    fn reopener(&self) -> Option<Reopener> {
        let paths = self.paths.clone();
        (paths.iter().all(|path| can_reopen(path)))
            .then(|| Box::new(|| Records::open(paths)) as Reopener)
    }
}
