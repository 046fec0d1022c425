//! What to do about the library's errors, in terms of the flags.

use seqcmp::{Error, Misfit, Pitfall, Warning};

/// The error's message, and how to avoid it if a flag can help.
pub(crate) fn explained(error: &Error) -> String {
    format!("{error}{}", remedy(error))
}

fn remedy(error: &Error) -> &'static str {
    match error {
        Error::InFile { cause, .. } => remedy(cause),
        Error::UnknownFormat(_) => "; --input-format settles how it is read",
        Error::UnclearColumn(_) => "; choose one with --sequence-column",
        Error::MixedAlphabets(_) => {
            "; nothing is translated, but if they are of one kind, name it with --alphabet"
        }
        Error::StrayLetter { .. } => "; if it is protein, say so with --alphabet protein",
        Error::Unpaired(_) => "; without --paired, every query meets every target",
        Error::UndefinedDistance { .. } => {
            "; use --value distance, or --format matrix, which writes NA"
        }
        Error::NoOverlap { .. } => {
            "; leave one out, lower --min-overlap, or use --format matrix, which writes NA"
        }
        Error::TooManyPairs { .. } => {
            ": keep fewer with --top or --min-identity, or write --format tsv or matrix"
        }
        Error::NotAShard => "; shards are written with --shard I/N",
        Error::Unsuited(misfit) => match misfit {
            Misfit::RepeatedColumn(_) => " in --columns",
            Misfit::Protein("SAM") => ": use --format paf",
            Misfit::Protein(_) => ": use --format tsv",
            Misfit::Text(_) => ": add --alphabet dna if it is DNA",
            Misfit::AsymmetricPhylip => "; --format matrix shows both",
            Misfit::NoDistance => ": --value must be distance, p-distance, jukes-cantor or kimura",
            Misfit::LongSequence(..) | Misfit::CircularTable => {
                "; --format pair shows any alignment"
            }
            Misfit::Indivisible(_) => ", so it takes no --shard",
            _ => "",
        },
        _ => "",
    }
}

pub(super) fn for_warning(warning: &Warning) -> String {
    let remedy = match warning {
        Warning::Misleading { pitfall, .. } => match pitfall {
            Pitfall::MissingData => "; seqcmp identity takes them as missing data",
            Pitfall::Reversed => "; --strand both tries both",
            Pitfall::Rotated => "; --circular tries every rotation",
            Pitfall::UnknownSite => {
                "; seqcmp find passes over such a place, and reports every site"
            }
            Pitfall::PoorEnd => "; --mode local leaves such an end out",
            Pitfall::NoOverlap => ", and show NA; --min-overlap sets how much is enough",
            _ => "",
        },
        Warning::RepeatedName(_) => "; --names header or --names file may tell them apart",
        Warning::GuessedFormat(_) => "; --input-format list or bare settles it",
        Warning::GuessedColumn(_) => "; --sequence-column chooses",
        Warning::Circular(_) => "; --circular tries every rotation",
        Warning::NoHit(_) => "; --min-identity and --min-overlap set how close it must be",
        _ => "",
    };
    format!("{warning}{remedy}")
}

/// How a report writes a setting.
pub(super) fn as_flag(setting: &str, value: &str) -> String {
    match setting {
        "output" => format!("-o {value}"),
        _ => format!("--{setting} {value}"),
    }
}
