//! A comparison's settings, checked once and used for any number of pairs.

use crate::engine::kernel::letters::append_bases;
use crate::engine::scheme::Scheme;
use crate::engine::single::Method;
use crate::values::matrix::Sense;
use crate::{Alignment, Alphabet, Error, Matrix, Measure, Mode, Role, Score, Sequence};

/// Open and extend, as in EMBOSS.
const DEFAULT_GAPS: (Score, Score) = (
    Score::from_millionths(10 * Score::ONE),
    Score::from_millionths(Score::ONE / 2),
);

/// Marks a byte that is no usable letter in [`Aligner::codes`].
const REFUSED: u8 = u8::MAX;

/// Compares sequences under one scoring and mode. It is `Send + Sync`: build it once and share it.
///
/// ```
/// use seqcmp::{Aligner, Alphabet, Matrix, Mode};
///
/// let aligner = Aligner::builder(Alphabet::Protein)
///     .mode(Mode::Local)
///     .matrix(Matrix::builtin("BLOSUM50")?)
///     .gaps(8, 8)
///     .build()?;
/// let alignment = aligner.align("HEAGAWGHEE", "PAWHEAE")?;
/// assert_eq!(alignment.score(), 28.into());
/// assert_eq!(alignment.rows("HEAGAWGHEE", "PAWHEAE"), ("AWGHE".into(), "AW-HE".into()));
/// # Ok::<(), seqcmp::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Aligner {
    pub(crate) method: Method,
    matrix: Matrix,
    gaps: (Score, Score),
    codes: [u8; 256],
}

/// The settings of an [`Aligner`].
#[derive(Debug, Clone)]
#[must_use]
pub struct AlignerBuilder {
    alphabet: Alphabet,
    mode: Mode,
    measure: Measure,
    /// `None` for the measure's own.
    matrix: Option<Matrix>,
    unknown_score: Option<Score>,
    gaps: (Score, Score),
}

impl AlignerBuilder {
    /// Sets the mode.
    pub fn mode(self, mode: Mode) -> Self {
        Self { mode, ..self }
    }

    /// Maximises the scores of `matrix` less the gap costs. A matrix of costs is refused.
    pub fn matrix(self, matrix: Matrix) -> Self {
        self.measure(Measure::Score, Some(matrix))
    }

    /// Minimises the costs in `matrix` plus the gap costs.
    pub fn costs(self, matrix: Matrix) -> Self {
        self.measure(Measure::Cost, Some(matrix))
    }

    /// Gives N and X (in protein, X) this score or cost against every letter, whatever the matrix
    /// says. At 0, an alignment runs straight through a masked stretch.
    pub fn unknown_score(self, value: impl Into<Score>) -> Self {
        Self {
            unknown_score: Some(value.into()),
            ..self
        }
    }

    /// Makes a gap of `k` residues cost `open + (k - 1) * extend`.
    pub fn gaps(self, open: impl Into<Score>, extend: impl Into<Score>) -> Self {
        Self {
            gaps: (open.into(), extend.into()),
            ..self
        }
    }

    /// Minimises the number of substitutions, insertions and deletions. Gap costs play no part.
    pub fn edit_distance(self) -> Self {
        self.measure(Measure::EditDistance, None)
    }

    /// As [`edit_distance`](Self::edit_distance), but an IUPAC code such as R or N matches every
    /// base that it stands for. In protein, those codes are B, J, X and Z.
    pub fn iupac_edit_distance(self) -> Self {
        let alphabet = self.alphabet;
        let cost = |a, b| Some(i32::from(!alphabet.are_compatible(a, b)).into());
        let matrix = Matrix::from_fn("edit distance with IUPAC wildcards", cost);
        self.measure(Measure::EditDistance, Some(matrix))
    }

    /// Maximises the length of a common subsequence. Gap costs play no part.
    pub fn lcs(self) -> Self {
        self.measure(Measure::Lcs, None)
    }

    fn measure(self, measure: Measure, matrix: Option<Matrix>) -> Self {
        Self {
            measure,
            matrix,
            ..self
        }
    }

    /// Checks the settings.
    pub fn build(self) -> Result<Aligner, Error> {
        self.check()?;
        let (alphabet, measure) = (self.alphabet, self.measure);
        let (zero, one) = (Score::from(0), Score::from(1));
        let matrix = match (self.matrix, measure) {
            (Some(matrix), _) => matrix,
            (None, Measure::EditDistance) => Matrix::from_fn("edit distance", |a, b| {
                Some(if a == b { zero } else { one })
            }),
            (None, Measure::Lcs) => {
                Matrix::from_fn("longest common subsequence", |a, b| (a == b).then_some(one))
            }
            (None, _) => Matrix::default_for(alphabet)?,
        };
        let matrix = match (self.unknown_score, measure) {
            (Some(value), Measure::Score | Measure::Cost) => {
                matrix.with_wildcards(alphabet.wildcards(), value)
            }
            _ => matrix,
        };
        let gaps = match measure {
            Measure::Score | Measure::Cost => self.gaps,
            Measure::EditDistance => (one, one),
            Measure::Lcs => (zero, zero),
        };
        let scheme = Scheme::new(alphabet, &matrix, gaps, measure.minimises())?;
        let usable = |letter| alphabet.code(letter).filter(|&code| scheme.knows(code));
        Ok(Aligner {
            codes: std::array::from_fn(|byte| usable(byte as u8).unwrap_or(REFUSED)),
            method: Method::new(alphabet, measure, scheme, self.mode),
            matrix,
            gaps,
        })
    }

    fn check(&self) -> Result<(), Error> {
        let fault = match (self.measure, &self.matrix) {
            (measure, _) if measure.minimises() && self.mode == Mode::Local => {
                "local mode needs scores: with costs, the empty alignment is always the cheapest"
            }
            (Measure::Lcs, _) if self.mode != Mode::Global => {
                "a longest common subsequence has no modes: its gaps are free"
            }
            (Measure::Score, Some(matrix)) if matrix.sense == Sense::Costs => {
                "this matrix holds costs, which are minimised: it cannot serve as scores"
            }
            _ => return Ok(()),
        };
        Err(Error::Scoring(fault.into()))
    }
}

impl Aligner {
    /// Starts from the defaults: global, NUC.4.4 or BLOSUM62, gap costs 10 and 0.5.
    pub fn builder(alphabet: Alphabet) -> AlignerBuilder {
        AlignerBuilder {
            alphabet,
            mode: Mode::Global,
            measure: Measure::Score,
            matrix: None,
            unknown_score: None,
            gaps: DEFAULT_GAPS,
        }
    }

    /// What the letters stand for.
    pub fn alphabet(&self) -> Alphabet {
        self.method.alphabet
    }

    /// What is computed.
    pub fn measure(&self) -> Measure {
        self.method.measure
    }

    /// Which parts of the sequences must be aligned.
    pub fn mode(&self) -> Mode {
        self.method.mode
    }

    /// The score or the cost of each pair of letters.
    pub fn matrix(&self) -> &Matrix {
        &self.matrix
    }

    /// The cost of a gap's first residue, and of each further one.
    pub fn gaps(&self) -> (Score, Score) {
        self.gaps
    }

    /// An optimal alignment, computed on the calling thread in linear space. Case is ignored.
    ///
    /// Of equally good ones it is always the same: the one with its gaps farthest to the left.
    pub fn align(&self, query: impl Sequence, target: impl Sequence) -> Result<Alignment, Error> {
        let query = self.encode_as(Role::Query, query)?;
        let target = self.encode_as(Role::Target, target)?;
        Ok(self.method.align(&query, &target))
    }

    /// The score of an optimal alignment, which takes less time and memory than its path.
    pub fn score(&self, query: impl Sequence, target: impl Sequence) -> Result<Score, Error> {
        let query = self.encode_as(Role::Query, query)?;
        let target = self.encode_as(Role::Target, target)?;
        Ok(self.method.score(&query, &target))
    }

    fn encode_as(&self, role: Role, sequence: impl Sequence) -> Result<Vec<u8>, Error> {
        (self.encode(sequence.letters())).map_err(|cause| cause.in_sequence(role, None))
    }

    pub(crate) fn encode(&self, letters: &[u8]) -> Result<Vec<u8>, Error> {
        let mut codes = Vec::new();
        self.append_codes(letters, &mut codes)?;
        Ok(codes)
    }

    /// The code of a letter that can be aligned.
    #[inline]
    pub(super) fn code(&self, letter: char) -> Option<u8> {
        (self.codes.get(letter as usize).copied()).filter(|&code| code != REFUSED)
    }

    /// Checks the letters, and appends the code of each.
    pub(crate) fn append_codes(&self, letters: &[u8], codes: &mut Vec<u8>) -> Result<(), Error> {
        let (length, limit) = (letters.len(), self.method.longest_sequence);
        if length > limit {
            return Err(Error::TooLong { length, limit });
        }
        let (start, level) = (codes.len(), self.method.tuning.level);
        let look_up = |letter: u8| self.codes[usize::from(letter)];
        let has_bases = self.alphabet() == Alphabet::Dna
            && [0, 1, 2, 3]
                .iter()
                .zip(b"ACGT")
                .all(|(&code, &base)| look_up(base) == code);
        let mut are_known = true;
        for block in letters.chunks(512) {
            if !(has_bases && append_bases(level, block, codes)) {
                let mut bits = 0;
                codes.extend(block.iter().map(|&letter| {
                    bits |= look_up(letter);
                    look_up(letter)
                }));
                are_known &= bits != REFUSED;
            }
        }
        if are_known {
            return Ok(());
        }
        let index = codes[start..]
            .iter()
            .take_while(|&&code| code != REFUSED)
            .count();
        let reason = match (self.alphabet().code(letters[index]), self.alphabet()) {
            (Some(_), _) => format!("is not in the matrix {}", self.matrix.name()),
            (None, Alphabet::Dna) => "is not a nucleotide".into(),
            (None, Alphabet::Protein) => "is not an amino acid".into(),
        };
        Err(Error::Letter {
            letter: char::from(letters[index]),
            position: index + 1,
            reason,
        })
    }
}
