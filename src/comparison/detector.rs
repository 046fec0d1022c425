//! Tells DNA from protein.
//!
//! Every nucleotide code is an amino acid too, so a short record may prove nothing. Such a record
//! follows the clear ones, and where none is clear, the share of plain bases decides.

use crate::engine::kernel::Level;
use crate::engine::kernel::letters::are_among;
use crate::values::printable::place;
use crate::values::record::IN_MEMORY;
use crate::{Alphabet, Error, Record};

/// Watches the records of a run, from all its files.
#[derive(Debug, Default)]
pub(crate) struct Detector {
    /// The alphabet of the first clear record, and where that is.
    clear: Option<(Alphabet, String)>,
    bases: usize,
    ambiguous: usize,
}

impl Detector {
    /// Refuses a record that is at odds with an earlier one, and DNA with a stray letter.
    pub(crate) fn observe(&mut self, record: &Record) -> Result<(), Error> {
        let known = self.clear.as_ref().map(|(alphabet, _)| *alphabet);
        if known.is_some_and(|known| plainly_fits(known, record.letters())) {
            return Ok(());
        }
        let census = Census::of(record.letters());
        self.bases += census.bases();
        self.ambiguous += census.ambiguous;
        let found = match (census.is_dna(), census.foreign > 0) {
            (true, true) => return Err(stray_letter(record)),
            (true, false) => Alphabet::Dna,
            (false, true) => Alphabet::Protein,
            (false, false) => return Ok(()),
        };
        let file = record.file().unwrap_or(IN_MEMORY);
        let here = || (found, place(file, record.line(), Some(record.name())));
        let (earlier, earlier_place) = self.clear.get_or_insert_with(here);
        if *earlier == found {
            return Ok(());
        }
        let (this, that) = (word(found), word(*earlier));
        let fault = format!("this looks like {this}, but {earlier_place} looks like {that}");
        Err(record.error(Error::MixedAlphabets(fault)))
    }

    /// The same for a query of a database, which in DNA may be a primer with inosine.
    pub(crate) fn observe_query(&mut self, record: &Record) -> Result<(), Error> {
        let fits = |&letter: &u8| letter == b'I' || Alphabet::Dna.contains(letter);
        let is_primer = self.alphabet() == Alphabet::Dna && record.letters().iter().all(fits);
        if is_primer {
            Ok(())
        } else {
            self.observe(record)
        }
    }

    /// Refuses records, the last of them from `label`, that overturn the alphabet already in use.
    pub(crate) fn confirm(&self, in_use: Alphabet, label: &str) -> Result<(), Error> {
        if self.alphabet() == in_use {
            return Ok(());
        }
        let (this, that) = (word(self.alphabet()), word(in_use));
        let (place, subject) = match &self.clear {
            Some((_, place)) => (place.as_str(), "this looks"),
            None => (label, "the later records look"),
        };
        let fault = format!("{subject} like {this}, but the first records were taken for {that}");
        Err(Error::MixedAlphabets(fault).in_file(place))
    }

    /// If this is [`Alphabet::Dna`], every letter that was accepted is a nucleotide code.
    pub(crate) fn alphabet(&self) -> Alphabet {
        match self.clear {
            Some((alphabet, _)) => alphabet,
            None if self.bases >= self.ambiguous => Alphabet::Dna,
            None => Alphabet::Protein,
        }
    }
}

fn word(alphabet: Alphabet) -> &'static str {
    match alphabet {
        Alphabet::Dna => "DNA",
        Alphabet::Protein => "protein",
    }
}

/// A quick test that spares nearly every record its census.
fn plainly_fits(alphabet: Alphabet, letters: &[u8]) -> bool {
    match alphabet {
        Alphabet::Dna => are_among(Level::in_use(), letters, b"ACGTN"),
        Alphabet::Protein => {
            const IS_OTHER: [u8; 256] = {
                let (mut table, mut index) = ([1; 256], 0);
                while index < 7 {
                    table[b"ACGTUNX"[index] as usize] = 0;
                    index += 1;
                }
                table
            };
            let mut others = 0;
            let mut are_enough = |stretch: &[u8]| {
                (stretch.iter())
                    .for_each(|&letter| others += usize::from(IS_OTHER[usize::from(letter)]));
                others > letters.len() / 10
            };
            // Stretches of one length need no guess at where they end.
            let (stretches, rest) = letters.as_chunks::<8>();
            stretches.iter().any(|stretch| are_enough(stretch)) || are_enough(rest)
        }
    }
}

fn stray_letter(record: &Record) -> Error {
    let index = record
        .letters()
        .iter()
        .take_while(|&&letter| Alphabet::Dna.code(letter).is_some())
        .count();
    record.error(Error::StrayLetter {
        letter: char::from(record.letters()[index]),
        position: index + 1,
    })
}

/// A record's letters by kind. N and X, which mask either alphabet, count for nothing.
#[derive(Default)]
struct Census {
    /// A, C, G, and T or U.
    each_base: [usize; 4],
    /// The other nucleotide codes.
    ambiguous: usize,
    /// Letters that only a protein has.
    foreign: usize,
}

impl Census {
    fn of(letters: &[u8]) -> Self {
        let mut counts = [0; 256];
        for &letter in letters {
            counts[usize::from(letter)] += 1;
        }
        let mut census = Self::default();
        for letter in (b'A'..=b'Z').chain([b'*']) {
            let count = counts[usize::from(letter)];
            match letter {
                _ if count == 0 => {}
                b'A' => census.each_base[0] += count,
                b'C' => census.each_base[1] += count,
                b'G' => census.each_base[2] += count,
                b'T' | b'U' => census.each_base[3] += count,
                b'N' | b'X' => {}
                _ if Alphabet::Dna.code(letter).is_some() => census.ambiguous += count,
                _ => census.foreign += count,
            }
        }
        census
    }

    fn bases(&self) -> usize {
        self.each_base.iter().sum()
    }

    /// Nine letters in ten are bases, and there are too many for a peptide. Proteins do have runs
    /// of alanine and glycine, so a record of only one or two bases must be long.
    fn is_dna(&self) -> bool {
        let (bases, others) = (self.bases(), self.ambiguous + self.foreign);
        let common = self
            .each_base
            .iter()
            .filter(|&&count| 20 * count >= bases)
            .count();
        let enough = match (common, others) {
            (3.., 0) => 10,
            (3.., _) => 20,
            _ => 100,
        };
        bases >= enough && bases >= 9 * others
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    const GENE: &str = "AGAGTTTGATCCTGGCTCAGGACGAACGCTGGCGGCGTGCTTAACACATGCAAGTCGAACG";
    const GLOBIN: &str = "MVLSPADKTNVKAAWGKVGAHAGEYGAEALERMFLSFPTTKTYFPHF";

    fn detect(sequences: &[&str]) -> Result<Alphabet, String> {
        let mut detector = Detector::default();
        for (line, letters) in (1..).zip(sequences) {
            let record = Record::new(format!("s{line}"), letters).placed(None, line);
            detector
                .observe(&record)
                .map_err(|error| error.to_string())?;
        }
        Ok(detector.alphabet())
    }

    #[test]
    fn nucleotides_of_every_kind_are_dna() {
        let masked = format!("{}{GENE}{}", "X".repeat(500), "N".repeat(500));
        for sequences in [
            &["ACGT", "", "ACG"][..],
            &[&GENE.replace('T', "U"), GENE],
            &["GGACTACHVGGGTWTCTAAT", "GAYTGYWSNMGN"],
            &["MRWSYK", GENE],
            &[&masked, "NNNN"],
            &["NNNN", ""],
        ] {
            assert_eq!(detect(sequences), Ok(Alphabet::Dna), "{sequences:?}");
        }
    }

    #[test]
    fn peptides_of_nucleotide_letters_are_protein() {
        for sequences in [
            &["GATTACA", GLOBIN, "", "XXXX"][..],
            &["MKVHW", "MKAW"],
            &[GLOBIN, &"GA".repeat(30), &"GAGAGS".repeat(40)],
            &["ACGT", "ACE"],
        ] {
            assert_eq!(detect(sequences), Ok(Alphabet::Protein), "{sequences:?}");
        }
    }

    #[test]
    fn dna_against_protein_names_both_records() {
        for sequences in [[GENE, "", GLOBIN], [GLOBIN, "ACG", "ACGTACGTACGT"]] {
            let message = detect(&sequences).unwrap_err();
            for word in ["\"s1\"", "\"s3\"", "DNA", "protein"] {
                assert!(message.contains(word), "{message}");
            }
        }
    }

    #[test]
    fn a_stray_letter_does_not_turn_dna_into_protein() {
        let stray = format!("ACGE{GENE}");
        for sequences in [&[&*stray][..], &[GENE, &stray], &[GLOBIN, &stray]] {
            let message = detect(sequences).unwrap_err();
            assert!(
                message.contains("'E' at position 4 is not a nucleotide"),
                "{message}"
            );
        }
    }
}
