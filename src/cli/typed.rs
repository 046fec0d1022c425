//! `--text`: the arguments are the sequences.

use std::ffi::OsStr;
use std::path::Path;

use super::Failure;
use super::messages::Notes;
use super::options::Options;
use crate::files::read::{Record, read_typed};

/// The two arguments, each with its name.
pub(super) fn arguments(options: &Options) -> Result<[(&'static str, &str); 2], Failure> {
    let text = |name, argument| match OsStr::to_str(argument) {
        Some(text) => Ok((name, text)),
        None => Err(Failure::Data(format!("the {name} is not valid UTF-8"))),
    };
    let target = options.targets.as_deref().unwrap_or_default();
    Ok([text("query", &options.queries)?, text("target", target)?])
}

/// The two arguments as residues.
pub(super) fn records(options: &Options, notes: &Notes) -> Result<[Record; 2], Failure> {
    let read = |(name, text)| {
        let (record, oddities) = read_typed(name, text)?;
        oddities.iter().for_each(|note| notes.add(note));
        Ok::<_, Failure>(record)
    };
    let [query, target] = arguments(options)?;
    Ok([read(query)?, read(target)?])
}

/// Refuses two words that name no file, since `--text` was most likely forgotten.
pub(super) fn check_not_forgotten(files: &[&Path]) -> Result<(), Failure> {
    let is_word = |file: &&Path| {
        (file.to_str()).is_some_and(|word| word.chars().all(char::is_alphabetic)) && !file.exists()
    };
    match files {
        [query, _] if files.iter().all(is_word) => Err(Failure::Data(format!(
            "{}: no such file; to compare the two arguments themselves, add --text",
            query.display()
        ))),
        _ => Ok(()),
    }
}
