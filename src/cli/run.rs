//! From options to a run of the library, and its output.

use std::io::Write;
use std::sync::{Arc, Once};

use seqcmp::{Error, Format, Input, Output, Run, Writer};

use super::failure::Failure;
use super::job::Job;
use super::messages::{AboveBar, Notes};
use super::options::{Options, given};
use super::progress::Progress;
use super::{advice, input, refusals, warnings};

/// Notes wait until the work begins: beside a refusal, they would be about a run that never is.
pub(super) fn run(job: &Job) -> Result<(), Failure> {
    let notes = Notes::holding(job.options.quiet);
    let result = carry_out(job, &notes);
    if !matches!(result, Err(Failure::Usage(_))) {
        notes.release();
    }
    result
}

fn carry_out(job: &Job, notes: &Notes) -> Result<(), Failure> {
    // Bad usage is refused before any input is waited for.
    let (options, any) = (job.options, job.any_comparison()?);
    refusals::check(job, &any)?;
    warnings::in_options(job, notes);
    let mut inputs = Vec::new();
    if !options.text {
        refusals::check_files(job)?;
        inputs = job.arguments.paths();
    }
    inputs.extend(job.scoring_file);
    let output = Output::create(options.output.as_deref(), &inputs)?;

    let mut input = match job.is_of_texts() {
        true => job.arguments.texts()?,
        false => job.arguments.records(options)?,
    };
    warnings::in_input(&input, options, notes);
    warnings::in_order_of_files(job, &input, notes);
    let terminal = output.is_terminal() && options.shard.is_none();
    let format = (job.format()).unwrap_or(default_format(&input, terminal && !job.is_question));
    options.check_format(format)?;
    if format == Format::Png && terminal {
        return Err(Failure::usage(
            "a terminal cannot show a picture; add -o figure.png",
        ));
    }
    let comparison = match job.is_of_texts() {
        true => any,
        false => job.comparison(input::alphabet(&mut input, job.made_for, options, notes)?)?,
    };
    warnings::in_settings(&comparison, options, format, notes);
    let writer = writer(options.writer(format, job.columns), terminal)
        .notes(notes.held(), advice::for_warning);
    let mode = comparison.aligner().mode();
    let run = comparison.run(input)?.pool(options.threads.pool(notes)?);
    write(run, &writer, options, output, notes)
        .map_err(|error| refusals::of_writing(error, mode, options))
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
) -> Result<(), Error> {
    let progress = Arc::new(Progress::default());
    if !notes.quiet {
        let (progress, held, begun) = (Arc::clone(&progress), notes.clone(), Once::new());
        run = run.on_progress(move |now| {
            begun.call_once(|| held.release());
            progress.update(now);
        });
        let notes = notes.clone();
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
