//! Where hits lie: along their targets, or along their queries.

use super::canvas::{
    Anchor, Area, BLUE, Figure, GREEN, GREY, INK, ORANGE, PURPLE, SKY, VERMILION, shortened,
};
use super::rows::{Rows, keyed, margin};
use crate::files::write::collection::{Collection, Kept, RELATED};
use crate::files::write::markup::grouped;
use crate::files::write::number;
use crate::values::circle::wrapped_ranges;
use crate::{Role, Strand};

/// The most that a map shows: targets and their hits; or queries, and the hits of each.
pub(super) const MOST_TARGETS: usize = 40;
pub(super) const MOST_MARKS: usize = 5000;
pub(super) const MOST_QUERIES: usize = 4;
pub(super) const MOST_BARS: usize = 25;

/// The highest E-value of each class.
const EVALUES: [(f64, &str, &str); 4] = [
    (1e-30, "#08306b", "E up to 1e-30"),
    (1e-10, BLUE, "up to 1e-10"),
    (RELATED, SKY, "up to 0.001"),
    (f64::INFINITY, GREY, "above: may be chance"),
];

/// A few patterns each have a colour.
const PATTERNS: [&str; 7] = [BLUE, VERMILION, GREEN, ORANGE, PURPLE, SKY, INK];

/// What the colours of a run's hits stand for.
enum Colours {
    Evalues,
    Queries,
    Strands,
}

impl Colours {
    fn of(run: &Collection) -> Self {
        match run.queries.len() {
            _ if run.plan.options.max_evalue.is_some() => Self::Evalues,
            count if (2..=PATTERNS.len()).contains(&count) => Self::Queries,
            _ => Self::Strands,
        }
    }

    fn style(&self, kept: &Kept) -> String {
        let colour = match self {
            Self::Evalues => EVALUES
                .iter()
                .find(|class| kept.evalue() <= class.0)
                .map_or(GREY, |class| class.1),
            Self::Queries => PATTERNS[kept.pair.query as usize],
            Self::Strands => PATTERNS[kept.strand as usize],
        };
        format!(r#"fill="{colour}""#)
    }

    fn legend(&self, run: &Collection, title: &str, margin: f64) -> Figure {
        let names = Vec::from_iter(
            run.queries
                .iter()
                .take(PATTERNS.len())
                .map(|query| shortened(query.record.name())),
        );
        let keys = match self {
            Self::Evalues => Vec::from_iter(EVALUES.map(|class| (class.1, class.2))),
            Self::Queries => {
                Vec::from_iter(PATTERNS.into_iter().zip(names.iter().map(String::as_str)))
            }
            Self::Strands if !run.plan.options.both_strands => Vec::new(),
            Self::Strands => Vec::from_iter(
                PATTERNS
                    .into_iter()
                    .zip(["Forward strand", "Reverse strand"]),
            ),
        };
        keyed(title, &keys, margin)
    }
}

/// The hits on the forward strand stand on a target's line, and the others hang from it.
pub(super) fn target_map(run: &Collection) -> Figure {
    let mut targets = run.targets_with_hits();
    targets.truncate(MOST_TARGETS);
    let named = Vec::from_iter(
        targets
            .iter()
            .map(|&target| (run.targets[target].record.name(), run.targets[target].len())),
    );
    let (colours, margin) = (Colours::of(run), margin(named.iter().map(|row| row.0)));
    let rows = Rows::new(
        named.len(),
        44.0,
        named.iter().map(|row| row.1).max().unwrap_or(0),
        margin,
    );
    let mut figure = rows.figure(&named, "target", "Position in the target", 40.0);
    let shown = (run.pairs.iter().enumerate()).filter_map(|(pair, kept)| {
        Some((
            pair,
            kept,
            targets
                .iter()
                .position(|&target| target == kept.pair.target as usize)?,
        ))
    });
    // The best come last, and so lie on top.
    for (pair, kept, row) in Vec::from_iter(shown.take(MOST_MARKS)).into_iter().rev() {
        let height = 0.36 * rows.pitch;
        let top = rows.middle(row)
            - if kept.strand == Strand::Forward {
                height
            } else {
                0.0
            };
        let span = kept.span(Role::Target);
        let tip = format!("{} at {}", run.names(kept)[0], grouped(span.start + 1));
        for part in wrapped_ranges(span, named[row].1)
            .into_iter()
            .filter(|part| !part.is_empty())
        {
            let (left, right) = (rows.x(part.start), rows.x(part.end));
            figure.link(
                Area::new([left, top], [(right - left).max(3.0), height]),
                &colours.style(kept),
                pair,
                &tip,
            );
        }
    }
    colours
        .legend(run, "The hits along each target", margin)
        .above(figure)
}

/// For each query, a bar for each of its best hits, with the E-value beside it.
pub(super) fn query_map(run: &Collection) -> Figure {
    let name = |kept: &Kept| run.names(kept)[1];
    let best_of = |query: usize| {
        let own = run
            .pairs
            .iter()
            .enumerate()
            .filter(|(_, kept)| kept.pair.query as usize == query);
        (&run.queries[query], Vec::from_iter(own.take(MOST_BARS)))
    };
    let panels = Vec::from_iter(
        run.queries_with_hits()
            .into_iter()
            .take(MOST_QUERIES)
            .map(best_of),
    );
    let (colours, margin) = (
        Colours::of(run),
        margin(
            panels
                .iter()
                .flat_map(|panel| &panel.1)
                .map(|hit| name(hit.1)),
        ),
    );
    let drawn = panels.iter().map(|(query, hits)| {
        let rows = Rows::new(hits.len(), 17.0, query.len(), margin);
        let named = Vec::from_iter(hits.iter().map(|hit| (name(hit.1), query.len())));
        let mut figure = rows.figure(
            &named,
            "hit",
            &format!("Position in {}", shortened(query.record.name())),
            76.0,
        );
        for (row, &(pair, kept)) in hits.iter().enumerate() {
            let (span, record) = (
                kept.span(Role::Query),
                &run.targets[kept.pair.target as usize].record,
            );
            let (left, right) = (rows.x(span.start), rows.x(span.end));
            let area = Area::new(
                [left, rows.middle(row) - 5.0],
                [(right - left).max(2.0), 10.0],
            );
            figure.link(
                area,
                &colours.style(kept),
                pair,
                format!("{} {}", record.name(), record.description()).trim_end(),
            );
            figure.text(
                [rows.area.right() + 10.0, rows.middle(row)],
                Anchor::Start,
                &number::evalue_text(kept.evalue()),
            );
        }
        figure
    });
    drawn.fold(
        colours.legend(run, "The best hits along each query", margin),
        Figure::above,
    )
}
