//! The targets with which a query can reach an identity, whatever the scoring and the tie rule.
//!
//! 1. [`limits`] turns the [`threshold`] and two lengths into the least matches, the most errors
//!    and a band of diagonals.
//! 2. [`seeds`] counts the q-grams that the two share near each diagonal, and narrows the band.
//! 3. [`table`] computes the edit distance or the LCS in that band, a target to a lane.
//!
//! [`cascade`] runs the three, if a [`trial`] on a sample shows that they reject enough.

mod cascade;
mod limits;
mod packed;
mod seeds;
mod table;
#[cfg(test)]
mod tests;
mod threshold;
mod trial;

pub(crate) use cascade::{IdentityFilter, Scratch};
pub(crate) use threshold::Threshold;
