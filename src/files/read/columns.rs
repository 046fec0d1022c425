//! Finds, in the first rows of a sheet, its heading and the columns of the sequences and the names.

use std::cell::LazyCell;

use super::fault::Fault;
use super::look::{
    Kind, LONGEST_TITLE, Look, heads_names, heads_sequences, is_heading, is_labelled,
};
use super::oddities::{Oddities, Oddity};
use super::settings::ReaderBuilder;
use super::text::is_space;
use crate::Error;
use crate::values::printable::excerpt;

/// Only so many columns are candidates, which bounds the search.
pub(super) const MOST_COLUMNS: usize = 1000;

pub(super) struct Row {
    pub(super) line: u64,
    pub(super) cells: Vec<String>,
}

impl Row {
    fn get(&self, column: usize) -> &str {
        self.cells.get(column).map_or("", String::as_str)
    }

    fn filled(&self) -> usize {
        self.cells.iter().filter(|cell| !cell.is_empty()).count()
    }
}

pub(super) struct Columns {
    /// The line of the first record.
    pub(super) start: u64,
    /// Empty if there are none.
    pub(super) headings: Vec<String>,
    pub(super) sequence: usize,
    pub(super) name: Option<usize>,
    pub(super) description: Option<usize>,
}

/// A sheet, parted into its headings and the rows below them.
struct Table<'a> {
    headings: Vec<String>,
    rows: &'a [Row],
}

impl Columns {
    /// `None` if no column looks like sequences.
    pub(super) fn find(
        rows: &[Row],
        settings: &ReaderBuilder,
        oddities: &mut Oddities,
    ) -> Result<Option<Self>, Fault> {
        let wanted = settings.sequence_column.as_deref();
        let Some(table) = Table::by_heading(rows, settings)
            .or_else(|| Table::by_content(rows, wanted.and_then(by_number), oddities))
        else {
            return match wanted {
                Some(wanted) => Err(no_such(wanted, &[])),
                None => Ok(None),
            };
        };
        let sequence = match wanted {
            Some(wanted) => table.column(wanted)?,
            None => match table.sequence_column(oddities)? {
                Some(column) => column,
                None => return Ok(None),
            },
        };
        let name = match &settings.name_column {
            Some(wanted) => Some(table.column(wanted)?),
            None => table.name_column(sequence),
        };
        Ok(Some(Self {
            start: table.rows[0].line,
            sequence,
            name,
            description: (table.headed("description")).filter(|&column| Some(column) != name),
            headings: table.headings,
        }))
    }
}

impl<'a> Table<'a> {
    fn new(heading: Option<&Row>, rows: &'a [Row]) -> Self {
        let mut headings = heading.map_or(Vec::new(), |row| row.cells.clone());
        // R writes no heading over its row names.
        let is_wider =
            |row: &Row| row.cells.len() == headings.len() + 1 && row.filled() > headings.len();
        if heading.is_some() && rows.iter().all(is_wider) {
            headings.insert(0, String::new());
        }
        Self { headings, rows }
    }

    /// Below the first row with a heading that is asked for, or that is known to head sequences.
    fn by_heading(rows: &'a [Row], settings: &ReaderBuilder) -> Option<Self> {
        let is_title = |row: &Row| row.cells.iter().all(|cell| Look::of(cell) < Look::Certain);
        let early = rows
            .iter()
            .take(LONGEST_TITLE)
            .take_while(|row| is_title(row));
        let asked = [&settings.sequence_column, &settings.name_column];
        let asked = asked
            .into_iter()
            .flatten()
            .find(|&name| by_number(name).is_none());
        // A title has one cell, and may well speak of sequences.
        let least = rows.iter().map(Row::filled).max()?.min(2);
        let candidates = early.enumerate().filter(|(_, row)| row.filled() >= least);
        let mut tables = candidates.map(|(index, row)| Self::new(Some(row), &rows[index + 1..]));
        tables.find(|table| {
            let starts_here = |column| {
                let first = table
                    .cells(column)
                    .find(|cell| Look::of(cell) > Look::Empty);
                first.is_some_and(|cell| Kind::of(table.cells(column)).admits(cell))
            };
            // "probe" over a column of names is itself a name, if the sequences are elsewhere.
            let likeliest = LazyCell::new(|| table.likeliest());
            let is_headed = |column| {
                (table.rank(column)).is_some_and(|rank| {
                    rank == 0 || likeliest.is_empty() || likeliest.contains(&column)
                })
            };
            !table.rows.is_empty()
                && match asked {
                    Some(name) => table.headed(name).is_some(),
                    None => {
                        (0..table.width()).any(|column| is_headed(column) && starts_here(column))
                    }
                }
        })
    }

    /// From the first row that has a sequence, in this column or in the likeliest.
    fn by_content(rows: &'a [Row], column: Option<usize>, oddities: &mut Oddities) -> Option<Self> {
        let all = Self::new(None, rows);
        let column = column.or_else(|| all.likeliest().first().copied())?;
        let kind = Kind::of(all.cells(column));
        let first = all.cells(column).position(|cell| kind.admits(cell))?;
        // "probe" may well name a record, and so does "ID 1" above "ID 2".
        let is_known = |row: &Row| {
            let mut cells = row.cells.iter().zip(&rows[first].cells);
            is_heading(row.get(column))
                || cells.any(|(cell, below)| heads_names(cell) && !heads_names(below))
        };
        // No title has a lone word such as "sequence" over the column, so all below it are records.
        let is_sure = |row: &Row| {
            let cell = row.get(column);
            heads_sequences(cell).is_some()
                && !cell.contains(is_space)
                && row.filled() >= rows[first].filled().min(2)
        };
        // Rows without a sequence may lie between the heading and the first with one.
        let nearest = (0..first).rfind(|&index| Look::of(rows[index].get(column)) > Look::Empty);
        let heading = (nearest.filter(|&index| is_known(&rows[index])))
            .or_else(|| rows[..first].iter().rposition(is_sure))
            .or(nearest);
        let start = match heading {
            Some(index) => index + 1,
            None => (0..first)
                .find(|&index| rows[index].filled() > 1)
                .unwrap_or(first),
        };
        let heading = heading.map(|index| &rows[index]);
        if let Some(row) = heading.filter(|row| !is_known(row)) {
            oddities.add(Oddity::Heading, row.line, None);
        }
        Some(Self::new(heading, &rows[start..]))
    }

    fn width(&self) -> usize {
        self.rows
            .iter()
            .map(|row| row.cells.len())
            .max()
            .unwrap_or(0)
    }

    fn cells(&self, column: usize) -> impl Iterator<Item = &'a str> + use<'a> {
        self.rows.iter().map(move |row| row.get(column))
    }

    fn heading(&self, column: usize) -> &str {
        self.headings.get(column).map_or("", String::as_str)
    }

    /// The look that half of a column's cells reach, apart from the empty ones.
    fn look(&self, column: usize) -> Look {
        let looks = self.cells(column).map(Look::of);
        let mut looks = Vec::from_iter(looks.filter(|&look| look > Look::Empty));
        looks.sort_unstable();
        *looks.get(looks.len() / 2).unwrap_or(&Look::Empty)
    }

    /// How surely its heading makes a column that of the sequences: 0 is surest.
    fn rank(&self, column: usize) -> Option<usize> {
        let holds_any =
            || self.look(column) >= Look::Letters || self.cells(column).any(is_labelled);
        heads_sequences(self.heading(column)).filter(|_| holds_any())
    }

    /// The columns that look most like sequences.
    fn likeliest(&self) -> Vec<usize> {
        let looks = Vec::from_iter((0..self.width()).map(|column| self.look(column)));
        let reaching = |least| {
            let is_candidate = |&column: &usize| {
                looks[column] >= least
                    && (looks[column] == Look::Certain || !heads_names(self.heading(column)))
            };
            Some(Vec::from_iter((0..looks.len()).filter(is_candidate)))
                .filter(|all| !all.is_empty())
        };
        (reaching(Look::Peptide).or_else(|| reaching(Look::Capitals))).unwrap_or_default()
    }

    fn sequence_column(&self, oddities: &mut Oddities) -> Result<Option<usize>, Fault> {
        let ranked = |rank| {
            Vec::from_iter((0..self.width()).filter(|&column| self.rank(column) == Some(rank)))
        };
        let likeliest = self.likeliest();
        let candidates = [ranked(0), likeliest.clone(), ranked(1)];
        match candidates
            .iter()
            .find(|all| !all.is_empty())
            .map(Vec::as_slice)
        {
            None => Ok(None),
            Some(&[column]) => {
                if (likeliest.iter())
                    .any(|&other| other != column && self.look(other) >= Look::Peptide)
                {
                    oddities.add(Oddity::OtherColumn, self.rows[0].line, None);
                }
                Ok(Some(column))
            }
            Some(several) => {
                let names = several.iter().map(|&column| match self.heading(column) {
                    "" => format!("{}", column + 1),
                    heading => format!("\"{}\"", excerpt(heading)),
                });
                let names = Vec::from_iter(names).join(" and ");
                let cause = format!("the columns {names} could each hold the sequences");
                Err(Fault::of(Error::UnclearColumn, cause))
            }
        }
    }

    /// The first column that is headed as names, or else the first that could hold them.
    fn name_column(&self, sequence: usize) -> Option<usize> {
        let others = || (0..self.width()).filter(|&column| column != sequence);
        let is_full = |column| {
            2 * self.cells(column).filter(|cell| !cell.is_empty()).count() > self.rows.len()
        };
        let are_numbers = |column| {
            self.cells(column)
                .all(|cell| !cell.contains(char::is_alphabetic) || cell.parse::<f64>().is_ok())
        };
        let could_be = |&column: &usize| is_full(column) && self.look(column) < Look::Certain;
        (others().find(|&column| heads_names(self.heading(column)) && is_full(column)))
            .or_else(|| {
                others()
                    .filter(could_be)
                    .find(|&column| !are_numbers(column))
            })
            // Numbers after the sequence are counts or measures.
            .or_else(|| (0..sequence).find(could_be))
    }

    fn headed(&self, heading: &str) -> Option<usize> {
        let headings = || self.headings.iter();
        (headings().position(|known| known == heading))
            .or_else(|| headings().position(|known| known.to_lowercase() == heading.to_lowercase()))
    }

    /// The column of this heading or number.
    fn column(&self, wanted: &str) -> Result<usize, Fault> {
        (self.headed(wanted))
            .or_else(|| by_number(wanted).filter(|&column| column < self.width()))
            .ok_or_else(|| no_such(wanted, &self.headings))
    }
}

fn by_number(wanted: &str) -> Option<usize> {
    wanted.parse::<usize>().ok()?.checked_sub(1)
}

fn no_such(wanted: &str, headings: &[String]) -> Fault {
    let known = match headings {
        [] => String::new(),
        _ => format!("; the headings are {}", excerpt(&headings.join(", "))),
    };
    Fault::new(format!("there is no column \"{wanted}\"{known}"))
}
