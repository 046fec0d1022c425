//! Data as the page holds it: gzip, in base 64.

use std::io::Read;

use base64::prelude::{BASE64_STANDARD, Engine};
use flate2::Compression;
use flate2::bufread::GzEncoder;
use rayon::prelude::*;

/// About how much text is packed together. The script unpacks one block to show one pair.
const BLOCK_BYTES: usize = 1 << 17;

/// This many blocks are packed at once. It does not follow the threads, or the page would.
const BLOCKS_AT_ONCE: usize = 4;

pub(super) fn packed(data: impl AsRef<[u8]>) -> String {
    let mut bytes = Vec::new();
    (GzEncoder::new(data.as_ref(), Compression::new(2)).read_to_end(&mut bytes))
        .expect("memory takes any write");
    BASE64_STANDARD.encode(bytes)
}

/// One line of text for each of the first pairs.
#[derive(Default)]
pub(super) struct Shelf {
    /// Each block's lines, after the number of lines up to its end.
    pub(super) blocks: Vec<(usize, String)>,
    pub(super) lines: usize,
    /// How many of the blocks are packed, and their size.
    count: usize,
    pub(super) bytes: usize,
}

impl Shelf {
    pub(super) fn push(&mut self, line: &str) {
        self.lines += 1;
        match self.blocks[self.count..].last_mut() {
            Some((end, text)) if text.len() < BLOCK_BYTES => {
                text.extend([line, "\n"]);
                *end = self.lines;
            }
            _ => self.blocks.push((self.lines, format!("{line}\n"))),
        }
        let waiting = self.blocks[self.count..].iter();
        if waiting.map(|(_, text)| text.len()).sum::<usize>() >= BLOCKS_AT_ONCE * BLOCK_BYTES {
            self.pack();
        }
    }

    pub(super) fn pack(&mut self) {
        let pack = |(_, text): &mut (usize, String)| {
            *text = packed(&*text);
            text.len()
        };
        self.bytes += (self.blocks[self.count..].par_iter_mut().map(pack)).sum::<usize>();
        self.count = self.blocks.len();
    }
}
