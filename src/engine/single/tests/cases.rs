//! Random scorings and sequences, leaning towards the edges where kernels break.

use fastrand::Rng;

use super::reference::{self, FORBIDDEN, Reference};
use crate::values::sequence::LETTERS;
use crate::{Aligner, Alignment, Alphabet, FreeEnds, Matrix, Mode, Operation, Score};

pub(crate) struct Case {
    pub(crate) seed: u64,
    pub(crate) aligner: Aligner,
    pub(crate) reference: Reference,
    /// The codes to draw from.
    codes: Vec<u8>,
}

/// What the user asks for. The gap costs are open and extend.
pub(crate) enum Objective {
    Default,
    Scores(Matrix, (Score, Score)),
    Costs(Matrix, (Score, Score)),
    Edit,
    Lcs,
}

fn pick<T: Copy>(random: &mut Rng, choices: &[T]) -> T {
    choices[random.usize(..choices.len())]
}

fn matrix(value: impl Fn(u8, u8) -> Option<Score>) -> Matrix {
    Matrix::from_fn("random", value)
}

pub(super) fn nonlocal_mode(random: &mut Rng) -> Mode {
    let ends = [
        FreeEnds::QUERY_START,
        FreeEnds::QUERY_END,
        FreeEnds::TARGET_START,
        FreeEnds::TARGET_END,
    ];
    let some = ends
        .into_iter()
        .filter(|_| random.bool())
        .fold(FreeEnds::NONE, |all, end| all | end);
    pick(
        random,
        &[
            Mode::Global,
            Mode::Global,
            Mode::Semiglobal,
            Mode::Overlap,
            Mode::FreeEnds(some),
        ],
    )
}

impl Case {
    pub(crate) fn new(
        seed: u64,
        random: &mut Rng,
        alphabet: Alphabet,
        mode: Mode,
        objective: Objective,
    ) -> Self {
        let builder = Aligner::builder(alphabet).mode(mode);
        let (builder, matrix, gaps, sign) = match objective {
            Objective::Default => {
                let name = if alphabet == Alphabet::Dna {
                    "NUC.4.4"
                } else {
                    "BLOSUM62"
                };
                (
                    builder,
                    Matrix::builtin(name).unwrap(),
                    (10.into(), 0.5.into()),
                    1,
                )
            }
            Objective::Scores(matrix, gaps) => (
                builder.matrix(matrix.clone()).gaps(gaps.0, gaps.1),
                matrix,
                gaps,
                1,
            ),
            Objective::Costs(matrix, gaps) => (
                builder.costs(matrix.clone()).gaps(gaps.0, gaps.1),
                matrix,
                gaps,
                -1,
            ),
            Objective::Edit => (
                builder.edit_distance(),
                Matrix::match_mismatch(0, 1),
                (1.into(), 1.into()),
                -1,
            ),
            // A mismatch loses to two free gaps.
            Objective::Lcs => (
                builder.lcs(),
                Matrix::match_mismatch(1, -1),
                (0.into(), 0.into()),
                1,
            ),
        };
        let aligner = builder.build().unwrap();
        let letters: &[&[u8]] = match alphabet {
            Alphabet::Dna => &[
                b"A",
                b"AC",
                b"ACGT",
                b"ACGT",
                b"ACGTACGTACGTN",
                b"acgunRYSWKMBDHVX",
            ],
            _ => &[
                b"ACDEFGHIKLMNPQRSTVWY",
                b"WCG",
                b"ACDEFGHIKLMNPQRSTVWYBZXUOJ*",
            ],
        };
        Self {
            seed,
            codes: aligner.encode(pick(random, letters)).unwrap(),
            aligner,
            reference: Reference::new(&matrix, gaps, sign, mode),
        }
    }

    pub(crate) fn weighted(seed: u64) -> Self {
        let random = &mut Rng::with_seed(!seed);
        let alphabet = pick(random, &[Alphabet::Dna, Alphabet::Dna, Alphabet::Protein]);
        // The sum of the best pair and an opening, or three openings, come near an integer's limit.
        let limit = pick(
            random,
            &[6, 6, 14, 14, 127, 127, 32_767, (1 << 31) - 1, 1 << 38],
        );
        let number = |steps: i64| {
            Score::from_millionths(steps * if limit > 32_767 { 1 } else { Score::ONE / 4 })
        };
        let extend = pick(random, &[0, 1, 1, 2, limit / 8]);
        let (any_opening, near) = (random.i64(0..=limit / 3), random.i64(-2..=2));
        let opening = pick(random, &[0, any_opening, any_opening, limit / 3 + near]);
        let (any_best, near) = (random.i64(0..=limit), random.i64(-2..=2));
        let best = pick(
            random,
            &[
                any_best,
                any_best / 3,
                (limit - opening - 2 * extend + near).max(0),
            ],
        );
        let worst = -random.i64(0..=limit);
        let table: Vec<i64> = (0..1 << 14).map(|_| random.i64(worst..=best / 2)).collect();
        let any = |a: u8, b: u8| {
            if a == b {
                best
            } else {
                table[usize::from(a) << 7 | usize::from(b)]
            }
        };
        let mut mode = if random.u8(..4) == 0 {
            Mode::Local
        } else {
            nonlocal_mode(random)
        };
        let gaps = (number(opening + extend), number(extend));
        let objective = match random.u8(..7) {
            0 | 1 => Objective::Default,
            2 | 3 => Objective::Scores(Matrix::match_mismatch(number(best), number(worst)), gaps),
            4 => Objective::Scores(matrix(|a, b| Some(number(any(a, b)))), gaps),
            5 => Objective::Scores(matrix(|a, b| Some(number(any(a.min(b), a.max(b))))), gaps),
            _ => {
                mode = nonlocal_mode(random);
                let cost = |a, b| (any(a, b) % 3 != 1).then(|| number(best / 2 - any(a, b)));
                Objective::Costs(matrix(cost), gaps)
            }
        };
        Self::new(seed, random, alphabet, mode, objective)
    }

    pub(crate) fn bitwise(seed: u64) -> Self {
        let random = &mut Rng::with_seed(!seed);
        let alphabet = pick(random, &[Alphabet::Dna, Alphabet::Protein]);
        let (mode, objective) = match random.u8(..3) {
            0 => (Mode::Global, Objective::Lcs),
            _ => (nonlocal_mode(random), Objective::Edit),
        };
        Self::new(seed, random, alphabet, mode, objective)
    }

    /// Mostly weighted.
    pub(crate) fn any(seed: u64) -> Self {
        match seed % 4 {
            0 => Self::bitwise(seed),
            _ => Self::weighted(seed),
        }
    }

    fn letters(&self, random: &mut Rng, length: usize) -> Vec<u8> {
        (0..length).map(|_| pick(random, &self.codes)).collect()
    }

    /// Codes, often about as many as fill some lanes, words, strips or tiles.
    pub(crate) fn sequence(&self, random: &mut Rng, longest: usize) -> Vec<u8> {
        let any = random.usize(..=longest);
        let unit = 1 << random.u32(..=longest.ilog2());
        let near_an_edge = (any / unit * unit + random.usize(..3)).saturating_sub(1);
        let length = pick(
            random,
            &[
                any,
                any,
                near_an_edge,
                near_an_edge,
                near_an_edge,
                any % 3,
                longest,
            ],
        );
        self.letters(random, length)
    }

    /// An unrelated sequence, or a relative with substitutions, gaps, repeats and masked stretches.
    pub(crate) fn partner(&self, random: &mut Rng, of: &[u8], longest: usize) -> Vec<u8> {
        if random.u8(..4) == 0 {
            return self.sequence(random, longest);
        }
        let mut codes = of.to_vec();
        for _ in 0..of.len() / pick(random, &[2, 8, 40, 400]) {
            let (place, [removed, added]) = (
                random.usize(..=codes.len()),
                pick(random, &[[1, 1], [1, 1], [0, 1], [2, 0]]),
            );
            codes.splice(
                place..codes.len().min(place + removed),
                self.letters(random, added),
            );
        }
        for _ in 0..random.usize(..3) {
            let length = random.usize(..=codes.len() / 3);
            let inside = random.usize(..=codes.len() - length);
            let place = pick(random, &[0, codes.len() - length, inside, inside]);
            let stretch = codes[place..][..length].to_vec();
            let unknown = LETTERS.iter().position(|&letter| letter == b'N').unwrap() as u8;
            let other = [
                Vec::new(),
                stretch.repeat(2),
                vec![unknown; length],
                [self.letters(random, length), stretch].concat(),
            ];
            codes.splice(place..place + length, other[random.usize(..4)].clone());
        }
        codes
    }

    /// The plain table's alignment, replayed.
    pub(crate) fn expected(&self, query: &[u8], target: &[u8]) -> Alignment {
        let pair = |a, b| self.reference.pair(a, b);
        let alignment = reference::align(query, target, pair, &self.reference);
        check(&self.reference, &alignment, query, target);
        alignment
    }
}

/// Replays a path: it must earn its score, mark its letters rightly and leave out only free ends.
fn check(reference: &Reference, alignment: &Alignment, query: &[u8], target: &[u8]) {
    let free = reference.mode.free_ends();
    let (mut row, mut column, mut score) = (alignment.query.start, alignment.target.start, 0);
    assert!(row == 0 || free.contains(FreeEnds::QUERY_START));
    assert!(column == 0 || free.contains(FreeEnds::TARGET_START));
    for (operation, length) in alignment.runs() {
        if matches!(operation, Operation::Insertion | Operation::Deletion) {
            score -= reference.open + (length as i64 - 1) * reference.extend;
        } else {
            for (&a, &b) in query[row..][..length]
                .iter()
                .zip(&target[column..][..length])
            {
                assert_eq!(a == b, operation == Operation::Match);
                assert!(reference.pair(a, b) > FORBIDDEN);
                score += reference.pair(a, b);
            }
        }
        row += length * usize::from(operation != Operation::Deletion);
        column += length * usize::from(operation != Operation::Insertion);
    }
    assert_eq!(
        (row, column, score),
        (
            alignment.query.end,
            alignment.target.end,
            reference.merit(alignment.score)
        )
    );
    assert!(row == query.len() || free.contains(FreeEnds::QUERY_END));
    assert!(column == target.len() || free.contains(FreeEnds::TARGET_END));
}
