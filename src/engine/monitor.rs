//! What the engine tells its caller while it works, and asks of it.

/// Follows a computation from any of its threads.
pub(crate) trait Monitor: Sync {
    /// Told of table cells as they are settled. A pair counts the product of its lengths.
    fn advance(&self, _cells: u64) {}

    /// Once this is true it stays true, the engine returns soon, and its results mean nothing.
    ///
    /// It is asked as often as every microsecond, so it should be no more than an atomic load.
    fn is_cancelled(&self) -> bool {
        false
    }
}

/// For work that nobody follows.
pub(crate) struct Unmonitored;

impl Monitor for Unmonitored {}

/// For work whose progress is counted elsewhere. It can still be cancelled.
pub(crate) struct Uncounted<'a>(pub(crate) &'a dyn Monitor);

impl Monitor for Uncounted<'_> {
    fn is_cancelled(&self) -> bool {
        self.0.is_cancelled()
    }
}
