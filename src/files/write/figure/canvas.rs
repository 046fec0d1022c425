//! Shapes and text in SVG.

use crate::files::write::markup::escaped;

pub(super) const INK: &str = "#1c2430";
pub(super) const RULE: &str = "#dde1e6";
pub(super) const GREY: &str = "#c9ced6";
// After Okabe and Ito's colours, which stay apart in every kind of colour blindness.
pub(super) const BLUE: &str = "#0072b2";
pub(super) const ORANGE: &str = "#f3b645";
pub(super) const GREEN: &str = "#009e73";
pub(super) const PURPLE: &str = "#cc79a7";
pub(super) const SKY: &str = "#56b4e9";
pub(super) const VERMILION: &str = "#d55e00";

pub(super) const FONT_SIZE: f64 = 12.0;

/// Names are cut to this many characters.
const LONGEST_NAME: usize = 32;

pub(super) type Point = [f64; 2];

/// Which part of a text lies at its point.
#[derive(Clone, Copy)]
pub(super) enum Anchor {
    Start,
    Middle,
    End,
}

/// A rectangle, in pixels from the top left.
#[derive(Clone, Copy)]
pub(super) struct Area {
    pub(super) left: f64,
    pub(super) top: f64,
    pub(super) width: f64,
    pub(super) height: f64,
}

impl Area {
    pub(super) fn new([left, top]: Point, [width, height]: [f64; 2]) -> Self {
        Self {
            left,
            top,
            width,
            height,
        }
    }

    pub(super) fn right(self) -> f64 {
        self.left + self.width
    }

    pub(super) fn bottom(self) -> f64 {
        self.top + self.height
    }

    pub(super) fn attributes(self) -> String {
        let [x, y, width, height] = [self.left, self.top, self.width, self.height].map(short);
        format!(r#"x="{x}" y="{y}" width="{width}" height="{height}""#)
    }
}

/// A drawing on white.
pub(crate) struct Figure {
    title: String,
    size: [f64; 2],
    pub(super) body: String,
}

impl Figure {
    pub(super) fn new(title: &str, size: [f64; 2]) -> Self {
        Self {
            title: title.into(),
            size: size.map(f64::ceil),
            body: String::new(),
        }
    }

    /// A line of text, where there is nothing to draw.
    pub(crate) fn saying(text: &str) -> Self {
        let mut figure = Self::new(text, [text_width(text, FONT_SIZE) + 32.0, 40.0]);
        figure.text([16.0, 20.0], Anchor::Start, text);
        figure
    }

    pub(crate) fn markup(&self) -> String {
        let ([width, height], title, body) = (self.size, escaped(&self.title), &self.body);
        format!(
            r##"<svg xmlns="http://www.w3.org/2000/svg" xmlns:xlink="http://www.w3.org/1999/xlink" width="{width}" height="{height}" viewBox="0 0 {width} {height}" role="img" aria-label="{title}" font-family="Helvetica, Arial, sans-serif" font-size="{FONT_SIZE}" fill="{INK}"><rect width="{width}" height="{height}" fill="#fff"/>{body}</svg>"##
        )
    }

    pub(crate) fn beside(mut self, other: &Self) -> Self {
        let [width, height] = self.size;
        self.body += &format!(r#"<g transform="translate({width})">{}</g>"#, other.body);
        self.title += &format!("; {}", other.title);
        self.size = [width + other.size[0], height.max(other.size[1])];
        self
    }

    pub(super) fn above(mut self, other: Self) -> Self {
        let [width, height] = self.size;
        self.body += &format!(r#"<g transform="translate(0 {height})">{}</g>"#, other.body);
        self.size = [width.max(other.size[0]), height + other.size[1]];
        self
    }

    pub(crate) fn described(mut self, description: &str) -> Self {
        self.body = format!("<desc>{}</desc>{}", escaped(description), self.body);
        self
    }

    pub(super) fn rectangle(&mut self, area: Area, style: &str) {
        self.body += &format!("<rect {} {style}/>", area.attributes());
    }

    /// A rectangle that opens a pair in the page, and shows `tip` to the pointer.
    pub(super) fn link(&mut self, area: Area, style: &str, pair: usize, tip: &str) {
        let (place, tip) = (area.attributes(), escaped(tip));
        self.body +=
            &format!(r#"<rect {place} {style} data-pair="{pair}"><title>{tip}</title></rect>"#);
    }

    pub(super) fn stroke(&mut self, path: &str, colour: &str, width: f64, style: &str) {
        self.body += &format!(
            r#"<path d="{path}" fill="none" stroke="{colour}" stroke-width="{width}" {style}/>"#
        );
    }

    /// Draws within a group that has this style.
    pub(super) fn styled(&mut self, style: &str, draw: impl FnOnce(&mut Self)) {
        self.body += &format!("<g {style}>");
        draw(self);
        self.body += "</g>";
    }

    /// Writes a line of text, centred on the point's height.
    pub(super) fn text(&mut self, point: Point, anchor: Anchor, text: &str) {
        let [x, y] = point.map(short);
        self.placed_text(&format!(r#"x="{x}" y="{y}""#), anchor, text);
    }

    /// Writes a line of text that reads upwards.
    pub(super) fn upright_text(&mut self, point: Point, anchor: Anchor, text: &str) {
        let [x, y] = point.map(short);
        let place = format!(r#"transform="translate({x} {y}) rotate(-90)""#);
        self.placed_text(&place, anchor, text);
    }

    fn placed_text(&mut self, place: &str, anchor: Anchor, text: &str) {
        let (anchor, text) = (["start", "middle", "end"][anchor as usize], escaped(text));
        self.body += &format!(r#"<text {place} dy=".35em" text-anchor="{anchor}">{text}</text>"#);
    }

    /// A row of keys: each a line's colour and width, and its meaning.
    pub(super) fn legend(&mut self, [mut x, y]: Point, keys: &[(&str, f64, &str)]) {
        for &(colour, width, meaning) in keys {
            self.stroke(&line([[x, y], [x + 14.0, y]]), colour, width, "");
            self.text([x + 19.0, y], Anchor::Start, meaning);
            x += 30.0 + text_width(meaning, FONT_SIZE);
        }
    }
}

/// A coordinate with no more digits than print can show.
pub(super) fn short(value: f64) -> f64 {
    (value * 10.0).round() / 10.0
}

/// The path through some points.
pub(super) fn line(points: impl IntoIterator<Item = Point>) -> String {
    let mut points = Vec::from_iter(points.into_iter().map(|point| point.map(short)));
    points.dedup();
    let commands = std::iter::once('M').chain(std::iter::repeat(' '));
    (commands
        .zip(points)
        .map(|(command, [x, y])| format!("{command}{x} {y}")))
    .collect()
}

/// A generous guess, since the font is the reader's.
pub(super) fn text_width(text: &str, font_size: f64) -> f64 {
    let ems = text.chars().map(|letter| match letter {
        'i' | 'j' | 'l' | 't' | 'f' | 'r' | 'I' | ' ' | '.' | ',' | '|' | '/' | '(' | ')' => 0.33,
        'm' | 'w' | 'M' | 'W' | '%' | '@' | '\u{100}'.. => 1.0,
        'A'..='Z' => 0.74,
        _ => 0.58,
    });
    font_size * ems.sum::<f64>()
}

/// The name, without its middle if it is long: names tend to differ at their ends.
pub(super) fn shortened(name: &str) -> String {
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
