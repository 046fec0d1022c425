//! The scores of many pairs, in an array that NumPy has allocated.

use std::io::{BufWriter, Write};

use numpy::{Element, PyArray1, PyArrayMethods};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use seqcmp::{Aligner, Pairs, Record, Run, Score};

use crate::error::Raise;
use crate::settings::Settings;
use crate::{record, work};

/// Distances of sequences up to this length may come faster than their hits could be handed over.
const SHORT: usize = 1024;

pub(crate) fn fill(
    settings: &Settings,
    queries: &[Bound<PyAny>],
    targets: Option<&[Bound<PyAny>]>,
    cells: &Bound<PyAny>,
    threads: usize,
) -> PyResult<()> {
    let records = |set, label| record::all_named(set, |index| format!("{label}[{index}]"));
    let job = Job {
        settings,
        queries: records(queries, targets.map_or("sequences", |_| "queries"))?,
        targets: targets.map(|set| records(set, "targets")).transpose()?,
        threads,
    };
    if settings.is_whole() {
        job.fill(cells, |score| score.to_i64().unwrap_or_default() as i32)
    } else {
        job.fill(cells, Score::to_f64)
    }
}

struct Job<'a> {
    settings: &'a Settings,
    queries: Vec<Record>,
    targets: Option<Vec<Record>>,
    threads: usize,
}

impl Job<'_> {
    fn fill<T: Element>(
        self,
        array: &Bound<PyAny>,
        convert: impl Fn(Score) -> T + Send + Sync,
    ) -> PyResult<()> {
        let mut borrowed = array.cast::<PyArray1<T>>()?.try_readwrite()?;
        let (py, cells, parsed) = (array.py(), borrowed.as_slice_mut()?, &self.settings.parsed);
        let (input, alphabet, pairs) = py.detach(|| {
            let mut input = parsed.input(self.queries.clone(), self.targets.clone())?;
            let alphabet = parsed.alphabet(&mut input)?;
            let pairs = (self.settings.plain(alphabet)?).and_then(|plain| self.short_pairs(plain));
            PyResult::Ok((input, alphabet, pairs))
        })?;
        let pool = work::pool(self.threads)?;
        if let Some(pairs) = pairs.filter(|pairs| pairs.count() == cells.len() as u64) {
            return work::borrowing(py, |cancel| {
                (pool.install(|| pairs.fill(cells, convert, cancel))).or_raise()
            });
        }
        let comparison = parsed.comparison(alphabet)?.clone().alignments(false);
        let run = comparison.run(input).or_raise()?.pool(pool);
        let shape = (self.queries.len(), self.targets.map(|set| set.len()));
        let mut cells = cells.iter_mut();
        let sink = |bytes: &[u8]| {
            for (&number, cell) in bytes.as_chunks().0.iter().zip(&mut cells) {
                *cell = convert(f64::from_ne_bytes(number).into());
            }
            Ok(())
        };
        work::owning(py, sink, move |cancel, pipe| {
            write_scores(run.cancel_by(cancel), shape, pipe)
        })
    }

    /// A refused letter is left to the run, which names its record.
    fn short_pairs<'a>(&self, aligner: &'a Aligner) -> Option<Pairs<'a>> {
        let mut all = self.queries.iter().chain(self.targets.iter().flatten());
        if !self.settings.is_whole() || all.any(|record| record.letters().len() > SHORT) {
            return None;
        }
        match &self.targets {
            Some(targets) => aligner.cross(&self.queries, targets).ok(),
            None => aligner.all_pairs(&self.queries).ok(),
        }
    }
}

/// Writes an `f64` for each cell in turn. Without `columns`, those are the pairs i < j.
fn write_scores(
    run: Run,
    (rows, columns): (usize, Option<usize>),
    out: impl Write,
) -> PyResult<()> {
    let mut due = (0..rows).flat_map(|i| {
        columns
            .map_or(i + 1..rows, |all| 0..all)
            .map(move |j| (i, j))
    });
    let uneven = || PyValueError::new_err("the preset drops pairs or repeats them; use compare()");
    let mut out = BufWriter::with_capacity(1 << 18, out);
    for hit in run.hits() {
        let hit = hit.or_raise()?;
        let (i, j) = hit.indices();
        if columns.is_none() && i > j {
            continue;
        }
        if due.next() != Some((i, j)) {
            return Err(uneven());
        }
        out.write_all(&hit.score().to_f64().to_ne_bytes())?;
    }
    out.flush()?;
    due.next().map_or(Ok(()), |_| Err(uneven()))
}
