//! Records, from files and from Python's objects.

use std::borrow::Cow;
use std::io::Cursor;
use std::path::PathBuf;
use std::sync::Arc;

use pyo3::exceptions::{PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyByteArray, PyBytes, PyString};
use seqcmp::{Names, Reader, ReaderBuilder, printable};

use crate::error::Raise;
use crate::work;

/// A named sequence, as `read` gives it. Its letters are in upper case.
///
/// `quality` has one FASTQ character for each letter.
///
/// >>> plasmid = Record("pUC", "gattaca", circular=True)
/// >>> plasmid.sequence, len(plasmid)
/// ('GATTACA', 7)
#[pyclass(frozen, module = "seqcmp")]
pub(crate) struct Record(seqcmp::Record);

type Parts<'a> = (&'a str, Cow<'a, str>, Option<Cow<'a, str>>, bool, &'a str);

#[pymethods]
impl Record {
    #[new]
    #[pyo3(signature = (name, sequence, quality = None, circular = false, description = ""))]
    fn new(
        name: &str,
        sequence: &Bound<PyAny>,
        quality: Option<&str>,
        circular: bool,
        description: &str,
    ) -> PyResult<Self> {
        let letters = residues(sequence, name)?;
        let record = match quality {
            Some(quality) => with_quality(name, &letters, quality)?,
            None => seqcmp::Record::new(name, &*letters),
        };
        if u32::try_from(description.len() + 1).is_err() {
            return Err(PyValueError::new_err("a description is under 4 GiB"));
        }
        Ok(Self(record.circular(circular).described(description)))
    }

    /// The first word of the header.
    #[getter]
    fn name(&self) -> &str {
        self.0.name()
    }

    /// The rest of the header.
    #[getter]
    fn description(&self) -> &str {
        self.0.description()
    }

    /// The letters.
    #[getter]
    fn sequence(&self) -> Cow<'_, str> {
        String::from_utf8_lossy(self.0.letters())
    }

    /// One FASTQ character for each letter, or None.
    #[getter]
    fn quality(&self) -> Option<Cow<'_, str>> {
        self.0.quality().map(String::from_utf8_lossy)
    }

    /// Whether the record is declared a circle.
    #[getter]
    fn circular(&self) -> bool {
        self.0.is_circular()
    }

    fn __len__(&self) -> usize {
        self.0.letters().len()
    }

    fn __bytes__(&self) -> &[u8] {
        self.0.letters()
    }

    fn __getnewargs__(&self) -> Parts<'_> {
        (
            self.name(),
            self.sequence(),
            self.quality(),
            self.circular(),
            self.description(),
        )
    }

    fn __eq__(&self, other: &Self) -> bool {
        self.__getnewargs__() == other.__getnewargs__()
    }

    fn __hash__(&self, py: Python) -> PyResult<isize> {
        self.__getnewargs__().into_pyobject(py)?.hash()
    }

    fn __repr__(&self) -> String {
        let (letters, name) = (self.0.letters(), self.name());
        let start = printable(&String::from_utf8_lossy(&letters[..letters.len().min(20)]));
        let more = if letters.len() > 20 { "..." } else { "" };
        format!(
            "<Record {name:?}, {} letters: {start}{more}>",
            letters.len()
        )
    }
}

/// The library takes qualities from files alone.
fn with_quality(name: &str, letters: &[u8], quality: &str) -> PyResult<seqcmp::Record> {
    let refuse = |fault| PyValueError::new_err(format!("{}: {fault}", printable(name)));
    if quality.len() != letters.len() || !quality.bytes().all(|byte| byte.is_ascii_graphic()) {
        return Err(refuse(
            "a quality is one character from ! to ~ for each letter",
        ));
    }
    let lines = [
        b"@",
        name.as_bytes(),
        b"\n",
        letters,
        b"\n+\n",
        quality.as_bytes(),
        b"\n",
    ];
    let settings = Reader::builder().names(Names::Header);
    let mut reader = settings
        .read("the input", Cursor::new(lines.concat()))
        .or_raise()?;
    let record = reader.next().transpose().or_raise()?;
    record
        .filter(|record| record.name() == name && record.letters().len() == letters.len())
        .ok_or_else(|| {
            refuse("a record with qualities needs a plain name, and letters without gaps")
        })
}

/// The records of a file, and what the user should know about them.
pub(crate) fn read(
    py: Python,
    settings: ReaderBuilder,
    path: PathBuf,
) -> PyResult<(Vec<Record>, Vec<String>)> {
    let waiting = Arc::new(());
    let caller = Arc::downgrade(&waiting);
    work::owning(py, work::no_output, move |_, _| {
        let mut reader = settings.open(path).or_raise()?;
        let wanted = reader.by_ref().take_while(|_| caller.strong_count() > 0);
        let records: Result<_, _> = wanted.map(|record| record.map(Record)).collect();
        Ok((records.or_raise()?, reader.warnings()))
    })
}

/// The bytes of a sequence that is no `str`.
pub(crate) fn bytes<'a>(sequence: &'a Bound<PyAny>) -> PyResult<Cow<'a, [u8]>> {
    if let Ok(bytes) = sequence.cast::<PyBytes>() {
        Ok(bytes.as_bytes().into())
    } else if let Ok(record) = sequence.cast::<Record>() {
        Ok(record.get().0.letters().into())
    } else if let Ok(bytes) = sequence.cast::<PyByteArray>() {
        Ok(bytes.to_vec().into())
    } else if let Some(method) = sequence.getattr_opt("__bytes__")? {
        Ok(method
            .call0()?
            .cast::<PyBytes>()?
            .as_bytes()
            .to_vec()
            .into())
    } else {
        Err(PyTypeError::new_err(format!(
            "a sequence is a str, bytes, Seq, SeqRecord or Record, not {}",
            sequence.get_type().name()?
        )))
    }
}

/// The letters of a sequence, which messages call `name`. The library checks those within ASCII.
#[inline]
pub(crate) fn residues<'a>(sequence: &'a Bound<PyAny>, name: &str) -> PyResult<Cow<'a, [u8]>> {
    let letters = match sequence.cast::<PyString>() {
        Ok(text) => text.to_str()?.as_bytes().into(),
        Err(_) => bytes(sequence)?,
    };
    if letters.is_ascii() {
        return Ok(letters);
    }
    let index = letters.iter().take_while(|byte| byte.is_ascii()).count();
    let letter = String::from_utf8_lossy(&letters[index..]).chars().next();
    Err(PyValueError::new_err(format!(
        "{}: {:?} at position {} is neither a nucleotide nor an amino acid",
        printable(name),
        letter.unwrap_or_default(),
        index + 1
    )))
}

/// A record as it is, or any other sequence under this name.
pub(crate) fn named(sequence: &Bound<PyAny>, name: &str) -> PyResult<seqcmp::Record> {
    Ok(match sequence.cast::<Record>() {
        Ok(record) => record.get().0.clone(),
        Err(_) => seqcmp::Record::new(name, &*residues(sequence, name)?),
    })
}

/// Sequences that are no records get the `name` of their index.
pub(crate) fn all_named(
    sequences: &[Bound<PyAny>],
    name: impl Fn(usize) -> String,
) -> PyResult<Vec<seqcmp::Record>> {
    let record = |(index, sequence): (usize, &Bound<PyAny>)| {
        if index % 4096 == 0 {
            sequence.py().check_signals()?;
        }
        named(sequence, &name(index))
    };
    sequences.iter().enumerate().map(record).collect()
}
