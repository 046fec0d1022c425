//! `seqcmp merge`: the shards of a run, put together.

use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};
use seqcmp::{Format, Output, Shards};

use super::failure::Failure;
use super::messages::Notes;
use super::threads::Threads;
use super::warnings;

const EXAMPLES: &str = "\
Examples:
  seqcmp align all.fa --shard 1/2 -o 1.shard      on one machine
  seqcmp align all.fa --shard 2/2 -o 2.shard      on another
  seqcmp merge 1.shard 2.shard -o pairs.tsv       what `seqcmp align all.fa` writes";

/// Join the files written with --shard into the output of a single run
#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Merge {
    /// Every shard of the run, in any order, compressed or not
    #[arg(required = true, value_name = "SHARD", value_hint = ValueHint::FilePath)]
    shards: Vec<PathBuf>,
    /// Write to this file, whole or not at all; .gz compresses. The format is that of the shards
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    #[command(flatten)]
    threads: Threads,
    /// No notes
    #[arg(short, long, help_heading = "Running")]
    quiet: bool,
}

impl Merge {
    pub(super) fn run(self) -> Result<(), Failure> {
        let paths: Vec<&Path> = self.shards.iter().map(PathBuf::as_path).collect();
        let mut output = Output::create(self.output.as_deref(), &paths)?;
        let shards = Shards::open(paths)?;
        if let Some((path, format)) = self.output.as_ref().zip(shards.format()) {
            self.note_other_format(path, format);
        }
        if !output.is_staged() {
            // What has gone down a pipe cannot be taken back.
            self.threads
                .pool(&Notes::new(self.quiet))?
                .install(|| shards.verify())?;
        }
        shards.merge(&mut output)?;
        Ok(output.finish()?)
    }

    fn note_other_format(&self, path: &Path, format: Format) {
        let notes = Notes::new(self.quiet);
        warnings::in_output_name(path, format, &notes);
        if let Some(named) = Format::of_path(path)
            .filter(|&named| named != format && (named, format) != (Format::Regions, Format::Bed))
        {
            let (format, named) = (format.name(), named.name());
            notes.add(&format!(
                "the output is {format}, as the shards are; for {named}, compute them with \
                 --format {named}"
            ));
        }
    }
}
