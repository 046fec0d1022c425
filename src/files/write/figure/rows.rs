//! The layout of a map: named rows, with positions across.

use super::axis::Scale;
use super::canvas::{Anchor, Area, FONT_SIZE, Figure, RULE, line, shortened, text_width};
use crate::files::write::markup::counted;

const WIDTH: f64 = 760.0;

/// More rows than this have no names, and share a fixed height.
const MOST_NAMED: usize = 120;
const CROWDED_HEIGHT: f64 = 900.0;

/// A map that is taller than this has its positions above too, where a screen shows them.
const TALL: f64 = 500.0;

/// Starts a figure with a row of keys: each a colour and its meaning.
pub(super) fn keyed(title: &str, keys: &[(&str, &str)], margin: f64) -> Figure {
    let keys = Vec::from_iter(keys.iter().map(|&(colour, meaning)| (colour, 9.0, meaning)));
    let width: f64 = keys
        .iter()
        .map(|key| 30.0 + text_width(key.2, FONT_SIZE))
        .sum();
    let mut figure = Figure::new(title, [margin + width, 26.0]);
    figure.legend([margin, 14.0], &keys);
    figure
}

/// The room left of the rows for some names.
pub(super) fn margin<'a>(names: impl Iterator<Item = &'a str>) -> f64 {
    let widths = names
        .take(MOST_NAMED)
        .map(|name| text_width(&shortened(name), FONT_SIZE));
    widths.fold(FONT_SIZE, f64::max) + 18.0
}

pub(super) struct Rows {
    pub(super) area: Area,
    pub(super) pitch: f64,
    scale: Scale,
}

impl Rows {
    /// Along a sequence of this `length`, with rows up to `pitch` apart.
    pub(super) fn new(count: usize, pitch: f64, length: usize, margin: f64) -> Self {
        let pitch = match count {
            ..=MOST_NAMED => (CROWDED_HEIGHT / count as f64).clamp(10.0, pitch).floor(),
            _ => CROWDED_HEIGHT / count as f64,
        };
        let height = pitch * count as f64;
        Self {
            area: Area::new(
                [margin, if height > TALL { 30.0 } else { 6.0 }],
                [WIDTH, height],
            ),
            pitch,
            scale: Scale::whole_numbers(0, length),
        }
    }

    pub(super) fn x(&self, position: usize) -> f64 {
        self.area.left + self.area.width * self.scale.fraction(position as f64)
    }

    pub(super) fn middle(&self, row: usize) -> f64 {
        self.area.top + (row as f64 + 0.5) * self.pitch
    }

    /// With the axis, and for each row its name and a line of its length. `noun` is what a row shows.
    pub(super) fn figure(
        &self,
        rows: &[(&str, usize)],
        noun: &str,
        axis: &str,
        right_margin: f64,
    ) -> Figure {
        let mut figure = Figure::new(
            "",
            [self.area.right() + right_margin, self.area.bottom() + 54.0],
        );
        if rows.len() > MOST_NAMED {
            let middle = [
                self.area.left - 14.0,
                self.area.top + self.area.height / 2.0,
            ];
            figure.upright_text(middle, Anchor::Middle, &counted(rows.len(), noun));
        } else {
            let lines = (0..).zip(rows).map(|(row, &(_, length))| {
                line([0, length].map(|at| [self.x(at), self.middle(row)]))
            });
            figure.stroke(&String::from_iter(lines), RULE, 1.0, "");
            figure.styled(
                &format!(r#"font-size="{}""#, FONT_SIZE.min(self.pitch - 1.0)),
                |figure| {
                    for (row, (name, _)) in rows.iter().enumerate() {
                        figure.text(
                            [self.area.left - 8.0, self.middle(row)],
                            Anchor::End,
                            &shortened(name),
                        );
                    }
                },
            );
        }
        let below = Area {
            height: self.area.height + 4.0,
            ..self.area
        };
        self.scale.draw_below(&mut figure, below, axis);
        if self.area.height > TALL {
            (self.scale).draw_ticks(&mut figure, self.area, self.area.top - 4.0, -1.0);
        }
        figure
    }
}
