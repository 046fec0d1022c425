//! Writes one share of a run as a shard file.

use std::io::{self, Write};

use sha2::{Digest, Sha256};

use super::parts::{Block, Header, Kind, Origin, SIGNATURE};
use crate::comparison::consumer::{Consumer, Needs};
use crate::comparison::entry::Entry;
use crate::comparison::survey::checksum;
use crate::comparison::view::{Found, Group};
use crate::comparison::window::Window;
use crate::files::write::formatter::Formatter;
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
    let stream = run.stream(Blocks {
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
        file.block(&Kind::Text.with(opening))?;
    }
    file.out.flush()?;
    for blocks in stream {
        blocks?.iter().try_for_each(|block| file.block(block))?;
    }
    if shard.number == shard.count {
        file.block(&Kind::Text.with(closing))?;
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
    type Piece = Vec<Block>;

    fn needs(&self) -> Needs {
        Needs {
            shard: Some(self.shard),
            ..self.formatter.needs()
        }
    }

    fn admit(&self, entries: &mut [Entry], are_targets: bool) -> Result<Option<Warning>, Error> {
        self.formatter.admit(entries, are_targets)
    }

    fn digest(&self, window: &Window, found: Vec<Found>) -> Result<Vec<Block>, Error> {
        let is_cut = |group: &Group| !window.holds_all_of(group.index);
        let (groups, mut blocks) = (Vec::from_iter(window.groups(&found)), Vec::new());
        // Only the first query and the last can be cut.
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
                blocks.push(Kind::Body.with(bytes));
            } else if is_cut(group) && self.hits_compete {
                let body = |found| self.formatter.bodies(&[Group { found, ..*group }]);
                for found in group.found.chunks(1) {
                    let merit = group.view(&found[0]).merit();
                    blocks.push(Kind::Hit { merit }.with(body(found)?.concat()));
                }
                if window
                    .stretch
                    .as_ref()
                    .is_some_and(|stretch| !stretch.lacks_end_of(group.index))
                {
                    blocks.push(Kind::Close.with(body(&[])?.concat()));
                }
            } else {
                let pieces = self.formatter.bodies(groups)?;
                blocks.extend(pieces.into_iter().map(|piece| Kind::Body.with(piece)));
            }
        }
        Ok(blocks)
    }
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

    fn block(&mut self, block: &Block) -> io::Result<()> {
        let length = block.bytes.len();
        let line = match block.kind {
            Kind::Text | Kind::Body if length == 0 => return Ok(()),
            Kind::Text => format!("text {length}\n"),
            Kind::Body => format!("body {length}\n"),
            Kind::Hit { merit } => format!("hit {length} {merit}\n"),
            Kind::Close => format!("close {length}\n"),
        };
        [line.as_bytes(), &block.bytes, b"\n"]
            .into_iter()
            .try_for_each(|bytes| self.put(bytes))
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
