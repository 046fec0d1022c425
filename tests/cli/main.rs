//! Tests of the `seqcmp` command, run as a user runs it.

mod align;
mod classic;
#[cfg(unix)]
mod docs;
mod formats;
mod input;
mod matrices;
mod names;
#[cfg(unix)]
mod output;
mod report;
mod selection;
mod shards;
mod support;
mod usage;
