//! What several formats show of a hit, and the loop over a query's hits.

use std::ops::Range;

use crate::analysis::mutations;
use crate::comparison::view::{Group, HitView};
use crate::{Identity, Mutation, Operation, Role};

pub(super) fn write_each(group: &Group, out: &mut Vec<u8>, write: impl Fn(&HitView, &mut Vec<u8>)) {
    group.for_each_shown(|hit| write(hit, out));
}

/// Writes a line for each hit that has a place, and two for one that spans an origin.
pub(super) fn write_placed(group: &Group, out: &mut Vec<u8>, write: fn(&HitView, &mut Vec<u8>)) {
    write_each(group, out, |hit, out| {
        hit.for_each_part(|part| {
            if part.is_placed() {
                write(part, out);
            }
        });
    });
}

/// Writes a row of a table for each hit, or for each of its mutations.
pub(super) fn write_rows(
    group: &Group,
    per_mutation: bool,
    out: &mut Vec<u8>,
    write: impl Fn(&HitView, Option<&Mutation>, &mut Vec<u8>),
) {
    match group.plan.alphabet.filter(|_| per_mutation) {
        None => write_each(group, out, |hit, out| write(hit, None, out)),
        Some(alphabet) => write_each(group, out, |hit, out| {
            (mutations::of(hit, alphabet).iter())
                .for_each(|mutation| write(hit, Some(mutation), out));
        }),
    }
}

/// A column of an alignment: its index in the query and in the target; `None` is a gap.
pub(super) type Indices = (Option<usize>, Option<usize>);

pub(super) fn index_in(column: Indices, role: Role) -> Option<usize> {
    match role {
        Role::Query => column.0,
        Role::Target => column.1,
    }
}

impl HitView<'_> {
    /// Appends one row of the alignment, with `-` for gaps, unescaped.
    pub(super) fn write_gapped(&self, role: Role, out: &mut Vec<u8>) {
        let (letters, gap) = match role {
            Role::Query => (self.letters(role), Operation::Deletion),
            Role::Target => (self.letters(role), Operation::Insertion),
        };
        for (operation, length, starts) in self.placed_runs() {
            if operation == gap {
                out.resize(out.len() + length, b'-');
            } else {
                letters.write(starts[role as usize]..starts[role as usize] + length, out);
            }
        }
    }

    /// Appends the letters of the identical columns, unescaped.
    pub(super) fn write_common(&self, out: &mut Vec<u8>) {
        for (operation, length, [start, _]) in self.placed_runs() {
            if operation == Operation::Match {
                self.letters(Role::Query).write(start..start + length, out);
            }
        }
    }

    /// Whether views show the residues outside the alignment: they do where identity counts them.
    pub(super) fn shows_overhangs(&self) -> bool {
        self.plan.options.identity == Identity::EndGaps
    }

    /// The columns that a view of the alignment shows.
    pub(super) fn shown_columns(&self) -> impl Iterator<Item = Indices> {
        let (query, target) = (self.aligned(Role::Query), self.aligned(Role::Target));
        let shown = if self.shows_overhangs() {
            usize::MAX
        } else {
            0
        };
        let overhangs = |query: Range<usize>, target: Range<usize>| {
            let query = query.map(|index| (Some(index), None));
            (query.chain(target.map(|index| (None, Some(index))))).take(shown)
        };
        // What is left of a circle beyond its origin follows the alignment.
        let outside = |aligned: Range<usize>, length: usize| match aligned.end > length {
            true => (0..0, aligned.end..aligned.start + length),
            false => (0..aligned.start, aligned.end..length),
        };
        let (query, target) = (
            outside(query, self.query.len()),
            outside(target, self.target.len()),
        );
        (overhangs(query.0, target.0).chain(self.alignment().columns()))
            .chain(overhangs(query.1, target.1))
    }
}
