//! The options of the commands that align with a matrix and gap costs.

use std::ffi::OsString;
use std::path::{Path, PathBuf};

use clap::{Args, ValueHint};
use seqcmp::{Aligner, AlignerBuilder, Alphabet, Column, Comparison, Error, Matrix, Preset, Score};

use super::failure::Failure;
use super::input::Arguments;
use super::job::{Causes, Job};
use super::mode::ModeOptions;
use super::options::{Options, count, given, named};

#[derive(Debug, Args)]
pub(super) struct Weighted {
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
    /// In local mode: give hits an E-value, and keep those up to this one, best first
    #[arg(long, value_name = "E", value_parser = evalue, help_heading = "Filters")]
    max_evalue: Option<f64>,
    /// In local mode: up to N hits in one target, which share none of its residues [default: 1]
    #[arg(long, value_name = "N", value_parser = count, help_heading = "Filters")]
    hits: Option<usize>,
    #[command(flatten)]
    pub(super) options: Options,
}

#[derive(Debug, Args)]
#[command(next_help_heading = "Scoring")]
struct Scoring {
    /// Take the settings of a question or of another tool; other options override it
    #[arg(long, value_name = "NAME", value_parser = named!(Preset))]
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
    /// Score of N and X against every letter [default: the matrix's]
    #[arg(long, value_name = "N", allow_negative_numbers = true)]
    unknown_score: Option<Score>,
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

impl Weighted {
    /// A `question` gives the defaults, and has `columns` of its own.
    pub(super) fn job<'a>(
        &'a self,
        arguments: Arguments<'a>,
        question: Option<Preset>,
        columns: &'static [Column],
    ) -> Result<Job<'a>, Failure> {
        let scoring = &self.scoring;
        // Not left to clap, which waives a requirement that conflicts with another argument.
        if self.max_cost.is_some() && scoring.costs.is_none() {
            return Err(Failure::usage(
                "--max-cost needs --costs; to limit a score, use --min-score",
            ));
        }
        if scoring.preset == Some(Preset::Find) && (self.min_score.is_some() || scoring.is_given())
        {
            return Err(Failure::usage(
                "--preset find counts edits, so it takes no scores or gap costs; seqcmp find sets \
                 how many a site may have",
            ));
        }
        let mut notes = Vec::new();
        let chosen = scoring.chosen_matrix(&mut notes)?;
        if matches!(
            scoring.preset.or(question),
            Some(Preset::Blastp | Preset::Search)
        ) && chosen == Matrix::builtin("BLOSUM80").ok()
        {
            notes.push(
                "BLOSUM80 is in third bits, as in EMBOSS; BLAST's, which its gap costs are made \
                 for, is --matrix BLOSUM80-BLAST"
                    .into(),
            );
        }
        let matrix_file = scoring.matrix.as_ref().map(Path::new);
        let made_for =
            (chosen.as_ref()).map_or(scoring.preset.and_then(Preset::alphabet), builtin_alphabet);
        let comparison = move |alphabet| self.comparison(question, alphabet, chosen.clone());
        let command = question.map_or("align", Preset::name);
        Ok(Job {
            cutoff: self.min_score.or(self.max_cost),
            causes: self.causes(question),
            is_question: question.is_some(),
            columns,
            made_for,
            scoring_file: scoring.costs.as_deref().or(matrix_file),
            notes,
            ..Job::new(command, arguments, &self.options, comparison)
        })
    }

    /// The preset that chooses the hits. Whatever the scoring, a sample has one reference, and a
    /// search has E-values.
    fn selection(&self, question: Option<Preset>) -> Option<Preset> {
        match question {
            Some(Preset::Identity) | None => self.scoring.preset.or(question),
            question => question,
        }
    }

    fn causes(&self, question: Option<Preset>) -> Causes {
        let cause = |preset: Preset, flag| match self.selection(question) == Some(preset) {
            true if question == Some(preset) => Some(preset.name()),
            is_chosen => is_chosen.then_some(flag),
        };
        Causes {
            every_site: cause(Preset::Find, "--preset find"),
            evalues: cause(Preset::Search, "--preset search")
                .or(self.max_evalue.map(|_| "--max-evalue")),
            further_hits: self.hits.filter(|&count| count > 1).map(|_| "--hits"),
            closest_only: cause(Preset::Mutations, "--preset mutations"),
        }
    }

    /// The preset's settings or seqcmp's own, with what the options change of them.
    fn comparison(
        &self,
        question: Option<Preset>,
        alphabet: Alphabet,
        matrix: Option<Matrix>,
    ) -> Result<Comparison, Error> {
        let Scoring {
            preset,
            gap,
            gap_open,
            gap_extend,
            ..
        } = self.scoring;
        let preset = preset.or(question);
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
        builder = given(
            builder,
            self.scoring.unknown_score,
            AlignerBuilder::unknown_score,
        );
        let aligner = self.mode.apply(builder).build()?;
        let comparison = match self.selection(question) {
            Some(preset) => preset.comparison(aligner),
            None => Comparison::new(aligner),
        };
        let comparison = given(comparison, self.hits, Comparison::hits_per_target);
        Ok(given(comparison, self.max_evalue, Comparison::max_evalue))
    }
}

fn evalue(text: &str) -> Result<f64, &'static str> {
    let number = text.parse().ok().filter(|&number: &f64| number >= 0.0);
    number.ok_or("an E-value is a number such as 10 or 1e-5")
}

impl Scoring {
    /// Whether an option sets a score or a cost.
    fn is_given(&self) -> bool {
        let numbers = [
            self.matched,
            self.unknown_score,
            self.gap,
            self.gap_open,
            self.gap_extend,
        ];
        self.matrix.is_some() || numbers.iter().any(Option::is_some)
    }

    /// The matrix that the options give, if any.
    fn chosen_matrix(&self, notes: &mut Vec<String>) -> Result<Option<Matrix>, Failure> {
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
            notes.push(format!(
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
