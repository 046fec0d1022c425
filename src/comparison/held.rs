//! Records in memory, within the room that there is.

use super::entry::Entry;
use super::records::Source;
use super::set::{has_room, no_room};
use crate::{Error, Record};

/// The room is looked at whenever the records have grown by this much.
const BYTES_UNCHECKED: usize = 16 << 20;

/// What a record counts for beside its letters, so that tiny ones fill a chunk too. Shards are cut by it.
const RECORD_BYTES: usize = 200;

/// The most records of one file that are held at once; the engine numbers them in 32 bits.
const MOST_RECORDS: usize = 1_000_000_000;

#[derive(Default)]
pub(super) struct Held {
    pub(super) entries: Vec<Entry>,
    /// About how much memory they take.
    pub(super) bytes: usize,
}

impl Held {
    pub(super) fn records(&self) -> impl Iterator<Item = &Record> {
        self.entries.iter().map(|entry| &entry.record)
    }

    /// Takes records until it has this size, and two at the least. Tells whether there may be more.
    pub(super) fn fill(
        &mut self,
        source: &mut dyn Source,
        bytes: usize,
        mut observe: impl FnMut(&Record) -> Result<(), Error>,
    ) -> Result<bool, Error> {
        while self.bytes < bytes || self.entries.len() < 2 {
            let Some(record) = source.next().transpose()? else {
                return Ok(false);
            };
            observe(&record)?;
            self.push(record)?;
        }
        Ok(true)
    }

    /// Takes one more record, unless there would be no room for the codes of them all.
    #[inline]
    pub(super) fn push(&mut self, record: Record) -> Result<(), Error> {
        let before = self.bytes;
        self.bytes += RECORD_BYTES + record.size();
        let is_due = self.bytes / BYTES_UNCHECKED > before / BYTES_UNCHECKED;
        if self.entries.len() == MOST_RECORDS {
            let fault = format!("more than {MOST_RECORDS} records would have to be held at once");
            return Err(record.error(Error::TooLarge(fault)));
        }
        if is_due && !has_room(self.bytes.saturating_mul(2)) {
            return Err(record.error(no_room(self.entries.len())));
        }
        self.entries.push(Entry::new(record));
        Ok(())
    }
}
