//! The parts of the page that depend on the run, as HTML.

use std::ops::Range;

use super::contents::Contents;
use crate::files::write::collection::{Collection, is_one_set};
use crate::files::write::figure::{self, Figure, HeatMap};
use crate::files::write::markup::{counted, escaped, grouped, percent};
use crate::files::write::regions::{Profile, Region, Regions};
use crate::files::write::row::Row;
use crate::files::write::{Setup, methods};

/// As plain text.
pub(super) fn title(run: &Collection) -> String {
    let (queries, targets) = (&run.queries, &run.targets);
    match run.only_pair().map(|kept| kept.pair) {
        Some(pair) => {
            let (query, target) = (
                &queries[pair.query as usize],
                &targets[pair.target as usize],
            );
            format!("{} against {}", query.name, target.name)
        }
        None if is_one_set(run.setup) => {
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
    let mut identities = Vec::from_iter(run.pairs.iter().map(|kept| kept.identity));
    identities.sort_unstable_by(f64::total_cmp);
    let Some(last) = identities.len().checked_sub(1) else {
        return "No pair passed the filters.".into();
    };
    let median = identities[last / 2].midpoint(identities[last.div_ceil(2)]);
    let [least, median, most] = [identities[0], median, identities[last]].map(|at| percent(at, 2));
    let passed = if run.setup.selection.drops_pairs() {
        " passed the filters"
    } else {
        ""
    };
    format!(
        "{}{passed}. Identity runs from {least}% to {most}%, with a median of {median}%.",
        counted(last + 1, "pair")
    )
}

/// What the page had no room for, if anything.
pub(super) fn omissions(run: &Collection, contents: &Contents) -> String {
    let all = run.pairs.len();
    if contents.plots.lines == all {
        return String::new();
    }
    let parts = [
        (
            contents.listed,
            "table rows",
            "with <code>-o pairs.tsv</code>",
        ),
        (
            contents.paths.lines,
            "alignments",
            "with <code>-o alignments.pair</code>",
        ),
        (
            contents.plots.lines,
            "plots and regions",
            "on the two sequences of a pair",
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

pub(super) fn methods(setup: &Setup) -> String {
    let fact = |(name, fact): (&str, String)| format!("<dt>{name}</dt><dd>{}</dd>", escaped(&fact));
    methods::facts(setup).map(fact).concat()
}

/// `name` is the figure's id, and the name of the file that it is saved to.
fn captioned(name: &str, figure: &Figure, caption: &str) -> String {
    format!(
        "<figure id=\"{name}\"><div class=\"drawing\">{}</div><figcaption>{caption} \
         <span class=\"saving\"><button data-save=\"svg\">Save SVG</button> \
         <button data-save=\"png\">Save PNG</button></span></figcaption></figure>",
        figure.markup()
    )
}

pub(super) fn overview_figures(run: &Collection, heat_map: &Result<HeatMap, String>) -> String {
    if run.only_pair().is_some() || run.pairs.is_empty() {
        return String::new();
    }
    let heat_map = match heat_map {
        Ok(map) => captioned("heat-map", &map.draw(), &heat_map_caption(run, map)),
        Err(reason) => format!("<p>There is no heat map: {reason}.</p>"),
    };
    let caption = "<b>Distribution of identities</b> over all pairs.";
    heat_map + &captioned("distribution", &figure::histogram(run), caption)
}

fn heat_map_caption(run: &Collection, map: &HeatMap) -> String {
    if is_one_set(run.setup) {
        return "<b>Identity of each pair.</b> The tree joins like sequences by average linkage \
                (UPGMA); it is not a phylogeny."
            .into();
    }
    let mut caption = "<b>Identity of each query (row) with each target (column).</b> The trees \
                       join rows, and columns, with like values by average linkage."
        .to_owned();
    let sets = [(&run.queries, "query"), (&run.targets, "target")];
    for ((all, noun), shown) in sets.into_iter().zip(map.order()) {
        if shown.len() < all.len() {
            let absent = counted(all.len() - shown.len(), noun);
            caption += &format!(" Not drawn: {absent} with no pair that passed the filters.");
        }
    }
    caption
}

/// The plots and the regions of one pair, on one line.
pub(super) fn pair_figures(row: &Row) -> String {
    let profile = Profile::of(row);
    let regions = Regions::of(row, &profile);
    let dots = captioned(
        "dot-plot",
        &figure::dot_plot(row, &profile),
        "<b>Dot plot.</b> Dots off the path show repeats, rearrangements or chance.",
    );
    if regions.list.is_empty() {
        return dots;
    }
    let identity = captioned(
        "identity-plot",
        &figure::identity_plot(row, &profile, &regions),
        "<b>Identity along the alignment.</b> Mismatches and gap columns count as differences.",
    );
    format!(
        "<div class=\"figures\">{dots}{identity}</div><h3>{}</h3><p class=\"hint\">Stretches of \
         even divergence, by segmented least squares on the running count of differences, with \
         the penalty C = {}. Divergence is the share of columns that differ.</p>\
         <div class=\"scroller\"><table id=\"regions\"><thead><tr><th>Target</th><th>Query</th>\
         <th>Columns</th><th>Differences</th><th>Divergence (%)</th></tr></thead>\
         <tbody>{}</tbody></table></div>",
        counted(regions.list.len(), "region"),
        regions.penalty,
        String::from_iter(regions.list.iter().map(region_row))
    )
}

fn region_row(region: &Region) -> String {
    let places = |span: &Range<usize>| match span.len() {
        0 if span.start == 0 => "before 1".into(),
        0 => format!("after {}", grouped(span.start)),
        _ => format!("{}–{}", grouped(span.start + 1), grouped(span.end)),
    };
    format!(
        "<tr><td><button class=\"link\" data-column=\"{}\">{}</button></td><td>{}</td><td>{}</td>\
         <td>{}</td><td>{:.2}</td></tr>",
        region.columns.start,
        places(&region.target),
        places(&region.query),
        grouped(region.columns.len()),
        grouped(region.differences),
        100.0 * region.divergence()
    )
}
