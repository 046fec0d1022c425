//! JSON Lines: one object for each pair, with the columns of `tsv`.

use super::columns::{Column, Shape};
use super::formatter::Formatter;
use super::rows::write_rows;
use super::text;
use crate::comparison::consumer::Needs;
use crate::comparison::plan::Plan;
use crate::comparison::view::Group;
use crate::{Error, Misfit};

pub(crate) struct Jsonl {
    /// Each column with what precedes its value.
    fields: Vec<(String, Column)>,
    per_mutation: bool,
    any_text: bool,
}

impl Jsonl {
    pub(crate) fn new(plan: &Plan, asked: &[Column]) -> Result<Self, Misfit> {
        let openers = std::iter::once('{').chain(std::iter::repeat(','));
        let field =
            |(opener, column): (char, Column)| (format!("{opener}\"{}\":", column.name()), column);
        let columns = Column::chosen(plan, asked)?;
        Ok(Self {
            per_mutation: columns.iter().any(|column| column.is_of_mutation()),
            fields: openers.zip(columns).map(field).collect(),
            any_text: plan.alphabet.is_none(),
        })
    }
}

impl Formatter for Jsonl {
    fn needs(&self) -> Needs {
        let paths = self.fields.iter().any(|(_, column)| column.needs_path());
        Needs {
            paths,
            ..Needs::default()
        }
    }

    fn label(&self, name: &str) -> Option<String> {
        Some(escaped(name)).filter(|label| label != name)
    }

    fn body(&self, group: &Group, out: &mut Vec<u8>) -> Result<(), Error> {
        write_rows(group, self.per_mutation, out, |hit, mutation, out| {
            for (key, column) in &self.fields {
                out.extend_from_slice(key.as_bytes());
                let (open, close) = match column.shape() {
                    Shape::Number => (None, None),
                    Shape::List => (Some(b'['), Some(b']')),
                    Shape::Label | Shape::Prose | Shape::Code | Shape::Letters => {
                        (Some(b'"'), Some(b'"'))
                    }
                };
                out.extend(open);
                if column.shape() == Shape::Prose
                    || (self.any_text && column.shape() == Shape::Letters)
                {
                    out.extend(escaped(&column.text(hit)).bytes());
                } else if matches!(column, Column::Identity | Column::Similarity)
                    && !hit.overlaps_enough()
                {
                    out.extend_from_slice(b"null");
                } else {
                    column.write(hit, mutation, out);
                }
                out.extend(close);
            }
            out.extend_from_slice(b"}\n");
        });
        Ok(())
    }
}

/// The inside of a JSON string. Beyond what JSON demands, nothing is left that steers a terminal.
fn escaped(text: &str) -> String {
    let mut inside = String::with_capacity(text.len());
    for letter in text.chars() {
        match letter {
            '"' | '\\' => inside.extend(['\\', letter]),
            _ if text::is_hidden(letter) => inside += &format!("\\u{:04x}", u32::from(letter)),
            _ => inside.push(letter),
        }
    }
    inside
}
