//! What a threshold implies for every alignment of two sequences that passes it.
//!
//! An *error* is a mismatch or a gap column of called letters. Diagonal `d` holds the cells with
//! `d` more letters of the target before them than of the query.

use super::threshold::{Threshold, Uncalled};
use crate::values::identity::Identity;
use crate::{FreeEnds, Mode, Score};

/// A hundred percent, in the millionths that all shares here are given in.
const WHOLE: i64 = 100 * Score::ONE;

/// The threshold in the form that the bounds need.
#[derive(Debug, Clone, Copy)]
pub(super) struct Rule {
    pub(super) uncalled: Uncalled,
    pub(super) free: Free,
    pub(super) local: bool,
    denominator: Identity,
    identity: i64,
    overlap: i64,
    coverage: i64,
}

/// The ends that may stay unaligned without lowering the identity.
#[derive(Debug, Clone, Copy)]
pub(super) struct Free {
    pub(super) query_start: bool,
    pub(super) query_end: bool,
    pub(super) target_start: bool,
    pub(super) target_end: bool,
}

#[derive(Debug, Clone, Copy)]
pub(super) struct Size {
    pub(super) letters: i64,
    pub(super) uncalled: i64,
}

/// The diagonals from `low` to `high`.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) struct Band {
    pub(super) low: i64,
    pub(super) high: i64,
}

/// What holds for each passing alignment of one pair.
#[derive(Debug, Clone, Copy)]
pub(super) struct Limits {
    pub(super) least_matches: i64,
    /// The most errors and uncalled letters together, if the denominator counts every gap.
    pub(super) most_edits: i64,
    /// The uncalled letters of both. Each may stand against a gap for free.
    pub(super) uncalled: i64,
    /// The whole path lies in it.
    pub(super) band: Band,
}

impl Free {
    /// Whether each alignment holds one of the two whole: they cannot meet tip to tip.
    fn spans_one(self) -> bool {
        !(self.query_start && self.target_end || self.target_start && self.query_end)
    }
}

impl Band {
    pub(super) fn hull(self, other: Self) -> Self {
        Self {
            low: self.low.min(other.low),
            high: self.high.max(other.high),
        }
    }
}

impl Rule {
    /// `None` if one match may be enough, so that nearly every pair can pass.
    pub(super) fn new(threshold: &Threshold) -> Option<Self> {
        // Overhangs that count as columns are the end gaps of a global alignment.
        let (mode, denominator) = match threshold.denominator {
            Identity::EndGaps => (Mode::Global, Identity::Columns),
            other => (threshold.mode, other),
        };
        let is_free = |end| mode.free_ends().contains(end);
        let share = |percent: Score| percent.millionths().clamp(0, WHOLE);
        let rule = Self {
            uncalled: threshold.uncalled(),
            free: Free {
                query_start: is_free(FreeEnds::QUERY_START),
                query_end: is_free(FreeEnds::QUERY_END),
                target_start: is_free(FreeEnds::TARGET_START),
                target_end: is_free(FreeEnds::TARGET_END),
            },
            local: mode == Mode::Local,
            denominator,
            identity: share(threshold.min_identity),
            overlap: share(threshold.min_overlap),
            coverage: share(threshold.min_coverage),
        };
        let bounded = rule.overlap > 0
            || denominator == Identity::Shorter
            || rule.counts_gaps() && (rule.coverage > 0 || rule.free.spans_one());
        (rule.identity > 0 && bounded).then_some(rule)
    }

    /// Whether each error adds to the denominator, which bounds their number.
    pub(super) fn counts_gaps(&self) -> bool {
        self.denominator == Identity::Columns
    }

    pub(super) fn size(&self, codes: &[u8]) -> Size {
        Size {
            letters: codes.len() as i64,
            uncalled: self.uncalled.count(codes) as i64,
        }
    }

    /// The most errors that go with at most this many matches.
    #[inline]
    pub(super) fn most_errors(&self, matches: i64) -> i64 {
        matches * (WHOLE - self.identity) / self.identity
    }

    /// The most errors for each match, as a numerator and a denominator.
    pub(super) fn error_rate(&self) -> (i64, i64) {
        (WHOLE - self.identity, self.identity)
    }

    /// `None` if the sizes alone rule the pair out.
    #[inline]
    pub(super) fn limits(&self, query: Size, target: Size) -> Option<Limits> {
        let (m, n, free) = (query.letters, target.letters, self.free);
        let uncalled = query.uncalled + target.uncalled;
        let shorter = (m - query.uncalled).min(n - target.uncalled);
        let mut least_denominator = at_least(self.overlap, shorter);
        if self.denominator == Identity::Shorter {
            least_denominator = shorter;
        } else if self.counts_gaps() {
            let mut spanned = at_least(self.coverage, m);
            if !free.query_start && !free.query_end {
                spanned = m;
            }
            if !free.target_start && !free.target_end {
                spanned = spanned.max(n);
            }
            if free.spans_one() {
                spanned = spanned.max(m.min(n));
            }
            least_denominator = least_denominator.max(spanned - uncalled);
        }
        let least_matches = at_least(self.identity, least_denominator).max(1);
        if least_matches > shorter {
            return None;
        }
        let mut band = Band {
            low: least_matches - m,
            high: n - least_matches,
        };
        let mut most_edits = m + n;
        if self.counts_gaps() {
            most_edits = most_edits.min(self.most_errors(shorter) + uncalled);
            // A path stays within that many diagonals of its start and of its end.
            if !free.query_start {
                band.low = band.low.max(-most_edits);
            }
            if !free.target_start {
                band.high = band.high.min(most_edits);
            }
            if !free.query_end {
                band.high = band.high.min(n - m + most_edits);
            }
            if !free.target_end {
                band.low = band.low.max(n - m - most_edits);
            }
        }
        (band.low <= band.high).then_some(Limits {
            least_matches,
            most_edits,
            uncalled,
            band,
        })
    }
}

/// The least count that is this share of `whole`.
#[inline]
fn at_least(share: i64, whole: i64) -> i64 {
    (share * whole + WHOLE - 1) / WHOLE
}
