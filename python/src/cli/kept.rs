//! A job that owns its parts, for sequences that come later.

use std::path::{Path, PathBuf};

use seqcmp::{Alphabet, Column, Comparison, Error, Format};

use super::failure::Failure;
use super::job::Job;
use super::messages::Notes;
use super::{refusals, warnings};

pub(super) struct Kept {
    pub(super) format: Format,
    pub(super) has_database: bool,
    pub(super) columns: &'static [Column],
    /// For DNA and for protein. One of them is sound.
    pub(super) comparisons: [Result<Comparison, Error>; 2],
    pub(super) made_for: Option<Alphabet>,
    pub(super) scoring_file: Option<PathBuf>,
}

impl Kept {
    pub(super) fn new(job: &Job) -> Result<Self, Failure> {
        let comparisons = [Alphabet::Dna, Alphabet::Protein].map(|kind| job.comparison(kind));
        match &comparisons {
            [Ok(any), _] | [_, Ok(any)] => refusals::check(job, any)?,
            [Err(error), _] => return Err(error.clone().into()),
        }
        warnings::in_options(job, &Notes::new(job.options.quiet));
        Ok(Self {
            format: job.format().unwrap_or(Format::Tsv),
            has_database: !job.arguments.database.is_empty(),
            columns: job.columns,
            comparisons,
            made_for: job.made_for,
            scoring_file: job.scoring_file.map(Path::to_owned),
        })
    }
}
