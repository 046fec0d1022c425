//! GenBank, EMBL and UniProt flat files: keyword lines, then the sequence, then `//`.

use super::draft::Draft;
use super::fault::Fault;
use super::lines::check_length;
use super::oddities::Oddity;
use super::parser::{Parser, split_word};
use super::text::{decode, trim_start};

pub(super) fn starts_entry(line: &[u8]) -> bool {
    line.starts_with(b"LOCUS ") || line.starts_with(b"LOCUS\t") || line.starts_with(b"ID   ")
}

impl Parser {
    pub(super) fn read_flat(&mut self) -> Result<bool, Fault> {
        loop {
            if !self.lines.next_line()? {
                return Ok(false);
            }
            if starts_entry(self.lines.piece()) {
                break;
            }
            if !self.lines.is_blank() && !self.lines.is_comment() {
                return Err(Fault::new(
                    "after // the next entry must start with LOCUS or ID",
                ));
            }
        }
        let stated_length = parse_first_line(&decode(self.lines.whole()?), &mut self.record);
        self.record.line = self.lines.number();
        self.read_annotation()?;
        let is_closed = self.read_flat_sequence()?;
        match stated_length {
            Some(stated) if self.residues.amount_to(stated) => Ok(true),
            // Editors of plasmid maps often leave it as it was.
            Some(_) if is_closed => {
                (self.oddities).add(
                    Oddity::StaleLength,
                    self.record.line,
                    Some(self.record.name()),
                );
                Ok(true)
            }
            Some(stated) => Err(Fault::new(format!(
                "the entry is cut short after {} residues, but its first line states {stated}",
                self.residues.columns().len()
            ))),
            None if !is_closed => Err(Fault::new("the entry is cut short: no // ends it")),
            None => Ok(true),
        }
    }

    /// Takes the name and the description from the lines before the sequence.
    fn read_annotation(&mut self) -> Result<(), Fault> {
        let (mut description, mut in_definition) = (String::new(), false);
        while self.lines.next_line()? {
            if starts_entry(self.lines.piece()) || self.lines.piece().starts_with(b"//") {
                return Err(Fault::new(
                    "the entry holds no sequence; download it with its sequence, or as FASTA",
                ));
            }
            if !self.lines.is_blank() {
                // The features of a chromosome take many megabytes.
                self.lines.note_progress();
            }
            let is_indented = self
                .lines
                .piece()
                .first()
                .is_none_or(u8::is_ascii_whitespace);
            if is_indented && !in_definition {
                continue;
            }
            let line = decode(self.lines.whole()?);
            let (keyword, text) = match is_indented {
                true => ("DEFINITION", line.trim()),
                false => split_word(&line),
            };
            in_definition = keyword == "DEFINITION";
            match keyword {
                "ORIGIN" | "SQ" => {
                    self.record.describe(description.trim_end());
                    return Ok(());
                }
                "VERSION" if text.starts_with(char::is_alphanumeric) => {
                    self.record.header = split_word(text).0.into()
                }
                // A lone full stop is how these formats say that there is none.
                "DEFINITION" | "DE" if !matches!(text, "" | ".") => {
                    description.extend([text, " "]);
                    check_length(description.len(), "description")?;
                }
                _ => {}
            }
        }
        Err(Fault::new(
            "the entry is cut short before its sequence (ORIGIN or SQ)",
        ))
    }

    /// Tells whether `//` ended the sequence.
    fn read_flat_sequence(&mut self) -> Result<bool, Fault> {
        while self.lines.next_line()? {
            if starts_entry(self.lines.piece()) {
                self.lines.hold();
                break;
            }
            if let Some(rest) = trim_start(self.lines.piece()).strip_prefix(b"//") {
                if !trim_start(rest).is_empty() {
                    return Err(Fault::new("// needs a line of its own"));
                }
                return Ok(true);
            }
            self.residues.read_line(&mut self.lines)?;
        }
        Ok(false)
    }
}

/// Takes the name and the topology, and gives the stated length, in `LOCUS X 12 bp ...`, `ID   X; SV 1; ...; 12 BP.` and the like.
fn parse_first_line(line: &str, record: &mut Draft) -> Option<usize> {
    let words: Vec<&str> = line
        .split_whitespace()
        .skip(1)
        .map(|word| word.trim_end_matches([';', '.']))
        .collect();
    record.is_circular = (words.iter().skip(1)).any(|word| word.eq_ignore_ascii_case("circular"));
    record.header = match words[..] {
        [accession, "SV", version, ..] if version.parse::<u32>().is_ok() => {
            format!("{accession}.{version}")
        }
        [name, ..] => name.into(),
        [] => "".into(),
    };
    let is_unit = |word: &str| word.eq_ignore_ascii_case("bp") || word.eq_ignore_ascii_case("aa");
    words
        .windows(2)
        .rfind(|pair| is_unit(pair[1]))
        .and_then(|pair| pair[0].parse().ok())
}
