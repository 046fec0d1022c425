//! A file or a pipe as plain text: unpacked, and out of UTF-16.

use std::fs::File;
use std::io::{self, BufRead, BufReader, Cursor, Read};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use encoding_rs::{Encoding, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;

use super::foreign;
use crate::files::compression::{Compression, Stream};
use crate::files::is_standard_stream;
use crate::values::printable::printable;

/// Enough bytes to hold every signature; tar's is the farthest in.
const HEAD_SIZE: usize = 512;

/// Downloads are sometimes compressed twice, but an archive can also be made to hold itself.
const MOST_LAYERS: usize = 4;

/// Smaller than the reads that [`Lines`](super::lines::Lines) makes, so that those pass it by.
const BUFFER_SIZE: usize = 16 << 10;

pub(super) struct Source {
    pub(super) text: Stream,
    /// The first bytes of `text`.
    pub(super) head: Vec<u8>,
    pub(super) is_compressed: bool,
    /// The bytes taken from the file so far.
    taken: Arc<AtomicU64>,
    size: Option<u64>,
}

impl Source {
    pub(super) fn open(path: &Path) -> io::Result<Self> {
        if is_standard_stream(path) {
            return Self::new(io::stdin(), None);
        }
        if path.is_dir() {
            return Err(io::Error::other("this is a directory, not a file"));
        }
        let file = File::open(path)?;
        let metadata = file.metadata()?;
        Self::new(file, metadata.is_file().then_some(metadata.len()))
    }

    pub(super) fn new(raw: impl Read + Send + 'static, size: Option<u64>) -> io::Result<Self> {
        let taken = Arc::default();
        let mut stream: Stream = Box::new(Counted {
            inner: BufReader::with_capacity(BUFFER_SIZE, raw),
            taken: Arc::clone(&taken),
        });
        let mut is_compressed = false;
        for _ in 0..=MOST_LAYERS {
            let head = peek(&mut stream, HEAD_SIZE)?;
            if let Some(compression) = Compression::of(&head) {
                is_compressed = true;
                stream = buffered(compression.unpack(stream));
            } else if let Some(encoding) = utf16(&head) {
                stream = buffered(
                    DecodeReaderBytesBuilder::new()
                        .encoding(Some(encoding))
                        .build(stream),
                );
            } else if let Some(refusal) = foreign::refusal(&head) {
                return Err(io::Error::other(refusal));
            } else {
                return Ok(Self {
                    text: stream,
                    head,
                    is_compressed,
                    taken,
                    size,
                });
            }
        }
        Err(io::Error::other(format!(
            "the file is compressed more than {MOST_LAYERS} times over"
        )))
    }

    /// Text that has been through another source.
    pub(super) fn plain(text: &[u8]) -> Self {
        Self {
            text: Box::new(Cursor::new(text.to_vec())),
            head: Vec::new(),
            is_compressed: false,
            taken: Arc::default(),
            size: None,
        }
    }

    pub(super) fn fraction_taken(&self) -> Option<f64> {
        let size = self.size.filter(|&size| size > 0)?;
        Some((self.taken.load(Ordering::Relaxed) as f64 / size as f64).min(1.0))
    }
}

/// Whether the same bytes can be read again, as those of a pipe cannot.
pub(super) fn can_reopen(path: &Path) -> bool {
    !is_standard_stream(path) && path.is_file()
}

/// What messages call the file.
pub(super) fn label(path: &Path) -> String {
    if is_standard_stream(path) {
        return "standard input".into();
    }
    printable(&path.to_string_lossy())
}

/// The file's name as one word without its extensions, to name sequences that have no header.
pub(super) fn stem(path: &Path) -> String {
    if is_standard_stream(path) {
        return "stdin".into();
    }
    let mut stem = Path::new(path.file_stem().unwrap_or_default());
    if Compression::for_name(path).is_some() {
        stem = Path::new(stem.file_stem().unwrap_or_default());
    }
    stem.to_string_lossy().replace(char::is_whitespace, "_")
}

fn buffered(reader: impl Read + Send + 'static) -> Stream {
    Box::new(BufReader::with_capacity(BUFFER_SIZE, reader))
}

/// The first `size` bytes, which stay in the stream.
pub(super) fn peek(stream: &mut Stream, size: usize) -> io::Result<Vec<u8>> {
    let mut head = Vec::with_capacity(HEAD_SIZE);
    stream.take(size as u64).read_to_end(&mut head)?;
    let rest = std::mem::replace(stream, Box::new(io::empty()));
    let start = Cursor::new(head.clone());
    *stream = match head.len() < size {
        // A terminal reports its end only once.
        true => Box::new(start),
        false => Box::new(start.chain(rest)),
    };
    Ok(head)
}

/// UTF-16 shows in its byte-order mark, or in the zero bytes of its first ASCII characters.
fn utf16(head: &[u8]) -> Option<&'static Encoding> {
    match head {
        [0xff, 0xfe, 0, 0, ..] => None,
        [0xff, 0xfe, ..] | [9..0x7f, 0, 9..0x7f, 0, ..] => Some(UTF_16LE),
        [0xfe, 0xff, ..] | [0, 9..0x7f, 0, 9..0x7f, ..] => Some(UTF_16BE),
        _ => None,
    }
}

/// Counts bytes as they leave the buffer, so that reading ahead does not pass for progress.
struct Counted<R> {
    inner: R,
    taken: Arc<AtomicU64>,
}

impl<R: Read> Read for Counted<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.inner.read(buffer)?;
        self.taken.fetch_add(count as u64, Ordering::Relaxed);
        Ok(count)
    }
}

impl<R: BufRead> BufRead for Counted<R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.inner.fill_buf()
    }

    fn consume(&mut self, count: usize) {
        self.taken.fetch_add(count as u64, Ordering::Relaxed);
        self.inner.consume(count);
    }
}
