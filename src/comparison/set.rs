//! Records made ready for the engine.

use super::codes::Codes;
use super::entry::{Derived, Entry};
use super::plan::Plan;
use crate::values::sequence::{all_pass, is_among};
use crate::values::strand::reverse_complement;
use crate::{Alphabet, Circles, Error, Record, Role, Strand};

/// Queries or targets that are held together, index by index in each form that a run needs.
#[derive(Debug, Default)]
pub(crate) struct Set {
    /// How many records of the input come before these.
    pub(crate) offset: usize,
    /// The place of each in the input, if they are picked from it; else empty.
    pub(super) picked: Vec<usize>,
    /// Empty if the sequences came without names.
    pub(crate) entries: Vec<Entry>,
    /// Those of a text are empty. Sites are found in the letters, so such a run has lengths alone.
    pub(crate) codes: Codes,
    /// The reverse complements, if the run tries them.
    pub(crate) reversed: Codes,
    pub(super) has_circles: bool,
}

impl Set {
    pub(super) fn new(
        plan: &Plan,
        mut entries: Vec<Entry>,
        offset: usize,
        role: Role,
    ) -> Result<Self, Error> {
        let are_targets = role == Role::Target;
        let are_queries = !are_targets || plan.pairing.is_one_set();
        let both_strands = plan.options.both_strands && (are_queries || plan.may_exchange);
        let mut set = Self {
            offset,
            ..Self::default()
        };
        if !plan.options.sites {
            set.reserve(&entries, both_strands)?;
        }
        for entry in &mut entries {
            let record = &mut entry.record;
            clean(plan, record);
            let derived = match plan.options.sites {
                true => {
                    set.admit_for_sites(plan, record.letters_mut().0, are_queries, both_strands)
                }
                false => set.encode(plan, record.letters(), both_strands),
            };
            let derived = derived.map_err(|cause| record.error(cause))?;
            let is_circle = match plan.options.circles {
                Circles::None => false,
                Circles::Declared => record.is_circular(),
                Circles::Targets => are_targets || record.is_circular(),
            };
            let (letters, skipping) = (
                record.letters(),
                plan.alphabet.filter(|_| plan.options.skip_unknown),
            );
            let uncounted =
                skipping.map_or(0, |alphabet| letters.len() - alphabet.count_called(letters));
            entry.complete(derived, uncounted as u32, is_circle);
            set.has_circles |= is_circle;
        }
        Ok(Self { entries, ..set })
    }

    #[inline]
    pub(super) fn codes_of(&self, strand: Strand) -> &Codes {
        match strand {
            Strand::Forward => &self.codes,
            Strand::Reverse => &self.reversed,
        }
    }

    /// The place of a record in the input.
    pub(super) fn number(&self, index: usize) -> usize {
        (self.picked.get(index).copied()).unwrap_or(self.offset + index)
    }

    /// Checks the letters of a pattern or a target.
    fn admit_for_sites(
        &mut self,
        plan: &Plan,
        letters: &mut [u8],
        is_pattern: bool,
        both_strands: bool,
    ) -> Result<Option<Derived>, Error> {
        if is_pattern && letters.is_empty() {
            return Err(Error::Scoring("the pattern is empty".into()));
        }
        if is_pattern && letters.len() as i64 <= plan.max_distance() {
            return Err(Error::Scoring(format!(
                "a pattern must be longer than the {} edits that it may have, or it is found everywhere",
                plan.max_distance()
            )));
        }
        if is_pattern && plan.alphabet == Some(Alphabet::Dna) {
            // Inosine pairs with every base.
            (letters.iter_mut().filter(|letter| **letter == b'I'))
                .for_each(|letter| *letter = b'N');
        }
        let wildcards = plan.aligner.alphabet().wildcards();
        if is_pattern && letters.iter().all(|letter| wildcards.contains(letter)) {
            return Err(Error::Scoring(
                "a pattern of wildcards alone is found everywhere".into(),
            ));
        }
        if letters.len() > plan.aligner.method.longest_sequence
            || !all_pass(letters, |letter| is_among(letter, b"ACGTN"))
        {
            plan.aligner.encode(letters)?;
        }
        self.codes.push_length(letters.len());
        Ok(both_strands.then(|| Derived::ReverseComplement(reverse_complement(letters).into())))
    }

    /// Running out of memory later would abort with no word of the cause.
    fn reserve(&mut self, entries: &[Entry], both_strands: bool) -> Result<(), Error> {
        let residues: usize = entries
            .iter()
            .map(|entry| entry.record.letters().len())
            .sum();
        let count = entries.len();
        let has_room = self.codes.reserve(count, residues)
            && (!both_strands || self.reversed.reserve(count, residues) && has_room(residues));
        match entries.last() {
            Some(last) if !has_room => Err(last.record.error(no_room(entries.len() - 1))),
            _ => Ok(()),
        }
    }

    fn encode(
        &mut self,
        plan: &Plan,
        letters: &[u8],
        both_strands: bool,
    ) -> Result<Option<Derived>, Error> {
        if plan.alphabet.is_none() {
            self.codes.push(&plan.aligner, &[])?;
            return Ok(Some(Derived::Characters(
                String::from_utf8_lossy(letters).chars().collect(),
            )));
        }
        self.codes.push(&plan.aligner, letters)?;
        if !both_strands {
            return Ok(None);
        }
        let reversed = reverse_complement(letters);
        let mut pushed = self.reversed.push(&plan.aligner, &reversed);
        if let Err(Error::Letter { reason, .. }) = &mut pushed {
            reason.insert_str(0, "of the reverse complement ");
        }
        pushed.map(|()| Some(Derived::ReverseComplement(reversed.into())))
    }
}

/// Masks weak letters and drops a last stop, where the run asks for it.
fn clean(plan: &Plan, record: &mut Record) {
    let Some(alphabet) = plan.alphabet else {
        return;
    };
    let lowest = b'!'.saturating_add(plan.options.min_quality);
    if lowest > b'!' {
        let (letters, quality) = record.letters_mut();
        let weak = (letters.iter_mut().zip(quality)).filter(|&(_, &quality)| quality < lowest);
        weak.for_each(|(letter, _)| *letter = alphabet.wildcards()[0]);
    }
    if plan.options.drop_stop && record.letters().ends_with(b"*") {
        record.drop_last_letter();
    }
}

/// Whether this much memory could be had. The probe is not touched.
pub(super) fn has_room(bytes: usize) -> bool {
    (std::hint::black_box(&mut Vec::<u8>::new()).try_reserve_exact(bytes)).is_ok()
}

/// The error for a record that does not fit beside `earlier` ones.
pub(super) fn no_room(earlier: usize) -> Error {
    Error::TooLarge(match earlier {
        0 => "there is not enough memory to work on this record".into(),
        1 => "there is not enough memory to hold this and the record before it".into(),
        _ => format!("there is not enough memory to hold this and the {earlier} records before it"),
    })
}
