//! The header and the blocks of a shard file.

use sha2::{Digest, Sha256};

use crate::comparison::plan::Plan;
use crate::comparison::survey::checksum;
use crate::files::write::style::Style;
use crate::{Format, Shard};

pub(super) const SIGNATURE: &str = "seqcmp shard ";

/// Version 2 adds tally lines. A shard without any is written as version 1.
pub(super) const LATEST_VERSION: u32 = 2;

/// What a shard file says of itself.
#[derive(Debug, Clone)]
pub(crate) struct Header {
    pub(crate) shard: Shard,
    pub(crate) origin: Origin,
}

impl Header {
    pub(super) fn version(&self) -> u32 {
        let has_tally = Format::named(&self.origin.format)
            .and_then(Format::tally)
            .is_some();
        1 + u32::from(has_tally)
    }

    /// The fingerprint of the inputs is left empty, as they have not been read.
    pub(crate) fn new(
        shard: Shard,
        plan: &Plan,
        format: Format,
        style: &Style,
        mirror: bool,
    ) -> Self {
        let origin = Origin {
            program: env!("CARGO_PKG_VERSION").into(),
            inputs: String::new(),
            options: fingerprint(plan, format, style),
            format: format.name().into(),
            mirror,
            top: plan.options.ranked().unwrap_or(0),
        };
        Self { shard, origin }
    }
}

/// Stands for all that decides the output, beside the records. It may change with each version of
/// seqcmp, since shards of two versions are never merged.
fn fingerprint(plan: &Plan, format: Format, style: &Style) -> String {
    // Every field is named, so that a new one cannot be forgotten.
    let Plan {
        aligner,
        options,
        pairing,
        alphabet,
        may_exchange: _,
        is_transposed: _,
        database_size: _,
    } = plan;
    let Style {
        columns,
        value,
        width,
        region_penalty,
        strict_names,
        terminal,
        colour,
        command: _,
        spell: _,
        notes: _,
        word: _,
    } = style;
    // The name of a matrix file matters only where it is printed.
    let matrix_name = (format == Format::Pair).then_some(aligner.matrix().name());
    let scoring = (
        aligner.measure(),
        alphabet,
        &aligner.method.scheme,
        aligner.mode(),
        matrix_name,
    );
    let output = (
        pairing,
        options,
        format,
        columns,
        value,
        width,
        region_penalty,
        strict_names,
        terminal,
        colour,
    );
    checksum(&Sha256::new_with_prefix(format!("{scoring:?}{output:?}")))
}

/// What all shards of one run have in common, beside their number.
#[derive(Debug, Clone, PartialEq, Eq, Hash)]
pub(crate) struct Origin {
    /// The version of seqcmp.
    pub(crate) program: String,
    /// Fingerprints, only ever compared with each other.
    pub(crate) inputs: String,
    pub(crate) options: String,
    /// The name of the output's format.
    pub(crate) format: String,
    /// Whether the bodies are the upper triangle of a symmetric matrix.
    pub(crate) mirror: bool,
    /// The most hits of one query, best first; 0 for all, in their order.
    pub(crate) top: usize,
}

/// A piece of the output.
#[derive(Debug)]
pub(crate) struct Block {
    pub(crate) kind: Kind,
    pub(crate) bytes: Vec<u8>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Kind {
    /// The output's header or footer.
    Text,
    /// Results that stand as they are, whatever other shards hold.
    Body,
    /// One result of a query whose results compete across shards, as if it were the only one.
    Hit { merit: i64 },
    /// The end of such a query, with what stands for it if it has no result.
    Close,
}
