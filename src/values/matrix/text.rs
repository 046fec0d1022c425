//! Matrices as text: NCBI's layout, and what editors and spreadsheets make of it.

#[cfg(test)]
mod tests;

use std::fmt;
use std::ops::Range;

use super::Sense;
use crate::{Error, Matrix, Score};

/// One line of a table, cut into cells.
struct Row<'a> {
    line: usize,
    cells: Vec<&'a str>,
}

/// The values that a line gives. `None` forbids a pair.
#[derive(Clone)]
struct Values {
    line: usize,
    values: Vec<Option<Score>>,
}

impl Matrix {
    /// Reads a table of scores: a line of letters, then one row for each letter.
    ///
    /// Cells are parted by spaces, tabs, commas or semicolons, and `#` starts a comment. One
    /// triangle stands for a symmetric matrix, and `-inf` forbids a pair.
    ///
    /// ```
    /// let matrix = seqcmp::Matrix::parse("purines", "  A G\nA 2\nG -0.5 2\n")?;
    /// assert_eq!(matrix.to_string(), "     A    G\nA    2 -0.5\nG -0.5    2\n");
    /// # Ok::<(), seqcmp::Error>(())
    /// ```
    pub fn parse(name: &str, text: &str) -> Result<Self, Error> {
        parse(name, text, Sense::Scores)
    }

    /// Reads a table of costs, laid out as for [`Matrix::parse`]. Here `inf` forbids a pair.
    pub fn parse_costs(name: &str, text: &str) -> Result<Self, Error> {
        parse(name, text, Sense::Costs)
    }
}

fn refuse(line: usize, reason: impl Into<String>) -> Error {
    Error::MatrixSyntax {
        line,
        reason: reason.into(),
    }
}

fn parse(name: &str, text: &str, sense: Sense) -> Result<Matrix, Error> {
    let text = text.replace("\r\n", "\n");
    let mut lines = (1..)
        .zip(text.split(['\n', '\r']))
        .filter_map(|(line, text)| {
            let text = text.split('#').next().unwrap_or_default();
            let is_comment = text.trim_start().starts_with('!');
            (!is_comment && text.contains(|c: char| !is_padding(c) && !matches!(c, ',' | ';')))
                .then_some((line, text))
        });
    let (header, separator) = find_header(&mut lines)?;
    let letters = column_letters(&header)?;
    let rows = lines
        .filter(|(_, text)| separator == Some(';') || !text.trim_start().starts_with(';'))
        .map(|(line, text)| Row {
            line,
            cells: split(text, separator),
        });
    let table = read_rows(rows, &letters, header.line, sense)?;
    Ok(Matrix {
        name: name.to_owned(),
        values: fill(&table, &letters)?,
        letters,
        stand_in: None,
        sense,
    })
}

fn is_padding(character: char) -> bool {
    character.is_whitespace()
        || matches!(character, '\u{feff}' | '\u{200b}' | '"' | '\'' | '\u{1a}')
}

/// The cells of a line that are not empty. A separator between quotes is part of its cell.
fn split(text: &str, separator: Option<char>) -> Vec<&str> {
    let separator = separator.filter(|&separator| text.contains(separator));
    let mut in_quotes = false;
    let parts = text.split(|character: char| {
        in_quotes ^= character == '"';
        !in_quotes
            && separator.map_or(character.is_whitespace(), |separator| {
                character == separator
            })
    });
    parts
        .map(|cell| cell.trim_matches(is_padding))
        .filter(|cell| !cell.is_empty())
        .collect()
}

fn as_letter(cell: &str) -> Option<u8> {
    match cell.as_bytes() {
        [letter] if letter.is_ascii_alphabetic() || *letter == b'*' => {
            Some(letter.to_ascii_uppercase())
        }
        _ => None,
    }
}

/// Skips titles, and gives the line of column letters with the separator that it uses.
fn find_header<'a>(
    lines: impl Iterator<Item = (usize, &'a str)>,
) -> Result<(Row<'a>, Option<char>), Error> {
    let mut first = None;
    for (line, text) in lines {
        first.get_or_insert(line);
        let separator = [';', ',']
            .into_iter()
            .find(|&separator| text.contains(separator));
        let cells = split(text, separator);
        let letters = cells
            .iter()
            .filter(|cell| as_letter(cell).is_some())
            .count();
        let is_row = cells.len() > 1
            && cells[1..].iter().all(|cell| cell.parse::<Score>().is_ok())
            && letters == 1;
        if is_row {
            return Err(refuse(
                line,
                "a row of values comes before the line of column letters",
            ));
        }
        if letters >= 2 && 2 * letters > cells.len() {
            return Ok((Row { line, cells }, separator));
        }
    }
    Err(refuse(
        first.unwrap_or(1),
        "found no line of column letters, such as \"A C G T\"",
    ))
}

fn column_letters(header: &Row) -> Result<Vec<u8>, Error> {
    // A spreadsheet may name the column of row letters.
    let has_corner = as_letter(header.cells[0]).is_none() && !matches!(header.cells[0], "-" | ".");
    let mut letters = Vec::new();
    for cell in &header.cells[usize::from(has_corner)..] {
        let letter = as_letter(cell).ok_or_else(|| {
            let hint = if matches!(*cell, "-" | ".") {
                "; gap costs are set apart from the matrix, so remove its row and column"
            } else {
                ""
            };
            refuse(
                header.line,
                format!("the column {} is not a letter or *{hint}", quoted(cell)),
            )
        })?;
        if letters.contains(&letter) {
            return Err(refuse(
                header.line,
                format!(
                    "the letter {} heads two columns (case is ignored)",
                    char::from(letter)
                ),
            ));
        }
        letters.push(letter);
    }
    Ok(letters)
}

/// The line and the filled cells of each row, in the order of the columns.
fn read_rows<'a>(
    rows: impl Iterator<Item = Row<'a>>,
    letters: &[u8],
    header_line: usize,
    sense: Sense,
) -> Result<Vec<Values>, Error> {
    let mut table = vec![None; letters.len()];
    let mut labelled = None;
    for (index, Row { line, cells }) in rows.enumerate() {
        let label = cells.first().and_then(|cell| as_letter(cell));
        let (place, cells) = match (label, *labelled.get_or_insert(label.is_some())) {
            (Some(label), true) => {
                let place = letters.iter().position(|&letter| letter == label);
                (
                    place.ok_or_else(|| {
                        refuse(line, format!("the row {} has no column", char::from(label)))
                    })?,
                    &cells[1..],
                )
            }
            (_, false) if index < letters.len() => (index, &cells[..]),
            (_, false) => return Err(refuse(line, "there are more rows than columns")),
            (None, true) => {
                return Err(refuse(
                    line,
                    format!(
                        "a row starts with its letter, not with {}",
                        quoted(cells.first().unwrap_or(&""))
                    ),
                ));
            }
        };
        let values = (cells.iter())
            .map(|cell| read_cell(cell, sense).map_err(|reason| refuse(line, reason)))
            .collect::<Result<_, _>>()?;
        if table[place].replace(Values { line, values }).is_some() {
            return Err(refuse(
                line,
                format!("the letter {} has two rows", char::from(letters[place])),
            ));
        }
    }
    (table.into_iter().zip(letters))
        .map(|(row, &letter)| {
            row.ok_or_else(|| {
                refuse(
                    header_line,
                    format!("the column {} has no row", char::from(letter)),
                )
            })
        })
        .collect()
}

fn read_cell(cell: &str, sense: Sense) -> Result<Option<Score>, String> {
    if let Ok(value) = cell.parse() {
        return Ok(Some(value));
    }
    let plain = cell
        .replace(['\u{2212}', '\u{2013}'], "-")
        .to_ascii_lowercase();
    if matches!(
        plain.strip_prefix(['-', '+']).unwrap_or(&plain),
        "inf" | "infinity" | "∞"
    ) {
        return match (sense, plain.starts_with('-')) {
            (Sense::Scores, true) | (Sense::Costs, false) => Ok(None),
            (Sense::Scores, false) => Err("a score of inf would always win: among scores -inf forbids a pair, and inf does so among costs".into()),
            (Sense::Costs, true) => Err("a cost of -inf would always win: among costs inf forbids a pair".into()),
        };
    }
    if let Some((whole, fraction)) = plain.split_once(',') {
        let whole = whole.trim_start_matches(['-', '+', '0']);
        if fraction.len() == 3 && (1..=3).contains(&whole.len()) {
            return Err(format!(
                "the comma in {} could mark decimals or thousands: write a point, or leave it out",
                quoted(cell)
            ));
        }
    }
    let plain = plain.replacen(',', ".", 1);
    match without_exponent(&plain).unwrap_or(plain).parse() {
        Ok(value) => Ok(Some(value)),
        Err(Error::Number { reason, .. }) => Err(format!("{} {reason}", quoted(cell))),
        Err(other) => Err(other.to_string()),
    }
}

/// `-2.5e-01` as `-0.250`. The point is moved in the text, so nothing is rounded.
fn without_exponent(number: &str) -> Option<String> {
    let (mantissa, exponent) = number.split_once('e')?;
    let exponent = isize::from(exponent.parse::<i8>().ok()?);
    let unsigned = mantissa.trim_start_matches(['-', '+']);
    let sign = &mantissa[..mantissa.len() - unsigned.len()];
    let (whole, fraction) = unsigned.split_once('.').unwrap_or((unsigned, ""));
    let zeros = "0".repeat(exponent.unsigned_abs());
    let digits = format!("{zeros}{whole}{fraction}{zeros}");
    let (whole, fraction) =
        digits.split_at_checked((zeros.len() + whole.len()).checked_add_signed(exponent)?)?;
    mantissa
        .contains(|digit: char| digit.is_ascii_digit())
        .then(|| format!("{sign}{whole}.{fraction}"))
}

#[derive(Clone, Copy)]
enum Shape {
    Square,
    LowerTriangle,
    UpperTriangle,
}

impl Shape {
    /// The columns that a row gives.
    fn columns(self, row: usize, size: usize) -> Range<usize> {
        match self {
            Self::Square => 0..size,
            Self::LowerTriangle => 0..row + 1,
            Self::UpperTriangle => row..size,
        }
    }
}

/// All values row by row, from a square or from either triangle.
fn fill(table: &[Values], letters: &[u8]) -> Result<Vec<Option<Score>>, Error> {
    let size = letters.len();
    let misfits = |shape: Shape| {
        (0..size).filter(move |&row| table[row].values.len() != shape.columns(row, size).len())
    };
    let shapes = [Shape::Square, Shape::LowerTriangle, Shape::UpperTriangle];
    let shape = shapes
        .into_iter()
        .min_by_key(|&shape| misfits(shape).count())
        .unwrap_or(Shape::Square);
    if let Some(row) = misfits(shape).next() {
        let (found, expected) = (table[row].values.len(), shape.columns(row, size).len());
        let letter = char::from(letters[row]);
        return Err(refuse(
            table[row].line,
            format!("the row {letter} has {found} values instead of {expected}"),
        ));
    }
    let given = |row: usize, column: usize| {
        table[row]
            .values
            .get(column.checked_sub(shape.columns(row, size).start)?)
    };
    let pairs = (0..size).flat_map(|row| (0..size).map(move |column| (row, column)));
    Ok(pairs
        .map(|(row, column)| *given(row, column).or_else(|| given(column, row))?)
        .collect())
}

fn quoted(cell: &str) -> String {
    format!("{:?}", cell.chars().take(30).collect::<String>())
}

/// NCBI's layout, which [`Matrix::parse`] reads, or [`Matrix::parse_costs`] for a table of costs.
impl fmt::Display for Matrix {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let forbidden = if self.sense == Sense::Costs {
            "inf"
        } else {
            "-inf"
        };
        let cells: Vec<String> = self
            .values
            .iter()
            .map(|value| value.map_or(forbidden.to_owned(), |value| value.to_string()))
            .collect();
        let width = cells.iter().map(String::len).max().unwrap_or(1);
        f.write_str(" ")?;
        for &letter in &self.letters {
            write!(f, " {:>width$}", char::from(letter))?;
        }
        for (&letter, row) in self.letters.iter().zip(cells.chunks(self.letters.len())) {
            write!(f, "\n{}", char::from(letter))?;
            for cell in row {
                write!(f, " {cell:>width$}")?;
            }
        }
        writeln!(f)
    }
}
