//! The layout of a heat map: cells, trees, names and legend.

use base64::prelude::{BASE64_STANDARD, Engine};
use colorous::{Color, VIRIDIS};

use super::cells::{Heading, HeatMap};
use crate::Alphabet;
use crate::files::write::figure::axis::{Scale, round_step};
use crate::files::write::figure::canvas::{
    Anchor, Area, FONT_SIZE, Figure, GREY, INK, line, shortened, text_width,
};
use crate::files::write::markup::{counted, grouped, percent};

const TREE_DEPTH: f64 = 110.0;
const TREE_GAP: f64 = 8.0;
const MARGIN: f64 = 16.0;
const TRACK_WIDTH: f64 = 64.0;
const LEGEND_WIDTH: f64 = 220.0;
const LEGEND_HEIGHT: f64 = 64.0;

/// With more rows or columns than this, they have no names.
const MOST_NAMES: usize = 120;

/// With more cells than this, they are drawn as one image.
const MOST_SHAPES: usize = 4096;

/// Cells that are at least this wide show their value.
const ROOM_FOR_VALUE: f64 = 34.0;

/// The colours of the scale; the next index stands for a missing pair.
const SHADES: u8 = 255;
const MISSING: Color = Color {
    r: 228,
    g: 228,
    b: 228,
};

fn shade(scale: Scale, cell: Option<f32>) -> u8 {
    let fraction = |identity| scale.fraction(f64::from(identity)).clamp(0.0, 1.0);
    cell.map_or(SHADES, |identity| {
        (fraction(identity) * f64::from(SHADES - 1)).round() as u8
    })
}

fn colour(shade: u8) -> Color {
    match shade {
        SHADES => MISSING,
        _ => VIRIDIS.eval_rational(shade.into(), SHADES.into()),
    }
}

fn fill(shade: u8) -> String {
    format!(
        r##"fill="#{:x}" shape-rendering="crispEdges""##,
        colour(shade)
    )
}

impl Heading<'_> {
    /// The size of one row or column.
    fn pitch(&self) -> f64 {
        match self.entries.len() {
            count @ ..=MOST_NAMES => (660.0 / count as f64).clamp(8.0, 48.0).floor(),
            count => 760.0 / count as f64,
        }
    }

    fn extent(&self) -> f64 {
        self.pitch() * self.entries.len() as f64
    }

    fn font_size(&self) -> f64 {
        (0.85 * self.pitch()).min(FONT_SIZE).round()
    }

    /// Each name with the offset of its middle. If they do not fit, their number.
    fn names(&self, noun: &str) -> Result<Vec<(f64, String)>, String> {
        if self.entries.len() > MOST_NAMES {
            return Err(counted(self.entries.len(), noun));
        }
        let middles = (0..).map(|at| (f64::from(at) + 0.5) * self.pitch());
        Ok(middles
            .zip(
                self.entries
                    .iter()
                    .map(|entry| shortened(entry.record.name())),
            )
            .collect())
    }

    fn room_for_names(&self) -> f64 {
        let names = self.names("").unwrap_or_default();
        let widths = names
            .iter()
            .map(|(_, name)| text_width(name, self.font_size()));
        widths.fold(FONT_SIZE, f64::max) + 6.0 + MARGIN
    }

    fn tree_scale(&self) -> Scale {
        let height = self.tree.height().max(0.001);
        // Labels with decimals take more room.
        let step = round_step(height / if height < 4.5 { 2.5 } else { 4.5 });
        Scale {
            low: 0.0,
            high: height,
            step,
        }
    }

    fn branch_width(&self) -> f64 {
        if self.entries.len() > MOST_NAMES {
            0.5
        } else {
            1.0
        }
    }
}

impl HeatMap<'_> {
    pub(in crate::files::write) fn draw(&self) -> Figure {
        let (rows, columns) = (&self.rows, &self.columns);
        let has_top_tree = !self.is_square && columns.entries.len() > 1;
        let top = LEGEND_HEIGHT
            + if has_top_tree {
                TREE_DEPTH / 2.0 + TREE_GAP
            } else {
                0.0
            };
        let area = Area::new(
            [MARGIN + TREE_DEPTH + TREE_GAP, top],
            [columns.extent(), rows.extent()],
        );
        let has_gaps = self.cells.contains(&None);
        let legend_right = area.left + LEGEND_WIDTH + if has_gaps { 130.0 } else { 2.0 * MARGIN };
        let size = [
            (area.right() + self.room_for_track() + rows.room_for_names()).max(legend_right),
            area.bottom() + columns.room_for_names().max(56.0),
        ];
        let mut figure = Figure::new("Heat map of identities, ordered by clustering", size);
        let scale = Scale::percentages(self.cells.iter().flatten().map(|&cell| f64::from(cell)));
        draw_legend(
            &mut figure,
            area.left,
            scale,
            has_gaps.then_some(self.blank),
        );
        // The page colours these anew, by thresholds.
        figure.styled(r#"class="shades""#, |figure| {
            match self.cells.len() > MOST_SHAPES {
                true => self.draw_image(figure, area, scale),
                false => self.draw_shapes(figure, area, scale),
            }
        });
        if let Some(alphabet) = self.track {
            self.draw_track(&mut figure, area, alphabet);
        }
        self.draw_names(&mut figure, area);
        if rows.entries.len() > 1 {
            self.draw_row_tree(&mut figure, area);
        }
        if has_top_tree {
            let depth = |distance| TREE_DEPTH / 2.0 * columns.tree_scale().fraction(distance);
            let place = |at, distance| {
                [
                    area.left + at * columns.pitch(),
                    top - TREE_GAP - depth(distance),
                ]
            };
            figure.stroke(&columns.tree.path(place), INK, columns.branch_width(), "");
        }
        // The page finds the cells by this frame.
        figure.rectangle(area, r#"class="cells" fill="none""#);
        figure
    }

    fn draw_shapes(&self, figure: &mut Figure, area: Area, scale: Scale) {
        let (width, size) = (
            self.columns.entries.len(),
            [self.columns.pitch(), self.rows.pitch()],
        );
        let places = if scale.step < 0.5 { 2 } else { 1 };
        for (index, &cell) in self.cells.iter().enumerate() {
            let x = area.left + (index % width) as f64 * size[0];
            let y = area.top + (index / width) as f64 * size[1];
            let shade = shade(scale, cell);
            figure.rectangle(Area::new([x, y], size), &fill(shade));
            if let Some(identity) =
                cell.filter(|_| size[0] >= ROOM_FOR_VALUE && size[1] >= FONT_SIZE)
            {
                let ink = if shade < SHADES / 2 { "#fff" } else { "#000" };
                let text = if identity < 100.0 {
                    percent(identity.into(), places)
                } else {
                    "100".into()
                };
                figure.styled(&format!(r#"fill="{ink}" font-size="11""#), |figure| {
                    figure.text(
                        [x + size[0] / 2.0, y + size[1] / 2.0],
                        Anchor::Middle,
                        &text,
                    );
                });
            }
        }
    }

    fn draw_image(&self, figure: &mut Figure, area: Area, scale: Scale) {
        let (width, height) = (self.columns.entries.len(), self.rows.entries.len());
        // Several pixels to a cell keep the edges sharp in viewers that smooth every image.
        let [across, down] = [width, height].map(|cells| (1500 / cells).max(1));
        let mut pixels = Vec::new();
        for row in self.cells.chunks(width) {
            let start = pixels.len();
            for &cell in row {
                pixels.resize(pixels.len() + across, shade(scale, cell));
            }
            (1..down).for_each(|_| pixels.extend_from_within(start..start + width * across));
        }
        let mut image = Vec::new();
        let mut encoder =
            png::Encoder::new(&mut image, (width * across) as u32, (height * down) as u32);
        encoder.set_deflate_compression(png::DeflateCompression::Level(2));
        encoder.set_filter(png::Filter::Up);
        encoder.set_color(png::ColorType::Indexed);
        encoder.set_palette(Vec::from_iter(
            (0..=SHADES).flat_map(|shade| colour(shade).into_array()),
        ));
        (encoder
            .write_header()
            .and_then(|mut writer| writer.write_image_data(&pixels)))
        .expect("the pixels fill the image, and memory takes any write");
        figure.body += &format!(
            r#"<image {} preserveAspectRatio="none" xlink:href="data:image/png;base64,{}"/>"#,
            area.attributes(),
            BASE64_STANDARD.encode(image)
        );
    }

    fn room_for_track(&self) -> f64 {
        self.track.map_or(0.0, |_| TRACK_WIDTH + 8.0)
    }

    /// Beside each row, a bar of its length, of which the uncalled part is pale.
    fn draw_track(&self, figure: &mut Figure, area: Area, alphabet: Alphabet) {
        let (entries, pitch, left) = (&self.rows.entries, self.rows.pitch(), area.right() + 8.0);
        let longest = entries
            .iter()
            .map(|entry| entry.len())
            .max()
            .unwrap_or(0)
            .max(1);
        let bars = |letters: &dyn Fn(&[u8]) -> usize| {
            String::from_iter((0..).zip(entries).map(|(row, entry)| {
                let (y, share) = (
                    area.top + (f64::from(row) + 0.5) * pitch,
                    letters(entry.record.letters()) as f64 / longest as f64,
                );
                line([[left, y], [left + TRACK_WIDTH * share, y]])
            }))
        };
        let thickness = if pitch < 8.0 {
            pitch
        } else {
            (0.6 * pitch).min(12.0)
        };
        figure.stroke(&bars(&<[u8]>::len), GREY, thickness, "");
        figure.stroke(
            &bars(&|letters| alphabet.count_called(letters)),
            "#596373",
            thickness,
            "",
        );
        figure.styled(r#"font-size="10""#, |figure| {
            figure.text(
                [left, area.top - 19.0],
                Anchor::Start,
                &format!("Length, to {}", grouped(longest)),
            );
            figure.text([left, area.top - 7.0], Anchor::Start, "(pale: missing)");
        });
    }

    fn draw_names(&self, figure: &mut Figure, area: Area) {
        let nouns = if self.is_square {
            ["sequence"; 2]
        } else {
            ["query", "target"]
        };
        let (right, below) = (
            area.right() + self.room_for_track() + 6.0,
            area.bottom() + 6.0,
        );
        let font = |lanes: &Heading| format!(r#"font-size="{}""#, lanes.font_size());
        match self.rows.names(nouns[0]) {
            Ok(names) => figure.styled(&font(&self.rows), |figure| {
                for (offset, name) in names {
                    figure.text([right, area.top + offset], Anchor::Start, &name);
                }
            }),
            Err(count) => figure.upright_text(
                [right + 8.0, area.top + area.height / 2.0],
                Anchor::Middle,
                &count,
            ),
        }
        match self.columns.names(nouns[1]) {
            Ok(names) => figure.styled(&font(&self.columns), |figure| {
                for (offset, name) in names {
                    figure.upright_text([area.left + offset, below], Anchor::End, &name);
                }
            }),
            Err(count) => figure.text(
                [area.left + area.width / 2.0, below + 10.0],
                Anchor::Middle,
                &count,
            ),
        }
    }

    fn draw_row_tree(&self, figure: &mut Figure, area: Area) {
        let (rows, scale) = (&self.rows, self.rows.tree_scale());
        let x = |fraction: f64| area.left - TREE_GAP - TREE_DEPTH * fraction;
        let place = |at, distance| [x(scale.fraction(distance)), area.top + at * rows.pitch()];
        figure.stroke(&rows.tree.path(place), INK, rows.branch_width(), "");
        let y = area.bottom() + 6.0;
        let mut axis = line([[x(0.0), y], [x(1.0), y]]);
        figure.styled(r#"font-size="10""#, |figure| {
            for (fraction, label) in scale.ticks() {
                axis += &line([[x(fraction), y], [x(fraction), y + 4.0]]);
                let label = if fraction == 0.0 { "0" } else { &label };
                figure.text([x(fraction), y + 12.0], Anchor::Middle, label);
            }
            let title = if self.is_square {
                "100 − identity (%)"
            } else {
                "RMS difference (%)"
            };
            figure.text([x(0.5), y + 27.0], Anchor::Middle, title);
        });
        figure.stroke(&axis, INK, 0.7, "");
    }
}

fn draw_legend(figure: &mut Figure, left: f64, scale: Scale, blank: Option<&str>) {
    const STRIPES: u8 = 110;
    let (top, height, width) = (24.0, 11.0, LEGEND_WIDTH / f64::from(STRIPES));
    figure.text([left, 13.0], Anchor::Start, "Identity (%)");
    figure.styled(
        &format!(
            r#"class="stripes" data-low="{}" data-high="{}""#,
            scale.low, scale.high
        ),
        |figure| {
            for stripe in 0..STRIPES {
                let shade = f64::from(SHADES - 1) * f64::from(stripe) / f64::from(STRIPES - 1);
                let area = Area::new([left + f64::from(stripe) * width, top], [width, height]);
                figure.rectangle(area, &fill(shade.round() as u8));
            }
        },
    );
    let mut marks = String::new();
    figure.styled(r#"font-size="10""#, |figure| {
        for (fraction, label) in scale.ticks() {
            let x = left + fraction * LEGEND_WIDTH;
            marks += &line([[x, top + height], [x, top + height + 3.0]]);
            figure.text([x, top + height + 11.0], Anchor::Middle, &label);
        }
    });
    figure.stroke(&marks, INK, 0.7, "");
    if let Some(blank) = blank {
        let x = left + LEGEND_WIDTH + 24.0;
        figure.rectangle(Area::new([x, top], [height; 2]), &fill(SHADES));
        figure.text([x + height + 5.0, top + height / 2.0], Anchor::Start, blank);
    }
}
