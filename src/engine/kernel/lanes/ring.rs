//! Paths of small tables in one sweep: the choices of the last few passes fit in cache, and each
//! pair is traced as soon as it has had its last.

use super::layout::Slot;
use super::packet::{PASS, Packet};
use crate::engine::kernel::affine::Choices;
use crate::engine::kernel::scratch::Scratch;
use crate::engine::kernel::{Choice, End, Path, Point, Rules, Walker};

pub(super) struct Ring {
    rows: usize,
    passes: usize,
    /// Pass after pass, round and round, and in each row after row.
    choices: Scratch<[Choices; PASS]>,
    /// Where the choices of each pass so far begin.
    starts: Vec<usize>,
    paths: Vec<Option<Path>>,
}

impl Ring {
    /// `None` unless the choices take at most the room of two tiles of this side.
    pub(super) fn new(packet: &Packet, rows: usize, tile: usize) -> Option<Self> {
        let passes = packet
            .items
            .iter()
            .map(|item| item.columns.len().div_ceil(PASS))
            .max()?;
        (!packet.rules.local && rows * passes * PASS <= 2 * tile * tile).then(|| {
            let choices = Scratch::new(rows * passes, Default::default());
            Self {
                rows,
                passes,
                choices,
                starts: Vec::new(),
                paths: vec![None; packet.items.len()],
            }
        })
    }

    /// The room for the next pass.
    pub(super) fn next_pass(&mut self) -> &mut [[Choices; PASS]] {
        let start = self.starts.len() % self.passes * self.rows;
        self.starts.push(start);
        &mut self.choices[start..][..self.rows]
    }

    #[inline(never)]
    pub(super) fn trace(&mut self, rules: &Rules, item: usize, slot: Slot, end: End) {
        let (mut walker, choices, starts) = (
            Walker::new(end),
            &self.choices[slot.origin.row..],
            &self.starts[..],
        );
        let choose = |choice: Choice, row: usize, column: usize| {
            let column = slot.origin.column + column;
            choices[starts[column / PASS] + row][column % PASS][choice as usize] >> slot.lane & 1
                == 1
        };
        walker.walk(
            &Rules {
                local: false,
                ..*rules
            },
            Point::default(),
            choose,
            |_, _| 0,
        );
        self.paths[item] = Some(walker.finish(rules));
    }

    pub(super) fn into_paths(self) -> Vec<Option<Path>> {
        self.paths
    }
}
