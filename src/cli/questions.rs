//! The commands that answer a question. Each is a preset, and its columns.

use std::ffi::OsString;

use clap::{Arg, Args, ValueHint};
use seqcmp::{Column, Preset};

use super::failure::Failure;
use super::input::Arguments;
use super::weighted::Weighted;

/// How alike are these? Percent identity, with unknown letters and ragged ends as missing data
#[derive(Debug, Args)]
#[command(after_help = "\
Examples:
  seqcmp identity genomes.fa                       all against all
  seqcmp identity new.fa known.fa --top 1          the closest known sequence to each new one
  seqcmp identity *.fa -o report.html              a heat map of the records of three files or more
  seqcmp identity genes.fa --min-identity 97       only the close pairs")]
#[command(mut_args = |arg| with_defaults(arg, &[("rank_by", "identity")]))]
pub(super) struct Identity {
    /// Sequence files. Two: each record of the first with each of the second. Else: all against all
    #[arg(required = true, value_name = "FILE", value_hint = ValueHint::FilePath)]
    files: Vec<OsString>,
    #[command(flatten)]
    weighted: Weighted,
}

impl Identity {
    pub(super) fn run(self) -> Result<(), Failure> {
        use Column::*;
        let columns = [
            Query, Target, Identity, Coverage, Matches, Mismatches, Gaps, Unknown, Strand,
        ];
        let arguments = match &self.files[..] {
            [_, targets] => Arguments {
                queries: &self.files[..1],
                targets: Some(targets),
            },
            queries => Arguments {
                queries,
                targets: None,
            },
        };
        self.weighted
            .run(arguments, Some(Preset::Identity), &columns)
    }
}

/// What differs? The substitutions, insertions and deletions of samples against a reference
#[derive(Debug, Args)]
#[command(after_help = "\
Examples:
  seqcmp mutations genomes.fa reference.fa                   a row for each difference
  seqcmp mutations *.fa reference.gb -o calls.vcf            one genotype for each sample
  seqcmp mutations reads.fq plasmid.gb --min-quality 20      reads of a clone, without their weak bases")]
#[command(mut_args = |arg| with_defaults(arg, &[("min_identity", "60 for DNA, 30 for protein"), ("top", "1")]))]
pub(super) struct Mutations {
    /// Files of samples, which may be larger than memory
    #[arg(required = true, value_hint = ValueHint::FilePath)]
    samples: Vec<OsString>,
    /// The reference. Of several records, such as segments, each sample goes with its best
    #[arg(value_hint = ValueHint::FilePath)]
    reference: OsString,
    #[command(flatten)]
    weighted: Weighted,
}

impl Mutations {
    pub(super) fn run(self) -> Result<(), Failure> {
        use Column::*;
        let columns = [Query, Target, Kind, Start, End, Ref, Alt];
        let arguments = Arguments {
            queries: &self.samples,
            targets: Some(&self.reference),
        };
        self.weighted
            .run(arguments, Some(Preset::Mutations), &columns)
    }
}

/// How the defaults of every question differ from those of `align`, by the option's field.
const DEFAULTS: &[(&str, &str)] = &[
    ("mode", "overlap"),
    ("gap_open", "20 for DNA, 12 for protein"),
    ("gap_extend", "1"),
    ("unknown_score", "0"),
    ("strand", "both, for DNA and RNA"),
    ("circular", "declared"),
    ("min_overlap", "50"),
    ("format", "tsv"),
];

/// Makes an option's help tell the question's default.
fn with_defaults(arg: Arg, own: &[(&str, &str)]) -> Arg {
    let id = arg.get_id().as_str();
    if matches!(id, "skip_unknown" | "drop_stop") {
        // They are on already.
        return arg.hide(true);
    }
    let Some((_, default)) = DEFAULTS.iter().chain(own).find(|(name, _)| *name == id) else {
        return arg;
    };
    let help = arg.get_help().map(ToString::to_string).unwrap_or_default();
    let purpose = help.split(" [default").next().unwrap_or_default();
    arg.help(format!("{purpose} [default: {default}]"))
}
