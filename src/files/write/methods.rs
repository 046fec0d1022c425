//! How a run's results were made, in words.

use super::{Setup, Task};
use crate::{Alphabet, FreeEnds, Mode};

/// Headings with their text, which is not yet escaped.
pub(super) fn facts(setup: &Setup) -> [(&'static str, String); 5] {
    let quoted = setup
        .arguments
        .iter()
        .map(|argument| shlex::try_quote(argument).map_or_else(|_| argument.clone(), String::from));
    [
        (
            "Command",
            format!("seqcmp {}", Vec::from_iter(quoted).join(" ")),
        ),
        ("Version", format!("seqcmp {}", env!("CARGO_PKG_VERSION"))),
        ("Alignment", mode(setup)),
        ("Scoring", scoring(setup)),
        ("Identity", identity(setup)),
    ]
}

fn mode(setup: &Setup) -> String {
    let letters = match setup.alphabet {
        Some(Alphabet::Dna) => "nucleotides",
        Some(Alphabet::Protein) => "amino acids",
        None => "text",
    };
    let mode = setup.aligner.method.mode;
    let ends = [
        (FreeEnds::QUERY_START, "query start"),
        (FreeEnds::QUERY_END, "query end"),
        (FreeEnds::TARGET_START, "target start"),
        (FreeEnds::TARGET_END, "target end"),
    ];
    let free = ends.iter().filter(|end| mode.free_ends().contains(end.0));
    let extent = match mode {
        Mode::Global => "global".into(),
        Mode::Local => "local".into(),
        _ => format!(
            "with free ends ({})",
            Vec::from_iter(free.map(|end| end.1)).join(", ")
        ),
    };
    let strands = if setup.selection.both_strands {
        ", on the better strand"
    } else {
        ""
    };
    format!("Optimal alignment of {letters}, {extent}{strands}")
}

fn scoring(setup: &Setup) -> String {
    let [open, extend] = setup.gap_costs();
    let weights = format!(
        "{}; a gap of k residues costs {open} + (k − 1) × {extend}",
        setup.matrix_name()
    );
    match setup.task {
        Task::Score => format!("Highest score under {weights}"),
        Task::Cost => format!("Least cost under {weights}"),
        Task::Edit => "Edit distance: a substitution, insertion or deletion costs 1".into(),
        Task::Lcs => "Longest common subsequence: the most identical columns".into(),
    }
}

fn identity(setup: &Setup) -> String {
    let identity = setup.selection.identity;
    let (first, rest) = identity.meaning().split_at(1);
    format!(
        "Identical columns, in percent of {}{rest}: --identity {}",
        first.to_lowercase(),
        identity.name()
    )
}
