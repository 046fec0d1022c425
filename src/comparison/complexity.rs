//! Stretches with few kinds of letters, or a short repeat. They match each other far more often
//! than an E-value allows for.

use super::view::{Group, HitView};
use crate::{Alignment, Alphabet, Operation, Role};

/// A hit with a higher E-value misleads nobody.
const PERSUASIVE: f64 = 0.01;

/// The most letters of the targets of one query that are aligned only for this.
const MOST_TRACED: usize = 20_000;

/// The weakest hit of a query that looks real, though over half of its matches are of low complexity.
pub(super) fn misleading<'a>(group: &Group<'a>) -> Option<HitView<'a>> {
    let hits = group.found.iter().rev().map(|found| group.view(found));
    let mut persuasive = hits.filter(|hit| hit.evalue() <= PERSUASIVE).peekable();
    persuasive.peek()?;
    let (aligner, mut traced) = (&group.plan.aligner, 0);
    let is_low = Some(low_complexity(
        group.query.record.letters(),
        aligner.alphabet(),
    ))
    .filter(|is_low| is_low.contains(&true))?;
    persuasive.find(|hit| {
        let is_mostly_low = |alignment: &Alignment| {
            let operations = (alignment.runs())
                .flat_map(|(operation, length)| std::iter::repeat_n(operation, length));
            let matches =
                alignment
                    .columns()
                    .zip(operations)
                    .filter_map(|((index, _), operation)| {
                        index.filter(|_| operation == Operation::Match)
                    });
            let low = matches.filter(|&index| is_low[hit.place(Role::Query, index) - 1]);
            2 * low.count() > alignment.counts().matches
        };
        if let Some(alignment) = &hit.found.alignment {
            return is_mostly_low(alignment);
        }
        traced += hit.target.len();
        let query = hit.letters(Role::Query).residues(0..hit.query.len())[0];
        match traced <= MOST_TRACED {
            true => aligner
                .align(query, &hit.target.record)
                .is_ok_and(|alignment| is_mostly_low(&alignment)),
            false => 2 * is_low.iter().filter(|&&is_low| is_low).count() > is_low.len(),
        }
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
