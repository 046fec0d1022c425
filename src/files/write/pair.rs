//! The readable view, in the layout of EMBOSS's `srspair`.

use std::io::{self, Write};
use std::iter::Peekable;

use super::columns::Column;
use super::formatter::Formatter;
use super::rows::{Indices, index_in};
use super::style::Style;
use super::text;
use crate::comparison::entry::Entry;
use crate::comparison::view::{Group, HitView};
use crate::values::fraction::Fraction;
use crate::values::printable::printable;
use crate::{Alphabet, Error, Measure, Role};

const FILE_RULE: &str = "########################################";
const PAIR_RULE: &str = "#=======================================";
const END_RULE: &str = "#---------------------------------------";

/// Readers find the letters by this indent.
const MARGIN: usize = 21;

const DEFAULT_WIDTH: usize = 50;

/// On a terminal, an alignment of more columns shows only the blocks in which it differs.
const LONGEST_WHOLE: usize = 2000;

pub(crate) struct PairView {
    pub(crate) measure: Measure,
    pub(crate) style: Style,
}

impl Formatter for PairView {
    fn label(&self, name: &str) -> Option<String> {
        // Readers split the header's lines at colons.
        text::word(name, &[':'])
    }

    fn header(&self, _targets: &[Entry], out: &mut Vec<u8>) {
        let command = match self.measure {
            Measure::Score | Measure::Cost => "align",
            Measure::Lcs => "lcs",
            Measure::EditDistance => "edit",
        };
        let lines = format!("# Program: seqcmp {command}\n# Align_format: srspair");
        out.extend(format!("{FILE_RULE}\n{lines}\n{FILE_RULE}\n\n").bytes());
    }

    fn body(&self, group: &Group, out: &mut Vec<u8>) -> Result<(), Error> {
        Ok((group.shown.iter())
            .try_for_each(|found| write_pair(&group.view(found), &self.style, out))?)
    }

    fn footer(&self, out: &mut Vec<u8>) {
        out.extend(format!("{END_RULE}\n{END_RULE}\n").bytes());
    }
}

fn write_pair(hit: &HitView, style: &Style, out: &mut Vec<u8>) -> io::Result<()> {
    let length = hit.shown_columns().count();
    if length == 0 {
        // The layout has no empty alignment, but its readers pass over these lines.
        let (query, target) = (hit.query.label(), hit.target.label());
        return writeln!(
            out,
            "{END_RULE}\n{END_RULE} {query} and {target}: nothing aligns, score 0\n"
        );
    }
    if hit.plan.options.max_evalue.is_some() {
        // Within the summary, readers would refuse it.
        writeln!(
            out,
            "{END_RULE} E-value {}, {} bits",
            Column::Evalue.text(hit),
            Column::Bits.text(hit)
        )?;
    }
    write_summary(hit, length, out)?;
    let (mut columns, mut last_places) = (hit.shown_columns().peekable(), [0, 0]);
    let mut passed_over = PassedOver::default();
    while columns.peek().is_some() {
        let block = next_block(hit, style, &mut columns, last_places);
        if style.terminal
            && length > LONGEST_WHOLE
            && passed_over.takes(hit, &block, &mut last_places)
        {
            continue;
        }
        std::mem::take(&mut passed_over).write(out)?;
        write_line(
            hit,
            style.colour,
            Role::Query,
            &block,
            &mut last_places[0],
            out,
        )?;
        out.resize(out.len() + MARGIN, b' ');
        out.extend(block.iter().map(|&(_, mark)| mark as u8));
        out.push(b'\n');
        write_line(
            hit,
            style.colour,
            Role::Target,
            &block,
            &mut last_places[1],
            out,
        )?;
        out.push(b'\n');
    }
    passed_over.write(out)?;
    writeln!(out)
}

/// Neighbouring blocks that are not shown: their identical, unknown and gap columns.
#[derive(Default)]
struct PassedOver([usize; 3]);

impl PassedOver {
    /// Takes a block that lies wholly within a gap, or whose known letters all match.
    fn takes(
        &mut self,
        hit: &HitView,
        block: &[(Indices, Mark)],
        last_places: &mut [usize; 2],
    ) -> bool {
        let wildcards = hit.plan.alphabet.map_or(&[][..], Alphabet::wildcards);
        let letters = |column| {
            [Role::Query, Role::Target]
                .into_iter()
                .filter_map(move |role| Some(hit.letters(role).at(index_in(column, role)?)))
        };
        let mut counts = [0; 3];
        for &(column, mark) in block {
            counts[match mark {
                _ if letters(column).any(|letter| wildcards.contains(&(letter as u8))) => 1,
                Mark::Identical => 0,
                Mark::Gap => 2,
                Mark::Similar | Mark::Different => return false,
            }] += 1;
        }
        if counts[0] > 0 && counts[2] > 0 {
            return false;
        }
        for role in [Role::Query, Role::Target] {
            if let Some(index) = block
                .iter()
                .rev()
                .find_map(|&(column, _)| index_in(column, role))
            {
                last_places[role as usize] = hit.place(role, index);
            }
        }
        (self.0.iter_mut().zip(counts)).for_each(|(sum, count)| *sum += count);
        true
    }

    fn write(self, out: &mut Vec<u8>) -> io::Result<()> {
        let kinds = self
            .0
            .into_iter()
            .zip(["identical", "unknown", "gap"])
            .filter(|kind| kind.0 > 0);
        match Vec::from_iter(kinds.map(|(count, kind)| format!("{count} {kind}"))).join(", ") {
            counts if counts.is_empty() => Ok(()),
            counts => writeln!(out, "{:MARGIN$}... {counts} columns ...\n", ""),
        }
    }
}

/// The columns of one block of lines.
///
/// Biopython loses track of the strand after a line that holds a sequence's first residue alone,
/// and after two lines of gaps on the reverse strand. In a file of the default width, a line
/// that would cause either runs on.
fn next_block(
    hit: &HitView,
    style: &Style,
    columns: &mut Peekable<impl Iterator<Item = Indices>>,
    last_places: [usize; 2],
) -> Vec<(Indices, Mark)> {
    let width = style.line_width(DEFAULT_WIDTH);
    let may_run_on = style.width.is_none() && !style.terminal;
    let (mut block, mut residues) = (Vec::new(), [0, 0]);
    loop {
        let misleads = |next: &Indices| {
            let lone_first = |role: usize| last_places[role] == 0 && residues[role] == 1;
            let within_gap = last_places[0] > 0 && residues[0] == 0 && next.0.is_none();
            lone_first(0) || lone_first(1) || (hit.is_reversed(Role::Query) && within_gap)
        };
        let Some(column) =
            columns.next_if(|next| block.len() < width || (may_run_on && misleads(next)))
        else {
            return block;
        };
        residues[0] += usize::from(column.0.is_some());
        residues[1] += usize::from(column.1.is_some());
        block.push((column, Mark::of(hit, column)));
    }
}

fn write_summary(hit: &HitView, length: usize, out: &mut Vec<u8>) -> io::Result<()> {
    let (open, extend) = hit.plan.aligner.gaps();
    let counts = hit.counts();
    writeln!(out, "{PAIR_RULE}\n#\n# Aligned_sequences: 2")?;
    writeln!(out, "# 1: {}", hit.query.label())?;
    writeln!(out, "# 2: {}", hit.target.label())?;
    writeln!(
        out,
        "# Matrix: {}",
        printable(hit.plan.aligner.matrix().name())
    )?;
    writeln!(out, "# Gap_penalty: {open}\n# Extend_penalty: {extend}\n#")?;
    writeln!(out, "# Length: {length}")?;
    for (title, part, whole) in [
        ("Identity:", counts.matches, hit.denominator()),
        ("Similarity:", hit.similar_columns(), hit.denominator()),
        (
            "Gaps:",
            length - counts.matches - counts.mismatches - hit.unknown_columns(),
            length,
        ),
    ] {
        let tenths = Fraction::new(part, whole).rounded(1000);
        let percent = format!("{:>2}.{}", tenths / 10, tenths % 10);
        writeln!(out, "# {title:<11} {part:>5}/{whole} ({percent}%)")?;
    }
    writeln!(out, "# Score: {}\n#\n#\n{PAIR_RULE}\n", hit.found.score)
}

/// One sequence's line of a block. A line of gaps alone repeats `last_place`.
fn write_line(
    hit: &HitView,
    coloured: bool,
    role: Role,
    block: &[(Indices, Mark)],
    last_place: &mut usize,
    out: &mut Vec<u8>,
) -> io::Result<()> {
    let letters = hit.letters(role);
    let indices = block
        .iter()
        .filter_map(|&(column, _)| index_in(column, role));
    let mut places = indices.map(|index| hit.place(role, index));
    let first = places.next().unwrap_or(*last_place);
    *last_place = places.next_back().unwrap_or(first);

    let digits = first.max(100_000).ilog10() as usize + 1;
    let (name, room) = (hit.entry(role).label(), MARGIN - digits - 2);
    write!(out, "{name:<room$.room$} {first:>digits$} ")?;
    for run in block.chunk_by(|a, b| a.1 == b.1) {
        let colour = run[0].1.colour().filter(|_| coloured);
        if let Some(code) = colour {
            write!(out, "\x1b[{code}m")?;
        }
        for &(column, _) in run {
            text::write_glyph(index_in(column, role).map_or('-', |at| letters.at(at)), out);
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
    fn of(hit: &HitView, column: Indices) -> Self {
        let (Some(i), Some(j)) = column else {
            return Self::Gap;
        };
        let (a, b) = (hit.letters(Role::Query).at(i), hit.target.letters().at(j));
        if hit.plan.are_matched(a, b) {
            Self::Identical
        } else if hit.plan.are_similar(a, b) {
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
