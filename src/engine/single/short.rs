//! The local score of one short pair, with next to nothing to set up.

use crate::engine::kernel::Level;
use crate::engine::kernel::striped::{LONGEST, Tables};
use crate::engine::scheme::Scheme;

/// Up to this length the longer sequence makes the rows: the fewer columns, the less is spent between them.
const CACHED_ROWS: usize = 1024;

/// The tables of a local scoring: with the query in the rows, and with the target.
#[derive(Debug, Clone)]
pub(super) struct LocalTables {
    bytes: [Option<Tables<i8>>; 2],
    words: [Option<Tables<i16>>; 2],
}

impl LocalTables {
    pub(super) fn new(schemes: [&Scheme; 2]) -> Self {
        Self {
            bytes: schemes.map(Tables::new),
            words: schemes.map(Tables::new),
        }
    }

    /// `None` if a sequence is empty or too long, or the score too high.
    pub(super) fn score(
        &self,
        level: Level,
        scheme: &Scheme,
        query: &[u8],
        target: &[u8],
    ) -> Option<i64> {
        let (shorter, longer) = (query.len().min(target.len()), query.len().max(target.len()));
        if shorter == 0 || longer > LONGEST {
            return None;
        }
        let side = usize::from((query.len() < target.len()) == (longer <= CACHED_ROWS));
        let (rows, columns) = ([query, target][side], [target, query][side]);
        let in_words = || {
            self.words[side]
                .as_ref()?
                .score(level, scheme, rows, columns)
        };
        let in_bytes = self.bytes[side]
            .as_ref()
            .and_then(|bytes| bytes.score(level, scheme, rows, columns));
        in_bytes.or_else(in_words)
    }
}
