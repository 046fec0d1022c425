//! One value for each pair, a query to a line: tab-separated, or as PHYLIP's distance matrix.

use std::collections::HashSet;
use std::io::Write;
use std::ops::Range;

use rayon::prelude::*;

use super::columns::Column;
use super::formatter::Formatter;
use super::mirror::Mirror;
use super::{number, text};
use crate::comparison::consumer::{Consumer, Needs};
use crate::comparison::entry::Entry;
use crate::comparison::pairing::Pairing;
use crate::comparison::plan::Plan;
use crate::comparison::view::{Found, Group, HitView};
use crate::comparison::window::Window;
use crate::values::named::named_enum;
use crate::{Distance, Error, Measure, Misfit, Run, Score, Warning};

named_enum! {
    /// What the cells of a matrix hold.
    pub enum Value {
        /// Percent identity
        Identity = "identity",
        /// Percent similarity
        Similarity = "similarity",
        /// The command's result
        Score = "score",
        /// The result of align with costs
        Cost = "cost",
        /// The result of lcs
        LcsLength = "lcs_length",
        /// edit: the edit distance; align: 1 - identity; lcs: 1 - 2 lcs_length / (qlen + tlen)
        Distance = "distance",
        /// The fraction of gap-free, unambiguous columns that differ
        PDistance = "p-distance",
        /// p-distance with the Jukes-Cantor correction
        JukesCantor = "jukes-cantor",
        /// Kimura's two-parameter distance, or his protein distance
        Kimura = "kimura",
    }
}

/// The width of a name in strict PHYLIP. Padding to it lets strict readers take short names.
const STRICT_NAME: usize = 10;

/// A value in units of its last decimal place.
type Cell = i64;

/// The cell of a pair that was dropped, or whose value is undefined.
const MISSING: Cell = Cell::MIN;

#[derive(Clone, Copy)]
pub(crate) struct Matrix {
    value: Value,
    measure: Measure,
    phylip: bool,
    strict_names: bool,
    pairing: Pairing,
}

impl Matrix {
    pub(crate) fn tabbed(plan: &Plan, value: Option<Value>) -> Result<Self, Misfit> {
        let default = match plan.aligner.measure() {
            Measure::Score | Measure::Cost => Value::Identity,
            Measure::Lcs | Measure::EditDistance => Value::Score,
        };
        Self::new(plan, value.unwrap_or(default), false)
    }

    pub(crate) fn phylip(
        plan: &Plan,
        value: Option<Value>,
        strict_names: bool,
    ) -> Result<Self, Misfit> {
        let matrix = Self::new(plan, value.unwrap_or(Value::Distance), true)?;
        match plan.pairing {
            _ if plan.options.drops_pairs() => Err(Misfit::FilteredPhylip),
            Pairing::Triangle if matrix.is_distance() => Ok(Self {
                strict_names,
                ..matrix
            }),
            Pairing::Triangle => Err(Misfit::NoDistance),
            Pairing::BothOrders => Err(Misfit::AsymmetricPhylip),
            Pairing::Cross | Pairing::Zip => Err(Misfit::RectangularPhylip),
        }
    }

    fn new(plan: &Plan, value: Value, phylip: bool) -> Result<Self, Misfit> {
        let (measure, pairing) = (plan.aligner.measure(), plan.pairing);
        if pairing == Pairing::Zip || plan.options.top.is_some() {
            return Err(Misfit::SparseMatrix);
        }
        let value = match value {
            Value::Distance if measure == Measure::EditDistance => Value::Score,
            Value::Cost => Column::Cost.check_result(measure).map(|()| Value::Score)?,
            Value::LcsLength => Column::LcsLength
                .check_result(measure)
                .map(|()| Value::Score)?,
            Value::JukesCantor | Value::Kimura if plan.alphabet.is_none() => {
                return Err(Misfit::Text(value.name()));
            }
            value => value,
        };
        Ok(Self {
            value,
            measure,
            phylip,
            strict_names: false,
            pairing,
        })
    }

    fn is_distance(&self) -> bool {
        match self.value {
            Value::Identity | Value::Similarity => false,
            Value::Score => self.measure == Measure::EditDistance,
            _ => true,
        }
    }

    fn first_target(&self, group: &Group) -> usize {
        match self.pairing {
            Pairing::Triangle => group.index,
            _ => 0,
        }
    }

    /// `None` if the value is undefined.
    fn cell(&self, hit: &HitView) -> Option<Cell> {
        let residues = hit.query.len() + hit.target.len();
        let distance = match self.value {
            Value::Identity => return Some(hit.identity()?.rounded(number::PERCENT) as Cell),
            Value::Similarity => return Some(hit.similarity()?.rounded(number::PERCENT) as Cell),
            Value::Score => return Some(hit.found.score.millionths()),
            Value::PDistance => Distance::P.of(hit)?,
            Value::JukesCantor => Distance::JukesCantor.of(hit)?,
            Value::Kimura => Distance::Kimura.of(hit)?,
            _ if self.needs().paths && !hit.overlaps_enough() => return None,
            _ if hit.query.letters() == hit.target.letters() => 0.0,
            _ if self.measure == Measure::Lcs => {
                1.0 - 2.0 * hit.found.score.to_f64() / residues as f64
            }
            _ => 1.0 - hit.identity()?.to_f64(),
        };
        Some((distance * 1e8).round() as Cell)
    }

    /// The cells of a query with some targets. `group` has just their hits.
    fn cells(&self, group: &Group, targets: Range<usize>) -> Result<Vec<Cell>, Error> {
        let mut cells = vec![MISSING; targets.len()];
        for hit in group.hits() {
            match self.cell(&hit) {
                Some(cell) => cells[hit.found.pair.target as usize - targets.start] = cell,
                None if self.phylip => {
                    let [query, target] = [hit.query, hit.target].map(|entry| entry.label().into());
                    return Err(match hit.overlaps_enough() {
                        true => Error::UndefinedDistance { query, target },
                        false => Error::NoOverlap { query, target },
                    });
                }
                None => {}
            }
        }
        Ok(cells)
    }

    fn write_name(&self, entry: &Entry, out: &mut Vec<u8>) {
        let room = if self.phylip { STRICT_NAME } else { 0 };
        let label = entry.label();
        let length = if self.strict_names {
            label.len()
        } else {
            label.chars().count()
        };
        out.extend(label.bytes().chain((length..room).map(|_| b' ')));
    }

    fn write_cells(&self, cells: &[Cell], out: &mut Vec<u8>) {
        for &cell in cells {
            out.push(separator(self.phylip));
            match self.value {
                _ if cell == MISSING => out.extend_from_slice(number::MISSING),
                Value::Identity | Value::Similarity => number::fixed::<3>(cell as u64, out),
                Value::Score => number::score(Score::from_millionths(cell), out),
                _ => number::fixed::<8>(cell as u64, out),
            }
        }
    }

    /// Writes the square of one set, of which only the upper triangle is computed.
    pub(crate) fn write_symmetric(self, run: Run, out: &mut dyn Write) -> Result<(), Error> {
        let stream = run.stream(Triangle(self))?;
        let (set, mut line, mut mirror) = (stream.sets()[0].clone(), Vec::new(), Mirror::default());
        self.header(&set.entries, &mut line);
        out.write_all(&line).and_then(|()| out.flush())?;
        let mut entries = set.entries.iter();
        for lines in stream {
            for (cells, entry) in lines?.iter().zip(&mut entries) {
                line.clear();
                self.write_name(entry, &mut line);
                self.write_cells(&mirror.complete(cells[1..].chunks(1)), &mut line);
                self.write_cells(cells, &mut line);
                line.push(b'\n');
                out.write_all(&line)?;
            }
            out.flush()?;
        }
        Ok(())
    }
}

/// Cuts each label to [`STRICT_NAME`] bytes. One that is then taken gives up its end for a number.
fn shorten(entries: &mut [Entry]) {
    let cut = |label: &str, bytes: usize| {
        let end = (0..=bytes).rfind(|&end| label.is_char_boundary(end));
        label[..end.unwrap_or(0)].to_owned()
    };
    // Labels that fit come first, so that no cut one takes their place.
    let mut taken = HashSet::new();
    let stays = Vec::from_iter(entries.iter().map(|entry| {
        entry.label_bytes().len() <= STRICT_NAME && taken.insert(entry.label().to_owned())
    }));
    for (index, entry) in entries
        .iter_mut()
        .enumerate()
        .filter(|(index, _)| !stays[*index])
    {
        let numbered = (index + 1..).map(|number| {
            let suffix = format!("_{number}");
            cut(entry.label(), STRICT_NAME.saturating_sub(suffix.len())) + &suffix
        });
        let mut labels = std::iter::once(cut(entry.label(), STRICT_NAME)).chain(numbered);
        let label = labels.find(|label| taken.insert(label.clone()));
        entry.rename(label);
    }
}

pub(crate) fn separator(phylip: bool) -> u8 {
    if phylip { b' ' } else { b'\t' }
}

impl Formatter for Matrix {
    fn needs(&self) -> Needs {
        Needs {
            paths: self.value != Value::Score
                && (self.value, self.measure) != (Value::Distance, Measure::Lcs),
            diagonal: true,
            ..Needs::default()
        }
    }

    fn has_keys(&self) -> bool {
        self.phylip
    }

    fn label(&self, name: &str) -> Option<String> {
        if self.phylip {
            // These would break the Newick tree that the names end up in.
            text::word(name, &['(', ')', '[', ']', ':', ';', ',', '\''])
        } else {
            text::cell(name)
        }
    }

    fn settle_targets(&self, targets: &mut [Entry]) {
        if self.strict_names {
            shorten(targets);
        } else if self.phylip {
            text::make_unique(targets, |_, _| false);
        }
    }

    fn header(&self, targets: &[Entry], out: &mut Vec<u8>) {
        if self.phylip {
            number::integer(targets.len(), out);
        } else {
            out.extend_from_slice(b"query");
            for target in targets {
                out.push(b'\t');
                out.extend_from_slice(target.label_bytes());
            }
        }
        out.push(b'\n');
    }

    /// In a triangle, the line lacks the cells before the diagonal.
    fn body(&self, group: &Group, out: &mut Vec<u8>) -> Result<(), Error> {
        self.body_part(group, self.first_target(group)..group.targets.len(), out)
    }

    fn body_part(
        &self,
        group: &Group,
        targets: Range<usize>,
        out: &mut Vec<u8>,
    ) -> Result<(), Error> {
        if targets.start == self.first_target(group) {
            self.write_name(group.query, out);
        }
        self.write_cells(&self.cells(group, targets.clone())?, out);
        out.extend((targets.end == group.targets.len()).then_some(b'\n'));
        Ok(())
    }
}

/// Takes each query's cells from the diagonal on.
struct Triangle(Matrix);

impl Consumer for Triangle {
    type Piece = Vec<Vec<Cell>>;

    fn needs(&self) -> Needs {
        self.0.needs()
    }

    fn admit(&self, entries: &mut [Entry], are_targets: bool) -> Result<Option<Warning>, Error> {
        <dyn Formatter>::label_all(&self.0, entries, are_targets)
    }

    fn digest(&self, window: &Window, found: Vec<Found>) -> Result<Self::Piece, Error> {
        let groups = Vec::from_iter(window.groups(&found));
        let lines =
            (groups.par_iter()).map(|group| self.0.cells(group, group.index..group.targets.len()));
        lines.collect::<Vec<_>>().into_iter().collect()
    }
}
