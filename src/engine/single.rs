//! One pair: bounds, Hirschberg's split, and the choice of kernel.
//!
//! Unless wavefronts finish a nearly identical pair at once:
//!
//! 1. [`guide`] finds some good alignment quickly. Its score bounds the best one from below.
//! 2. [`sweep`] goes down the table strip by strip, over just the columns that a path of at least
//!    that score could cross ([`bound`]), and finds the best score and its end.
//! 3. [`hirschberg`] traces the path back between the rows that the sweep kept.
//!
//! [`solve`] calls the three in turn. All of them work on a [`table`], by moving a [`frontier`] down it.

mod bound;
mod chain;
mod frontier;
mod gains;
mod guide;
mod hirschberg;
mod last_row;
mod method;
mod plain;
mod relay;
mod request;
mod solve;
mod spell;
mod sweep;
mod symbols;
mod table;
#[cfg(test)]
pub(crate) mod tests;
mod tuning;

pub(crate) use method::{Method, oriented};
pub(crate) use plain::plain_table;
pub(crate) use request::Request;

use crate::engine::kernel::Level;

/// The name of the vector level in use, or what is wrong with `SEQCMP_SIMD`.
pub(crate) fn vector_level() -> Result<&'static str, String> {
    Level::chosen().map(Level::name)
}
