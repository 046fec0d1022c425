//! A comparison's settings, checked once and used for any number of pairs.

use crate::engine::scheme::Scheme;
use crate::engine::single::Method;
use crate::values::sequence::Encoded;
use crate::{Alignment, Alphabet, Error, Matrix, Measure, Mode, Role, Score, Sequence};

/// Open and extend, as in EMBOSS.
pub(crate) const DEFAULT_GAPS: (Score, Score) = (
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
    pub(crate) alphabet: Alphabet,
    pub(crate) matrix_name: String,
    codes: [u8; 256],
}

/// The settings of an [`Aligner`].
#[derive(Debug, Clone)]
#[must_use]
pub struct AlignerBuilder {
    alphabet: Alphabet,
    mode: Mode,
    objective: Objective,
    gaps: (Score, Score),
}

#[derive(Debug, Clone)]
enum Objective {
    Score(Option<Matrix>),
    Cost(Matrix),
    EditDistance,
    Lcs,
}

impl AlignerBuilder {
    /// Sets the mode.
    pub fn mode(self, mode: Mode) -> Self {
        Self { mode, ..self }
    }

    /// Maximises the scores of `matrix` less the gap costs.
    pub fn matrix(self, matrix: Matrix) -> Self {
        Self {
            objective: Objective::Score(Some(matrix)),
            ..self
        }
    }

    /// Minimises the costs in `matrix` plus the gap costs.
    pub fn costs(self, matrix: Matrix) -> Self {
        Self {
            objective: Objective::Cost(matrix),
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
        Self {
            objective: Objective::EditDistance,
            ..self
        }
    }

    /// Maximises the length of a common subsequence. Gap costs play no part.
    pub fn lcs(self) -> Self {
        Self {
            objective: Objective::Lcs,
            ..self
        }
    }

    /// Checks the settings.
    pub fn build(self) -> Result<Aligner, Error> {
        let minimise = matches!(self.objective, Objective::Cost(_) | Objective::EditDistance);
        if minimise && self.mode == Mode::Local {
            return Err(Error::Scoring(
                "local mode needs scores: with costs, the empty alignment is always the cheapest"
                    .into(),
            ));
        }
        let (zero, one) = (Score::from(0), Score::from(1));
        let (measure, matrix, gaps) = match self.objective {
            Objective::Score(Some(matrix)) | Objective::Cost(matrix) => (
                if minimise {
                    Measure::Cost
                } else {
                    Measure::Score
                },
                matrix,
                self.gaps,
            ),
            Objective::Score(None) => (
                Measure::Score,
                Matrix::default_for(self.alphabet)?,
                self.gaps,
            ),
            Objective::EditDistance => (
                Measure::EditDistance,
                Matrix::match_mismatch(0, 1),
                (one, one),
            ),
            Objective::Lcs if self.mode != Mode::Global => {
                return Err(Error::Scoring(
                    "a longest common subsequence has no modes: its gaps are free".into(),
                ));
            }
            Objective::Lcs => {
                let equal_only = Matrix::from_fn("identity".into(), |a, b| (a == b).then_some(one));
                (Measure::Lcs, equal_only, (zero, zero))
            }
        };
        let scheme = Scheme::new(self.alphabet, &matrix, gaps, minimise)?;
        let usable = |letter| {
            self.alphabet
                .code(letter)
                .filter(|&code| scheme.knows(code))
        };
        Ok(Aligner {
            codes: std::array::from_fn(|byte| usable(byte as u8).unwrap_or(REFUSED)),
            method: Method::new(self.alphabet, measure, scheme, self.mode),
            alphabet: self.alphabet,
            matrix_name: matrix.name().to_owned(),
        })
    }
}

impl Aligner {
    /// Starts from the defaults: global, NUC.4.4 or BLOSUM62, gap costs 10 and 0.5.
    pub fn builder(alphabet: Alphabet) -> AlignerBuilder {
        AlignerBuilder {
            alphabet,
            mode: Mode::Global,
            objective: Objective::Score(None),
            gaps: DEFAULT_GAPS,
        }
    }

    /// An optimal alignment, computed on the calling thread in linear space. Case is ignored.
    ///
    /// Of equally good ones it is always the same: the one with its gaps farthest to the left.
    pub fn align(&self, query: impl Sequence, target: impl Sequence) -> Result<Alignment, Error> {
        let query = self.encode_as(Role::Query, None, query)?;
        let target = self.encode_as(Role::Target, None, target)?;
        Ok(self.method.align(&query.codes, &target.codes))
    }

    /// The score of an optimal alignment, which takes less time and memory than its path.
    pub fn score(&self, query: impl Sequence, target: impl Sequence) -> Result<Score, Error> {
        let query = self.encode_as(Role::Query, None, query)?;
        let target = self.encode_as(Role::Target, None, target)?;
        Ok(self.method.score(&query.codes, &target.codes))
    }

    pub(crate) fn encode_as(
        &self,
        role: Role,
        index: Option<usize>,
        sequence: impl Sequence,
    ) -> Result<Encoded, Error> {
        self.encode(sequence.letters())
            .map_err(|cause| Error::InSequence {
                role,
                index,
                cause: Box::new(cause),
            })
    }

    pub(crate) fn encode(&self, letters: &[u8]) -> Result<Encoded, Error> {
        let (length, limit) = (letters.len(), self.method.longest_sequence);
        if length > limit {
            return Err(Error::TooLong { length, limit });
        }
        let codes: Vec<u8> = letters
            .iter()
            .map(|&letter| self.codes[usize::from(letter)])
            .collect();
        if !codes.contains(&REFUSED) {
            return Ok(Encoded { codes });
        }
        let index = codes.iter().take_while(|&&code| code != REFUSED).count();
        let reason = match (self.alphabet.code(letters[index]), self.alphabet) {
            (Some(_), _) => format!("is not in the matrix {}", self.matrix_name),
            (None, Alphabet::Dna) => "is not a nucleotide".into(),
            (None, Alphabet::Protein) => "is not an amino acid".into(),
        };
        Err(Error::Letter {
            letter: char::from(letters[index]),
            position: index + 1,
            reason,
        })
    }

    /// Whether exchanging query and target leaves every score as it is.
    pub(crate) fn is_symmetric(&self) -> bool {
        self.method.symmetric
    }
}
