//! Tab-separated rows under one header line.

use super::columns::Kind;
use super::{Column, Entry, Group, Report, Setup, text};

pub(super) struct Tsv {
    columns: Vec<Column>,
    any_text: bool,
}

impl Tsv {
    pub(super) fn new(setup: &Setup) -> Result<Self, String> {
        Ok(Self {
            columns: Column::chosen(setup)?,
            any_text: setup.alphabet.is_none(),
        })
    }
}

impl Report for Tsv {
    fn needs_path(&self) -> bool {
        self.columns.iter().any(|column| column.needs_path())
    }

    fn label(&self, name: &str) -> Option<String> {
        text::cell(name)
    }

    fn header(&self, _targets: &[Entry], out: &mut Vec<u8>) {
        let names: Vec<String> = self.columns.iter().map(|column| column.name()).collect();
        out.extend(names.join("\t").bytes().chain(*b"\n"));
    }

    fn body(&self, group: &Group, out: &mut Vec<u8>) -> Result<(), String> {
        group.write_rows(out, |row, out| {
            for &column in &self.columns {
                if self.any_text && column.kind() == Kind::Letters {
                    out.extend(typed_cell(column, column.text(row)).bytes());
                } else {
                    column.write(row, out);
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
