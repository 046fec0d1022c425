//! From the arguments to the library's input, and what its letters stand for.

use std::ffi::{OsStr, OsString};
use std::path::Path;

use clap::{Args, ValueHint};
use seqcmp::{Alphabet, Error, Format, Input, Reader, Records};

use super::failure::Failure;
use super::messages::Notes;
use super::options::Options;

/// From this length on, a sequence of nucleotide letters alone is hardly a protein.
const SURELY_DNA: usize = 50;

/// What messages call typed sequences, in place of a file's name.
const TYPED: &str = "--text";

/// The arguments of `align`, `edit` and `lcs`.
#[derive(Debug, Args)]
pub(super) struct Files {
    /// Sequence files, compressed or not; - is standard input. Two are QUERIES and TARGETS, and
    /// every query meets every target. Of one file, or of three and more, all records meet each other
    #[arg(required = true, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = None)]
    files: Vec<OsString>,
}

impl Files {
    pub(super) fn arguments(&self) -> Arguments<'_> {
        match &self.files[..] {
            [_, targets] => Arguments {
                queries: &self.files[..1],
                targets: Some(targets),
                ..Arguments::default()
            },
            queries => Arguments {
                queries,
                targets: None,
                ..Arguments::default()
            },
        }
    }
}

/// The records of these files, one file after the other, read as the options say.
fn open(
    paths: impl IntoIterator<Item: AsRef<Path>>,
    options: &Options,
) -> Result<Records, Failure> {
    Ok(options.reading.builder().open_all(paths)?)
}

/// The files of a run, or with `--text` its two sequences.
#[derive(Clone, Copy, Default)]
pub(super) struct Arguments<'a> {
    pub(super) queries: &'a [OsString],
    pub(super) targets: Option<&'a OsString>,
    /// In place of `targets`, for the commands that may stream those.
    pub(super) database: &'a [OsString],
    /// In place of `queries`, as typed.
    pub(super) patterns: &'a [String],
}

impl<'a> Arguments<'a> {
    pub(super) fn with_database(self, files: &'a [OsString], options: &Options) -> Self {
        match files {
            [targets] if (options.text || options.paired) && self.patterns.is_empty() => Self {
                targets: Some(targets),
                ..self
            },
            database => Self { database, ..self },
        }
    }

    pub(super) fn paths(&self) -> Vec<&Path> {
        self.queries
            .iter()
            .chain(self.targets)
            .chain(self.database)
            .map(Path::new)
            .collect()
    }

    /// The two arguments, character by character.
    pub(super) fn texts(&self) -> Result<Input, Failure> {
        let [query, target] = self.typed()?;
        Ok(Input::texts(query, target)?)
    }

    fn typed(&self) -> Result<[&str; 2], Failure> {
        let text = |name, argument| {
            OsStr::to_str(argument)
                .ok_or_else(|| Failure::Data(format!("the {name} is not valid UTF-8")))
        };
        let target = self.targets.map(OsString::as_os_str).unwrap_or_default();
        Ok([text("query", &self.queries[0])?, text("target", target)?])
    }

    /// The records of the files, or of the two arguments as residues.
    pub(super) fn records(&self, options: &Options) -> Result<Input, Failure> {
        if options.text {
            let [query, target] = self.typed()?;
            return pair_up(
                Records::typed(TYPED, "query", query)?,
                Records::typed(TYPED, "target", target)?,
                options,
            );
        }
        if !self.database.is_empty() {
            let queries = match self.patterns {
                [] => open(self.queries, options)?,
                patterns => typed_patterns(patterns)?,
            };
            return Ok(Input::database(queries, open(self.database, options)?)?);
        }
        let queries = open(self.queries, options)?;
        match self.targets {
            Some(targets) => pair_up(queries, open([targets], options)?, options),
            None => all_pairs(queries),
        }
    }
}

/// Read as a file would be, each under its own name.
fn typed_patterns(patterns: &[String]) -> Result<Records, Failure> {
    let record = |pattern: &String| {
        let word = String::from_iter(pattern.split_whitespace()).replace(['′', '’'], "'");
        let letters = word
            .trim_start_matches("5'")
            .trim_end_matches("3'")
            .trim_matches('-');
        let fault = if letters.is_empty() {
            "it has no letters"
        } else if pattern.contains(['.', '/']) && Path::new(pattern).is_file() {
            "this is a file; give a file of patterns first, without --pattern"
        } else if letters.contains([',', ';']) {
            "give each pattern a --pattern of its own"
        } else if letters.contains(['[', '(', '/', '|']) {
            "a pattern has letters only; write a choice of bases as its IUPAC code, such as Y for C or T"
        } else {
            return Ok(format!(">{letters}\n{letters}\n"));
        };
        Err(Failure::Data(format!("--pattern '{pattern}': {fault}")))
    };
    let text: String = patterns.iter().map(record).collect::<Result<_, _>>()?;
    Ok(Reader::builder()
        .read("--pattern", std::io::Cursor::new(text))?
        .into())
}

fn pair_up(queries: Records, targets: Records, options: &Options) -> Result<Input, Failure> {
    if options.paired {
        return Ok(Input::paired(queries, targets)?);
    }
    Input::cross(queries, targets).map_err(|error| match &error {
        Error::InFile { cause, line, .. } if matches!(**cause, Error::TooLarge(_)) && *line > 1 => {
            Failure::Data(format!(
                "{error}; of two files only the second is held, so give the larger one first"
            ))
        }
        _ => error.into(),
    })
}

fn all_pairs(records: Records) -> Result<Input, Failure> {
    let input = Input::all_pairs(records)?;
    if input.first_records().nth(1).is_none() {
        return Err(Failure::Data(format!(
            "{} holds a single record, so there is no pair to compare: give a second file, or \
             one with two records or more",
            label(&input)
        )));
    }
    Ok(input)
}

/// What messages call the file of the queries.
fn label(input: &Input) -> &str {
    (input
        .first_records()
        .next()
        .and_then(|record| record.file()))
    .unwrap_or_default()
}

/// Settles the alphabet. `made_for` is the only one that the scoring is meant for, if so.
pub(super) fn alphabet(
    input: &mut Input,
    made_for: Option<Alphabet>,
    options: &Options,
    notes: &Notes,
) -> Result<Alphabet, Failure> {
    let is_binding = made_for.is_none() && !options.both_strands();
    let detected = (options
        .alphabet()
        .is_none()
        .then(|| input.guess_alphabet(is_binding)))
    .transpose()?;
    let alphabet = options.alphabet().or(detected).unwrap_or(Alphabet::Protein);
    let label = label(input);
    if alphabet == Alphabet::Protein {
        let needs_dna = match made_for {
            _ if options.both_strands() => "--strand both",
            Some(Alphabet::Dna) => "this scoring",
            _ => return Ok(alphabet),
        };
        // A degenerate primer may have more ambiguity codes than bases.
        let mut letters = input.first_records().flat_map(|record| record.letters());
        let could_be_dna = letters.all(|&letter| Alphabet::Dna.contains(letter));
        return Err(match detected {
            None => Failure::Usage(format!("{needs_dna} is for DNA or RNA, not for protein")),
            Some(_) if could_be_dna => return Ok(Alphabet::Dna),
            Some(_) => Failure::Data(format!(
                "{label}: the sequences look like protein, but {needs_dna} is for DNA or RNA; \
                     if that is what they are, add --alphabet dna"
            )),
        });
    }
    if made_for != Some(Alphabet::Protein) || detected.is_none() || options.both_strands() {
        return Ok(alphabet);
    }
    if options.format(false) == Some(Format::Sam) {
        return Err(Failure::usage(
            "SAM holds nucleotides only, and this scoring is for protein: leave out the \
                 --matrix or --preset, or use --format paf",
        ));
    }
    if input
        .first_records()
        .any(|record| record.letters().len() >= SURELY_DNA)
    {
        notes.add(&format!(
            "{label}: the sequences look like DNA or RNA, but are scored as protein"
        ));
    }
    Ok(Alphabet::Protein)
}
