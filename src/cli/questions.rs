//! The commands that answer a question. Each is a preset, and its columns.

use std::ffi::OsString;
use std::path::Path;

use clap::{Arg, Args, ValueHint};
use seqcmp::{Column, Preset};

use super::failure::Failure;
use super::input::{Arguments, Files};
use super::messages::Notes;
use super::options::Options;
use super::run::{Job, run};
use super::weighted::Weighted;

/// How alike are these? Percent identity, with unknown letters and ragged ends as missing data
#[derive(Debug, Args)]
#[command(after_help = "\
Examples:
  seqcmp identity genomes.fa                       all against all
  seqcmp identity new.fa known.fa --top 1          the closest known sequence to each new one
  seqcmp identity *.fa -o report.html              a heat map of the records of three files or more
  seqcmp identity genes.fa --min-identity 97       only the close pairs")]
#[command(mut_args = |arg| with_defaults(arg, &[&[("rank_by", "identity")], WHOLE], ALWAYS_ON))]
pub(super) struct Identity {
    #[command(flatten)]
    files: Files,
    #[command(flatten)]
    weighted: Weighted,
}

impl Identity {
    pub(super) fn run(self) -> Result<(), Failure> {
        use Column::*;
        let columns = [
            Query, Target, Identity, Coverage, Matches, Mismatches, Gaps, Unknown, Strand,
        ];
        self.weighted
            .run(self.files.arguments(), Some(Preset::Identity), &columns)
    }
}

/// What differs? The substitutions, insertions and deletions of samples against a reference
#[derive(Debug, Args)]
#[command(after_help = "\
Examples:
  seqcmp mutations genomes.fa reference.fa                   a row for each difference
  seqcmp mutations *.fa reference.gb -o calls.vcf            one genotype for each sample
  seqcmp mutations reads.fq plasmid.gb --min-quality 20      reads of a clone, without their weak bases")]
#[command(mut_args = |arg| with_defaults(arg, &[&[("min_identity", "60 for DNA, 30 for protein"), ("top", "1")], WHOLE], ALWAYS_ON))]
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
            ..Arguments::default()
        };
        self.weighted
            .run(arguments, Some(Preset::Mutations), &columns)
    }
}

/// Where does this occur? Every site of primers, probes, adapters, guides or motifs
#[derive(Debug, Args)]
#[command(
    override_usage = "seqcmp find [OPTIONS] <PATTERNS> <TARGETS>...\n       seqcmp find [OPTIONS] --pattern <SEQ> <TARGETS>...",
    after_help = "\
Examples:
  seqcmp find --pattern GTGYCAGCMGCCGCGGTAA genome.fa        every exact site, on both strands
  seqcmp find guides.fa genome.fa --max-distance 3 -o x.bed  sites within three edits, as BED
  seqcmp find adapters.fa reads.fq.gz --max-distance 2       in reads, which may be larger than memory"
)]
#[command(mut_args = |arg| with_defaults(arg, &[], OF_WHOLE_PAIRS))]
#[command(mut_arg("strand", |arg| arg.help("Whether the reverse complement is looked for too [default: both, for DNA and RNA]")))]
#[command(mut_arg("top", |arg| arg.help("Keep the K closest sites of each pattern, closest first")))]
pub(super) struct Find {
    /// A file of patterns, unless they are given with --pattern; then the files of targets
    #[arg(required = true, value_name = "FILE", value_hint = ValueHint::FilePath)]
    files: Vec<OsString>,
    /// A pattern, which may have IUPAC codes and inosine; can be repeated
    #[arg(short, long, value_name = "SEQ")]
    pattern: Vec<String>,
    /// Allow up to K substitutions, insertions and deletions
    #[arg(short = 'k', long, value_name = "K", default_value_t = 0)]
    max_distance: u32,
    #[command(flatten)]
    options: Options,
}

impl Find {
    pub(super) fn run(self) -> Result<(), Failure> {
        let (queries, targets) = self.files.split_at(usize::from(self.pattern.is_empty()));
        let is_typed = |file: &&OsString| {
            file.as_encoded_bytes().iter().all(u8::is_ascii_alphabetic)
                && !Path::new(file).exists()
                && !self.options.text
        };
        if let Some(typed) = queries.iter().find(is_typed) {
            let typed = typed.display();
            return Err(Failure::Data(format!(
                "{typed}: no such file; if it is the pattern itself, write --pattern {typed}"
            )));
        }
        if targets.is_empty() {
            return Err(Failure::usage(
                "find needs patterns and targets: two files, or --pattern SEQ and one",
            ));
        }
        let arguments = Arguments {
            queries,
            patterns: &self.pattern,
            ..Arguments::default()
        };
        let job = Job {
            arguments: arguments.with_database(targets, &self.options),
            is_question: true,
            columns: &[],
            comparison: &|alphabet| {
                Ok(Preset::Find.comparison(Preset::Find.aligner(alphabet).build()?))
            },
            cutoff: Some(f64::from(self.max_distance).into()),
            made_for: None,
            scoring_file: None,
        };
        run(&job, &self.options, &Notes::new(self.options.quiet))
    }
}

/// What is this related to? Exact local hits in a database, with E-values
#[derive(Debug, Args)]
#[command(after_help = "\
Examples:
  seqcmp search proteins.fa uniprot.fa.gz                       hits up to an E-value of 10, best first
  seqcmp search proteins.fa db.fa --max-evalue 1e-5 -f blast6   as BLAST's table
  seqcmp search gene.fa genome.fa --hits 20                     every copy, on both strands")]
#[command(mut_args = |arg| with_defaults(arg, &[LOCAL], OF_WHOLE_PAIRS))]
#[command(mut_arg("top", |arg| arg.help("Keep the K best hits of each query")))]
pub(super) struct Search {
    /// A file of sequences to look for
    #[arg(value_hint = ValueHint::FilePath)]
    queries: OsString,
    /// Files of targets, which may be larger than memory
    #[arg(required = true, value_hint = ValueHint::FilePath)]
    database: Vec<OsString>,
    #[command(flatten)]
    weighted: Weighted,
}

impl Search {
    pub(super) fn run(self) -> Result<(), Failure> {
        let arguments = Arguments {
            queries: std::slice::from_ref(&self.queries),
            ..Arguments::default()
        };
        let arguments = arguments.with_database(&self.database, &self.weighted.options);
        self.weighted.run(arguments, Some(Preset::Search), &[])
    }
}

/// How a question's defaults differ from those of `align`, by the option's field.
type Defaults<'a> = &'a [(&'a str, &'a str)];

const OF_ALL: Defaults = &[
    ("strand", "both, for DNA and RNA"),
    ("circular", "declared"),
    ("format", "tsv"),
];

const WHOLE: Defaults = &[
    ("mode", "overlap"),
    ("gap_open", "20 for DNA, 12 for protein"),
    ("gap_extend", "1"),
    ("unknown_score", "0"),
    ("min_overlap", "50"),
];

const LOCAL: Defaults = &[
    ("matrix", "BLOSUM62; for DNA, match 2 and mismatch -3"),
    ("gap_open", "7 for DNA, 12 for protein"),
    ("gap_extend", "2 for DNA, 1 for protein"),
    ("max_evalue", "10"),
];

/// Options that `identity` and `mutations` do not list.
const ALWAYS_ON: &[&str] = &["skip_unknown", "drop_stop", "max_evalue", "hits"];

/// Options that `find` and `search` do not list.
const OF_WHOLE_PAIRS: &[&str] = &[
    "paired",
    "text",
    "any_order",
    "min_overlap",
    "value",
    "strict_names",
    "mode",
    "free_ends",
    "costs",
    "max_cost",
];

/// Makes an option's help tell the question's default, or hides it.
fn with_defaults(arg: Arg, own: &[Defaults], hidden: &[&str]) -> Arg {
    let id = arg.get_id().as_str();
    if hidden.contains(&id) {
        return arg.hide(true);
    }
    let Some((_, default)) = own
        .iter()
        .copied()
        .flatten()
        .chain(OF_ALL)
        .find(|(name, _)| *name == id)
    else {
        return arg;
    };
    let help = arg.get_help().map(ToString::to_string).unwrap_or_default();
    let purpose = help.split(" [default").next().unwrap_or_default();
    arg.help(format!("{purpose} [default: {default}]"))
}
