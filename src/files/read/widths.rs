//! Tells the layout of a sequence from that of prose.

/// A wrapped sequence has lines, and blocks in a line, of one width; only the last may be shorter.
#[derive(Default)]
pub(super) struct Widths {
    first: Option<usize>,
    has_ended: bool,
}

impl Widths {
    pub(super) fn admit(&mut self, width: usize) -> bool {
        let first = *self.first.get_or_insert(width);
        let had_ended = std::mem::replace(&mut self.has_ended, width < first);
        width <= first && !had_ended
    }
}
