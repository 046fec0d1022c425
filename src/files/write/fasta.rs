//! Aligned FASTA: two gapped records for each pair, or the common subsequence.

use super::columns::Column;
use super::formatter::Formatter;
use super::rows::{index_in, write_each};
use super::style::Style;
use super::text;
use crate::comparison::view::{Group, HitView};
use crate::{Error, Measure, Role};

const DEFAULT_WIDTH: usize = 60;

pub(crate) struct Fasta(pub(crate) Style);

impl Formatter for Fasta {
    fn label(&self, name: &str) -> Option<String> {
        text::word(name, &[])
    }

    fn body(&self, group: &Group, out: &mut Vec<u8>) -> Result<(), Error> {
        let width = self.0.line_width(DEFAULT_WIDTH);
        write_each(group, out, |hit, out| {
            if group.plan.aligner.measure() == Measure::Lcs {
                let title = format!("{}/{}", hit.query.label(), hit.target.label());
                write_title(&title, hit.is_reversed(Role::Query), out);
                return write_lines(Column::Lcs.text(hit).chars(), width, out);
            }
            for role in [Role::Query, Role::Target] {
                write_title(&title(hit, role), hit.is_reversed(role), out);
                let letters = hit.letters(role);
                let gapped = (hit.shown_columns())
                    .map(|column| index_in(column, role).map_or('-', |at| letters.at(at)));
                write_lines(gapped, width, out);
            }
        });
        Ok(())
    }
}

/// The name, and the part of the sequence that the record holds.
fn title(hit: &HitView, role: Role) -> String {
    let entry = hit.entry(role);
    let [start, end] = if hit.shows_overhangs() && hit.wrapping() != Some(role) {
        [entry.len().min(1), entry.len()]
    } else {
        hit.coordinates(role)
    };
    format!("{} {start}-{end}", entry.label())
}

fn write_title(title: &str, reversed: bool, out: &mut Vec<u8>) {
    let strand = if reversed { " reverse complement" } else { "" };
    out.extend(format!(">{title}{strand}\n").bytes());
}

fn write_lines(letters: impl Iterator<Item = char>, width: usize, out: &mut Vec<u8>) {
    let mut letters = letters.peekable();
    while let Some(&first) = letters.peek() {
        // Typed text must not start a record.
        out.extend((first == '>').then_some(b' '));
        (letters.by_ref().take(width)).for_each(|letter| text::write_glyph(letter, out));
        out.push(b'\n');
    }
}
