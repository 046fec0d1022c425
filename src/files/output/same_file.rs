//! Whether two names, or a name and a standard stream, are one file.

use std::fs::{self, File};
use std::io;
use std::path::Path;

use crate::files::is_standard_stream;

/// The input that is the same regular file as `output`; `None` there is standard output.
pub(super) fn find_among<'a>(output: Option<&Path>, inputs: &[&'a Path]) -> Option<&'a Path> {
    let output = identify(output, || duplicate(io::stdout()))?;
    inputs.iter().copied().find(|&input| {
        let named = Some(input).filter(|input| !is_standard_stream(input));
        identify(named, || duplicate(io::stdin())).as_ref() == Some(&output)
    })
}

/// Nothing is opened by name, because opening a FIFO would disturb its writer.
#[cfg(unix)]
fn identify(path: Option<&Path>, stream: fn() -> io::Result<File>) -> Option<(u64, u64)> {
    use std::os::unix::fs::MetadataExt;
    let metadata = path
        .map_or_else(|| stream()?.metadata(), fs::metadata)
        .ok()?;
    metadata.is_file().then(|| (metadata.dev(), metadata.ino()))
}

#[cfg(windows)]
fn identify(path: Option<&Path>, _stream: fn() -> io::Result<File>) -> Option<std::path::PathBuf> {
    fs::canonicalize(path?).ok()
}

/// A standard stream as a plain file.
#[cfg(unix)]
pub(super) fn duplicate(stream: impl std::os::fd::AsFd) -> io::Result<File> {
    Ok(stream.as_fd().try_clone_to_owned()?.into())
}

/// A standard stream as a plain file.
#[cfg(windows)]
pub(super) fn duplicate(stream: impl std::os::windows::io::AsHandle) -> io::Result<File> {
    Ok(stream.as_handle().try_clone_to_owned()?.into())
}
