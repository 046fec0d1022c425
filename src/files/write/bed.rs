//! The place of each hit on its target, in the six standard fields of BED.

use std::ops::Range;

use super::formatter::Formatter;
use super::rows::write_placed;
use super::{number, text};
use crate::comparison::entry::Entry;
use crate::comparison::view::{Group, HitView};
use crate::{Error, Role};

/// Readers pass over a line that starts with one of these, in any case.
const HEADINGS: [&str; 6] = ["#", "!", ">", "track", "browser", "visibility"];

/// The highest score that the format allows.
const TOP_SCORE: f64 = 1000.0;

pub(crate) struct Bed;

impl Formatter for Bed {
    fn label(&self, name: &str) -> Option<String> {
        text::word(name, &[])
    }

    fn settle_targets(&self, targets: &mut [Entry]) {
        disarm(targets);
    }

    fn has_keys(&self) -> bool {
        true
    }

    fn body(&self, group: &Group, out: &mut Vec<u8>) -> Result<(), Error> {
        write_placed(group, out, write_line);
        Ok(())
    }
}

fn write_line(hit: &HitView, out: &mut Vec<u8>) {
    let span = hit.span(Role::Target);
    out.extend_from_slice(hit.target.label_bytes());
    number::tabbed([span.start, span.end], out);
    out.push(b'\t');
    out.extend_from_slice(hit.query.label_bytes());
    number::tabbed(
        [hit.found.score.to_f64().round().clamp(0.0, TOP_SCORE) as usize],
        out,
    );
    out.extend([b'\t', hit.found.strand.symbol(), b'\n']);
}

/// Puts `_` before each name that would turn its line into a heading, or in place of its `#`.
pub(super) fn disarm(targets: &mut [Entry]) {
    for target in targets {
        let label = target.label();
        let opens = |word: &&str| {
            label
                .get(..word.len())
                .is_some_and(|start| start.eq_ignore_ascii_case(word))
        };
        if HEADINGS.iter().any(opens) {
            target.rename(Some(format!(
                "_{}",
                label.strip_prefix('#').unwrap_or(label)
            )));
        }
    }
}

/// Readers misplace or refuse an empty interval, so it takes in the base after it, or else before it.
pub(super) fn interval(range: Range<usize>, length: usize) -> Option<Range<usize>> {
    let start = range.start.min(length.checked_sub(1)?);
    Some(if range.is_empty() {
        start..start + 1
    } else {
        range
    })
}
