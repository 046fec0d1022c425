//! Completes the lines of an upper triangle to those of a symmetric matrix.

/// A cell is a slice of `T`: one number, or the bytes of one.
#[derive(Default)]
pub(crate) struct Mirror<T> {
    /// For each line to come, last line first: its cells before the diagonal, so far.
    waiting: Vec<Vec<T>>,
}

impl<T: Copy> Mirror<T> {
    /// Takes the cells of the next line after the diagonal, and gives those before it.
    pub(crate) fn complete<'a>(&mut self, later: impl ExactSizeIterator<Item = &'a [T]>) -> Vec<T>
    where
        T: 'a,
    {
        let earlier = self.waiting.pop().unwrap_or_default();
        self.waiting.resize(later.len(), Vec::new());
        for (waiting, cell) in self.waiting.iter_mut().rev().zip(later) {
            match cell {
                [one] => waiting.push(*one),
                _ => waiting.extend_from_slice(cell),
            }
        }
        earlier
    }
}
