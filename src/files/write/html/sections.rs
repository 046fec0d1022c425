//! The prose of the page that depends on the run, as HTML.

use super::contents::Contents;
use crate::files::write::collection::{Collection, Question};
use crate::files::write::markup::{counted, escaped, grouped};
use crate::files::write::methods;

/// As plain text.
pub(super) fn title(run: &Collection) -> String {
    let (queries, targets) = (run.queries, run.targets);
    match run.only_pair() {
        Some(kept) => run.names(kept).join(" against "),
        None if run.plan.pairing.is_one_set() => {
            format!("{}, all against all", counted(queries.len(), "sequence"))
        }
        None => {
            let (nouns, link) = match run.question {
                Question::Mutations => (["sample", "reference"], "against"),
                Question::Sites => (["pattern", "target"], "in"),
                Question::Pairs | Question::Search => (["query", "target"], "against"),
            };
            let [queries, targets] =
                [(queries, nouns[0]), (targets, nouns[1])].map(|(set, noun)| match set {
                    [only] => only.record.name().into(),
                    _ => counted(set.len(), noun),
                });
            format!("{queries} {link} {targets}")
        }
    }
}

/// The most notes that are listed.
const MOST_NOTES: usize = 12;

pub(super) fn notes(run: &Collection) -> String {
    let more = run.notes.len().saturating_sub(MOST_NOTES);
    let rest = (more > 0).then(|| format!("And {} more.", grouped(more)));
    let items = (run.notes.iter().take(MOST_NOTES).chain(&rest))
        .map(|note| format!("<li>{}</li>", escaped(note)));
    match run.notes.len() {
        0 => String::new(),
        _ => format!(
            "<aside id=\"notes\"><p>Notes of this run:</p><ul>{}</ul></aside>",
            String::from_iter(items)
        ),
    }
}

/// What the page had no room for, if anything.
pub(super) fn omissions(run: &Collection, contents: &Contents) -> String {
    let all = run.pairs.len();
    if contents.paths.lines == all {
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
        "<aside id=\"omissions\"><p>To stay small, this page holds less for the weaker pairs, and the table's last \
         column says what each has. The command is under <a href=\"#methods\">Methods</a>.</p><ul>{}</ul></aside>",
        String::from_iter(items)
    )
}

pub(super) fn methods(run: &Collection) -> String {
    let fact = |(name, fact): (&str, String)| format!("<dt>{name}</dt><dd>{}</dd>", escaped(&fact));
    let penalty = (run.style.region_penalty)
        .map_or("one that is chosen for each pair".into(), |penalty| {
            format!("C = {penalty}")
        });
    let regions = (
        "Regions",
        format!(
            "Segmented least squares on the running count of differences; the penalty is {penalty}"
        ),
    );
    let has_regions = matches!(run.question, Question::Pairs | Question::Search);
    (methods::facts(run.plan, run.style)
        .chain(has_regions.then_some(regions))
        .map(fact))
    .collect()
}
