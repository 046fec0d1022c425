//! Where results go. A file appears whole or not at all.

mod same_file;
mod staged;

use std::fmt;
use std::fs::{self, File};
use std::io::{self, BufWriter, ErrorKind, IsTerminal, Write};
use std::path::{Path, PathBuf};

use flate2::write::GzEncoder;

use crate::files::compression::Compression;
use crate::files::is_standard_stream;
use crate::values::printable::printable;
use same_file::duplicate;
use staged::Staged;

/// Small writes are gathered up to this size; larger ones go straight through.
const BUFFER_SIZE: usize = 32 << 10;

/// A file or standard output, for a [`Writer`](crate::Writer). Every error names it.
///
/// A name that ends in `.gz` compresses. The file appears at [`Output::finish`], and not before:
/// an output that is dropped leaves nothing behind, and an earlier file as it was.
pub struct Output {
    label: String,
    is_terminal: bool,
    writer: BufWriter<Sink>,
    /// `None` for a stream, a device or a FIFO, which are written directly.
    staged: Option<Staged>,
}

impl Output {
    /// `None` and `-` are standard output. Refuses to write over any of `inputs`.
    pub fn create(path: Option<&Path>, inputs: &[&Path]) -> io::Result<Self> {
        let path = path.filter(|path| !is_standard_stream(path));
        let label = path.map_or("standard output".into(), |path| {
            printable(&path.to_string_lossy())
        });
        let compression = path.and_then(Compression::for_name);
        let opened = match compression {
            None | Some(Compression::Gzip) => open(path, inputs),
            Some(_) => Err(io::Error::other(
                "only .gz is compressed on output; use that, or a pipe",
            )),
        };
        let (file, staged) = match opened {
            Ok(opened) => opened,
            Err(cause) => return Err(failed(&label, cause)),
        };
        let is_terminal = file.is_terminal();
        let sink = match compression {
            Some(_) => Sink::Gzip(Box::new(GzEncoder::new(
                file,
                flate2::Compression::default(),
            ))),
            None => Sink::Plain(file),
        };
        Ok(Self {
            label,
            is_terminal,
            writer: BufWriter::with_capacity(BUFFER_SIZE, sink),
            staged,
        })
    }

    /// Writes what is left, and puts the file in its place.
    pub fn finish(self) -> io::Result<()> {
        let Self {
            label,
            writer,
            staged,
            ..
        } = self;
        let publish = || {
            let file = match writer.into_inner()? {
                Sink::Plain(file) => file,
                Sink::Gzip(encoder) => encoder.finish()?,
            };
            staged.map_or(Ok(()), |staged| staged.publish(file))
        };
        publish().map_err(|cause| failed(&label, cause))
    }

    /// Whether a person is likely to read it as it comes.
    pub fn is_terminal(&self) -> bool {
        self.is_terminal
    }

    /// Whether nothing shows until [`Output::finish`].
    pub fn is_staged(&self) -> bool {
        self.staged.is_some()
    }
}

fn failed(label: &str, cause: io::Error) -> io::Error {
    let message = printable(&format!("cannot write {label}: {cause}"));
    io::Error::new(cause.kind(), message)
}

impl fmt::Debug for Output {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Output").field(&self.label).finish()
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        (self.writer.write(bytes)).map_err(|cause| failed(&self.label, cause))
    }

    fn write_all(&mut self, bytes: &[u8]) -> io::Result<()> {
        (self.writer.write_all(bytes)).map_err(|cause| failed(&self.label, cause))
    }

    fn flush(&mut self) -> io::Result<()> {
        (self.writer.flush()).map_err(|cause| failed(&self.label, cause))
    }
}

enum Sink {
    Plain(File),
    Gzip(Box<GzEncoder<File>>),
}

impl Write for Sink {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self {
            Self::Plain(file) => file.write(bytes),
            Self::Gzip(encoder) => encoder.write(bytes),
        }
    }

    /// A file has no buffer of its own, and flushing the encoder would only spoil the compression.
    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

fn open(path: Option<&Path>, inputs: &[&Path]) -> io::Result<(File, Option<Staged>)> {
    if let Some(input) = same_file::find_among(path, inputs) {
        let input = if is_standard_stream(input) {
            "standard input".into()
        } else {
            input.to_string_lossy()
        };
        return Err(io::Error::other(format!("it is also an input ({input})")));
    }
    let Some(path) = path else {
        // The standard library's own handle would search every write for a newline.
        let file = duplicate(io::stdout())?;
        // Rows come in bursts, which a pipe of the usual size would make wait for its reader.
        #[cfg(target_os = "linux")]
        if rustix::pipe::fcntl_getpipe_size(&file).is_ok_and(|size| size < PIPE_BYTES) {
            rustix::pipe::fcntl_setpipe_size(&file, PIPE_BYTES).ok();
        }
        return Ok((file, None));
    };
    let earlier = match fs::metadata(path) {
        Err(error) if error.kind() == ErrorKind::NotFound => None,
        other => Some(other?),
    };
    match follow_links(path) {
        Some(target) if earlier.as_ref().is_none_or(fs::Metadata::is_file) => {
            let (file, staged) = Staged::create(target, earlier)?;
            Ok((file, Some(staged)))
        }
        _ => Ok((File::options().append(true).open(path)?, None)),
    }
}

/// The most that Linux grants any user by default.
#[cfg(target_os = "linux")]
const PIPE_BYTES: usize = 1 << 20;

/// The name that a chain of symbolic links ends in, which need not exist yet. `None` if it stands
/// for an open descriptor, as `/dev/stdout` does: the file behind that is the shell's to manage.
fn follow_links(path: &Path) -> Option<PathBuf> {
    const LONGEST_CHAIN: usize = 64;
    let mut path = path.to_owned();
    for _ in 0..LONGEST_CHAIN {
        if path.starts_with("/dev/fd") || path.starts_with("/proc") {
            return None;
        }
        match fs::read_link(&path) {
            Ok(target) => path.set_file_name(target),
            Err(_) => return Some(path),
        }
    }
    None
}
