//! Signs that an optimal result misleads. They are looked for in a few pairs, by their shared
//! k-mers, so they cost next to nothing.

use super::complexity;
use super::controls::{Pitfall, Warning};
use super::entry::Entry;
use super::view::{Found, HitView};
use super::window::Window;
use crate::engine::batch::Pair;
use crate::engine::kernel::Point;
use crate::engine::monitor::Unmonitored;
use crate::engine::single::anchors;
use crate::values::strand::reverse_complement;
use crate::{Alphabet, Measure, Mode, Operation, Preset, Role, Strand};

/// The most pairs that are looked at, among the hits and among the others.
const SAMPLE: usize = 8;

/// The most residues of both sequences together that are looked at, once one pair has been.
const SAMPLE_RESIDUES: usize = 100_000;

/// The same for the targets in which a run of N is looked for.
const SCANNED_RESIDUES: usize = 4 << 20;

/// Of a long sequence, only this many letters at each end are looked for in the other.
const END: usize = 20_000;

/// Fewer letters than this, whether unknown, hanging over or rotated, are not worth a word.
const NOTICEABLE: usize = 30;

/// The most letters that are compared across the origin.
const ACROSS_ORIGIN: usize = 1000;

/// A local score that two random stretches of that length reach less than once in a million times.
const BEYOND_CHANCE: i32 = 50;

/// The log odds against an end that make it poor: those of a dozen differences in a row.
const POOR_END: f64 = 30.0;

/// What a sample of the window's pairs shows. `found` are those that have a result.
pub(super) fn of_sample(window: &Window, found: &[Found]) -> Vec<Warning> {
    let Some(alphabet) = window.plan.alphabet else {
        return Vec::new();
    };
    if let Some(pair) = unknown_site(window, found) {
        return vec![misleading(Pitfall::UnknownSite, window.entries(pair))];
    }
    let spread = |count: usize| (0..count).step_by(count.div_ceil(SAMPLE).max(1) | 1);
    let hits = spread(found.len()).map(|index| (found[index].pair, Some(&found[index])));
    let others = (0..SAMPLE * usize::from(window.plan.options.drops_pairs())).filter_map(|draw| {
        let query = window.range.start + draw * window.range.len() / SAMPLE;
        let [_, targets] = window.targets_of(query);
        let target = targets.clone().nth(draw * targets.len() / SAMPLE)?;
        Some((
            Pair {
                query: query as u32,
                target: target as u32,
            },
            None,
        ))
    });
    let (mut warnings, mut residues) = (Vec::new(), 0);
    for (pair, found) in hits.chain(others) {
        let [query, target] = window.entries(pair);
        if residues > SAMPLE_RESIDUES {
            break;
        }
        residues += query.len() + target.len();
        let pitfall = Sampled {
            window,
            alphabet,
            pair,
        }
        .pitfall(found.map(|found| window.view(found)));
        warnings.extend(pitfall.map(|pitfall| misleading(pitfall, [query, target])));
    }
    warnings
}

/// A pair whose query, with wildcards, has found its best place in a run of N.
fn unknown_site(window: &Window, found: &[Found]) -> Option<Pair> {
    let plan = &window.plan;
    if plan.alphabet != Some(Alphabet::Dna)
        || !plan.has_wildcards()
        || plan.aligner.mode() == Mode::Global
    {
        return None;
    }
    let mut scanned = 0;
    let within_budget = found.iter().take_while(|found| {
        let before = scanned;
        scanned += window.entries(found.pair)[1].len();
        before < SCANNED_RESIDUES
    });
    let has_run = |found: &&Found| {
        let [query, target] = window.entries(found.pair);
        memchr::memmem::find(target.record.letters(), &vec![b'N'; query.len() / 2 + 1]).is_some()
    };
    let lies_in_run = |found: &&Found| {
        let hit = window.view(found);
        let (query, target) = (hit.letters(Role::Query), hit.target.record.letters());
        plan.aligner
            .align(query.residues(0..query.len())[0], target)
            .is_ok_and(|alignment| {
                let site = &target[alignment.target_range()];
                2 * Alphabet::Dna.count_called(site) < site.len()
            })
    };
    Some(
        within_budget
            .filter(has_run)
            .take(SAMPLE)
            .find(lies_in_run)?
            .pair,
    )
}

/// What the hits that are reported show: the first without an identity; and where each query
/// should have one, those with a poor end and the queries without any.
pub(super) fn of_hits(window: &Window, found: &[Found]) -> Vec<Warning> {
    let (options, mut warnings) = (&window.plan.options, Vec::new());
    let hits =
        || (found.iter().filter(|found| found.alignment.is_some())).map(|found| window.view(found));
    if options.skip_unknown || options.min_overlap > 0.into() {
        let short = hits().find(|hit| !hit.overlaps_enough());
        warnings.extend(short.map(|hit| misleading(Pitfall::NoOverlap, [hit.query, hit.target])));
    }
    if options.max_evalue.is_some() {
        let simple = window
            .groups(found)
            .find_map(|group| complexity::misleading(&group));
        warnings
            .extend(simple.map(|hit| misleading(Pitfall::LowComplexity, [hit.query, hit.target])));
    }
    if options.expects_hits {
        let poor = hits().filter(has_poor_end);
        warnings.extend(poor.map(|hit| misleading(Pitfall::PoorEnd, [hit.query, hit.target])));
        let unmatched = (window.groups(found))
            .filter(|group| group.found.is_empty() && window.holds_all_of(group.index));
        warnings.extend(unmatched.map(|group| Warning::NoHit(group.query.record.name().into())));
    }
    warnings
}

fn misleading(pitfall: Pitfall, entries: [&Entry; 2]) -> Warning {
    let [query, target] = entries.map(|entry| entry.record.name().into());
    Warning::Misleading {
        pitfall,
        query,
        target,
    }
}

/// Whether chance explains some first or last columns far better than the hit's own identity does.
fn has_poor_end(hit: &HitView) -> bool {
    let (Some(alphabet), counts) = (hit.plan.alphabet, hit.counts()) else {
        return false;
    };
    // Of the optimal alignment of unrelated sequences.
    let by_chance = if alphabet == Alphabet::Dna { 0.5 } else { 0.15 };
    let events = counts.matches + counts.mismatches + counts.gap_opens;
    let own = (counts.matches as f64 / events as f64).clamp(by_chance, 0.97);
    let (of_match, of_change) = (
        (own / by_chance).ln(),
        ((1.0 - own) / (1.0 - by_chance)).ln(),
    );
    let (query, target) = (hit.letters(Role::Query), hit.letters(Role::Target));
    let (mut sum, mut lowest, mut highest) = (0.0_f64, 0.0_f64, 0.0_f64);
    for (operation, length, [i, j]) in hit.placed_runs() {
        let is_called = |&step: &usize| {
            [query.at(i + step), target.at(j + step)]
                .iter()
                .all(|&letter| alphabet.is_called(letter as u8))
        };
        sum += match operation {
            Operation::Match => of_match * length as f64,
            Operation::Mismatch => of_change * (0..length).filter(is_called).count() as f64,
            Operation::Insertion | Operation::Deletion => of_change,
        };
        (lowest, highest) = (lowest.min(sum), highest.max(sum));
    }
    lowest.min(sum - highest) < -POOR_END
}

struct Sampled<'a> {
    window: &'a Window,
    alphabet: Alphabet,
    pair: Pair,
}

impl Sampled<'_> {
    fn pitfall(&self, hit: Option<HitView>) -> Option<Pitfall> {
        let (
            [index, of_target],
            Window {
                plan,
                queries,
                targets,
                ..
            },
        ) = (self.pair.numbers(), self.window);
        let query = match hit.as_ref().map(|hit| hit.found.strand) {
            Some(Strand::Reverse) => queries.reversed.get(index),
            _ => queries.codes.get(index),
        };
        let target = targets.codes.get(of_target);
        if query.len().min(target.len()) < 2 * NOTICEABLE {
            return None;
        }
        let chain = chain_of(query, target);
        // The letters by which the query is ahead of the target at the start, and behind it at the end.
        let ahead = |row: usize, column: usize| row as isize - column as isize;
        let overhangs = chain.first().zip(chain.last()).map(|(first, last)| {
            [
                ahead(first.row, first.column),
                ahead(query.len() - last.row, target.len() - last.column),
            ]
        });
        let is_rotated =
            targets.entries[of_target].is_circle() || queries.entries[index].is_circle();
        if self.alphabet == Alphabet::Dna {
            if !plan.options.both_strands && self.looks_reversed(&chain, target) {
                return Some(Pitfall::Reversed);
            }
            if !is_rotated
                && overhangs.is_some_and(|overhangs| looks_rotated(query, target, overhangs))
            {
                return Some(Pitfall::Rotated);
            }
        }
        let hit = hit.filter(|_| !plan.options.skip_unknown)?;
        let ragged = overhangs.filter(|_| plan.aligner.mode() == Mode::Global && !is_rotated);
        let ragged = ragged.map_or(0, |[start, end]| start.unsigned_abs() + end.unsigned_abs());
        let missing = ragged + self.masked(&hit);
        let weighs =
            3 * missing >= differences(&hit)? || 10 * missing >= query.len().min(target.len());
        (missing >= NOTICEABLE && weighs).then_some(Pitfall::MissingData)
    }

    fn looks_reversed(&self, forward: &[Point], target: &[u8]) -> bool {
        let entry = &self.window.queries.entries[self.pair.query as usize];
        // Related strands have an anchor every few hundred letters.
        if forward.len() > 2 + entry.len().min(target.len()).min(2 * END) / 500 {
            return false;
        }
        let reversed =
            (self.window.plan.aligner).encode(&reverse_complement(entry.record.letters()));
        reversed.is_ok_and(|codes| chain_of(&codes, target).len() > 2 + 3 * forward.len())
    }

    /// The letters that stand for any residue, within the alignment.
    fn masked(&self, hit: &HitView) -> usize {
        let is_global = hit.plan.aligner.mode() == Mode::Global;
        let count = |role| {
            let aligned = match hit.found.alignment {
                Some(_) => hit.aligned(role),
                None => 0..hit.entry(role).len() * usize::from(is_global),
            };
            let letters = hit.letters(role).residues(aligned).into_iter();
            let wildcard = self.alphabet.wildcards()[0];
            letters
                .map(|part| memchr::memchr2_iter(wildcard, b'X', part).count())
                .sum::<usize>()
        };
        count(Role::Query) + count(Role::Target)
    }
}

/// What stands between a hit and full identity, if the run reports an identity or a distance.
fn differences(hit: &HitView) -> Option<usize> {
    match (&hit.found.alignment, hit.plan.aligner.measure()) {
        (Some(_), _) => Some(hit.counts().mismatches + hit.counts().gaps),
        (None, Measure::EditDistance) => hit.found.score.to_i64()?.try_into().ok(),
        (None, _) => None,
    }
}

/// Rows are the query's, and columns the target's.
fn chain_of(query: &[u8], target: &[u8]) -> Vec<Point> {
    // The columns are indexed, so they should be the shorter sequence.
    if query.len() >= target.len() {
        let skipped = target.len().saturating_sub(2 * END);
        let (head, tail) = target.split_at(END.min(target.len()));
        let mut chain =
            anchors(query, &[head, &tail[skipped..]].concat(), &Unmonitored).unwrap_or_default();
        (chain.iter_mut().filter(|anchor| anchor.column > END))
            .for_each(|anchor| anchor.column += skipped);
        return chain;
    }
    let transposed = |Point { row, column }| Point {
        row: column,
        column: row,
    };
    chain_of(target, query)
        .into_iter()
        .map(transposed)
        .collect()
}

/// Whether what one sequence has before the other starts is what the other has after the one ends.
fn looks_rotated(query: &[u8], target: &[u8], [start, end]: [isize; 2]) -> bool {
    let length = (start.unsigned_abs().min(end.unsigned_abs())).min(ACROSS_ORIGIN);
    if start.signum() == end.signum() || length < NOTICEABLE {
        return false;
    }
    let (leading, trailing) = if start > 0 {
        (query, target)
    } else {
        (target, query)
    };
    let head = &leading[start.unsigned_abs() - length..start.unsigned_abs()];
    let tail = &trailing[trailing.len() - length..];
    let blastn = Preset::Blastn
        .aligner(Alphabet::Dna)
        .unknown_score(0)
        .build();
    blastn.is_ok_and(|aligner| aligner.method.score(head, tail) >= BEYOND_CHANCE.into())
}
