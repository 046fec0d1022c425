//! How a run's header, results and footer reach the output: as they are, or in a shard file.

use std::io::{self, Write};

use crate::files::output::Output;
use crate::files::shard::{Block, Header, Kind, Writer};
use crate::files::write::Assembler;

pub(super) trait Destination {
    /// Some results, as the workers hand them over.
    type Piece: Send;

    fn open(&mut self, header: &[u8], out: &mut Output) -> io::Result<()>;

    fn add(&mut self, piece: &Self::Piece, out: &mut Output) -> io::Result<()>;

    fn close(self, footer: &[u8], out: &mut Output) -> io::Result<()>;
}

impl Destination for Box<dyn Assembler> {
    type Piece = Vec<u8>;

    fn open(&mut self, header: &[u8], out: &mut Output) -> io::Result<()> {
        out.write_all(header)
    }

    fn add(&mut self, bodies: &Vec<u8>, out: &mut Output) -> io::Result<()> {
        self.push(bodies, out)
    }

    fn close(self, footer: &[u8], out: &mut Output) -> io::Result<()> {
        out.write_all(footer)
    }
}

/// The run's header goes into the first shard, and its footer into the last.
pub(super) struct ShardFile {
    header: Header,
    writer: Writer,
}

impl ShardFile {
    pub(super) fn new(header: Header) -> Self {
        let writer = Writer::default();
        Self { header, writer }
    }
}

impl Destination for ShardFile {
    type Piece = Block;

    fn open(&mut self, header: &[u8], out: &mut Output) -> io::Result<()> {
        self.writer.header(&self.header, out)?;
        if self.header.shard.number == 1 {
            self.add(&Kind::Text.with(header.into()), out)?;
        }
        Ok(())
    }

    fn add(&mut self, block: &Block, out: &mut Output) -> io::Result<()> {
        self.writer.block(block, out)
    }

    fn close(mut self, footer: &[u8], out: &mut Output) -> io::Result<()> {
        if self.header.shard.number == self.header.shard.count {
            self.add(&Kind::Text.with(footer.into()), out)?;
        }
        self.writer.end(out)
    }
}
