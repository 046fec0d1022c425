//! Kinds of compression, by name and by content. Streams are read to their very end: every
//! member, every checksum.

use std::io::{self, BufRead, ErrorKind, Read};
use std::path::Path;

use bzip2::bufread::MultiBzDecoder;
use flate2::bufread::GzDecoder;
use lzma_rust2::XzReader;
use ruzstd::decoding::errors::{FrameDecoderError, ReadFrameHeaderError};
use ruzstd::decoding::{BlockDecodingStrategy, FrameDecoder};

pub(crate) type Stream = Box<dyn BufRead + Send>;

/// Twice what `xz -9` needs. The zstd decoder has a limit of its own, of the same size.
const LARGEST_XZ_WINDOW_KIB: u32 = 129 << 10;

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Compression {
    Gzip,
    /// Gzip in blocks that can be indexed. Only a name tells it apart.
    Bgzip,
    Bzip2,
    Xz,
    Zstd,
}

impl Compression {
    /// The compression that a stream's first bytes announce.
    pub(crate) fn of(head: &[u8]) -> Option<Self> {
        match head {
            [0x1f, 0x8b, ..] => Some(Self::Gzip),
            [b'B', b'Z', b'h', b'1'..=b'9', ..] => Some(Self::Bzip2),
            [0xfd, b'7', b'z', b'X', b'Z', ..] => Some(Self::Xz),
            [0x28, 0xb5, 0x2f, 0xfd, ..] | [0x50..=0x5f, 0x2a, 0x4d, 0x18, ..] => Some(Self::Zstd),
            _ => None,
        }
    }

    /// The compression that a file's extension promises.
    pub(crate) fn for_name(path: &Path) -> Option<Self> {
        Self::for_suffix(path.extension()?.to_ascii_lowercase().to_str()?)
    }

    fn for_suffix(suffix: &str) -> Option<Self> {
        match suffix {
            "gz" => Some(Self::Gzip),
            "bgz" => Some(Self::Bgzip),
            "bz2" => Some(Self::Bzip2),
            "xz" => Some(Self::Xz),
            "zst" => Some(Self::Zstd),
            _ => None,
        }
    }

    pub(crate) fn unpack(self, packed: Stream) -> impl Read + Send {
        let (name, decoder): (_, Box<dyn Read + Send>) = match self {
            Self::Gzip | Self::Bgzip => (
                "gzip",
                Box::new(GzipMembers {
                    member: Some(GzDecoder::new(packed)),
                    is_empty: true,
                }),
            ),
            Self::Bzip2 => ("bzip2", Box::new(MultiBzDecoder::new(packed))),
            Self::Xz => (
                "xz",
                Box::new(XzReader::new_mem_limit(
                    FullReads(packed),
                    true,
                    LARGEST_XZ_WINDOW_KIB,
                )),
            ),
            Self::Zstd => (
                "zstd",
                Box::new(ZstdFrames {
                    packed,
                    frame: FrameDecoder::new(),
                    in_frame: false,
                }),
            ),
        };
        Unpacked { name, decoder }
    }
}

/// The extension that tells what a file holds, in lower case: `csv` for `x.CSV.gz`.
pub(crate) fn inner_extension(path: &Path) -> Option<String> {
    let name = path.file_name()?.to_string_lossy().to_ascii_lowercase();
    let (_, extensions) = name.split_once('.')?;
    (extensions.rsplit('.'))
        .find(|&suffix| Compression::for_suffix(suffix).is_none())
        .map(String::from)
}

/// Puts a decoder's errors in the user's terms.
struct Unpacked {
    name: &'static str,
    decoder: Box<dyn Read + Send>,
}

impl Read for Unpacked {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if buffer.is_empty() {
            return Ok(0);
        }
        self.decoder.read(buffer).map_err(|error| {
            let fault = match error.kind() {
                _ if error.raw_os_error().is_some() => return error,
                ErrorKind::UnexpectedEof => "is cut short",
                ErrorKind::OutOfMemory => "needs too much memory; unpack it first",
                _ => "is corrupt or cut short",
            };
            io::Error::other(format!("the {} archive {fault} ({error})", self.name))
        })
    }
}

/// The xz decoder takes a short read between two streams for damage, but pipes make such reads.
struct FullReads(Stream);

impl Read for FullReads {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let wanted = buffer.len() as u64;
        Ok(io::copy(&mut (&mut self.0).take(wanted), &mut &mut *buffer)? as usize)
    }
}

/// One gzip member after another. Only here can a bgzip file that is cut between blocks be told
/// from a whole one, which ends with an empty block.
struct GzipMembers {
    member: Option<GzDecoder<Stream>>,
    is_empty: bool,
}

impl Read for GzipMembers {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(member) = &mut self.member {
            let count = member.read(buffer)?;
            if count > 0 {
                self.is_empty = false;
                return Ok(count);
            }
            let extra = member.header().and_then(|header| header.extra());
            let expects_more =
                !self.is_empty && extra.is_some_and(|extra| extra.starts_with(b"BC"));
            if !is_at_end(member.get_mut())? {
                self.member = self
                    .member
                    .take()
                    .map(|done| GzDecoder::new(done.into_inner()));
                self.is_empty = true;
            } else if expects_more {
                return Err(io::Error::new(
                    ErrorKind::UnexpectedEof,
                    "bgzip's last block is missing",
                ));
            } else {
                self.member = None;
            }
        }
        Ok(0)
    }
}

/// Whether nothing is left but the zeros with which tapes and some transfers pad a file.
fn is_at_end(packed: &mut Stream) -> io::Result<bool> {
    let mut is_padded = false;
    loop {
        let rest = packed.fill_buf()?;
        match rest.iter().take_while(|&&byte| byte == 0).count() {
            _ if rest.is_empty() => return Ok(true),
            // These zeros may be all that is left of a member.
            0 if is_padded => return Err(io::Error::other("there are zeros between its members")),
            0 => return Ok(false),
            zeros => packed.consume(zeros),
        }
        is_padded = true;
    }
}

/// One zstd frame after another; the decoder alone would stop after the first, unchecked.
struct ZstdFrames {
    packed: Stream,
    frame: FrameDecoder,
    in_frame: bool,
}

impl ZstdFrames {
    fn start_frame(&mut self) -> io::Result<()> {
        match self.frame.reset(&mut self.packed) {
            Ok(()) => self.in_frame = true,
            Err(FrameDecoderError::ReadFrameHeaderError(ReadFrameHeaderError::SkipFrame {
                length,
                ..
            })) => {
                let length = u64::from(length);
                if io::copy(&mut (&mut self.packed).take(length), &mut io::sink())? < length {
                    return Err(ErrorKind::UnexpectedEof.into());
                }
            }
            Err(error @ FrameDecoderError::WindowSizeTooBig { .. }) => {
                return Err(io::Error::new(ErrorKind::OutOfMemory, error));
            }
            Err(error) => return Err(io::Error::other(error)),
        }
        Ok(())
    }
}

impl Read for ZstdFrames {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            if !self.in_frame {
                if self.packed.fill_buf()?.is_empty() {
                    return Ok(0);
                }
                self.start_frame()?;
            } else if self.frame.can_collect() > 0 {
                return self.frame.read(buffer);
            } else if !self.frame.is_finished() {
                let one_block = BlockDecodingStrategy::UptoBlocks(1);
                self.frame
                    .decode_blocks(&mut self.packed, one_block)
                    .map_err(io::Error::other)?;
            } else {
                self.in_frame = false;
                let stored = self.frame.get_checksum_from_data();
                if stored.is_some() && stored != self.frame.get_calculated_checksum() {
                    return Err(io::Error::other("the checksum does not match"));
                }
            }
        }
    }
}
