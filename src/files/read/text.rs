//! Bytes as characters, and characters as parts of a message.

use std::borrow::Cow;

/// UTF-8 if it is valid, or else Latin-1 with the additions of Windows.
pub(super) fn decode(bytes: &[u8]) -> Cow<'_, str> {
    match str::from_utf8(bytes) {
        Ok(text) => Cow::Borrowed(text),
        Err(_) => {
            encoding_rs::WINDOWS_1252
                .decode_without_bom_handling(bytes)
                .0
        }
    }
}

/// The first character, in UTF-8 or else Latin-1, and the bytes after it.
#[inline]
pub(super) fn split_character(bytes: &[u8]) -> Option<(char, &[u8])> {
    let (&first, rest) = bytes.split_first()?;
    if !first.is_ascii()
        && let Some(chunk) = bytes[..bytes.len().min(4)].utf8_chunks().next()
        && let Some(character) = chunk.valid().chars().next()
    {
        return Some((character, &bytes[character.len_utf8()..]));
    }
    Some((char::from(first), rest))
}

/// White space of any width, a byte-order mark, or the end-of-file mark of DOS.
#[inline]
pub(super) fn is_space(character: char) -> bool {
    character.is_whitespace() || matches!(character, '\u{feff}' | '\u{200b}' | '\u{1a}')
}

#[inline]
pub(super) fn trim_start(mut bytes: &[u8]) -> &[u8] {
    while let Some((character, rest)) = split_character(bytes)
        && is_space(character)
    {
        bytes = rest;
    }
    bytes
}

/// Whether `stray` gives zero for every byte. Whole vectors are tested, the last one overlapping,
/// because on a line of 60 letters a loop over the remainder would take most of the time.
#[inline]
pub(super) fn none_stray(bytes: &[u8], stray: impl Fn(u8) -> u8) -> bool {
    let clean = |chunk: &[u8; 16]| chunk.map(&stray) == [0; 16];
    match bytes.last_chunk() {
        Some(last) => clean(last) && bytes.as_chunks().0.iter().all(clean),
        None => bytes.iter().all(|&byte| stray(byte) == 0),
    }
}

#[inline]
pub(super) fn all_within(bytes: &[u8], low: u8, high: u8) -> bool {
    none_stray(bytes, |byte| {
        byte.wrapping_sub(low).saturating_sub(high - low)
    })
}

/// As much of a text as a message needs.
pub(super) fn excerpt(text: &str) -> String {
    match text.char_indices().nth(80) {
        Some((end, _)) => format!("{}...", &text[..end]),
        None => text.to_owned(),
    }
}
