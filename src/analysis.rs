//! Facts about hits, as numbers.

pub(crate) mod clusters;
pub(crate) mod distance;
pub(crate) mod mutations;
pub(crate) mod regions;
mod segments;
pub(crate) mod variants;
