//! The figures of the page, with their captions, as HTML.

use std::ops::Range;

use crate::analysis::regions::{Profile, Region, Regions};
use crate::comparison::view::HitView;
use crate::files::write::collection::Collection;
use crate::files::write::figure::{self, Figure, HeatMap};
use crate::files::write::markup::{counted, grouped};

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
    if run.plan.pairing.is_one_set() {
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
pub(super) fn pair_figures(hit: &HitView, penalty: Option<f64>) -> String {
    let profile = Profile::of(hit);
    let regions = Regions::of(hit, &profile, penalty);
    let dots = captioned(
        "dot-plot",
        &figure::dot_plot(hit, &profile),
        "<b>Dot plot.</b> Dots off the path show repeats, rearrangements or chance.",
    );
    if regions.list.is_empty() {
        return dots;
    }
    let identity = captioned(
        "identity-plot",
        &figure::identity_plot(hit, &profile, &regions),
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
