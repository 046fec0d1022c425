//! The columns of `tsv`, `csv`, `jsonl` and the page's table.

use std::ops::Range;

use super::number;
use crate::comparison::plan::Plan;
use crate::comparison::view::HitView;
use crate::values::named::named_enum;
use crate::{Measure, Misfit, Mutation, Operation, Role};

named_enum! {
    /// One thing that is known of a hit.
    pub enum Column {
        /// The query's name
        Query = "query",
        /// The target's name
        Target = "target",
        /// The query's length
        Qlen = "qlen",
        /// The target's length
        Tlen = "tlen",
        /// The result of align
        Score = "score",
        /// The result of align with costs
        Cost = "cost",
        /// The result of lcs
        LcsLength = "lcs_length",
        /// The result of edit
        Distance = "distance",
        /// How many hits this good a search would give by chance
        Evalue = "evalue",
        /// The score of a search, in bits
        Bits = "bits",
        /// What the target's header says after its name
        Description = "description",
        /// The query's strand, + or -
        Strand = "strand",
        /// The common subsequence
        Lcs = "lcs",
        /// First aligned position of the query, from 1
        Qstart = "qstart",
        /// Last aligned position of the query
        Qend = "qend",
        /// First aligned position of the target, from 1
        Tstart = "tstart",
        /// Last aligned position of the target
        Tend = "tend",
        /// Columns of the alignment
        Length = "length",
        /// Columns with the same letter twice
        Matches = "matches",
        /// Columns with two different letters
        Mismatches = "mismatches",
        /// Columns with a gap
        Gaps = "gaps",
        /// Columns with an uncalled letter, where those are skipped
        Unknown = "unknown",
        /// Runs of gaps
        GapOpens = "gap_opens",
        /// Matches, in percent
        Identity = "identity",
        /// Matches and pairs that score above 0, in percent
        Similarity = "similarity",
        /// Matches and mismatches, in percent of the sequence with fewer letters
        Coverage = "coverage",
        /// The aligned part of the query, in percent
        Qcov = "qcov",
        /// The aligned part of the target, in percent
        Tcov = "tcov",
        /// The path, in =, X, I and D
        Cigar = "cigar",
        /// The gapped query
        Qaln = "qaln",
        /// The gapped target
        Taln = "taln",
        /// Positions of the matches in the query
        Qpos = "qpos",
        /// Positions of the matches in the target
        Tpos = "tpos",
        /// The kind of a mutation; this and the next four give a row for each
        Kind = "kind",
        /// Its first position in the target; an insertion follows it
        Start = "start",
        /// Its last position in the target
        End = "end",
        /// The letters of the target there
        Ref = "ref",
        /// The letters of the query there
        Alt = "alt",
    }
}

/// What a column's text is, which decides how a format must wrap it.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Shape {
    Number,
    /// Numbers separated by commas.
    List,
    /// Escaped already.
    Label,
    /// Any characters.
    Prose,
    /// Symbols of our own.
    Code,
    /// Letters of the sequences: in texts, any characters.
    Letters,
}

impl Column {
    /// The run's columns: those `asked` for, or the defaults.
    pub(super) fn chosen(plan: &Plan, asked: &[Self]) -> Result<Vec<Self>, Misfit> {
        let measure = plan.aligner.measure();
        for (index, &column) in asked.iter().enumerate() {
            column.check_result(measure)?;
            if column == Self::Lcs && measure != Measure::Lcs {
                return Err(Misfit::ForeignColumn(column.name(), "seqcmp lcs"));
            }
            if matches!(column, Self::Evalue | Self::Bits) && plan.options.max_evalue.is_none() {
                return Err(Misfit::ForeignColumn(column.name(), "seqcmp search"));
            }
            if column.is_of_mutation() && plan.alphabet.is_none() {
                return Err(Misfit::Text(column.name()));
            }
            if asked[..index].contains(&column) {
                return Err(Misfit::RepeatedColumn(column.name()));
            }
        }
        if !asked.is_empty() {
            return Ok(asked.to_vec());
        }
        use Column::*;
        let result = Self::result(measure);
        if plan.options.sites {
            return Ok(vec![Query, Target, Distance, Strand, Tstart, Tend, Taln]);
        }
        let mut columns = match measure {
            _ if plan.options.max_evalue.is_some() => {
                vec![
                    Query, Target, Evalue, Bits, Score, Identity, Length, Qstart, Qend, Tstart,
                    Tend,
                ]
            }
            Measure::Lcs | Measure::EditDistance => vec![Query, Target, Qlen, Tlen, result],
            Measure::Score | Measure::Cost => vec![
                Query, Target, result, Identity, Length, Matches, Mismatches, Gaps, GapOpens,
                Qstart, Qend, Tstart, Tend,
            ],
        };
        if plan.options.skip_unknown && columns.contains(&Identity) {
            columns.extend([Unknown, Coverage]);
        }
        columns.extend(plan.options.both_strands.then_some(Strand));
        columns.extend(plan.options.max_evalue.map(|_| Description));
        Ok(columns)
    }

    /// The column that holds a measure's result.
    pub(super) fn result(measure: Measure) -> Self {
        match measure {
            Measure::Score => Self::Score,
            Measure::Cost => Self::Cost,
            Measure::Lcs => Self::LcsLength,
            Measure::EditDistance => Self::Distance,
        }
    }

    /// Refuses the result of another measure.
    pub(super) fn check_result(self, measure: Measure) -> Result<(), Misfit> {
        if self.is_result() && self != Self::result(measure) {
            return Err(Misfit::OtherResult(
                self.name(),
                Self::result(measure).name(),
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

    pub(super) fn is_of_mutation(self) -> bool {
        matches!(
            self,
            Self::Kind | Self::Start | Self::End | Self::Ref | Self::Alt
        )
    }

    pub(super) fn needs_path(self) -> bool {
        use Column::*;
        !self.is_result()
            && !matches!(
                self,
                Query | Target | Qlen | Tlen | Strand | Evalue | Bits | Description
            )
    }

    pub(super) fn shape(self) -> Shape {
        match self {
            Self::Query | Self::Target => Shape::Label,
            Self::Strand | Self::Cigar | Self::Kind | Self::Ref | Self::Alt => Shape::Code,
            Self::Lcs | Self::Qaln | Self::Taln => Shape::Letters,
            Self::Qpos | Self::Tpos => Shape::List,
            Self::Description => Shape::Prose,
            _ => Shape::Number,
        }
    }

    /// The columns of a mutation need one.
    #[inline(always)]
    pub(super) fn write(self, hit: &HitView, mutation: Option<&Mutation>, out: &mut Vec<u8>) {
        match self {
            Self::Query => out.extend_from_slice(hit.query.label_bytes()),
            Self::Target => out.extend_from_slice(hit.target.label_bytes()),
            Self::Strand => out.push(hit.found.strand.symbol()),
            Self::Qlen => number::integer(hit.query.len(), out),
            Self::Tlen => number::integer(hit.target.len(), out),
            Self::Score | Self::Cost | Self::LcsLength | Self::Distance => {
                number::score(hit.found.score, out);
            }
            _ => self.write_derived(hit, mutation, out),
        }
    }

    /// Out of line, so that the plainest rows pay for no call.
    #[inline(never)]
    fn write_derived(self, hit: &HitView, mutation: Option<&Mutation>, out: &mut Vec<u8>) {
        match self {
            Self::Evalue => number::evalue(hit.evalue(), out),
            Self::Bits => number::tenths(hit.bits(), out),
            Self::Description => out.extend_from_slice(hit.target.record.description().as_bytes()),
            Self::Lcs => hit.write_common(out),
            Self::Qstart => number::integer(hit.coordinates(Role::Query)[0], out),
            Self::Qend => number::integer(hit.coordinates(Role::Query)[1], out),
            Self::Tstart => number::integer(hit.coordinates(Role::Target)[0], out),
            Self::Tend => number::integer(hit.coordinates(Role::Target)[1], out),
            Self::Length => number::integer(hit.counts().length, out),
            Self::Matches => number::integer(hit.counts().matches, out),
            Self::Mismatches => number::integer(hit.counts().mismatches, out),
            Self::Gaps => number::integer(hit.counts().gaps, out),
            Self::GapOpens => number::integer(hit.counts().gap_opens, out),
            Self::Identity => number::percent_or_missing(hit.identity(), out),
            Self::Similarity => number::percent_or_missing(hit.similarity(), out),
            Self::Coverage => number::percent(hit.overlap(), out),
            Self::Unknown => number::integer(hit.unknown_columns(), out),
            Self::Qcov => number::percent(hit.coverage(Role::Query), out),
            Self::Tcov => number::percent(hit.coverage(Role::Target), out),
            Self::Cigar => hit.alignment().write_cigar(out),
            Self::Qaln => hit.write_gapped(Role::Query, out),
            Self::Taln => hit.write_gapped(Role::Target, out),
            Self::Qpos => write_common_places(hit, Role::Query, out),
            Self::Tpos => write_common_places(hit, Role::Target, out),
            _ => {
                self.write_of_mutation(mutation.expect("each row is a mutation"), out);
            }
        }
    }

    fn write_of_mutation(self, mutation: &Mutation, out: &mut Vec<u8>) {
        let Range { start, end } = mutation.range;
        let letters = match self {
            Self::Start => return number::integer(end.min(start + 1), out),
            Self::End => return number::integer(end, out),
            Self::Ref => &mutation.reference,
            Self::Alt => &mutation.sample,
            _ => mutation.kind.name().as_bytes(),
        };
        out.extend_from_slice(if letters.is_empty() { b"." } else { letters });
    }

    /// The unescaped text, for columns that need a closer look.
    pub(super) fn text(self, hit: &HitView) -> String {
        let mut bytes = Vec::new();
        self.write(hit, None, &mut bytes);
        String::from_utf8_lossy(&bytes).into_owned()
    }
}

/// Where the identical columns lie in one sequence.
fn write_common_places(hit: &HitView, role: Role, out: &mut Vec<u8>) {
    let mut separator = None;
    for (_, length, starts) in hit.placed_runs().filter(|run| run.0 == Operation::Match) {
        for index in starts[role as usize]..starts[role as usize] + length {
            out.extend(separator.replace(b','));
            number::integer(hit.place(role, index), out);
        }
    }
}
