//! Edit distance and longest common subsequence of any two texts.

use std::borrow::Cow;
use std::collections::HashMap;

use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyString};
use seqcmp::{Aligner, AlignerBuilder, Alphabet, Comparison, Hit, Input, Operation};

use crate::error::Raise;
use crate::{record, work};

/// Up to this many cells, two texts take a small part of a second.
const BRIEF: u64 = 1 << 32;

/// The library's limit.
const LONGEST: usize = 1_000_000_000;

enum Text<'a> {
    /// Each byte is the character of that number.
    Narrow(Cow<'a, [u8]>),
    Wide(&'a str),
}

impl<'a> Text<'a> {
    #[inline]
    fn of(text: &'a Bound<PyAny>) -> PyResult<Self> {
        let Ok(text) = text.cast::<PyString>() else {
            return record::bytes(text).map(Self::Narrow);
        };
        Ok(match text.to_str()? {
            text if text.is_ascii() => Self::Narrow(text.as_bytes().into()),
            text => Self::Wide(text),
        })
    }

    fn to_str(&self) -> Cow<'a, str> {
        match self {
            Self::Narrow(bytes) => bytes.iter().copied().map(char::from).collect(),
            Self::Wide(text) => Cow::Borrowed(text),
        }
    }
}

/// Two short texts with their characters numbered in a byte, and the character of each number.
fn numbered(texts: [&str; 2]) -> Option<([Vec<u8>; 2], Vec<char>)> {
    if work::cells(texts[0].len(), texts[1].len()) > BRIEF {
        return None;
    }
    let (mut numbers, mut characters) = (HashMap::new(), Vec::new());
    let [a, b] = texts.map(|text| {
        let number = |character| {
            let number = *numbers.entry(character).or_insert_with(|| {
                characters.push(character);
                characters.len() - 1
            });
            u8::try_from(number).ok()
        };
        text.chars().map(number).collect::<Option<_>>()
    });
    Some(([a?, b?], characters))
}

/// Compares texts of any length and any characters, on one thread.
fn hit(
    py: Python,
    [a, b]: [&str; 2],
    measure: fn(AlignerBuilder) -> AlignerBuilder,
) -> PyResult<Hit> {
    if [a, b].iter().any(|text| text.chars().count() > LONGEST) {
        return Err(PyValueError::new_err(
            "a text has over a billion characters",
        ));
    }
    work::borrowing(py, |cancel| {
        let aligner = measure(Aligner::builder(Alphabet::Protein)).build();
        let run = Comparison::new(aligner.or_raise()?).run(Input::texts(a, b).or_raise()?);
        let mut hits = run
            .or_raise()?
            .pool(work::pool(1)?)
            .cancel_by(cancel)
            .hits();
        hits.next().expect("no filter drops the pair").or_raise()
    })
}

/// The least number of substitutions, insertions and deletions that turn `a` into `b`.
///
/// Any text will do, and case matters. For residues, modes or the edits, see `Aligner.edit`.
///
/// >>> edit_distance("SNOWY", "SUNNY"), edit_distance("café", "cafe")
/// (3, 1)
#[pyfunction]
#[pyo3(signature = (a, b, /))]
pub(crate) fn edit_distance(py: Python, a: &Bound<PyAny>, b: &Bound<PyAny>) -> PyResult<usize> {
    let of_bytes = |a: &[u8], b: &[u8]| {
        let cells = work::cells(a.len(), b.len());
        (cells <= BRIEF).then(|| work::briefly(py, cells, || seqcmp::edit_distance(a, b)))
    };
    let (a, b) = (Text::of(a)?, Text::of(b)?);
    if let (Text::Narrow(a), Text::Narrow(b)) = (&a, &b)
        && let Some(distance) = of_bytes(a, b)
    {
        return Ok(distance);
    }
    let texts = [&*a.to_str(), &*b.to_str()];
    match numbered(texts).and_then(|([a, b], _)| of_bytes(&a, &b)) {
        Some(distance) => Ok(distance),
        None => Ok(hit(py, texts, AlignerBuilder::edit_distance)?
            .score()
            .to_f64() as usize),
    }
}

/// A longest common subsequence of `a` and `b`: bytes if `a` is bytes, and else a str.
///
/// Any text will do, and case matters. For residues or the positions, see `Aligner.lcs`.
///
/// >>> lcs("ABCB", "BDCAB")
/// 'BCB'
#[pyfunction]
#[pyo3(signature = (a, b, /))]
pub(crate) fn lcs<'py>(a: &Bound<'py, PyAny>, b: &Bound<PyAny>) -> PyResult<Bound<'py, PyAny>> {
    let py = a.py();
    let common = common(py, [&Text::of(a)?.to_str(), &Text::of(b)?.to_str()])?;
    Ok(if a.is_instance_of::<PyBytes>() {
        let bytes = Vec::from_iter(common.chars().map(|character| character as u8));
        PyBytes::new(py, &bytes).into_any()
    } else {
        PyString::new(py, &common).into_any()
    })
}

fn common(py: Python, texts @ [a, b]: [&str; 2]) -> PyResult<String> {
    let cells = work::cells(a.len(), b.len());
    let of_bytes = |a: &[u8], b: &[u8]| work::briefly(py, cells, || seqcmp::lcs(a, b)).into_iter();
    if cells <= BRIEF && a.is_ascii() && b.is_ascii() {
        let common = of_bytes(a.as_bytes(), b.as_bytes());
        return Ok(common.map(char::from).collect());
    }
    if let Some(([a, b], characters)) = numbered(texts) {
        let character = |number| characters[usize::from(number)];
        return Ok(of_bytes(&a, &b).map(character).collect());
    }
    let hit = hit(py, texts, AlignerBuilder::lcs)?;
    let runs = hit.alignment().expect("a run has alignments").runs();
    let of_query = (runs.filter(|&(operation, _)| operation != Operation::Deletion))
        .flat_map(|(operation, length)| std::iter::repeat_n(operation, length));
    let matched = (of_query.zip(a.chars())).filter(|&(operation, _)| operation == Operation::Match);
    Ok(matched.map(|(_, character)| character).collect())
}
