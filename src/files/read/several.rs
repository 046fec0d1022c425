//! The records of several files, one file after the other.

use std::path::{Path, PathBuf};

use super::source::can_reopen;
use crate::comparison::records::{Reopener, Source};
use crate::{Error, Reader, ReaderBuilder, Record, Records, Warning};

impl Records {
    /// The records of all these files. Each is opened in its turn, so there may be thousands.
    pub fn open(paths: impl IntoIterator<Item: AsRef<Path>>) -> Result<Self, Error> {
        Reader::builder().open_all(paths)
    }
}

impl ReaderBuilder {
    /// As [`Records::open`].
    pub fn open_all(&self, paths: impl IntoIterator<Item: AsRef<Path>>) -> Result<Records, Error> {
        let paths = Vec::from_iter(paths.into_iter().map(|path| path.as_ref().to_owned()));
        let Some((first, others)) = paths.split_first() else {
            return Ok(Vec::new().into());
        };
        let reader = self.open(first)?;
        if others.is_empty() {
            return Ok(reader.into());
        }
        let label = format!("{} with the files after it", reader.label());
        Ok(Records(Box::new(Several {
            settings: self.clone(),
            label,
            paths,
            current: 0,
            reader,
            warnings: Vec::new(),
        })))
    }
}

struct Several {
    settings: ReaderBuilder,
    label: String,
    paths: Vec<PathBuf>,
    /// The file of `reader`.
    current: usize,
    reader: Reader,
    /// Of the files before it.
    warnings: Vec<Warning>,
}

impl Iterator for Several {
    type Item = Result<Record, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        self.reader.next().or_else(|| {
            let mut next = match self.settings.open(self.paths.get(self.current + 1)?) {
                Ok(next) => next,
                Err(error) => return Some(Err(error)),
            };
            self.current += 1;
            next.parser
                .oddities
                .follow(&mut self.reader.parser.oddities);
            self.warnings.extend(Source::warnings(&self.reader));
            self.reader = next;
            self.reader.next()
        })
    }
}

impl Source for Several {
    fn label(&self) -> &str {
        &self.label
    }

    fn warnings(&self) -> Vec<Warning> {
        [self.warnings.clone(), Source::warnings(&self.reader)].concat()
    }

    fn fraction_read(&self) -> Option<f64> {
        Some((self.current as f64 + self.reader.fraction_read()?) / self.paths.len() as f64)
    }

    fn reopener(&self) -> Option<Reopener> {
        let (paths, settings) = (self.paths.clone(), self.settings.clone());
        (paths.iter().all(|path| can_reopen(path)))
            .then(|| Box::new(move || settings.open_all(paths)) as Reopener)
    }
}
