//! The options that all comparing commands share.

use std::path::PathBuf;

use clap::builder::{PossibleValue, PossibleValuesParser, TypedValueParser};
use clap::{Args, ValueEnum};
use seqcmp::{
    Alphabet, Circles, Column, Comparison, Format, Identity, InputFormat, Names, Ranking, Reader,
    ReaderBuilder, Score, Shard, Value, Writer,
};

use super::failure::Failure;
use super::threads::Threads;

/// A file of such a name gets TSV from `align`, `edit` and `lcs`, and always will.
pub(super) const BY_NAME_ONLY: &[Format] = &[Format::Vcf, Format::Clusters, Format::Csv];

/// The parser of one of the library's choices by name.
macro_rules! named {
    ($choice:ty) => {
        $crate::cli::options::named!($choice, "")
    };
    ($choice:ty, $unlisted:expr) => {{
        let all = <$choice>::ALL.iter();
        let choices = all.map(|&choice| (choice, choice.name(), choice.description()));
        $crate::cli::options::one_of(choices.collect(), $unlisted)
    }};
}
pub(super) use named;

/// Each choice comes with its name and its help. Spaces separate the `unlisted` names.
pub(super) fn one_of<T: Copy + Send + Sync + 'static>(
    choices: Vec<(T, &'static str, &'static str)>,
    unlisted: &'static str,
) -> impl TypedValueParser<Value = T> {
    let values = choices.iter().map(|&(_, name, help)| {
        let is_unlisted = unlisted.split(' ').any(|other| other == name);
        PossibleValue::new(name).help(help).hide(is_unlisted)
    });
    PossibleValuesParser::new(values).try_map(move |given| {
        let choice = (choices.iter()).find(|(_, name, _)| name.eq_ignore_ascii_case(&given));
        choice.map(|&(choice, ..)| choice).ok_or("no such choice")
    })
}

#[derive(Debug, Args)]
pub(super) struct Options {
    /// Compare record i of QUERIES with record i of TARGETS only
    #[arg(long, help_heading = "Input")]
    pub(super) paired: bool,
    /// The two arguments are the sequences themselves
    #[arg(long, help_heading = "Input")]
    pub(super) text: bool,
    #[command(flatten)]
    pub(super) reading: Reading,
    /// What the letters stand for [default: detected]
    #[arg(long, ignore_case = true, help_heading = "Input")]
    alphabet: Option<AlphabetName>,
    /// With both, report the better of the query and its reverse complement [default: forward]
    #[arg(long, help_heading = "Input")]
    strand: Option<Strand>,
    /// Take the targets as circles: the best result over all their rotations
    #[arg(long, value_name = "WHICH", value_parser = named!(Circles), help_heading = "Input")]
    #[arg(num_args = 0..=1, require_equals = true, default_missing_value = "targets")]
    pub(super) circular: Option<Circles>,
    /// Read bases below this Phred quality as N
    #[arg(long, value_name = "Q", value_parser = clap::value_parser!(u8).range(..=93), help_heading = "Input")]
    pub(super) min_quality: Option<u8>,
    /// Drop a * at the end of a protein
    #[arg(long, help_heading = "Input")]
    drop_stop: bool,

    /// Leave columns with N or another uncalled letter out of the counts
    #[arg(long, help_heading = "Counting")]
    skip_unknown: bool,
    /// Give no identity to a pair of less coverage [default: 0]
    #[arg(long, value_name = "PERCENT", value_parser = percent, help_heading = "Counting")]
    pub(super) min_overlap: Option<Score>,
    /// Break ties by the letters, so that no count depends on which sequence is the query
    #[arg(long, help_heading = "Counting")]
    pub(super) any_order: bool,

    /// Keep pairs with at least this identity
    #[arg(long, value_name = "PERCENT", value_parser = percent, help_heading = "Filters")]
    pub(super) min_identity: Option<Score>,
    /// Keep pairs whose alignment covers at least this much of the query
    #[arg(long, value_name = "PERCENT", value_parser = percent, help_heading = "Filters")]
    pub(super) min_coverage: Option<Score>,
    /// Keep the K best targets of each query, best first
    #[arg(long, value_name = "K", value_parser = count, help_heading = "Filters")]
    pub(super) top: Option<usize>,
    /// What --top goes by [default: result]
    #[arg(long, value_name = "WHAT", value_parser = named!(Ranking), help_heading = "Filters")]
    rank_by: Option<Ranking>,

    /// Write to this file, whole or not at all. Its extension sets the format; .gz compresses
    #[arg(short, long, value_name = "FILE", help_heading = "Output")]
    pub(super) output: Option<PathBuf>,
    /// Output format [default: tsv; pair for a single pair on a terminal]
    #[arg(short, long, ignore_case = true, value_parser = named!(Format), help_heading = "Output")]
    pub(super) format: Option<Format>,
    /// Columns of tsv, csv and jsonl, separated by commas
    #[arg(long, value_name = "LIST", value_delimiter = ',')]
    #[arg(value_parser = named!(Column), help_heading = "Output")]
    pub(super) columns: Vec<Column>,
    /// What identity and similarity are a percentage of [default: columns]
    #[arg(long, value_name = "DENOMINATOR", value_parser = named!(Identity), help_heading = "Output")]
    pub(super) identity: Option<Identity>,
    /// Cells of matrix and phylip [default: identity for align, else the result; phylip: distance]
    #[arg(long, value_parser = named!(Value), help_heading = "Output")]
    pub(super) value: Option<Value>,
    /// In phylip, cut names to the 10 bytes that neighbor and PHYLIP's other programs take
    #[arg(long, help_heading = "Output")]
    pub(super) strict_names: bool,
    /// Letters to a line in pair and fasta, 0 for unwrapped [default: 50 and 60]
    #[arg(long, value_name = "N", help_heading = "Output")]
    pub(super) width: Option<usize>,
    /// Cost of a region in regions and figures; more gives fewer [default: chosen for each pair]
    #[arg(long, value_name = "C", value_parser = penalty, help_heading = "Output")]
    pub(super) region_penalty: Option<f64>,

    #[command(flatten)]
    pub(super) threads: Threads,
    /// Compute only share I of N, as a file for `seqcmp merge`
    #[arg(
        long,
        value_name = "I/N",
        conflicts_with = "text",
        help_heading = "Running"
    )]
    pub(super) shard: Option<Shard>,
    /// No progress bar and no notes
    #[arg(short, long, help_heading = "Running")]
    pub(super) quiet: bool,
}

#[derive(Debug, Args)]
pub(super) struct Reading {
    /// The format of files that have no header or signature to tell it [default: detected]
    #[arg(long, value_name = "FORMAT", ignore_case = true, value_parser = named!(InputFormat), help_heading = "Input")]
    input_format: Option<InputFormat>,
    /// What records are called [default: word]
    #[arg(long, value_name = "BY", value_parser = named!(Names), help_heading = "Input")]
    names: Option<Names>,
    /// The column of sequences in CSV and TSV, by heading or number [default: detected]
    #[arg(long, value_name = "COLUMN", help_heading = "Input")]
    sequence_column: Option<String>,
    /// The column of names in CSV and TSV, by heading or number [default: detected]
    #[arg(long, value_name = "COLUMN", help_heading = "Input")]
    name_column: Option<String>,
}

impl Reading {
    pub(super) fn builder(&self) -> ReaderBuilder {
        let mut builder = given(Reader::builder(), self.input_format, ReaderBuilder::format);
        builder = given(builder, self.names, ReaderBuilder::names);
        builder = given(
            builder,
            self.sequence_column.as_deref(),
            ReaderBuilder::sequence_column,
        );
        given(
            builder,
            self.name_column.as_deref(),
            ReaderBuilder::name_column,
        )
    }
}

#[derive(Debug, Clone, Copy, ValueEnum)]
enum AlphabetName {
    #[value(alias = "rna")]
    Dna,
    Protein,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
enum Strand {
    Forward,
    Both,
}

impl Options {
    pub(super) fn alphabet(&self) -> Option<Alphabet> {
        self.alphabet.map(|name| match name {
            AlphabetName::Dna => Alphabet::Dna,
            AlphabetName::Protein => Alphabet::Protein,
        })
    }

    pub(super) fn both_strands(&self) -> bool {
        self.strand == Some(Strand::Both)
    }

    /// Whether an option makes sense of residues only.
    pub(super) fn speaks_of_residues(&self) -> bool {
        self.alphabet.is_some()
            || self.both_strands()
            || self.circular.is_some()
            || self.skip_unknown
            || self.drop_stop
    }

    /// The format that the options name, if they do.
    pub(super) fn format(&self, is_question: bool) -> Option<Format> {
        (self.format)
            .or_else(|| {
                Format::of_path(self.output.as_ref()?)
                    .filter(|format| is_question || !BY_NAME_ONLY.contains(format))
            })
            .or((!self.columns.is_empty()).then_some(Format::Tsv))
    }

    /// Changes what the options speak of.
    pub(super) fn apply(&self, mut comparison: Comparison) -> Comparison {
        comparison = given(comparison, self.identity, Comparison::identity);
        comparison = given(comparison, self.min_identity, Comparison::min_identity);
        comparison = given(comparison, self.min_coverage, Comparison::min_coverage);
        comparison = given(comparison, self.top, Comparison::top);
        comparison = given(comparison, self.rank_by, Comparison::rank_by);
        comparison = given(comparison, self.circular, Comparison::circles);
        comparison = given(comparison, self.min_quality, Comparison::min_quality);
        comparison = given(comparison, self.min_overlap, Comparison::min_overlap);
        comparison = given(
            comparison,
            self.drop_stop.then_some(true),
            Comparison::drop_stop,
        );
        comparison = given(
            comparison,
            self.skip_unknown.then_some(true),
            Comparison::skip_unknown,
        );
        comparison = given(
            comparison,
            self.any_order.then_some(true),
            Comparison::any_order,
        );
        given(
            comparison,
            self.strand.map(|_| self.both_strands()),
            Comparison::both_strands,
        )
    }

    /// `usual` are the command's columns, if it has its own.
    pub(super) fn writer(&self, format: Format, usual: &[Column]) -> Writer {
        let columns = if self.columns.is_empty() {
            usual
        } else {
            &self.columns
        };
        let mut writer = Writer::new(format).columns(columns.to_vec());
        writer = writer.strict_names(self.strict_names);
        writer = given(writer, self.value, Writer::value);
        writer = given(writer, self.width, Writer::width);
        given(writer, self.region_penalty, Writer::region_penalty)
    }

    /// Refuses options that the format would ignore.
    pub(super) fn check_format(&self, format: Format) -> Result<(), Failure> {
        use Format::*;
        let fault = if !self.columns.is_empty() && !matches!(format, Tsv | Csv | Jsonl) {
            "--columns needs --format tsv, csv or jsonl"
        } else if self.value.is_some() && !matches!(format, Matrix | Phylip) {
            "--value needs --format matrix or phylip"
        } else if self.strict_names && format != Phylip {
            "--strict-names needs --format phylip"
        } else if self.width.is_some() && !matches!(format, Pair | Fasta) {
            "--width needs --format pair or fasta"
        } else if self.region_penalty.is_some() && !matches!(format, Regions | Html | Svg | Png) {
            "--region-penalty needs --format regions, html, svg or png"
        } else {
            return Ok(());
        };
        Err(Failure::usage(fault))
    }
}

/// Changes a setting if its option is given.
pub(super) fn given<S, T>(settings: S, option: Option<T>, set: impl FnOnce(S, T) -> S) -> S {
    match option {
        Some(value) => set(settings, value),
        None => settings,
    }
}

pub(super) fn count(text: &str) -> Result<usize, &'static str> {
    let number = text.parse().ok().filter(|&number| number > 0);
    number.ok_or("a count is a whole number, 1 or more")
}

fn penalty(text: &str) -> Result<f64, &'static str> {
    let number = text
        .parse()
        .ok()
        .filter(|&number: &f64| number > 0.0 && number.is_finite());
    number.ok_or("a penalty is a number above 0")
}

fn percent(text: &str) -> Result<Score, String> {
    let number = text.strip_suffix('%').unwrap_or(text);
    match number.parse::<Score>().map_err(|error| error.to_string())? {
        value if value < 0.into() || value > 100.into() => {
            Err("a percentage lies between 0 and 100".into())
        }
        value => Ok(value),
    }
}
