//! Identity along an alignment, in a sliding window and by region.

use super::axis::{Plot, Scale, position_title, round_step};
use super::canvas::{Area, BLUE, Figure, GREY, VERMILION, line};
use super::dot_plot::SIDE;
use crate::Role;
use crate::analysis::regions::{Profile, Regions};
use crate::comparison::view::HitView;
use crate::files::write::markup::grouped;

/// About how many windows lie side by side in the plot.
const WINDOWS: f64 = 160.0;
const NARROWEST_WINDOW: usize = 20;
/// How many points of the curve lie within one window.
const OVERLAP: usize = 4;

pub(in crate::files::write) fn identity_plot(
    hit: &HitView,
    profile: &Profile,
    regions: &Regions,
) -> Figure {
    let columns = profile.columns();
    let window = (round_step(columns.max(1) as f64 / WINDOWS) as usize)
        .max(NARROWEST_WINDOW)
        .min(columns);
    let last_start = columns - window;
    let starts = (0..last_start).step_by((window / OVERLAP).max(1));
    let starts = starts.chain((columns > 0).then_some(last_start));
    let (mut curves, mut missing) = (Vec::new(), Vec::new());
    for part in profile.cut_at_origin(0..columns) {
        let place = |column| profile.edge(Role::Target, column, &part) as f64;
        let own = (starts.clone()).filter(|start| part.contains(&(start + window / 2)));
        // The curve breaks where most of a window is unknown.
        let points = Vec::from_iter(own.map(|start| {
            let known = window - profile.unknown_in(&(start..start + window));
            let differences = profile.differences_in(&(start..start + window));
            (2 * known > window).then(|| {
                (
                    place(start + window / 2),
                    100.0 - 100.0 * differences as f64 / known as f64,
                )
            })
        }));
        curves.extend(
            points
                .split(Option::is_none)
                .map(|curve| Vec::from_iter(curve.iter().flatten().copied())),
        );
        let unknown = Vec::from_iter(
            part.clone()
                .filter(|&at| profile.unknown_in(&(at..at + 1)) > 0),
        );
        let runs = unknown
            .chunk_by(|a, b| a + 1 == *b)
            .filter(|run| run.len() >= window / OVERLAP);
        missing.extend(runs.map(|run| [place(run[0]), place(run[run.len() - 1] + 1)]));
    }
    let levels = regions
        .list
        .iter()
        .map(|region| 100.0 - 100.0 * region.divergence());

    let span = match hit.wrapping() {
        Some(Role::Target) => 0..hit.target.len(),
        _ => hit.span(Role::Target),
    };
    let identities = curves
        .iter()
        .flatten()
        .map(|point| point.1)
        .chain(levels.clone());
    let y = Scale::percentages(identities.chain([100.0]));
    let plot = Plot::new([540.0, SIDE], Scale::whole_numbers(span.start, span.end), y);
    let titles = [&position_title(hit, Role::Target), "Identical columns (%)"];
    let mut figure = plot.figure("Identity along the alignment", titles);

    let drawn = |curve: &Vec<_>| line(curve.iter().map(|&(x, y)| plot.point(x, y)));
    figure.stroke(
        &String::from_iter(curves.iter().map(drawn)),
        BLUE,
        1.1,
        r#"stroke-linejoin="round""#,
    );
    let steps = Vec::from_iter(regions.list.iter().zip(levels).map(|(region, level)| {
        [region.target.start, region.target.end].map(|x| plot.point(x as f64, level))
    }));
    let joined = steps.chunk_by(|left, right| left[1][0] <= right[0][0]);
    figure.stroke(
        &String::from_iter(joined.map(|steps| line(steps.concat()))),
        VERMILION,
        0.7,
        "",
    );
    figure.stroke(
        &String::from_iter(steps.into_iter().map(line)),
        VERMILION,
        3.0,
        r#"stroke-linecap="round""#,
    );
    for &[start, end] in &missing {
        let [left, right] = [start, end].map(|x| plot.point(x, 0.0)[0]);
        let area = Area::new(
            [left, plot.area.top - 2.0],
            [(right - left).max(1.0), plot.area.height + 2.0],
        );
        figure.rectangle(area, &format!(r#"fill="{GREY}""#));
    }
    let keys = [
        (
            BLUE,
            1.1,
            &*format!("Window of {} columns", grouped(window)),
        ),
        (VERMILION, 3.0, "Regions of even divergence"),
        (GREY, 10.0, "Missing"),
    ];
    figure.legend(
        [plot.area.left, 16.0],
        &keys[..2 + usize::from(!missing.is_empty())],
    );
    // The page turns a click here into a position.
    let (from, to) = (plot.x.low, plot.x.high);
    figure.rectangle(
        plot.area,
        &format!(r#"fill="none" data-from="{from}" data-to="{to}""#),
    );
    figure
}
