//! Samples down, the reference across, and a mark for each change.

use std::collections::BTreeSet;

use super::canvas::{Area, BLUE, Figure, GREEN, GREY, PURPLE, VERMILION, short, shortened};
use super::rows::{Rows, keyed, margin};
use crate::Change;
use crate::files::write::collection::{Collection, Kept};

/// In the order in which they are drawn.
const KINDS: [(Change, &str, &str); 5] = [
    (Change::Missing, GREY, "Missing"),
    (Change::Ambiguous, PURPLE, "Ambiguous"),
    (Change::Substitution, BLUE, "Substitution"),
    (Change::Insertion, GREEN, "Insertion"),
    (Change::Deletion, VERMILION, "Deletion"),
];

/// Each record of the reference has a panel, up to this many.
pub(super) const MOST_REFERENCES: usize = 12;

/// In pixels.
const NARROWEST_MARK: f64 = 2.0;

pub(super) fn mutation_map(run: &Collection) -> Figure {
    let name = |kept: &Kept| run.names(kept)[0];
    let margin = margin(run.pairs.iter().map(name));
    let occurs = |kind| {
        run.pairs
            .iter()
            .any(|kept| kept.changes.iter().any(|change| change.kind == kind))
    };
    let keys = KINDS.iter().rev().filter(|kind| occurs(kind.0));
    let figure = keyed(
        "The changes of each sample along the reference",
        &Vec::from_iter(keys.map(|kind| (kind.1, kind.2))),
        margin,
    );
    let panel = |target: usize| {
        let reference = &run.targets[target];
        let samples = Vec::from_iter(
            run.pairs
                .iter()
                .enumerate()
                .filter(|(_, kept)| kept.pair.target as usize == target),
        );
        let rows = Rows::new(samples.len(), 24.0, reference.len(), margin);
        let named = Vec::from_iter(
            samples
                .iter()
                .map(|(_, kept)| (name(kept), reference.len())),
        );
        let axis = format!("Position in {}", shortened(reference.record.name()));
        let mut figure = rows.figure(&named, "sample", &axis, 30.0);
        for (kind, colour, _) in KINDS {
            let path = marks(&rows, samples.iter().map(|sample| sample.1), kind);
            figure.stroke(&path, colour, short((0.8 * rows.pitch).max(1.0)), "");
        }
        for (row, &(pair, kept)) in samples.iter().enumerate() {
            let area = Area::new(
                [margin, rows.middle(row) - rows.pitch / 2.0],
                [rows.area.width, rows.pitch],
            );
            let style = format!(r#"fill="none" data-from="0" data-to="{}""#, reference.len());
            figure.link(area, &style, pair, name(kept));
        }
        figure
    };
    (run.targets_with_hits()
        .into_iter()
        .take(MOST_REFERENCES)
        .map(panel))
    .fold(figure, Figure::above)
}

/// The changes of one kind, each as a stroke along its row. Those on the same pixels are drawn once.
fn marks<'a>(rows: &Rows, samples: impl Iterator<Item = &'a Kept>, kind: Change) -> String {
    let mut strokes = BTreeSet::new();
    for (row, kept) in samples.enumerate() {
        for change in kept.changes.iter().filter(|change| change.kind == kind) {
            let [left, right] = [change.range.start, change.range.end].map(|at| rows.x(at));
            let width = (right - left).max(if kind == Change::Missing {
                1.0
            } else {
                NARROWEST_MARK
            });
            let halves = |pixels: f64| (2.0 * pixels).round() as i32;
            strokes.insert([
                halves(left.midpoint(right) - width / 2.0),
                halves(rows.middle(row)),
                halves(width),
            ]);
        }
    }
    let stroke = |halves: [i32; 3]| {
        let [x, y, width] = halves.map(|halves| f64::from(halves) / 2.0);
        format!("M{x} {y}h{width}")
    };
    String::from_iter(strokes.into_iter().map(stroke))
}
