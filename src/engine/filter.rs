//! Filters that lose nothing: for a query, the targets that can reach a threshold.
//!
//! Each indexes the targets once and then serves any number of threads. `docs/filters.md` has the
//! proofs.

mod buckets;
pub(crate) mod edits;
pub(crate) mod identity;
pub(crate) mod neighbours;
mod sample;
