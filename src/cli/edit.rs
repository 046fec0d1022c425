//! `seqcmp edit`: Levenshtein distance.

use clap::Args;
use seqcmp::{Aligner, Alphabet, Comparison, Preset};

use super::failure::Failure;
use super::help;
use super::input::Files;
use super::job::{Causes, Job};
use super::mode::ModeOptions;
use super::options::Options;

const EXAMPLES: &str = "\
Examples:
  seqcmp edit --text SNOWY SUNNY --columns distance,cigar    the distance and the edit script
  seqcmp edit genes.fa -o distances.phy                      a distance matrix for a tree
  seqcmp edit barcodes.txt --max-distance 1                  the pairs within one edit";

/// Count the fewest substitutions, insertions and deletions between two sequences
#[derive(Debug, Args)]
#[command(after_help = EXAMPLES, mut_args = |arg| help::EDIT.of(arg))]
pub(super) struct Edit {
    #[command(flatten)]
    mode: ModeOptions,
    /// Let an IUPAC code such as R or N match, at no cost, every base that it stands for
    #[arg(long, help_heading = "Scoring")]
    iupac: bool,
    /// Report every site of the query in the target, as find does
    #[arg(long, conflicts_with_all = ["mode", "free_ends"], help_heading = "Mode")]
    every_site: bool,
    /// Keep pairs with at most K edits; work on the others stops early
    #[arg(long, value_name = "K", help_heading = "Filters")]
    max_distance: Option<u32>,
    #[command(flatten)]
    files: Files,
    #[command(flatten)]
    options: Options,
}

impl Edit {
    pub(super) fn job(&self) -> Result<Job<'_>, Failure> {
        let comparison = |alphabet| {
            if self.every_site {
                return Ok(
                    Comparison::new(Preset::Find.aligner(alphabet).build()?).every_site(true)
                );
            }
            let builder = self.mode.apply(Aligner::builder(alphabet));
            let builder = if self.iupac {
                builder.iupac_edit_distance()
            } else {
                builder.edit_distance()
            };
            builder.build().map(Comparison::new)
        };
        Ok(Job {
            cutoff: self.max_distance.map(|edits| f64::from(edits).into()),
            causes: Causes {
                every_site: self.every_site.then_some("--every-site"),
                ..Causes::default()
            },
            is_question: self.every_site,
            suits_any_text: !self.every_site && !self.iupac,
            made_for: self.iupac.then_some(Alphabet::Dna),
            ..Job::new("edit", self.files.arguments(), &self.options, comparison)
        })
    }
}
