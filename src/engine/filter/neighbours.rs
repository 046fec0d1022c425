//! All targets within `k` edits of a query, with their distances.
//!
//! 1. [`partition`] cuts each target into parts, of which all but `k` recur in a neighbour. These
//!    make the keys of the [`index`].
//! 2. A [`signature`] of the letter counts rejects most of a bucket, a vector at a time.
//! 3. [`padded`] verifies the rest in lanes if they are short, and else [`distance`].
//!
//! [`search`] runs these steps. More parts mean more keys and smaller buckets. A [`trial`] on a
//! sample picks the number.

mod classes;
mod distance;
mod index;
mod padded;
mod partition;
mod query;
mod search;
mod signature;
#[cfg(test)]
mod tests;
mod trial;

pub(crate) use index::Neighbours;
pub(crate) use query::Query;
pub(crate) use search::Scratch;
