//! JSON Lines: one object for each pair, with the columns of `tsv`.

use super::columns::Kind;
use super::{Column, Group, Report, Setup, text};

pub(super) struct Jsonl {
    /// Each column with what precedes its value.
    fields: Vec<(String, Column)>,
    any_text: bool,
}

impl Jsonl {
    pub(super) fn new(setup: &Setup) -> Result<Self, String> {
        let openers = std::iter::once('{').chain(std::iter::repeat(','));
        let field =
            |(opener, column): (char, Column)| (format!("{opener}\"{}\":", column.name()), column);
        Ok(Self {
            fields: openers.zip(Column::chosen(setup)?).map(field).collect(),
            any_text: setup.alphabet.is_none(),
        })
    }
}

impl Report for Jsonl {
    fn needs_path(&self) -> bool {
        self.fields.iter().any(|(_, column)| column.needs_path())
    }

    fn label(&self, name: &str) -> Option<String> {
        Some(escaped(name)).filter(|label| label != name)
    }

    fn body(&self, group: &Group, out: &mut Vec<u8>) -> Result<(), String> {
        group.write_rows(out, |row, out| {
            for (key, column) in &self.fields {
                out.extend_from_slice(key.as_bytes());
                let (open, close) = match column.kind() {
                    Kind::Number => (None, None),
                    Kind::List => (Some(b'['), Some(b']')),
                    Kind::Label | Kind::Code | Kind::Letters => (Some(b'"'), Some(b'"')),
                };
                out.extend(open);
                if self.any_text && column.kind() == Kind::Letters {
                    out.extend(escaped(&column.text(row)).bytes());
                } else {
                    column.write(row, out);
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
