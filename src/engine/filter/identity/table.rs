//! The banded table of one query against a vector of targets.
//!
//! The targets make the rows, and go by in strips of 64. Where the denominator counts every gap
//! and the path runs from edge to edge, the table holds edit distances, with uncalled letters as
//! wildcards. Elsewhere it holds the LCS of the called letters, which bounds the matches.

use std::ops::Range;

use super::limits::{Band, Limits, Rule};
use crate::engine::kernel::bitwise::{Across, BitRecurrence, Down, Edit, Lcs};
use crate::engine::kernel::level::dispatch;
use crate::engine::kernel::vector::{Backend, Vector};
use crate::engine::kernel::{Level, bit_mask};
use crate::values::sequence::{CODES, PADDING, codes_in};

const MOST_LANES: usize = 8;

/// A target that the cheaper bounds have let through.
#[derive(Clone, Copy)]
pub(super) struct Candidate<'a> {
    pub(super) target: u32,
    pub(super) codes: &'a [u8],
    pub(super) has_uncalled: bool,
    pub(super) limits: Limits,
}

/// Appends the `candidates` that may pass, in any order.
pub(super) fn keep(
    level: Level,
    rule: &Rule,
    query: &[u8],
    candidates: &mut [Candidate],
    kept: &mut Vec<u32>,
) {
    // A vector computes the hull of its lanes' bands.
    candidates.sort_unstable_by_key(|candidate| {
        let band = candidate.limits.band;
        (
            (band.high - band.low + 64).ilog2(),
            band.low >> 6,
            band.high,
        )
    });
    dispatch!(level, backend => backend.run(
        #[inline(always)]
        || Table::new(backend, rule, query).keep(candidates, kept)
    ));
}

type Words<B> = <B as Backend>::Of<u64>;

struct Table<'a, B: Backend> {
    backend: B,
    rule: &'a Rule,
    query: &'a [u8],
    /// The codes in the query.
    codes: Vec<u8>,
    /// For each of them, the rows of the strip that match it.
    equal: [Words<B>; CODES],
    /// The differences along the last row of the strip above.
    carries: Vec<Across<Words<B>>>,
}

impl<'a, B: Backend> Table<'a, B> {
    #[inline(always)]
    fn new(backend: B, rule: &'a Rule, query: &'a [u8]) -> Self {
        Self {
            backend,
            rule,
            query,
            codes: codes_in([query]).collect(),
            equal: [Words::<B>::splat(backend, 0); CODES],
            carries: Vec::with_capacity(query.len()),
        }
    }

    #[inline(always)]
    fn keep(&mut self, candidates: &[Candidate], kept: &mut Vec<u32>) {
        for lanes in candidates.chunks(Words::<B>::LANES) {
            let passed = if self.rule.counts_gaps() && !self.rule.local {
                self.by_distance(lanes)
            } else {
                self.by_lcs(lanes)
            };
            let passed = lanes.iter().zip(passed).filter(|&(_, passed)| passed);
            kept.extend(passed.map(|(candidate, _)| candidate.target));
        }
    }

    #[inline(always)]
    fn by_lcs(&mut self, lanes: &[Candidate]) -> [bool; MOST_LANES] {
        let mut length = self.splat(0);
        self.carries.clear();
        for (top, columns) in strips(lanes, self.query.len()) {
            self.set_equal(lanes, top, false);
            length = length + (!self.advance::<Lcs>(columns, false, false).vp).count_ones();
        }
        let mut passed = [false; MOST_LANES];
        for (lane, candidate) in lanes.iter().enumerate() {
            passed[lane] = length.lanes()[lane] as i64 >= candidate.limits.least_matches;
        }
        passed
    }

    #[inline(always)]
    fn by_distance(&mut self, lanes: &[Candidate]) -> [bool; MOST_LANES] {
        let free = self.rule.free;
        let mut passed = [false; MOST_LANES];
        // The distance in the last cell computed, and that cell's column.
        let (mut distance, mut end) = (self.splat(0), 0);
        self.carries.clear();
        for (top, columns) in strips(lanes, self.query.len()) {
            let free_top = top == 0 && free.query_start;
            let free_left = columns.start == 0 && free.target_start;
            if !free_top {
                distance = distance + self.splat((columns.end - end) as i64);
            }
            end = columns.end;
            self.set_equal(lanes, top, true);
            let rows = self.advance::<Edit>(columns.clone(), free_top, free_left);
            for (lane, candidate) in lanes.iter().enumerate() {
                let above = distance.lanes()[lane] as i64;
                passed[lane] = passed[lane]
                    || self.ends_well((lane, candidate), (top, columns.clone()), above, rows);
            }
            distance = distance + rows.vp.count_ones() - rows.vm.count_ones();
        }
        passed
    }

    /// Whether a passing path can end in the strip just run. `above` is the distance at the top of
    /// its last column, and `rows` are the differences from there.
    #[inline(always)]
    fn ends_well(
        &self,
        (lane, candidate): (usize, &Candidate),
        (top, columns): (usize, Range<usize>),
        above: i64,
        rows: Down<Words<B>>,
    ) -> bool {
        let (free, limits, length) = (self.rule.free, &candidate.limits, candidate.codes.len());
        let height = length.saturating_sub(top);
        let (has_last_row, has_last_column) = (height <= 64, columns.end == self.query.len());
        let (vp, vm) = (rows.vp.lanes()[lane], rows.vm.lanes()[lane]);
        let side_is_near = above - i64::from(vm.count_ones()) <= limits.most_edits;
        if height == 0 || !(has_last_row || has_last_column && free.target_end && side_is_near) {
            return false;
        }
        let admits = |distance: i64, row: usize, column: usize| {
            let matches = row.min(column) as i64;
            distance <= limits.most_edits
                && matches >= limits.least_matches
                && distance - limits.uncalled <= self.rule.most_errors(matches)
        };
        // Down the strip's last column, and then back along the target's last row.
        let mut distance = above;
        for row in 0..height.min(64) {
            distance += (vp >> row & 1) as i64 - (vm >> row & 1) as i64;
            let is_end = has_last_column && (free.target_end || row + 1 == height);
            if is_end && admits(distance, top + row + 1, columns.end) {
                return true;
            }
        }
        if has_last_row && free.query_end {
            let bit = |steps: &Words<B>| (steps.lanes()[lane] >> (height - 1) & 1) as i64;
            for column in columns.rev() {
                if admits(distance, length, column + 1) {
                    return true;
                }
                distance += bit(&self.carries[column].not_hp) + bit(&self.carries[column].hm) - 1;
            }
        }
        false
    }

    /// Runs a strip over some columns. Beside the band, the table goes on by gaps.
    #[inline(always)]
    fn advance<R: BitRecurrence>(
        &mut self,
        columns: Range<usize>,
        free_top: bool,
        free_left: bool,
    ) -> Down<Words<B>> {
        let zero = self.splat(0);
        let not_hp = self.splat(-i64::from(free_top));
        self.carries
            .resize(columns.end, Across { not_hp, hm: zero });
        let vp = self.splat(-i64::from(!free_left));
        let mut rows = Down { vp, vm: zero };
        for (&code, carry) in self.query[columns.clone()]
            .iter()
            .zip(&mut self.carries[columns])
        {
            R::word(self.equal[usize::from(code) % CODES], &mut rows, carry);
        }
        rows
    }

    /// An uncalled letter matches everything if `wild`, and else nothing.
    #[inline(always)]
    fn set_equal(&mut self, lanes: &[Candidate], top: usize, wild: bool) {
        let (backend, uncalled) = (self.backend, self.rule.uncalled);
        let mut letters = [[PADDING as i8; 64]; MOST_LANES];
        let mut wildcards = [0; MOST_LANES];
        for (lane, candidate) in lanes.iter().enumerate() {
            let codes = candidate.codes.get(top..).unwrap_or_default();
            match codes.first_chunk::<64>() {
                Some(codes) => letters[lane] = codes.map(|code| code as i8),
                None => (letters[lane].iter_mut().zip(codes))
                    .for_each(|(letter, &code)| *letter = code as i8),
            }
            if wild && candidate.has_uncalled {
                wildcards[lane] = bit_mask(
                    letters[lane]
                        .iter()
                        .map(|&code| uncalled.contains(code as u8)),
                );
            }
        }
        for &code in &self.codes {
            self.equal[usize::from(code)] = if uncalled.contains(code) {
                Words::<B>::splat(backend, -i64::from(wild))
            } else {
                let (wanted, mut rows) = (B::Of::<i8>::splat(backend, code.into()), wildcards);
                for lane in 0..Words::<B>::LANES {
                    for first in (0..64).step_by(B::Of::<i8>::LANES) {
                        let same =
                            B::Of::<i8>::load(backend, &letters[lane][first..]).equals(wanted);
                        rows[lane] |= B::Of::<i8>::bits(same) << first;
                    }
                }
                Words::<B>::load(backend, &rows)
            };
        }
    }

    #[inline(always)]
    fn splat(&self, value: i64) -> Words<B> {
        Words::<B>::splat(self.backend, value)
    }
}

/// The first row and the columns of each strip that the lanes' bands cross.
fn strips(
    lanes: &[Candidate],
    width: usize,
) -> impl Iterator<Item = (usize, Range<usize>)> + use<> {
    let bands = lanes.iter().map(|candidate| candidate.limits.band);
    let band = bands.fold(lanes[0].limits.band, Band::hull);
    let height = lanes.iter().map(|candidate| candidate.codes.len()).max();
    (0..height.unwrap_or(0)).step_by(64).filter_map(move |top| {
        let (first, end) = (top as i64 - band.high, top as i64 + 64 - band.low);
        let columns = first.max(0) as usize..end.clamp(0, width as i64) as usize;
        (end > 0 && columns.start <= columns.end).then_some((top, columns))
    })
}
