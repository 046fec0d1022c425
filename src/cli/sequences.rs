//! Records made ready for the kernels and for a format.

use super::Failure;
use super::source::Records;
use crate::comparison::selection::reverse_complement;
use crate::files::read::{InputError, Record};
use crate::files::write::{Entry, Letters, Report, Setup};
use crate::values::sequence::Encoded;

/// The same sequences, index by index, in each form that a run needs.
#[derive(Default)]
pub(super) struct Sequences {
    pub(super) entries: Vec<Entry>,
    pub(super) encoded: Vec<Encoded>,
    /// The reverse complements of queries, if both strands count.
    pub(super) reversed: Vec<Encoded>,
}

impl Sequences {
    pub(super) fn new(
        records: Records,
        both_strands: bool,
        setup: &Setup,
        report: &dyn Report,
    ) -> Result<Self, Failure> {
        let mut sequences = Self::default();
        sequences.entries.reserve_exact(records.list.len());
        sequences.encoded.reserve_exact(records.list.len());
        for record in records.list {
            let refuse =
                |record: &Record, cause| InputError::in_record(&records.label, record, cause);
            let encode = |letters: &[u8], context: &str| {
                (setup.aligner.encode(letters))
                    .map_err(|cause| refuse(&record, format!("{context}{cause}")))
            };
            sequences.encoded.push(encode(&record.letters, "")?);
            let reversed = both_strands.then(|| reverse_complement(&record.letters));
            if let Some(letters) = &reversed {
                sequences
                    .reversed
                    .push(encode(letters, "in the reverse complement, ")?);
            }
            let entry = Entry {
                renamed: report.label(&record.name),
                name: record.name,
                letters: Letters::Residues(record.letters),
                reversed: reversed.map(Letters::Residues),
                quality: record.quality,
            };
            if let Some(cause) = report.refusal(&entry) {
                let named = Record {
                    name: entry.name,
                    line: record.line,
                    ..Record::default()
                };
                return Err(refuse(&named, cause).into());
            }
            sequences.entries.push(entry);
        }
        Ok(sequences)
    }
}
