//! Sequences, scoring and the alignment.

pub(crate) mod alignment;
pub(crate) mod error;
pub(crate) mod identity;
pub(crate) mod interop;
pub(crate) mod matrix;
pub(crate) mod measure;
pub(crate) mod mode;
pub(crate) mod printable;
pub(crate) mod score;
pub(crate) mod sequence;
