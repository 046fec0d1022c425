//! The terms on which one pair is compared.

use crate::engine::monitor::{Monitor, Unmonitored};

#[derive(Clone, Copy)]
pub(crate) struct Request<'a> {
    /// A pair that scores less than this is of no interest.
    pub(crate) cutoff: i64,
    /// Whether to spread the pair over the current rayon pool.
    pub(crate) parallel: bool,
    pub(crate) monitor: &'a dyn Monitor,
}

impl Request<'_> {
    /// Below every score, and far enough from the end of the range to be added to.
    pub(crate) const NO_CUTOFF: i64 = i64::MIN / 2;

    /// On the calling thread, and sure to give a result.
    pub(crate) const PLAIN: Self = Self {
        cutoff: Self::NO_CUTOFF,
        parallel: false,
        monitor: &Unmonitored,
    };
}
