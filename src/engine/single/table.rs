//! What every stage of the work on one pair reads.

use super::gains::Gains;
use super::request::Request;
use super::tuning::Tuning;
use crate::engine::kernel::strip::{Strips, Symbol};
use crate::engine::kernel::{Point, Rules};
use crate::engine::monitor::Monitor;

/// The table of one pair. It is never held whole.
pub(super) struct Table<'a, T, K> {
    pub(super) kernel: K,
    pub(super) rows: &'a [T],
    pub(super) columns: &'a [T],
    pub(super) row_gains: Gains,
    pub(super) column_gains: Gains,
    pub(super) tuning: &'a Tuning,
    pub(super) parallel: bool,
    pub(super) monitor: &'a dyn Monitor,
}

impl<'a, T: Symbol, K: Strips<T>> Table<'a, T, K> {
    pub(super) fn new(
        kernel: K,
        rows: &'a [T],
        columns: &'a [T],
        tuning: &'a Tuning,
        request: Request<'a>,
    ) -> Self {
        let scheme = kernel.rules().scheme;
        let (row_gains, column_gains) = (Gains::flat(scheme), Gains::flat(scheme));
        Self {
            kernel,
            rows,
            columns,
            row_gains,
            column_gains,
            tuning,
            parallel: request.parallel,
            monitor: request.monitor,
        }
    }

    pub(super) fn rules(&self) -> &Rules<'_> {
        self.kernel.rules()
    }

    pub(super) fn corner(&self) -> Point {
        Point {
            row: self.rows.len(),
            column: self.columns.len(),
        }
    }

    /// Spends a pass over both sequences on a tighter bound.
    pub(super) fn tighten_bound(&mut self) {
        let (scheme, bin) = (self.kernel.rules().scheme, self.tuning.bin);
        if !scheme.is_uniform() {
            self.row_gains = Gains::by_letter(scheme, self.rows, bin, self.monitor, |a, b| {
                scheme.pair(a, b)
            });
            self.column_gains =
                Gains::by_letter(scheme, self.columns, bin, self.monitor, |a, b| {
                    scheme.pair(b, a)
                });
        }
    }

    /// The score of pairing the letters one by one.
    pub(super) fn ungapped(&self, rows: &[T], columns: &[T]) -> i64 {
        rows.iter()
            .zip(columns)
            .map(|(&row, &column)| self.kernel.pair(row, column))
            .sum()
    }

    /// A table of other sequences, from corner to corner, under the same scoring and monitor.
    pub(super) fn end_to_end<'b>(
        &'b self,
        rows: &'b [T],
        columns: &'b [T],
        parallel: bool,
    ) -> Table<'b, T, K::EndToEnd> {
        let request = Request {
            parallel,
            monitor: self.monitor,
            ..Request::PLAIN
        };
        Table::new(
            self.kernel.end_to_end(),
            rows,
            columns,
            self.tuning,
            request,
        )
    }

    /// `None` once the work is cancelled. From then on, frontiers may hold anything.
    pub(super) fn go_on(&self) -> Option<()> {
        (!self.monitor.is_cancelled()).then_some(())
    }
}
