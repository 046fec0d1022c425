//! The dynamic-programming table of a short pair, with arrows and the path, to teach or to check.

use std::collections::HashMap;

use super::row::{Row, Side};
use super::{Entry, Group, Report, Setup, text};
use crate::engine::kernel::Move;
use crate::engine::single::plain_table;

const LONGEST_SEQUENCE: usize = 200;

const DIAGONAL: char = '↖';
const UP: char = '↑';
const LEFT: char = '←';
const START: char = ' ';

pub(super) struct Table<'a>(pub(super) &'a Setup);

impl Report for Table<'_> {
    fn label(&self, name: &str) -> Option<String> {
        text::word(name, &[])
    }

    fn refusal(&self, entry: &Entry) -> Option<String> {
        (entry.len() > LONGEST_SEQUENCE).then(|| {
            format!(
                "--format table shows sequences of up to {LONGEST_SEQUENCE} letters, and this one \
                 has {}; --format pair shows any alignment",
                entry.len()
            )
        })
    }

    fn body(&self, group: &Group, out: &mut Vec<u8>) -> Result<(), String> {
        group.write_rows(out, |row, out| {
            let strand = if row.hit.reverse {
                ", reverse complement"
            } else {
                ""
            };
            let (query, target) = (row.query.label(), row.target.label());
            let (result, score) = (self.0.task.result().name(), row.hit.score);
            let title =
                format!("# {query} (down{strand}) and {target} (across): {result} {score}\n");
            out.extend(title.bytes());
            write_grid(row, out);
        });
        Ok(())
    }
}

fn write_grid(row: &Row, out: &mut Vec<u8>) {
    let path = path_arrows(row);
    let show = |place, (steps, arrow): (i64, char)| {
        let value = row.setup.aligner.method.scheme.to_score(steps);
        match path.get(&place) {
            Some(&START) => format!("[{value}]"),
            Some(arrow) => format!("[{arrow}{value}]"),
            None => format!("{arrow}{value} "),
        }
    };
    let cells: Vec<Vec<String>> = (fill(row).into_iter().enumerate())
        .map(|(i, line)| {
            (0..)
                .zip(line)
                .map(|(j, cell)| show((i, j), cell))
                .collect()
        })
        .collect();
    let widest = cells
        .iter()
        .flatten()
        .map(|cell| cell.chars().count())
        .max();
    let width = widest.unwrap_or(0) + 1;

    let write_letter = |side, number: usize, out: &mut Vec<u8>| {
        let letter = number
            .checked_sub(1)
            .map(|index| row.letters(side).at(index));
        text::write_glyph(letter.unwrap_or(' '), out);
    };
    let end_line = |out: &mut Vec<u8>| {
        while out.pop_if(|byte| *byte == b' ').is_some() {}
        out.push(b'\n');
    };
    for j in 0..=row.target.len() {
        out.resize(out.len() + width - 1, b' ');
        write_letter(Side::Target, j, out);
    }
    end_line(out);
    for (i, line) in cells.iter().enumerate() {
        write_letter(Side::Query, i, out);
        for cell in line {
            out.extend(format!("{cell:>width$}").bytes());
        }
        end_line(out);
    }
}

/// The cells of the reported path, each with the step that leads into it.
fn path_arrows(row: &Row) -> HashMap<(usize, usize), char> {
    let [mut i, mut j] = [Side::Query, Side::Target].map(|side| row.aligned(side).start);
    let mut arrows = HashMap::from([((i, j), START)]);
    for column in row.alignment().columns() {
        i += usize::from(column.0.is_some());
        j += usize::from(column.1.is_some());
        let arrow = match column {
            (Some(_), Some(_)) => DIAGONAL,
            (Some(_), None) => UP,
            (None, _) => LEFT,
        };
        arrows.insert((i, j), arrow);
    }
    arrows
}

/// Each cell's best score, and where it comes from. The kernels keep no table that could be shown.
fn fill(row: &Row) -> Vec<Vec<(i64, char)>> {
    let (query, target) = (row.letters(Side::Query), row.letters(Side::Target));
    let method = &row.setup.aligner.method;
    let pair = |i, j| row.pair_steps(query.at(i), target.at(j));
    let table = plain_table(
        [row.query.len(), row.target.len()],
        pair,
        &method.scheme,
        method.mode,
    );
    let arrow = |step| match step {
        None => START,
        Some(Move::Diagonal) => DIAGONAL,
        Some(Move::Vertical) => UP,
        Some(Move::Horizontal) => LEFT,
    };
    table
        .iter()
        .map(|cells| {
            cells
                .iter()
                .map(|cell| (cell.best, arrow(cell.step)))
                .collect()
        })
        .collect()
}
