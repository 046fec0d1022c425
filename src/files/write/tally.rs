//! Formats that sum a run up. Their formatter writes *tally lines*, which a shard can store; a
//! [`Tally`] takes all of those in order, and only then writes the output.
//!
//! A tally line is tab-separated, and its first field says what it holds. `docs/shard-format.md` lists them.

use std::io::{self, Write};

pub(crate) trait Tally {
    /// `None` if the line makes no sense.
    fn add(&mut self, fields: &[&str]) -> Option<()>;

    fn write(&mut self, out: &mut dyn Write) -> io::Result<()>;
}

/// Cuts what is written to it into the lines of a tally.
pub(crate) struct TallyLines {
    pub(crate) tally: Box<dyn Tally>,
    /// The start of a line whose rest is still to come.
    unfinished: Vec<u8>,
}

impl TallyLines {
    pub(crate) fn new(tally: impl Tally + 'static) -> Self {
        Self {
            tally: Box::new(tally),
            unfinished: Vec::new(),
        }
    }
}

impl Write for TallyLines {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.unfinished.extend_from_slice(bytes);
        let whole = memchr::memrchr(b'\n', &self.unfinished).map_or(0, |end| end + 1);
        let senseless = || {
            io::Error::new(
                io::ErrorKind::InvalidData,
                "the shards hold a line that no run writes",
            )
        };
        let mut fields = Vec::new();
        for line in str::from_utf8(&self.unfinished[..whole])
            .map_err(|_| senseless())?
            .lines()
        {
            fields.clear();
            fields.extend(line.split('\t'));
            self.tally.add(&fields).ok_or_else(senseless)?;
        }
        self.unfinished.drain(..whole);
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
