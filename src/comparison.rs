//! Settings in, hits out.

pub(crate) mod aligner;
pub(crate) mod pairing;
pub(crate) mod pairs;
pub(crate) mod pipeline;
pub(crate) mod selection;
pub(crate) mod share;
pub(crate) mod text;

pub(crate) use pairing::Pairing;
