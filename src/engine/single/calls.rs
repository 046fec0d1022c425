//! What callers ask of one pair.

use super::method::Method;
use super::problem::Problem;
use super::request::Request;
use super::symbols::{self, Numbered};
use crate::engine::kernel::band::Band;
use crate::engine::kernel::strip::Symbol;
use crate::engine::kernel::words;
use crate::engine::monitor::Monitor;
use crate::{Alignment, Measure, Mode, Score};

impl Method {
    pub(crate) fn align(&self, query: &[u8], target: &[u8]) -> Alignment {
        self.try_align(query, target, Request::PLAIN)
            .expect("there is no cutoff")
    }

    pub(crate) fn score(&self, query: &[u8], target: &[u8]) -> Score {
        self.try_score(query, target, Request::PLAIN)
            .expect("there is no cutoff")
    }

    /// `None` if the pair is below the cutoff, or cancelled.
    pub(crate) fn try_align(
        &self,
        query: &[u8],
        target: &[u8],
        request: Request,
    ) -> Option<Alignment> {
        let problem = Problem::new(self, query, target, request);
        Some(problem.spell(&problem.best_path(true)?))
    }

    /// `None` if the pair is below the cutoff, or cancelled.
    pub(crate) fn try_score(&self, query: &[u8], target: &[u8], request: Request) -> Option<Score> {
        let score = match self.short_score(query, target) {
            Some(score) => {
                request
                    .monitor
                    .advance(query.len() as u64 * target.len() as u64);
                score
            }
            None => {
                Problem::new(self, query, target, request)
                    .best_path(false)?
                    .end
                    .score
            }
        };
        (score >= request.cutoff).then(|| self.scheme.to_score(score))
    }

    /// `None` unless the pair suits a kernel that needs no sweep.
    fn short_score(&self, query: &[u8], target: &[u8]) -> Option<i64> {
        if self.measure == Measure::EditDistance
            && self.mode == Mode::Global
            && self.is_bit_parallel()
        {
            return words::edit_distance(query, target).map(|distance| -(distance as i64));
        }
        if query.len().min(target.len()) >= self.tuning.shortest_pruned {
            return None;
        }
        (self.striped).local_score(self.tuning.level, &self.scheme, query, target)
    }

    /// The score, with the alignment if it is `traced`, of a pair that is so nearly identical that
    /// this takes less time than a lane would. It reports no progress.
    pub(crate) fn try_near(
        &self,
        query: &[u8],
        target: &[u8],
        traced: bool,
        monitor: &dyn Monitor,
    ) -> Option<(i64, Option<Alignment>)> {
        let request = Request {
            monitor,
            ..Request::PLAIN
        };
        let problem = Problem::new(self, query, target, request);
        let path = problem.shortcut(traced).ok()?;
        Some((path.end.score, traced.then(|| problem.spell(&path))))
    }

    /// The kernel for many short pairs that hardly differ, if it serves this scoring and mode.
    pub(crate) fn band(&self) -> Option<Band<'_>> {
        let rules = self.rules(true);
        let penalties = (self.penalties).filter(|_| rules.free.are_none())?;
        Band::new(rules, penalties, self.tuning.level)
    }

    /// For edit distance and LCS: compares any symbols, by equality alone. `None` if cancelled.
    pub(crate) fn align_symbols<T: Symbol>(
        &self,
        query: &[T],
        target: &[T],
        monitor: &dyn Monitor,
    ) -> Option<Alignment> {
        let request = Request {
            monitor,
            ..Request::PLAIN
        };
        match self.numbered(query, target) {
            Numbered::Bytes([query, target]) => self.try_align(&query, &target, request),
            Numbered::Wide([query, target]) => {
                let problem = Problem::new(self, &query, &target, request);
                Some(problem.spell(&problem.bitwise(true)?))
            }
        }
    }

    /// The score that [`Method::align_symbols`] would give.
    pub(crate) fn score_symbols<T: Symbol>(&self, query: &[T], target: &[T]) -> Score {
        match self.numbered(query, target) {
            Numbered::Bytes([query, target]) => self.score(&query, &target),
            Numbered::Wide([query, target]) => {
                let path = Problem::new(self, &query, &target, Request::PLAIN).bitwise(false);
                self.scheme
                    .to_score(path.expect("there is no cutoff").end.score)
            }
        }
    }

    fn numbered<T: Symbol>(&self, query: &[T], target: &[T]) -> Numbered {
        assert!(
            query.len().max(target.len()) <= self.longest_sequence,
            "a text has more than a billion symbols"
        );
        symbols::number([query, target])
    }
}
