//! Reads a shard file, plain or compressed, and checks that it is as it was written.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Read};
use std::path::{Path, PathBuf};
use std::str::FromStr;

use sha2::{Digest, Sha256};

use super::parts::{Block, Header, Kind, LATEST_VERSION, Origin, SIGNATURE};
use crate::Error;
use crate::comparison::survey::checksum;
use crate::files::compression::{Compression, Stream};
use crate::files::is_standard_stream;

/// No line outside a block is longer.
const LONGEST_LINE: u64 = 256;

/// Why a file cannot be merged.
#[derive(Debug, thiserror::Error)]
enum Fault {
    #[error(transparent)]
    Unreadable(#[from] io::Error),
    #[error("a shard is read more than once, so it must be a file, not a pipe or a directory")]
    NoFile,
    #[error("this is not a shard")]
    Foreign,
    #[error("this shard has format version {0}, which needs a later seqcmp")]
    Version(u32),
    #[error("this shard is cut short; compute it again")]
    Cut,
    #[error("this shard has been altered or damaged; compute it again")]
    Altered,
}

impl Fault {
    fn in_file(self, path: &Path) -> Error {
        let cause = match self {
            Self::Unreadable(error) => error.into(),
            Self::Foreign => Error::NotAShard,
            other => Error::Shards(other.to_string()),
        };
        cause.in_file(&path.to_string_lossy())
    }
}

/// The blocks of one file. They are known to be sound only once the last has been read.
pub(crate) struct Reader {
    pub(crate) header: Header,
    path: PathBuf,
    lines: Lines,
}

impl Reader {
    pub(crate) fn open(path: &Path) -> Result<Self, Error> {
        let opened = Lines::open(path).and_then(|mut lines| Ok((lines.header()?, lines)));
        let path = path.to_owned();
        match opened {
            Ok((header, lines)) => Ok(Self {
                header,
                path,
                lines,
            }),
            Err(fault) => Err(fault.in_file(&path)),
        }
    }

    /// `None` at the end of a sound file.
    pub(crate) fn next_block(&mut self) -> Result<Option<Block>, Error> {
        self.lines
            .block()
            .map_err(|fault| fault.in_file(&self.path))
    }

    /// Reads to the end, for the checks alone.
    pub(crate) fn verify(mut self) -> Result<(), Error> {
        while self.next_block()?.is_some() {}
        Ok(())
    }
}

struct Lines {
    stream: Stream,
    hasher: Sha256,
}

impl Lines {
    fn open(path: &Path) -> Result<Self, Fault> {
        if is_standard_stream(path) || !fs::metadata(path)?.is_file() {
            return Err(Fault::NoFile);
        }
        let mut stream: Stream = Box::new(BufReader::new(File::open(path)?));
        if let Some(compression) = Compression::of(stream.fill_buf()?) {
            stream = Box::new(BufReader::new(compression.unpack(stream)));
        }
        Ok(Self {
            stream,
            hasher: Sha256::new(),
        })
    }

    fn header(&mut self) -> Result<Header, Fault> {
        let signature = self.bytes(SIGNATURE.len() as u64)?;
        if !SIGNATURE.as_bytes().starts_with(&signature) {
            return Err(Fault::Foreign);
        }
        let version = parsed(&self.line()?)?;
        if !(1..=LATEST_VERSION).contains(&version) {
            return Err(Fault::Version(version));
        }
        Ok(Header {
            shard: self.field("shard ")?,
            origin: Origin {
                program: self.field("program ")?,
                inputs: self.field("inputs ")?,
                options: self.field("options ")?,
                format: self.field("format ")?,
                mirror: self.field("mirror ")?,
                top: self.field("top ")?,
            },
        })
    }

    fn field<T: FromStr>(&mut self, key: &str) -> Result<T, Fault> {
        parsed(self.line()?.strip_prefix(key).ok_or(Fault::Altered)?)
    }

    fn block(&mut self) -> Result<Option<Block>, Fault> {
        let so_far = self.hasher.clone();
        let line = self.line()?;
        let (kind, length) = match Vec::from_iter(line.split(' '))[..] {
            ["text", length] => (Kind::Text, length),
            ["body", length] => (Kind::Body, length),
            ["hit", length, merit] => {
                let merit = parsed(merit)?;
                (Kind::Hit { merit }, length)
            }
            ["close", length] => (Kind::Close, length),
            ["end", sum] if sum == checksum(&so_far) && self.stream.fill_buf()?.is_empty() => {
                return Ok(None);
            }
            _ => return Err(Fault::Altered),
        };
        let bytes = self.bytes(parsed(length)?)?;
        if !self.line()?.is_empty() {
            return Err(Fault::Altered);
        }
        Ok(Some(Block { kind, bytes }))
    }

    /// Fewer bytes at the end of the file, so a damaged length claims no memory.
    fn bytes(&mut self, length: u64) -> io::Result<Vec<u8>> {
        let mut bytes = Vec::new();
        (&mut self.stream).take(length).read_to_end(&mut bytes)?;
        self.hasher.update(&bytes);
        Ok(bytes)
    }

    fn line(&mut self) -> Result<String, Fault> {
        let mut line = Vec::new();
        let length = ((&mut self.stream).take(LONGEST_LINE)).read_until(b'\n', &mut line)?;
        self.hasher.update(&line);
        match line.pop() {
            Some(b'\n') => String::from_utf8(line).map_err(|_| Fault::Altered),
            _ if length as u64 == LONGEST_LINE => Err(Fault::Altered),
            _ => Err(Fault::Cut),
        }
    }
}

fn parsed<T: FromStr>(text: &str) -> Result<T, Fault> {
    text.parse().map_err(|_| Fault::Altered)
}

#[cfg(test)]
mod tests {
    use super::*;

    const SOUND: &[u8] = include_bytes!("../../../tests/shards/v1/sam-2.shard");

    fn verify(bytes: &[u8]) -> Result<(), Fault> {
        let mut lines = Lines {
            stream: Box::new(io::Cursor::new(bytes.to_vec())),
            hasher: Sha256::new(),
        };
        lines.header()?;
        while lines.block()?.is_some() {}
        Ok(())
    }

    #[test]
    fn every_cut_and_every_changed_bit_is_found() {
        verify(SOUND).unwrap();
        for place in 0..SOUND.len() {
            assert!(matches!(verify(&SOUND[..place]), Err(Fault::Cut)));
            for bit in 0..8 {
                let mut changed = SOUND.to_vec();
                changed[place] ^= 1 << bit;
                assert!(verify(&changed).is_err(), "byte {place}, bit {bit}");
            }
        }
        assert!(matches!(verify(&SOUND.repeat(2)), Err(Fault::Altered)));
    }
}
