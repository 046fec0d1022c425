//! A comparison, fitted to an input.

use super::chance;
use super::pairing::Pairing;
use super::settings::Options;
use crate::{Aligner, Alphabet, Circles, Comparison, Error, Measure, Mode, Role, Score};

/// What every part of a run needs to know of it.
#[derive(Debug, Clone)]
pub(crate) struct Plan {
    pub(crate) aligner: Aligner,
    pub(crate) options: Options,
    pub(crate) pairing: Pairing,
    /// Whether the engine may be given the target as its query.
    pub(crate) may_exchange: bool,
    /// `None` for texts, which are compared character by character.
    pub(crate) alphabet: Option<Alphabet>,
    /// Whether windows have the targets for their queries, so that those stream. Only a view of a
    /// hit puts that right.
    pub(crate) is_transposed: bool,
    /// The number of targets, in a search.
    pub(crate) database_size: usize,
}

impl Plan {
    /// One set asks for [`Pairing::Triangle`], and gets both orders if they can differ.
    pub(super) fn new(
        comparison: Comparison,
        pairing: Pairing,
        is_text: bool,
    ) -> Result<Self, Error> {
        let pairing = match pairing {
            Pairing::Triangle if !comparison.is_symmetric() => Pairing::BothOrders,
            pairing => pairing,
        };
        let is_exchangeable = comparison.is_exchangeable();
        let Comparison { aligner, options } = comparison;
        let may_exchange = is_exchangeable
            && !is_text
            && (options.any_order || options.circles == Circles::Declared);
        let alphabet = (!is_text).then_some(aligner.alphabet());
        let fault = if is_text && !aligner.method.is_bit_parallel() {
            "texts have an edit distance and a common subsequence, but no other measure"
        } else if options.both_strands && alphabet != Some(Alphabet::Dna) {
            "only DNA and RNA have two strands"
        } else if is_text && (options.circles == Circles::Targets || options.skip_unknown) {
            "texts have neither circles nor unknown letters"
        } else {
            let plan = Self {
                aligner,
                options,
                pairing,
                may_exchange,
                alphabet,
                is_transposed: false,
                database_size: 0,
            };
            return plan.check_several_hits().map(|()| plan);
        };
        Err(Error::Scoring(fault.into()))
    }

    fn check_several_hits(&self) -> Result<(), Error> {
        let (options, aligner) = (&self.options, &self.aligner);
        let finds_sites = || {
            self.alphabet.is_some() && aligner.mode() == Mode::Semiglobal && self.has_wildcards()
        };
        let fault = if options.sites && !finds_sites() {
            "sites are found in residues, by edit distance with IUPAC codes, in semiglobal mode"
        } else if options.searches() && aligner.mode() != Mode::Local {
            "E-values and further hits in a target need local mode, with scores"
        } else if options.hits_per_target == 0 {
            "a target has room for one hit at the least"
        } else if options
            .max_evalue
            .is_some_and(|evalue| evalue.is_nan() || evalue < 0.0)
        {
            "an E-value is a number, 0 or more"
        } else if options.max_evalue.is_some() && self.pairing == Pairing::Zip {
            "E-values are those of a database, which pairs by position do not have"
        } else if options.max_evalue.is_some() {
            return chance::check_scoring(aligner);
        } else {
            return Ok(());
        };
        Err(Error::Scoring(fault.into()))
    }

    /// Whether the measure is an edit distance in which a code matches what it stands for.
    pub(super) fn has_wildcards(&self) -> bool {
        self.aligner.measure() == Measure::EditDistance && self.scaled_score('X', 'A') == 0
    }

    /// The most edits at a site.
    pub(super) fn max_distance(&self) -> i64 {
        (self.options.cutoff).map_or(0, |cutoff| cutoff.millionths().div_euclid(Score::ONE))
    }

    /// Turns what belongs to a window's query and target into what belongs to a hit's, or back.
    #[inline]
    pub(crate) fn by_role<T>(&self, [first, second]: [T; 2]) -> [T; 2] {
        if self.is_transposed {
            [second, first]
        } else {
            [first, second]
        }
    }

    /// The role of a window's queries and of its targets.
    pub(super) fn roles(&self) -> [Role; 2] {
        self.by_role([Role::Query, Role::Target])
    }

    /// The same run over each pair of one set once, without its top; `None` unless that tells the
    /// merit of both orders.
    pub(super) fn first_round(&self) -> Option<Self> {
        let options = Options {
            top: None,
            ..self.options
        };
        let comparison = Comparison {
            aligner: self.aligner.clone(),
            options,
        };
        let tells_both =
            comparison.is_symmetric() && (options.any_order || !self.options.filters_by_path());
        (self.pairing == Pairing::BothOrders && tells_both)
            .then(|| Self::new(comparison, Pairing::Triangle, false).ok())?
    }

    /// Orders results: the better one has the higher merit.
    pub(crate) fn merit(&self, result: Score) -> Score {
        self.aligner.measure().merit(result)
    }

    /// The code of a residue; `None` in text.
    #[inline]
    pub(crate) fn code(&self, letter: char) -> Option<u8> {
        self.alphabet.and(self.aligner.code(letter))
    }

    /// Whether two letters are the same one; U is T in nucleotides.
    pub(crate) fn are_identical(&self, query: char, target: char) -> bool {
        query == target || (self.code(query)).is_some_and(|a| Some(a) == self.code(target))
    }

    /// Whether a column of two letters is a match. At a site, compatible ones are.
    pub(crate) fn are_matched(&self, query: char, target: char) -> bool {
        self.are_identical(query, target) || (self.options.sites && self.are_similar(query, target))
    }

    /// Whether two letters score above zero, or cost nothing.
    #[inline]
    pub(crate) fn are_similar(&self, query: char, target: char) -> bool {
        self.scaled_score(query, target) >= i64::from(!self.aligner.measure().minimises())
    }

    /// The score of two letters, in the engine's integers.
    #[inline]
    pub(crate) fn scaled_score(&self, query: char, target: char) -> i64 {
        let scheme = &self.aligner.method.scheme;
        match (self.code(query), self.code(target)) {
            (Some(a), Some(b)) => scheme.pair(a, b),
            _ => scheme.pair(0, (query != target).into()),
        }
    }
}
