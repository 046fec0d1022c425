//! Keeps users' text from acting as anything but text.

use std::collections::{HashMap, HashSet};

use crate::comparison::entry::Entry;
use crate::values::printable::printable;
use crate::values::sequence::all_pass;

/// Whether a character would break a line or a field, or steer a terminal.
pub(super) fn is_hidden(letter: char) -> bool {
    !letter.is_ascii_graphic() && {
        let mut buffer = [0; 4];
        let text = letter.encode_utf8(&mut buffer);
        printable(text) != *text
    }
}

/// Appends a letter of an alignment view, where each takes one place.
pub(super) fn write_glyph(letter: char, out: &mut Vec<u8>) {
    let glyph = match letter {
        // Unicode's pictures of the control characters.
        '\0'..='\x1f' => char::from_u32(0x2400 + u32::from(letter)),
        _ => Some(letter).filter(|&letter| !is_hidden(letter)),
    };
    let glyph = glyph.unwrap_or(char::REPLACEMENT_CHARACTER);
    out.extend_from_slice(glyph.encode_utf8(&mut [0; 4]).as_bytes());
}

/// The text as a cell of a tab-separated table, if that differs. A leading apostrophe keeps a
/// spreadsheet from taking it for a formula, and a table reader from taking it for a quotation.
pub(super) fn cell(text: &str) -> Option<String> {
    let is_plain = all_pass(text.as_bytes(), |byte| byte.is_ascii_graphic());
    let start = if is_plain { text } else { text.trim_start() };
    if start.starts_with(['=', '+', '-', '@', '"']) {
        return Some(format!("'{}", printable(text)));
    }
    (!is_plain && text.contains(is_hidden)).then(|| printable(text))
}

/// The name as one printable word with `_` for `reserved` characters, if that differs.
pub(super) fn word(name: &str, reserved: &[char]) -> Option<String> {
    if name.is_empty() {
        return Some(UNNAMED.into());
    }
    let is_reserved = |letter: char| letter.is_whitespace() || reserved.contains(&letter);
    name.contains(|letter| is_hidden(letter) || is_reserved(letter))
        .then(|| printable(name).replace(is_reserved, "_"))
}

/// Stands for the empty name where a format needs one.
pub(super) const UNNAMED: &str = "unnamed";

/// Numbers repeated labels, except where `is_same` as the first of that label.
pub(super) fn make_unique(entries: &mut [Entry], is_same: impl Fn(&Entry, &Entry) -> bool) {
    let labels = Vec::from_iter(entries.iter().map(Entry::label));
    let numbered = numbered_repeats(&labels, |first, later| {
        is_same(&entries[first], &entries[later])
    });
    for (entry, numbered) in entries.iter_mut().zip(numbered) {
        if numbered.is_some() {
            entry.rename(numbered);
        }
    }
}

/// A new name for each repeat: `x`, `x_2`, `x_3`. `is_same` takes the index of the first and of the repeat.
pub(super) fn numbered_repeats(
    names: &[&str],
    is_same: impl Fn(usize, usize) -> bool,
) -> Vec<Option<String>> {
    let mut taken: HashSet<String> = names.iter().map(|&name| name.into()).collect();
    let mut seen = HashMap::new();
    let numbered = |(index, name): (usize, &&str)| {
        let (first, number) = seen.entry(name.to_string()).or_insert((index, 1));
        if *first == index || is_same(*first, index) {
            return None;
        }
        let mut candidates = std::iter::repeat_with(|| {
            *number += 1;
            format!("{name}_{number}")
        });
        candidates.find(|numbered| taken.insert(numbered.clone()))
    };
    names.iter().enumerate().map(numbered).collect()
}
