//! Tells the layout of a sequence from that of prose.

use super::text::is_space;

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

pub(super) fn are_even(widths: impl IntoIterator<Item = usize>) -> bool {
    let mut even = Widths::default();
    widths.into_iter().all(|width| even.admit(width))
}

/// The residues of a line, parted by spaces and position numbers.
pub(super) fn blocks(line: &str) -> impl Iterator<Item = &str> {
    line.split(|character: char| is_space(character) || character.is_ascii_digit())
        .filter(|block| !block.is_empty())
}
