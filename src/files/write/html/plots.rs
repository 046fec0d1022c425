//! The figures of the page, with their captions, as HTML.

use std::ops::Range;

use crate::Mutation;
use crate::analysis::regions::{Profile, Region, Regions};
use crate::comparison::view::HitView;
use crate::files::write::collection::Collection;
use crate::files::write::figure::{self, Figure, HeatMap};
use crate::files::write::markup::{counted, escaped, grouped};

/// A longer insertion or deletion is only counted.
const MOST_LETTERS: usize = 30;

/// `name` is the figure's id, and the name of the file that it is saved to.
fn captioned(name: &str, figure: &Figure, caption: &str) -> String {
    format!(
        "<figure id=\"{name}\"><div class=\"drawing\">{}</div><figcaption>{caption} \
         <span class=\"saving\"><button data-save=\"svg\">Save SVG</button> \
         <button data-save=\"png\">Save PNG</button></span></figcaption></figure>",
        figure.markup()
    )
}

pub(super) fn overview_figures(
    run: &Collection,
    heat_map: Option<&Result<HeatMap, String>>,
) -> String {
    if run.only_pair().is_some() || run.pairs.is_empty() {
        return String::new();
    }
    let Some(heat_map) = heat_map else {
        let captioned = |(map, title, rest): (Figure, &str, String)| {
            captioned(
                "map",
                &map,
                &format!("<b>{title}</b>{rest} A click opens the alignment there."),
            )
        };
        return figure::map(run).map(captioned).unwrap_or_default();
    };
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
    let profile = Profile::with_missing(hit);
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
         even divergence, which is the share of the known columns that differ.</p>\
         <div class=\"scroller\"><table id=\"regions\"><thead><tr><th>Target</th><th>Query</th>\
         <th>Columns</th><th>Differences</th><th>Divergence (%)</th></tr></thead>\
         <tbody>{}</tbody></table></div>",
        counted(regions.list.len(), "region"),
        String::from_iter(regions.list.iter().map(region_row))
    )
}

/// The changes of one sample, on one line.
pub(super) fn change_table(changes: &[Mutation]) -> String {
    let row = |change: &Mutation| {
        let letters = |letters: &[u8]| match letters.len() {
            ..=MOST_LETTERS => escaped(&String::from_utf8_lossy(letters)),
            count => counted(count, "letter"),
        };
        let first = (change.range.start + 1).min(change.range.end).max(1);
        format!(
            "<tr><td><button class=\"link\" data-position=\"{first}\">{}</button></td><td>{}</td><td>{}</td><td>{}</td></tr>",
            places(&change.range),
            change.kind.name(),
            letters(&change.reference),
            letters(&change.sample)
        )
    };
    format!(
        "<h3>Changes</h3><div class=\"scroller\"><table id=\"changes\"><thead><tr><th>Position</th><th>Kind</th>\
         <th>Reference</th><th>Sample</th></tr></thead><tbody>{}</tbody></table></div>",
        String::from_iter(changes.iter().map(row))
    )
}

fn places(span: &Range<usize>) -> String {
    match span.len() {
        0 if span.start == 0 => "before 1".into(),
        0 => format!("after {}", grouped(span.start)),
        1 => grouped(span.end),
        _ => format!("{}–{}", grouped(span.start + 1), grouped(span.end)),
    }
}

fn region_row(region: &Region) -> String {
    format!(
        "<tr><td><button class=\"link\" data-column=\"{}\">{}</button></td><td>{}</td><td>{}</td>\
         <td>{}</td><td>{:.2}</td></tr>",
        region.columns.start,
        places(&region.target),
        places(&region.query),
        grouped(region.columns.len() - region.unknown),
        grouped(region.differences),
        100.0 * region.divergence()
    )
}
