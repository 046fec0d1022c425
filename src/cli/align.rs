//! `seqcmp align`: the best score, or the least cost.

use clap::Args;

use super::failure::Failure;
use super::help;
use super::input::Files;
use super::job::Job;
use super::weighted::Weighted;

const EXAMPLES: &str = "\
Examples:
  seqcmp align a.fa b.fa --format pair                  show the alignment
  seqcmp align family.fa --format matrix                identities, all against all
  seqcmp align queries.fa db.fa --mode local --top 5    the five best targets of each query
  seqcmp align a.fa b.fa --preset needle                as EMBOSS needle
  seqcmp align reads.fq ref.fa --mode semiglobal --strand both -o reads.sam";

/// Align with a scoring matrix and gap costs: global, local, semiglobal or overlap
#[derive(Debug, Args)]
#[command(after_help = EXAMPLES, mut_args = |arg| help::ALIGN.of(arg))]
pub(super) struct Align {
    #[command(flatten)]
    files: Files,
    #[command(flatten)]
    weighted: Weighted,
}

impl Align {
    pub(super) fn job(&self) -> Result<Job<'_>, Failure> {
        self.weighted.job(self.files.arguments(), None, &[])
    }
}
