//! The records of a file, one by one.

use std::fmt;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::fault::Fault;
use super::lines::{BUFFER_SIZE, Lines};
use super::parser::Parser;
use super::settings::ReaderBuilder;
use super::source::{self, Source};
use super::syntax::Syntax;
use crate::comparison::records;
use crate::{Error, Record, Records, Warning};

/// Reads a file of any [`InputFormat`](crate::InputFormat), plain or compressed, as the records are asked for.
///
/// The content tells the format, the compression and the encoding. There is at least one record or
/// an error, and nothing follows an error.
///
/// ```
/// let reader = seqcmp::Reader::new("example", &b">a first\nacgt\nAC\n>b\nGG\n"[..])?;
/// let records = reader.collect::<Result<Vec<_>, _>>()?;
/// assert_eq!((records[0].name(), records[0].letters()), ("a", &b"ACGTAC"[..]));
/// # Ok::<(), seqcmp::Error>(())
/// ```
pub struct Reader {
    label: Arc<String>,
    settings: ReaderBuilder,
    /// Where the same bytes can be read again.
    path: Option<PathBuf>,
    pub(super) parser: Parser,
    syntax: Option<Syntax>,
    has_failed: bool,
}

impl ReaderBuilder {
    /// As [`Reader::open`].
    pub fn open(&self, path: impl AsRef<Path>) -> Result<Reader, Error> {
        let path = path.as_ref();
        let mut reader = self.of_source(&source::label(path), Source::open(path), BUFFER_SIZE)?;
        reader.parser.stem = source::stem(path);
        reader.path = source::can_reopen(path).then(|| path.into());
        Ok(reader)
    }

    /// As [`Reader::new`].
    pub fn read(&self, name: &str, bytes: impl Read + Send + 'static) -> Result<Reader, Error> {
        self.of_source(name, Source::new(bytes, None), BUFFER_SIZE)
    }

    pub(super) fn of_source(
        &self,
        label: &str,
        source: io::Result<Source>,
        buffer_size: usize,
    ) -> Result<Reader, Error> {
        let source = source.map_err(|cause| Error::from(cause).in_file(label))?;
        Ok(Reader {
            label: Arc::new(label.into()),
            settings: self.clone(),
            path: None,
            parser: Parser::new(Lines::new(source, buffer_size), label.into(), self.names),
            syntax: None,
            has_failed: false,
        })
    }
}

impl Reader {
    /// The default settings, to be changed before a file is opened.
    pub fn builder() -> ReaderBuilder {
        ReaderBuilder::default()
    }

    /// Opens a file, or standard input for `-`.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        Self::builder().open(path)
    }

    /// Reads any stream. Messages call it `name`, and so is a sequence without a header called.
    pub fn new(name: &str, bytes: impl Read + Send + 'static) -> Result<Self, Error> {
        Self::builder().read(name, bytes)
    }

    /// What the user should know about the records so far, such as that gaps were dropped: a line
    /// for each kind of oddity. A [`Run`](crate::Run) passes them on by itself.
    pub fn warnings(&self) -> Vec<String> {
        Vec::from_iter(
            records::Source::warnings(self)
                .iter()
                .map(Warning::to_string),
        )
    }

    /// Finds the syntax, and reads the first record.
    #[cold]
    fn start(&mut self) -> Result<bool, Fault> {
        let (syntax, found) = match self.parser.guess(&self.settings)? {
            Some(mut syntax) => {
                let found = syntax.read(&mut self.parser)?;
                (syntax, found)
            }
            None => self.parser.read_opening(self.settings.format)?,
        };
        self.syntax = Some(syntax);
        match found {
            true => Ok(true),
            false => Err(Fault::new("the file is empty of sequences").at(0)),
        }
    }

    fn next_record(&mut self) -> Result<Option<Record>, Fault> {
        let found = match &mut self.syntax {
            Some(syntax) => syntax.read(&mut self.parser)?,
            None => self.start()?,
        };
        if !found {
            return Ok(None);
        }
        self.parser.finish_record()?;
        Ok(Some(self.parser.record.finish(&self.label)))
    }
}

impl Iterator for Reader {
    type Item = Result<Record, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.has_failed {
            return None;
        }
        if matches!(self.syntax, Some(Syntax::Fasta))
            && let Some(record) = self.parser.plain_fasta(&self.label)
        {
            return Some(Ok(record));
        }
        let outcome = self.next_record().map_err(|fault| {
            self.has_failed = true;
            let line = fault.line.unwrap_or(self.parser.lines.number());
            let damage = self.parser.lines.damage_ahead();
            let record = fault.record.as_deref().or(self.parser.current_name());
            (damage.map_or(*fault.cause, Error::Unreadable)).at(&self.label, line, record)
        });
        outcome.transpose()
    }
}

impl fmt::Debug for Reader {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Reader").field(&self.label).finish()
    }
}

impl From<Reader> for Records {
    fn from(reader: Reader) -> Self {
        Self(Box::new(reader))
    }
}

impl records::Source for Reader {
    fn label(&self) -> &str {
        &self.label
    }

    fn warnings(&self) -> Vec<Warning> {
        self.parser.oddities.warnings(&self.label)
    }

    fn fraction_read(&self) -> Option<f64> {
        self.parser.lines.fraction_read()
    }

    fn reopener(&self) -> Option<records::Reopener> {
        let (path, settings) = (self.path.clone()?, self.settings.clone());
        Some(Box::new(move || Ok(settings.open(path)?.into())))
    }
}
