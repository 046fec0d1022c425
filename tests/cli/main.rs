//! Tests of the `seqcmp` command, run as a user runs it.

mod align;
mod classic;
#[cfg(unix)]
mod docs;
mod formats;
mod matrices;
mod names;
mod selection;
mod support;
mod usage;
