//! The `seqcmp` command.

fn main() {}
