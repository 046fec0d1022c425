//! The records of a file, one by one.

use std::fmt;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::fault::Fault;
use super::lines::{BUFFER_SIZE, Lines};
use super::parser::Parser;
use super::source::{self, Source};
use super::syntax::Syntax;
use crate::comparison::records;
use crate::{Error, Record, Records};

/// Reads FASTA, FASTQ, GenBank or EMBL, plain or compressed, as the records are asked for.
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
    /// The name for a sequence without a header.
    bare_name: String,
    /// Where the same bytes can be read again.
    path: Option<PathBuf>,
    pub(super) parser: Parser,
    syntax: Option<Syntax>,
    has_failed: bool,
}

impl Reader {
    /// Opens a file, or standard input for `-`.
    pub fn open(path: impl AsRef<Path>) -> Result<Self, Error> {
        let path = path.as_ref();
        Ok(Self {
            bare_name: source::stem(path),
            path: source::can_reopen(path).then(|| path.into()),
            ..Self::of_source(&source::label(path), Source::open(path), BUFFER_SIZE)?
        })
    }

    /// Reads any stream. Messages call it `name`, and so is a sequence without a header called.
    pub fn new(name: &str, bytes: impl Read + Send + 'static) -> Result<Self, Error> {
        Self::of_source(name, Source::new(bytes, None), BUFFER_SIZE)
    }

    pub(super) fn of_source(
        label: &str,
        source: io::Result<Source>,
        buffer_size: usize,
    ) -> Result<Self, Error> {
        let source = source.map_err(|cause| Error::from(cause).in_file(label))?;
        Ok(Self {
            label: Arc::new(label.into()),
            bare_name: label.into(),
            path: None,
            parser: Parser::new(Lines::new(source, buffer_size)),
            syntax: None,
            has_failed: false,
        })
    }

    /// What the user should know about the records so far, such as that gaps were dropped: a line
    /// for each kind of oddity. A [`Run`](crate::Run) passes them on by itself.
    pub fn warnings(&self) -> Vec<String> {
        self.parser.oddities.lines(&self.label)
    }

    fn next_record(&mut self) -> Result<Option<Record>, Fault> {
        let (syntax, found) = match self.syntax {
            Some(syntax) => (syntax, syntax.read(&mut self.parser)?),
            None => self.parser.read_opening(&self.bare_name)?,
        };
        self.syntax = Some(syntax);
        if !found {
            return Ok(None);
        }
        let file = Some(Arc::clone(&self.label));
        Ok(Some(Record {
            file,
            ..self.parser.finish_record()?
        }))
    }
}

impl Iterator for Reader {
    type Item = Result<Record, Error>;

    fn next(&mut self) -> Option<Self::Item> {
        if self.has_failed {
            return None;
        }
        let outcome = self.next_record().map_err(|fault| {
            self.has_failed = true;
            let line = fault.line.unwrap_or(self.parser.lines.number());
            let cause = self.parser.lines.damage_ahead().unwrap_or(fault.cause);
            Error::Unreadable(cause).at(&self.label, line, self.parser.current_name())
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

    fn warnings(&self) -> Vec<String> {
        self.warnings()
    }

    fn fraction_read(&self) -> Option<f64> {
        self.parser.lines.fraction_read()
    }

    fn reopener(&self) -> Option<records::Reopener> {
        let path = self.path.clone()?;
        Some(Box::new(|| Ok(Self::open(path)?.into())))
    }
}
