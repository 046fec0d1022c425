//! Cuts a run into shares of equal work, from the lengths of its sequences alone.
//!
//! A share is a stretch of the pairs in their order of output. It keeps the neighbouring queries
//! that fill the lanes together, and the results of all shares need only be put end to end.

use std::fmt;
use std::ops::Range;
use std::str::FromStr;

use super::pairing::Pairing;
use crate::Error;

/// A cut moves by up to one part in this many of a share to keep a query whole.
const LEEWAY: u128 = 50;

/// One of the equal shares of a run, for a machine of its own. It is written `I/N`.
///
/// ```
/// assert_eq!("3/20".parse::<seqcmp::Shard>()?.to_string(), "3/20");
/// assert!("0/20".parse::<seqcmp::Shard>().is_err());
/// # Ok::<(), seqcmp::Error>(())
/// ```
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Shard {
    /// From 1 to `count`.
    pub(crate) number: u32,
    pub(crate) count: u32,
}

impl Shard {
    /// Its even part of a run of `total` cells.
    pub(crate) fn cells(self, total: u128) -> Range<u128> {
        let after = |shares: u32| total * u128::from(shares) / u128::from(self.count);
        after(self.number - 1)..after(self.number)
    }
}

impl FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Self::Err> {
        let refuse = |advice: &str| Error::Shards(advice.into());
        let (number, count) = (text.split_once('/'))
            .and_then(|(number, count)| number.parse().ok().zip(count.parse().ok()))
            .ok_or_else(|| refuse("write I/N, such as 3/20 for the third of twenty shards"))?;
        if !(1..=count).contains(&number) {
            return Err(refuse("in I/N, shards are numbered from 1 to N"));
        }
        Ok(Self { number, count })
    }
}

impl fmt::Display for Shard {
    fn fmt(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        write!(formatter, "{}/{}", self.number, self.count)
    }
}

/// A place in the order of pairs: a query, and the first target after the cut. Target 0 stands for
/// the start of the query; any other has pairs of that query on both sides.
type Cut = (usize, usize);

/// The pairs between two cuts.
#[derive(Debug, Clone)]
pub(crate) struct Stretch(Range<Cut>);

impl Stretch {
    /// Those of a query's `targets` that lie within. The query is one of [`Stretch::queries`].
    pub(crate) fn clip(&self, query: usize, targets: Range<usize>) -> Range<usize> {
        let Range { start, end } = self.0;
        let first = if query == start.0 { start.1 } else { 0 };
        let beyond = if query == end.0 { end.1 } else { usize::MAX };
        targets.start.clamp(first, beyond)..targets.end.clamp(first, beyond)
    }

    /// The queries that lie within, wholly or in part.
    pub(crate) fn queries(&self) -> Range<usize> {
        let Range { start, end } = self.0;
        start.0..end.0 + usize::from(start < end && end.1 > 0)
    }

    /// Whether an earlier share has the first of this query's pairs.
    pub(crate) fn lacks_start_of(&self, query: usize) -> bool {
        (query, 0) < self.0.start
    }

    /// Whether a later share has the last of this query's pairs.
    pub(crate) fn lacks_end_of(&self, query: usize) -> bool {
        (query + 1, 0) > self.0.end
    }
}

/// The cells of some queries' pairs. A table's border counts, so that no pair is free.
pub(crate) struct Workload {
    pairing: Pairing,
    /// Whether each query also meets itself.
    diagonal: bool,
    /// For each query, its rows.
    rows: Vec<u128>,
    /// For each target, and for the end, the columns of the targets before it.
    columns_before: Vec<u128>,
}

impl Workload {
    /// Takes the lengths of the sequences.
    pub(crate) fn new(
        pairing: Pairing,
        diagonal: bool,
        queries: &[usize],
        targets: &[usize],
    ) -> Self {
        let mut columns_before = vec![0];
        for (index, &length) in targets.iter().enumerate() {
            columns_before.push(columns_before[index] + length as u128 + 1);
        }
        Self {
            pairing,
            diagonal,
            rows: queries.iter().map(|&length| length as u128 + 1).collect(),
            columns_before,
        }
    }

    pub(crate) fn cells(&self) -> u128 {
        (0..self.rows.len()).map(|query| self.of_query(query)).sum()
    }

    /// What `shard` takes of these pairs, which follow `before` cells in a run of `total`.
    pub(crate) fn stretch(&self, shard: Shard, before: u128, total: u128) -> Stretch {
        let leeway = total / u128::from(shard.count) / LEEWAY;
        let cut = |cells: u128| self.cut(cells.saturating_sub(before), leeway);
        let even = shard.cells(total);
        Stretch(cut(even.start)..cut(even.end))
    }

    /// The cut nearest to the given number of cells.
    fn cut(&self, mut cells: u128, leeway: u128) -> Cut {
        for query in 0..self.rows.len() {
            let own = self.of_query(query);
            if cells >= own {
                cells -= own;
                continue;
            }
            let mut targets = 0..self.targets();
            let mut nearest = if cells <= own / 2 { 0 } else { own };
            if nearest.abs_diff(cells) > leeway {
                let places = targets.clone().map(|target| self.up_to(query, target));
                nearest = places.fold(own, |best, place| {
                    std::cmp::min_by_key(best, place, |place| place.abs_diff(cells))
                });
            }
            let within = targets.find(|&target| self.up_to(query, target) == nearest);
            return match within {
                Some(target) if nearest < own => (query, target),
                _ => (query + 1, 0),
            };
        }
        (self.rows.len(), 0)
    }

    fn targets(&self) -> usize {
        self.columns_before.len() - 1
    }

    fn of_query(&self, query: usize) -> u128 {
        self.up_to(query, self.targets())
    }

    /// The cells of a query against its targets before `end`.
    fn up_to(&self, query: usize, end: usize) -> u128 {
        let ranges = self
            .pairing
            .targets_of(query, self.targets(), self.diagonal);
        let before = |target: usize| self.columns_before[target.min(end)];
        let columns = (ranges.into_iter()).map(|r| before(r.end) - before(r.start));
        self.rows[query] * columns.sum::<u128>()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const PAIRINGS: [Pairing; 4] = [
        Pairing::Triangle,
        Pairing::BothOrders,
        Pairing::Cross,
        Pairing::Zip,
    ];

    /// Lengths with a long tail, as proteins have.
    fn lengths(seed: u64, count: usize) -> Vec<usize> {
        let mut random = fastrand::Rng::with_seed(seed);
        let length = |_| (30.0 * 100_f64.powf(random.f64() * random.f64())) as usize;
        (0..count).map(length).collect()
    }

    fn stretches(pairing: Pairing, sides: [&[usize]; 2], count: u32) -> Vec<Stretch> {
        let workload = Workload::new(pairing, false, sides[0], sides[1]);
        let stretch = |number| workload.stretch(Shard { number, count }, 0, workload.cells());
        (1..=count).map(stretch).collect()
    }

    /// The queries and targets that a stretch holds.
    fn pairs(
        pairing: Pairing,
        stretch: &Stretch,
        targets: usize,
    ) -> impl Iterator<Item = (usize, usize)> {
        stretch.queries().flat_map(move |query| {
            let own = pairing
                .targets_of(query, targets, false)
                .map(|all| stretch.clip(query, all));
            own.into_iter().flatten().map(move |target| (query, target))
        })
    }

    #[test]
    fn shares_hold_every_pair_once_and_in_order() {
        let lengths = [0, 7, 0, 0, 900, 3, 40, 0];
        for pairing in PAIRINGS {
            let all = Vec::from_iter(pairs(pairing, &Stretch((0, 0)..(8, 0)), 8));
            for count in [1, 2, 3, 10, 100, 5000] {
                let (mut held, mut starts, mut ends) = (Vec::new(), Vec::new(), Vec::new());
                for stretch in stretches(pairing, [&lengths; 2], count) {
                    held.extend(pairs(pairing, &stretch, 8));
                    starts.extend(stretch.queries().filter(|&q| !stretch.lacks_start_of(q)));
                    ends.extend(stretch.queries().filter(|&q| !stretch.lacks_end_of(q)));
                }
                assert_eq!(held, all, "{pairing:?} in {count}");
                assert_eq!([starts, ends], [[0, 1, 2, 3, 4, 5, 6, 7]; 2]);
            }
        }
    }

    #[test]
    fn shares_differ_by_less_than_a_tenth() {
        let (few, some, many) = (lengths(1, 3), lengths(2, 600), lengths(3, 50_000));
        for (pairing, queries, targets) in [
            (Pairing::Triangle, &some[..], &some),
            (Pairing::BothOrders, &some, &some),
            (Pairing::Cross, &few[..1], &many),
            (Pairing::Cross, &few, &many),
            (Pairing::Cross, &many, &few),
            (Pairing::Zip, &many, &lengths(4, 50_000)),
        ] {
            let cells = |stretch: &Stretch| {
                pairs(pairing, stretch, targets.len())
                    .map(|(query, target)| queries[query] * targets[target])
                    .sum::<usize>()
            };
            let shares = stretches(pairing, [queries, targets], 24);
            let cells = Vec::from_iter(shares.iter().map(cells));
            let (least, most) = (cells.iter().min().unwrap(), cells.iter().max().unwrap());
            assert!(most * 10 < least * 11, "{pairing:?}: {least} to {most}");
        }
    }

    #[test]
    fn a_million_records_are_planned_in_whole_queries() {
        let lengths = lengths(5, 1_000_000);
        for stretch in stretches(Pairing::Triangle, [&lengths; 2], 3) {
            assert_eq!((stretch.0.start.1, stretch.0.end.1), (0, 0));
            assert!(stretch.queries().len() > 100_000);
        }
    }
}
