//! The commands that answer a question. Each is a preset, and its columns.

use std::ffi::OsString;

use clap::{Args, ValueHint};
use seqcmp::{Column, Preset};

use super::failure::Failure;
use super::help;
use super::input::{Arguments, Files};
use super::job::{Causes, Job};
use super::options::Options;
use super::weighted::Weighted;

/// How alike are these? Percent identity, with unknown letters and ragged ends as missing data
#[derive(Debug, Args)]
#[command(after_help = "\
Examples:
  seqcmp identity genomes.fa                       all against all
  seqcmp identity new.fa known.fa --top 1          the closest known sequence to each new one
  seqcmp identity *.fa -o report.html              a heat map of the records of three files or more
  seqcmp identity genes.fa --min-identity 97       only the close pairs")]
#[command(mut_args = |arg| help::IDENTITY.of(arg))]
pub(super) struct Identity {
    #[command(flatten)]
    files: Files,
    #[command(flatten)]
    weighted: Weighted,
}

impl Identity {
    pub(super) fn job(&self) -> Result<Job<'_>, Failure> {
        use Column::*;
        let columns = &[
            Query, Target, Identity, Coverage, Matches, Mismatches, Gaps, Unknown, Strand,
        ];
        self.weighted
            .job(self.files.arguments(), Some(Preset::Identity), columns)
    }
}

/// What differs? The substitutions, insertions and deletions of samples against a reference
#[derive(Debug, Args)]
#[command(after_help = "\
Examples:
  seqcmp mutations genomes.fa reference.fa                a row for each difference
  seqcmp mutations *.fa reference.gb -o calls.vcf         one genotype for each sample
  seqcmp mutations reads.fq plasmid.gb --min-quality 20   reads of a clone, without weak bases")]
#[command(mut_args = |arg| help::MUTATIONS.of(arg))]
pub(super) struct Mutations {
    /// Files of samples, which may be larger than memory
    #[arg(required = true, value_hint = ValueHint::FilePath)]
    samples: Vec<OsString>,
    /// The last file. If it has several records, such as segments, each sample goes with its closest
    #[arg(value_hint = ValueHint::FilePath)]
    reference: OsString,
    #[command(flatten)]
    weighted: Weighted,
}

impl Mutations {
    pub(super) fn job(&self) -> Result<Job<'_>, Failure> {
        use Column::*;
        let columns = &[Query, Target, Kind, Start, End, Ref, Alt];
        let arguments = Arguments {
            queries: &self.samples,
            targets: Some(&self.reference),
            ..Arguments::default()
        };
        self.weighted
            .job(arguments, Some(Preset::Mutations), columns)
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
  seqcmp find adapters.fa reads.fq.gz --max-distance 2       in reads of any number"
)]
#[command(mut_args = |arg| help::FIND.of(arg))]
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
    pub(super) fn job(&self) -> Result<Job<'_>, Failure> {
        let (queries, targets) = self.files.split_at(usize::from(self.pattern.is_empty()));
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
        let arguments = arguments.with_database(targets, &self.options);
        let comparison =
            |alphabet| Ok(Preset::Find.comparison(Preset::Find.aligner(alphabet).build()?));
        Ok(Job {
            cutoff: Some(f64::from(self.max_distance).into()),
            causes: Causes {
                every_site: Some("find"),
                ..Causes::default()
            },
            is_question: true,
            ..Job::new("find", arguments, &self.options, comparison)
        })
    }
}

/// What is this related to? Exact local hits in a database, with E-values
#[derive(Debug, Args)]
#[command(after_help = "\
Examples:
  seqcmp search proteins.fa uniprot.fa.gz                       hits up to E = 10, best first
  seqcmp search proteins.fa db.fa --max-evalue 1e-5 -f blast6   as BLAST's table
  seqcmp search gene.fa genome.fa --hits 20                     every copy, on both strands")]
#[command(mut_args = |arg| help::SEARCH.of(arg))]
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
    pub(super) fn job(&self) -> Result<Job<'_>, Failure> {
        let arguments = Arguments {
            queries: std::slice::from_ref(&self.queries),
            ..Arguments::default()
        };
        let arguments = arguments.with_database(&self.database, &self.weighted.options);
        self.weighted.job(arguments, Some(Preset::Search), &[])
    }
}
