//! A subcommand's flags, read and checked, and what they make of sets of records.

use std::ffi::OsString;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::mpsc;

use clap::{ArgMatches, Args, Command, FromArgMatches};
use pyo3::exceptions::PyValueError;
use pyo3::{PyErr, PyResult};
use seqcmp::{Alphabet, Comparison, Error, Input, Output, ReaderBuilder, Record, Records, Run};

use super::failure::Failure;
use super::kept::Kept;
use super::messages::Notes;
use super::options::{Options, Reading};
use super::{advice, align, edit, input, lcs, questions, refusals, warnings};
use crate::error::{Raise, exception};

type Keep = fn(&ArgMatches) -> Result<Kept, Failure>;

fn subcommand(name: &str) -> PyResult<(Command, Keep)> {
    macro_rules! of {
        ($flags:ty) => {
            (<$flags>::augment_args(Command::new("seqcmp")), |matches| {
                let flags = <$flags>::from_arg_matches(matches);
                Kept::new(&flags.map_err(Failure::Arguments)?.job()?)
            })
        };
    }
    Ok(match name {
        "align" => of!(align::Align),
        "edit" => of!(edit::Edit),
        "lcs" => of!(lcs::Lcs),
        "identity" => of!(questions::Identity),
        "mutations" => of!(questions::Mutations),
        "find" => of!(questions::Find),
        "search" => of!(questions::Search),
        _ => return Err(PyValueError::new_err(format!("no command is named {name}"))),
    })
}

/// That of `read` has the flags that bear on reading.
pub(crate) fn definition(command: &str) -> PyResult<Command> {
    Ok(match command {
        "read" => Reading::augment_args(Command::new("read")),
        _ => subcommand(command)?.0,
    })
}

impl From<Failure> for PyErr {
    fn from(failure: Failure) -> Self {
        PyValueError::new_err(match failure {
            Failure::Arguments(error) => error.to_string(),
            Failure::Usage(message) | Failure::Data(message) => message,
            Failure::ClosedPipe => "a pipe was closed".into(),
        })
    }
}

pub(crate) enum Set {
    Held(Vec<Record>),
    /// They are read as the run goes on.
    Files(Vec<PathBuf>),
}

impl Set {
    /// The files that the output must not replace.
    fn paths(&self) -> Vec<&Path> {
        let mut paths = match self {
            Self::Held(all) => Vec::from_iter(all.iter().filter_map(Record::file).map(Path::new)),
            Self::Files(paths) => Vec::from_iter(paths.iter().map(PathBuf::as_path)),
        };
        paths.dedup();
        paths
    }
}

pub(crate) struct Parsed {
    options: Options,
    job: Kept,
}

impl Parsed {
    /// `arguments` end with a word for each set of records, in place of its file.
    pub(crate) fn new(command: &str, arguments: Vec<OsString>) -> PyResult<Self> {
        let (definition, keep) = subcommand(command)?;
        let matches = (definition.no_binary_name(true))
            .try_get_matches_from(arguments)
            .map_err(Failure::Arguments)?;
        let parsed = Self {
            options: Options::from_arg_matches(&matches).map_err(Failure::Arguments)?,
            job: keep(&matches)?,
        };
        if parsed.options.alphabet().is_some() {
            parsed.detect(&mut parsed.input(Vec::<Record>::new(), None)?)?;
        }
        let (comparison, format) = (parsed.any_comparison(), parsed.job.format);
        warnings::in_settings(comparison, &parsed.options, format, &parsed.notes());
        Ok(parsed)
    }

    fn notes(&self) -> Notes {
        Notes::new(self.options.quiet)
    }

    pub(crate) fn reader(&self) -> ReaderBuilder {
        self.options.reading.builder()
    }

    pub(crate) fn comparison(&self, alphabet: Alphabet) -> PyResult<&Comparison> {
        let comparison = &self.job.comparisons[usize::from(alphabet == Alphabet::Protein)];
        comparison.as_ref().map_err(Error::clone).or_raise()
    }

    /// For what does not depend on the alphabet.
    pub(crate) fn any_comparison(&self) -> &Comparison {
        let mut sound = self.job.comparisons.iter().flatten();
        sound.next().expect("one comparison is sound")
    }

    /// The alphabet, if the flags leave nothing to detect.
    pub(crate) fn fixed_alphabet(&self) -> Option<Alphabet> {
        let made_for = self.job.made_for.filter(|_| !self.options.both_strands());
        self.options.alphabet().or(made_for)
    }

    /// The alphabet that the flags fix, or else that of the records.
    pub(crate) fn alphabet(&self, input: &mut Input) -> PyResult<Alphabet> {
        (self.fixed_alphabet()).map_or_else(|| self.detect(input), Ok)
    }

    fn detect(&self, input: &mut Input) -> PyResult<Alphabet> {
        let (made_for, notes) = (self.job.made_for, self.notes());
        Ok(input::alphabet(input, made_for, &self.options, &notes)?)
    }

    pub(crate) fn input<R: Into<Records>>(
        &self,
        queries: R,
        targets: Option<R>,
    ) -> PyResult<Input> {
        match targets {
            None => Input::all_pairs(queries),
            Some(targets) if self.options.paired => Input::paired(queries, targets),
            Some(targets) if self.job.has_database => Input::database(queries, targets),
            Some(targets) => Input::cross(queries, targets),
        }
        .or_raise()
    }

    /// Writes what the command would, to its file or else to `out`. A report names the `call`.
    pub(crate) fn write(
        &self,
        (queries, targets): (Set, Option<Set>),
        call: &str,
        prepare: impl FnOnce(Run) -> Run,
        out: &mut dyn Write,
    ) -> PyResult<()> {
        let (options, format, notes) = (&self.options, self.job.format, self.notes());
        options.check_format(format)?;
        let mut inputs = queries.paths();
        inputs.extend(targets.iter().flat_map(Set::paths));
        inputs.extend(self.job.scoring_file.as_deref());
        let create = |path| Output::create(Some(path), &inputs);
        let mut file = options.output.as_deref().map(create).transpose()?;

        let records = |set| match set {
            Set::Held(records) => Ok(records.into()),
            Set::Files(paths) => self.reader().open_all(paths).or_raise(),
        };
        let mut input = self.input(records(queries)?, targets.map(records).transpose()?)?;
        warnings::in_input(&input, options, &notes);
        let comparison = self.comparison(self.detect(&mut input)?)?.clone();
        let mode = comparison.aligner().mode();
        let mut run = prepare(comparison.run(input).or_raise()?);
        let (warn, warned) = mpsc::channel();
        if !notes.quiet {
            run = run.on_warning(move |warning| drop(warn.send(warning)));
        }
        let writer = (options.writer(format, self.job.columns))
            .made_by(call, |setting, value| format!("{setting}={value:?}"));
        let out = file.as_mut().map_or(out, |file| file);
        match options.shard {
            Some(shard) => writer.write_shard(run, shard, out),
            None => writer.write(run, out),
        }
        .map_err(|error| match error {
            Error::Unsuited(_) => refusals::of_writing(error, mode, options).into(),
            error => exception(&error),
        })?;
        (warned.try_iter()).for_each(|warning| notes.add(&advice::for_warning(&warning)));
        Ok(file.map_or(Ok(()), Output::finish)?)
    }
}
