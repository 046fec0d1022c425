//! Records from bytes, and hits to bytes.

pub(crate) mod compression;
pub(crate) mod output;
pub(crate) mod read;
pub(crate) mod shard;
pub(crate) mod write;
pub(crate) mod writer;
