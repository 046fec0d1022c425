//! The identities of a run as a matrix, with like sequences next to each other.

mod cells;
mod drawing;

pub(in crate::files::write) use cells::HeatMap;
