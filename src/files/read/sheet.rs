//! CSV and TSV as spreadsheets save them: a row for each record, below any title and heading.

use std::borrow::Cow;
use std::collections::HashSet;

use super::cells::Cells;
use super::columns::{Columns, MOST_COLUMNS, Row};
use super::fault::Fault;
use super::lines::Lines;
use super::look::{Look, is_row_number, is_stray_word, sequence_in};
use super::oddities::{Oddities, Oddity};
use super::parser::Parser;
use super::residues::Words;
use super::settings::ReaderBuilder;
use super::text::is_space;
use crate::Error;

const SAMPLE_ROWS: usize = 500;

pub(super) struct Sheet {
    cells: Cells,
    columns: Columns,
}

impl Sheet {
    /// Finds the delimiter and the columns in the `sample`. `None` if it is no sheet of sequences.
    pub(super) fn survey(
        sample: &[u8],
        delimiters: &[u8],
        settings: &ReaderBuilder,
        oddities: &mut Oddities,
    ) -> Result<Option<Self>, Fault> {
        let parsed =
            (delimiters.iter().rev()).map(|&delimiter| (delimiter, rows(sample, delimiter)));
        // Of equals, this takes the last.
        let Some((delimiter, rows)) = parsed.max_by_key(|(_, rows)| merit(rows)) else {
            return Ok(None);
        };
        let is_table = settings.format.is_some()
            || rows.iter().filter(|row| row.cells.len() > 1).count() * 2 >= rows.len()
            || sample.contains(&b'"');
        // An alignment without its first line names each row again in every block.
        let mut names = HashSet::new();
        let has_blocks = delimiter == b' ' && !rows.iter().all(|row| names.insert(&row.cells[0]));
        if rows.is_empty() || !is_table || has_blocks {
            return Ok(None);
        }
        match Columns::find(&rows, settings, oddities)? {
            Some(columns) => Ok(Some(Self {
                cells: Cells::new(delimiter),
                columns,
            })),
            None if settings.format.is_none() => Ok(None),
            None => Err(Fault::of(
                Error::UnclearColumn,
                "no column looks like sequences",
            )),
        }
    }

    /// Joined files each bring their heading.
    fn repeats_heading(&self) -> bool {
        let filled = || self.cells.iter().filter(|cell| !cell.is_empty());
        let headings = || self.columns.headings.iter().filter(|cell| !cell.is_empty());
        // Alone in its row, PEPTIDE may be a peptide.
        let is_same = |(cell, heading): (Cow<str>, &String)| {
            cell == *heading || cell.eq_ignore_ascii_case(heading) && headings().count() > 1
        };
        filled().zip(headings()).all(is_same) && filled().count() == headings().count()
    }

    /// Whether the row is a comment. One that could be a record is noted.
    fn skips_comment(&self, oddities: &mut Oddities) -> bool {
        let Self { cells, columns } = self;
        let first = cells.get(0);
        if !first.starts_with('#') {
            return false;
        } else if columns.sequence == 0 || cells.count() <= columns.sequence {
            return true;
        }
        let sequence = cells.get(columns.sequence);
        let (look, is_word) = (Look::of(&sequence), !first.contains(is_space));
        if look >= Look::Capitals || is_word && is_row_number(first.as_bytes()) {
            return false;
        }
        if look > Look::Empty && (is_word || !sequence.contains(is_space)) {
            oddities.add(Oddity::OneWordComment, cells.line, None);
        }
        true
    }

    /// Refuses a row whose cells may have slipped into other columns.
    fn check_width(&self) -> Result<(), Fault> {
        let (count, headed) = (self.cells.count(), self.columns.headings.len());
        if count <= self.columns.sequence {
            let column = self.columns.sequence + 1;
            Err(Fault::new(format!(
                "the row ends before column {column}, which holds the sequences; start it with # to skip it"
            )))
        } else if headed > 0 && (headed..count).any(|column| !self.cells.get(column).is_empty()) {
            Err(Fault::new(format!(
                "the row has {count} cells, but the heading has {headed}; does a cell lack its quotes?"
            )))
        } else {
            Ok(())
        }
    }
}

/// The first rows, as far as they can be read.
fn rows(sample: &[u8], delimiter: u8) -> Vec<Row> {
    let (mut lines, mut cells, mut rows) = (Lines::of(sample), Cells::new(delimiter), Vec::new());
    while rows.len() < SAMPLE_ROWS && cells.next_row(&mut lines).unwrap_or(false) {
        rows.push(Row {
            line: cells.line,
            cells: cells.iter().take(MOST_COLUMNS).map(String::from).collect(),
        });
    }
    rows
}

/// The right delimiter sets the sequences apart, and then parts the most rows.
fn merit(rows: &[Row]) -> (usize, usize) {
    let best = |row: &Row| row.cells.iter().map(|cell| Look::of(cell) as usize).max();
    let parted = rows.iter().filter(|row| row.cells.len() > 1).count();
    (rows.iter().filter_map(best).sum(), parted)
}

impl Parser {
    pub(super) fn read_row(&mut self, sheet: &mut Sheet) -> Result<bool, Fault> {
        loop {
            if !sheet.cells.next_row(&mut self.lines)? {
                return Ok(false);
            }
            let line = sheet.cells.line;
            if self.lines.number() > line && sheet.cells.holds_delimiter() {
                self.oddities.add(Oddity::JoinedRows, line, None);
            }
            if line >= sheet.columns.start
                && !sheet.repeats_heading()
                && !sheet.skips_comment(&mut self.oddities)
            {
                break;
            }
        }
        sheet.check_width()?;
        let Sheet { cells, columns } = sheet;
        let cell = |column: Option<usize>| column.map_or("".into(), |column| cells.get(column));
        let (name, description) = (cell(columns.name), cell(columns.description));
        self.record.set_header(&name, &description);
        self.record.line = cells.line;
        if let Cow::Owned(_) = name {
            self.note(Oddity::CodePage);
        }
        let sequence = cells.get(columns.sequence);
        let letters = sequence_in(&sequence).as_bytes();
        if self.residues.add(letters)? == Words::Uneven {
            self.note(Oddity::UnevenWords);
        }
        if is_stray_word(letters) {
            self.note(Oddity::StrayWord);
        }
        if columns.name.is_none() {
            self.name_by_letters();
            let name = std::mem::take(&mut self.record.header);
            self.record.set_header(&name, &description);
        }
        Ok(true)
    }
}
