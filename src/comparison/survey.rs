//! Finds one shard's share of the input. That takes two readings: a share is a part of the total.

use std::collections::VecDeque;
use std::fmt::Write;

use sha2::{Digest, Sha256};

use super::held::Held;
use super::input::{Chunk, Input};
use super::pairing::Pairing;
use super::records::changed;
use super::share::{Shard, Stretch, Workload};
use crate::Error;

/// The checksum of all that `hasher` has taken, in hexadecimal.
pub(crate) fn checksum(hasher: &Sha256) -> String {
    let mut digits = String::new();
    for byte in hasher.clone().finalize() {
        write!(digits, "{byte:02x}").ok();
    }
    digits
}

/// The size and the fingerprint of the chunks of a run, which it takes in order.
#[derive(Clone)]
struct Survey {
    pairing: Pairing,
    diagonal: bool,
    /// Of the queries and of the targets, apart, so that it does not matter where chunks end.
    hashers: [Sha256; 2],
    /// The lengths of the latest targets.
    targets: Option<Vec<usize>>,
    cells: u128,
}

impl Survey {
    /// Counts a chunk in, and gives its work.
    fn add(&mut self, chunk: &Chunk) -> Workload {
        let queries = take_in(&chunk.queries, &mut self.hashers[0]);
        if let Some(targets) = &chunk.targets {
            self.targets = Some(take_in(targets, &mut self.hashers[1]));
        }
        let targets = self.targets.as_ref().unwrap_or(&queries);
        let workload = Workload::new(self.pairing, self.diagonal, &queries, targets);
        self.cells += workload.cells();
        workload
    }

    fn fingerprint(&self) -> String {
        let both = self.hashers.each_ref().map(checksum).concat();
        checksum(&Sha256::new_with_prefix(both))
    }
}

/// What a survey needs of targets that are in no chunk.
#[derive(Default)]
pub(super) struct Listing {
    hasher: Sha256,
    lengths: Vec<usize>,
}

impl Listing {
    pub(super) fn add(&mut self, part: &Held) {
        self.lengths.extend(take_in(part, &mut self.hasher));
    }
}

/// Hashes the records, and gives their lengths.
fn take_in(held: &Held, hasher: &mut Sha256) -> Vec<usize> {
    for record in held.records() {
        let quality = record.quality().unwrap_or_default();
        for field in [
            record.name_bytes(),
            record.description().as_bytes(),
            record.letters(),
            quality,
        ] {
            hasher.update((field.len() as u64).to_le_bytes());
            hasher.update(field);
        }
        hasher.update([u8::from(record.is_circular())]);
    }
    Vec::from_iter(held.records().map(|record| record.letters().len()))
}

/// The second reading of an input, for one shard.
pub(super) struct Share {
    shard: Shard,
    /// Of the first reading.
    whole: Survey,
    /// The first reading's fingerprint after each chunk that the second has yet to reach.
    expected: VecDeque<String>,
    so_far: Survey,
    /// Chunks that come before those of the input.
    kept: VecDeque<Chunk>,
}

impl Share {
    /// Reads all the input. What came from a pipe is kept; large files are opened again.
    pub(super) fn new(
        shard: Shard,
        pairing: Pairing,
        diagonal: bool,
        (input, listing): (&mut Input, Listing),
        mut inspect: impl FnMut(&Input),
    ) -> Result<Self, Error> {
        let blank = Survey {
            pairing,
            diagonal,
            hashers: [Sha256::new(), listing.hasher],
            targets: Some(listing.lengths).filter(|lengths| !lengths.is_empty()),
            cells: 0,
        };
        let (mut whole, mut expected, mut kept) = (blank.clone(), VecDeque::new(), VecDeque::new());
        let (reopen, mut next) = (input.reopener(), Some(input.first_chunk()));
        while let Some(chunk) = next {
            whole.add(&chunk);
            expected.push_back(whole.fingerprint());
            next = input.next_chunk()?;
            inspect(input);
            if reopen.is_none() || expected.len() == 1 {
                kept.push_back(chunk);
            }
        }
        if let Some(reopen) = reopen.filter(|_| expected.len() > 1) {
            *input = reopen()?;
        }
        Ok(Self {
            shard,
            whole,
            expected,
            so_far: blank,
            kept,
        })
    }

    /// Stands for all records of the run.
    pub(super) fn fingerprint(&self) -> String {
        self.whole.fingerprint()
    }

    pub(super) fn cells(&self) -> u128 {
        let cells = self.shard.cells(self.whole.cells);
        cells.end - cells.start
    }

    /// The next chunk that reaches into the share, and the stretch of it that does.
    pub(super) fn next(&mut self, input: &mut Input) -> Result<Option<(Chunk, Stretch)>, Error> {
        let cells = self.shard.cells(self.whole.cells);
        while self.so_far.cells < cells.end {
            let next = self.read(input)?;
            if self.so_far.cells > cells.start {
                return Ok(Some(next));
            }
        }
        Ok(None)
    }

    /// The next chunk, whether or not its stretch is empty. Every shard needs the first.
    pub(super) fn read(&mut self, input: &mut Input) -> Result<(Chunk, Stretch), Error> {
        let chunk = match self.kept.pop_front() {
            None => input.next_chunk()?,
            kept => kept,
        };
        if let Some(chunk) = chunk {
            let before = self.so_far.cells;
            let workload = self.so_far.add(&chunk);
            if self.expected.pop_front() == Some(self.so_far.fingerprint()) {
                let stretch = workload.stretch(self.shard, before, self.whole.cells);
                return Ok((chunk, stretch));
            }
        }
        Err(changed(&input.label()))
    }
}
