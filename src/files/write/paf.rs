//! PAF: twelve columns, with coordinates from 0 and open at the end, and SAM's tags.

use super::row::Side;
use super::{Group, Report, Setup, number, sam, text};

pub(super) struct Paf<'a>(pub(super) &'a Setup);

impl Report for Paf<'_> {
    fn label(&self, name: &str) -> Option<String> {
        text::word(name, &[])
    }

    fn body(&self, group: &Group, out: &mut Vec<u8>) -> Result<(), String> {
        group.write_rows(out, |row, out| {
            if !row.is_placed() {
                return;
            }
            let write_side = |side, out: &mut Vec<u8>| {
                let (entry, span) = (row.entry(side), row.span(side));
                out.extend_from_slice(entry.label().as_bytes());
                number::tabbed([entry.len(), span.start, span.end], out);
            };
            let counts = row.counts();
            write_side(Side::Query, out);
            out.extend([b'\t', row.strand(), b'\t']);
            write_side(Side::Target, out);
            number::tabbed([counts.matches, counts.length, sam::NO_QUALITY], out);
            sam::write_tags(self.0, row.hit.score, counts.mismatches + counts.gaps, out);
            out.extend_from_slice(b"\tcg:Z:");
            row.alignment().write_cigar(out);
            out.push(b'\n');
        });
        Ok(())
    }
}
