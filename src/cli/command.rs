//! The subcommands, and the way from the arguments to one of them.

use std::process::ExitCode;

use clap::error::ErrorKind;
use clap::{CommandFactory, FromArgMatches, Parser, Subcommand};
use seqcmp::{printable, vector_level};

use super::failure::Failure;
use super::run::run;
use super::{align, edit, lcs, manual, matrices, memory, merge, questions, tips};

const EXAMPLES: &str = "\
Examples:
  seqcmp identity genomes.fa                 how alike are these?
  seqcmp mutations samples.fa reference.fa   what differs?
  seqcmp find primers.fa genome.fa           where does this occur?
  seqcmp search queries.fa database.fa       what is this related to?
  seqcmp align a.fa b.fa                     align two sequences
  seqcmp align family.fa -o pairs.tsv        compare all records with each other
  seqcmp edit genes.fa -o distances.phy      a distance matrix for a tree
  seqcmp lcs --text ABCBDAB BDCABA           compare two strings

Exit status: 0 done, 1 bad input or I/O, 2 bad usage.
SEQCMP_SIMD=scalar|sse|neon|avx2|avx512 caps the vector level. NO_COLOR turns colour off.";

/// The options that `-h` lists.
const USUAL: &str = "pattern mode preset matrix gap-open gap-extend iupac min-score max-distance max-evalue hits \
    min-identity top paired text strand circular output format threads quiet directory";

/// Exact, fast comparison of DNA and protein sequences
#[derive(Parser)]
#[command(name = "seqcmp", after_help = EXAMPLES, max_term_width = 100)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Identity(questions::Identity),
    Mutations(questions::Mutations),
    Find(questions::Find),
    Search(questions::Search),
    Align(align::Align),
    Edit(edit::Edit),
    Lcs(lcs::Lcs),
    Merge(merge::Merge),
    Matrices(matrices::Matrices),
    Completions(manual::Completions),
    Man(manual::Man),
}

/// Runs the `seqcmp` command on the arguments of the process.
pub(crate) fn main() -> ExitCode {
    memory::fail_plainly();
    parse_and_run().map_or_else(Failure::report, |()| ExitCode::SUCCESS)
}

fn parse_and_run() -> Result<(), Failure> {
    let arguments = || {
        let given = std::env::args_os().skip(1);
        given.map(|argument| printable(&argument.to_string_lossy()))
    };
    tips::check_single_dashes(arguments())?;
    // Help is given whatever `SEQCMP_SIMD` holds.
    let level = vector_level();
    let version = format!(
        "{} (vector level: {})",
        env!("CARGO_PKG_VERSION"),
        level.clone().unwrap_or_default()
    );
    let mut command = Cli::command().version(version);
    // A run of a few milliseconds would feel the time that this takes.
    if std::env::args_os().any(|argument| argument == "-h") {
        command = command.mut_subcommands(with_short_help);
    }
    let matches = command.try_get_matches();
    let parsed = matches.and_then(|matches| Cli::from_arg_matches(&matches));
    if parsed
        .as_ref()
        .err()
        .is_none_or(|error| error.kind() == ErrorKind::DisplayVersion)
    {
        level.map_err(Failure::usage)?;
    }
    match parsed {
        Ok(cli) => cli.command.run(),
        Err(error) if error.use_stderr() => {
            let error = tips::improved(error, &definition(), &Vec::from_iter(arguments()));
            Err(Failure::Arguments(error))
        }
        Err(help) => help.print().map_err(Failure::of_standard_output),
    }
}

impl Command {
    fn run(self) -> Result<(), Failure> {
        match self {
            Self::Identity(identity) => run(&identity.job()?),
            Self::Mutations(mutations) => run(&mutations.job()?),
            Self::Find(find) => run(&find.job()?),
            Self::Search(search) => run(&search.job()?),
            Self::Align(align) => run(&align.job()?),
            Self::Edit(edit) => run(&edit.job()?),
            Self::Lcs(lcs) => run(&lcs.job()?),
            Self::Merge(merge) => merge.run(),
            Self::Matrices(matrices) => matrices.run(),
            Self::Completions(completions) => completions.run(definition()),
            Self::Man(man) => man.run(definition()),
        }
    }
}

/// Leaves to `--help` the options that most runs do without.
fn with_short_help(command: clap::Command) -> clap::Command {
    command.mut_args(|arg| {
        let is_rare = arg
            .get_long()
            .is_some_and(|name| !USUAL.split(' ').any(|usual| usual == name));
        arg.hide_short_help(is_rare)
    })
}

/// The command line as completions and manual pages describe it, the same on every machine.
fn definition() -> clap::Command {
    Cli::command().version(env!("CARGO_PKG_VERSION"))
}

#[cfg(test)]
mod tests {
    #[test]
    fn the_definition_is_consistent() {
        super::definition().debug_assert();
    }
}
