//! What several formats show of a hit, and the loop over a query's hits.

use std::ops::Range;

use rayon::prelude::*;

use crate::comparison::view::{Found, Group, HitView};
use crate::{Identity, Operation, Role};

/// Hits that one worker writes at a time, where a query has more.
const AT_A_TIME: usize = 1 << 14;

/// Writes each hit in turn; on several threads, if there are many.
pub(super) fn write_each(
    group: &Group,
    out: &mut Vec<u8>,
    write: impl Fn(&HitView, &mut Vec<u8>) + Sync,
) {
    let write_all = |found: &[Found], out: &mut Vec<u8>| {
        found
            .iter()
            .for_each(|found| write(&group.view(found), out));
    };
    if group.found.len() <= AT_A_TIME || rayon::current_num_threads() == 1 {
        return write_all(group.found, out);
    }
    let pieces = group.found.par_chunks(AT_A_TIME).map(|found| {
        let mut bytes = Vec::new();
        write_all(found, &mut bytes);
        bytes
    });
    for bytes in pieces.collect::<Vec<_>>() {
        out.extend_from_slice(&bytes);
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
        overhangs(0..query.start, 0..target.start)
            .chain(self.alignment().columns())
            .chain(overhangs(
                query.end..self.query.len(),
                target.end..self.target.len(),
            ))
    }
}
