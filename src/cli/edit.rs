//! `seqcmp edit`: Levenshtein distance.

use clap::Args;
use seqcmp::{Aligner, Alphabet, Comparison};

use super::failure::Failure;
use super::input::Files;
use super::messages::Notes;
use super::options::{ModeOptions, Options};
use super::run::{Job, run};

const EXAMPLES: &str = "\
Examples:
  seqcmp edit --text SNOWY SUNNY --columns distance,cigar    the distance and the edit script
  seqcmp edit genes.fa -o distances.phy                      a distance matrix for a tree
  seqcmp edit primers.fa reads.fq --mode semiglobal --iupac --strand both --max-distance 2";

/// Count the fewest substitutions, insertions and deletions between two sequences
#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Edit {
    #[command(flatten)]
    mode: ModeOptions,
    /// Let an IUPAC code such as R or N match, at no cost, every base that it stands for
    #[arg(long, help_heading = "Scoring")]
    iupac: bool,
    /// Keep pairs with at most K edits; work on the others stops early
    #[arg(long, value_name = "K", help_heading = "Filters")]
    max_distance: Option<u32>,
    #[command(flatten)]
    files: Files,
    #[command(flatten)]
    options: Options,
}

impl Edit {
    pub(super) fn run(self) -> Result<(), Failure> {
        let comparison = |alphabet| {
            let builder = self.mode.apply(Aligner::builder(alphabet));
            let builder = if self.iupac {
                builder.iupac_edit_distance()
            } else {
                builder.edit_distance()
            };
            builder.build().map(Comparison::new)
        };
        let job = Job {
            arguments: self.files.arguments(),
            columns: &[],
            comparison: &comparison,
            cutoff: self.max_distance.map(|edits| f64::from(edits).into()),
            made_for: self.iupac.then_some(Alphabet::Dna),
            scoring_file: None,
        };
        run(&job, &self.options, &Notes::new(self.options.quiet))
    }
}
