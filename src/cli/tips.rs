//! Tips for common slips, where clap's guess by spelling leads astray.

use clap::Command;
use clap::error::{ContextKind, ContextValue, ErrorKind};

/// Flags that other tools have, with ours for the same.
const SYNONYMS: &[(&[&str], &str)] = &[
    (
        &["--id", "--pid", "--perc_identity", "--min-id"],
        "--min-identity PERCENT",
    ),
    (&["--local"], "--mode local"),
    (&["--global"], "--mode global"),
    (&["--semiglobal", "--glocal"], "--mode semiglobal"),
    (&["--overlap"], "--mode overlap"),
    (&["--evalue", "-e", "-E"], "--max-evalue E"),
    (
        &[
            "--mismatches",
            "--max-mismatch",
            "--errors",
            "--edits",
            "-k",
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

/// The error of these `arguments`, with a better tip if there is one.
pub(super) fn improved(
    mut error: clap::Error,
    definition: &Command,
    arguments: &[String],
) -> clap::Error {
    let given = |kind| error.get(kind).map(ToString::to_string).unwrap_or_default();
    let tip = match error.kind() {
        ErrorKind::InvalidSubcommand if is_file(&given(ContextKind::InvalidSubcommand)) => {
            Some(format!(
                "a command comes before the files, as in 'seqcmp identity {}'",
                arguments.join(" ")
            ))
        }
        ErrorKind::UnknownArgument => (arguments
            .first()
            .and_then(|name| definition.find_subcommand(name)))
        .and_then(|command| for_flag(&given(ContextKind::InvalidArg), command)),
        _ => None,
    };
    if let Some(tip) = tip {
        for kind in [
            ContextKind::SuggestedArg,
            ContextKind::SuggestedSubcommand,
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

fn is_file(word: &str) -> bool {
    word.contains(['.', '/']) || std::path::Path::new(word).is_file()
}

fn for_flag(flag: &str, command: &Command) -> Option<String> {
    if ["--query", "--db", "--subject", "--input", "--in", "-i"].contains(&flag) {
        return Some("files need no flag: give the queries, then the targets".into());
    }
    let (_, ours) = SYNONYMS.iter().find(|(theirs, _)| theirs.contains(&flag))?;
    let name = ours[2..].split(' ').next();
    (command.get_arguments().any(|arg| arg.get_long() == name))
        .then(|| format!("you may mean '{ours}'"))
}
