//! What unrelated targets score against one query. `docs/search.md` has the method.
//!
//! The best local score in a target of `n` letters follows Gumbel's law:
//!
//! ```text
//! P(score < s) = exp(-exp(-z))        z = (s - location - slope * ln n) / scale
//! ```
//!
//! `exp(-z)` is the number of hits of at least `s` to expect there. All functions come from `libm`,
//! so that every CPU gives the same bits.

use crate::{Aligner, Alphabet, Error, Mode};

/// The longest target that is scored for a fit. A longer one counts as several of this length.
pub(super) const LONGEST_DECOY: usize = 2000;

/// Scores beyond these `z` are left out of a fit: below lie masked targets, and above relatives.
const USUAL: std::ops::Range<f64> = -2.5..8.0;

/// In theory the slope is the scale. That counts as much as this sum of squares of `ln n`, and so
/// decides where all lengths are alike.
const THEORY: f64 = 10.0;

const MOST_ROUNDS: usize = 30;

/// A target's `ln n`, with its score.
pub(super) type Point = (f64, f64);

#[derive(Debug, Clone, Copy)]
pub(super) struct Gumbel {
    location: f64,
    slope: f64,
    pub(super) scale: f64,
    /// A score stands for all within half of this.
    step: f64,
}

impl Gumbel {
    /// By maximum likelihood, from scores that are multiples of `step`.
    pub(super) fn fit(points: &[Point], step: f64) -> Self {
        let centre = points.iter().map(|point| point.0).sum::<f64>() / points.len().max(1) as f64;
        let mut law = Self::of_quartiles(points, step);
        // Fisher's scoring. The factors are the inverse of the information in one score.
        for _ in 0..MOST_ROUNDS {
            let [mut count, mut by_location, mut by_scale] = [0.0; 3];
            let (mut by_slope, mut squares) = (THEORY * (1.0 - law.slope / law.scale), THEORY);
            for &point in points {
                let (z, x) = (law.z(point), point.0 - centre);
                if USUAL.contains(&z) {
                    let pull = 1.0 - libm::exp(-z);
                    (count, by_location, by_scale) =
                        (count + 1.0, by_location + pull, by_scale + z * pull - 1.0);
                    (by_slope, squares) = (by_slope + pull * x, squares + x * x);
                }
            }
            let count = f64::max(count, 1.0);
            let moves = [
                (1.109 * by_location + 0.257 * by_scale) / count,
                by_slope / squares,
                (0.257 * by_location + 0.608 * by_scale) / count,
            ]
            .map(|change| change.clamp(-0.5, 0.5));
            law.location += law.scale * (moves[0] - moves[1] * centre);
            law.slope += law.scale * moves[1];
            law.scale = (law.scale * (1.0 + moves[2])).max(step / 3.0);
            if moves.iter().all(|change| change.abs() < 0.01) {
                break;
            }
        }
        law
    }

    /// A start that relatives hardly move.
    fn of_quartiles(points: &[Point], step: f64) -> Self {
        let mut law = Self {
            location: 0.0,
            slope: 0.0,
            scale: step,
            step,
        };
        for _ in 0..2 * usize::from(!points.is_empty()) {
            law.slope = law.scale;
            let mut rest = Vec::from_iter(points.iter().map(|&(x, score)| score - law.slope * x));
            let [lower, median, upper] = [1, 2, 3].map(|part| {
                *rest
                    .select_nth_unstable_by(points.len() * part / 4, f64::total_cmp)
                    .1
            });
            law.scale = ((upper - lower) / 1.5725).max(step);
            law.location = median - 0.3665 * law.scale;
        }
        law
    }

    #[inline]
    pub(super) fn z(&self, (ln_length, score): Point) -> f64 {
        (score - self.location - self.slope * ln_length) / self.scale
    }

    /// The logarithm of the number of hits this good to expect in one target. It never rises with the score.
    #[inline]
    pub(super) fn ln_expected(&self, (ln_length, score): Point) -> f64 {
        /// Of [`LONGEST_DECOY`].
        const LN_LONGEST: f64 = 7.600_902_459_542_082;
        let fitted = ln_length.min(LN_LONGEST);
        ln_length - fitted - self.z((fitted, score - self.step / 2.0))
    }
}

/// SplitMix64. Its numbers are part of the results, so they must not follow another crate's version.
pub(super) struct Random(pub(super) u64);

impl Random {
    pub(super) fn next(&mut self) -> u64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        mixed ^ mixed >> 31
    }

    pub(super) fn below(&mut self, limit: usize) -> usize {
        ((u128::from(self.next()) * limit as u128) >> 64) as usize
    }
}

/// The amino acids, each about as often as in 100 letters of real proteins.
const PROTEIN: &[u8] = b"AAAAAAAARRRRRNNNNDDDDDCCQQQQEEEEEEGGGGGGGHHIIIIILLLLLLLLLKKKKKKMMFFFFPPPPPSSSSSSSTTTTTTWYYYVVVVVV";

/// The lengths of the random pairs that test a scoring, and how many there are of each.
const TRIALS: [(usize, usize); 2] = [(150, 24), (1200, 3)];

/// At eight times the length, Gumbel's law gives about 1.7 times the score; in proportion it would be 8.
const MOST_GROWTH: f64 = 3.0;

/// Refuses a scoring under which random sequences align from end to end.
pub(super) fn check_scoring(aligner: &Aligner) -> Result<(), Error> {
    let Some([short, long]) = linear_growth(aligner) else {
        return Ok(());
    };
    let ([(few, _), (many, _)], (open, extend)) = (TRIALS, aligner.gaps());
    let builder = Aligner::builder(aligner.alphabet())
        .mode(Mode::Local)
        .matrix(aligner.matrix().clone());
    let mut dearer = [1.25, 1.5, 2.0, 3.0]
        .into_iter()
        .map(|factor| [open, extend].map(|cost| (cost.to_f64() * factor).ceil().max(1.0)));
    let works = |&[open, extend]: &[f64; 2]| {
        (builder.clone().gaps(open, extend).build())
            .is_ok_and(|aligner| linear_growth(&aligner).is_none())
    };
    let remedy = match dearer.find(works) {
        Some([open, extend]) => format!("gap costs of {open} and {extend} would do"),
        None => "gaps or mismatches must cost more".into(),
    };
    Err(Error::Scoring(format!(
        "this scoring has no E-values: with gap costs {open} and {extend}, chance scores grow in step with length \
         (random pairs of {few} letters score {short:.0}, and of {many} letters {long:.0}); {remedy}"
    )))
}

/// The mean scores of the trials, if they grow too fast.
fn linear_growth(aligner: &Aligner) -> Option<[f64; 2]> {
    let usual = if aligner.alphabet() == Alphabet::Dna {
        b"ACGT"
    } else {
        PROTEIN
    };
    let codes = usual
        .iter()
        .filter_map(|&letter| aligner.encode(&[letter]).ok());
    let (codes, mut random) = (Vec::from_iter(codes.flatten()), Random(0));
    let [short, long] = TRIALS.map(|(length, count)| {
        let mut sequence = || {
            Vec::from_iter(
                (0..length).filter_map(|_| codes.get(random.below(codes.len())).copied()),
            )
        };
        let scores = (0..count).map(|_| aligner.method.score(&sequence(), &sequence()).to_f64());
        scores.sum::<f64>() / count as f64
    });
    (long > MOST_GROWTH * short || aligner.gaps().1 == 0.into()).then_some([short, long])
}

#[cfg(test)]
mod tests {
    use super::*;

    fn drawn(random: &mut fastrand::Rng, lengths: std::ops::Range<usize>) -> Vec<Point> {
        let point = |_| {
            let x = (random.usize(lengths.clone()) as f64).ln();
            (x, (7.0 + 3.5 * x - 3.5 * (-random.f64().ln()).ln()).round())
        };
        (0..4000).map(point).collect()
    }

    #[test]
    fn a_fit_finds_the_law_among_relatives_and_masked_targets() {
        let mut random = fastrand::Rng::with_seed(1);
        for lengths in [30..900, 300..301] {
            let mut points = drawn(&mut random, lengths);
            points[..300].iter_mut().for_each(|point| point.1 += 500.0);
            points[300..400].iter_mut().for_each(|point| point.1 = 0.0);
            let law = Gumbel::fit(&points, 1.0);
            for length in [300.0_f64, 1e6] {
                let truth = (7.0 + 3.5 * length.ln() - 59.5) / 3.5;
                let error = law.ln_expected((length.ln(), 60.0)) - truth;
                assert!(error.abs() < 0.5, "{law:?} at {length}: {error}");
            }
        }
    }

    #[test]
    fn scores_that_never_vary_give_a_finite_law() {
        for points in [&[][..], &[(0.0, 0.0)], &[(5.0, 4.0); 300]] {
            let law = Gumbel::fit(points, 1.0);
            assert!(law.ln_expected((5.0, 4.0)).is_finite(), "{law:?}");
            assert!(law.ln_expected((5.0, 40.0)) < law.ln_expected((5.0, 39.0)));
        }
    }

    #[test]
    fn a_longer_target_counts_as_several() {
        let (law, longest) = (Gumbel::fit(&[(5.0, 30.0)], 1.0), LONGEST_DECOY as f64);
        let [one, ten] =
            [longest, 10.0 * longest].map(|length| law.ln_expected((length.ln(), 50.0)));
        assert!((ten - one - 10_f64.ln()).abs() < 1e-9);
    }
}
