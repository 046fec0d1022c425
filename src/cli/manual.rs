//! `seqcmp completions` and `seqcmp man`: the command line's definition, for shells and for `man`.

use std::io::{self, Write};
use std::path::PathBuf;

use clap::{Args, Command};
use clap_complete::Shell;

use super::failure::Failure;

/// Print a completion script for a shell
#[derive(Debug, Args)]
#[command(after_help = "Example:\n  source <(seqcmp completions bash)")]
pub(super) struct Completions {
    shell: Shell,
}

impl Completions {
    pub(super) fn run(self, mut definition: Command) -> Result<(), Failure> {
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut definition, "seqcmp", &mut script);
        print(&script)
    }
}

/// Print a manual page, or write all of them to a directory
#[derive(Debug, Args)]
#[command(after_help = "\
Examples:
  seqcmp man align | man -l -
  seqcmp man --directory ~/.local/share/man/man1")]
pub(super) struct Man {
    /// The command whose page to print [default: seqcmp's own page]
    command: Option<String>,
    /// Write seqcmp.1 and a page for each command here
    #[arg(long, conflicts_with = "command")]
    directory: Option<PathBuf>,
}

impl Man {
    pub(super) fn run(self, definition: Command) -> Result<(), Failure> {
        let mut definition = definition.disable_help_subcommand(true);
        if let Some(directory) = self.directory {
            return std::fs::create_dir_all(&directory)
                .and_then(|()| clap_mangen::generate_to(definition, &directory))
                .map_err(|cause| {
                    Failure::Data(format!("cannot write to {}: {cause}", directory.display()))
                });
        }
        definition.build();
        if let Some(name) = self.command {
            let unknown = || Failure::Usage(format!("seqcmp has no command '{name}'"));
            definition = definition
                .find_subcommand(&name)
                .ok_or_else(unknown)?
                .clone();
        }
        let mut page = Vec::new();
        (clap_mangen::Man::new(definition).render(&mut page))
            .map_err(Failure::of_standard_output)?;
        print(&page)
    }
}

/// Writes a whole text to standard output.
pub(super) fn print(text: &[u8]) -> Result<(), Failure> {
    let mut out = io::stdout().lock();
    (out.write_all(text).and_then(|()| out.flush())).map_err(Failure::of_standard_output)
}
