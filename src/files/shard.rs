//! The file that holds one shard's results, as `docs/shard-format.md` defines it.
//!
//! Users keep these files. What a released version wrote must stay readable: a change to the
//! meaning of anything here needs a new [`VERSION`], beside the old one.

mod joiner;
mod reader;
mod writer;

use std::fmt::Write;

pub(crate) use joiner::Joiner;
pub(crate) use reader::{Reader, ShardError};
use sha2::{Digest, Sha256};
pub(crate) use writer::Writer;

use crate::comparison::share::Shard;

const SIGNATURE: &str = "seqcmp shard ";
const VERSION: &str = "1";

/// What a shard file says of itself.
#[derive(Debug, Clone)]
pub(crate) struct Header {
    pub(crate) shard: Shard,
    pub(crate) run: Run,
}

/// What all shards of one run have in common, beside their number.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Run {
    /// The version of seqcmp.
    pub(crate) program: String,
    /// Fingerprints, only ever compared with each other.
    pub(crate) inputs: String,
    pub(crate) options: String,
    /// The name of the output's format.
    pub(crate) format: String,
    /// Whether the bodies are the upper triangle of a symmetric matrix.
    pub(crate) mirror: bool,
    /// The most hits of one query; 0 for all.
    pub(crate) top: usize,
}

/// A piece of the output.
#[derive(Debug)]
pub(crate) struct Block {
    pub(crate) kind: Kind,
    pub(crate) bytes: Vec<u8>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    /// The output's header or footer.
    Text,
    /// Results that stand as they are, whatever other shards hold.
    Body,
    /// One result of a query whose results compete across shards, as if it were the only one.
    Hit { merit: i64 },
    /// The end of such a query, with what stands for it if it has no result.
    Close,
}

impl Kind {
    pub(crate) fn with(self, bytes: Vec<u8>) -> Block {
        Block { kind: self, bytes }
    }
}

/// The checksum of all that `hasher` has taken, in hexadecimal.
pub(crate) fn checksum(hasher: &Sha256) -> String {
    let mut digits = String::new();
    for byte in hasher.clone().finalize() {
        write!(digits, "{byte:02x}").ok();
    }
    digits
}
