//! A job: the pairs of a batch that one thread takes at a time, and the kernel that gets them.

use super::pairs::Pair;
use crate::Mode;
use crate::engine::kernel::affine::{Global, Local, Recurrence};
use crate::engine::kernel::lanes::Item;
use crate::engine::kernel::{Element, Level};
use crate::engine::single::{Method, oriented};

/// A pair, laid out as rows and columns.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct Task {
    /// Its place in the list of pairs.
    pub(super) index: u32,
    /// The numbers of its two sequences.
    pub(super) rows: u32,
    pub(super) columns: u32,
    pub(super) query_in_rows: bool,
}

#[derive(Debug)]
pub(super) struct Job {
    pub(super) kind: Kind,
    pub(super) tasks: Vec<Task>,
}

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Kind {
    /// One pair after the other.
    Singly,
    /// Weighted alignment in lanes, longest columns first.
    Lanes { width: Width, shared_rows: bool },
    /// Bit-parallel scores of a lane's worth of row sequences, in order of the columns.
    BitLanes,
}

/// The size of a score in a lane.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Width {
    Byte,
    Word,
}

impl Width {
    pub(super) fn narrowest(method: &Method) -> Option<Self> {
        if fits::<i8>(method) {
            Some(Self::Byte)
        } else {
            Self::Byte.wider(method)
        }
    }

    pub(super) fn wider(self, method: &Method) -> Option<Self> {
        (self == Self::Byte && fits::<i16>(method)).then_some(Self::Word)
    }

    pub(super) fn lanes(self, level: Level) -> usize {
        match self {
            Self::Byte => level.lanes::<i8>(),
            Self::Word => level.lanes::<i16>(),
        }
    }
}

fn fits<E: Element>(method: &Method) -> bool {
    match method.mode {
        Mode::Local => Local::fits::<E>(&method.scheme),
        _ => Global::fits::<E>(&method.scheme),
    }
}

impl Task {
    pub(super) fn new(index: u32, pair: Pair, query_in_rows: bool) -> Self {
        let [query, target] = pair.numbers().map(|number| number as u32);
        let (rows, columns) = oriented(query_in_rows, query, target);
        Self {
            index,
            rows,
            columns,
            query_in_rows,
        }
    }

    pub(super) fn item<'a>(&self, sequences: &[&'a [u8]]) -> Item<'a> {
        Item {
            rows: sequences[self.rows as usize],
            columns: sequences[self.columns as usize],
            query_in_rows: self.query_in_rows,
        }
    }
}
