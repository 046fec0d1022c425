//! The distribution of identities.

use super::axis::{Plot, Scale, round_step};
use super::canvas::{Anchor, Area, BLUE, Figure};
use crate::files::write::collection::Collection;
use crate::files::write::markup::counted;

const MOST_BARS: f64 = 60.0;

pub(in crate::files::write) fn histogram(run: &Collection) -> Figure {
    let identities = || run.identities();
    let x = Scale::percentages(identities());
    let wanted = (4.0 * (run.pairs.len() as f64).sqrt()).clamp(20.0, MOST_BARS);
    let bars_to_a_tick = (x.step / round_step((x.high - x.low) / wanted)).ceil();
    let bars = (bars_to_a_tick * (x.high - x.low) / x.step).round();
    let mut counts = vec![0; bars as usize];
    for identity in identities() {
        counts[((x.fraction(identity) * bars + 1e-9) as usize).min(bars as usize - 1)] += 1;
    }
    let tallest = counts.iter().copied().max().unwrap_or(0);
    let plot = Plot::new([420.0, 190.0], x, Scale::whole_numbers(0, tallest));
    let mut figure = plot.figure("Distribution of identities", ["Identity (%)", "Pairs"]);
    figure.text(
        [plot.area.right(), 16.0],
        Anchor::End,
        &counted(identities().count(), "pair"),
    );
    let width = plot.area.width / bars;
    for (bar, &count) in counts.iter().enumerate().filter(|(_, count)| **count > 0) {
        // A rare value stays visible beside common ones.
        let height = (plot.area.height * plot.y.fraction(count as f64)).max(1.5);
        let corner = [
            plot.area.left + bar as f64 * width + 0.5,
            plot.area.bottom() - height,
        ];
        figure.rectangle(
            Area::new(corner, [width - 1.0, height]),
            &format!(r#"fill="{BLUE}""#),
        );
    }
    figure
}
