//! The path of a pattern to one end, by diagonal transition (Ukkonen 1985).
//!
//! Distances never fall along a diagonal, so `R[e][d]`, the last row of diagonal `d = j - i` whose
//! distance is at most `e`, holds the whole table:
//!
//! ```text
//! R[0][d] = 0 if d >= 0
//! R[e][d] = max(R[e-1][d] + 1, R[e-1][d+1] + 1, R[e-1][d-1])      each then on along matches
//! ```
//!
//! With `n` edits left, only the diagonals within `n` of the end's are needed.

use super::letters::Letters;
use crate::Operation;
use crate::values::runs::Runs;

/// The row of a diagonal that no path has reached.
const UNREACHED: i32 = i32::MIN / 2;

/// Keeps its buffers, and the last path that it traced.
#[derive(Default)]
pub(super) struct Tracer {
    /// The letters of text in that path.
    pub(super) length: usize,
    /// Its columns with a gap.
    pub(super) gaps: usize,
    /// From the end to the start.
    runs: Vec<(Operation, usize)>,
    /// `R`, with `2n + 1` diagonals from index `n * n` on for `n` edits left.
    rows: Vec<i32>,
}

impl Tracer {
    /// Traces by the tie rule from the end of `text`, where the pattern is at this `distance`.
    pub(super) fn trace(
        &mut self,
        letters: &Letters,
        pattern: &[u8],
        text: &[u8],
        distance: usize,
    ) {
        self.runs.clear();
        (self.length, self.gaps) = (pattern.len(), 0);
        if distance == 0 {
            return self.runs.push((Operation::Match, pattern.len()));
        }
        self.fill(letters, pattern, text, distance);
        // `above` is the index of this cell's diagonal among those with one edit less.
        let (mut i, mut j, mut spent, mut above) = (pattern.len(), text.len(), 0, 2);
        while i > 0 {
            let is_reached = |index: usize| self.rows[index] >= i as i32 - 1;
            let (operation, diagonal) = if j > 0 && letters.matches(pattern[i - 1], text[j - 1]) {
                (Operation::Match, above)
            } else if j > 0 && is_reached(above) {
                (Operation::Mismatch, above)
            } else if is_reached(above + 1) {
                (Operation::Insertion, above + 1)
            } else {
                (Operation::Deletion, above - 1)
            };
            i -= usize::from(operation != Operation::Deletion);
            j -= usize::from(operation != Operation::Insertion);
            self.gaps += usize::from(diagonal != above);
            if operation != Operation::Match {
                spent += 1;
                above = diagonal + 2 * spent + 2;
            }
            match self.runs.last_mut() {
                Some((last, count)) if *last == operation => *count += 1,
                _ => self.runs.push((operation, 1)),
            }
        }
        self.length = text.len() - j;
    }

    fn fill(&mut self, letters: &Letters, pattern: &[u8], text: &[u8], distance: usize) {
        let (height, width) = (pattern.len() as i32, text.len() as i32);
        self.rows.resize((distance + 1).pow(2), 0);
        for left in (1..=distance).rev() {
            for place in 0..=2 * left {
                let diagonal = width - height + place as i32 - left as i32;
                let row = match left == distance {
                    true if diagonal < 0 => UNREACHED,
                    true => 0,
                    false => {
                        let before = &self.rows[(left + 1).pow(2) + place..][..3];
                        before[0].max(before[1] + 1).max(before[2] + 1)
                    }
                };
                let mut row = row.min(height).min(width - diagonal);
                if row >= 0 {
                    let pairs = pattern[row as usize..]
                        .iter()
                        .zip(&text[(row + diagonal) as usize..]);
                    row += pairs.take_while(|&(&a, &b)| letters.matches(a, b)).count() as i32;
                }
                self.rows[left * left + place] = row;
            }
        }
    }

    pub(super) fn runs(&self) -> Runs {
        self.runs.iter().rev().copied().collect()
    }
}
