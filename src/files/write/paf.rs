//! PAF: twelve columns, with coordinates from 0 and open at the end, and SAM's tags.

use super::formatter::Formatter;
use super::rows::write_placed;
use super::{number, sam, text};
use crate::comparison::view::{Group, HitView};
use crate::{Error, Role};

/// The mapping quality that stands for "not available".
const NO_QUALITY: usize = 255;

pub(crate) struct Paf;

impl Formatter for Paf {
    fn label(&self, name: &str) -> Option<String> {
        text::word(name, &[])
    }

    fn body(&self, group: &Group, out: &mut Vec<u8>) -> Result<(), Error> {
        write_placed(group, out, write_line);
        Ok(())
    }
}

fn write_line(hit: &HitView, out: &mut Vec<u8>) {
    let write_side = |role, out: &mut Vec<u8>| {
        let (entry, span) = (hit.entry(role), hit.span(role));
        out.extend_from_slice(entry.label_bytes());
        number::tabbed([entry.len(), span.start, span.end], out);
    };
    let counts = hit.alignment().counts();
    write_side(Role::Query, out);
    out.extend([b'\t', hit.found.strand.symbol(), b'\t']);
    write_side(Role::Target, out);
    number::tabbed([counts.matches, counts.length, NO_QUALITY], out);
    sam::write_tags(hit, counts.mismatches + counts.gaps, out);
    out.extend_from_slice(b"\ttp:A:P\tcg:Z:");
    hit.alignment().write_cigar(out);
    out.push(b'\n');
}
