//! What a command refuses before it reads a sequence.
//!
//! The library refuses the same runs, but only once it has the input, and it cannot tell which
//! command, preset or flag a setting came from.

use std::path::Path;

use seqcmp::{Circles, Comparison, Error, Format, Measure, Misfit, Mode};

use super::failure::Failure;
use super::job::Job;
use super::options::Options;

/// `comparison` is the job's, for any alphabet.
pub(super) fn check(job: &Job, comparison: &Comparison) -> Result<(), Failure> {
    let (mode, measure) = (comparison.aligner().mode(), comparison.aligner().measure());
    let fault = (of_search(job, mode))
        .or_else(|| of_arguments(job).map(String::from))
        .or_else(|| of_format(job, job.format()?, measure));
    match (fault, job.format()) {
        (Some(fault), _) => Err(Failure::Usage(fault)),
        (None, Some(format)) => job.options.check_format(format),
        (None, None) => Ok(()),
    }
}

fn of_search(job: &Job, mode: Mode) -> Option<String> {
    let cause = job.causes.evalues.or(job.causes.further_hits)?;
    if mode != Mode::Local && cause == job.command {
        Some(format!(
            "{cause} needs local mode, and the --preset or --mode sets another; to compare whole \
             sequences, use seqcmp identity"
        ))
    } else if mode != Mode::Local {
        Some(format!("{cause} needs local mode: use --mode local"))
    } else {
        (job.options.paired && job.causes.evalues.is_some()).then(|| {
            format!("{cause} looks for each query in a whole database, so it takes no --paired")
        })
    }
}

fn of_arguments(job: &Job) -> Option<&'static str> {
    let (options, paths) = (job.options, job.arguments.paths());
    let is_standard_input = |path: &&&Path| path.as_os_str() == "-";
    if options.paired && job.arguments.targets.is_none() {
        Some("--paired needs two files: QUERIES and TARGETS")
    } else if options.text && (paths.len() != 2 || job.arguments.targets.is_none()) {
        Some("--text needs two sequences: QUERIES and TARGETS")
    } else if !options.text && paths.iter().filter(is_standard_input).count() > 1 {
        Some("only one of the files can be standard input")
    } else {
        None
    }
}

fn of_format(job: &Job, format: Format, measure: Measure) -> Option<String> {
    use Format::*;
    let (name, causes, command) = (format.name(), job.causes, job.command);
    let several = (causes.every_site)
        .or(causes.evalues)
        .or(causes.further_hits);
    let has_two_sets = job.arguments.targets.is_some() || !job.arguments.database.is_empty();
    let sparse = (job.options.paired.then_some("--paired")).or(job.options.top.map(|_| "--top"));
    let filter = filter(job, measure);
    Some(match (format, several, causes.closest_only) {
        (Matrix | Phylip | Table | Vcf, Some(cause), _) => format!(
            "{name} shows one result for every pair, and {cause} may give none or several: {}",
            match format {
                Table => "--format pair shows their alignments",
                Vcf => "for variants, use seqcmp mutations",
                _ => "for all pairs, use seqcmp identity",
            }
        ),
        (Matrix | Phylip, _, Some(cause)) => format!(
            "{name} has a cell for every pair, and {cause} keeps only each sample's closest \
             reference: for all pairs, use seqcmp identity"
        ),
        (Matrix | Phylip, ..) if sparse.is_some() => {
            format!(
                "{name} has a cell for every pair, so it takes no {}",
                sparse?
            )
        }
        (Phylip, ..) if has_two_sets => {
            "phylip compares the records of one file; --format matrix takes two".into()
        }
        (Phylip, ..) => format!(
            "phylip needs every pair, so it takes no filter such as {}",
            filter?
        ),
        (Clusters, ..) if ["mutations", "find", "search"].contains(&command) => format!(
            "clusters are groups within one set of records, and {command} compares two: use \
             seqcmp identity with --min-identity"
        ),
        (Clusters, ..) if has_two_sets => {
            "clusters are groups within one set of records: give one file".into()
        }
        (Clusters, None, None) if filter.is_none() => format!(
            "clusters need a threshold, such as --min-identity or {}",
            cutoff_flag(measure)
        ),
        (Blast6, ..) if causes.evalues.is_none() => format!(
            "blast6 holds E-values, which {command} does not give{}",
            match command {
                "align" => " without --mode local and --max-evalue; seqcmp search has both",
                _ => ": use seqcmp search",
            }
        ),
        _ => return None,
    })
}

/// One of the filters that the user gave.
fn filter(job: &Job, measure: Measure) -> Option<&'static str> {
    (job.options.min_identity.map(|_| "--min-identity"))
        .or(job.options.min_coverage.map(|_| "--min-coverage"))
        .or(job.options.top.map(|_| "--top"))
        .or(job.cutoff.map(|_| cutoff_flag(measure)))
}

fn cutoff_flag(measure: Measure) -> &'static str {
    match measure {
        Measure::EditDistance => "--max-distance",
        Measure::Cost => "--max-cost",
        _ => "--min-score",
    }
}

/// Why a run in this `mode` could not be written. Only the library knows whether the order of a pair matters.
pub(super) fn of_writing(error: Error, mode: Mode, options: &Options) -> Failure {
    let rotates_one = options.circular.is_some_and(|which| which != Circles::None)
        && !options.any_order
        && matches!(mode, Mode::Global | Mode::Local | Mode::Overlap);
    match error {
        Error::Unsuited(Misfit::AsymmetricPhylip) if rotates_one => Failure::usage(
            "phylip needs one distance for both orders of a pair, and --circular rotates only the \
             target: add --any-order",
        ),
        error => error.into(),
    }
}

/// Refuses an argument that names no file, if it shows what it was meant for.
pub(super) fn check_files(job: &Job) -> Result<(), Failure> {
    let paths = job.arguments.paths();
    let is_absent =
        |path: &Path| path.as_os_str() != "-" && path.try_exists().is_ok_and(|exists| !exists);
    let is_word = |path: &Path| {
        (path.to_str()).is_some_and(|word| word.chars().all(char::is_alphabetic)) && is_absent(path)
    };
    let Some(index) = paths.iter().position(|path| is_absent(path)) else {
        return Ok(());
    };
    let (path, word) = (paths[index], paths[index].to_string_lossy());
    let is_for_output = Format::of_path(path).is_some_and(|format| format != Format::Fasta)
        && job.options.output.is_none()
        && index > 0;
    let remedy = if job.options.circular.is_some()
        && Circles::ALL.iter().any(|which| which.name() == word)
    {
        format!("if it belongs to --circular, write --circular={word}")
    } else if job.command == "find" && is_word(path) {
        format!("if it is the pattern itself, write --pattern {word}")
    } else if paths.len() == 2 && paths.iter().all(|path| is_word(path)) {
        "to compare the two arguments themselves, add --text".into()
    } else if is_word(path) && word.chars().all(char::is_uppercase) {
        "if it is the sequence itself, put it in a file".into()
    } else if is_for_output {
        format!("if it is for the output, write -o {word}")
    } else {
        return Ok(());
    };
    Err(Failure::Data(format!("{word}: no such file; {remedy}")))
}
