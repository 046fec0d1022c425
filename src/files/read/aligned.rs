//! Multiple alignments, whose rows come in blocks: Clustal, Stockholm and PHYLIP. Each row is a
//! record, and one alignment is held at a time.

use std::collections::HashMap;

use super::draft::Draft;
use super::fault::Fault;
use super::parser::{Parser, split_word};
use super::phylip::{self, Order};
use super::residues::{Residues, Rows};
use super::text::decode;
use crate::values::printable::excerpt;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Dialect {
    Clustal,
    Stockholm,
    /// With the order to take where the text fits both.
    Phylip(Option<Order>),
}

/// Finds the row that a line continues. Names are often cut short, so a block may repeat one.
#[derive(Default)]
struct Blocks {
    /// The rows of each name, the block in which it was last seen, and how often there.
    names: HashMap<String, (Vec<usize>, usize, usize)>,
    current: usize,
}

impl Blocks {
    /// `count` is the number of rows so far, and so the index of a new one.
    fn row(&mut self, name: &str, count: usize) -> usize {
        let (rows, block, seen) = self.names.entry(name.into()).or_default();
        if std::mem::replace(block, self.current) != self.current {
            *seen = 0;
        }
        if *seen == rows.len() {
            rows.push(count);
        }
        *seen += 1;
        rows[*seen - 1]
    }
}

impl Parser {
    pub(super) fn read_aligned(
        &mut self,
        dialect: Dialect,
        rows: &mut Rows,
    ) -> Result<bool, Fault> {
        if rows.is_empty() {
            *rows = match dialect {
                Dialect::Phylip(order) => phylip::read(&mut self.lines, order)?,
                _ => self.read_blocks(dialect)?,
            };
        }
        let Some((record, mut residues)) = rows.pop_front() else {
            return Ok(false);
        };
        residues.take_as_aligned();
        (self.record, self.residues) = (record, residues);
        Ok(true)
    }

    /// Reads one alignment of Clustal or Stockholm. It has no rows only at the end of the file.
    fn read_blocks(&mut self, dialect: Dialect) -> Result<Rows, Fault> {
        let (mut rows, mut blocks) = (Rows::new(), Blocks::default());
        let mut descriptions = HashMap::<String, String>::new();
        let mut is_closed = dialect == Dialect::Clustal;
        while self.lines.next_line()? {
            let number = self.lines.number();
            let line = decode(self.lines.whole_line()?);
            let (name, text) = split_word(&line);
            let is_conservation =
                || line.starts_with(' ') && line.chars().all(|mark| " \t*:.".contains(mark));
            match (dialect, name) {
                _ if name.is_empty() || is_conservation() => blocks.current += 1,
                (Dialect::Clustal, _) if is_clustal_title(&line) && rows.is_empty() => {}
                (Dialect::Clustal, _) if is_clustal_title(&line) => break,
                (Dialect::Stockholm, "//") if !rows.is_empty() => {
                    is_closed = true;
                    break;
                }
                (Dialect::Stockholm, "//") => {}
                (Dialect::Stockholm, "#") if text.starts_with("STOCKHOLM") && !rows.is_empty() => {
                    break;
                }
                (Dialect::Stockholm, "#=GS") => {
                    let (name, text) = split_word(text);
                    if let ("DE", text) = split_word(text) {
                        descriptions
                            .entry(name.into())
                            .or_default()
                            .extend([text, " "]);
                    }
                }
                _ if name == "#" || dialect == Dialect::Stockholm && name.starts_with('#') => {}
                _ if text.is_empty() => {
                    let found = excerpt(name);
                    return Err(Fault::new(format!(
                        "a row of an alignment has a name and residues, but this line is \"{found}\""
                    )));
                }
                _ => {
                    let index = blocks.row(name, rows.len());
                    if index == rows.len() {
                        rows.push_back((Draft::new(name, number), Residues::new()));
                    }
                    (rows[index].1.add(text.as_bytes())).map_err(|fault| fault.within(name))?;
                    self.lines.note_progress();
                }
            }
        }
        if !is_closed && !rows.is_empty() {
            return Err(Fault::new("the alignment is cut short: no // ends it"));
        }
        check_widths(&rows)?;
        for (record, _) in &mut rows {
            if let Some(text) = descriptions.get(record.name()) {
                record.describe(text.trim());
            }
        }
        Ok(rows)
    }
}

/// MUSCLE, Kalign and others write Clustal's format under their own name.
pub(super) fn is_clustal_title(line: &str) -> bool {
    line.contains("multiple sequence alignment") || split_word(line).0 == "CLUSTAL"
}

fn check_widths(rows: &Rows) -> Result<(), Fault> {
    let width = |index: usize| rows[index].1.columns().len();
    match (1..rows.len()).find(|&index| width(index) != width(0)) {
        None => Ok(()),
        Some(index) => {
            let (record, found, first) = (&rows[index].0, width(index), width(0));
            let cause = format!(
                "the row has {found} columns, but the first has {first}; is the alignment cut short?"
            );
            Err(Fault::new(cause).at(record.line).within(record.name()))
        }
    }
}
