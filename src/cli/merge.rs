//! `seqcmp merge`: the shards of a run, put together.

use std::collections::HashMap;
use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};
use rayon::prelude::*;

use super::messages::Notes;
use super::options::Threads;
use super::{Failure, surprises};
use crate::files::output::Output;
use crate::files::shard::{Header, Joiner, Reader, ShardError};
use crate::files::write::Format;

const EXAMPLES: &str = "\
Examples:
  seqcmp align all.fa --shard 1/2 -o 1.shard      on one machine
  seqcmp align all.fa --shard 2/2 -o 2.shard      on another
  seqcmp merge 1.shard 2.shard -o pairs.tsv       what `seqcmp align all.fa` writes";

/// How many runs of missing shards a message lists.
const MOST_LISTED: usize = 50;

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

/// A shard's file, which is open only while it is read: there may be thousands.
struct Part<'a> {
    path: &'a Path,
    header: Header,
}

impl Merge {
    pub(super) fn run(self) -> Result<(), Failure> {
        let paths: Vec<&Path> = self.shards.iter().map(PathBuf::as_path).collect();
        let mut output = Output::create(self.output.as_deref(), &paths)?;
        let mut parts = Vec::new();
        for path in paths {
            let header = Reader::open(path)?.header;
            parts.push(Part { path, header });
        }
        parts.sort_by_key(|part| part.header.shard.number);
        check_one_run(&parts)?;
        check_complete(&parts)?;
        let run = &parts[0].header.run;
        self.note_other_format(&run.format);
        if !output.is_staged() {
            // What has gone down a pipe cannot be taken back.
            let first_fault = || parts.par_iter().find_map_first(|part| part.verify().err());
            self.threads
                .pool()?
                .install(first_fault)
                .map_or(Ok(()), Err)?;
        }

        let mut joiner = Joiner::new(run);
        for part in &parts {
            let mut reader = part.open()?;
            while let Some(block) = reader.next_block()? {
                (joiner.push(block, &mut output)).map_err(|cause| output.error(cause))?;
            }
        }
        Ok(output.finish()?)
    }

    fn note_other_format(&self, format: &str) {
        let Some(path) = &self.output else { return };
        let notes = Notes::new(self.quiet);
        surprises::in_output_name(path, format, &notes);
        let named = Format::of_path(path);
        if let Some(named) = named.map(Format::name).filter(|named| named != format) {
            notes.add(&format!(
                "the output is {format}, as the shards are; for {named}, compute them with \
                 --format {named}"
            ));
        }
    }
}

impl Part<'_> {
    fn open(&self) -> Result<Reader, Failure> {
        let reader = Reader::open(self.path)?;
        if (reader.header.shard, &reader.header.run) != (self.header.shard, &self.header.run) {
            let path = self.path.display();
            return Err(Failure::Data(format!("{path} changed during the merge")));
        }
        Ok(reader)
    }

    fn verify(&self) -> Result<(), Failure> {
        Ok(self.open()?.verify()?)
    }
}

/// Names a file that does not belong with most of the others.
fn check_one_run(parts: &[Part]) -> Result<(), Failure> {
    let mut votes = HashMap::new();
    let key = |index: usize| (&parts[index].header.run, parts[index].header.shard.count);
    (0..parts.len()).for_each(|index| *votes.entry(key(index)).or_insert(0) += 1);
    let usual = (0..parts.len()).rev().max_by_key(|&i| votes[&key(i)]);
    let usual = usual.unwrap_or_default();
    let Some(odd) = (0..parts.len()).find(|&index| key(index) != key(usual)) else {
        return Ok(());
    };
    let ((run, count), (usual_run, usual_count)) = (key(odd), key(usual));
    let difference = if run.program != usual_run.program {
        let (found, expected) = (&run.program, &usual_run.program);
        format!("it was written by seqcmp {found}, not {expected}")
    } else if count != usual_count {
        format!("it is one of {count} shards, not of {usual_count}")
    } else if run.inputs != usual_run.inputs {
        "it was computed from other sequences".into()
    } else {
        "it was computed with other options".into()
    };
    // Damage to a header looks like another run.
    parts[odd].verify()?;
    Err(Failure::Data(format!(
        "{} does not belong with {}: {difference}",
        parts[odd].path.display(),
        parts[usual].path.display()
    )))
}

/// Takes the parts of one run, in order.
fn check_complete(parts: &[Part]) -> Result<(), Failure> {
    for two in parts.windows(2) {
        if two[0].header.shard == two[1].header.shard {
            return Err(Failure::Data(format!(
                "shard {} is given twice: as {} and as {}",
                two[0].header.shard,
                two[0].path.display(),
                two[1].path.display()
            )));
        }
    }
    let count = u64::from(parts[0].header.shard.count);
    let present = parts.iter().map(|part| part.header.shard.number.into());
    let (mut gaps, mut next) = (Vec::new(), 1);
    for number in present.chain([count + 1]) {
        // As `sbatch --array` takes them.
        match number - next {
            0 => {}
            1 => gaps.push(next.to_string()),
            _ => gaps.push(format!("{next}-{}", number - 1)),
        }
        next = number + 1;
    }
    if gaps.is_empty() {
        return Ok(());
    }
    if gaps.len() > MOST_LISTED {
        gaps.splice(MOST_LISTED.., ["...".into()]);
    }
    Err(Failure::Data(format!(
        "{} is one of {count} shards, and these are missing: {}",
        parts[0].path.display(),
        gaps.join(",")
    )))
}

impl From<ShardError> for Failure {
    fn from(error: ShardError) -> Self {
        Self::Data(error.to_string())
    }
}
