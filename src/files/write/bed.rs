//! Stretches of even divergence, as BED on the target.

use super::formatter::Formatter;
use super::rows::write_each;
use super::text;
use crate::Error;
use crate::analysis::regions::{Profile, Regions};
use crate::comparison::view::Group;

/// The six standard fields of BED, then six of our own.
pub(crate) struct Bed {
    pub(crate) penalty: Option<f64>,
}

impl Formatter for Bed {
    fn label(&self, name: &str) -> Option<String> {
        // Readers take a line that opens with # for a comment.
        let uncommented = name.strip_prefix('#').map(|rest| format!("_{rest}"));
        text::word(uncommented.as_deref().unwrap_or(name), &[]).or(uncommented)
    }

    fn body(&self, group: &Group, out: &mut Vec<u8>) -> Result<(), Error> {
        write_each(group, out, |hit, out| {
            let Regions { list, penalty } = Regions::of(hit, &Profile::of(hit), self.penalty);
            for region in list {
                let fields = [
                    hit.target.label().into(),
                    region.target.start.to_string(),
                    region.target.end.to_string(),
                    hit.query.label().into(),
                    format!("{:.0}", 1000.0 * region.divergence()),
                    hit.found.strand.to_string(),
                    region.query.start.to_string(),
                    region.query.end.to_string(),
                    region.columns.len().to_string(),
                    region.differences.to_string(),
                    format!("{:.5}", region.slope),
                    penalty.to_string(),
                ];
                out.extend(fields.join("\t").bytes().chain(*b"\n"));
            }
        });
        Ok(())
    }
}
