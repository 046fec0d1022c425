//! The map that answers a question, where that is no heat map.

use super::canvas::Figure;
use super::hit_maps::{MOST_BARS, MOST_MARKS, MOST_QUERIES, MOST_TARGETS, query_map, target_map};
use super::mutation_map::{MOST_REFERENCES, mutation_map};
use crate::files::write::collection::{Collection, Question};
use crate::files::write::markup::grouped;

/// With its title, and the rest of its caption.
pub(in crate::files::write) fn map(run: &Collection) -> Option<(Figure, &'static str, String)> {
    let (queries, targets) = (run.queries_with_hits().len(), run.targets_with_hits().len());
    let if_more = |count: usize, most: usize, what: &str| match count > most {
        true => format!(
            " Of {} {what}, the first {} are drawn.",
            grouped(count),
            grouped(most)
        ),
        false => String::new(),
    };
    // With copies in a genome, the question is where in it they lie.
    let by_query = run.plan.options.max_evalue.is_some()
        && (run.plan.options.hits_per_target == 1 || targets > MOST_TARGETS);
    Some(match run.question {
        Question::Pairs => return None,
        Question::Mutations => (
            mutation_map(run),
            "Changes along the reference.",
            if_more(targets, MOST_REFERENCES, "references"),
        ),
        _ if by_query => (
            query_map(run),
            "Hits along each query.",
            format!(
                " Its best, up to {MOST_BARS}, with their E-values.{}",
                if_more(queries, MOST_QUERIES, "queries with hits")
            ),
        ),
        _ => {
            let strands = if run.plan.options.both_strands {
                " Those above the line are on the forward strand."
            } else {
                ""
            };
            let limits = if_more(targets, MOST_TARGETS, "targets with hits")
                + &if_more(run.pairs.len(), MOST_MARKS, "hits");
            (
                target_map(run),
                "Hits along each target.",
                format!("{strands}{limits}"),
            )
        }
    })
}
