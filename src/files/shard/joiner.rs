//! Turns the blocks of all shards, in order, into the output of a single run.

use std::cmp::Reverse;
use std::io::{self, Write};

use super::{Block, Kind, Run};
use crate::comparison::Pairing;
use crate::files::write::{Assembler, Format, is_mapped, write_as_secondary};

pub(crate) struct Joiner {
    sam: bool,
    top: usize,
    mirror: Option<Box<dyn Assembler>>,
    /// The start of a line of the triangle, whose rest is in a later block.
    line: Vec<u8>,
    /// The hits of the query that is open, with their merits.
    hits: Vec<(i64, Vec<u8>)>,
}

impl Joiner {
    pub(crate) fn new(run: &Run) -> Self {
        let matrix = match &*run.format {
            "phylip" => Format::Phylip,
            _ => Format::Matrix,
        };
        Self {
            sam: run.format == "sam",
            top: run.top,
            mirror: run.mirror.then(|| matrix.assembler(Pairing::Triangle)),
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
                mirror.push(self.line.drain(..whole).as_slice(), out)
            }
            (Kind::Hit { merit }, _) => {
                self.hits.push((merit, block.bytes));
                Ok(())
            }
            (Kind::Close, _) => self.close(&block.bytes, out),
        }
    }

    fn close(&mut self, if_none: &[u8], out: &mut dyn Write) -> io::Result<()> {
        let mut hits = std::mem::take(&mut self.hits);
        if self.top > 0 {
            // Stable, so ties stay in the order of their targets.
            hits.sort_by_key(|&(merit, _)| Reverse(merit));
            hits.truncate(self.top);
        }
        if self.sam {
            hits.retain(|(_, record)| is_mapped(record));
        }
        let Some(best) = (0..hits.len()).min_by_key(|&index| Reverse(hits[index].0)) else {
            return out.write_all(if_none);
        };
        for (index, (_, bytes)) in hits.iter().enumerate() {
            if self.sam && index != best {
                write_as_secondary(bytes, out)?;
            } else {
                out.write_all(bytes)?;
            }
        }
        Ok(())
    }
}
