//! The flags of one command, ready for any number of calls.

use std::ffi::OsString;
use std::io::{BufWriter, Write};
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyTuple};
use seqcmp::{Aligner, Alphabet, Comparison, Identity, Matrix, Measure, Mode};

use crate::cli::{Parsed, Set, definition, take_notes};
use crate::error::Raise;
use crate::pair::Aligned;
use crate::{matrix, pair, record, work};

/// A flag's name, its heading in the help, its choices, and whether the help hides it.
type Flag = (String, String, Vec<String>, bool);

#[pyfunction]
pub(crate) fn flags(command: &str) -> PyResult<Vec<Flag>> {
    let describe = |flag: &clap::Arg| {
        let choices = flag.get_possible_values();
        Some((
            flag.get_long()?.into(),
            flag.get_help_heading().unwrap_or_default().into(),
            Vec::from_iter(choices.iter().map(|choice| choice.get_name().into())),
            flag.is_hide_set(),
        ))
    };
    let definition = definition(command)?;
    Ok(definition.get_arguments().filter_map(describe).collect())
}

/// The name and the text of each built-in matrix.
#[pyfunction]
pub(crate) fn matrices() -> PyResult<Vec<(&'static str, String)>> {
    let with_text = |name| Ok((name, Matrix::builtin(name).or_raise()?.to_string()));
    Matrix::builtin_names().map(with_text).collect()
}

#[pyclass(frozen, module = "seqcmp._native")]
pub(crate) struct Settings {
    pub(crate) parsed: Arc<Parsed>,
    /// 0 for all cores.
    pub(crate) threads: usize,
    /// For DNA and for protein: whether the aligner alone gives a pair's path.
    is_plain: [OnceLock<bool>; 2],
    /// What the user should know about the flags.
    #[pyo3(get)]
    notes: Vec<String>,
}

impl Settings {
    /// The aligner, unless strands, circles, filters or the like call for a whole run.
    pub(crate) fn plain(&self, alphabet: Alphabet) -> PyResult<Option<&Aligner>> {
        let comparison = self.parsed.comparison(alphabet)?;
        let is_plain =
            self.is_plain[usize::from(alphabet == Alphabet::Protein)].get_or_init(|| {
                // The library tells its settings in no other way, and this one misses no new setting.
                let plain = Comparison::new(comparison.aligner().clone());
                format!("{:?}", plain.identity(comparison.denominator()))
                    == format!("{comparison:?}")
            });
        Ok(is_plain.then(|| comparison.aligner()))
    }

    pub(crate) fn counts_columns(&self) -> bool {
        self.parsed.any_comparison().denominator() == Identity::Columns
    }
}

#[pymethods]
impl Settings {
    #[new]
    fn new(py: Python, command: &str, arguments: Vec<OsString>, threads: usize) -> PyResult<Self> {
        let (parsed, notes) = py.detach(|| (Parsed::new(command, arguments), take_notes()));
        Ok(Self {
            parsed: Arc::new(parsed?),
            threads,
            is_plain: Default::default(),
            notes,
        })
    }

    #[getter]
    fn is_local(&self) -> bool {
        self.parsed.any_comparison().aligner().mode() == Mode::Local
    }

    /// Whether results are distances or lengths.
    #[getter]
    pub(crate) fn is_whole(&self) -> bool {
        let measure = self.parsed.any_comparison().aligner().measure();
        matches!(measure, Measure::EditDistance | Measure::Lcs)
    }

    fn score<'py>(
        &self,
        query: &Bound<'py, PyAny>,
        target: &Bound<'py, PyAny>,
    ) -> PyResult<Bound<'py, PyAny>> {
        pair::score(self, query, target)
    }

    /// With `details`, the result has them even if that takes a whole run.
    fn align<'py>(
        &self,
        query: &Bound<'py, PyAny>,
        target: &Bound<'py, PyAny>,
        details: bool,
    ) -> PyResult<Aligned<'py>> {
        pair::align(self, query, target, details)
    }

    /// Puts the score of each pair into `cells`; without targets, of each pair i < j.
    fn fill(
        &self,
        queries: Vec<Bound<PyAny>>,
        targets: Option<Vec<Bound<PyAny>>>,
        cells: &Bound<PyAny>,
        threads: usize,
    ) -> PyResult<()> {
        matrix::fill(self, &queries, targets.as_deref(), cells, threads)
    }

    /// The records of a file, and the notes.
    fn read(&self, py: Python, path: PathBuf) -> PyResult<(Vec<record::Record>, Vec<String>)> {
        record::read(py, self.parsed.reader(), path)
    }

    /// Calls `sink` with the command's output, unless that goes to a file. Returns the notes.
    /// A set is a list of sequences, or a tuple of paths.
    fn write(
        &self,
        py: Python,
        queries: Bound<PyAny>,
        targets: Option<Bound<PyAny>>,
        call: String,
        sink: Py<PyAny>,
    ) -> PyResult<Vec<String>> {
        let set = |given: Bound<PyAny>| match given.is_instance_of::<PyTuple>() {
            true => given.extract().map(Set::Files),
            false => record::all_named(&given.extract::<Vec<_>>()?, |index| index.to_string())
                .map(Set::Held),
        };
        let sets = (set(queries)?, targets.map(set).transpose()?);
        let sink = |bytes: &[u8]| {
            Python::attach(|py| sink.call1(py, (PyBytes::new(py, bytes),)).map(drop))
        };
        let (parsed, threads) = (Arc::clone(&self.parsed), self.threads);
        work::owning(py, sink, move |cancel, pipe| {
            let (pool, mut out) = (work::pool(threads)?, BufWriter::new(pipe));
            parsed.write(
                sets,
                &call,
                |run| run.pool(pool).cancel_by(cancel),
                &mut out,
            )?;
            out.flush()?;
            Ok(take_notes())
        })
    }
}
