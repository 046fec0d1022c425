//! Every site of many patterns in many targets, within some number of edits.
//!
//! The targets are cut into chunks. In each, a filter names candidates and Myers' recurrence keeps
//! the *valleys*: runs of ends within the distance. The valleys of all chunks are then joined, and
//! their sites are chosen from the target itself, so no result depends on a chunk or on a filter.
//! An *end* is the index of a last letter. `docs/sites-method.md` has the definition and the proofs.

mod chunk;
mod group;
mod index;
mod keys;
mod letters;
mod minima;
mod path;
mod patterns;
mod plan;
mod scan;
mod screen;
mod table;
mod target;
#[cfg(test)]
mod tests;
mod verify;

use rayon::prelude::*;

use self::group::Group;
pub(crate) use self::minima::Site;
use self::minima::{Chooser, joined};
use self::patterns::Patterns;
use self::plan::Tuning;
pub(crate) use self::target::Target;
use super::monitor::Monitor;
use crate::Alphabet;

/// Patterns, prepared once for any number of targets.
pub(crate) struct Finder {
    patterns: Patterns,
    groups: Vec<Group>,
}

impl Finder {
    /// Patterns are upper-case letters of the alphabet, and longer than `max_distance`.
    pub(crate) fn new(alphabet: Alphabet, patterns: &[&[u8]], max_distance: usize) -> Self {
        Self::tuned(
            Patterns::new(alphabet, patterns, max_distance),
            Tuning::default(),
        )
    }

    fn tuned(patterns: Patterns, tuning: Tuning) -> Self {
        let groups = Group::all(&patterns, tuning);
        Self { patterns, groups }
    }

    /// The sites by target, then pattern, then end. Runs on the current pool of threads.
    pub(crate) fn find(&self, targets: &[Target], monitor: &dyn Monitor) -> Vec<Site> {
        let valleys = (self.groups.par_iter())
            .flat_map(|group| group.valleys(&self.patterns, targets, monitor))
            .collect();
        let valleys = joined(valleys, targets);
        let mut sites: Vec<(usize, Site)> = (valleys.par_iter())
            .fold(
                || Chooser::new(&self.patterns, monitor),
                |mut chooser, valley| {
                    chooser.choose(valley, &targets[valley.target as usize]);
                    chooser
                },
            )
            .flat_map_iter(Chooser::into_sites)
            .collect();
        // Only the sites around an origin are out of order.
        sites.sort_by_key(|(end, site)| (site.target, site.pattern, *end));
        sites.into_iter().map(|(_, site)| site).collect()
    }
}
