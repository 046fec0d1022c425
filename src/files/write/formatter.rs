//! Formats that are written query by query.

use std::io::Write;
use std::ops::Range;

use super::portions::{Portions, Render};
use crate::comparison::consumer::{Consumer, Needs};
use crate::comparison::entry::Entry;
use crate::comparison::view::{Found, Group};
use crate::comparison::window::Window;
use crate::{Error, Misfit, Run, Warning};

/// One format, set up for one run.
pub(crate) trait Formatter: Send + Sync + 'static {
    fn needs(&self) -> Needs {
        Needs {
            paths: true,
            ..Needs::default()
        }
    }

    /// The name as this format must write it, if that differs. Asked once for each record.
    fn label(&self, name: &str) -> Option<String>;

    /// Mends the labels of the targets as a set, before the header.
    fn settle_targets(&self, _targets: &mut [Entry]) {}

    /// Whether names are keys to the format's readers, so that a changed one is worth a warning.
    fn has_keys(&self) -> bool {
        false
    }

    /// Why this record cannot be shown, if so.
    fn refusal(&self, _entry: &Entry) -> Option<Misfit> {
        None
    }

    /// `targets` is complete only if [`Formatter::needs`] says so.
    fn header(&self, _targets: &[Entry], _out: &mut Vec<u8>) {}

    /// Writes the hits of one query that are to be shown, of which there may be none. An error ends the run.
    fn body(&self, group: &Group, out: &mut Vec<u8>) -> Result<(), Error>;

    /// Writes the part of a body that some `targets` make up. `group` has just their hits.
    fn body_part(
        &self,
        group: &Group,
        _targets: Range<usize>,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        self.body(group, out)
    }

    fn footer(&self, _out: &mut Vec<u8>) {}
}

impl dyn Formatter {
    /// As [`Consumer::admit`].
    pub(crate) fn label_all(
        &self,
        entries: &mut [Entry],
        are_targets: bool,
    ) -> Result<Option<Warning>, Error> {
        for entry in &mut *entries {
            entry.rename(self.label(entry.record.name()));
            if let Some(misfit) = self.refusal(entry) {
                return Err(entry.record.error(misfit.into()));
            }
        }
        if are_targets {
            self.settle_targets(entries);
        }
        let renamed = self
            .has_keys()
            .then(|| entries.iter().find(|entry| entry.renamed().is_some()));
        Ok(renamed.flatten().map(|entry| Warning::Renamed {
            name: entry.record.name().into(),
            label: entry.label().into(),
        }))
    }

    /// The header and the footer.
    pub(crate) fn frame(&self, targets: &[Entry]) -> [Vec<u8>; 2] {
        let [mut header, mut footer] = Default::default();
        self.header(targets, &mut header);
        self.footer(&mut footer);
        [header, footer]
    }
}

impl Render for Box<dyn Formatter> {
    fn render(&self, _window: &Window, groups: &[Group], out: &mut Vec<u8>) -> Result<(), Error> {
        groups.iter().try_for_each(|group| self.body(group, out))
    }

    /// A line of a matrix has cells without hits.
    fn is_divisible(&self) -> bool {
        !Formatter::needs(&**self).diagonal
    }
}

impl Consumer for Box<dyn Formatter> {
    type Piece = Portions;

    fn needs(&self) -> Needs {
        Formatter::needs(&**self)
    }

    fn admit(&self, entries: &mut [Entry], are_targets: bool) -> Result<Option<Warning>, Error> {
        self.label_all(entries, are_targets)
    }

    fn digest(&self, window: &Window, found: Vec<Found>) -> Result<Self::Piece, Error> {
        Portions::new(window, found, self)
    }
}

pub(crate) fn write(
    run: Run,
    formatter: Box<dyn Formatter>,
    out: &mut dyn Write,
) -> Result<(), Error> {
    let mut stream = run.stream(formatter)?;
    let [header, footer] = stream.consumer().frame(&stream.sets()[1].entries);
    // Flushed, so that an output that cannot be written fails before the work.
    out.write_all(&header).and_then(|()| out.flush())?;
    while let Some(portions) = stream.next() {
        portions?.write(stream.consumer(), stream.pool(), |bytes| {
            out.write_all(bytes)
        })?;
        out.flush()?;
    }
    Ok(out.write_all(&footer)?)
}
