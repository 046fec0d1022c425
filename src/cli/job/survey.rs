//! What a shard must know of the whole run before it starts: its size, and its fingerprints.

use sha2::{Digest, Sha256};

use crate::cli::source::{Chunk, Records};
use crate::comparison::Pairing;
use crate::comparison::share::Workload;
use crate::files::shard::checksum;
use crate::files::write::{Format, Setup};

/// Takes the chunks of a run in order.
#[derive(Clone)]
pub(super) struct Survey {
    pairing: Pairing,
    diagonal: bool,
    /// Of the queries and of the targets, apart, so that it does not matter where chunks end.
    hashers: [Sha256; 2],
    /// The lengths of the latest targets.
    targets: Option<Vec<usize>>,
    /// The cells so far.
    pub(super) cells: u128,
}

impl Survey {
    pub(super) fn new(pairing: Pairing, diagonal: bool) -> Self {
        Self {
            pairing,
            diagonal,
            hashers: Default::default(),
            targets: None,
            cells: 0,
        }
    }

    /// Counts a chunk in, and gives its work.
    pub(super) fn add(&mut self, chunk: &Chunk) -> Workload {
        let queries = take_in(&chunk.queries, &mut self.hashers[0]);
        if let Some(targets) = &chunk.targets {
            self.targets = Some(take_in(targets, &mut self.hashers[1]));
        }
        let targets = self.targets.as_ref().unwrap_or(&queries);
        let workload = Workload::new(self.pairing, self.diagonal, &queries, targets);
        self.cells += workload.cells();
        workload
    }

    /// The fingerprint of the records so far.
    pub(super) fn inputs(&self) -> String {
        let both = self.hashers.each_ref().map(checksum).concat();
        checksum(&Sha256::new_with_prefix(both))
    }
}

/// Hashes the records, and gives their lengths.
fn take_in(records: &Records, hasher: &mut Sha256) -> Vec<usize> {
    for record in &records.list {
        let quality = record.quality.as_deref().unwrap_or_default();
        for field in [record.name.as_bytes(), &record.letters, quality] {
            hasher.update((field.len() as u64).to_le_bytes());
            hasher.update(field);
        }
    }
    Vec::from_iter(records.list.iter().map(|record| record.letters.len()))
}

/// The fingerprint of all that decides the output, beside the records. It may change with each
/// version of seqcmp, since shards of two versions are never merged.
pub(super) fn options(setup: &Setup, format: Format) -> String {
    // Every field is named, so that a new one cannot be forgotten.
    let Setup {
        task,
        aligner,
        alphabet,
        pairing,
        selection,
        columns,
        value,
        width,
        region_penalty,
        arguments: _,
        terminal: _,
        colour: _,
    } = setup;
    // The name of a matrix file matters only where it is printed.
    let matrix_name = (format == Format::Pair).then_some(setup.matrix_name());
    let method = &aligner.method;
    let scoring = (task, alphabet, &method.scheme, method.mode, matrix_name);
    let output = (
        pairing,
        selection,
        format,
        columns,
        value,
        width,
        region_penalty,
    );
    checksum(&Sha256::new_with_prefix(format!("{scoring:?}{output:?}")))
}
