//! Parts of targets, encoded and laid end to end, without the insides of long uncalled runs.
//!
//! A match may cross from one part to the next. That is a false candidate like any other.

use std::ops::Range;

use super::letters::{LETTERS_PER_UNCALLED, Letters};
use super::target::Target;
use crate::engine::kernel::probes::BLOCK;
use crate::values::circle::wrapped_ranges;
use crate::values::sequence::PADDING;

/// The codes that match nothing in place of a run's inside, and after the last part. They outnumber
/// the letters of a key.
const BLANKS: usize = 32;

/// Letters of a target, which on a circle may run on past its length.
pub(super) struct Part {
    target: u32,
    letters: Range<usize>,
    /// How many of the target's letters are here for the first time.
    pub(super) fresh: usize,
}

/// Ends of one pattern in one target.
#[derive(Debug, Clone)]
pub(super) struct Valley {
    pub(super) target: u32,
    pub(super) pattern: u32,
    pub(super) ends: Range<usize>,
}

/// Cuts targets into chunks of about `size` letters, so that any `reach` letters lie in one part.
pub(super) fn cut(targets: &[Target], reach: usize, size: usize) -> Vec<Vec<Part>> {
    let (mut chunks, mut parts, mut room) = (Vec::new(), Vec::new(), size);
    for (number, target) in targets.iter().enumerate() {
        let length = target.letters.len();
        let unrolled = length + usize::from(target.is_circle) * (reach - 1).min(length);
        let mut start = 0;
        while start < unrolled {
            let end = unrolled.min(start + room);
            parts.push(Part {
                target: number as u32,
                letters: start.saturating_sub(reach - 1)..end,
                fresh: end.min(length) - start.min(length),
            });
            (room, start) = (room - (end - start), end);
            if room == 0 {
                chunks.push(std::mem::take(&mut parts));
                room = size;
            }
        }
    }
    chunks.extend((!parts.is_empty()).then_some(parts));
    chunks
}

/// Codes that stand for neighbouring letters of a target, from its letter `first` on.
struct Segment {
    codes: Range<usize>,
    target: u32,
    first: usize,
}

#[derive(Default)]
pub(super) struct Chunk {
    /// Whole blocks, of which the last [`BLANKS`] codes are blank.
    pub(super) codes: Vec<u8>,
    /// The runs of uncalled codes, in order.
    pub(super) uncalled: Vec<Range<usize>>,
    segments: Vec<Segment>,
}

impl Chunk {
    /// Starts over with `parts`, for sites of at most `reach` letters.
    pub(super) fn fill(
        &mut self,
        letters: &Letters,
        targets: &[Target],
        parts: &[Part],
        reach: usize,
    ) {
        self.codes.clear();
        self.uncalled.clear();
        self.segments.clear();
        for part in parts {
            let text = targets[part.target as usize].unrolled(part.letters.clone());
            self.push(letters, part, &text, reach / LETTERS_PER_UNCALLED);
        }
        let length = (self.codes.len() + BLANKS).next_multiple_of(BLOCK);
        self.codes.resize(length, PADDING);
    }

    /// Of a long uncalled run, only the `rim` next to a called letter can be in a site.
    fn push(&mut self, letters: &Letters, part: &Part, text: &[u8], rim: usize) {
        let (mut at, mut first, mut start) = (0, 0, self.codes.len());
        let mut close = |codes: Range<usize>, first: usize| {
            self.segments.push(Segment {
                codes,
                target: part.target,
                first: part.letters.start + first,
            });
        };
        let mut keep = |run: &[u8], codes: &mut Vec<u8>| {
            (self.uncalled).extend((!run.is_empty()).then(|| codes.len()..codes.len() + run.len()));
            letters.encode(run, codes);
        };
        while at < text.len() {
            at += letters.encode_called(&text[at..], &mut self.codes);
            let end = at + letters.count_uncalled(&text[at..]);
            if end - at > 2 * rim {
                keep(
                    &text[at..at + if at > 0 { rim } else { 0 }],
                    &mut self.codes,
                );
                close(start..self.codes.len(), first);
                self.codes.extend([PADDING; BLANKS]);
                at = end - if end < text.len() { rim } else { 0 };
                (first, start) = (at, self.codes.len());
            }
            keep(&text[at..end], &mut self.codes);
            at = end;
        }
        close(start..self.codes.len(), first);
    }

    pub(super) fn is_blank(&self) -> bool {
        self.segments.iter().all(|segment| segment.codes.is_empty())
    }

    /// Adds `ends` of the chunk to `valleys`, as ends within their targets.
    pub(super) fn locate(
        &self,
        targets: &[Target],
        pattern: u32,
        ends: Range<usize>,
        valleys: &mut Vec<Valley>,
    ) {
        let skipped = (self.segments).partition_point(|segment| segment.codes.end <= ends.start);
        for Segment {
            codes,
            target,
            first,
        } in &self.segments[skipped..]
        {
            if codes.start >= ends.end {
                break;
            }
            let place = |end: usize| first + end.clamp(codes.start, codes.end) - codes.start;
            let length = targets[*target as usize].letters.len();
            let sides = wrapped_ranges(place(ends.start)..place(ends.end), length);
            valleys.extend(
                sides
                    .into_iter()
                    .filter(|ends| !ends.is_empty())
                    .map(|ends| Valley {
                        target: *target,
                        pattern,
                        ends,
                    }),
            );
        }
    }
}
