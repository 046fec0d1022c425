//! Large buffers that a thread keeps from one call to the next.
//!
//! Fresh ones would have to be cleared, and their pages faulted in. Worse, the holes that they
//! leave among a batch's many small results would double its peak memory.

use std::any::Any;
use std::cell::RefCell;
use std::ops::{Deref, DerefMut};

/// A buffer is kept if it has at most so many bytes, or all threads together would have at most so many.
const ALWAYS_KEPT: usize = 8 << 20;
const KEPT_BY_ALL: usize = 64 << 20;

thread_local! {
    /// At most one buffer of each type.
    static SPARE: RefCell<Vec<Box<dyn Any>>> = const { RefCell::new(Vec::new()) };
}

/// A slice that starts out with whatever its last user left in it.
pub(super) struct Scratch<T: 'static>(Vec<T>);

impl<T: Clone> Scratch<T> {
    /// At least `length` elements; `filler` is for those that are new.
    pub(super) fn new(length: usize, filler: T) -> Self {
        let spare = SPARE.with_borrow_mut(|spare| {
            let place = spare.iter().position(|buffer| buffer.is::<Vec<T>>())?;
            spare.swap_remove(place).downcast::<Vec<T>>().ok()
        });
        // Only the part in use is touched, so spare room costs no memory, and growth is rare.
        let fitting = spare
            .map(|buffer| *buffer)
            .filter(|buffer| buffer.capacity() >= length);
        let mut buffer = fitting.unwrap_or_else(|| Vec::with_capacity(length.next_power_of_two()));
        buffer.resize(length.max(buffer.len()), filler);
        Self(buffer)
    }
}

impl<T> Drop for Scratch<T> {
    fn drop(&mut self) {
        let threads = || rayon::current_thread_index().map_or(1, |_| rayon::current_num_threads());
        let bytes = size_of_val(&self.0[..]);
        if bytes <= ALWAYS_KEPT || bytes * threads() <= KEPT_BY_ALL {
            SPARE.with_borrow_mut(|spare| spare.push(Box::new(std::mem::take(&mut self.0))));
        }
    }
}

impl<T> Deref for Scratch<T> {
    type Target = [T];

    fn deref(&self) -> &[T] {
        &self.0
    }
}

impl<T> DerefMut for Scratch<T> {
    fn deref_mut(&mut self) -> &mut [T] {
        &mut self.0
    }
}
