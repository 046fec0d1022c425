//! Finds one shard's share of the input. That takes two readings: a share is a part of the total.

use std::collections::VecDeque;
use std::path::Path;

use super::survey::Survey;
use crate::cli::Failure;
use crate::cli::source::{Chunk, Source};
use crate::comparison::share::{Shard, Stretch};

pub(super) struct Share<'a> {
    shard: Shard,
    /// Of the first reading.
    pub(super) whole: Survey,
    /// The first reading's fingerprint after each chunk that the second has yet to reach.
    expected: VecDeque<String>,
    /// Of the second reading, so far.
    so_far: Survey,
    /// The chunks of the second reading: first those in memory, then those of `source`.
    kept: VecDeque<Chunk>,
    source: Source<'a>,
    /// Names the files in messages.
    label: String,
}

impl<'a> Share<'a> {
    /// Reads all the input. What came from a pipe is kept; large `files` are read again by `reopen`.
    pub(super) fn new(
        shard: Shard,
        blank: Survey,
        (mut source, first): (Source<'a>, Chunk),
        files: &[&Path],
        reopen: impl FnOnce() -> Result<(Source<'a>, Chunk), Failure>,
    ) -> Result<Self, Failure> {
        let can_reopen = (files.iter()).all(|&file| file != Path::new("-") && file.is_file());
        let (mut whole, mut expected, mut kept) = (blank.clone(), VecDeque::new(), VecDeque::new());
        let mut next = Some(first);
        while let Some(chunk) = next {
            whole.add(&chunk);
            expected.push_back(whole.inputs());
            next = source.next_chunk()?;
            if !can_reopen || (expected.len() == 1 && next.is_none()) {
                kept.push_back(chunk);
            }
        }
        if kept.is_empty() {
            let first;
            (source, first) = reopen()?;
            kept.push_back(first);
        }
        let names = files.iter().map(|file| file.to_string_lossy());
        Ok(Self {
            shard,
            whole,
            expected,
            so_far: blank,
            kept,
            source,
            label: Vec::from_iter(names).join(" or "),
        })
    }

    /// The next chunk that reaches into the share, and the stretch of it that does.
    pub(super) fn next(&mut self) -> Result<Option<(Chunk, Stretch)>, Failure> {
        let cells = self.shard.cells(self.whole.cells);
        while self.so_far.cells < cells.end {
            let next = self.read()?;
            if self.so_far.cells > cells.start {
                return Ok(Some(next));
            }
        }
        Ok(None)
    }

    /// The next chunk, whether or not its stretch is empty. Every shard needs the first.
    pub(super) fn read(&mut self) -> Result<(Chunk, Stretch), Failure> {
        let chunk = match self.kept.pop_front() {
            None => self.source.next_chunk()?,
            kept => kept,
        };
        if let Some(chunk) = chunk {
            let before = self.so_far.cells;
            let workload = self.so_far.add(&chunk);
            if self.expected.pop_front() == Some(self.so_far.inputs()) {
                let stretch = workload.stretch(self.shard, before, self.whole.cells);
                return Ok((chunk, stretch));
            }
        }
        let label = &self.label;
        Err(Failure::Data(format!("{label} changed while it was read")))
    }
}
