//! Computes optimal alignments of encoded sequences. Only [`increasing`] has anything public.

pub(crate) mod batch;
pub(crate) mod circle;
pub(crate) mod filter;
pub(crate) mod increasing;
pub(crate) mod kernel;
mod kmers;
pub(crate) mod monitor;
pub(crate) mod scheme;
pub(crate) mod short;
pub(crate) mod single;
pub(crate) mod sites;
