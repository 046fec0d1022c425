//! Turns the blocks of all shards, in order, into the output of a single run.

use std::cmp::Reverse;
use std::io::{self, Write};

use super::parts::{Block, Kind, Origin};
use crate::Format;
use crate::comparison::top::Top;
use crate::files::write::matrix::separator;
use crate::files::write::mirror::Mirror;
use crate::files::write::sam::{is_mapped, write_as_secondary};

pub(crate) struct Joiner {
    format: Option<Format>,
    top: usize,
    mirror: Option<Mirror<u8>>,
    /// The start of a line of the triangle, whose rest is in a later block.
    line: Vec<u8>,
    /// The hits of the query that is open, with their merits.
    hits: Vec<(i64, Vec<u8>)>,
}

impl Joiner {
    pub(crate) fn new(origin: &Origin) -> Self {
        Self {
            format: Format::named(&origin.format),
            top: origin.top,
            mirror: origin.mirror.then(Mirror::default),
            line: Vec::new(),
            hits: Vec::new(),
        }
    }

    pub(crate) fn push(&mut self, block: Block, out: &mut dyn Write) -> io::Result<()> {
        match (block.kind, &mut self.mirror) {
            (Kind::Text, _) | (Kind::Body, None) => out.write_all(&block.bytes),
            (Kind::Body, Some(mirror)) => {
                self.line.extend(block.bytes);
                let whole = memchr::memrchr(b'\n', &self.line).map_or(0, |end| end + 1);
                let (lines, separator) = (
                    self.line.drain(..whole),
                    separator(self.format == Some(Format::Phylip)),
                );
                (lines.as_slice().split_inclusive(|&byte| byte == b'\n'))
                    .try_for_each(|line| complete(line, separator, mirror, out))
            }
            (Kind::Hit { merit }, _) => {
                self.hits.push((merit, block.bytes));
                Ok(())
            }
            (Kind::Close, _) => self.close(&block.bytes, out),
        }
    }

    fn close(&mut self, if_none: &[u8], out: &mut dyn Write) -> io::Result<()> {
        let (mut hits, is_sam) = (
            std::mem::take(&mut self.hits),
            self.format == Some(Format::Sam),
        );
        if self.top > 0 {
            let mut top = Top::new(self.top);
            hits.into_iter()
                .for_each(|(merit, bytes)| top.offer(merit, bytes));
            hits = top.take();
        }
        if is_sam {
            hits.retain(|(_, record)| is_mapped(record));
        }
        let Some(best) = (0..hits.len()).min_by_key(|&index| Reverse(hits[index].0)) else {
            return out.write_all(if_none);
        };
        for (index, (_, bytes)) in hits.iter().enumerate() {
            if is_sam && index != best {
                (bytes.split_inclusive(|&byte| byte == b'\n'))
                    .try_for_each(|record| write_as_secondary(record, out))?;
            } else {
                out.write_all(bytes)?;
            }
        }
        Ok(())
    }
}

/// Writes a line of the triangle with its cells before the diagonal. A shard stores cells as text.
fn complete(
    line: &[u8],
    separator: u8,
    mirror: &mut Mirror<u8>,
    out: &mut dyn Write,
) -> io::Result<()> {
    // Padding belongs to the name: the cells start at the first separator before a cell.
    let starts_cell = |two: &[u8]| two[0] == separator && two[1] != separator;
    let (name, cells) = line.split_at(line.windows(2).position(starts_cell).unwrap_or(0));
    let later = cells
        .trim_ascii_end()
        .chunk_by(|_, &next| next != separator)
        .skip(1);
    let earlier = mirror.complete(Vec::from_iter(later).into_iter());
    [name, &earlier, cells]
        .into_iter()
        .try_for_each(|bytes| out.write_all(bytes))
}
