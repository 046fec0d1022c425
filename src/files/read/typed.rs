//! A sequence typed on the command line, read by the rules of a record's lines.

use super::error::Fault;
use super::notes::{Notes, Oddity};
use super::residues::{Residues, Words};
use super::{InputError, Record};

/// What messages call typed sequences, in place of a file's name.
pub(crate) const TYPED: &str = "--text";

/// The record, and what the user should know about it.
pub(crate) fn read_typed(name: &str, text: &str) -> Result<(Record, Vec<String>), InputError> {
    let refuse = |fault: Fault| InputError::new(TYPED, 0, Some(name), fault.cause);
    let (mut residues, mut notes) = (Residues::new(), Notes::default());
    for line in text.lines() {
        if residues.add(line.as_bytes()).map_err(refuse)? == Words::Uneven {
            notes.add(Oddity::UnevenWords, 0, Some(name));
        }
    }
    residues.check_not_numbers().map_err(refuse)?;
    if residues.has_gaps() {
        notes.add(Oddity::Gaps, 0, Some(name));
    }
    let mut record = Record {
        name: name.into(),
        ..Record::default()
    };
    residues.move_into(&mut record);
    Ok((record, notes.lines(TYPED)))
}
