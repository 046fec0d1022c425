//! Everything, beside the sequences, that decides a run's hits.

use bio::alphabets::dna;

use crate::values::named::named_enum;
use crate::{Aligner, Alphabet, FreeEnds, Identity, Mode, Score, Strand};

/// An [`Aligner`], with the strands to try and the hits to keep. [`Comparison::run`] starts it.
///
/// A filter changes which hits appear, never what they say.
#[derive(Debug, Clone)]
#[must_use]
pub struct Comparison {
    pub(crate) aligner: Aligner,
    pub(crate) options: Options,
}

named_enum! {
    /// Which records are taken as circles.
    pub enum Circles {
        /// No record
        None = "none",
        /// Each record that its file declares circular
        Declared = "declared",
        /// Every target
        Targets = "targets",
    }
}

named_enum! {
    /// What makes one hit better than another.
    pub enum Ranking {
        /// The score, cost, distance or length
        Result = "result",
        /// The identity
        Identity = "identity",
    }
}

/// All settings but the aligner's.
#[derive(Debug, Clone, Copy)]
pub(crate) struct Options {
    pub(crate) paths: bool,
    pub(crate) both_strands: bool,
    pub(crate) circles: Circles,
    /// Two declared circles of like length have no ends to hang over, so overlap mode turns global.
    pub(crate) joins_circles: bool,
    pub(crate) any_order: bool,
    pub(crate) drop_stop: bool,
    pub(crate) min_quality: u8,
    pub(crate) identity: Identity,
    pub(crate) skip_unknown: bool,
    pub(crate) min_overlap: Score,
    pub(crate) ranking: Ranking,
    pub(crate) expects_hits: bool,
    pub(crate) cutoff: Option<Score>,
    pub(crate) min_identity: Option<Score>,
    pub(crate) min_coverage: Option<Score>,
    pub(crate) top: Option<usize>,
    pub(crate) sites: bool,
    pub(crate) max_evalue: Option<f64>,
    pub(crate) hits_per_target: usize,
}

impl Comparison {
    /// Aligns the forward strand of every pair, and keeps all of them.
    pub fn new(aligner: Aligner) -> Self {
        let options = Options {
            paths: true,
            both_strands: false,
            circles: Circles::None,
            joins_circles: false,
            any_order: false,
            drop_stop: false,
            min_quality: 0,
            identity: Identity::Columns,
            skip_unknown: false,
            min_overlap: Score::default(),
            ranking: Ranking::Result,
            expects_hits: false,
            cutoff: None,
            min_identity: None,
            min_coverage: None,
            top: None,
            sites: false,
            max_evalue: None,
            hits_per_target: 1,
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

    /// Takes some records as circles: a pair's result is then the best over all rotations of the
    /// target. A circular query is rotated in its place if the target is no circle and the scoring
    /// is symmetric.
    pub fn circles(mut self, which: Circles) -> Self {
        self.options.circles = which;
        self
    }

    /// Lets the letters of a pair decide which of the two the tie rule takes for the query, so that
    /// no count changes when they are exchanged. It needs a symmetric scoring and mode, and has no
    /// effect without.
    pub fn any_order(mut self, any: bool) -> Self {
        self.options.any_order = any;
        self
    }

    /// Drops a `*` at the end of a protein.
    pub fn drop_stop(mut self, drop: bool) -> Self {
        self.options.drop_stop = drop;
        self
    }

    /// Takes a letter whose Phred quality is below this for N, or in protein for X.
    pub fn min_quality(mut self, phred: u8) -> Self {
        self.options.min_quality = phred;
        self
    }

    /// Leaves each column that holds an uncalled letter out of all counts but the length. Called are
    /// A, C, G, T and U, and the amino acids other than B, J, X and Z.
    pub fn skip_unknown(mut self, skip: bool) -> Self {
        self.options.skip_unknown = skip;
        self
    }

    /// A hit with less [coverage](crate::Hit::coverage) than this has no identity and no distance,
    /// and passes no filter on them.
    pub fn min_overlap(mut self, percent: impl Into<Score>) -> Self {
        self.options.min_overlap = percent.into();
        self
    }

    /// Sets what [`top`](Self::top) goes by.
    pub fn rank_by(mut self, ranking: Ranking) -> Self {
        self.options.ranking = ranking;
        self
    }

    /// Warns of each query that has no hit.
    pub fn expect_hits(mut self, expect: bool) -> Self {
        self.options.expects_hits = expect;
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

    /// Gives a hit for every site of the query in the target, on each strand, within the
    /// [`cutoff`](Self::cutoff) or else exactly. It needs the aligner of [`Preset::Find`](crate::Preset::Find).
    ///
    /// With [`Input::database`](crate::Input::database), hits come by target, then by query, unless
    /// the run has a top or [expects hits](Self::expect_hits).
    pub fn every_site(mut self, every: bool) -> Self {
        self.options.sites = every;
        self
    }

    /// Gives each hit an [E-value](crate::Hit::evalue), and keeps those up to this one, best first.
    /// It needs local mode, and a scoring under which unrelated sequences score little.
    pub fn max_evalue(mut self, evalue: f64) -> Self {
        self.options.max_evalue = Some(evalue);
        self
    }

    /// Gives up to this many local hits in one target, each the best that shares no target residue
    /// with an earlier one. A query's hits then come best first.
    pub fn hits_per_target(mut self, count: usize) -> Self {
        self.options.hits_per_target = count;
        self
    }

    /// Whether query and target can be exchanged without a change of score.
    pub(crate) fn is_exchangeable(&self) -> bool {
        self.aligner.method.symmetric
            && self.options.has_one_result_a_pair()
            && (!self.options.both_strands || treats_strands_alike(&self.aligner))
    }

    /// Whether one order of each pair tells all that the other would.
    pub(crate) fn is_symmetric(&self) -> bool {
        let (options, (open, extend)) = (&self.options, self.aligner.gaps());
        // Opening a gap, or a free end, makes it matter which of two circles is cut.
        let either_may_turn = options.circles == Circles::None
            || options.any_order
            || (open == extend && self.aligner.mode() == Mode::Global);
        self.is_exchangeable()
            && either_may_turn
            && options.top.is_none()
            && options.min_coverage.is_none()
    }
}

impl Options {
    /// Those of the query that are tried.
    pub(crate) fn strands(&self) -> &'static [Strand] {
        &[Strand::Forward, Strand::Reverse][..1 + usize::from(self.both_strands)]
    }

    pub(crate) fn filters_by_path(&self) -> bool {
        self.min_identity.is_some()
            || self.min_coverage.is_some()
            || (self.top.is_some() && self.ranking == Ranking::Identity)
    }

    pub(crate) fn drops_pairs(&self) -> bool {
        self.filters_by_path()
            || self.cutoff.is_some()
            || self.top.is_some()
            || !self.has_one_result_a_pair()
    }

    /// Whether the targets are searched as a database.
    pub(crate) fn searches(&self) -> bool {
        self.max_evalue.is_some() || self.hits_per_target != 1
    }

    pub(crate) fn has_one_result_a_pair(&self) -> bool {
        !self.sites && !self.searches()
    }

    /// The most hits of a query, if they come best first.
    pub(crate) fn ranked(&self) -> Option<usize> {
        self.top.or(self.searches().then_some(u32::MAX as usize))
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
