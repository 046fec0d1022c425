//! SAM 1.6, with the targets as references.

use std::cmp::Reverse;
use std::collections::HashSet;
use std::io::{self, Write};

use super::formatter::Formatter;
use super::rows::write_each;
use super::{number, text};
use crate::comparison::consumer::Needs;
use crate::comparison::entry::{Entry, Letters};
use crate::comparison::pairing::Pairing;
use crate::comparison::plan::Plan;
use crate::comparison::view::{Group, HitView};
use crate::{Alphabet, Error, Misfit, Operation, Role, Score};

const UNMAPPED: usize = 4;
const REVERSE: usize = 16;
const SECONDARY: usize = 256;
const SUPPLEMENTARY: usize = 2048;

/// No estimate, but the mapping quality of a sure place. Variant callers drop reads with 255, "not available".
const QUALITY: usize = 60;

const LONGEST_NAME: usize = 254;
const NOT_IN_QUERIES: &[u8] = b"@";
pub(super) const NOT_IN_REFERENCES: &[u8] = b"\\,\"'`()[]{}<>";

pub(crate) struct Sam(Pairing);

impl Sam {
    pub(crate) fn new(plan: &Plan) -> Result<Self, Misfit> {
        check_nucleotides(plan, "SAM").map(|()| Self(plan.pairing))
    }
}

pub(super) fn check_nucleotides(plan: &Plan, format: &'static str) -> Result<(), Misfit> {
    match plan.alphabet {
        Some(Alphabet::Dna) => Ok(()),
        Some(_) => Err(Misfit::Protein(format)),
        None => Err(Misfit::Text(format)),
    }
}

impl Formatter for Sam {
    fn needs(&self) -> Needs {
        Needs {
            paths: true,
            all_targets: true,
            ..Needs::default()
        }
    }

    fn has_keys(&self) -> bool {
        true
    }

    fn label(&self, name: &str) -> Option<String> {
        encoded(name, NOT_IN_QUERIES)
    }

    fn refusal(&self, entry: &Entry) -> Option<Misfit> {
        let length = entry.label_bytes().len();
        (length > LONGEST_NAME).then_some(Misfit::LongName(LONGEST_NAME, length))
    }

    fn settle_targets(&self, targets: &mut [Entry]) {
        let forbidden = match self.0 {
            Pairing::Cross | Pairing::Zip => NOT_IN_REFERENCES.to_vec(),
            Pairing::Triangle | Pairing::BothOrders => [NOT_IN_REFERENCES, NOT_IN_QUERIES].concat(),
        };
        for target in &mut *targets {
            target.rename(encoded(target.record.name(), &forbidden));
        }
        text::make_unique(targets, |a, b| a.letters() == b.letters());
    }

    fn header(&self, targets: &[Entry], out: &mut Vec<u8>) {
        out.extend_from_slice(b"@HD\tVN:1.6\tSO:unsorted\tGO:query\n");
        let mut listed = HashSet::new();
        for target in targets {
            if target.len() > 0 && listed.insert(target.label()) {
                out.extend(format!("@SQ\tSN:{}\tLN:{}\n", target.label(), target.len()).bytes());
            }
        }
        let version = env!("CARGO_PKG_VERSION");
        out.extend(format!("@PG\tID:seqcmp\tPN:seqcmp\tVN:{version}\n").bytes());
    }

    fn body(&self, group: &Group, out: &mut Vec<u8>) -> Result<(), Error> {
        if self.0 == Pairing::Triangle && group.index + 1 == group.targets.len() {
            // The last record of a file is a reference only.
            return Ok(());
        }
        let placed = group.hits().filter(HitView::is_placed);
        let Some(primary) = placed.min_by_key(|hit| Reverse(hit.merit())) else {
            if !group.shows_last() {
                return Ok(());
            }
            out.extend_from_slice(group.query.label_bytes());
            number::tabbed([UNMAPPED], out);
            out.extend_from_slice(b"\t*\t0\t0\t*");
            write_read(group.query, group.query.letters(), false, out);
            out.push(b'\n');
            return Ok(());
        };
        write_each(group, out, |hit, out| {
            let mut flag = SECONDARY * usize::from(!std::ptr::eq(hit.found, primary.found));
            hit.for_each_part(|part| {
                if part.is_placed() {
                    write_record(part, flag, out);
                    flag |= SUPPLEMENTARY;
                }
            });
        });
        Ok(())
    }
}

/// The name with each byte that SAM forbids as `%` and two hex digits, if that differs.
pub(super) fn encoded(name: &str, forbidden: &[u8]) -> Option<String> {
    let is_allowed = |(index, byte): (usize, u8)| {
        byte.is_ascii_graphic()
            && !forbidden.contains(&byte)
            && (index > 0 || !b"*=".contains(&byte))
    };
    if name.bytes().enumerate().all(is_allowed) {
        return name.is_empty().then(|| text::UNNAMED.into());
    }
    let written = |(index, byte)| {
        if is_allowed((index, byte)) {
            char::from(byte).to_string()
        } else {
            format!("%{byte:02X}")
        }
    };
    Some(name.bytes().enumerate().map(written).collect())
}

fn write_record(hit: &HitView, flag: usize, out: &mut Vec<u8>) {
    let flag = flag + REVERSE * usize::from(hit.is_reversed(Role::Query));
    out.extend_from_slice(hit.query.label_bytes());
    number::tabbed([flag], out);
    out.push(b'\t');
    out.extend_from_slice(hit.target.label_bytes());
    number::tabbed([hit.coordinates(Role::Target)[0], QUALITY], out);
    out.push(b'\t');

    let clip = |length: usize, out: &mut Vec<u8>| {
        if length > 0 {
            number::integer(length, out);
            out.push(b'S');
        }
    };
    let aligned = hit.aligned(Role::Query);
    clip(aligned.start, out);
    hit.alignment().write_cigar(out);
    clip(hit.query.len() - aligned.end, out);
    write_read(
        hit.query,
        hit.letters(Role::Query),
        hit.is_reversed(Role::Query),
        out,
    );

    // To samtools an unknown base differs even from itself, and a code from what it stands for.
    let unknown = (hit.letter_pairs(Operation::Match))
        .filter(|&(a, b)| matches!(a, 'N' | 'X') || !hit.plan.are_identical(a, b));
    let counts = hit.alignment().counts();
    let differences = counts.mismatches + counts.gaps + unknown.count();
    write_tags(hit, differences, out);
    out.push(b'\n');
}

/// The fields from RNEXT to QUAL.
fn write_read(query: &Entry, letters: Letters, reverse: bool, out: &mut Vec<u8>) {
    out.extend_from_slice(b"\t*\t0\t0\t");
    if query.len() == 0 {
        return out.extend_from_slice(b"*\t*");
    }
    let start = out.len();
    letters.write(0..letters.len(), out);
    // BAM has no code for U or X.
    for base in &mut out[start..] {
        *base = match *base {
            b'U' => b'T',
            b'X' => b'N',
            other => other,
        };
    }
    out.push(b'\t');
    match query.record.quality() {
        Some(quality) if reverse => out.extend(quality.iter().rev()),
        Some(quality) => out.extend_from_slice(quality),
        None => out.push(b'*'),
    }
}

/// `NM` and `AS`. As `AS` is a 32-bit integer, a score that is none goes into `sc` as well.
pub(super) fn write_tags(hit: &HitView, differences: usize, out: &mut Vec<u8>) {
    let score = hit.plan.merit(hit.found.score);
    let rounded = score.to_f64().round() as i32;
    out.extend_from_slice(b"\tNM:i:");
    number::integer(differences, out);
    out.extend_from_slice(b"\tAS:i:");
    number::integer(rounded, out);
    if Score::from(rounded) != score {
        out.extend_from_slice(b"\tsc:f:");
        number::score(score, out);
    }
}

/// Whether a record, as written here, places its query.
pub(crate) fn is_mapped(record: &[u8]) -> bool {
    split_at_flag(record).is_some_and(|(_, flag, _)| flag != UNMAPPED)
}

/// Copies a record that has turned out not to be its query's best.
pub(crate) fn write_as_secondary(record: &[u8], out: &mut dyn Write) -> io::Result<()> {
    match split_at_flag(record) {
        Some((name, flag, rest)) => write!(out, "{name}\t{}\t{rest}", flag | SECONDARY),
        None => out.write_all(record),
    }
}

/// A record's flag, between the fields before and after it.
fn split_at_flag(record: &[u8]) -> Option<(&str, usize, &str)> {
    let (name, rest) = str::from_utf8(record).ok()?.split_once('\t')?;
    let (flag, rest) = rest.split_once('\t')?;
    Some((name, flag.parse().ok()?, rest))
}
