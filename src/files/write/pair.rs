//! The readable view, in the layout of EMBOSS's `srspair`.

use std::io::{self, Write};
use std::iter::Peekable;

use super::row::{Indices, Row, Side};
use super::{Entry, Group, Report, Setup, text};
use crate::values::identity::Share;
use crate::values::printable::printable;

const FILE_RULE: &str = "########################################";
const PAIR_RULE: &str = "#=======================================";
const END_RULE: &str = "#---------------------------------------";

/// Readers find the letters by this indent.
const MARGIN: usize = 21;

const DEFAULT_WIDTH: usize = 50;

pub(super) struct PairView<'a>(pub(super) &'a Setup);

impl Report for PairView<'_> {
    fn label(&self, name: &str) -> Option<String> {
        // Readers split the header's lines at colons.
        text::word(name, &[':'])
    }

    fn header(&self, _targets: &[Entry], out: &mut Vec<u8>) {
        let command = self.0.task.command();
        let lines = format!("# Program: seqcmp {command}\n# Align_format: srspair");
        out.extend(format!("{FILE_RULE}\n{lines}\n{FILE_RULE}\n\n").bytes());
    }

    fn body(&self, group: &Group, out: &mut Vec<u8>) -> Result<(), String> {
        (group.hits.iter())
            .try_for_each(|hit| write_pair(&group.row(hit), out))
            .map_err(|error| error.to_string())
    }

    fn footer(&self, out: &mut Vec<u8>) {
        out.extend(format!("{END_RULE}\n{END_RULE}\n").bytes());
    }
}

fn write_pair(row: &Row, out: &mut Vec<u8>) -> io::Result<()> {
    let length = row.shown_columns().count();
    if length == 0 {
        // The layout has no empty alignment, but its readers pass over these lines.
        let (query, target) = (row.query.label(), row.target.label());
        return writeln!(
            out,
            "{END_RULE}\n{END_RULE} {query} and {target}: nothing aligns, score 0\n"
        );
    }
    write_summary(row, length, out)?;
    let (mut columns, mut last_places) = (row.shown_columns().peekable(), [0, 0]);
    while columns.peek().is_some() {
        let block = next_block(row, &mut columns, last_places);
        write_line(row, Side::Query, &block, &mut last_places[0], out)?;
        out.resize(out.len() + MARGIN, b' ');
        out.extend(block.iter().map(|&(_, mark)| mark as u8));
        out.push(b'\n');
        write_line(row, Side::Target, &block, &mut last_places[1], out)?;
        out.push(b'\n');
    }
    writeln!(out)
}

/// The columns of one block of lines.
///
/// Biopython loses track of the strand after a line that holds a sequence's first residue alone,
/// and after two lines of gaps on the reverse strand. In a file of the default width, a line
/// that would cause either runs on.
fn next_block(
    row: &Row,
    columns: &mut Peekable<impl Iterator<Item = Indices>>,
    last_places: [usize; 2],
) -> Vec<(Indices, Mark)> {
    let width = row.setup.line_width(DEFAULT_WIDTH);
    let may_run_on = row.setup.width.is_none() && !row.setup.terminal;
    let (mut block, mut residues) = (Vec::new(), [0, 0]);
    loop {
        let misleads = |next: &Indices| {
            let lone_first = |side: usize| last_places[side] == 0 && residues[side] == 1;
            let within_gap = last_places[0] > 0 && residues[0] == 0 && next.0.is_none();
            lone_first(0) || lone_first(1) || (row.hit.reverse && within_gap)
        };
        let Some(column) =
            columns.next_if(|next| block.len() < width || (may_run_on && misleads(next)))
        else {
            return block;
        };
        residues[0] += usize::from(column.0.is_some());
        residues[1] += usize::from(column.1.is_some());
        block.push((column, Mark::of(row, column)));
    }
}

fn write_summary(row: &Row, length: usize, out: &mut Vec<u8>) -> io::Result<()> {
    let [open, extend] = row.setup.gap_costs();
    let counts = row.counts();
    writeln!(out, "{PAIR_RULE}\n#\n# Aligned_sequences: 2")?;
    writeln!(out, "# 1: {}", row.query.label())?;
    writeln!(out, "# 2: {}", row.target.label())?;
    writeln!(out, "# Matrix: {}", printable(row.setup.matrix_name()))?;
    writeln!(out, "# Gap_penalty: {open}\n# Extend_penalty: {extend}\n#")?;
    writeln!(out, "# Length: {length}")?;
    for (title, part, whole) in [
        ("Identity:", counts.matches, row.denominator()),
        ("Similarity:", row.similar_columns(), row.denominator()),
        ("Gaps:", length - counts.matches - counts.mismatches, length),
    ] {
        let tenths = Share::new(part, whole).rounded(1000);
        let percent = format!("{:>2}.{}", tenths / 10, tenths % 10);
        writeln!(out, "# {title:<11} {part:>5}/{whole} ({percent}%)")?;
    }
    writeln!(out, "# Score: {}\n#\n#\n{PAIR_RULE}\n", row.hit.score)
}

/// One sequence's line of a block. A line of gaps alone repeats `last_place`.
fn write_line(
    row: &Row,
    side: Side,
    block: &[(Indices, Mark)],
    last_place: &mut usize,
    out: &mut Vec<u8>,
) -> io::Result<()> {
    let letters = row.letters(side);
    let indices = block
        .iter()
        .filter_map(|&(column, _)| side.index_in(column));
    let mut places = indices.map(|index| row.place(side, index));
    let first = places.next().unwrap_or(*last_place);
    *last_place = places.next_back().unwrap_or(first);

    let digits = first.max(100_000).ilog10() as usize + 1;
    let (name, room) = (row.entry(side).label(), MARGIN - digits - 2);
    write!(out, "{name:<room$.room$} {first:>digits$} ")?;
    for run in block.chunk_by(|a, b| a.1 == b.1) {
        let colour = run[0].1.colour().filter(|_| row.setup.colour);
        if let Some(code) = colour {
            write!(out, "\x1b[{code}m")?;
        }
        for &(column, _) in run {
            text::write_glyph(side.index_in(column).map_or('-', |at| letters.at(at)), out);
        }
        if colour.is_some() {
            out.extend_from_slice(b"\x1b[0m");
        }
    }
    writeln!(out, " {last_place:>6}")
}

/// What the line between the sequences says of a column.
#[derive(Clone, Copy, PartialEq, Eq)]
#[repr(u8)]
enum Mark {
    Identical = b'|',
    Similar = b':',
    Different = b'.',
    Gap = b' ',
}

impl Mark {
    fn of(row: &Row, column: Indices) -> Self {
        let (Some(i), Some(j)) = column else {
            return Self::Gap;
        };
        let (a, b) = (row.letters(Side::Query).at(i), row.target.letters.at(j));
        if row.are_identical(a, b) {
            Self::Identical
        } else if row.are_similar(a, b) {
            Self::Similar
        } else {
            Self::Different
        }
    }

    /// The ANSI colour: differences stand out, and none rests on red against green.
    fn colour(self) -> Option<&'static str> {
        match self {
            Self::Identical => None,
            Self::Similar => Some("36"),
            Self::Different => Some("1;31"),
            Self::Gap => Some("33"),
        }
    }
}
