//! The figures, as SVG that needs no style sheet. The page and `--format svg` show the same ones.

mod axis;
mod dot_plot;
mod heat_map;
mod histogram;
mod identity_plot;
mod tree;
mod words;

pub(super) use dot_plot::dot_plot;
pub(super) use heat_map::HeatMap;
pub(super) use histogram::histogram;
pub(super) use identity_plot::identity_plot;

use super::markup::escaped;

const INK: &str = "#1c2430";
const RULE: &str = "#dde1e6";
// After Okabe and Ito's colours, which stay apart in every kind of colour blindness.
const BLUE: &str = "#0072b2";
const ORANGE: &str = "#f3b645";
const VERMILION: &str = "#d55e00";

const FONT_SIZE: f64 = 12.0;

/// Names are cut to this many characters.
const LONGEST_NAME: usize = 32;

type Point = [f64; 2];

/// Which part of a text lies at its point.
#[derive(Clone, Copy)]
enum Anchor {
    Start,
    Middle,
    End,
}

/// A rectangle, in pixels from the top left.
#[derive(Clone, Copy)]
struct Area {
    left: f64,
    top: f64,
    width: f64,
    height: f64,
}

impl Area {
    fn new([left, top]: Point, [width, height]: [f64; 2]) -> Self {
        Self {
            left,
            top,
            width,
            height,
        }
    }

    fn right(self) -> f64 {
        self.left + self.width
    }

    fn bottom(self) -> f64 {
        self.top + self.height
    }

    fn attributes(self) -> String {
        let [x, y, width, height] = [self.left, self.top, self.width, self.height].map(short);
        format!(r#"x="{x}" y="{y}" width="{width}" height="{height}""#)
    }
}

/// A drawing on white.
pub(super) struct Figure {
    title: String,
    size: [f64; 2],
    body: String,
}

impl Figure {
    fn new(title: &str, size: [f64; 2]) -> Self {
        Self {
            title: title.into(),
            size: size.map(f64::ceil),
            body: String::new(),
        }
    }

    pub(super) fn markup(&self) -> String {
        let ([width, height], title, body) = (self.size, escaped(&self.title), &self.body);
        format!(
            r##"<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="{width}" height="{height}" viewBox="0 0 {width} {height}" role="img" aria-label="{title}" font-family="Helvetica, Arial, sans-serif" font-size="{FONT_SIZE}" fill="{INK}"><rect width="{width}" height="{height}" fill="#fff"/>{body}</svg>"##
        )
    }

    pub(super) fn beside(mut self, other: &Self) -> Self {
        let [width, height] = self.size;
        self.body += &format!(r#"<g transform="translate({width})">{}</g>"#, other.body);
        self.title += &format!("; {}", other.title);
        self.size = [width + other.size[0], height.max(other.size[1])];
        self
    }

    pub(super) fn described(mut self, description: &str) -> Self {
        self.body = format!("<desc>{}</desc>{}", escaped(description), self.body);
        self
    }

    fn rectangle(&mut self, area: Area, style: &str) {
        self.body += &format!("<rect {} {style}/>", area.attributes());
    }

    fn stroke(&mut self, path: &str, colour: &str, width: f64, style: &str) {
        self.body += &format!(
            r#"<path d="{path}" fill="none" stroke="{colour}" stroke-width="{width}" {style}/>"#
        );
    }

    /// Draws within a group that has this style.
    fn styled(&mut self, style: &str, draw: impl FnOnce(&mut Self)) {
        self.body += &format!("<g {style}>");
        draw(self);
        self.body += "</g>";
    }

    /// Writes a line of text, centred on the point's height.
    fn text(&mut self, point: Point, anchor: Anchor, text: &str) {
        let [x, y] = point.map(short);
        self.placed_text(&format!(r#"x="{x}" y="{y}""#), anchor, text);
    }

    /// Writes a line of text that reads upwards.
    fn upright_text(&mut self, point: Point, anchor: Anchor, text: &str) {
        let [x, y] = point.map(short);
        let place = format!(r#"transform="translate({x} {y}) rotate(-90)""#);
        self.placed_text(&place, anchor, text);
    }

    fn placed_text(&mut self, place: &str, anchor: Anchor, text: &str) {
        let (anchor, text) = (["start", "middle", "end"][anchor as usize], escaped(text));
        self.body += &format!(r#"<text {place} dy=".35em" text-anchor="{anchor}">{text}</text>"#);
    }

    /// A row of keys: each a line's colour and width, and its meaning.
    fn legend(&mut self, [mut x, y]: Point, keys: &[(&str, f64, &str)]) {
        for &(colour, width, meaning) in keys {
            self.stroke(&line([[x, y], [x + 14.0, y]]), colour, width, "");
            self.text([x + 19.0, y], Anchor::Start, meaning);
            x += 30.0 + text_width(meaning, FONT_SIZE);
        }
    }
}

/// A coordinate with no more digits than print can show.
fn short(value: f64) -> f64 {
    (value * 10.0).round() / 10.0
}

/// The path through some points.
fn line(points: impl IntoIterator<Item = Point>) -> String {
    let mut points = Vec::from_iter(points.into_iter().map(|point| point.map(short)));
    points.dedup();
    let commands = std::iter::once('M').chain(std::iter::repeat(' '));
    (commands
        .zip(points)
        .map(|(command, [x, y])| format!("{command}{x} {y}")))
    .collect()
}

/// A generous guess, since the font is the reader's.
fn text_width(text: &str, font_size: f64) -> f64 {
    let ems = text.chars().map(|letter| match letter {
        'i' | 'j' | 'l' | 't' | 'f' | 'r' | 'I' | ' ' | '.' | ',' | '|' | '/' | '(' | ')' => 0.33,
        'm' | 'w' | 'M' | 'W' | '%' | '@' | '\u{100}'.. => 1.0,
        'A'..='Z' => 0.74,
        _ => 0.58,
    });
    font_size * ems.sum::<f64>()
}

/// The name, without its middle if it is long: names tend to differ at their ends.
fn shortened(name: &str) -> String {
    let letters = Vec::from_iter(crate::values::printable::printable(name).chars());
    if letters.len() <= LONGEST_NAME {
        return String::from_iter(letters);
    }
    let (start, end) = (
        &letters[..LONGEST_NAME / 2],
        &letters[letters.len() + 1 - LONGEST_NAME / 2..],
    );
    start.iter().chain(&['…']).chain(end).collect()
}
