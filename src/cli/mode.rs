//! The options that choose the mode.

use clap::{Args, ValueEnum};
use seqcmp::{AlignerBuilder, FreeEnds, Mode};

use super::options::given;

/// Which parts of the sequences must be aligned.
#[derive(Debug, Args)]
#[command(next_help_heading = "Mode")]
pub(super) struct ModeOptions {
    /// Which parts of the two sequences are aligned [default: global]
    #[arg(long)]
    mode: Option<ModeName>,
    /// Ends that may stay unaligned at no cost, separated by commas
    #[arg(
        long,
        value_name = "LIST",
        value_delimiter = ',',
        conflicts_with = "mode"
    )]
    free_ends: Vec<Overhang>,
}

#[derive(Debug, Clone, Copy, ValueEnum)]
enum ModeName {
    /// Both sequences, end to end (Needleman-Wunsch)
    Global,
    /// The best-scoring stretch of each (Smith-Waterman); needs scores, not costs
    Local,
    /// The whole query, anywhere in the target
    Semiglobal,
    /// All four ends may hang over for free (as in needle)
    Overlap,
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
        let named = self.mode.map(|name| match name {
            ModeName::Global => Mode::Global,
            ModeName::Local => Mode::Local,
            ModeName::Semiglobal => Mode::Semiglobal,
            ModeName::Overlap => Mode::Overlap,
        });
        let mode = named.or(ends.reduce(|a, b| a | b).map(Mode::FreeEnds));
        given(builder, mode, AlignerBuilder::mode)
    }
}
