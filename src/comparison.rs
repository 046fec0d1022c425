//! Settings in, hits out: the one driver of the engine.
//!
//! An [`input`] gives *chunks* of records. Each becomes a [`set`], whose queries are cut into
//! *windows* by the [`pairing`]. The [`stream`] has several windows under way at once; in each,
//! [`selection`] asks the engine for what the [`settings`] need, and keeps the [`hit`]s.

pub(crate) mod aligner;
pub(crate) mod codes;
pub(crate) mod controls;
pub(crate) mod detector;
pub(crate) mod entry;
pub(crate) mod hit;
pub(crate) mod input;
pub(crate) mod operands;
pub(crate) mod pairing;
pub(crate) mod pairs;
pub(crate) mod pitfalls;
pub(crate) mod plan;
pub(crate) mod preset;
pub(crate) mod records;
pub(crate) mod run;
pub(crate) mod selection;
pub(crate) mod set;
pub(crate) mod settings;
pub(crate) mod share;
pub(crate) mod stream;
pub(crate) mod survey;
pub(crate) mod text;
pub(crate) mod view;
pub(crate) mod window;
pub(crate) mod workers;
