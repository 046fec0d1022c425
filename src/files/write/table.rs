//! The dynamic-programming table of a short pair, with arrows and the path, to teach or to check.

use std::collections::HashMap;

use super::columns::Column;
use super::formatter::Formatter;
use super::rows::write_each;
use super::text;
use crate::comparison::entry::Entry;
use crate::comparison::view::{Group, HitView};
use crate::engine::kernel::Move;
use crate::engine::single::plain_table;
use crate::{Error, Misfit, Role};

const LONGEST_SEQUENCE: usize = 200;

const DIAGONAL: char = '↖';
const UP: char = '↑';
const LEFT: char = '←';
const START: char = ' ';

pub(crate) struct Table;

impl Formatter for Table {
    fn label(&self, name: &str) -> Option<String> {
        text::word(name, &[])
    }

    fn refusal(&self, entry: &Entry) -> Option<Misfit> {
        if entry.is_circle() {
            return Some(Misfit::CircularTable);
        }
        (entry.len() > LONGEST_SEQUENCE)
            .then_some(Misfit::LongSequence(LONGEST_SEQUENCE, entry.len()))
    }

    fn body(&self, group: &Group, out: &mut Vec<u8>) -> Result<(), Error> {
        write_each(group, out, |hit, out| {
            let strand = if hit.is_reversed(Role::Query) {
                ", reverse complement"
            } else {
                ""
            };
            let (query, target) = (hit.query.label(), hit.target.label());
            let (result, score) = (
                Column::result(hit.plan.aligner.measure()).name(),
                hit.found.score,
            );
            let title =
                format!("# {query} (down{strand}) and {target} (across): {result} {score}\n");
            out.extend(title.bytes());
            write_grid(hit, out);
        });
        Ok(())
    }
}

fn write_grid(hit: &HitView, out: &mut Vec<u8>) {
    let path = path_arrows(hit);
    let show = |place, (steps, arrow): (i64, char)| {
        let value = hit.plan.aligner.method.scheme.to_score(steps);
        match path.get(&place) {
            Some(&START) => format!("[{value}]"),
            Some(arrow) => format!("[{arrow}{value}]"),
            None => format!("{arrow}{value} "),
        }
    };
    let cells: Vec<Vec<String>> = (fill(hit).into_iter().enumerate())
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

    let write_letter = |role, number: usize, out: &mut Vec<u8>| {
        let letter = number
            .checked_sub(1)
            .map(|index| hit.letters(role).at(index));
        text::write_glyph(letter.unwrap_or(' '), out);
    };
    let end_line = |out: &mut Vec<u8>| {
        while out.pop_if(|byte| *byte == b' ').is_some() {}
        out.push(b'\n');
    };
    for j in 0..=hit.target.len() {
        out.resize(out.len() + width - 1, b' ');
        write_letter(Role::Target, j, out);
    }
    end_line(out);
    for (i, line) in cells.iter().enumerate() {
        write_letter(Role::Query, i, out);
        for cell in line {
            out.extend(format!("{cell:>width$}").bytes());
        }
        end_line(out);
    }
}

/// The cells of the reported path, each with the step that leads into it.
fn path_arrows(hit: &HitView) -> HashMap<(usize, usize), char> {
    let [mut i, mut j] = [Role::Query, Role::Target].map(|role| hit.aligned(role).start);
    let mut arrows = HashMap::from([((i, j), START)]);
    for column in hit.alignment().columns() {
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
fn fill(hit: &HitView) -> Vec<Vec<(i64, char)>> {
    let (query, target) = (hit.letters(Role::Query), hit.letters(Role::Target));
    let method = &hit.plan.aligner.method;
    let pair = |i, j| hit.plan.scaled_score(query.at(i), target.at(j));
    let table = plain_table(
        [hit.query.len(), hit.target.len()],
        pair,
        (method.scheme.open, method.scheme.extend),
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
