//! The columns of `tsv` and `jsonl`.

use clap::ValueEnum;

use super::row::{Row, Side};
use super::{Setup, Task, number};
use crate::Operation;

/// One thing that is known of a pair.
#[derive(Debug, Clone, Copy, PartialEq, Eq, ValueEnum)]
#[value(rename_all = "snake_case")]
pub(crate) enum Column {
    /// The query's name
    Query,
    /// The target's name
    Target,
    /// The query's length
    Qlen,
    /// The target's length
    Tlen,
    /// The result of align
    Score,
    /// The result of align --costs
    Cost,
    /// The result of lcs
    LcsLength,
    /// The result of edit
    Distance,
    /// The query's strand, + or -
    Strand,
    /// The common subsequence
    Lcs,
    /// First aligned position of the query, from 1
    Qstart,
    /// Last aligned position of the query
    Qend,
    /// First aligned position of the target, from 1
    Tstart,
    /// Last aligned position of the target
    Tend,
    /// Columns of the alignment
    Length,
    /// Columns with the same letter twice
    Matches,
    /// Columns with two different letters
    Mismatches,
    /// Columns with a gap
    Gaps,
    /// Runs of gaps
    GapOpens,
    /// Matches, in percent
    Identity,
    /// Matches and pairs that score above 0, in percent
    Similarity,
    /// The aligned part of the query, in percent
    Qcov,
    /// The aligned part of the target, in percent
    Tcov,
    /// The path, in =, X, I and D
    Cigar,
    /// The gapped query
    Qaln,
    /// The gapped target
    Taln,
    /// Positions of the matches in the query
    Qpos,
    /// Positions of the matches in the target
    Tpos,
}

/// What a column's text is, which decides how a format must wrap it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    Number,
    /// Numbers separated by commas.
    List,
    /// Escaped already.
    Label,
    /// Symbols of our own.
    Code,
    /// Letters of the sequences: with `--text`, any characters.
    Letters,
}

impl Column {
    /// The run's columns: those asked for, or the defaults.
    pub(super) fn chosen(setup: &Setup) -> Result<Vec<Self>, String> {
        let (task, result) = (setup.task, setup.task.result());
        for (index, &column) in setup.columns.iter().enumerate() {
            let name = column.name();
            column.check_result(task)?;
            if column == Self::Lcs && task != Task::Lcs {
                return Err("the column 'lcs' belongs to the command seqcmp lcs".into());
            }
            if setup.columns[..index].contains(&column) {
                return Err(format!("--columns names '{name}' twice"));
            }
        }
        if !setup.columns.is_empty() {
            return Ok(setup.columns.clone());
        }
        use Column::*;
        let mut columns = match task {
            Task::Lcs | Task::Edit => vec![Query, Target, Qlen, Tlen, result],
            Task::Score | Task::Cost => vec![
                Query, Target, result, Identity, Length, Matches, Mismatches, Gaps, GapOpens,
                Qstart, Qend, Tstart, Tend,
            ],
        };
        columns.extend(setup.selection.both_strands.then_some(Strand));
        Ok(columns)
    }

    pub(super) fn name(self) -> String {
        let value = self.to_possible_value().unwrap_or_default();
        value.get_name().to_owned()
    }

    /// Refuses the result of another task.
    pub(super) fn check_result(self, task: Task) -> Result<(), String> {
        if self.is_result() && self != task.result() {
            let (name, result) = (self.name(), task.result().name());
            return Err(format!(
                "this run has no '{name}': its result is '{result}'"
            ));
        }
        Ok(())
    }

    fn is_result(self) -> bool {
        matches!(
            self,
            Self::Score | Self::Cost | Self::LcsLength | Self::Distance
        )
    }

    pub(super) fn needs_path(self) -> bool {
        use Column::*;
        !self.is_result() && !matches!(self, Query | Target | Qlen | Tlen | Strand)
    }

    pub(super) fn kind(self) -> Kind {
        match self {
            Self::Query | Self::Target => Kind::Label,
            Self::Strand | Self::Cigar => Kind::Code,
            Self::Lcs | Self::Qaln | Self::Taln => Kind::Letters,
            Self::Qpos | Self::Tpos => Kind::List,
            _ => Kind::Number,
        }
    }

    #[inline]
    pub(super) fn write(self, row: &Row, out: &mut Vec<u8>) {
        match self {
            Self::Query => out.extend_from_slice(row.query.label().as_bytes()),
            Self::Target => out.extend_from_slice(row.target.label().as_bytes()),
            Self::Qlen => number::integer(row.query.len(), out),
            Self::Tlen => number::integer(row.target.len(), out),
            Self::Score | Self::Cost | Self::LcsLength | Self::Distance => {
                number::score(row.hit.score, out);
            }
            Self::Strand => out.push(row.strand()),
            Self::Lcs => row.write_common(out),
            Self::Qstart => number::integer(row.coordinates(Side::Query)[0], out),
            Self::Qend => number::integer(row.coordinates(Side::Query)[1], out),
            Self::Tstart => number::integer(row.coordinates(Side::Target)[0], out),
            Self::Tend => number::integer(row.coordinates(Side::Target)[1], out),
            Self::Length => number::integer(row.counts().length, out),
            Self::Matches => number::integer(row.counts().matches, out),
            Self::Mismatches => number::integer(row.counts().mismatches, out),
            Self::Gaps => number::integer(row.counts().gaps, out),
            Self::GapOpens => number::integer(row.counts().gap_opens, out),
            Self::Identity => number::percent(row.identity(), out),
            Self::Similarity => number::percent(row.similarity(), out),
            Self::Qcov => number::percent(row.coverage(Side::Query), out),
            Self::Tcov => number::percent(row.coverage(Side::Target), out),
            Self::Cigar => row.alignment().write_cigar(out),
            Self::Qaln => row.write_gapped(Side::Query, out),
            Self::Taln => row.write_gapped(Side::Target, out),
            Self::Qpos => write_common_places(row, Side::Query, out),
            Self::Tpos => write_common_places(row, Side::Target, out),
        }
    }

    /// The unescaped text, for columns that need a closer look.
    pub(super) fn text(self, row: &Row) -> String {
        let mut bytes = Vec::new();
        self.write(row, &mut bytes);
        String::from_utf8_lossy(&bytes).into_owned()
    }
}

/// Where the identical columns lie in one sequence.
fn write_common_places(row: &Row, side: Side, out: &mut Vec<u8>) {
    let mut separator = None;
    for (_, length, starts) in row.placed_runs().filter(|run| run.0 == Operation::Match) {
        for index in starts[side as usize]..starts[side as usize] + length {
            out.extend(separator.replace(b','));
            number::integer(row.place(side, index), out);
        }
    }
}
