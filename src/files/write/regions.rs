//! Stretches of even divergence, as BED on the target.

use super::bed;
use super::formatter::Formatter;
use super::rows::write_each;
use super::text;
use crate::Error;
use crate::analysis::regions::{Profile, Regions};
use crate::comparison::entry::Entry;
use crate::comparison::view::Group;

/// The six standard fields of BED, then six of our own.
pub(crate) struct RegionLines {
    pub(crate) penalty: Option<f64>,
}

impl Formatter for RegionLines {
    fn label(&self, name: &str) -> Option<String> {
        let uncommented = name.strip_prefix('#').map(|rest| format!("_{rest}"));
        text::word(uncommented.as_deref().unwrap_or(name), &[]).or(uncommented)
    }

    fn settle_targets(&self, targets: &mut [Entry]) {
        bed::disarm(targets);
    }

    fn has_keys(&self) -> bool {
        true
    }

    fn body(&self, group: &Group, out: &mut Vec<u8>) -> Result<(), Error> {
        write_each(group, out, |hit, out| {
            let Regions { list, penalty } = Regions::of(hit, &Profile::of(hit), self.penalty);
            for region in list {
                let Some(interval) = bed::interval(region.target.clone(), hit.target.len()) else {
                    continue;
                };
                let fields = [
                    hit.target.label().into(),
                    interval.start.to_string(),
                    interval.end.to_string(),
                    hit.query.label().into(),
                    format!("{:.0}", 1000.0 * region.divergence()),
                    hit.found.strand.to_string(),
                    region.query.start.to_string(),
                    region.query.end.to_string(),
                    (region.columns.len() - region.unknown).to_string(),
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
