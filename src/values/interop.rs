//! Conversions to and from the types of the `bio` crate.

use bio::alignment::{AlignmentMode, AlignmentOperation};
use bio::io::{fasta, fastq};

use crate::{Alignment, Error, Mode, Operation, Score, Sequence};

impl Sequence for fasta::Record {
    fn letters(&self) -> &[u8] {
        self.seq()
    }
}

impl Sequence for fastq::Record {
    fn letters(&self) -> &[u8] {
        self.seq()
    }
}

impl Alignment {
    /// This alignment of `query` with `target` as `bio`'s type, where the query is x.
    ///
    /// It keeps its mode. Overlap and free ends become `Custom`, with clips as `bio` writes them.
    ///
    /// Fails if the score is not a whole number that fits 32 bits, as `bio` needs it. Doubling all
    /// scores and gap costs gets rid of halves.
    ///
    /// ```
    /// use seqcmp::{Aligner, Alignment, Alphabet};
    ///
    /// let ours = Aligner::builder(Alphabet::Dna).gaps(10, 1).build()?.align("GATTACA", "GATACA")?;
    /// let theirs = ours.to_bio("GATTACA", "GATACA")?;
    /// assert_eq!((theirs.score, theirs.operations.len()), (20, 7));
    /// assert_eq!(Alignment::try_from(&theirs)?, ours);
    /// # Ok::<(), seqcmp::Error>(())
    /// ```
    pub fn to_bio(
        &self,
        query: impl Sequence,
        target: impl Sequence,
    ) -> Result<bio::alignment::Alignment, Error> {
        let score = self.score.to_i64().and_then(|score| score.try_into().ok());
        let (xlen, ylen) = (query.letters().len(), target.letters().len());
        let operations = self.runs().flat_map(|(operation, length)| {
            let operation = match operation {
                Operation::Match => AlignmentOperation::Match,
                Operation::Mismatch => AlignmentOperation::Subst,
                Operation::Insertion => AlignmentOperation::Ins,
                Operation::Deletion => AlignmentOperation::Del,
            };
            std::iter::repeat_n(operation, length)
        });
        let mode = match self.mode {
            Mode::Global => AlignmentMode::Global,
            Mode::Local => AlignmentMode::Local,
            Mode::Semiglobal => AlignmentMode::Semiglobal,
            Mode::Overlap | Mode::FreeEnds(_) => AlignmentMode::Custom,
        };
        let clips = |x: usize, y: usize| {
            let both = [
                (x, AlignmentOperation::Xclip(x)),
                (y, AlignmentOperation::Yclip(y)),
            ];
            let shown =
                move |(length, clip)| (length > 0 && mode == AlignmentMode::Custom).then_some(clip);
            both.into_iter().filter_map(shown)
        };
        Ok(bio::alignment::Alignment {
            score: score.ok_or(Error::Conversion {
                reason: "its score is not a whole number of 32 bits",
            })?,
            xstart: self.query.start,
            xend: self.query.end,
            ystart: self.target.start,
            yend: self.target.end,
            xlen,
            ylen,
            operations: (clips(self.query.start, self.target.start).chain(operations))
                .chain(clips(
                    xlen.saturating_sub(self.query.end),
                    ylen.saturating_sub(self.target.end),
                ))
                .collect(),
            mode,
        })
    }

    /// The two rows of this alignment of `query` with `target`, as records with `-` for gaps.
    ///
    /// # Panics
    ///
    /// If a record is shorter than the sequence that was aligned.
    pub fn to_bio_records(
        &self,
        query: &fasta::Record,
        target: &fasta::Record,
    ) -> (fasta::Record, fasta::Record) {
        let (query_row, target_row) = self.rows(query, target);
        let named_as = |record: &fasta::Record, row: String| {
            fasta::Record::with_attrs(record.id(), record.desc(), row.as_bytes())
        };
        (named_as(query, query_row), named_as(target, target_row))
    }
}

/// Takes x for the query, and leaves clips out. The score is taken on trust.
impl TryFrom<&bio::alignment::Alignment> for Alignment {
    type Error = Error;

    fn try_from(alignment: &bio::alignment::Alignment) -> Result<Self, Error> {
        let runs = alignment
            .operations
            .chunk_by(|a, b| a == b)
            .filter_map(|same| {
                let operation = match same[0] {
                    AlignmentOperation::Match => Operation::Match,
                    AlignmentOperation::Subst => Operation::Mismatch,
                    AlignmentOperation::Ins => Operation::Insertion,
                    AlignmentOperation::Del => Operation::Deletion,
                    AlignmentOperation::Xclip(_) | AlignmentOperation::Yclip(_) => return None,
                };
                Some((operation, same.len()))
            });
        let (query, target) = (
            alignment.xstart..alignment.xend,
            alignment.ystart..alignment.yend,
        );
        let ours = Self {
            score: Score::from(alignment.score),
            query,
            target,
            runs: runs.collect(),
            mode: match alignment.mode {
                AlignmentMode::Global => Mode::Global,
                AlignmentMode::Local => Mode::Local,
                AlignmentMode::Semiglobal => Mode::Semiglobal,
                AlignmentMode::Custom => Mode::Overlap,
            },
        };
        let residues = |gap| {
            ours.runs()
                .filter(|run| run.0 != gap)
                .map(|run| run.1)
                .sum::<usize>()
        };
        if (
            residues(Operation::Deletion),
            residues(Operation::Insertion),
        ) != (ours.query.len(), ours.target.len())
        {
            return Err(Error::Conversion {
                reason: "its operations do not fit its coordinates",
            });
        }
        Ok(ours)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Aligner, Alphabet};

    #[test]
    fn the_mode_is_kept() {
        let convert = |mode, query, target| {
            let aligner = Aligner::builder(Alphabet::Dna).mode(mode).gaps(10, 1);
            let ours = aligner.build().unwrap().align(query, target).unwrap();
            let theirs = ours.to_bio(query, target).unwrap();
            let back = Alignment::try_from(&theirs).unwrap();
            assert_eq!((back.mode, back), (mode, ours));
            theirs
        };
        let whole = |mode| convert(mode, "GATTACA", "GATTACA");
        assert_eq!(whole(Mode::Global).mode, AlignmentMode::Global);
        assert_eq!(whole(Mode::Local).mode, AlignmentMode::Local);
        assert_eq!(whole(Mode::Semiglobal).cigar(false), "7=");
        let overlap = convert(Mode::Overlap, "CCGATTACA", "GATTACAGGG");
        assert_eq!(overlap.cigar(false), "2S7=");
        assert_eq!(
            overlap.operations.last(),
            Some(&AlignmentOperation::Yclip(3))
        );
    }

    #[test]
    fn records_and_alignments_convert_both_ways() {
        let query = fasta::Record::with_attrs("q", Some("query"), b"WWHEAGAWGHEEYY");
        let target = fastq::Record::with_attrs("t", None, b"PHEAGWGHDE", b"IIIIIIIIII");
        let builder = Aligner::builder(Alphabet::Protein).mode(Mode::Local);
        let ours = builder
            .clone()
            .gaps(5, 1)
            .build()
            .unwrap()
            .align(&query, &target)
            .unwrap();
        let theirs = bio::alignment::pairwise::Aligner::new(-5, -1, &bio::scores::blosum62)
            .local(query.seq(), target.seq());
        assert_eq!(ours.to_bio(&query, &target).as_ref(), Ok(&theirs));
        assert_eq!(Alignment::try_from(&theirs).as_ref(), Ok(&ours));
        assert!(Alignment::try_from(&bio::alignment::Alignment { xend: 3, ..theirs }).is_err());

        let rows = ours.to_bio_records(&query, &fasta::Record::with_attrs("t", None, target.seq()));
        assert_eq!(
            rows.0,
            fasta::Record::with_attrs("q", Some("query"), b"HEAGAWGHEE")
        );
        assert_eq!(rows.1, fasta::Record::with_attrs("t", None, b"HEAG-WGHDE"));

        let fractional = builder.gaps(5.5, 1).build().unwrap();
        assert!(
            fractional
                .align(&query, &target)
                .unwrap()
                .to_bio(&query, &target)
                .is_err()
        );
    }
}
