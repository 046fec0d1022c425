//! Sums of the best score that each residue can get.

use std::ops::Range;

use crate::engine::kernel::strip::Symbol;
use crate::engine::monitor::Monitor;
use crate::engine::scheme::Scheme;
use crate::values::sequence::CODES;

/// The most that the residues of one sequence can add to a plain and to a folded score.
pub(super) struct Gains {
    /// For the best letter.
    most: [i64; 2],
    /// How far the letters before each multiple of `bin` fall short of `most`. Empty if flat.
    shortfall: Vec<[i64; 2]>,
    bin: usize,
}

pub(super) const PLAIN: usize = 0;
pub(super) const FOLDED: usize = 1;

/// Shortfalls are summed in bins no smaller than needed to keep this many.
const MOST_BINS: usize = 1 << 16;

impl Gains {
    /// Takes every letter for the best.
    pub(super) fn flat(scheme: &Scheme) -> Self {
        Self {
            most: [scheme.best_pair, scheme.best_pair + 2 * scheme.extend],
            shortfall: Vec::new(),
            bin: 1,
        }
    }

    /// Gives each letter its own best score, which is low for N and X. `pair` takes that letter first.
    pub(super) fn by_letter<T: Symbol>(
        scheme: &Scheme,
        letters: &[T],
        bin: usize,
        monitor: &dyn Monitor,
        pair: impl Fn(u8, u8) -> i64,
    ) -> Self {
        let Self { most, .. } = Self::flat(scheme);
        let short: [[i64; 2]; CODES] = std::array::from_fn(|code| {
            let best = (0..CODES as u8)
                .map(|other| pair(code as u8, other))
                .max()
                .unwrap_or(0);
            [
                most[PLAIN] - best.max(0),
                most[FOLDED] - (best + 2 * scheme.extend).max(0),
            ]
        });
        let bin = bin.max(letters.len().div_ceil(MOST_BINS));
        let (mut sum, mut shortfall) = ([0; 2], vec![[0; 2]]);
        for letters in letters.chunks_exact(bin) {
            for &letter in letters {
                let [plain, folded] = short[letter.into() as usize % CODES];
                sum = [sum[PLAIN] + plain, sum[FOLDED] + folded];
            }
            shortfall.push(sum);
            if shortfall.len().is_multiple_of(MOST_BINS / 256) && monitor.is_cancelled() {
                break;
            }
        }
        Self {
            most,
            shortfall,
            bin,
        }
    }

    pub(super) fn over(&self, kind: usize, range: Range<usize>) -> i64 {
        let whole_bins = self
            .shortfall
            .get(range.start.div_ceil(self.bin)..=range.end / self.bin);
        let short = match whole_bins {
            Some([before, .., after]) => after[kind] - before[kind],
            _ => 0,
        };
        self.most[kind] * range.len() as i64 - short
    }
}
