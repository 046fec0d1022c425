//! Bytes as characters.

use std::borrow::Cow;

use crate::values::sequence::all_pass;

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

pub(super) fn is_residue_or_gap(byte: u8) -> bool {
    byte.is_ascii_alphabetic() || b"*?-.~_!#".contains(&byte)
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

#[inline(always)]
pub(super) fn all_within(bytes: &[u8], low: u8, high: u8) -> bool {
    all_pass(bytes, |byte| byte.wrapping_sub(low) <= high - low)
}
