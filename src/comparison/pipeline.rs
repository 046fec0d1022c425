//! Runs windows of work on a thread pool and hands their results on in order.

use std::collections::VecDeque;
use std::sync::mpsc;

use rayon::ThreadPool;

/// Windows under way at once. Each is parallel within; the others fill its serial moments.
const IN_FLIGHT: usize = 3;

/// Calls `work` on each window inside `pool`, and `sink` on each result in order.
///
/// A slow sink holds the work back, so memory stays bounded. The first error ends the run.
pub(crate) fn in_order<W: Send, T: Send, E>(
    pool: &ThreadPool,
    windows: impl Iterator<Item = Result<W, E>>,
    work: impl Fn(W) -> T + Sync,
    mut sink: impl FnMut(T) -> Result<(), E>,
) -> Result<(), E> {
    // One thread means one: reading and writing then take turns with the work.
    let in_flight = if pool.current_num_threads() == 1 {
        1
    } else {
        IN_FLIGHT
    };
    let work = &work;
    pool.in_place_scope_fifo(|scope| {
        let mut pending = VecDeque::new();
        let mut windows = windows.fuse();
        loop {
            while pending.len() < in_flight
                && let Some(window) = windows.next().transpose()?
            {
                let (sender, receiver) = mpsc::sync_channel(1);
                // Sending fails only after an error, when the result is not wanted.
                scope.spawn_fifo(move |_| drop(sender.send(work(window))));
                pending.push_back(receiver);
            }
            // A worker that panics drops its sender, and the scope passes the panic on.
            match pending
                .pop_front()
                .and_then(|receiver| receiver.recv().ok())
            {
                Some(result) => sink(result)?,
                None => return Ok(()),
            }
        }
    })
}
