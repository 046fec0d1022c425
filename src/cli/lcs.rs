//! `seqcmp lcs`: longest common subsequence.

use clap::Args;
use seqcmp::{Aligner, Comparison, Score};

use super::failure::Failure;
use super::input::Files;
use super::messages::Notes;
use super::options::Options;
use super::run::{Job, run};

const EXAMPLES: &str = "\
Examples:
  seqcmp lcs --text ABCBDAB BDCABA --columns lcs,cigar    the subsequence, and where it lies
  seqcmp lcs --text ABCBDAB BDCABA --format table         the table behind it
  seqcmp lcs family.fa                                    lengths, all against all";

/// Find a longest common subsequence
#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Lcs {
    /// Keep pairs whose common subsequence is at least this long
    #[arg(long, value_name = "N", help_heading = "Filters")]
    min_score: Option<Score>,
    #[command(flatten)]
    files: Files,
    #[command(flatten)]
    options: Options,
}

impl Lcs {
    pub(super) fn run(self) -> Result<(), Failure> {
        let job = Job {
            arguments: self.files.arguments(),
            is_question: false,
            columns: &[],
            comparison: &|alphabet| {
                Aligner::builder(alphabet)
                    .lcs()
                    .build()
                    .map(Comparison::new)
            },
            cutoff: self.min_score,
            made_for: None,
            scoring_file: None,
        };
        run(&job, &self.options, &Notes::new(self.options.quiet))
    }
}
