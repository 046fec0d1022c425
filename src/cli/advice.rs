//! What to do about the library's errors, in terms of the flags.

use seqcmp::{Error, Misfit};

/// The error's message, and how to avoid it if a flag can help.
pub(super) fn explained(error: &Error) -> String {
    format!("{error}{}", remedy(error))
}

fn remedy(error: &Error) -> &'static str {
    match error {
        Error::InFile { cause, .. } => remedy(cause),
        Error::MixedAlphabets(_) => "; if they are of one kind, name it with --alphabet",
        Error::StrayLetter { .. } => "; if it is protein, say so with --alphabet protein",
        Error::Unpaired(_) => "; without --paired, every query meets every target",
        Error::UndefinedDistance { .. } => {
            "; use --value distance, or --format matrix, which writes NA"
        }
        Error::TooManyPairs { .. } => {
            ": keep fewer with --top or --min-identity, or write --format tsv or matrix"
        }
        Error::NotAShard => "; shards are written by align, edit or lcs with --shard I/N",
        Error::Unsuited(misfit) => match misfit {
            Misfit::RepeatedColumn(_) => " in --columns",
            Misfit::Protein(_) => ": use --format paf",
            Misfit::Text(_) => ": add --alphabet dna if it is DNA",
            Misfit::SparseMatrix => ", so it takes neither --paired nor --top",
            Misfit::RectangularPhylip => "; --format matrix takes two",
            Misfit::NoDistance => ": --value must be distance, p-distance, jukes-cantor or kimura",
            Misfit::LongSequence(..) => "; --format pair shows any alignment",
            Misfit::Indivisible(_) => ", so it takes no --shard",
            _ => "",
        },
        _ => "",
    }
}

/// How a report writes a setting.
pub(super) fn as_flag(setting: &str, value: &str) -> String {
    match setting {
        "output" => format!("-o {value}"),
        _ => format!("--{setting} {value}"),
    }
}
