//! The state of a branch and bound over rotations: the best so far, and what it takes to replace it.

use super::ring::Ring;
use crate::engine::single::{Method, Request};
use crate::{FreeEnds, Measure, Mode};

/// The caller's method, and the same scoring in the modes that bound it.
pub(super) struct Methods<'a> {
    pub(super) given: &'a Method,
    /// With only the target's ends free, as far as the given mode has them so.
    pub(super) whole: Method,
    /// With only the query's ends free, likewise.
    pub(super) turn: Method,
    /// With both ends of the query free, and none of the target.
    pub(super) within: Method,
    pub(super) local: Method,
}

impl<'a> Methods<'a> {
    pub(super) fn new(given: &'a Method) -> Self {
        let only = |ends: [FreeEnds; 2]| {
            let free = ends
                .into_iter()
                .filter(|&end| given.mode.free_ends().contains(end));
            let mode = free.reduce(|a, b| a | b).map(Mode::FreeEnds);
            given.in_mode(mode.unwrap_or(Mode::Global))
        };
        let query_ends = FreeEnds::QUERY_START | FreeEnds::QUERY_END;
        let mut local = given.in_mode(Mode::Local);
        // The bit-parallel kernels know no local mode.
        local.measure = Measure::Score;
        Self {
            given,
            whole: only([FreeEnds::TARGET_START, FreeEnds::TARGET_END]),
            turn: only([FreeEnds::QUERY_START, FreeEnds::QUERY_END]),
            within: given.in_mode(Mode::FreeEnds(query_ends)),
            local,
        }
    }
}

pub(super) struct Search<'a> {
    pub(super) methods: &'a Methods<'a>,
    pub(super) query: &'a [u8],
    pub(super) ring: &'a Ring,
    /// Its cutoff is the least score that is still of use.
    request: Request<'a>,
    /// The score and the rotation.
    pub(super) best: Option<(i64, usize)>,
    /// Rotations below this one win a tie with the best.
    ties_below: usize,
    /// No rotation scores more.
    pub(super) ceiling: i64,
    /// No local alignment with any rotation scores more.
    local_ceiling: i64,
}

impl<'a> Search<'a> {
    pub(super) fn new(
        methods: &'a Methods,
        query: &'a [u8],
        ring: &'a Ring,
        request: Request<'a>,
    ) -> Self {
        let ceiling = methods.given.scheme.best_pair * query.len().min(ring.len()) as i64;
        Self {
            methods,
            query,
            ring,
            request,
            best: None,
            ties_below: 0,
            ceiling,
            local_ceiling: ceiling,
        }
    }

    /// The least score with which this rotation becomes the best. Later ones need no less.
    pub(super) fn needed(&self, rotation: usize) -> i64 {
        let to_win = |(score, _)| score + i64::from(rotation >= self.ties_below);
        self.best.map_or(self.request.cutoff, to_win)
    }

    /// Whether this rotation, or a later one, may yet become the best.
    pub(super) fn is_open(&self, rotation: usize) -> bool {
        self.needed(rotation) <= self.ceiling && !self.request.monitor.is_cancelled()
    }

    pub(super) fn request(&self, cutoff: i64) -> Request<'a> {
        Request {
            cutoff: cutoff.max(Request::NO_CUTOFF),
            ..self.request
        }
    }

    /// `None` if below the cutoff, or cancelled.
    fn score(&self, method: &Method, target: &[u8], cutoff: i64) -> Option<i64> {
        let score = method.try_score(self.query, target, self.request(cutoff))?;
        Some(method.scheme.at_least(score))
    }

    /// Takes note of the best local score against the unrolled target, which bounds every mode.
    pub(super) fn limit(&mut self, local: i64) {
        self.local_ceiling = self.local_ceiling.min(local);
        self.ceiling = self.ceiling.min(local);
    }

    /// The most that a gap at each end costs, if the two have this many letters.
    pub(super) fn gaps(&self, letters: usize) -> i64 {
        let scheme = &self.methods.given.scheme;
        2 * scheme.opening() + scheme.extend * letters as i64
    }

    /// False if the window of some rotations rules them out. Two gaps make the path of any of them
    /// a path through it.
    pub(super) fn window_may_win(&self, method: &Method, (first, last): (usize, usize)) -> bool {
        let cutoff = self.needed(first) - self.gaps(last - first);
        (self.score(method, self.ring.window(first, last), cutoff)).is_some()
    }

    /// The most that a path gains from this many letters at the two ends of its rotation.
    pub(super) fn flanks(&self, letters: usize) -> i64 {
        (self.methods.given.scheme.best_pair * letters as i64).min(2 * self.local_ceiling)
    }

    /// False if the *core* of some rotations, the letters that they all share, rules them out.
    /// `method` must leave both ends of the query free.
    pub(super) fn core_may_win(
        &self,
        method: &Method,
        query: &[u8],
        ring: &Ring,
        (first, last): (usize, usize),
    ) -> bool {
        let request = self.request(self.needed(first) - self.flanks(last - first));
        // A small core tells too little to be worth a table.
        2 * (last - first) > ring.len()
            || (method.try_score(query, ring.window(last, first), request)).is_some()
    }

    /// Aligns one rotation, and keeps it if it is better than the best, or as good and earlier.
    pub(super) fn try_rotation(&mut self, method: &Method, rotation: usize) {
        let target = self.ring.window(rotation, rotation);
        if self.is_open(rotation)
            && let Some(score) = self.score(method, target, self.needed(rotation))
        {
            (self.best, self.ties_below) = (Some((score, rotation)), rotation);
        }
    }

    /// From now on, only a higher score replaces the best.
    pub(super) fn close_ties(&mut self) {
        self.ties_below = 0;
    }

    /// Makes the best score the cutoff, and forgets its rotation: it then has no say in a tie.
    pub(super) fn keep_only_the_score(&mut self) {
        if let Some((score, _)) = self.best.take() {
            self.request.cutoff = score;
        }
        self.close_ties();
    }
}
