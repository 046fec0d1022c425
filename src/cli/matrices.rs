//! `seqcmp matrices`: the built-in matrices.

use clap::Args;
use seqcmp::Matrix;

use super::failure::Failure;
use super::manual::print;

/// List the built-in scoring matrices, or print one in the layout that --matrix reads
#[derive(Debug, Args)]
pub(super) struct Matrices {
    /// The matrix to print, such as BLOSUM62
    name: Option<String>,
}

impl Matrices {
    pub(super) fn run(self) -> Result<(), Failure> {
        let text = match self.name {
            Some(name) => Matrix::builtin(&name).map_err(Failure::usage)?.to_string(),
            None => Vec::from_iter(Matrix::builtin_names()).join("\n"),
        };
        print(format!("{}\n", text.trim_end()).as_bytes())
    }
}
