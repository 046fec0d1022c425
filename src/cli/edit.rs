//! `seqcmp edit`: Levenshtein distance.

use clap::Args;

use super::Failure;
use super::messages::Notes;
use super::options::{ModeOptions, Options};
use super::run::{Comparison, run};
use crate::files::write::Task;
use crate::values::identity::Identity;
use crate::{Aligner, Alphabet, Matrix, Score};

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
    options: Options,
}

impl Edit {
    pub(super) fn run(self) -> Result<(), Failure> {
        let aligner = |alphabet| {
            let builder = Aligner::builder(alphabet).mode(self.mode.mode().unwrap_or_default());
            if self.iupac {
                let name = "edit distance with IUPAC wildcards".into();
                let cost = |a, b| Some(i32::from(bases(a) & bases(b) == 0).into());
                builder
                    .costs(Matrix::from_fn(name, cost))
                    .gaps(1, 1)
                    .build()
            } else {
                builder.edit_distance().build()
            }
        };
        let whole = |edits: u32| Score::from_millionths(i64::from(edits) * Score::ONE);
        let comparison = Comparison {
            task: Task::Edit,
            aligner: &aligner,
            cutoff: self.max_distance.map(whole),
            identity: Identity::default(),
            made_for: self.iupac.then_some(Alphabet::Dna),
            scoring_file: None,
        };
        run(&comparison, &self.options, &Notes::new(self.options.quiet))
    }
}

/// The bases that a letter stands for, as bits for A, C, G and T.
fn bases(letter: u8) -> usize {
    // Each code stands at the index that its bits spell; X, like N, is any base.
    let place = b"-ACMGRSVTWYHKDBN".iter().position(|&code| code == letter);
    place.unwrap_or(0b1111)
}
