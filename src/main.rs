//! The `seqcmp` command.

fn main() -> std::process::ExitCode {
    seqcmp::cli::main()
}
