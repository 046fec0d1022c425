//! The most edits that a global alignment can hold and still reach a threshold.

use crate::Score;
use crate::engine::single::Method;
use crate::values::sequence::codes_in;

/// For a result at least as good as `cutoff`, of two of `sequences` that are no longer than `longest`.
/// `None` if some edit costs nothing.
pub(crate) fn for_score<'a>(
    method: &Method,
    cutoff: Score,
    longest: [usize; 2],
    sequences: impl IntoIterator<Item = &'a [u8]>,
) -> Option<usize> {
    let scheme = &method.scheme;
    // Plain edit distance and LCS treat all letters alike, so two serve for all.
    let codes = if method.is_bit_parallel() {
        vec![0, 1]
    } else {
        Vec::from_iter(codes_in(sequences))
    };
    let pairs = || {
        codes
            .iter()
            .flat_map(|&a| codes.iter().map(move |&b| (a, b)))
    };
    let best = pairs().map(|(a, b)| scheme.pair(a, b)).max()?;
    // Losses are doubled, as a gap column has half of a pair's letters.
    let mismatches = pairs()
        .filter(|(a, b)| a != b)
        .map(|(a, b)| 2 * (best - scheme.pair(a, b)));
    let least_loss = mismatches.fold(best + 2 * scheme.extend, i64::min);
    let perfect = i128::from(best.max(0)) * (longest[0] + longest[1]) as i128;
    let allowed_loss = perfect - 2 * i128::from(scheme.at_least(cutoff));
    (least_loss > 0).then(|| usize::try_from(allowed_loss.max(0) / i128::from(least_loss)).ok())?
}

/// For at least this identity over all columns.
pub(crate) fn for_identity(percent: Score, longest: [usize; 2]) -> Option<usize> {
    let (least, whole) = (
        i128::from(percent.millionths()),
        i128::from(100 * Score::ONE),
    );
    let matches = longest[0].min(longest[1]) as i128;
    (least > 0).then(|| usize::try_from((whole - least).max(0) * matches / least).ok())?
}
