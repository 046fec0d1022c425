//! One pair: straight from the aligner where that will do, and else as a run.

use std::ops::Range;
use std::sync::Arc;

use pyo3::IntoPyObjectExt;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use rayon::ThreadPool;
use seqcmp::{Aligner, Cancel, Counts, Error, Hit, Record, Role, Score};

use crate::error::Raise;
use crate::settings::Settings;
use crate::{record, work};

/// Up to this many cells, a pair takes a small part of a second under any scoring.
const BRIEF: u64 = 1 << 27;

/// The same for a run, which may align the pair many times over.
const BRIEF_RUN: u64 = 1 << 22;

/// Score, CIGAR, the aligned parts, the counts, identity and details. Without details, identity is
/// `None` where only a run can tell it.
pub(crate) type Aligned<'py> = (
    Bound<'py, PyAny>,
    String,
    (usize, usize, usize, usize),
    (usize, usize, usize, usize, usize),
    Option<f64>,
    Option<Details>,
);

/// Strand, similarity, coverage, and the letters of query and target as they were compared.
type Details = (String, Option<f64>, Option<f64>, String, String);

pub(crate) fn score<'py>(
    settings: &Settings,
    query: &Bound<'py, PyAny>,
    target: &Bound<'py, PyAny>,
) -> PyResult<Bound<'py, PyAny>> {
    let score = match directly(settings, query, target, |aligner, a, b| aligner.score(a, b))? {
        Some(score) => score,
        None => hit(settings, query, target, false)?.score(),
    };
    number(settings, query.py(), score)
}

pub(crate) fn align<'py>(
    settings: &Settings,
    query: &Bound<'py, PyAny>,
    target: &Bound<'py, PyAny>,
    details: bool,
) -> PyResult<Aligned<'py>> {
    let number = |score| number(settings, query.py(), score);
    let parts = |a: Range<usize>, b: Range<usize>| (a.start, a.end, b.start, b.end);
    let flat = |c: Counts| (c.length, c.matches, c.mismatches, c.gaps, c.gap_opens);
    if !details
        && let Some(found) = directly(settings, query, target, |aligner, a, b| aligner.align(a, b))?
    {
        let counts = found.counts();
        let identity = 100.0 * (counts.matches as f64 / counts.length.max(1) as f64);
        return Ok((
            number(found.score())?,
            found.cigar(),
            parts(found.query_range(), found.target_range()),
            flat(counts),
            settings.counts_columns().then_some(identity),
            None,
        ));
    }
    let hit = hit(settings, query, target, true)?;
    let span = |role| hit.span(role).unwrap_or_default();
    let letters = |record: &Record| String::from_utf8_lossy(record.letters()).into_owned();
    let details = (
        hit.strand().to_string(),
        hit.similarity(),
        hit.coverage(),
        letters(hit.query()),
        letters(hit.target()),
    );
    Ok((
        number(hit.score())?,
        hit.alignment().expect("it was asked for").cigar(),
        parts(span(Role::Query), span(Role::Target)),
        flat(hit.counts().unwrap_or_default()),
        hit.identity(),
        Some(details),
    ))
}

fn number<'py>(settings: &Settings, py: Python<'py>, score: Score) -> PyResult<Bound<'py, PyAny>> {
    if settings.is_whole() {
        score.to_i64().into_bound_py_any(py)
    } else {
        score.to_f64().into_bound_py_any(py)
    }
}

/// `None` if the pair is long, or the settings are more than an aligner's.
fn directly<T: Send>(
    settings: &Settings,
    query: &Bound<PyAny>,
    target: &Bound<PyAny>,
    compare: impl FnOnce(&Aligner, &[u8], &[u8]) -> Result<T, Error> + Send,
) -> PyResult<Option<T>> {
    let a = record::residues(query, "query")?;
    let b = record::residues(target, "target")?;
    let (cells, parsed) = (work::cells(a.len(), b.len()), &settings.parsed);
    if cells > BRIEF {
        return Ok(None);
    }
    let alphabet = match parsed.fixed_alphabet() {
        Some(alphabet) => alphabet,
        None => {
            let [queries, targets] = sets(query, target)?;
            parsed.alphabet(&mut parsed.input(queries, Some(targets))?)?
        }
    };
    let compare = |aligner| work::briefly(query.py(), cells, || compare(aligner, &a, &b));
    settings
        .plain(alphabet)?
        .map(compare)
        .transpose()
        .or_raise()
}

fn sets(query: &Bound<PyAny>, target: &Bound<PyAny>) -> PyResult<[Vec<Record>; 2]> {
    let (query, target) = (
        record::named(query, "query")?,
        record::named(target, "target")?,
    );
    Ok([vec![query], vec![target]])
}

fn hit(
    settings: &Settings,
    query: &Bound<PyAny>,
    target: &Bound<PyAny>,
    with_path: bool,
) -> PyResult<Hit> {
    let [queries, targets] = sets(query, target)?;
    let cells = work::cells(queries[0].letters().len(), targets[0].letters().len());
    let threads = if cells > BRIEF { settings.threads } else { 1 };
    let parsed = &settings.parsed;
    let compare = |pool: Arc<ThreadPool>, cancel: &Cancel| {
        let mut input = parsed.input(queries, Some(targets))?;
        let comparison = parsed.comparison(parsed.alphabet(&mut input)?)?.clone();
        let run = comparison.alignments(with_path).run(input).or_raise()?;
        let mut hits = run.pool(pool).cancel_by(cancel).hits();
        let dropped = || PyValueError::new_err("the pair does not pass the filters of the preset");
        hits.next().ok_or_else(dropped)?.or_raise()
    };
    if cells <= BRIEF_RUN {
        let pool = work::this_thread()?;
        return work::briefly(query.py(), cells, || compare(pool, &Cancel::default()));
    }
    work::borrowing(query.py(), |cancel| {
        compare(work::pool(threads)?.into(), cancel)
    })
}
