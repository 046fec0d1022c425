//! From options to a run of the library, and its output.

use std::io::Write;
use std::path::Path;
use std::sync::Arc;

use seqcmp::{
    Alphabet, Column, Comparison, Error, Format, Input, Measure, Output, Run, Score, Writer,
};

use super::failure::Failure;
use super::input::Arguments;
use super::messages::{AboveBar, Notes};
use super::options::{Options, given};
use super::progress::Progress;
use super::{advice, input, warnings};

/// What a subcommand adds to the shared options.
pub(super) struct Job<'a> {
    pub(super) arguments: Arguments<'a>,
    /// Whether the command answers a question, and computes no measure.
    pub(super) is_question: bool,
    /// The command's default columns, if they are not the library's.
    pub(super) columns: &'a [Column],
    pub(super) comparison: &'a dyn Fn(Alphabet) -> Result<Comparison, Error>,
    pub(super) cutoff: Option<Score>,
    /// The only molecule that the scoring is meant for, if so.
    pub(super) made_for: Option<Alphabet>,
    /// An input beside the sequences, which the output must not replace.
    pub(super) scoring_file: Option<&'a Path>,
}

pub(super) fn run(job: &Job, options: &Options, notes: &Notes) -> Result<(), Failure> {
    // Bad usage is refused before any input is waited for.
    let any = (job.comparison)(Alphabet::Protein).or_else(|_| (job.comparison)(Alphabet::Dna))?;
    job.arguments.check(options)?;
    let (is_question, named) = (job.is_question, job.format(options));
    if let Some(format) = named {
        options.check_format(format)?;
    }
    warnings::in_options(&job.arguments, options, is_question, notes);
    let mut inputs = if options.text {
        Vec::new()
    } else {
        job.arguments.paths()
    };
    inputs.extend(job.scoring_file);
    let output = Output::create(options.output.as_deref(), &inputs)?;

    let is_text = job.takes_any_text(&any, options);
    let mut input = if is_text {
        job.arguments.texts()?
    } else {
        job.arguments.records(options)?
    };
    warnings::in_input(&input, options, notes);
    let terminal = output.is_terminal() && options.shard.is_none();
    let format = named.unwrap_or(default_format(&input, terminal && !is_question));
    options.check_format(format)?;
    let comparison = match is_text {
        true => any,
        false => (job.comparison)(input::alphabet(&mut input, job.made_for, options, notes)?)?,
    };
    let comparison = options.apply(given(comparison, job.cutoff, Comparison::cutoff));
    warnings::in_settings(&comparison, options, format, notes);
    let writer = writer(options.writer(format, job.columns), terminal)
        .notes(notes.take(), advice::for_warning);
    let run = comparison.run(input)?.pool(options.threads.pool(notes)?);
    write(run, &writer, options, output, notes)
}

impl Job<'_> {
    /// The format that the options name. In a database, a BED file is for the places of the hits.
    fn format(&self, options: &Options) -> Option<Format> {
        let wants_places = !self.arguments.database.is_empty() && options.format.is_none();
        (options.format(self.is_question)).map(|format| match format {
            Format::Regions if wants_places => Format::Bed,
            format => format,
        })
    }

    /// Whether the arguments are compared as typed: they are unless an option speaks of residues.
    fn takes_any_text(&self, comparison: &Comparison, options: &Options) -> bool {
        options.text
            && matches!(
                comparison.aligner().measure(),
                Measure::Lcs | Measure::EditDistance
            )
            && !self.is_question
            && self.made_for.is_none()
            && !options.speaks_of_residues()
    }
}

fn default_format(input: &Input, terminal: bool) -> Format {
    let is_single_pair = input.first_records().nth(2).is_none();
    if is_single_pair && terminal {
        Format::Pair
    } else {
        Format::Tsv
    }
}

/// Tells the writer of its surroundings.
fn writer(writer: Writer, terminal: bool) -> Writer {
    let quoted = std::env::args_os().skip(1).map(|argument| {
        let argument = argument.to_string_lossy();
        shlex::try_quote(&argument).map_or_else(|_| argument.to_string(), String::from)
    });
    let command = format!("seqcmp {}", Vec::from_iter(quoted).join(" "));
    let variable = |name| std::env::var_os(name).unwrap_or_default();
    let colour = variable("NO_COLOR").is_empty() && variable("TERM") != "dumb";
    let writer = writer.made_by(command, advice::as_flag);
    given(writer, terminal.then_some(colour), Writer::terminal)
}

fn write(
    mut run: Run,
    writer: &Writer,
    options: &Options,
    mut output: Output,
    notes: &Notes,
) -> Result<(), Failure> {
    let progress = Arc::new(Progress::default());
    if !notes.quiet {
        let (progress, notes) = (Arc::clone(&progress), notes.clone());
        run = run.on_progress(move |now| progress.update(now));
        run = run.on_warning(move |warning| notes.add(&advice::for_warning(&warning)));
    }
    let out: Box<dyn Write> = match output.is_terminal() {
        true => Box::new(AboveBar(notes, &mut output)),
        false => Box::new(&mut output),
    };
    progress.during(notes, || match options.shard {
        Some(shard) => writer.write_shard(run, shard, out),
        None => writer.write(run, out),
    })?;
    Ok(output.finish()?)
}
