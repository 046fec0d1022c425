//! Settings that suit a question, or that follow another tool.

use crate::values::named::named_enum;
use crate::values::sequence::bases_of;
use crate::{
    Aligner, AlignerBuilder, Alphabet, Circles, Comparison, Identity, Matrix, Mode, Ranking,
};

named_enum! {
    /// The settings for a question, or those of another tool, as a start for settings of your own.
    ///
    /// ```
    /// use seqcmp::{Alphabet, Preset};
    ///
    /// let aligner = Preset::Blastp.aligner(Alphabet::Protein).build()?;
    /// assert_eq!(aligner.gaps(), (12.into(), 1.into()));
    /// let best_five = Preset::Blastp.comparison(aligner).top(5);
    /// # Ok::<(), seqcmp::Error>(())
    /// ```
    pub enum Preset {
        /// How alike are these? Overlap, better strand, unknown letters as missing data, any order
        Identity = "identity",
        /// What differs? As identity, with each sample against the one reference that it resembles most
        Mutations = "mutations",
        /// Where does this occur? Every site, by edit distance with IUPAC codes, on both strands
        Find = "find",
        /// What is this related to? Scored as by blastn or blastp, on both strands, with E-values up to 10
        Search = "search",
        /// EMBOSS needle: overlap, gaps 10/0.5, identity with end gaps
        Needle = "needle",
        /// EMBOSS water: local, gaps 10/0.5
        Water = "water",
        /// EMBOSS stretcher: global, gaps 12/2 for protein and 16/4 for DNA
        Stretcher = "stretcher",
        /// BLAST's blastn task: local, match 2, mismatch -3, N -2, gaps 7/2
        Blastn = "blastn",
        /// BLAST's blastp: local, BLOSUM62, gaps 12/1
        Blastp = "blastp",
        /// Close to SDT: as identity, over the columns without a gap
        Sdt = "sdt",
        /// Close to vsearch: as identity, with match 2, mismatch -4, gaps 20/2, on the forward strand
        Vsearch = "vsearch",
    }
}

impl Preset {
    /// The only molecule that the settings are for, if so.
    pub fn alphabet(self) -> Option<Alphabet> {
        match self {
            Self::Blastn | Self::Vsearch => Some(Alphabet::Dna),
            Self::Blastp => Some(Alphabet::Protein),
            _ => None,
        }
    }

    /// The mode and the scoring.
    pub fn aligner(self, alphabet: Alphabet) -> AlignerBuilder {
        let builder = Aligner::builder(alphabet);
        let for_real_data = builder.clone().mode(Mode::Overlap).unknown_score(0);
        // BLAST charges both its costs for a gap's first residue, so its 5/2 is our 7/2.
        match (self, alphabet) {
            (Self::Identity | Self::Mutations | Self::Sdt, Alphabet::Dna) => {
                for_real_data.gaps(20, 1)
            }
            (Self::Identity | Self::Mutations | Self::Sdt, Alphabet::Protein) => {
                for_real_data.gaps(12, 1)
            }
            (Self::Find, _) => builder.mode(Mode::Semiglobal).iupac_edit_distance(),
            (Self::Search, Alphabet::Dna) => Self::Blastn.aligner(alphabet),
            (Self::Search, Alphabet::Protein) => Self::Blastp.aligner(alphabet),
            (Self::Vsearch, _) => for_real_data.matrix(vsearch_matrix()).gaps(20, 2),
            (Self::Needle, _) => builder.mode(Mode::Overlap),
            (Self::Water, _) => builder.mode(Mode::Local),
            (Self::Stretcher, Alphabet::Dna) => builder.gaps(16, 4),
            (Self::Stretcher, Alphabet::Protein) => builder.gaps(12, 2),
            (Self::Blastn, _) => (builder.mode(Mode::Local).gaps(7, 2)).matrix(blastn_matrix()),
            (Self::Blastp, _) => builder.mode(Mode::Local).gaps(12, 1),
        }
    }

    /// The strands, the filters and the way of counting, with any aligner.
    pub fn comparison(self, aligner: Aligner) -> Comparison {
        let is_dna = aligner.alphabet() == Alphabet::Dna;
        let plain = Comparison::new(aligner);
        let anywhere = |plain: Comparison| plain.both_strands(is_dna).circles(Circles::Declared);
        let for_real_data = |plain: Comparison| {
            let mut counted = plain.skip_unknown(true).min_overlap(50).drop_stop(true);
            counted.options.joins_circles = true;
            anywhere(counted)
        };
        let for_identity = |plain| {
            for_real_data(plain)
                .any_order(true)
                .rank_by(Ranking::Identity)
        };
        match self {
            Self::Identity => for_identity(plain),
            Self::Sdt => for_identity(plain).identity(Identity::GapFree),
            Self::Vsearch => for_identity(plain).both_strands(false),
            // Well above what chance gives.
            Self::Mutations => for_real_data(plain)
                .min_identity(if is_dna { 60 } else { 30 })
                .top(1)
                .expect_hits(true),
            Self::Find => anywhere(plain).every_site(true),
            Self::Search => anywhere(plain).max_evalue(10.0),
            Self::Needle => plain.identity(Identity::EndGaps),
            Self::Water | Self::Stretcher | Self::Blastn | Self::Blastp => plain,
        }
    }
}

/// Where two codes share a base, blastn rounds the mean score of the vaguer code's bases against it.
fn blastn_matrix() -> Matrix {
    Matrix::from_fn("match 2, mismatch -3, ambiguous as in blastn", |a, b| {
        let (a, b) = (bases_of(a), bases_of(b));
        let score = match a.count_ones().max(b.count_ones()) {
            _ if a & b == 0 => -3,
            1 => 2,
            2 | 3 => -1,
            _ => -2,
        };
        Some(score.into())
    })
}

/// In vsearch every ambiguity code scores 0.
fn vsearch_matrix() -> Matrix {
    Matrix::from_fn("match 2, mismatch -4, ambiguous 0", |a, b| {
        let are_called = Alphabet::Dna.is_called(a) && Alphabet::Dna.is_called(b);
        Some(
            if !are_called {
                0
            } else if a == b {
                2
            } else {
                -4
            }
            .into(),
        )
    })
}
