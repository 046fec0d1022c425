//! Stands in for the command's run: keeps the job for sequences that come later.

use std::cell::Cell;
use std::path::{Path, PathBuf};

use seqcmp::{Alphabet, Column, Comparison, Error, Format, Score};

use super::failure::Failure;
use super::input::Arguments;
use super::messages::Notes;
use super::options::{Options, given};
use super::warnings;

/// As in the command.
pub(super) struct Job<'a> {
    pub(super) arguments: Arguments<'a>,
    pub(super) is_question: bool,
    pub(super) columns: &'a [Column],
    pub(super) comparison: &'a dyn Fn(Alphabet) -> Result<Comparison, Error>,
    pub(super) cutoff: Option<Score>,
    pub(super) made_for: Option<Alphabet>,
    pub(super) scoring_file: Option<&'a Path>,
}

/// A job that owns its parts.
pub(super) struct Kept {
    pub(super) format: Format,
    pub(super) has_database: bool,
    pub(super) columns: Vec<Column>,
    /// For DNA and for protein, with all options applied. One of them is sound.
    pub(super) comparisons: [Result<Comparison, Error>; 2],
    pub(super) made_for: Option<Alphabet>,
    pub(super) scoring_file: Option<PathBuf>,
}

thread_local! {
    /// The subcommands return nothing, so the job comes back this way.
    pub(super) static KEPT: Cell<Option<Kept>> = const { Cell::new(None) };
}

pub(super) fn run(job: &Job, options: &Options, notes: &Notes) -> Result<(), Failure> {
    let comparisons = [Alphabet::Dna, Alphabet::Protein].map(|alphabet| {
        let comparison = (job.comparison)(alphabet)?;
        Ok(options.apply(given(comparison, job.cutoff, Comparison::cutoff)))
    });
    if let [Err(error), Err(_)] = &comparisons {
        return Err(Error::clone(error).into());
    }
    job.arguments.check(options)?;
    warnings::in_options(&job.arguments, options, job.is_question, notes);
    let has_database = !job.arguments.database.is_empty();
    let format = match options.format(job.is_question) {
        Some(Format::Regions) if has_database && options.format.is_none() => Format::Bed,
        format => format.unwrap_or(Format::Tsv),
    };
    KEPT.set(Some(Kept {
        format,
        has_database,
        columns: job.columns.to_vec(),
        comparisons,
        made_for: job.made_for,
        scoring_file: job.scoring_file.map(Path::to_owned),
    }));
    Ok(())
}
