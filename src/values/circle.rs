//! Alignments with a circle. Their ranges start within the sequence, and may run on past its end:
//! index `length + i` is letter `i` again.

use std::ops::Range;

use super::runs::Runs;
use crate::{Alignment, Operation, Role};

/// The same letters, counted from the other end of a sequence of this `length`.
pub(crate) fn mirrored(range: &Range<usize>, length: usize) -> Range<usize> {
    let end = if range.end > length {
        2 * length
    } else {
        length
    };
    end - range.end..end - range.start
}

/// An index within the sequence, for one that may have run past its end.
#[inline]
pub(crate) fn wrapped(index: usize, length: usize) -> usize {
    if index >= length {
        index - length
    } else {
        index
    }
}

/// A range as two within the sequence, of which one is empty unless it spans the origin.
#[inline]
pub(crate) fn wrapped_ranges(range: Range<usize>, length: usize) -> [Range<usize>; 2] {
    let (start, end) = (range.start, range.end);
    [
        start.min(length)..end.min(length),
        start.saturating_sub(length)..end.saturating_sub(length),
    ]
}

impl Alignment {
    fn range_mut(&mut self, role: Role) -> &mut Range<usize> {
        match role {
            Role::Query => &mut self.query,
            Role::Target => &mut self.target,
        }
    }

    /// Moves from a sequence that was rotated to start at its letter `rotation` to the sequence itself.
    pub(crate) fn unrotate(&mut self, role: Role, rotation: usize, length: usize) {
        let range = self.range_mut(role);
        if rotation > 0 {
            let start = wrapped(range.start + rotation, length);
            *range = start..start + range.len();
        }
    }

    /// Exchanges query and target.
    pub(crate) fn transpose(&mut self) {
        let opposite = |operation| match operation {
            Operation::Insertion => Operation::Deletion,
            Operation::Deletion => Operation::Insertion,
            pair => pair,
        };
        self.runs = Runs::from_iter(
            self.runs()
                .map(|(operation, length)| (opposite(operation), length)),
        );
        std::mem::swap(&mut self.query, &mut self.target);
    }

    /// Turns both sequences, of these `lengths`, round.
    pub(crate) fn reverse(&mut self, lengths: [usize; 2]) {
        self.runs = Vec::from_iter(self.runs()).into_iter().rev().collect();
        self.query = mirrored(&self.query, lengths[0]);
        self.target = mirrored(&self.target, lengths[1]);
    }

    /// The parts before and after the origin of a circle of this `length`, each with the whole score.
    pub(crate) fn split_at_origin(&self, role: Role, length: usize) -> [Self; 2] {
        let mut parts = [(); 2].map(|()| Self {
            runs: Runs::new(),
            query: self.query_range(),
            target: self.target_range(),
            ..*self
        });
        let mut at = [self.query.start, self.target.start];
        for (operation, count) in self.runs() {
            let steps = [Operation::Deletion, Operation::Insertion]
                .map(|gap| usize::from(operation != gap));
            let before = match length - at[role as usize] {
                left if steps[role as usize] == 0 && left > 0 => count,
                left => left.min(count),
            };
            for (part, count) in parts.iter_mut().zip([before, count - before]) {
                if count > 0 {
                    part.runs.push(operation, count);
                }
            }
            at = [at[0] + before * steps[0], at[1] + before * steps[1]];
        }
        (parts[0].query.end, parts[0].target.end) = at.into();
        (parts[1].query.start, parts[1].target.start) = at.into();
        let after = parts[1].range_mut(role);
        *after = 0..after.end - length;
        parts
    }
}
