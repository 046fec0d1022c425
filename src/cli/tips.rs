//! Tips for common slips, where clap's guess by spelling leads astray.

use clap::error::{ContextKind, ContextValue, ErrorKind};
use clap::{Arg, Command};

use super::failure::Failure;

/// Flags that other tools have, with ours for the same.
const SYNONYMS: &[(&[&str], &str)] = &[
    (
        &[
            "--id",
            "--pid",
            "--perc_identity",
            "--min-id",
            "--threshold",
        ],
        "--min-identity PERCENT",
    ),
    (&["--glocal"], "--mode semiglobal"),
    (&["--evalue", "-e", "-E"], "--max-evalue E"),
    (
        &[
            "--mismatch",
            "--mismatches",
            "--max-mismatch",
            "--errors",
            "--edits",
            "-k",
            "-m",
        ],
        "--max-distance K",
    ),
    (
        &["--both", "--both-strands", "--revcomp", "--rc"],
        "--strand both",
    ),
    (&["--outfmt"], "--format FORMAT"),
    (&["--out"], "--output FILE"),
    (&["--cpus", "--num_threads", "-t"], "--threads N"),
    (&["--best", "--max-hits", "--max_target_seqs"], "--top K"),
];

/// Flags with which other tools name their files.
const OF_FILES: &str = "--query --db --subject --input --in -i --reference --ref -r";

/// Commands that other tools have, with ours for the same.
const COMMANDS: &[(&str, &str)] = &[
    ("blast blastn blastp", "search QUERIES DATABASE"),
    ("compare dist distance", "identity FILE"),
    (
        "cluster clusters",
        "identity FILE --min-identity PERCENT --format clusters",
    ),
    ("variants snps call diff", "mutations SAMPLES REFERENCE"),
    ("grep locate", "find PATTERNS TARGETS"),
];

/// Refuses BLAST's flags in a search. They have one dash, so `-outfmt` would be `-o utfmt`.
pub(super) fn check_single_dashes(
    mut arguments: impl Iterator<Item = String>,
) -> Result<(), Failure> {
    if arguments.next().as_deref() != Some("search") {
        return Ok(());
    }
    for flag in arguments.take_while(|argument| argument != "--") {
        let doubled = format!("-{flag}");
        let tip = for_file_flag(&doubled, "search").or_else(|| synonym(&doubled).map(you_may_mean));
        if let Some(tip) = tip.filter(|_| flag.len() > 2) {
            return Err(Failure::Usage(format!("search has no {flag}; {tip}")));
        }
    }
    Ok(())
}

/// The error of these `arguments`, with a better tip if there is one.
pub(super) fn improved(
    mut error: clap::Error,
    definition: &Command,
    arguments: &[String],
) -> clap::Error {
    let given = |kind| error.get(kind).map(ToString::to_string).unwrap_or_default();
    let (flag, value) = (
        given(ContextKind::InvalidArg),
        given(ContextKind::InvalidValue),
    );
    let command = (arguments.first()).and_then(|name| definition.find_subcommand(name));
    let tip = match (error.kind(), command) {
        (ErrorKind::InvalidSubcommand, _) => {
            for_command(&given(ContextKind::InvalidSubcommand), arguments)
        }
        (ErrorKind::UnknownArgument, Some(command)) => {
            let is_spelled_anew = error.get(ContextKind::SuggestedArg).is_some();
            // Only then is clap right that it may be a value.
            let may_be_text = arguments.iter().any(|argument| argument == "--text");
            for_flag(&flag, command, definition).or_else(|| {
                (!is_spelled_anew && !may_be_text)
                    .then(|| format!("'seqcmp {} -h' lists the usual options", command.get_name()))
            })
        }
        (ErrorKind::InvalidValue, _) => match (flag.split(' ').next(), value.as_str()) {
            (Some("--identity"), _) if value.starts_with(|first: char| first.is_ascii_digit()) => {
                Some(you_may_mean(&format!("--min-identity {value}")))
            }
            (Some("--format"), "6") => Some(you_may_mean("--format blast6")),
            (Some("--matrix"), "") => Some(
                "--matrix sets the scores; for a matrix of results, use '--format matrix'".into(),
            ),
            _ => None,
        },
        // clap takes a single file for the last argument.
        (ErrorKind::MissingRequiredArgument, _) if flag == "<SAMPLES>..." => {
            let missing = ContextValue::Strings(vec!["<REFERENCE>".into()]);
            error.insert(ContextKind::InvalidArg, missing);
            None
        }
        _ => None,
    };
    if let Some(tip) = tip {
        for kind in [
            ContextKind::SuggestedArg,
            ContextKind::SuggestedSubcommand,
            ContextKind::SuggestedValue,
            ContextKind::Usage,
        ] {
            error.remove(kind);
        }
        error.insert(
            ContextKind::Suggested,
            ContextValue::StyledStrs(vec![tip.into()]),
        );
    }
    error
}

fn you_may_mean(words: &str) -> String {
    format!("you may mean '{words}'")
}

fn is_among(word: &str, words: &str) -> bool {
    words.split(' ').any(|other| other == word)
}

fn for_command(word: &str, arguments: &[String]) -> Option<String> {
    if word.contains(['.', '/']) || std::path::Path::new(word).is_file() {
        return Some(format!(
            "a command comes before the files, as in 'seqcmp identity {}'",
            arguments.join(" ")
        ));
    }
    let (_, ours) = COMMANDS.iter().find(|(theirs, _)| is_among(word, theirs))?;
    Some(you_may_mean(&format!("seqcmp {ours}")))
}

fn for_flag(flag: &str, command: &Command, definition: &Command) -> Option<String> {
    let listed = |command: &Command, flag: &str| {
        let is_it = |arg: &&Arg| !arg.is_hide_set() && arg.get_long() == flag.strip_prefix("--");
        (flag.starts_with("--")).then(|| command.get_arguments().find(is_it).cloned())?
    };
    let as_synonym = || {
        let ours = synonym(flag)?;
        listed(command, ours.split(' ').next()?).map(|_| you_may_mean(ours))
    };
    let as_value = |option| {
        let (name, values) = (
            flag.strip_prefix("--")?,
            listed(command, option)?.get_possible_values(),
        );
        (values
            .iter()
            .any(|value| !value.is_hide_set() && value.get_name() == name))
        .then(|| you_may_mean(&format!("{option} {name}")))
    };
    let of_others = || {
        let owners = (definition.get_subcommands()).filter(|other| listed(other, flag).is_some());
        let names = Vec::from_iter(owners.map(Command::get_name));
        (!names.is_empty()).then(|| format!("the commands that take it: {}", names.join(", ")))
    };
    for_file_flag(flag, command.get_name())
        .or_else(as_synonym)
        .or_else(|| as_value("--mode").or_else(|| as_value("--format")))
        .or_else(of_others)
}

fn synonym(flag: &str) -> Option<&'static str> {
    let entry = SYNONYMS.iter().find(|(theirs, _)| theirs.contains(&flag));
    entry.map(|&(_, ours)| ours)
}

fn for_file_flag(flag: &str, command: &str) -> Option<String> {
    let order = match command {
        "mutations" => "the samples, then the reference",
        "find" => "the patterns, then the targets",
        "search" => "the queries, then the database",
        _ => "the queries, then the targets",
    };
    is_among(flag, OF_FILES).then(|| format!("files need no flag: give {order}"))
}
