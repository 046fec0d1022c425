//! The `seqcmp` command. It is a crate of its own, so it has only what the library exports.

mod cli;

fn main() -> std::process::ExitCode {
    cli::main()
}
