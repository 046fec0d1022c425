//! The definition of a site, on plain tables.

use crate::engine::sites::{Site, Target};
use crate::{Alignment, Alphabet, Mode, Operation, Score};

pub(super) fn residues(alphabet: Alphabet, letter: &u8) -> &[u8] {
    match (alphabet, letter) {
        (Alphabet::Dna, b'U') => b"T",
        (Alphabet::Dna, b'R') => b"AG",
        (Alphabet::Dna, b'Y') => b"CT",
        (Alphabet::Dna, b'S') => b"CG",
        (Alphabet::Dna, b'W') => b"AT",
        (Alphabet::Dna, b'K') => b"GT",
        (Alphabet::Dna, b'M') => b"AC",
        (Alphabet::Dna, b'B') => b"CGT",
        (Alphabet::Dna, b'D') => b"AGT",
        (Alphabet::Dna, b'H') => b"ACT",
        (Alphabet::Dna, b'V') => b"ACG",
        (Alphabet::Dna, b'N' | b'X') => b"ACGT",
        (Alphabet::Protein, b'B') => b"DN",
        (Alphabet::Protein, b'J') => b"IL",
        (Alphabet::Protein, b'Z') => b"EQ",
        (Alphabet::Protein, b'X') => b"ACDEFGHIKLMNOPQRSTUVWY",
        _ => std::slice::from_ref(letter),
    }
}

pub(super) fn is_match(alphabet: Alphabet, a: u8, b: u8) -> bool {
    (residues(alphabet, &a).iter()).any(|residue| residues(alphabet, &b).contains(residue))
}

struct Table<'a> {
    alphabet: Alphabet,
    pattern: &'a [u8],
    text: &'a [u8],
    columns: Vec<Vec<usize>>,
}

/// The best match up to one end.
struct Match {
    distance: usize,
    length: usize,
    operations: Vec<Operation>,
    is_masked: bool,
}

impl<'a> Table<'a> {
    fn new(alphabet: Alphabet, pattern: &'a [u8], text: &'a [u8]) -> Self {
        let mut columns = vec![Vec::from_iter(0..=pattern.len())];
        for (j, &letter) in text.iter().enumerate() {
            let mut column = vec![0];
            for (i, &row) in pattern.iter().enumerate() {
                let pair = columns[j][i] + usize::from(!is_match(alphabet, row, letter));
                column.push(pair.min(column[i] + 1).min(columns[j][i + 1] + 1));
            }
            columns.push(column);
        }
        Self {
            alphabet,
            pattern,
            text,
            columns,
        }
    }

    fn best(&self, end: usize, most: usize) -> Option<Match> {
        let (mut i, mut j, mut operations) = (self.pattern.len(), end, Vec::new());
        let distance = Some(self.columns[j][i]).filter(|&distance| distance <= most)?;
        while i > 0 {
            let here = self.columns[j][i];
            let differs = j > 0 && !is_match(self.alphabet, self.pattern[i - 1], self.text[j - 1]);
            if j > 0 && self.columns[j - 1][i - 1] + usize::from(differs) == here {
                operations.push([Operation::Match, Operation::Mismatch][usize::from(differs)]);
                (i, j) = (i - 1, j - 1);
            } else if self.columns[j][i - 1] + 1 == here {
                operations.push(Operation::Insertion);
                i -= 1;
            } else {
                operations.push(Operation::Deletion);
                j -= 1;
            }
        }
        operations.reverse();
        let uncalled = end - j - self.alphabet.count_called(&self.text[j..end]);
        Some(Match {
            distance,
            length: end - j,
            operations,
            is_masked: 5 * uncalled > end - j,
        })
    }
}

fn matches(alphabet: Alphabet, pattern: &[u8], target: &Target, most: usize) -> Vec<Option<Match>> {
    let (length, twice) = (target.letters.len(), target.letters.repeat(2));
    if target.is_circle && length < 2 * pattern.len() {
        let turn =
            |end| Table::new(alphabet, pattern, &twice[end..end + length]).best(length, most);
        return (1..=length).map(turn).collect();
    }
    let lead = if target.is_circle { length } else { 0 };
    let table = Table::new(alphabet, pattern, &twice[..lead + length]);
    (1..=length)
        .map(|end| table.best(lead + end, most))
        .collect()
}

fn sites_of_pair(
    alphabet: Alphabet,
    pattern: &[u8],
    target: &Target,
    most: usize,
) -> Vec<Alignment> {
    let (mut matches, length) = (
        matches(alphabet, pattern, target, most),
        target.letters.len(),
    );
    let before = |end: usize| (end > 0 || target.is_circle).then(|| (end + length - 1) % length);
    let after = |end: usize| (end + 1 < length || target.is_circle).then(|| (end + 1) % length);
    for end in (0..most).flat_map(|_| 0..length) {
        for (other, step) in [(before(end), -1), (after(end), 1)] {
            if let (Some(own), Some(Some(other))) = (&matches[end], other.map(|at| &matches[at]))
                && other.is_masked
                && other.distance < own.distance
                && other.length as isize == own.length as isize + step
            {
                matches[end].as_mut().unwrap().is_masked = true;
            }
        }
    }
    let twice = target.letters.repeat(2);
    for (end, found) in (1..).zip(&mut matches) {
        if found.as_ref().is_some_and(|found| found.is_masked) {
            let before = &twice[if target.is_circle { end } else { length }..end + length];
            let called = before
                .rsplit(|&letter| !alphabet.is_called(letter))
                .next()
                .unwrap();
            *found = Table::new(alphabet, pattern, called).best(called.len(), most);
        }
    }
    let level = |end: Option<usize>| {
        let found = end.and_then(|end| matches[end].as_ref());
        found.map_or(usize::MAX, |found| found.distance)
    };
    let is_flat = target.is_circle && (0..length).all(|end| level(Some(end)) == level(Some(0)));
    let rotation = |&first: &usize| {
        let letters = target.letters[first..]
            .iter()
            .chain(&target.letters[..first]);
        let usual = |letter| {
            if (alphabet, letter) == (Alphabet::Dna, b'X') {
                b'N'
            } else {
                letter
            }
        };
        Vec::from_iter(letters.map(|&letter| alphabet.code(usual(letter))))
    };
    let origin = is_flat.then(|| (0..length).min_by_key(rotation)).flatten();
    let mut ends = Vec::new();
    for first in 0..length {
        let own = level(Some(first));
        if own == usize::MAX || level(before(first)) <= own && origin != Some(first) {
            continue;
        }
        let onward = std::iter::successors(Some(first), |&end| after(end)).take(length);
        let plateau = Vec::from_iter(onward.take_while(|&end| level(Some(end)) == own));
        let gaps = |&end: &usize| {
            let operations = matches[end].as_ref().unwrap().operations.iter();
            operations
                .filter(|step| matches!(step, Operation::Insertion | Operation::Deletion))
                .count()
        };
        if own == 0 {
            ends.extend(plateau);
        } else if is_flat || level(after(plateau[plateau.len() - 1])) > own {
            ends.extend(plateau.into_iter().min_by_key(gaps));
        }
    }
    ends.sort_unstable();
    let alignment = |end: usize| {
        let found = matches[end].as_ref().unwrap();
        let start = (end + 1 + length - found.length) % length;
        Alignment {
            score: Score::from(found.distance as i32),
            query: 0..pattern.len(),
            target: start..start + found.length,
            runs: (found.operations.chunk_by(|a, b| a == b))
                .map(|run| (run[0], run.len()))
                .collect(),
            mode: Mode::Semiglobal,
        }
    };
    ends.into_iter().map(alignment).collect()
}

pub(super) fn sites(
    alphabet: Alphabet,
    patterns: &[&[u8]],
    targets: &[Target],
    most: usize,
) -> Vec<Site> {
    let mut sites = Vec::new();
    for (target, letters) in (0..).zip(targets) {
        for (pattern, rows) in (0..).zip(patterns) {
            sites.extend(
                sites_of_pair(alphabet, rows, letters, most)
                    .into_iter()
                    .map(|alignment| Site {
                        target,
                        pattern,
                        distance: alignment.score.to_i64().unwrap() as u32,
                        alignment: Box::new(alignment),
                    }),
            );
        }
    }
    sites
}
