//! Stretches with few kinds of letters, or a short repeat. They match each other far more often
//! than an E-value allows for.

use super::view::{Group, HitView};
use crate::{Alphabet, Operation, Role};

/// A hit with a higher E-value misleads nobody.
const PERSUASIVE: f64 = 0.01;

/// The first hit of a query that looks real, though over half of its matches are of low complexity.
pub(super) fn misleading<'a>(group: &Group<'a>) -> Option<HitView<'a>> {
    let mut persuasive = group
        .hits()
        .filter(|hit| hit.evalue() <= PERSUASIVE)
        .peekable();
    persuasive.peek()?;
    let is_low = low_complexity(group.query.record.letters(), group.plan.aligner.alphabet());
    let count = |marks: &[bool]| marks.iter().filter(|&&is_low| is_low).count();
    let in_query = count(&is_low);
    persuasive.take_while(|_| in_query > 0).find(|hit| {
        if hit.found.alignment.is_none() {
            return 2 * in_query > is_low.len();
        }
        let matches = hit.placed_runs().filter(|run| run.0 == Operation::Match);
        let places = matches.flat_map(|(_, length, [start, _])| start..start + length);
        let low = places.filter(|&index| is_low[hit.place(Role::Query, index) - 1]);
        2 * low.count() > hit.counts().matches
    })
}

/// Marks each window in which too many pairs of words are equal: single letters in protein, and
/// triplets in DNA. Random windows have about 4 and 7 such pairs.
fn low_complexity(letters: &[u8], alphabet: Alphabet) -> Vec<bool> {
    let (word, window, limit) = match alphabet {
        Alphabet::Dna => (3, 30, 50),
        Alphabet::Protein => (1, 12, 14),
    };
    let number = |word: &[u8]| match word {
        [letter] => usize::from(letter & 31),
        _ => word.iter().fold(0, |number, letter| {
            number << 2 | usize::from(letter >> 1 & 3)
        }),
    };
    let words = Vec::from_iter(letters.windows(word).map(number));
    let (mut is_low, mut counts, mut pairs) = (vec![false; letters.len()], [0; 64], 0);
    for (last, &entering) in words.iter().enumerate() {
        if let Some(leaving) = last.checked_sub(window).map(|first| words[first]) {
            counts[leaving] -= 1;
            pairs -= counts[leaving];
        }
        pairs += counts[entering];
        counts[entering] += 1;
        if pairs >= limit {
            is_low[(last + 1).saturating_sub(window)..last + word].fill(true);
        }
    }
    is_low
}
