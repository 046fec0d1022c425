//! What the formats know about a run.

use std::sync::LazyLock;

use super::{Column, Value};
use crate::Measure;
use crate::comparison::Pairing;
use crate::comparison::selection::Selection;
use crate::{Aligner, Alphabet, Score};

/// What a run computes.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(crate) enum Task {
    Score,
    Cost,
    Lcs,
    Edit,
}

impl Task {
    /// The column that holds the result.
    pub(crate) fn result(self) -> Column {
        match self {
            Self::Score => Column::Score,
            Self::Cost => Column::Cost,
            Self::Lcs => Column::LcsLength,
            Self::Edit => Column::Distance,
        }
    }

    pub(crate) fn command(self) -> &'static str {
        match self {
            Self::Score | Self::Cost => "align",
            Self::Lcs => "lcs",
            Self::Edit => "edit",
        }
    }
}

/// Everything, beside the sequences, that decides the output.
#[derive(Debug, Clone)]
pub(crate) struct Setup {
    pub(crate) task: Task,
    pub(crate) aligner: Aligner,
    /// `None` for text that is compared as typed.
    pub(crate) alphabet: Option<Alphabet>,
    pub(crate) pairing: Pairing,
    pub(crate) selection: Selection,
    /// Empty for the defaults.
    pub(crate) columns: Vec<Column>,
    pub(crate) value: Option<Value>,
    /// Columns to a line; 0 for unwrapped.
    pub(crate) width: Option<usize>,
    /// The cost of a region; `None` to choose one for each alignment.
    pub(crate) region_penalty: Option<f64>,
    /// The command line, after the program's name.
    pub(crate) arguments: Vec<String>,
    /// Whether the output goes to a terminal.
    pub(crate) terminal: bool,
    pub(crate) colour: bool,
}

impl Setup {
    /// What reports call the scoring of letter pairs.
    pub(crate) fn matrix_name(&self) -> &str {
        match self.aligner.method.measure {
            Measure::EditDistance => "edit distance",
            Measure::Lcs => "longest common subsequence",
            _ => &self.aligner.matrix_name,
        }
    }

    /// The costs of opening and of extending a gap.
    pub(crate) fn gap_costs(&self) -> [Score; 2] {
        let scheme = &self.aligner.method.scheme;
        [scheme.open, scheme.extend].map(|steps| {
            let cost = scheme.to_score(steps);
            cost.max(-cost)
        })
    }

    /// The code of a residue; `None` in text.
    pub(super) fn code(&self, letter: char) -> Option<u8> {
        static CODES: LazyLock<[[Option<u8>; 256]; 2]> = LazyLock::new(|| {
            [Alphabet::Dna, Alphabet::Protein]
                .map(|alphabet| std::array::from_fn(|byte| alphabet.code(byte as u8)))
        });
        *CODES[usize::from(self.alphabet? == Alphabet::Protein)].get(letter as usize)?
    }

    /// Columns to a line, given the format's default.
    pub(super) fn line_width(&self, default: usize) -> usize {
        match self.width.unwrap_or(default) {
            0 => usize::MAX,
            width => width,
        }
    }
}
