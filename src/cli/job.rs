//! What a comparing command asks for, before any sequence is read.

use std::path::Path;

use seqcmp::{Alphabet, Column, Comparison, Error, Format, Score};

use super::input::Arguments;
use super::options::{Options, given};

pub(super) type MakeComparison<'a> = Box<dyn Fn(Alphabet) -> Result<Comparison, Error> + 'a>;

pub(super) struct Job<'a> {
    /// The command's name.
    pub(super) command: &'static str,
    pub(super) arguments: Arguments<'a>,
    pub(super) options: &'a Options,
    /// Without the cutoff and the shared options.
    pub(super) bare_comparison: MakeComparison<'a>,
    pub(super) cutoff: Option<Score>,
    pub(super) causes: Causes,
    /// Whether the command answers a question, and computes no measure.
    pub(super) is_question: bool,
    /// Whether the measure suits any characters, and not only residues.
    pub(super) suits_any_text: bool,
    /// The command's default columns, if they are not the library's.
    pub(super) columns: &'static [Column],
    /// The only molecule that the scoring is meant for, if so.
    pub(super) made_for: Option<Alphabet>,
    /// An input beside the sequences, which the output must not replace.
    pub(super) scoring_file: Option<&'a Path>,
    /// What the user should know about the scoring.
    pub(super) notes: Vec<String>,
}

/// Why a pair has other than one result. Each cause is the command or the flag that the user typed.
#[derive(Clone, Copy, Default)]
pub(super) struct Causes {
    pub(super) every_site: Option<&'static str>,
    pub(super) evalues: Option<&'static str>,
    pub(super) further_hits: Option<&'static str>,
    pub(super) closest_only: Option<&'static str>,
}

impl<'a> Job<'a> {
    /// A measure of residues, with one result for every pair.
    pub(super) fn new(
        command: &'static str,
        arguments: Arguments<'a>,
        options: &'a Options,
        comparison: impl Fn(Alphabet) -> Result<Comparison, Error> + 'a,
    ) -> Self {
        Self {
            command,
            arguments,
            options,
            bare_comparison: Box::new(comparison),
            cutoff: None,
            causes: Causes::default(),
            is_question: false,
            suits_any_text: false,
            columns: &[],
            made_for: None,
            scoring_file: None,
            notes: Vec::new(),
        }
    }

    pub(super) fn comparison(&self, alphabet: Alphabet) -> Result<Comparison, Error> {
        let bare = (self.bare_comparison)(alphabet)?;
        Ok((self.options).apply(given(bare, self.cutoff, Comparison::cutoff)))
    }

    /// For what does not depend on the alphabet.
    pub(super) fn any_comparison(&self) -> Result<Comparison, Error> {
        (self.comparison(Alphabet::Protein)).or_else(|_| self.comparison(Alphabet::Dna))
    }

    /// The format that the options name. In a database, a BED file is for the places of the hits.
    pub(super) fn format(&self) -> Option<Format> {
        let wants_places = !self.arguments.database.is_empty() && self.options.format.is_none();
        (self.options.format(self.is_question)).map(|format| match format {
            Format::Regions if wants_places => Format::Bed,
            format => format,
        })
    }

    /// Whether the arguments are compared as typed: they are unless an option speaks of residues.
    pub(super) fn is_of_texts(&self) -> bool {
        self.options.text && self.suits_any_text && !self.options.speaks_of_residues()
    }
}
