//! Runs several strips across the same blocks of cells in parallel, each behind the one above.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};

/// Calls `work` for each strip and each block with its index, in order of both, on the current pool.
///
/// A block takes microseconds, less than waking a thread does. So a strip waits for the one above
/// by spinning, which is safe because strips are started in order: that one is already running.
pub(super) fn relay<S: Send, B: Send>(
    strips: &mut [S],
    blocks: impl Iterator<Item = B>,
    work: impl Fn(&mut S, usize, &mut B) + Sync,
) {
    // Each block, with the number of strips that have passed it.
    let blocks: Vec<_> = blocks
        .map(|block| (AtomicUsize::new(0), Mutex::new(block)))
        .collect();
    let runners = strips.len().min(rayon::current_num_threads());
    let waiting = Mutex::new(strips.iter_mut().enumerate());
    let take_next = || {
        waiting
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .next()
    };
    let run = || {
        while let Some((number, strip)) = take_next() {
            for (index, (passed, block)) in blocks.iter().enumerate() {
                while passed.load(Ordering::Acquire) < number && !block.is_poisoned() {
                    std::thread::yield_now();
                }
                work(
                    strip,
                    index,
                    &mut block.lock().expect("the strip above did not panic"),
                );
                passed.store(number + 1, Ordering::Release);
            }
        }
    };
    rayon::in_place_scope(|scope| {
        (1..runners).for_each(|_| scope.spawn(|_| run()));
        run();
    });
}
