//! The prose of the page that depends on the run, as HTML.

use super::contents::Contents;
use crate::files::write::collection::Collection;
use crate::files::write::markup::{counted, escaped, percent};
use crate::files::write::methods;

/// As plain text.
pub(super) fn title(run: &Collection) -> String {
    let (queries, targets) = (&run.queries, &run.targets);
    match run.only_pair().map(|kept| kept.pair) {
        Some(pair) => {
            let (query, target) = (
                &queries[pair.query as usize],
                &targets[pair.target as usize],
            );
            format!("{} against {}", query.record.name(), target.record.name())
        }
        None if run.plan.pairing.is_one_set() => {
            format!("{}, all against all", counted(queries.len(), "sequence"))
        }
        None => {
            let (queries, targets) = (
                counted(queries.len(), "query"),
                counted(targets.len(), "target"),
            );
            format!("{queries} against {targets}")
        }
    }
}

pub(super) fn summary(run: &Collection) -> String {
    let mut identities = Vec::from_iter(run.identities());
    identities.sort_unstable_by(f64::total_cmp);
    let Some(last) = identities.len().checked_sub(1) else {
        return match run.pairs.len() {
            0 => "No pair passed the filters.".into(),
            _ => "No pair overlaps enough to have an identity.".into(),
        };
    };
    let median = identities[last / 2].midpoint(identities[last.div_ceil(2)]);
    let [least, median, most] = [identities[0], median, identities[last]].map(|at| percent(at, 2));
    let undefined = match run.pairs.len() - identities.len() {
        0 => String::new(),
        count => format!(
            " It is not defined for {} with too little overlap.",
            counted(count, "pair")
        ),
    };
    let passed = if run.plan.options.drops_pairs() {
        " passed the filters"
    } else {
        ""
    };
    format!(
        "{}{passed}. Identity runs from {least}% to {most}%, with a median of {median}%.{undefined}",
        counted(run.pairs.len(), "pair")
    )
}

/// What the page had no room for, if anything.
pub(super) fn omissions(run: &Collection, contents: &Contents) -> String {
    let all = run.pairs.len();
    if contents.plots.lines == all {
        return String::new();
    }
    let output = |name| {
        format!(
            "with <code>{}</code>",
            escaped(&run.style.setting("output", name))
        )
    };
    let parts = [
        (contents.listed, "table rows", output("pairs.tsv")),
        (
            contents.paths.lines,
            "alignments",
            output("alignments.pair"),
        ),
        (
            contents.plots.lines,
            "plots and regions",
            "on the two sequences of a pair".into(),
        ),
    ];
    let items = parts
        .iter()
        .filter(|part| part.0 < all)
        .map(|(kept, what, how)| {
            let missing = counted(all - kept, "pair");
            format!(
                "<li>The {what} of {missing} are left out. To get them, run the command {how}.</li>"
            )
        });
    format!(
        "<aside id=\"omissions\"><p>To stay small, this page holds less for the more distant pairs: \
         each sequence's nearest partners come first, and the table's last column says what each \
         pair has. The command is under <a href=\"#methods\">Methods</a>.</p><ul>{}</ul></aside>",
        String::from_iter(items)
    )
}

pub(super) fn methods(run: &Collection) -> String {
    let fact = |(name, fact): (&str, String)| format!("<dt>{name}</dt><dd>{}</dd>", escaped(&fact));
    methods::facts(run.plan, run.style).map(fact).collect()
}
