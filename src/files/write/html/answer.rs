//! The answer of a run in a sentence or two, as plain text.

use std::collections::BTreeMap;

use rayon::prelude::*;

use crate::files::write::collection::{Collection, Kept, Question, RELATED};
use crate::files::write::markup::{counted, grouped, percent};
use crate::files::write::number;
use crate::{Change, Mutation, Role, Strand};

pub(super) fn of(run: &Collection) -> String {
    match (run.question, run.only_pair()) {
        (_, Some(kept)) => one_pair(run, kept),
        (Question::Pairs, _) => pairs(run),
        (Question::Mutations, _) => mutations(run),
        (Question::Sites, _) => sites(run),
        (Question::Search, _) => search(run),
    }
}

fn one_pair(run: &Collection, kept: &Kept) -> String {
    let Some(identity) = kept.percent() else {
        return "The two overlap too little to have an identity.".into();
    };
    run.with_hit(kept, |hit| {
        let (counts, strand) = (
            hit.counts(),
            if kept.strand == Strand::Reverse {
                " on opposite strands"
            } else {
                ""
            },
        );
        format!(
            "The two are {}% identical{strand}, with {} and {} over {}% of the shorter.",
            percent(identity, 2),
            counted(counts.mismatches, "substitution"),
            counted(counts.gap_opens, "gap"),
            percent(hit.overlap().percent(), 0)
        )
    })
}

fn pairs(run: &Collection) -> String {
    let mut identities = Vec::from_iter(run.identities());
    identities.par_sort_unstable_by(f64::total_cmp);
    let Some(last) = identities.len().checked_sub(1) else {
        return match run.pairs.len() {
            0 => "No pair passed the filters.".into(),
            _ => "No pair overlaps enough to have an identity.".into(),
        };
    };
    let median = identities[last / 2].midpoint(identities[last.div_ceil(2)]);
    let [least, median, most] = [identities[0], median, identities[last]].map(|at| percent(at, 2));
    let closest = run
        .pairs
        .iter()
        .find(|kept| kept.percent() == Some(identities[last]));
    let closest = closest
        .map(|kept| run.names(kept).join(" and "))
        .unwrap_or_default();
    let undefined = match run.pairs.len() - identities.len() {
        0 => String::new(),
        count => format!(
            " It is not defined for {} with too little overlap.",
            counted(count, "pair")
        ),
    };
    let passed = if run.plan.options.drops_pairs() {
        " that passed the filters"
    } else {
        ""
    };
    format!(
        "Over {}{passed}, identity runs from {least}% to {most}% ({closest}), with a median of {median}%.{undefined}",
        counted(run.pairs.len(), "pair")
    )
}

fn mutations(run: &Collection) -> String {
    let is_definite =
        |change: &&Mutation| !matches!(change.kind, Change::Missing | Change::Ambiguous);
    let mut counts = Vec::from_iter(
        run.pairs
            .iter()
            .map(|kept| kept.changes.iter().filter(is_definite).count()),
    );
    counts.sort_unstable();
    let mut sentences = match counts[..] {
        [] => return "No sample resembles the reference.".into(),
        [count] => format!(
            "{} has {}.",
            run.names(&run.pairs[0])[0],
            counted(count, "change")
        ),
        [least, .., most] => {
            let twice = counts[(counts.len() - 1) / 2] + counts[counts.len() / 2];
            format!(
                "The samples have from {} to {}, with a median of {}{}.",
                grouped(least),
                counted(most, "change"),
                grouped(twice / 2),
                ["", ".5"][twice % 2]
            )
        }
    };
    let mut carriers = BTreeMap::new();
    for kept in &run.pairs {
        for change in kept
            .changes
            .iter()
            .filter(|change| change.kind == Change::Substitution)
        {
            let key = (
                kept.pair.target,
                change.range.end,
                change.reference[0],
                change.sample[0],
            );
            *carriers.entry(key).or_insert(0_usize) += 1;
        }
    }
    if let Some(((_, place, old, new), count)) =
        (carriers.into_iter().rev().max_by_key(|entry| entry.1)).filter(|entry| entry.1 > 1)
    {
        let (old, new) = (char::from(old), char::from(new));
        sentences += &format!(
            " The commonest substitution is {old}{place}{new}, in {}.",
            counted(count, "sample")
        );
    }
    sentences + &without_hits(run, "Resembling no reference")
}

fn sites(run: &Collection) -> String {
    if run.pairs.is_empty() {
        return "No site was found.".into();
    }
    let count =
        |is_counted: fn(&&Kept) -> bool| grouped(run.pairs.iter().filter(is_counted).count());
    let strands = match run.plan.options.both_strands {
        true => format!(
            ", and {} on the forward strand",
            count(|kept| kept.strand == Strand::Forward)
        ),
        false => String::new(),
    };
    let targets = match run.targets.len() {
        1 => String::new(),
        all => format!(
            " in {} of {} targets",
            grouped(run.targets_with_hits().len()),
            grouped(all)
        ),
    };
    format!(
        "{}{targets}: {} exact{strands}.{}",
        counted(run.pairs.len(), "site"),
        count(|kept| kept.score == 0.into()),
        without_hits(run, "Without a site")
    )
}

fn search(run: &Collection) -> String {
    let Some(best) = run.pairs.first() else {
        return "Nothing was found.".into();
    };
    let ([query, target], span) = (run.names(best), best.span(Role::Query));
    let description = match run.targets[best.pair.target as usize].record.description() {
        "" => String::new(),
        text => format!(" ({text})"),
    };
    let identity = best
        .percent()
        .map(|identity| format!(", {}% identical", percent(identity, 0)))
        .unwrap_or_default();
    let (hits, place) = (
        counted(run.pairs.len(), "hit"),
        format!("over {} of {query}", counted(span.len(), "letter")),
    );
    if run.plan.options.max_evalue.is_none() {
        return format!("{hits}. The best is in {target}{description}{identity} {place}.");
    }
    let related = match run
        .pairs
        .iter()
        .filter(|kept| kept.evalue() <= RELATED)
        .count()
    {
        0 => "none is".into(),
        1 => "1 is".into(),
        count => format!("{} are", grouped(count)),
    };
    format!(
        "Of {hits}, {related} beyond chance (an E-value up to {RELATED}). The best is {target}{description}, \
         at E = {}{identity} {place}.{}",
        number::evalue_text(best.evalue()),
        without_hits(run, "Without a hit")
    )
}

/// Names the queries that have no hit, or the first few.
fn without_hits(run: &Collection, heading: &str) -> String {
    let mut lacks = vec![true; run.queries.len()];
    run.queries_with_hits()
        .into_iter()
        .for_each(|query| lacks[query] = false);
    let names = Vec::from_iter(
        (run.queries.iter().zip(lacks))
            .filter(|(_, lacks)| *lacks)
            .map(|(query, _)| query.record.name()),
    );
    match names.len() {
        0 => String::new(),
        1..=3 => format!(" {heading}: {}.", names.join(", ")),
        count => format!(
            " {heading}: {} and {} more.",
            names[..2].join(", "),
            grouped(count - 2)
        ),
    }
}
