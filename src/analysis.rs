//! Facts about hits, as numbers.

pub(crate) mod distance;
pub(crate) mod regions;
mod segments;
