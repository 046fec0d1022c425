//! `seqcmp lcs`: longest common subsequence.

use clap::Args;

use super::Failure;
use super::messages::Notes;
use super::options::Options;
use super::run::{Comparison, run};
use crate::files::write::Task;
use crate::values::identity::Identity;
use crate::{Aligner, Score};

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
    options: Options,
}

impl Lcs {
    pub(super) fn run(self) -> Result<(), Failure> {
        let aligner = |alphabet| Aligner::builder(alphabet).lcs().build();
        let comparison = Comparison {
            task: Task::Lcs,
            aligner: &aligner,
            cutoff: self.min_score,
            identity: Identity::default(),
            made_for: None,
            scoring_file: None,
        };
        run(&comparison, &self.options, &Notes::new(self.options.quiet))
    }
}
