//! Records from bytes, and hits to bytes.

pub(crate) mod compression;
pub(crate) mod output;
pub(crate) mod read;
pub(crate) mod shard;
pub(crate) mod write;
pub(crate) mod writer;

use std::path::Path;

/// `-` stands for standard input or output.
fn is_standard_stream(path: &Path) -> bool {
    path == Path::new("-")
}
