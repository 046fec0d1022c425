//! Text and numbers for HTML and SVG.

use crate::values::printable::printable;

/// The text as the content of an element or of a quoted attribute.
pub(super) fn escaped(text: &str) -> String {
    let mut markup = String::with_capacity(text.len());
    for letter in printable(text).chars() {
        match letter {
            '&' | '<' | '>' | '"' | '\'' => markup += &format!("&#{};", u32::from(letter)),
            // XML has no way to hold these two.
            '\u{fffe}' | '\u{ffff}' => markup.extend(letter.escape_default()),
            _ => markup.push(letter),
        }
    }
    markup
}

/// With commas between the thousands.
pub(super) fn grouped(number: usize) -> String {
    match number / 1000 {
        0 => number.to_string(),
        thousands => format!("{},{:03}", grouped(thousands), number % 1000),
    }
}

/// A number with its noun, such as "1 pair" or "1,200 pairs".
pub(super) fn counted(number: usize, noun: &str) -> String {
    match (number, noun.strip_suffix('y')) {
        (1, _) => format!("1 {noun}"),
        (_, Some(stem)) => format!("{} {stem}ies", grouped(number)),
        (_, None) => format!("{} {noun}s", grouped(number)),
    }
}

/// A percentage with so many decimal places. Only the whole shows as 100.
pub(super) fn percent(value: f64, places: usize) -> String {
    let below_whole = 100.0 - 0.1_f64.powi(places as i32);
    let shown = if value < 100.0 {
        value.min(below_whole)
    } else {
        value
    };
    format!("{shown:.places$}")
}
