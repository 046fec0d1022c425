//! PHYLIP alignments. A name has ten characters or ends at a space, and rows are interleaved or
//! sequential. The file says neither, so all four readings are tried against its two counts.

use super::draft::Draft;
use super::fault::Fault;
use super::lines::Lines;
use super::parser::split_word;
use super::residues::{Residues, Rows};
use super::text::{decode, is_space};
use crate::Error;

const STRICT_NAME: usize = 10;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Order {
    Interleaved,
    Sequential,
}

/// Parts a row's first line into its name and its residues.
type Split = fn(&str) -> (&str, &str);

/// The counts of rows and columns on a first line. PAML may add a letter for an option.
pub(super) fn dimensions(line: &str) -> Option<(usize, usize)> {
    let mut words = line.split_whitespace();
    let counts = (words.next()?.parse().ok()?, words.next()?.parse().ok()?);
    words
        .all(|word| ["I", "S"].contains(&word))
        .then_some(counts)
}

/// Reads one alignment. It has no rows only at the end of the file.
pub(super) fn read(lines: &mut Lines, order: Option<Order>) -> Result<Rows, Fault> {
    let Some(text) = Text::read(lines)? else {
        return Ok(Rows::new());
    };
    let in_order = |order| {
        (text.rows(order, split_word)).or_else(|relaxed| {
            (text.rows(order, split_strictly)).map_err(|strict| further(relaxed, strict))
        })
    };
    let is_same = |a: &Rows, b: &Rows| {
        (a.iter().zip(b)).all(|(a, b)| a.0 == b.0 && a.1.columns() == b.1.columns())
    };
    match (in_order(Order::Interleaved), in_order(Order::Sequential)) {
        (Ok(a), Ok(b)) if order.is_none() && !is_same(&a, &b) => {
            let cause = "this PHYLIP alignment could be interleaved or sequential";
            Err(Fault::of(Error::UnknownFormat, cause).at(text.line))
        }
        (_, Ok(rows)) if order == Some(Order::Sequential) => without_dots(rows),
        (Ok(rows), _) | (_, Ok(rows)) => without_dots(rows),
        (Err(a), Err(b)) => Err(further(a, b)),
    }
}

/// The reading that got further is the likelier one.
fn further(a: Fault, b: Fault) -> Fault {
    if b.line > a.line { b } else { a }
}

fn split_strictly(line: &str) -> (&str, &str) {
    let end = line.char_indices().nth(STRICT_NAME);
    let (name, residues) = line.split_at(end.map_or(line.len(), |(end, _)| end));
    (name.trim_matches(is_space), residues)
}

struct Text {
    /// That of the counts.
    line: u64,
    count: usize,
    width: usize,
    /// The lines that are not blank, with their numbers.
    lines: Vec<(u64, String)>,
}

impl Text {
    fn read(lines: &mut Lines) -> Result<Option<Self>, Fault> {
        let mut text: Option<Self> = None;
        while lines.next_line()? {
            if lines.is_blank() || text.is_none() && lines.is_comment() {
                continue;
            }
            let (number, is_whole) = (lines.number(), !lines.continues());
            let line = decode(lines.whole_line()?).into_owned();
            match (&mut text, dimensions(&line)) {
                (Some(_), Some(_)) if is_whole => {
                    lines.hold();
                    break;
                }
                (Some(text), _) => text.lines.push((number, line)),
                (None, Some((count @ 1.., width))) => {
                    text = Some(Self {
                        line: number,
                        count,
                        width,
                        lines: Vec::new(),
                    });
                }
                (None, _) => {
                    return Err(Fault::new(
                        "a PHYLIP alignment starts with its counts of rows and columns",
                    ));
                }
            }
            lines.note_progress();
        }
        Ok(text)
    }

    fn rows(&self, order: Order, split: Split) -> Result<Rows, Fault> {
        let (Self { count, width, .. }, mut rows) = (self, Rows::new());
        let misfit = |found: String| {
            Fault::new(format!(
                "{found}, but the PHYLIP alignment states {count} rows of {width} columns"
            ))
        };
        let miscount = |(record, residues): &(Draft, Residues)| {
            misfit(format!("the row has {} columns", residues.columns().len()))
                .within(record.name())
        };
        for (place, (number, line)) in self.lines.iter().enumerate() {
            let index = match (order, rows.back()) {
                (Order::Interleaved, _) => place % count,
                (_, Some((_, last))) if last.columns().len() < *width => rows.len() - 1,
                _ => rows.len(),
            };
            let mut letters = line.as_str();
            if index == *count {
                return Err(misfit("there are more rows".into()).at(*number));
            } else if index == rows.len() {
                let name;
                (name, letters) = split(line);
                rows.push_back((Draft::new(name, *number), Residues::new()));
            }
            let (record, residues) = &mut rows[index];
            // A digit would be skipped as a position, though it is part of a name.
            let added = match letters.chars().find(char::is_ascii_digit) {
                Some(digit) => Err(Fault::new(format!("{digit:?} is not a residue"))),
                None => (letters.split(is_space))
                    .try_for_each(|block| residues.add(block.as_bytes()).map(drop)),
            };
            added.map_err(|fault| fault.at(*number).within(record.name()))?;
            if residues.columns().len() > *width {
                return Err(miscount(&rows[index]).at(*number));
            }
        }
        let end = self.lines.last().map_or(self.line, |(number, _)| *number);
        match rows
            .iter()
            .find(|(_, residues)| residues.columns().len() < *width)
        {
            Some(short) => Err(miscount(short).at(end)),
            None if rows.len() < *count => {
                Err(misfit(format!("there are only {}", rows.len())).at(end))
            }
            None => Ok(rows),
        }
    }
}

/// Some programs write a dot for a gap, and some for the letter of the first row.
fn without_dots(rows: Rows) -> Result<Rows, Fault> {
    let dotted = rows.iter().position(|(_, residues)| residues.has_dots());
    match dotted {
        None | Some(0) => Ok(rows),
        Some(index) => {
            let (record, cause) = (
                &rows[index].0,
                "in PHYLIP, '.' may be a gap or the letter of the first row; write - or the letter",
            );
            Err(Fault::new(cause).at(record.line).within(record.name()))
        }
    }
}
