//! Users' text, made safe to show.

/// The text with an escape for each character that could steer a terminal or reorder a line.
///
/// ```
/// assert_eq!(seqcmp::printable("a\tb"), r"a\tb");
/// ```
pub fn printable(text: &str) -> String {
    let mut shown = String::with_capacity(text.len());
    for character in text.chars() {
        if character.is_control()
            || matches!(character, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}')
        {
            shown.extend(character.escape_default());
        } else {
            shown.push(character);
        }
    }
    shown
}

/// As much of a text as a message needs.
pub(crate) fn excerpt(text: &str) -> String {
    match text.char_indices().nth(80) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text.to_owned(),
    }
}

/// File, line and record, as far as they are known. Line 0 is no line.
pub(crate) fn place(file: &str, line: u64, name: Option<&str>) -> String {
    printable(&match (line, name) {
        (0, None) => file.to_owned(),
        (0, Some(name)) => format!("{file}, {}", excerpt(name)),
        (_, None) => format!("{file}, line {line}"),
        (_, Some(name)) => format!("{file}, line {line}, record \"{}\"", excerpt(name)),
    })
}
