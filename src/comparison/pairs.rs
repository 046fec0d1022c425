//! Many pairs of bare sequences: a thin face of the driver.

use std::sync::Arc;

use super::hit::Keep;
use super::pairing::Pairing;
use super::plan::Plan;
use super::set::Set;
use super::stream::Stream;
use super::view::Found;
use crate::{Aligner, Alignment, Comparison, Error, Role, Score, Sequence};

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
        let targets = |query| (self.pairing).targets_of(query, self.targets.codes.count(), false);
        (0..self.queries.codes.count())
            .flat_map(targets)
            .map(|range| range.len() as u64)
            .sum()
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
        const SOUND: &str = "the sequences are checked, and nothing cancels the run";
        let plan =
            Plan::new(Comparison::new(self.aligner.clone()), self.pairing, false).expect(SOUND);
        let stream = Stream::of_sets(
            Arc::new(plan),
            [self.queries, self.targets],
            Default::default(),
            Keep { paths },
        );
        let found = stream.into_sync().flat_map(|piece| piece.expect(SOUND).1);
        found.map(move |found| {
            (
                found.pair.query as usize,
                found.pair.target as usize,
                take(found),
            )
        })
    }
}

#[cfg(test)]
mod tests {
    use crate::{Aligner, Alphabet, Mode};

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
