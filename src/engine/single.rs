//! One pair: bounds, Hirschberg's split, and the choice of kernel.
//!
//! [`problem`] picks the route. A nearly identical pair gets a [`draft`], which [`pinch`] cuts into
//! small pieces and [`near`] joins again. For any other pair, and for pieces that do not suit wavefronts:
//!
//! 1. [`guide`] finds some good alignment quickly. Its score bounds the best one from below.
//! 2. [`sweep`] goes down the table strip by strip, over just the columns that a path of at least
//!    that score could cross ([`bound`]), and finds the best score and its end.
//! 3. [`hirschberg`] traces the path back between the rows that the sweep kept.
//!
//! [`solve`] calls the three in turn. All of them work on a [`table`], by moving a [`frontier`] down it.

mod bound;
mod calls;
mod chain;
mod draft;
mod frontier;
mod gains;
mod guide;
mod hirschberg;
mod last_row;
pub(crate) mod losses;
mod method;
mod near;
mod pinch;
mod plain;
mod problem;
mod relay;
mod request;
mod solve;
mod spell;
mod striped;
mod sweep;
mod symbols;
mod table;
#[cfg(test)]
pub(crate) mod tests;
mod tuning;

pub(crate) use chain::anchors;
pub(crate) use method::{Method, oriented};
pub(crate) use plain::plain_table;
pub(crate) use request::Request;
