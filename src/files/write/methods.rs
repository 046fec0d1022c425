//! How a run's results were made, in words.

use super::style::Style;
use crate::comparison::plan::Plan;
use crate::{Alphabet, Circles, FreeEnds, Measure, Mode};

/// Headings with their text, which is not yet escaped.
pub(super) fn facts(plan: &Plan, style: &Style) -> impl Iterator<Item = (&'static str, String)> {
    let command = style.command.clone().map(|command| ("Command", command));
    command.into_iter().chain([
        ("Version", format!("seqcmp {}", env!("CARGO_PKG_VERSION"))),
        ("Alignment", mode(plan)),
        ("Scoring", scoring(plan)),
        ("Identity", identity(plan, style)),
    ]).chain(plan.options.max_evalue.map(|limit| {
        ("E-values", format!("Up to {limit:e}, by Gumbel's law as fitted to each query's scores against unrelated targets"))
    }))
}

fn mode(plan: &Plan) -> String {
    let letters = match plan.alphabet {
        Some(Alphabet::Dna) => "nucleotides",
        Some(Alphabet::Protein) => "amino acids",
        None => "text",
    };
    let mode = plan.aligner.mode();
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
    let strands = match plan.options.both_strands {
        true if plan.options.sites => ", on both strands",
        true => ", on the better strand",
        false => "",
    };
    let circles = match plan.options.circles {
        Circles::None => "",
        Circles::Declared => ", over all rotations of a record that is declared circular",
        Circles::Targets => ", over all rotations of the target",
    };
    format!("Optimal alignment of {letters}, {extent}{strands}{circles}")
}

fn scoring(plan: &Plan) -> String {
    let (open, extend) = plan.aligner.gaps();
    let weights = format!(
        "{}; a gap of k residues costs {open} + (k − 1) × {extend}",
        plan.aligner.matrix().name()
    );
    match plan.aligner.measure() {
        Measure::Score => format!("Highest score under {weights}"),
        Measure::Cost => format!("Least cost under {weights}"),
        Measure::EditDistance => {
            "Edit distance: a substitution, insertion or deletion costs 1".into()
        }
        Measure::Lcs => "Longest common subsequence: the most identical columns".into(),
    }
}

fn identity(plan: &Plan, style: &Style) -> String {
    let identity = plan.options.identity;
    let (first, rest) = identity.description().split_at(1);
    let setting = style.setting("identity", identity.name());
    let mut words = format!(
        "Identical columns, in percent of {}{rest}: {setting}",
        first.to_lowercase()
    );
    if plan.options.skip_unknown {
        words += ". A column with an ambiguous or unknown letter is not counted";
    }
    if plan.options.min_overlap > 0.into() {
        let least = plan.options.min_overlap;
        words += &format!(". It needs {least}% of the shorter sequence to be paired");
    }
    words
}
