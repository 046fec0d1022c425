//! What a search is asked, and what it answers.

use std::ops::Range;

#[derive(Debug, Clone)]
pub(crate) struct Query<'a> {
    pub(crate) codes: &'a [u8],
    /// The targets to search.
    pub(crate) among: Range<usize>,
}

/// A target within the limit.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) struct Neighbour {
    /// The query's place in the list that was searched.
    pub(crate) query: u32,
    pub(crate) target: u32,
    pub(crate) distance: u32,
}
