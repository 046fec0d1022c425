//! Everything, beside the sequences, that decides a run's hits.

use bio::alphabets::dna;

use crate::{Aligner, Alphabet, FreeEnds, Identity, Score};

/// An [`Aligner`], with the strands to try and the hits to keep. [`Comparison::run`] starts it.
///
/// A filter changes which hits appear, never what they say.
#[derive(Debug, Clone)]
#[must_use]
pub struct Comparison {
    pub(crate) aligner: Aligner,
    pub(crate) options: Options,
}

/// All settings but the aligner's.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Options {
    pub(crate) paths: bool,
    pub(crate) both_strands: bool,
    pub(crate) identity: Identity,
    pub(crate) cutoff: Option<Score>,
    pub(crate) min_identity: Option<Score>,
    pub(crate) min_coverage: Option<Score>,
    pub(crate) top: Option<usize>,
}

impl Comparison {
    /// Aligns the forward strand of every pair, and keeps all of them.
    pub fn new(aligner: Aligner) -> Self {
        let options = Options {
            paths: true,
            both_strands: false,
            identity: Identity::Columns,
            cutoff: None,
            min_identity: None,
            min_coverage: None,
            top: None,
        };
        Self { aligner, options }
    }

    /// The scoring and the mode.
    pub fn aligner(&self) -> &Aligner {
        &self.aligner
    }

    /// What identity is a percentage of.
    pub fn denominator(&self) -> Identity {
        self.options.identity
    }

    /// Whether hits have their alignment. Scores alone come faster. A [`Writer`](crate::Writer)
    /// decides this by what its format shows.
    pub fn alignments(mut self, wanted: bool) -> Self {
        self.options.paths = wanted;
        self
    }

    /// Also tries the reverse complement of each query, and keeps the better strand; of equals,
    /// the forward one.
    pub fn both_strands(mut self, both: bool) -> Self {
        self.options.both_strands = both;
        self
    }

    /// Sets what identity and similarity are a percentage of.
    pub fn identity(mut self, denominator: Identity) -> Self {
        self.options.identity = denominator;
        self
    }

    /// Keeps hits whose result is at least this score, or at most this cost or distance.
    pub fn cutoff(mut self, worst: impl Into<Score>) -> Self {
        self.options.cutoff = Some(worst.into());
        self
    }

    /// Keeps hits with at least this identity, before rounding.
    pub fn min_identity(mut self, percent: impl Into<Score>) -> Self {
        self.options.min_identity = Some(percent.into());
        self
    }

    /// Keeps hits whose alignment covers at least this much of the query.
    pub fn min_coverage(mut self, percent: impl Into<Score>) -> Self {
        self.options.min_coverage = Some(percent.into());
        self
    }

    /// Of the hits that pass the other filters, keeps each query's best, best first. Ties go by the
    /// order of the targets.
    pub fn top(mut self, count: usize) -> Self {
        self.options.top = Some(count);
        self
    }

    /// Whether one order of each pair tells all that the other would.
    pub(crate) fn is_symmetric(&self) -> bool {
        self.aligner.method.symmetric
            && self.options.top.is_none()
            && self.options.min_coverage.is_none()
            && (!self.options.both_strands || treats_strands_alike(&self.aligner))
    }
}

impl Options {
    pub(crate) fn filters_by_path(&self) -> bool {
        self.min_identity.is_some() || self.min_coverage.is_some()
    }

    pub(crate) fn drops_pairs(&self) -> bool {
        self.filters_by_path() || self.cutoff.is_some() || self.top.is_some()
    }
}

/// Whether turning both sequences round leaves every score as it is.
fn treats_strands_alike(aligner: &Aligner) -> bool {
    let method = &aligner.method;
    let free = |end| method.mode.free_ends().contains(end);
    let code = |letter| Alphabet::Dna.code(letter).map(usize::from);
    let partners: Vec<(usize, usize)> = (b'A'..=b'Z')
        .filter(|&letter| letter != b'U')
        .filter_map(|letter| code(letter).zip(code(dna::complement(letter))))
        .collect();
    let pairs = &method.scheme.pairs;
    free(FreeEnds::QUERY_START) == free(FreeEnds::QUERY_END)
        && (partners.iter()).all(|a| partners.iter().all(|b| pairs[a.0][b.0] == pairs[a.1][b.1]))
}
