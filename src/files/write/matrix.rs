//! One value for each pair, a query to a line: tab-separated, or as PHYLIP's distance matrix.

use std::io::{self, Write};
use std::ops::Range;

use super::distance::Sites;
use super::row::Row;
use super::{Assembler, Column, Entry, Group, Report, Setup, Task, number, text};
use crate::comparison::Pairing;

/// What the cells of a matrix hold.
#[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
pub(crate) enum Value {
    /// Percent identity
    Identity,
    /// Percent similarity
    Similarity,
    /// The command's result
    Score,
    /// The result of align --costs
    Cost,
    /// The result of lcs
    #[value(name = "lcs_length")]
    LcsLength,
    /// edit: the edit distance; align: 1 - identity; lcs: 1 - 2 lcs_length / (qlen + tlen)
    Distance,
    /// The fraction of gap-free, unambiguous columns that differ
    PDistance,
    /// p-distance with the Jukes-Cantor correction
    JukesCantor,
    /// Kimura's two-parameter distance, or his protein distance
    Kimura,
}

/// The width of a name in strict PHYLIP. Padding to it lets strict readers take short names.
const STRICT_NAME: usize = 10;

pub(super) struct Matrix {
    value: Value,
    task: Task,
    phylip: bool,
    pairing: Pairing,
}

impl Matrix {
    pub(super) fn tabbed(setup: &Setup) -> Result<Self, String> {
        let default = match setup.task {
            Task::Score | Task::Cost => Value::Identity,
            Task::Lcs | Task::Edit => Value::Score,
        };
        Self::new(setup, default, false)
    }

    pub(super) fn phylip(setup: &Setup) -> Result<Self, String> {
        let matrix = Self::new(setup, Value::Distance, true)?;
        let fault = if setup.selection.drops_pairs() {
            "needs every pair, so it takes no filter"
        } else if setup.pairing == Pairing::Cross {
            "compares the records of one file; --format matrix takes two"
        } else if setup.pairing != Pairing::Triangle {
            "needs one distance for both orders of a pair, which this mode or matrix does not give"
        } else if !matrix.is_distance() {
            "holds distances: --value must be distance, p-distance, jukes-cantor or kimura"
        } else {
            return Ok(matrix);
        };
        Err(format!("--format phylip {fault}"))
    }

    fn new(setup: &Setup, default: Value, phylip: bool) -> Result<Self, String> {
        if setup.pairing == Pairing::Zip || setup.selection.top.is_some() {
            return Err(
                "a matrix has a cell for every pair, so it takes neither --paired nor --top".into(),
            );
        }
        let value = match setup.value.unwrap_or(default) {
            Value::Distance if setup.task == Task::Edit => Value::Score,
            Value::Cost => Column::Cost
                .check_result(setup.task)
                .map(|()| Value::Score)?,
            Value::LcsLength => Column::LcsLength
                .check_result(setup.task)
                .map(|()| Value::Score)?,
            Value::JukesCantor | Value::Kimura if setup.alphabet.is_none() => {
                return Err("this --value needs DNA or protein: add --alphabet".into());
            }
            value => value,
        };
        Ok(Self {
            value,
            task: setup.task,
            phylip,
            pairing: setup.pairing,
        })
    }

    fn is_distance(&self) -> bool {
        match self.value {
            Value::Identity | Value::Similarity => false,
            Value::Score => self.task == Task::Edit,
            _ => true,
        }
    }

    fn first_target(&self, group: &Group) -> usize {
        match self.pairing {
            Pairing::Triangle => group.index,
            _ => 0,
        }
    }

    /// Writes a cell, unless the value is undefined.
    fn write_cell(&self, row: &Row, out: &mut Vec<u8>) -> bool {
        let column = match self.value {
            Value::Identity => Column::Identity,
            Value::Similarity => Column::Similarity,
            Value::Score => self.task.result(),
            _ => {
                let distance = self.distance(row);
                if distance.is_finite() {
                    number::fixed::<8>((distance * 1e8).round() as u64, out);
                }
                return distance.is_finite();
            }
        };
        column.write(row, out);
        true
    }

    fn distance(&self, row: &Row) -> f64 {
        let residues = row.query.len() + row.target.len();
        match self.value {
            _ if row.query.letters == row.target.letters => 0.0,
            Value::PDistance => Sites::of(row).p_distance(),
            Value::JukesCantor => Sites::of(row).jukes_cantor(),
            Value::Kimura => Sites::of(row).kimura(),
            _ if self.task == Task::Lcs => 1.0 - 2.0 * row.hit.score.to_f64() / residues as f64,
            _ => 1.0 - row.identity().to_f64(),
        }
    }
}

impl Report for Matrix {
    fn needs_path(&self) -> bool {
        self.value != Value::Score && (self.value, self.task) != (Value::Distance, Task::Lcs)
    }

    fn label(&self, name: &str) -> Option<String> {
        if self.phylip {
            // These would break the Newick tree that the names end up in.
            text::word(name, &['(', ')', '[', ']', ':', ';', ',', '\''])
        } else {
            text::cell(name)
        }
    }

    fn settle_targets(&self, targets: &mut [Entry]) {
        if self.phylip {
            text::make_unique(targets, |_, _| false);
        }
    }

    fn header(&self, targets: &[Entry], out: &mut Vec<u8>) {
        if self.phylip {
            number::integer(targets.len(), out);
        } else {
            out.extend_from_slice(b"query");
            for target in targets {
                out.push(b'\t');
                out.extend_from_slice(target.label().as_bytes());
            }
        }
        out.push(b'\n');
    }

    /// In a triangle, the line lacks the cells before the diagonal: [`Mirror`] adds them.
    fn body(&self, group: &Group, out: &mut Vec<u8>) -> Result<(), String> {
        self.body_part(group, self.first_target(group)..group.targets.len(), out)
    }

    fn body_part(
        &self,
        group: &Group,
        targets: Range<usize>,
        out: &mut Vec<u8>,
    ) -> Result<(), String> {
        let (name, separator) = (group.query.label(), separator(self.phylip));
        if targets.start == self.first_target(group) {
            let room = if self.phylip { STRICT_NAME } else { 0 };
            out.extend(format!("{name:room$}").bytes());
        }
        let mut hits = group.hits.iter().peekable();
        for target in targets.clone() {
            out.push(separator);
            let hit = hits.next_if(|hit| hit.pair.target as usize == target);
            if hit.is_some_and(|hit| self.write_cell(&group.row(hit), out)) {
                continue;
            }
            if self.phylip {
                return Err(format!(
                    "{name} and {} differ too much for this distance to be defined; use --value \
                     distance, or --format matrix, which writes NA",
                    group.targets[target].label()
                ));
            }
            out.extend_from_slice(b"NA");
        }
        if targets.end == group.targets.len() {
            out.push(b'\n');
        }
        Ok(())
    }
}

fn separator(phylip: bool) -> u8 {
    if phylip { b' ' } else { b'\t' }
}

/// Completes the lines of an upper triangle to those of a symmetric matrix.
pub(super) struct Mirror {
    separator: u8,
    /// For each line to come, last line first: its cells before the diagonal, so far.
    waiting: Vec<Vec<u8>>,
}

impl Mirror {
    pub(super) fn new(phylip: bool) -> Self {
        Self {
            separator: separator(phylip),
            waiting: Vec::new(),
        }
    }
}

impl Assembler for Mirror {
    fn push(&mut self, bodies: &[u8], out: &mut dyn Write) -> io::Result<()> {
        let is_separator = |byte: &u8| *byte == self.separator;
        for line in bodies.split_inclusive(|&byte| byte == b'\n') {
            // Padding belongs to the name: the cells start at the first separator before a cell.
            let starts_cell = |two: &[u8]| is_separator(&two[0]) && !is_separator(&two[1]);
            let (name, cells) = line.split_at(line.windows(2).position(starts_cell).unwrap_or(0));
            out.write_all(name)?;
            out.write_all(&self.waiting.pop().unwrap_or_default())?;
            out.write_all(cells)?;

            let later: Vec<&[u8]> = cells.trim_ascii_end().split(is_separator).skip(2).collect();
            self.waiting.resize(later.len(), Vec::new());
            for (waiting, cell) in self.waiting.iter_mut().rev().zip(later) {
                waiting.push(self.separator);
                waiting.extend_from_slice(cell);
            }
        }
        Ok(())
    }
}
