//! Many pairs: how they share vectors and threads.

mod bounds;
mod budget;
mod compare;
mod dedup;
mod doublets;
mod job;
mod near;
mod packing;
mod pairs;
mod plan;
mod shelf;
mod sketch;
mod strands;
mod stretches;
#[cfg(test)]
mod tests;
mod worker;

pub(crate) use pairs::{Batch, Detail, Outcome, Pair};
pub(crate) use shelf::Shelf;
