//! Rows under one header line, separated by tabs or by commas.

use super::columns::{Column, Shape};
use super::formatter::Formatter;
use super::rows::write_rows;
use super::text;
use crate::comparison::consumer::Needs;
use crate::comparison::entry::Entry;
use crate::comparison::plan::Plan;
use crate::comparison::view::Group;
use crate::{Error, Misfit};

pub(crate) struct Separated {
    separator: u8,
    /// Each with whether its text needs a closer look.
    columns: Vec<(Column, bool)>,
    per_mutation: bool,
}

impl Separated {
    pub(crate) fn new(plan: &Plan, asked: &[Column], separator: u8) -> Result<Self, Misfit> {
        let may_be_odd = |column: Column| match column.shape() {
            Shape::Prose => true,
            Shape::Letters => plan.alphabet.is_none(),
            Shape::List => separator == b',',
            _ => false,
        };
        let columns = Column::chosen(plan, asked)?;
        Ok(Self {
            separator,
            per_mutation: columns.iter().any(|column| column.is_of_mutation()),
            columns: Vec::from_iter(
                columns
                    .into_iter()
                    .map(|column| (column, may_be_odd(column))),
            ),
        })
    }

    /// The cell in quotes, if CSV needs them.
    fn quoted(&self, cell: &str) -> Option<String> {
        (self.separator == b',' && cell.contains([',', '"']))
            .then(|| format!("\"{}\"", cell.replace('"', "\"\"")))
    }
}

impl Formatter for Separated {
    fn needs(&self) -> Needs {
        let paths = self.columns.iter().any(|(column, _)| column.needs_path());
        Needs {
            paths,
            ..Needs::default()
        }
    }

    fn label(&self, name: &str) -> Option<String> {
        let cell = text::cell(name);
        self.quoted(cell.as_deref().unwrap_or(name)).or(cell)
    }

    fn header(&self, _targets: &[Entry], out: &mut Vec<u8>) {
        let names: Vec<&str> = self
            .columns
            .iter()
            .map(|(column, _)| column.name())
            .collect();
        out.extend(
            names
                .join(&char::from(self.separator).to_string())
                .bytes()
                .chain(*b"\n"),
        );
    }

    fn body(&self, group: &Group, out: &mut Vec<u8>) -> Result<(), Error> {
        write_rows(group, self.per_mutation, out, |hit, mutation, out| {
            for &(column, may_be_odd) in &self.columns {
                if may_be_odd {
                    let cell = safe_cell(column, column.text(hit));
                    out.extend(self.quoted(&cell).unwrap_or(cell).bytes());
                } else {
                    column.write(hit, mutation, out);
                }
                out.push(self.separator);
            }
            out.pop();
            out.push(b'\n');
        });
        Ok(())
    }
}

/// Any text as a cell. A gapped row that could be one of residues stays as it is, like those.
fn safe_cell(column: Column, typed: String) -> String {
    let could_be_residue = |letter: char| letter.is_alphabetic() || matches!(letter, '*' | '-');
    if matches!(column, Column::Qaln | Column::Taln) && typed.chars().all(could_be_residue) {
        return typed;
    }
    text::cell(&typed).unwrap_or(typed)
}
