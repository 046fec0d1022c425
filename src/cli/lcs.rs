//! `seqcmp lcs`: longest common subsequence.

use clap::Args;
use seqcmp::{Aligner, Comparison, Score};

use super::failure::Failure;
use super::help;
use super::input::Files;
use super::job::Job;
use super::options::Options;

const EXAMPLES: &str = "\
Examples:
  seqcmp lcs --text ABCBDAB BDCABA --columns lcs,cigar    the subsequence, and where it lies
  seqcmp lcs --text ABCBDAB BDCABA --format table         the table behind it
  seqcmp lcs family.fa                                    lengths, all against all";

/// Find a longest common subsequence
#[derive(Debug, Args)]
#[command(after_help = EXAMPLES, mut_args = |arg| help::LCS.of(arg))]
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
    pub(super) fn job(&self) -> Result<Job<'_>, Failure> {
        let comparison = |alphabet| Ok(Comparison::new(Aligner::builder(alphabet).lcs().build()?));
        Ok(Job {
            cutoff: self.min_score,
            suits_any_text: true,
            ..Job::new("lcs", self.files.arguments(), &self.options, comparison)
        })
    }
}
