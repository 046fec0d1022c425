//! The options that choose the mode.

use clap::builder::TypedValueParser;
use clap::{Args, ValueEnum};
use seqcmp::{AlignerBuilder, FreeEnds, Mode};

use super::options::{given, one_of};

/// Which parts of the sequences must be aligned.
#[derive(Debug, Args)]
#[command(next_help_heading = "Mode")]
pub(super) struct ModeOptions {
    /// Which parts of the two sequences are aligned [default: global]
    #[arg(long, value_parser = parser(""))]
    mode: Option<Mode>,
    /// Ends that may stay unaligned at no cost, separated by commas
    #[arg(
        long,
        value_name = "LIST",
        value_delimiter = ',',
        conflicts_with = "mode"
    )]
    free_ends: Vec<Overhang>,
}

pub(super) fn parser(unlisted: &'static str) -> impl TypedValueParser<Value = Mode> {
    let modes = vec![
        (
            Mode::Global,
            "global",
            "Both sequences, end to end (Needleman-Wunsch)",
        ),
        (
            Mode::Local,
            "local",
            "The best-scoring stretch of each (Smith-Waterman); needs scores, not costs",
        ),
        (
            Mode::Semiglobal,
            "semiglobal",
            "The whole query, anywhere in the target",
        ),
        (
            Mode::Overlap,
            "overlap",
            "All four ends may hang over for free (as in needle)",
        ),
    ];
    one_of(modes, unlisted)
}

#[derive(Debug, Clone, Copy, ValueEnum)]
enum Overhang {
    #[value(alias = "qstart")]
    QueryStart,
    #[value(alias = "qend")]
    QueryEnd,
    #[value(alias = "tstart")]
    TargetStart,
    #[value(alias = "tend")]
    TargetEnd,
}

impl ModeOptions {
    pub(super) fn apply(&self, builder: AlignerBuilder) -> AlignerBuilder {
        let ends = self.free_ends.iter().map(|end| match end {
            Overhang::QueryStart => FreeEnds::QUERY_START,
            Overhang::QueryEnd => FreeEnds::QUERY_END,
            Overhang::TargetStart => FreeEnds::TARGET_START,
            Overhang::TargetEnd => FreeEnds::TARGET_END,
        });
        let mode = self.mode.or(ends.reduce(|a, b| a | b).map(Mode::FreeEnds));
        given(builder, mode, AlignerBuilder::mode)
    }
}
