//! Writes one share of a run as a shard file.

use std::io::{self, Write};

use sha2::{Digest, Sha256};

use super::parts::{Header, Kind, Origin, SIGNATURE};
use crate::comparison::consumer::{Consumer, Needs};
use crate::comparison::entry::Entry;
use crate::comparison::survey::checksum;
use crate::comparison::view::{Found, Group};
use crate::comparison::window::Window;
use crate::files::write::formatter::Formatter;
use crate::files::write::portions::{Portions, Render};
use crate::{Error, Format, Run, Shard, Warning};

/// The format's header goes into the first shard, and its footer into the last.
pub(crate) fn write(
    run: Run,
    formatter: Box<dyn Formatter>,
    mut header: Header,
    out: &mut dyn Write,
) -> Result<(), Error> {
    let (shard, origin) = (header.shard, &mut header.origin);
    let hits_compete = origin.top > 0 || origin.format == Format::Sam.name();
    let mut stream = run.stream(Blocks {
        formatter,
        shard,
        hits_compete,
    })?;
    origin.inputs = stream.fingerprint().unwrap_or_default();
    let [opening, closing] = stream.consumer().formatter.frame(&stream.sets()[1].entries);
    let mut file = File {
        out,
        hasher: Sha256::new(),
    };
    file.header(&header)?;
    if shard.number == 1 {
        file.text(&opening)?;
    }
    file.out.flush()?;
    while let Some(portions) = stream.next() {
        portions?.write(stream.consumer(), stream.pool(), |bytes| file.put(bytes))?;
    }
    if shard.number == shard.count {
        file.text(&closing)?;
    }
    Ok(file.end()?)
}

struct Blocks {
    formatter: Box<dyn Formatter>,
    shard: Shard,
    /// Whether what is written of a hit depends on the query's other hits.
    hits_compete: bool,
}

impl Consumer for Blocks {
    type Piece = Portions;

    fn needs(&self) -> Needs {
        Needs {
            shard: Some(self.shard),
            ..self.formatter.needs()
        }
    }

    fn admit(&self, entries: &mut [Entry], are_targets: bool) -> Result<Option<Warning>, Error> {
        self.formatter.admit(entries, are_targets)
    }

    fn digest(&self, window: &Window, found: Vec<Found>) -> Result<Portions, Error> {
        Portions::new(window, found, self)
    }
}

impl Render for Blocks {
    fn render(&self, window: &Window, groups: &[Group], out: &mut Vec<u8>) -> Result<(), Error> {
        let is_cut = |group: &Group| !window.holds_all_of(group.index);
        let text = |groups: &[Group]| {
            let mut bytes = Vec::new();
            self.formatter
                .render(window, groups, &mut bytes)
                .map(|()| bytes)
        };
        // Only the first query of a share and its last can be cut.
        for groups in groups.chunk_by(|a, b| !is_cut(a) && !is_cut(b)) {
            let group = &groups[0];
            if is_cut(group) && self.needs().diagonal {
                let ([earlier, later], mut bytes) = (window.targets_of(group.index), Vec::new());
                let first = if earlier.is_empty() {
                    later.start
                } else {
                    earlier.start
                };
                (self.formatter).body_part(
                    group,
                    first..first + earlier.len() + later.len(),
                    &mut bytes,
                )?;
                write_block(Kind::Body, &bytes, out);
            } else if is_cut(group) && self.hits_compete {
                let alone = |found| {
                    text(&[Group {
                        found,
                        shown: found,
                        ..*group
                    }])
                };
                for found in group.shown.chunks(1) {
                    let merit = group.view(&found[0]).merit();
                    write_block(Kind::Hit { merit }, &alone(found)?, out);
                }
                let ends_here = (window.stretch.as_ref())
                    .is_some_and(|stretch| !stretch.lacks_end_of(group.index));
                if ends_here && group.shows_last() {
                    write_block(Kind::Close, &alone(&[])?, out);
                }
            } else {
                write_block(Kind::Body, &text(groups)?, out);
            }
        }
        Ok(())
    }

    fn is_divisible(&self) -> bool {
        self.formatter.is_divisible()
    }
}

fn write_block(kind: Kind, bytes: &[u8], out: &mut Vec<u8>) {
    let length = bytes.len();
    let line = match kind {
        Kind::Text | Kind::Body if length == 0 => return,
        Kind::Text => format!("text {length}\n"),
        Kind::Body => format!("body {length}\n"),
        Kind::Hit { merit } => format!("hit {length} {merit}\n"),
        Kind::Close => format!("close {length}\n"),
    };
    ([line.as_bytes(), bytes, b"\n"].into_iter()).for_each(|part| out.extend_from_slice(part));
}

/// Sums up what it writes.
struct File<'a> {
    out: &'a mut dyn Write,
    hasher: Sha256,
}

impl File<'_> {
    fn header(&mut self, header: &Header) -> io::Result<()> {
        let Origin {
            program,
            inputs,
            options,
            format,
            mirror,
            top,
        } = &header.origin;
        let lines = format!(
            "{SIGNATURE}{}\nshard {}\nprogram {program}\ninputs {inputs}\n\
             options {options}\nformat {format}\nmirror {mirror}\ntop {top}\n",
            header.version(),
            header.shard
        );
        self.put(lines.as_bytes())
    }

    fn text(&mut self, text: &[u8]) -> io::Result<()> {
        let mut block = Vec::new();
        write_block(Kind::Text, text, &mut block);
        self.put(&block)
    }

    fn end(self) -> io::Result<()> {
        writeln!(self.out, "end {}", checksum(&self.hasher))?;
        self.out.flush()
    }

    fn put(&mut self, bytes: &[u8]) -> io::Result<()> {
        self.hasher.update(bytes);
        self.out.write_all(bytes)
    }
}
