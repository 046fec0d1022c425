//! Many pairs of bare sequences: a thin face of the driver.

use std::ops::Range;
use std::sync::Arc;

use rayon::prelude::*;

use super::controls::Controls;
use super::hit::Keep;
use super::pairing::Pairing;
use super::plan::Plan;
use super::set::Set;
use super::stream::Stream;
use super::view::Found;
use crate::engine::short::ShortTargets;
use crate::{Aligner, Alignment, Cancel, Comparison, Error, Role, Score, Sequence};

/// Up to this length, one query's pairs are soon done, and need not be cancelled midway.
const SHORT: usize = 1024;

/// Many pairs of checked sequences, ready to be compared.
///
/// Results come in the order of the queries, then of the targets, each with the indices of its two
/// sequences. They are computed a window at a time on the current rayon pool, so memory follows the
/// input and not the number of pairs. For short sequences this is many times as fast as one pair
/// after the other, even on one thread. For strands, filters and files, see [`Comparison`].
///
/// ```
/// use seqcmp::{Aligner, Alphabet};
///
/// let aligner = Aligner::builder(Alphabet::Dna).edit_distance().build()?;
/// let pairs = aligner.all_pairs(["ACGT", "AGT", "TTTT"])?;
/// let distances: Vec<_> = pairs.scores().map(|(i, j, distance)| (i, j, distance.to_f64())).collect();
/// assert_eq!(distances, [(0, 1, 1.0), (0, 2, 3.0), (1, 2, 3.0)]);
/// # Ok::<(), seqcmp::Error>(())
/// ```
#[derive(Debug, Clone)]
pub struct Pairs<'a> {
    aligner: &'a Aligner,
    pairing: Pairing,
    queries: Arc<Set>,
    targets: Arc<Set>,
}

impl Aligner {
    /// All against all: each pair `i < j`. Where exchanging query and target can change a score
    /// (semiglobal mode, an asymmetric matrix), each pair `i != j`.
    pub fn all_pairs(
        &self,
        sequences: impl IntoIterator<Item: Sequence>,
    ) -> Result<Pairs<'_>, Error> {
        let queries = self.encode_all(sequences, Role::Query)?;
        Ok(Pairs {
            aligner: self,
            pairing: if self.method.symmetric {
                Pairing::Triangle
            } else {
                Pairing::BothOrders
            },
            targets: Arc::clone(&queries),
            queries,
        })
    }

    /// Every query with every target.
    pub fn cross(
        &self,
        queries: impl IntoIterator<Item: Sequence>,
        targets: impl IntoIterator<Item: Sequence>,
    ) -> Result<Pairs<'_>, Error> {
        Ok(Pairs {
            aligner: self,
            pairing: Pairing::Cross,
            queries: self.encode_all(queries, Role::Query)?,
            targets: self.encode_all(targets, Role::Target)?,
        })
    }

    /// Each query with the target that comes with it.
    pub fn paired(
        &self,
        pairs: impl IntoIterator<Item = (impl Sequence, impl Sequence)>,
    ) -> Result<Pairs<'_>, Error> {
        let (queries, targets): (Vec<_>, Vec<_>) = pairs.into_iter().unzip();
        Ok(Pairs {
            pairing: Pairing::Zip,
            ..self.cross(queries, targets)?
        })
    }

    fn encode_all(
        &self,
        sequences: impl IntoIterator<Item: Sequence>,
        role: Role,
    ) -> Result<Arc<Set>, Error> {
        let mut set = Set::default();
        for (index, sequence) in sequences.into_iter().enumerate() {
            (set.codes.push(self, sequence.letters()))
                .map_err(|cause| cause.in_sequence(role, Some(index)))?;
        }
        Ok(Arc::new(set))
    }
}

impl Pairs<'_> {
    /// The number of pairs.
    pub fn count(&self) -> u64 {
        self.rows().map(|(_, targets)| targets.len() as u64).sum()
    }

    /// Each query with a range of its targets, in order.
    fn rows(&self) -> impl Iterator<Item = (usize, Range<usize>)> {
        (0..self.queries.codes.count()).flat_map(|query| {
            let ranges = (self.pairing).targets_of(query, self.targets.codes.count(), false);
            let ranges = ranges.into_iter().filter(|targets| !targets.is_empty());
            ranges.map(move |targets| (query, targets))
        })
    }

    /// Writes the score of each pair into `cells`, in order, as the number that `convert` makes of it.
    ///
    /// That makes a matrix of [`Aligner::cross`], row by row, and its upper triangle of
    /// [`Aligner::all_pairs`]. For the edit distance or LCS of short strings it is several times as
    /// fast as [`scores`](Self::scores). It fails only if it is cancelled.
    ///
    /// # Panics
    ///
    /// Unless there is one cell for [each pair](Self::count).
    ///
    /// ```
    /// use seqcmp::{Aligner, Alphabet, Cancel, Score};
    ///
    /// let aligner = Aligner::builder(Alphabet::Dna).edit_distance().build()?;
    /// let mut cells = [0.0; 4];
    /// let pairs = aligner.cross(["ACGT", "AGT"], ["ACGT", "TTTT"])?;
    /// pairs.fill(&mut cells, Score::to_f64, &Cancel::default())?;
    /// assert_eq!(cells, [0.0, 3.0, 1.0, 3.0]);
    /// # Ok::<(), seqcmp::Error>(())
    /// ```
    pub fn fill<T: Send>(
        self,
        mut cells: &mut [T],
        convert: impl Fn(Score) -> T + Sync,
        cancel: &Cancel,
    ) -> Result<(), Error> {
        assert_eq!(cells.len() as u64, self.count(), "one cell for each pair");
        let mut controls = Controls::default();
        controls.cancel = cancel.clone();
        let Some(short) = self.short_targets() else {
            let mut cells = cells.iter_mut();
            for piece in self.stream(false, controls) {
                (piece?.1.zip(&mut cells)).for_each(|(found, cell)| *cell = convert(found.score));
            }
            return Ok(());
        };
        let with_cells = |(query, targets): (usize, Range<usize>)| {
            let own = cells.split_off_mut(..targets.len()).unwrap_or_default();
            (self.queries.codes.get(query), targets, own)
        };
        let rows = Vec::from_iter(self.rows().map(with_cells)).into_par_iter();
        rows.try_for_each_init(Vec::new, |results, (query, targets, cells)| {
            short.results(query, targets, results);
            for (cell, &result) in cells.iter_mut().zip(&*results) {
                *cell = convert(Score::from_millionths(i64::from(result) * Score::ONE));
            }
            controls.check()
        })
    }

    fn short_targets(&self) -> Option<ShortTargets> {
        let (queries, targets) = (&self.queries.codes, &self.targets.codes);
        let mut all = queries.iter().chain(targets.iter());
        if self.pairing == Pairing::Zip || all.any(|codes| codes.len() > SHORT) {
            return None;
        }
        let targets = Vec::from_iter(targets.iter());
        ShortTargets::new(&self.aligner.method, &targets, queries.count())
    }

    /// The score of each pair, after the indices of its query and its target.
    pub fn scores(self) -> impl Iterator<Item = (usize, usize, Score)> {
        self.results(false, |found| found.score)
    }

    /// The alignment of each pair, after the indices of its query and its target.
    pub fn alignments(self) -> impl Iterator<Item = (usize, usize, Alignment)> {
        self.results(true, |found| {
            *found.alignment.expect("paths were asked for")
        })
    }

    fn results<T>(
        self,
        paths: bool,
        take: impl Fn(Found) -> T,
    ) -> impl Iterator<Item = (usize, usize, T)> {
        let stream = self.stream(paths, Controls::default()).into_sync();
        let found = stream.flat_map(|piece| piece.expect("nothing cancels the run").1);
        found.map(move |found| {
            (
                found.pair.query as usize,
                found.pair.target as usize,
                take(found),
            )
        })
    }

    fn stream(self, paths: bool, controls: Controls) -> Stream<Keep> {
        let plan = Plan::new(Comparison::new(self.aligner.clone()), self.pairing, false);
        Stream::of_sets(
            Arc::new(plan.expect("an aligner alone suits any residues")),
            [self.queries, self.targets],
            (Default::default(), Arc::new(controls)),
            Keep { paths },
        )
    }
}

#[cfg(test)]
mod tests {
    use crate::{Aligner, Alphabet, Cancel, Error, Mode, Score};

    fn shareable<T: Send + Sync>(value: T) -> T {
        value
    }

    #[test]
    fn each_kind_of_batch_gives_its_pairs_in_order() {
        let builder = Aligner::builder(Alphabet::Dna).mode(Mode::Semiglobal);
        let aligner = shareable(builder.build().unwrap());
        let all = ["ACGT", "GT", "ttacg"];
        for (pairs, order) in [
            (
                aligner.all_pairs(all),
                &[(0, 1), (0, 2), (1, 0), (1, 2), (2, 0), (2, 1)][..],
            ),
            (
                aligner.cross(&all[..2], &all[..2]),
                &[(0, 0), (0, 1), (1, 0), (1, 1)],
            ),
            (
                aligner.paired(all.iter().zip(all)),
                &[(0, 0), (1, 1), (2, 2)],
            ),
            (aligner.cross(all, &all[..0]), &[]),
            (aligner.all_pairs(&all[..0]), &[]),
        ] {
            let pairs = shareable(pairs.unwrap());
            assert_eq!(pairs.count(), order.len() as u64);
            let alone = order
                .iter()
                .map(|&(i, j)| (i, j, aligner.align(all[i], all[j]).unwrap()));
            assert!(pairs.clone().alignments().eq(alone.clone()), "{order:?}");
            assert!(
                pairs
                    .scores()
                    .eq(alone.map(|(i, j, alignment)| (i, j, alignment.score()))),
                "{order:?}"
            );
        }
    }

    #[test]
    fn indices_run_on_across_windows() {
        let aligner = Aligner::builder(Alphabet::Dna).lcs().build().unwrap();
        let many: Vec<&str> = (0..140_000).map(|index| &"AAAAAA"[..index % 7]).collect();
        let crossed = aligner.cross(&many, ["AAAAAA"]).unwrap().scores();
        assert!(crossed.eq((0..many.len()).map(|index| (index, 0, (index as i32 % 7).into()))));
        let zipped = aligner.paired(many.iter().zip(&many)).unwrap().scores();
        assert!(zipped.eq((0..many.len()).map(|index| (index, index, (index as i32 % 7).into()))));
    }

    #[test]
    fn cells_are_filled_with_the_scores_unless_that_is_cancelled() {
        let mut random = fastrand::Rng::with_seed(1);
        let builder = Aligner::builder(Alphabet::Dna);
        let edit = builder.clone().edit_distance();
        let semiglobal = edit.clone().mode(Mode::Semiglobal);
        for builder in [edit, semiglobal, builder.clone().lcs(), builder] {
            let aligner = builder.build().unwrap();
            for longest in [20, 100, super::SHORT + 1] {
                let all = Vec::from_iter((0..70).map(|index| {
                    let length = if index == 9 { longest } else { index % 35 };
                    Vec::from_iter((0..length).map(|_| b"ACGT"[random.usize(..4)]))
                }));
                for pairs in [
                    aligner.all_pairs(&all).unwrap(),
                    aligner.cross(&all[..11], &all).unwrap(),
                    aligner.paired(all.iter().zip(all.iter().rev())).unwrap(),
                ] {
                    let mut cells = vec![Score::from(-1); pairs.count() as usize];
                    let cancel = Cancel::default();
                    let mut fill = || pairs.clone().fill(&mut cells, |score| score, &cancel);
                    assert_eq!(fill(), Ok(()));
                    cancel.cancel();
                    assert_eq!(fill(), Err(Error::Cancelled));
                    assert!(pairs.scores().map(|(_, _, score)| score).eq(cells));
                }
            }
        }
    }

    #[test]
    fn a_refused_sequence_is_named() {
        let aligner = Aligner::builder(Alphabet::Dna).build().unwrap();
        let error = aligner.cross(["ACGT"], ["AC", "ACE"]).unwrap_err();
        assert_eq!(
            error.to_string(),
            "target at index 1: 'E' at position 3 is not a nucleotide"
        );
        assert_eq!(
            aligner.align("E", "A").unwrap_err().to_string(),
            "query: 'E' at position 1 is not a nucleotide"
        );
    }
}
