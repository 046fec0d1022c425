//! Scales with round ticks, and the frame of a plot.

use super::canvas::{
    Anchor, Area, FONT_SIZE, Figure, INK, Point, RULE, line, shortened, text_width,
};
use crate::Role;
use crate::comparison::view::HitView;
use crate::files::write::markup::grouped;

/// The least of 1, 2 and 5 times a power of ten that is at least `value`.
pub(super) fn round_step(value: f64) -> f64 {
    let power = 10_f64.powi(value.log10().floor() as i32);
    let mut steps = [1.0, 2.0, 5.0].into_iter().map(|factor| factor * power);
    (steps.find(|&step| step >= value * (1.0 - 1e-9))).unwrap_or(10.0 * power)
}

/// A range of values, with a tick at each multiple of `step`.
#[derive(Clone, Copy)]
pub(super) struct Scale {
    pub(super) low: f64,
    pub(super) high: f64,
    pub(super) step: f64,
}

impl Scale {
    /// For positions and counts.
    pub(super) fn whole_numbers(low: usize, high: usize) -> Self {
        let (low, high) = (low as f64, high.max(low + 1) as f64);
        let most_ticks = if high < 1e5 { 8.0 } else { 4.5 };
        let step = round_step((high - low) / most_ticks).max(1.0);
        Self { low, high, step }
    }

    /// From tick to tick, round all these percentages.
    pub(super) fn percentages(values: impl IntoIterator<Item = f64>) -> Self {
        let range = values.into_iter().map(|value| (value, value));
        let (least, most) =
            (range.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1)))).unwrap_or((0.0, 100.0));
        let step = if most > least {
            round_step((most - least) / 6.0).max(0.001)
        } else {
            1.0
        };
        let low = ((least / step + 1e-6).floor() * step).min(100.0 - step);
        let high = ((most / step - 1e-6).ceil() * step).max(low + step);
        Self { low, high, step }
    }

    /// Where a value lies, from 0 at the low end to 1 at the high end.
    pub(super) fn fraction(self, value: f64) -> f64 {
        (value - self.low) / (self.high - self.low)
    }

    /// Each tick's fraction and label.
    pub(super) fn ticks(self) -> impl Iterator<Item = (f64, String)> {
        let places = (-self.step.log10() - 1e-6).ceil().max(0.0) as usize;
        let first = (self.low / self.step - 1e-6).ceil() as usize;
        let last = (self.high / self.step + 1e-6).floor() as usize;
        (first..=last).map(move |count| {
            let value = count as f64 * self.step;
            let label = match places {
                0 => grouped(value.round() as usize),
                _ => format!("{value:.places$}"),
            };
            (self.fraction(value), label)
        })
    }

    /// Draws its ticks along an area's width at the height `y`; they point down, or for a `sign` of -1 up.
    pub(super) fn draw_ticks(self, figure: &mut Figure, area: Area, y: f64, sign: f64) {
        let mut axis = line([[area.left, y], [area.right(), y]]);
        for (fraction, label) in self.ticks() {
            let x = area.left + fraction * area.width;
            axis += &line([[x, y], [x, y + sign * 4.0]]);
            figure.text([x, y + sign * 14.0], Anchor::Middle, &label);
        }
        figure.stroke(&axis, INK, 1.0, "");
    }

    /// Draws itself along the bottom of an area.
    pub(super) fn draw_below(self, figure: &mut Figure, area: Area, title: &str) {
        let bottom = area.bottom();
        self.draw_ticks(figure, area, bottom, 1.0);
        figure.text(
            [area.left + area.width / 2.0, bottom + 35.0],
            Anchor::Middle,
            title,
        );
    }

    /// The room that the labels and the title take left of a plot.
    pub(super) fn margin(self) -> f64 {
        let widths = self.ticks().map(|(_, label)| text_width(&label, FONT_SIZE));
        (34.0 + widths.fold(0.0, f64::max)).ceil()
    }
}

/// An area with two scales; y rises.
pub(super) struct Plot {
    pub(super) area: Area,
    pub(super) x: Scale,
    pub(super) y: Scale,
}

impl Plot {
    /// Of this size, with room for a legend above and for its axes.
    pub(super) fn new(size: [f64; 2], x: Scale, y: Scale) -> Self {
        let area = Area::new([y.margin(), 34.0], size);
        Self { area, x, y }
    }

    pub(super) fn point(&self, x: f64, y: f64) -> Point {
        [
            self.area.left + self.area.width * self.x.fraction(x),
            self.area.bottom() - self.area.height * self.y.fraction(y),
        ]
    }

    /// Starts a figure with the axes, which have these titles.
    pub(super) fn figure(&self, title: &str, [x_title, y_title]: [&str; 2]) -> Figure {
        let Area {
            left, top, height, ..
        } = self.area;
        let (right, bottom) = (self.area.right(), self.area.bottom());
        let mut figure = Figure::new(title, [right + 30.0, bottom + 48.0]);
        let (mut axes, mut rules) = (line([[left, top], [left, bottom]]), String::new());
        for (fraction, label) in self.y.ticks() {
            let y = bottom - fraction * height;
            axes += &line([[left, y], [left - 4.0, y]]);
            rules += &line([[left, y], [right, y]]);
            figure.text([left - 7.0, y], Anchor::End, &label);
        }
        figure.stroke(&rules, RULE, 0.6, "");
        figure.stroke(&axes, INK, 1.0, "");
        self.x.draw_below(&mut figure, self.area, x_title);
        figure.upright_text([12.0, top + height / 2.0], Anchor::Middle, y_title);
        figure
    }
}

/// The title of an axis along one sequence.
pub(super) fn position_title(hit: &HitView, role: Role) -> String {
    format!("Position in {}", shortened(hit.entry(role).record.name()))
}
