//! Writes a shard file.

use std::io::{self, Write};

use sha2::{Digest, Sha256};

use super::{Block, Header, Kind, Run, SIGNATURE, VERSION, checksum};

/// Sums up what it writes. Each call is given the same output.
#[derive(Default)]
pub(crate) struct Writer(Sha256);

impl Writer {
    pub(crate) fn header(&mut self, header: &Header, out: &mut dyn Write) -> io::Result<()> {
        let Run {
            program,
            inputs,
            options,
            format,
            mirror,
            top,
        } = &header.run;
        let lines = format!(
            "{SIGNATURE}{VERSION}\nshard {}\nprogram {program}\ninputs {inputs}\n\
             options {options}\nformat {format}\nmirror {mirror}\ntop {top}\n",
            header.shard
        );
        self.put(lines.as_bytes(), out)
    }

    pub(crate) fn block(&mut self, block: &Block, out: &mut dyn Write) -> io::Result<()> {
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
            .try_for_each(|bytes| self.put(bytes, out))
    }

    pub(crate) fn end(self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(out, "end {}", checksum(&self.0))
    }

    fn put(&mut self, bytes: &[u8], out: &mut dyn Write) -> io::Result<()> {
        self.0.update(bytes);
        out.write_all(bytes)
    }
}
