//! One short pair in the striped layout, with the tables that it would else set up each time.

use crate::engine::kernel::affine::{Global, Local};
use crate::engine::kernel::striped::Tables;
use crate::engine::kernel::{Level, Path, Rules};
use crate::engine::scheme::Scheme;

/// With more rows the profile leaves the cache; more columns would have to be cancellable.
const LONGEST: usize = 8192;

/// Up to this length the longer sequence makes the rows: the fewer columns, the less is spent between them.
const CACHED_ROWS: usize = 1024;

/// Each twice: with the query in the rows, and with the target.
#[derive(Debug, Clone, Default)]
pub(super) struct Striped {
    local_bytes: [Option<Tables<i8, Local>>; 2],
    local_words: [Option<Tables<i16, Local>>; 2],
    global: [Option<Tables<i16, Global>>; 2],
}

impl Striped {
    pub(super) fn new(schemes: [&Scheme; 2], local: bool) -> Self {
        let mut tables = Self::default();
        if local {
            (tables.local_bytes, tables.local_words) =
                (schemes.map(Tables::new), schemes.map(Tables::new));
        } else {
            tables.global = schemes.map(Tables::new);
        }
        tables
    }

    /// `None` unless the mode is local; or if a sequence is empty or too long, or the score too high.
    pub(super) fn local_score(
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
        let in_bytes = || {
            self.local_bytes[side]
                .as_ref()?
                .score(level, scheme, rows, columns)
        };
        in_bytes().or_else(|| {
            self.local_words[side]
                .as_ref()?
                .score(level, scheme, rows, columns)
        })
    }

    /// `None` if the mode is local; or if a sequence is empty or too long, or the scores too high.
    /// The columns are the shorter.
    pub(super) fn best_path(
        &self,
        level: Level,
        rules: &Rules,
        rows: &[u8],
        columns: &[u8],
        traced: bool,
    ) -> Option<Path> {
        let tables = self.global[usize::from(!rules.query_in_rows)].as_ref();
        let tables = tables.filter(|_| !columns.is_empty() && rows.len() <= CACHED_ROWS)?;
        tables.best_path(level, rules, rows, columns, traced)
    }
}
