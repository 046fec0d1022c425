//! The twelve columns of BLAST's `-outfmt 6`, without a header.

use super::formatter::Formatter;
use super::rows::write_placed;
use super::{number, text};
use crate::comparison::plan::Plan;
use crate::comparison::view::{Group, HitView};
use crate::values::fraction::Fraction;
use crate::{Error, Misfit, Role};

pub(crate) struct Blast6;

impl Blast6 {
    pub(crate) fn new(plan: &Plan) -> Result<Self, Misfit> {
        (plan.options.max_evalue.map(|_| Self))
            .ok_or(Misfit::ForeignColumn("evalue", "seqcmp search"))
    }
}

impl Formatter for Blast6 {
    fn label(&self, name: &str) -> Option<String> {
        // Readers take a line that opens with # for a comment.
        let word = text::word(name, &[]);
        let label = word.as_deref().unwrap_or(name);
        (label.starts_with('#').then(|| format!("_{label}")))
            .or_else(|| text::cell(label))
            .or(word.clone())
    }

    fn body(&self, group: &Group, out: &mut Vec<u8>) -> Result<(), Error> {
        write_placed(group, out, write_line);
        Ok(())
    }
}

/// On the reverse strand, BLAST lets the target's positions run downwards.
fn write_line(hit: &HitView, out: &mut Vec<u8>) {
    let (counts, mut target) = (hit.alignment().counts(), hit.coordinates(Role::Target));
    if hit.is_reversed(Role::Query) {
        target.reverse();
    }
    for entry in [hit.query, hit.target] {
        out.extend_from_slice(entry.label_bytes());
        out.push(b'\t');
    }
    number::percent(Fraction::new(counts.matches, counts.length), out);
    number::tabbed([counts.length, counts.mismatches, counts.gap_opens], out);
    number::tabbed(hit.coordinates(Role::Query), out);
    number::tabbed(target, out);
    out.push(b'\t');
    number::evalue(hit.evalue(), out);
    out.push(b'\t');
    number::tenths(hit.bits(), out);
    out.push(b'\n');
}
