//! Stretches of even divergence, and their format: BED on the target.

mod segments;

use std::ops::Range;

use segments::RunningCount;

use super::row::{Row, Side};
use super::{Group, Report, text};
use crate::Operation;

/// A gap of more columns than this is a feature of the alignment, not a part of its noise.
const LONGEST_CHANCE_GAP: usize = 20;

/// One segment of an alignment.
pub(super) struct Region {
    pub(super) columns: Range<usize>,
    /// In the query as it was given, from 0.
    pub(super) query: Range<usize>,
    pub(super) target: Range<usize>,
    /// Mismatches and gap columns.
    pub(super) differences: usize,
    /// Of the fitted line.
    slope: f64,
}

impl Region {
    /// The mean slope of the running count. Unlike the line's, it gives the ends their full weight.
    pub(super) fn divergence(&self) -> f64 {
        self.differences as f64 / self.columns.len() as f64
    }
}

/// An alignment's regions from left to right, with the penalty for which they are optimal.
pub(super) struct Regions {
    pub(super) list: Vec<Region>,
    pub(super) penalty: f64,
}

impl Regions {
    pub(super) fn of(row: &Row, profile: &Profile) -> Self {
        let count = RunningCount::new(&profile.differences);
        let (penalty, segments) = match row.setup.region_penalty {
            Some(penalty) => (penalty, count.segments(penalty)),
            None => count.best_supported(dispersion(row)),
        };
        let region = |segment: Range<usize>| {
            let columns = count.columns(&segment);
            let [query, target] = [Side::Query, Side::Target].map(|side| {
                let [start, end] = [columns.start, columns.end].map(|at| profile.edge(side, at));
                start.min(end)..start.max(end)
            });
            Region {
                query,
                target,
                differences: profile.differences_in(&columns),
                slope: count.slope(&segment),
                columns,
            }
        };
        Self {
            list: segments.into_iter().map(region).collect(),
            penalty,
        }
    }
}

/// How much more the count of differences varies than if they came singly: a gap brings several.
fn dispersion(row: &Row) -> f64 {
    let (mut sum, mut squares) = (0, 0);
    for (operation, length) in row.alignment().runs() {
        let (events, size) = match operation {
            Operation::Match => continue,
            Operation::Mismatch => (length, 1),
            Operation::Insertion | Operation::Deletion => (1, length.min(LONGEST_CHANCE_GAP)),
        };
        sum += events * size;
        squares += events * size * size;
    }
    squares.max(1) as f64 / sum.max(1) as f64
}

/// What lies before each column of an alignment, and before its end.
pub(super) struct Profile {
    differences: Vec<u32>,
    edges: [Vec<u32>; 2],
}

impl Profile {
    pub(super) fn of(row: &Row) -> Self {
        let running = |start: usize, step: i32, counts: &dyn Fn(Operation) -> bool| {
            let mut totals = vec![start as u32];
            for (operation, length) in row.alignment().runs() {
                let (last, step) = (
                    totals[totals.len() - 1],
                    step * i32::from(counts(operation)),
                );
                totals.extend((1..=length as i32).map(|at| last.wrapping_add_signed(at * step)));
            }
            totals
        };
        let (query, target) = (row.span(Side::Query), row.span(Side::Target));
        let (query_start, query_step) = if row.hit.reverse {
            (query.end, -1)
        } else {
            (query.start, 1)
        };
        Self {
            differences: running(0, 1, &|kind| kind != Operation::Match),
            edges: [
                running(query_start, query_step, &|kind| kind != Operation::Deletion),
                running(target.start, 1, &|kind| kind != Operation::Insertion),
            ],
        }
    }

    pub(super) fn columns(&self) -> usize {
        self.differences.len() - 1
    }

    pub(super) fn differences_in(&self, columns: &Range<usize>) -> usize {
        (self.differences[columns.end] - self.differences[columns.start]) as usize
    }

    /// Where a column's left edge lies in a sequence as it was given, from 0.
    pub(super) fn edge(&self, side: Side, column: usize) -> usize {
        self.edges[side as usize][column] as usize
    }
}

/// The six standard fields of BED, then six of our own.
pub(super) struct Bed;

impl Report for Bed {
    fn label(&self, name: &str) -> Option<String> {
        // Readers take a line that opens with # for a comment.
        let uncommented = name.strip_prefix('#').map(|rest| format!("_{rest}"));
        text::word(uncommented.as_deref().unwrap_or(name), &[]).or(uncommented)
    }

    fn body(&self, group: &Group, out: &mut Vec<u8>) -> Result<(), String> {
        group.write_rows(out, |row, out| {
            let Regions { list, penalty } = Regions::of(row, &Profile::of(row));
            for region in list {
                let fields = [
                    row.target.label().into(),
                    region.target.start.to_string(),
                    region.target.end.to_string(),
                    row.query.label().into(),
                    format!("{:.0}", 1000.0 * region.divergence()),
                    char::from(row.strand()).into(),
                    region.query.start.to_string(),
                    region.query.end.to_string(),
                    region.columns.len().to_string(),
                    region.differences.to_string(),
                    format!("{:.5}", region.slope),
                    penalty.to_string(),
                ];
                out.extend(fields.join("\t").bytes().chain(*b"\n"));
            }
        });
        Ok(())
    }
}
