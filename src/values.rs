//! Sequences and records, scoring, the alignment, and what can be wrong with them.

pub(crate) mod alignment;
pub(crate) mod circle;
pub(crate) mod error;
pub(crate) mod fraction;
pub(crate) mod identity;
pub(crate) mod interop;
pub(crate) mod matrix;
pub(crate) mod measure;
pub(crate) mod mode;
pub(crate) mod named;
pub(crate) mod operation;
pub(crate) mod printable;
pub(crate) mod record;
pub(crate) mod runs;
pub(crate) mod score;
pub(crate) mod sequence;
pub(crate) mod strand;
