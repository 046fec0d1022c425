//! A sequence to search, which may be a circle.

use std::borrow::Cow;
use std::ops::Range;

/// Upper-case letters of the alphabet.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Target<'a> {
    pub(crate) letters: &'a [u8],
    pub(crate) is_circle: bool,
}

impl<'a> Target<'a> {
    /// Some letters. On a circle, the range may go round any number of times.
    pub(super) fn unrolled(&self, range: Range<usize>) -> Cow<'a, [u8]> {
        let first = range.start % self.letters.len();
        match self.letters[first..].get(..range.len()) {
            Some(letters) => letters.into(),
            None => {
                let round = self.letters[first..]
                    .iter()
                    .chain(self.letters.iter().cycle());
                round.take(range.len()).copied().collect()
            }
        }
    }

    /// Where the circle's first rotation in the order of `rank` starts.
    pub(super) fn least_rotation(&self, rank: impl Fn(u8) -> u8) -> usize {
        let length = self.letters.len();
        let at = |index: usize| rank(self.letters[index % length]);
        let (mut best, mut rival, mut shared) = (0, 1, 0);
        while rival < length && shared < length {
            // No start within the shared letters of the loser can win.
            (best, rival, shared) = match at(best + shared).cmp(&at(rival + shared)) {
                std::cmp::Ordering::Equal => (best, rival, shared + 1),
                std::cmp::Ordering::Less => (best, rival + shared + 1, 0),
                std::cmp::Ordering::Greater => {
                    let next = rival.max(best + shared + 1);
                    (next, next + 1, 0)
                }
            };
        }
        best
    }
}
