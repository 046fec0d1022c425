//! Alignments made first, with the sequences and the highest threshold that they pass read off them.

use fastrand::Rng;

use crate::engine::filter::identity::threshold::Threshold;
use crate::values::identity::Identity;
use crate::{Alphabet, FreeEnds, Mode, Score};

/// The query's letter and the target's.
pub(super) type Column = [Option<u8>; 2];

pub(super) const STARTS: [FreeEnds; 2] = [FreeEnds::QUERY_START, FreeEnds::TARGET_START];
pub(super) const ENDS: [FreeEnds; 2] = [FreeEnds::QUERY_END, FreeEnds::TARGET_END];

/// Any settings, with all three shares at 0.
pub(super) fn settings(random: &mut Rng) -> Threshold {
    let some = STARTS.into_iter().chain(ENDS).filter(|_| random.bool());
    let some = Mode::FreeEnds(some.fold(FreeEnds::NONE, |all, end| all | end));
    let modes = [
        Mode::Global,
        Mode::Local,
        Mode::Overlap,
        Mode::Semiglobal,
        some,
        some,
    ];
    Threshold {
        alphabet: [Alphabet::Dna, Alphabet::Protein][random.usize(..2)],
        mode: modes[random.usize(..modes.len())],
        denominator: *Identity::ALL
            .get(random.usize(..10))
            .unwrap_or(&Identity::Columns),
        min_identity: 0.into(),
        min_overlap: 0.into(),
        min_coverage: 0.into(),
        skip_unknown: random.bool(),
    }
}

/// The codes of the called letters, and of the others.
pub(super) fn codes(alphabet: Alphabet) -> [Vec<u8>; 2] {
    let letters = match alphabet {
        Alphabet::Dna => ["ACGT", "NRYVX"],
        Alphabet::Protein => ["ACDEFGHIKLMNPQRSTVWYUO", "BJXZ*"],
    };
    letters.map(|letters| {
        letters
            .bytes()
            .map(|letter| alphabet.code(letter).unwrap())
            .collect()
    })
}

pub(super) fn is_counted(settings: &Threshold) -> impl Fn(u8) -> bool + use<> {
    let (skip, [called, _]) = (settings.skip_unknown, codes(settings.alphabet));
    move |code| !skip || called.contains(&code)
}

/// The identity, the overlap and the coverage of an alignment, each rounded down.
pub(super) fn shares(settings: &Threshold, sequences: [&[u8]; 2], path: &[Column]) -> [Score; 3] {
    let is_counted = is_counted(settings);
    let lengths = sequences.map(|codes| codes.iter().filter(|&&code| is_counted(code)).count());
    let (mut counts, mut before) = (crate::Counts::default(), [true; 2]);
    for column in path
        .iter()
        .filter(|column| column.iter().flatten().all(|&code| is_counted(code)))
    {
        let has = column.map(|letter| letter.is_some());
        counts.length += 1;
        match has {
            [true, true] if column[0] == column[1] => counts.matches += 1,
            [true, true] => counts.mismatches += 1,
            _ => {
                counts.gaps += 1;
                counts.gap_opens += usize::from(has != before);
            }
        }
        before = has;
    }
    let outside =
        || lengths[0] + lengths[1] - 2 * (counts.matches + counts.mismatches) - counts.gaps;
    let aligned = path.iter().filter(|column| column[0].is_some()).count();
    [
        (
            counts.matches,
            (settings.denominator).denominator(&counts, outside, lengths[0].min(lengths[1])),
        ),
        (
            counts.matches + counts.mismatches,
            lengths[0].min(lengths[1]),
        ),
        (aligned, sequences[0].len()),
    ]
    .map(|(part, whole)| {
        Score::from_millionths(part as i64 * 100 * Score::ONE / whole.max(1) as i64)
    })
}

/// A query, a target, and an alignment of them that the mode allows. Its flaws are often the worst
/// for some bound: one to a block of `q`, gaps all on one side, or all at the start.
pub(super) fn pair(
    random: &mut Rng,
    settings: &Threshold,
    q: usize,
) -> ([Vec<u8>; 2], Vec<Column>) {
    let [called, uncalled] = codes(settings.alphabet);
    let length = [1, 10, 30, 61, 125, 189, 400][random.usize(..7)] + random.usize(..7);
    let kinds = [1, 2, called.len(), called.len(), called.len()][random.usize(..5)];
    let mut path: Vec<Column> = (0..length)
        .map(|_| [Some(called[random.usize(..kinds)]); 2])
        .collect();
    for is_unknown in [false, true] {
        let count = [0, 1, 2, length / 25, length / 8][random.usize(..5)];
        let count = if is_unknown && random.bool() {
            0
        } else {
            count
        };
        let (only, layout, side) = (random.u8(..3), random.u8(..4), random.usize(..2));
        let run = [1, 1, 2, q + 1, q + 2][random.usize(..5)];
        for flaw in (0..count).rev() {
            let at = match layout {
                0 => flaw,
                1 => (flaw + 1) * (q + run) - 1,
                2 => 2 * q * flaw + q - 1,
                _ => random.usize(..length),
            };
            let is_gap = if only < 2 { only == 0 } else { random.bool() };
            let side = if only < 2 { side } else { random.usize(..2) };
            let (letters, run) = if is_unknown {
                (&uncalled, run)
            } else {
                (&called, 1)
            };
            for at in at..(at + run).min(length) {
                if is_gap {
                    path.insert(at, [None; 2]);
                }
                path[at][side] = Some(letters[random.usize(..letters.len())]);
            }
        }
    }
    let mut sequences =
        [0, 1].map(|side| Vec::from_iter(path.iter().filter_map(|column| column[side])));
    for (ends, is_start) in [(STARTS, true), (ENDS, false)] {
        let chosen = random.usize(..3);
        for (side, codes) in sequences.iter_mut().enumerate() {
            if settings.mode.free_ends().contains(ends[side])
                && (side == chosen || settings.mode == Mode::Local)
            {
                let length = [1, q, 62, 126][random.usize(..4)] + random.usize(..4);
                let at = if is_start { 0 } else { codes.len() };
                codes.splice(
                    at..at,
                    (0..length).map(|_| called[random.usize(..called.len())]),
                );
            }
        }
    }
    (sequences, path)
}
