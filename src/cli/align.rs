//! `seqcmp align`: the best score, or the least cost.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};
use seqcmp::{Aligner, Alphabet, Comparison, Error, Matrix, Preset, Score};

use super::failure::Failure;
use super::messages::Notes;
use super::options::{ModeOptions, Options, named};
use super::run::{Job, run};

const EXAMPLES: &str = "\
Examples:
  seqcmp align a.fa b.fa --format pair                  show the alignment
  seqcmp align family.fa --format matrix                identities, all against all
  seqcmp align queries.fa db.fa --mode local --top 5    the five best targets of each query
  seqcmp align a.fa b.fa --preset needle                as EMBOSS needle
  seqcmp align reads.fq ref.fa --mode semiglobal --strand both -o reads.sam";

/// Align with a scoring matrix and gap costs: global, local, semiglobal or overlap
#[derive(Debug, Args)]
#[command(after_help = EXAMPLES)]
pub(super) struct Align {
    #[command(flatten)]
    mode: ModeOptions,
    #[command(flatten)]
    scoring: Scoring,
    /// Keep pairs that score at least this
    #[arg(
        long,
        value_name = "N",
        allow_negative_numbers = true,
        help_heading = "Filters"
    )]
    #[arg(conflicts_with = "costs")]
    min_score: Option<Score>,
    /// With --costs: keep pairs that cost at most this
    #[arg(long, value_name = "N", help_heading = "Filters")]
    max_cost: Option<Score>,
    #[command(flatten)]
    options: Options,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Scoring")]
struct Scoring {
    /// Take mode, scoring and identity from another tool; other options override it
    #[arg(long, value_name = "TOOL", value_parser = named!(Preset))]
    preset: Option<Preset>,
    /// A built-in matrix (see seqcmp matrices) or a file [default: BLOSUM62 or NUC.4.4]
    #[arg(long, value_name = "NAME|FILE", value_hint = ValueHint::FilePath)]
    #[arg(conflicts_with_all = ["matched", "mismatch"])]
    matrix: Option<OsString>,
    /// Score of two equal letters, in place of a matrix
    #[arg(
        long = "match",
        value_name = "N",
        allow_negative_numbers = true,
        requires = "mismatch"
    )]
    matched: Option<Score>,
    /// Score of two different letters, such as -4
    #[arg(
        long,
        value_name = "N",
        allow_negative_numbers = true,
        requires = "matched"
    )]
    mismatch: Option<Score>,
    /// Cost of a gap's first residue [default: 10]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    gap_open: Option<Score>,
    /// Cost of each further residue of a gap [default: 0.5]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    gap_extend: Option<Score>,
    /// Cost of every gap residue (linear gaps)
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    #[arg(conflicts_with_all = ["gap_open", "gap_extend"])]
    gap: Option<Score>,
    /// Minimise the costs in this matrix file plus the gap costs; inf forbids a pair
    #[arg(long, value_name = "FILE")]
    #[arg(conflicts_with_all = ["matrix", "matched", "mismatch", "preset"])]
    costs: Option<PathBuf>,
}

impl Align {
    pub(super) fn run(self) -> Result<(), Failure> {
        let scoring = &self.scoring;
        // Not left to clap, which waives a requirement that conflicts with another argument.
        if self.max_cost.is_some() && scoring.costs.is_none() {
            return Err(Failure::usage(
                "--max-cost needs --costs; to limit a score, use --min-score",
            ));
        }
        let notes = Notes::new(self.options.quiet);
        let chosen = scoring.chosen_matrix(&notes)?;
        let matrix_file = scoring.matrix.as_ref().map(Path::new);
        let job = Job {
            comparison: &|alphabet| self.comparison(alphabet, chosen.clone()),
            cutoff: self.min_score.or(self.max_cost),
            made_for: (chosen.as_ref())
                .map_or(scoring.preset.and_then(Preset::alphabet), builtin_alphabet),
            scoring_file: scoring.costs.as_deref().or(matrix_file),
        };
        run(&job, &self.options, &notes)
    }

    /// The preset's settings or seqcmp's own, with what the options change of them.
    fn comparison(&self, alphabet: Alphabet, matrix: Option<Matrix>) -> Result<Comparison, Error> {
        let Scoring {
            preset,
            gap,
            gap_open,
            gap_extend,
            ..
        } = self.scoring;
        let mut builder = preset.map_or(Aligner::builder(alphabet), |preset| {
            preset.aligner(alphabet)
        });
        builder = match (gap.or(gap_open), gap.or(gap_extend)) {
            (None, None) => builder,
            (Some(open), Some(extend)) => builder.gaps(open, extend),
            (open, extend) => {
                let usual = builder.clone().build()?.gaps();
                builder.gaps(open.unwrap_or(usual.0), extend.unwrap_or(usual.1))
            }
        };
        builder = match matrix {
            Some(costs) if self.scoring.costs.is_some() => builder.costs(costs),
            Some(scores) => builder.matrix(scores),
            None => builder,
        };
        let aligner = self.mode.apply(builder).build()?;
        Ok(match preset {
            Some(preset) => preset.comparison(aligner),
            None => Comparison::new(aligner),
        })
    }
}

impl Scoring {
    /// The matrix that the options give, if any.
    fn chosen_matrix(&self, notes: &Notes) -> Result<Option<Matrix>, Failure> {
        if let Some(path) = &self.costs {
            if self.gap.or(self.gap_open.and(self.gap_extend)).is_none() {
                return Err(Failure::usage(
                    "--costs needs --gap, the cost of each gap residue",
                ));
            }
            return Ok(Some(Matrix::read_costs(path)?));
        }
        let Some((matched, mismatch)) = self.matched.zip(self.mismatch) else {
            return Ok(self.matrix.as_deref().map(Matrix::read).transpose()?);
        };
        let convention = "--match and --mismatch are scores, so a penalty has a minus sign";
        if mismatch > matched {
            let remedy = if mismatch > 0.into() {
                format!("use --mismatch {}", -mismatch)
            } else {
                "a match must score higher".into()
            };
            return Err(Failure::Usage(format!(
                "a mismatch ({mismatch}) would score above a match ({matched}); {convention}: {remedy}"
            )));
        }
        if mismatch > 0.into() {
            notes.add(&format!(
                "--mismatch {mismatch} rewards every mismatch; {convention}"
            ));
        }
        Ok(Some(Matrix::match_mismatch(matched, mismatch)))
    }
}

/// The molecule that a built-in matrix is for. It would score the other one without complaint.
fn builtin_alphabet(matrix: &Matrix) -> Option<Alphabet> {
    let builtin = Matrix::builtin(matrix.name())
        .ok()
        .filter(|builtin| builtin == matrix)?;
    Some(match builtin.name() {
        "NUC.4.4" => Alphabet::Dna,
        _ => Alphabet::Protein,
    })
}
