//! From options to a job: settles the format, the alphabet and the pairing.

use std::path::Path;

use super::job::Job;
use super::messages::Notes;
use super::options::Options;
use super::source::{Chunk, Source};
use super::{Failure, surprises, typed};
use crate::comparison::Pairing;
use crate::comparison::selection::Selection;
use crate::files::output::Output;
use crate::files::write::{Format, Setup, Task};
use crate::values::identity::Identity;
use crate::{Aligner, Alphabet, Error, Score};

/// From this length on, a sequence of nucleotide letters alone is hardly a protein.
const SURELY_DNA: usize = 50;

/// What a subcommand adds to the shared options.
pub(super) struct Comparison<'a> {
    pub(super) task: Task,
    pub(super) aligner: &'a dyn Fn(Alphabet) -> Result<Aligner, Error>,
    pub(super) cutoff: Option<Score>,
    /// Unless `--identity` says otherwise.
    pub(super) identity: Identity,
    /// The only molecule that the scoring is meant for, if so.
    pub(super) made_for: Option<Alphabet>,
    /// An input beside the sequences, which the output must not replace.
    pub(super) scoring_file: Option<&'a Path>,
}

pub(super) fn run(
    comparison: &Comparison,
    options: &Options,
    notes: &Notes,
) -> Result<(), Failure> {
    // Bad usage is refused before any input is waited for.
    let for_protein = (comparison.aligner)(Alphabet::Protein)
        .or_else(|_| (comparison.aligner)(Alphabet::Dna))
        .map_err(Failure::usage)?;
    if let Some(format) = options.format() {
        options.check_format(format)?;
    }
    surprises::in_options(options, notes);
    let mut inputs = options.files();
    inputs.extend(comparison.scoring_file);
    let output = Output::create(options.output.as_deref(), &inputs)?;

    let mut input = if comparison.takes_any_text(options) {
        None
    } else {
        let all_targets = options.format().is_some_and(Format::lists_targets);
        Some(Source::open(options, all_targets, notes)?)
    };
    let single_pair = input
        .as_ref()
        .is_none_or(|(_, first)| first.is_single_pair());
    let terminal = output.is_terminal() && options.shard.is_none();
    let format = options.format().unwrap_or(if single_pair && terminal {
        Format::Pair
    } else {
        Format::Tsv
    });
    options.check_format(format)?;
    let alphabet = (input.as_ref())
        .map(|(source, first)| comparison.alphabet(options, source.detected(), first, notes))
        .transpose()?;
    if let Some((source, _)) = &mut input
        && comparison.made_for.is_none()
        && !options.both_strands()
    {
        source.hold_to_detected();
    }
    let aligner = match alphabet {
        Some(alphabet) => (comparison.aligner)(alphabet).map_err(Failure::usage)?,
        None => for_protein,
    };
    let setup = comparison.setup(options, alphabet, aligner, terminal);
    let report = format.report(&setup).map_err(Failure::Usage)?;
    surprises::in_setup(&setup, format, notes);
    let job = Job::new(
        &setup,
        format,
        report.as_ref(),
        options.threads.pool()?,
        notes,
    );
    match (input, options.shard) {
        (Some(input), Some(shard)) => job.compare_shard(shard, options, input, output),
        (Some((source, first)), None) => job.compare_records(source, first, output),
        (None, _) => job.compare_text(typed::arguments(options)?, output),
    }
}

impl Comparison<'_> {
    /// Whether the arguments are compared as typed: they are unless an option speaks of residues.
    fn takes_any_text(&self, options: &Options) -> bool {
        options.text
            && matches!(self.task, Task::Lcs | Task::Edit)
            && self.made_for.or(options.alphabet()).is_none()
            && !options.both_strands()
    }

    fn alphabet(
        &self,
        options: &Options,
        detected: Option<Alphabet>,
        first: &Chunk,
        notes: &Notes,
    ) -> Result<Alphabet, Failure> {
        let alphabet = options.alphabet().or(detected).unwrap_or(Alphabet::Protein);
        let label = &first.queries.label;
        if alphabet == Alphabet::Protein {
            let needs_dna = match self.made_for {
                _ if options.both_strands() => "--strand both",
                Some(Alphabet::Dna) => "this scoring",
                _ => return Ok(alphabet),
            };
            // A degenerate primer may have more ambiguity codes than bases.
            let mut letters = first.records().flat_map(|record| &record.letters);
            let could_be_dna = letters.all(|&letter| Alphabet::Dna.code(letter).is_some());
            return Err(match detected {
                None => Failure::Usage(format!("{needs_dna} is for DNA or RNA, not for protein")),
                Some(_) if could_be_dna => return Ok(Alphabet::Dna),
                Some(_) => Failure::Data(format!(
                    "{label}: the sequences look like protein, but {needs_dna} is for DNA or RNA; \
                     if that is what they are, add --alphabet dna"
                )),
            });
        }
        if self.made_for != Some(Alphabet::Protein) || detected.is_none() || options.both_strands()
        {
            return Ok(alphabet);
        }
        if options.format() == Some(Format::Sam) {
            return Err(Failure::usage(
                "SAM holds nucleotides only, and this scoring is for protein: leave out the \
                 --matrix or --preset, or use --format paf",
            ));
        }
        if first
            .records()
            .any(|record| record.letters.len() >= SURELY_DNA)
        {
            notes.add(&format!(
                "{label}: the sequences look like DNA or RNA, but are scored as protein"
            ));
        }
        Ok(Alphabet::Protein)
    }

    fn setup(
        &self,
        options: &Options,
        alphabet: Option<Alphabet>,
        aligner: Aligner,
        terminal: bool,
    ) -> Setup {
        let selection = Selection {
            both_strands: options.both_strands(),
            cutoff: self.cutoff,
            identity: options.identity.unwrap_or(self.identity),
            min_identity: options.min_identity,
            min_coverage: options.min_coverage,
            top: options.top,
        };
        let pairing = match options.targets {
            Some(_) if options.paired => Pairing::Zip,
            Some(_) => Pairing::Cross,
            None if selection.is_symmetric(&aligner) => Pairing::Triangle,
            None => Pairing::BothOrders,
        };
        let arguments = std::env::args_os().skip(1);
        let variable = |name| std::env::var_os(name).unwrap_or_default();
        Setup {
            task: self.task,
            aligner,
            alphabet,
            pairing,
            selection,
            columns: options.columns.clone(),
            value: options.value,
            width: options.width,
            region_penalty: options.region_penalty,
            arguments: Vec::from_iter(arguments.map(|word| word.to_string_lossy().into())),
            terminal,
            colour: terminal && variable("NO_COLOR").is_empty() && variable("TERM") != "dumb",
        }
    }
}
