//! The better of two strands, for little more than the price of one.
//!
//! The likelier strand is computed first. Its score is the *floor* of the other, which must get past
//! three tests of rising cost: missing k-mers, common doublets, and a sweep pruned by that floor.

use rayon::prelude::*;

use super::doublets::{Doublets, LCS};
use super::pairs::{Batch, Detail, Outcome, Pair};
use super::sketch::Sketches;
use crate::engine::monitor::Uncounted;
use crate::engine::single::losses::Losses;
use crate::{Score, Strand};

/// The strand of a pair that was not computed first.
#[derive(Clone, Copy)]
struct Rival {
    /// Its place in the list of pairs.
    index: usize,
    pair: Pair,
    /// Below this score it has lost.
    floor: i64,
}

impl Batch<'_> {
    /// As [`Batch::compare`], but for the better of `pairs[i]` and `reversed[i]`, whose query is the
    /// reverse complement. Of equals it takes the forward one. The two count once as progress.
    pub(crate) fn compare_strands(
        &self,
        pairs: &[Pair],
        reversed: &[Pair],
    ) -> Vec<(Strand, Outcome)> {
        let (scheme, sketches) = (&self.method.scheme, Sketches::new(self));
        let on = |strand, index: usize| match strand {
            Strand::Forward => pairs[index],
            Strand::Reverse => reversed[index],
        };
        let guess = |(&forward, &reverse)| match self.monitor.is_cancelled() {
            true => Strand::Forward,
            false => sketches.likelier_strand(forward, reverse),
        };
        let guesses: Vec<Strand> = pairs.par_iter().zip(reversed).map(guess).collect();
        let likelier = Vec::from_iter((0..pairs.len()).map(|index| on(guesses[index], index)));
        let mut best = Vec::from_iter(guesses.into_iter().zip(self.compare(&likelier)));

        let integer = |outcome: &Outcome| outcome.score().map(|score| scheme.at_least(score));
        let rival = |(index, (strand, outcome)): (usize, &(Strand, Outcome))| {
            let pair = on(opposite(*strand), index);
            let floor = integer(outcome).unwrap_or_else(|| self.least_score());
            let has_lost = |losses| sketches.rule_out(losses, pair, floor);
            (!self.monitor.is_cancelled() && !self.method.losses.as_ref().is_some_and(has_lost))
                .then_some(Rival { index, pair, floor })
        };
        let mut rivals: Vec<Rival> = best.par_iter().enumerate().filter_map(rival).collect();
        let uncounted = Batch {
            monitor: &Uncounted(self.monitor),
            ..*self
        };
        let scores = Batch {
            detail: Detail::Score,
            ..uncounted
        };
        if let Some(losses) = &self.method.losses {
            rivals = scores.past_doublets(losses, rivals);
        }

        let (others, floors): (Vec<_>, Vec<_>) =
            rivals.iter().map(|rival| (rival.pair, rival.floor)).unzip();
        let mut winners = Vec::new();
        for (rival, outcome) in rivals.iter().zip(scores.compare_above(&others, &floors)) {
            let held = &mut best[rival.index];
            let (own, other) = (integer(&outcome), integer(&held.1));
            if own > other || (own == other && held.0 == Strand::Reverse) {
                *held = (opposite(held.0), outcome);
                winners.extend(own.map(|floor| Rival { floor, ..*rival }));
            }
        }
        if self.detail == Detail::Path {
            let (pairs, floors): (Vec<_>, Vec<_>) = winners
                .iter()
                .map(|rival| (rival.pair, rival.floor))
                .unzip();
            for (winner, path) in winners.iter().zip(uncounted.compare_above(&pairs, &floors)) {
                best[winner.index].1 = path;
            }
        }
        best
    }

    /// The rivals that their common doublets do not rule out.
    fn past_doublets(&self, losses: &Losses, rivals: Vec<Rival>) -> Vec<Rival> {
        let (tested, mut kept): (Vec<Rival>, Vec<Rival>) = (rivals.into_iter())
            .partition(|rival| Doublets::are_worth_it(self, losses, rival.pair, rival.floor));
        if tested.is_empty() {
            return kept;
        }
        let pairs = Vec::from_iter(tested.iter().map(|rival| rival.pair));
        let mut doublets = Vec::from_iter(self.sequences.iter().map(|_| Doublets::default()));
        for number in pairs.iter().flat_map(|pair| pair.numbers()) {
            if doublets[number].codes.is_empty() {
                doublets[number] = Doublets::new(losses, self.sequences[number]);
            }
        }
        let lengths = Batch {
            method: &LCS,
            sequences: &Vec::from_iter(doublets.iter().map(|doublets| &doublets.codes[..])),
            cutoff: None,
            ..*self
        };
        for (rival, outcome) in tested.into_iter().zip(lengths.compare(&pairs)) {
            let common = outcome.score().and_then(Score::to_i64).unwrap_or(0);
            let both = rival.pair.numbers().map(|number| &doublets[number]);
            if Doublets::ceiling(self, losses, both, common) >= rival.floor {
                kept.push(rival);
            }
        }
        kept
    }
}

fn opposite(strand: Strand) -> Strand {
    match strand {
        Strand::Forward => Strand::Reverse,
        Strand::Reverse => Strand::Forward,
    }
}
