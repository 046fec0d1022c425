//! Settings in, hits out: the one driver of the engine.
//!
//! The [`feed`] takes *chunks* of records from the [`input`], and makes a [`set`] of each. The
//! [`cutter`] divides its queries into *windows*; with a threshold, a [`sieve`] leaves them few
//! pairs. The [`stream`] has several windows under way at once. In each, [`selection`] asks the
//! engine for what the [`settings`] need, and hands what it has found to a [`consumer`]. Where a
//! pair may have several hits, [`sites`] or [`search`] ask in its place.

pub(crate) mod aligner;
mod chance;
pub(crate) mod codes;
mod complexity;
pub(crate) mod consumer;
pub(crate) mod controls;
pub(crate) mod cutter;
pub(crate) mod detector;
pub(crate) mod entry;
pub(crate) mod feed;
mod held;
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
mod search;
pub(crate) mod selection;
pub(crate) mod set;
pub(crate) mod settings;
pub(crate) mod share;
pub(crate) mod short;
mod sieve;
mod sites;
pub(crate) mod stream;
pub(crate) mod survey;
pub(crate) mod text;
pub(crate) mod top;
pub(crate) mod view;
pub(crate) mod window;
pub(crate) mod winners;
pub(crate) mod workers;
