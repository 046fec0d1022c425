//! The file that holds one shard's results, as `docs/shard-format.md` defines it.
//!
//! Users keep these files. What a released version wrote must stay readable: a change to the
//! meaning of anything here needs a new version, beside the old one.

mod joiner;
pub(crate) mod merge;
pub(super) mod parts;
mod reader;
pub(super) mod writer;
