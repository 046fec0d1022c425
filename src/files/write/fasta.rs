//! Aligned FASTA: two gapped records for each pair, or the common subsequence.

use super::row::{Row, Side};
use super::{Column, Group, Report, Setup, Task, text};

const DEFAULT_WIDTH: usize = 60;

pub(super) struct Fasta<'a>(pub(super) &'a Setup);

impl Report for Fasta<'_> {
    fn label(&self, name: &str) -> Option<String> {
        text::word(name, &[])
    }

    fn body(&self, group: &Group, out: &mut Vec<u8>) -> Result<(), String> {
        let width = self.0.line_width(DEFAULT_WIDTH);
        group.write_rows(out, |row, out| {
            if self.0.task == Task::Lcs {
                let title = format!("{}/{}", row.query.label(), row.target.label());
                write_title(&title, row.hit.reverse, out);
                return write_lines(Column::Lcs.text(row).chars(), width, out);
            }
            for side in [Side::Query, Side::Target] {
                write_title(&title(row, side), row.is_reversed(side), out);
                let letters = row.letters(side);
                let gapped = (row.shown_columns())
                    .map(|column| side.index_in(column).map_or('-', |at| letters.at(at)));
                write_lines(gapped, width, out);
            }
        });
        Ok(())
    }
}

/// The name, and the part of the sequence that the record holds.
fn title(row: &Row, side: Side) -> String {
    let entry = row.entry(side);
    let [start, end] = if row.shows_overhangs() {
        [entry.len().min(1), entry.len()]
    } else {
        row.coordinates(side)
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
