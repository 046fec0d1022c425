//! Runs the command in a scratch directory.

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

pub const SEQCMP: &str = env!("CARGO_BIN_EXE_seqcmp");
pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// A scratch directory. In commands, `data/NAME` is one of the repository's samples.
pub struct Scratch(tempfile::TempDir);

/// A finished run.
#[derive(Debug)]
pub struct Run {
    pub status: Option<i32>,
    pub stdout: String,
    pub stderr: String,
}

impl Scratch {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    /// With these files in it.
    pub fn with(files: &[(&str, &str)]) -> Self {
        let scratch = Self::new();
        for (name, content) in files {
            fs::write(scratch.path(name), content).unwrap();
        }
        scratch
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.0.path().join(name)
    }

    /// Single spaces separate the arguments, so two in a row stand round an empty one.
    pub fn command(&self, arguments: &str) -> Command {
        let mut command = Command::new(SEQCMP);
        for argument in arguments.split(' ') {
            if argument.starts_with("data/") {
                command.arg(Path::new(ROOT).join(argument));
            } else {
                command.arg(argument);
            }
        }
        command.current_dir(&self.0).stdin(Stdio::null());
        command
    }

    pub fn run(&self, arguments: &str) -> Run {
        Run::of(&mut self.command(arguments))
    }

    /// The output of a clean run.
    #[track_caller]
    pub fn output(&self, arguments: &str) -> String {
        let run = self.run(arguments);
        assert_eq!((run.status, &*run.stderr), (Some(0), ""), "{arguments}");
        run.stdout
    }

    /// The lines of a clean run after the header, with spaces for tabs.
    #[track_caller]
    pub fn rows(&self, arguments: &str) -> Vec<String> {
        let output = self.output(arguments).replace('\t', " ");
        output.lines().skip(1).map(String::from).collect()
    }
}

impl Run {
    pub fn of(command: &mut Command) -> Self {
        let output = command.output().unwrap();
        Self {
            status: output.status.code(),
            stdout: String::from_utf8(output.stdout).unwrap(),
            stderr: String::from_utf8(output.stderr).unwrap(),
        }
    }

    /// Asserts the exit status, and that standard error has all the `words`.
    #[track_caller]
    pub fn says(&self, status: i32, words: &[&str]) {
        assert_eq!(self.status, Some(status), "{}", self.stderr);
        for word in words {
            assert!(
                self.stderr.contains(word),
                "no {word:?} in: {}",
                self.stderr
            );
        }
    }
}

/// [`Scratch::rows`] of a run that needs no files of its own.
#[track_caller]
pub fn rows(arguments: &str) -> Vec<String> {
    Scratch::new().rows(arguments)
}

/// FASTA of random DNA records named `s0`, `s1` and so on.
pub fn random_dna(seed: u64, count: usize, longest: usize) -> String {
    let mut random = fastrand::Rng::with_seed(seed);
    let record = |index| {
        let bases = (0..random.usize(1..=longest)).map(|_| ['A', 'C', 'G', 'T'][random.usize(..4)]);
        format!(">s{index}\n{}\n", String::from_iter(bases))
    };
    (0..count).map(record).collect()
}

pub fn bases(seed: u64, count: usize) -> String {
    let mut random = fastrand::Rng::with_seed(seed);
    String::from_iter((0..count).map(|_| ['A', 'C', 'G', 'T'][random.usize(..4)]))
}

pub fn reverse_complement(bases: &str) -> String {
    String::from_utf8(seqcmp::bio::alphabets::dna::revcomp(bases.bytes())).unwrap()
}

/// A copy with another base at each of these indices.
pub fn substituted(bases: &str, indices: impl IntoIterator<Item = usize>) -> String {
    let mut letters = Vec::from(bases);
    for index in indices {
        letters[index] = b"CGTA"["ACGT".find(char::from(letters[index])).unwrap()];
    }
    String::from_utf8(letters).unwrap()
}

/// A copy with N in this range.
pub fn masked(bases: &str, range: std::ops::Range<usize>) -> String {
    [
        &bases[..range.start],
        &"N".repeat(range.len()),
        &bases[range.end..],
    ]
    .concat()
}

pub fn rotated(bases: &str, start: usize) -> String {
    [&bases[start..], &bases[..start]].concat()
}

pub fn fasta(records: &[(&str, &str)]) -> String {
    String::from_iter(
        records
            .iter()
            .map(|(header, letters)| format!(">{header}\n{letters}\n")),
    )
}

impl Scratch {
    /// Asserts that three shards merge into the bytes of the single run.
    #[track_caller]
    pub fn assert_shards_merge(&self, arguments: &str) {
        for number in 1..=3 {
            self.output(&format!(
                "{arguments} -q --shard {number}/3 -o {number}.shard"
            ));
        }
        let merged = self.output("merge 1.shard 2.shard 3.shard");
        assert_eq!(
            merged,
            self.output(&format!("{arguments} -q")),
            "{arguments}"
        );
    }
}
