//! Lines up a tab-separated table under its header, for a person to read.

use std::io::{self, Write};

use unicode_width::UnicodeWidthStr;

/// The rows that decide the widths together. A later row can only widen a column.
const MOST_HELD: usize = 1 << 20;

/// A longer cell, such as an alignment, pushes its own row along and no other.
const WIDEST: usize = 50;

pub(crate) struct Aligned<W> {
    out: W,
    held: Vec<u8>,
    /// Each column's width, and whether its first value was a number.
    columns: Vec<(usize, bool)>,
}

impl<W: Write> Aligned<W> {
    pub(crate) fn new(out: W) -> Self {
        Self {
            out,
            held: Vec::new(),
            columns: Vec::new(),
        }
    }

    /// Writes the whole lines that are held. Until the end, a header waits for a row.
    pub(crate) fn pass_on(&mut self, is_end: bool) -> io::Result<()> {
        let whole = memchr::memrchr(b'\n', &self.held).map_or(0, |end| end + 1);
        let text = String::from_utf8_lossy(&self.held[..whole]);
        if self.columns.is_empty() {
            let Some(first) = text
                .lines()
                .nth(1)
                .or(text.lines().next().filter(|_| is_end))
            else {
                return Ok(());
            };
            let is_number =
                |cell: &str| cell == "NA" || cell.parse::<f64>().is_ok_and(f64::is_finite);
            // The first column holds names, whatever they look like.
            self.columns = Vec::from_iter(
                (0..)
                    .zip(first.split('\t'))
                    .map(|(index, cell)| (0, index > 0 && is_number(cell))),
            );
        }
        for line in text.lines() {
            for ((width, _), cell) in self.columns.iter_mut().zip(line.split('\t')) {
                *width = cell.width().min(WIDEST).max(*width);
            }
        }
        let mut lines = String::new();
        for line in text.lines() {
            for (&(width, is_number), cell) in self.columns.iter().zip(line.split('\t')) {
                let padding = &*" ".repeat(width.saturating_sub(cell.width()));
                lines.extend(if is_number {
                    [padding, cell, "  "]
                } else {
                    [cell, padding, "  "]
                });
            }
            lines.truncate(lines.trim_end_matches(' ').len());
            lines.push('\n');
        }
        self.held.drain(..whole);
        self.out.write_all(lines.as_bytes())
    }
}

impl<W: Write> Write for Aligned<W> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.held.extend_from_slice(bytes);
        if self.held.len() >= MOST_HELD {
            self.pass_on(false)?;
        }
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.pass_on(false).and_then(|()| self.out.flush())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_go_right_and_the_header_waits_for_its_rows() {
        let mut table = Aligned::new(Vec::new());
        for part in [
            "query\tn\tkind\n",
            "7\t12\t-\n日本語の名\t3",
            "456\tdeletion\n",
        ] {
            table.write_all(part.as_bytes()).unwrap();
            if part.starts_with('q') {
                table.flush().unwrap();
            }
        }
        table.pass_on(true).unwrap();
        let expected = "query          n  kind\n7             12  -\n日本語の名  3456  deletion\n";
        assert_eq!(String::from_utf8(table.out).unwrap(), expected);
    }
}
