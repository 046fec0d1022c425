//! Tests of the `seqcmp` command, run as a user runs it.

mod align;
mod circles;
mod classic;
mod clusters;
#[cfg(unix)]
mod docs;
mod find;
mod formats;
mod help;
mod identity;
mod input;
mod matrices;
mod mutations;
mod names;
#[cfg(unix)]
mod output;
mod pitfalls;
mod refusals;
mod report;
mod search;
mod selection;
mod shards;
mod support;
mod usage;
