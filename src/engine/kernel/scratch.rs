//! Large buffers that a thread keeps from one call to the next.
//!
//! Fresh ones would have to be cleared, and their pages faulted in. Worse, the holes that they
//! leave among a batch's many small results would double its peak memory.

use std::any::Any;
use std::cell::RefCell;
use std::ops::{Deref, DerefMut};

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
        SPARE.with_borrow_mut(|spare| spare.push(Box::new(std::mem::take(&mut self.0))));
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
