//! A sequence that a user has typed, read by the rules of a record's lines.

use super::draft::Draft;
use super::fault::Fault;
use super::oddities::{Oddities, Oddity};
use super::residues::{Residues, Words};
use crate::comparison::records::Listed;
use crate::{Error, Records};

impl Records {
    /// One record from residues as people type or paste them, with blocks, gaps and position numbers.
    /// Messages give `origin` in place of a file's name.
    pub fn typed(origin: &str, name: &str, text: &str) -> Result<Self, Error> {
        let refuse = |fault: Fault| fault.cause.at(origin, 0, Some(name));
        let (mut residues, mut oddities) = (Residues::new(), Oddities::default());
        for line in text.lines() {
            if residues.add(line.as_bytes()).map_err(refuse)? == Words::Uneven {
                oddities.add(Oddity::UnevenWords, 0, Some(name));
            }
        }
        residues.check_not_numbers().map_err(refuse)?;
        (residues.oddities()).for_each(|oddity| oddities.add(oddity, 0, Some(name)));
        let mut draft = Draft::new(name, 0);
        residues.move_into(&mut draft);
        let record = draft.finish(&std::sync::Arc::new(origin.into()));
        Ok(Self(Box::new(Listed {
            records: std::iter::once(Ok(record)),
            warnings: oddities.warnings(origin),
        })))
    }
}
