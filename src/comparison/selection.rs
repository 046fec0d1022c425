//! Which results to keep: the better strand, those that pass the filters, the best for each query.

use std::cmp::Reverse;

use bio::alphabets::dna;

use crate::engine::batch::{Detail, Outcome, Pair};
use crate::engine::monitor::Monitor;
use crate::values::identity::{Identity, Share};
use crate::values::sequence::Encoded;
use crate::{Aligner, Alignment, Alphabet, FreeEnds, Score};

#[derive(Clone, Copy)]
pub(crate) struct Batch<'a> {
    pub(crate) aligner: &'a Aligner,
    pub(crate) queries: &'a [Encoded],
    pub(crate) targets: &'a [Encoded],
    pub(crate) detail: Detail,
    pub(crate) cutoff: Option<Score>,
    pub(crate) progress: &'a (dyn Fn(u64) + Sync),
}

impl Monitor for Batch<'_> {
    fn advance(&self, cells: u64) {
        (self.progress)(cells);
    }
}

impl Batch<'_> {
    pub(crate) fn compare(&self, pairs: &[Pair]) -> Vec<Outcome> {
        let own = if std::ptr::eq(self.queries, self.targets) {
            &[]
        } else {
            self.queries
        };
        let sequences = own.iter().chain(self.targets).map(|one| &one.codes[..]);
        let shifted = |&pair: &Pair| Pair {
            target: pair.target + own.len() as u32,
            ..pair
        };
        let batch = crate::engine::batch::Batch {
            method: &self.aligner.method,
            sequences: &Vec::from_iter(sequences),
            detail: self.detail,
            cutoff: self.cutoff,
            monitor: self,
        };
        batch.compare(&Vec::from_iter(pairs.iter().map(shifted)))
    }
}

/// A pair that is kept, with its result.
#[derive(Debug, Clone)]
pub(crate) struct Hit {
    pub(crate) pair: Pair,
    /// The result is that of the query's reverse complement.
    pub(crate) reverse: bool,
    pub(crate) score: Score,
    pub(crate) alignment: Option<Box<Alignment>>,
}

impl Hit {
    pub(crate) fn new(pair: Pair, reverse: bool, outcome: Outcome) -> Option<Self> {
        let (score, alignment) = match outcome {
            Outcome::Dropped => return None,
            Outcome::Score(score) => (score, None),
            Outcome::Path(alignment) => (alignment.score(), Some(alignment)),
        };
        Some(Self {
            pair,
            reverse,
            score,
            alignment,
        })
    }
}

/// Orders results: the better score, or the lower cost, has the higher merit.
pub(crate) fn merit(aligner: &Aligner, score: Score) -> Score {
    if minimises(aligner) { -score } else { score }
}

pub(crate) fn minimises(aligner: &Aligner) -> bool {
    aligner.method.scheme.to_score(1) < Score::default()
}

/// What a result must be to be kept. The default keeps everything.
#[derive(Debug, Clone, Copy, Default)]
pub(crate) struct Selection {
    pub(crate) both_strands: bool,
    /// The worst score, cost or distance.
    pub(crate) cutoff: Option<Score>,
    pub(crate) identity: Identity,
    /// In percent.
    pub(crate) min_identity: Option<Score>,
    /// In percent of the query.
    pub(crate) min_coverage: Option<Score>,
    pub(crate) top: Option<usize>,
}

impl Selection {
    pub(crate) fn needs_path(&self) -> bool {
        self.min_identity.is_some() || self.min_coverage.is_some()
    }

    pub(crate) fn drops_pairs(&self) -> bool {
        self.needs_path() || self.cutoff.is_some() || self.top.is_some()
    }

    /// Whether one order of each pair tells all that the other would.
    pub(crate) fn is_symmetric(&self, aligner: &Aligner) -> bool {
        aligner.is_symmetric()
            && self.top.is_none()
            && self.min_coverage.is_none()
            && (!self.both_strands || treats_strands_alike(aligner))
    }

    /// Whether scores are computed first, so that only the survivors are traced.
    fn screens(&self, detail: Detail) -> bool {
        let top_by_score = self.top.is_some() && !self.needs_path();
        detail == Detail::Path && (self.both_strands || self.cutoff.is_some() || top_by_score)
    }

    /// How many times [`Selection::hits`] reports each cell as progress.
    pub(crate) fn passes(&self, detail: Detail) -> u32 {
        1 + u32::from(self.both_strands) + u32::from(self.screens(detail))
    }

    /// Compares all pairs of some queries. `reversed` holds the reverse complements of
    /// `batch.queries` if both strands count. Hits are in the order of `pairs`; with `top`, each
    /// query's best come first.
    pub(crate) fn hits(&self, batch: Batch, reversed: &[Encoded], pairs: &[Pair]) -> Vec<Hit> {
        let aligner = batch.aligner;
        let compare = |reverse: bool, detail, cutoff, pairs: &[Pair]| {
            let queries = if reverse { reversed } else { batch.queries };
            let strand = Batch {
                queries,
                detail,
                cutoff,
                ..batch
            };
            strand.compare(pairs).into_iter()
        };
        let screens = self.screens(batch.detail);
        let detail = if screens { Detail::Score } else { batch.detail };
        let mut backward = (self.both_strands).then(|| compare(true, detail, self.cutoff, pairs));
        let mut hits = Vec::with_capacity(pairs.len());
        for (&pair, outcome) in pairs.iter().zip(compare(false, detail, self.cutoff, pairs)) {
            let forward = Hit::new(pair, false, outcome);
            let Some(outcome) = backward.as_mut().and_then(Iterator::next) else {
                hits.extend(forward);
                continue;
            };
            let strands = forward.into_iter().chain(Hit::new(pair, true, outcome));
            hits.extend(strands.min_by_key(|hit| Reverse(merit(aligner, hit.score))));
        }

        let lengths = |pair: Pair| {
            [
                batch.queries[pair.query as usize].len(),
                batch.targets[pair.target as usize].len(),
            ]
        };
        if !self.needs_path() {
            self.keep_top(aligner, &mut hits);
        }
        if screens {
            let cells = |pair| {
                lengths(pair)
                    .map(|length| length as u64)
                    .iter()
                    .product::<u64>()
            };
            let all: u64 = pairs.iter().copied().map(cells).sum();
            (batch.progress)(all - hits.iter().map(|hit| cells(hit.pair)).sum::<u64>());
            for reverse in [false, true] {
                let on_strand = hits.iter_mut().filter(|hit| hit.reverse == reverse);
                let mut survivors: Vec<&mut Hit> = on_strand.collect();
                survivors.sort_unstable_by_key(|hit| (hit.pair.query, hit.pair.target));
                let pairs: Vec<Pair> = survivors.iter().map(|hit| hit.pair).collect();
                let traced = compare(reverse, Detail::Path, None, &pairs);
                for (hit, outcome) in survivors.into_iter().zip(traced) {
                    if let Outcome::Path(alignment) = outcome {
                        hit.alignment = Some(alignment);
                    }
                }
            }
        }
        if self.needs_path() {
            hits.retain(|hit| {
                (hit.alignment.as_ref()).is_some_and(|path| self.admits(path, lengths(hit.pair)))
            });
            self.keep_top(aligner, &mut hits);
        }
        hits
    }

    /// Whether an alignment of two sequences of these `lengths` has enough identity and coverage.
    pub(crate) fn admits(&self, alignment: &Alignment, lengths: [usize; 2]) -> bool {
        let coverage = Share::new(alignment.query_range().len(), lengths[0]);
        let identity = || self.identity.of(&alignment.counts(), lengths);
        (self.min_coverage).is_none_or(|least| coverage.reaches(least))
            && (self.min_identity).is_none_or(|least| identity().reaches(least))
    }

    fn keep_top(&self, aligner: &Aligner, hits: &mut Vec<Hit>) {
        let Some(top) = self.top else { return };
        let rank = |hit: &Hit| (Reverse(merit(aligner, hit.score)), hit.pair.target);
        let mut best = Vec::new();
        for of_query in hits.chunk_by_mut(|a, b| a.pair.query == b.pair.query) {
            let kept = top.min(of_query.len());
            if kept < of_query.len() {
                of_query.select_nth_unstable_by_key(kept, rank);
            }
            of_query[..kept].sort_unstable_by_key(rank);
            best.extend(of_query[..kept].iter_mut().map(|hit| Hit {
                alignment: hit.alignment.take(),
                ..*hit
            }));
        }
        *hits = best;
    }
}

/// The other strand of upper-case DNA or RNA, in the same kind of letters.
pub(crate) fn reverse_complement(letters: &[u8]) -> Vec<u8> {
    let partner_of_a = if letters.contains(&b'U') { b'U' } else { b'T' };
    let partner = |&letter| match letter {
        b'A' => partner_of_a,
        b'U' => b'A',
        _ => dna::complement(letter),
    };
    letters.iter().rev().map(partner).collect()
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
