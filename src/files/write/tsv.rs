//! Tab-separated rows under one header line.

use super::columns::{Column, Shape};
use super::formatter::Formatter;
use super::rows::write_rows;
use super::text;
use crate::comparison::consumer::Needs;
use crate::comparison::entry::Entry;
use crate::comparison::plan::Plan;
use crate::comparison::view::Group;
use crate::{Error, Misfit};

pub(crate) struct Tsv {
    columns: Vec<Column>,
    any_text: bool,
}

impl Tsv {
    pub(crate) fn new(plan: &Plan, asked: &[Column]) -> Result<Self, Misfit> {
        Ok(Self {
            columns: Column::chosen(plan, asked)?,
            any_text: plan.alphabet.is_none(),
        })
    }
}

impl Formatter for Tsv {
    fn needs(&self) -> Needs {
        let paths = self.columns.iter().any(|column| column.needs_path());
        Needs {
            paths,
            ..Needs::default()
        }
    }

    fn label(&self, name: &str) -> Option<String> {
        text::cell(name)
    }

    fn header(&self, _targets: &[Entry], out: &mut Vec<u8>) {
        let names: Vec<&str> = self.columns.iter().map(|column| column.name()).collect();
        out.extend(names.join("\t").bytes().chain(*b"\n"));
    }

    fn body(&self, group: &Group, out: &mut Vec<u8>) -> Result<(), Error> {
        if group.found.is_empty() {
            return Ok(());
        }
        let per_mutation = self.columns.iter().any(|column| column.is_of_mutation());
        write_rows(group, per_mutation, out, |hit, mutation, out| {
            for &column in &self.columns {
                if column.shape() == Shape::Prose {
                    let prose = column.text(hit);
                    out.extend(text::cell(&prose).unwrap_or(prose).bytes());
                } else if self.any_text && column.shape() == Shape::Letters {
                    out.extend(typed_cell(column, column.text(hit)).bytes());
                } else {
                    column.write(hit, mutation, out);
                }
                out.push(b'\t');
            }
            out.pop();
            out.push(b'\n');
        });
        Ok(())
    }
}

/// Typed text as a cell. A gapped row that could be one of residues stays as it is, like those.
fn typed_cell(column: Column, typed: String) -> String {
    let could_be_residue = |letter: char| letter.is_alphabetic() || matches!(letter, '*' | '-');
    if column != Column::Lcs && typed.chars().all(could_be_residue) {
        return typed;
    }
    text::cell(&typed).unwrap_or(typed)
}
