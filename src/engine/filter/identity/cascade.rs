//! Runs the bounds in turn, the cheapest first.

use std::ops::Range;

use rayon::prelude::*;

use super::limits::{Rule, Size};
use super::packed::Packed;
use super::seeds::{Grams, Hits, SLAB, Slab};
use super::table::{self, Candidate};
use crate::engine::kernel::Level;

/// An index of targets that finds all those with which a query may reach an identity.
pub(crate) struct IdentityFilter {
    level: Level,
    rule: Rule,
    targets: Packed,
    sizes: Vec<Size>,
    q: Option<usize>,
    /// The blocks of each [`SLAB`] targets, where they are of use.
    slabs: Vec<Option<Slab>>,
}

/// One thread's buffers.
#[derive(Default)]
pub(crate) struct Scratch {
    grams: Grams,
    hits: Vec<Hits>,
}

impl IdentityFilter {
    pub(super) fn build(level: Level, rule: Rule, q: Option<usize>, targets: &[&[u8]]) -> Self {
        let slabs = targets.par_chunks(SLAB);
        Self {
            level,
            rule,
            targets: Packed::new(targets),
            sizes: targets.iter().map(|codes| rule.size(codes)).collect(),
            q,
            slabs: slabs.map(|targets| Slab::new(&rule, q?, targets)).collect(),
        }
    }

    /// Appends the targets `among` these that may pass with `query`, in rising order.
    pub(crate) fn find(
        &self,
        query: &[u8],
        among: Range<usize>,
        scratch: &mut Scratch,
        found: &mut Vec<u32>,
    ) {
        let (rule, size, first_found) = (&self.rule, self.rule.size(query), found.len());
        if let Some(q) = self.q {
            scratch.grams.set(rule, q, query);
        }
        let mut candidates = Vec::new();
        for (base, slab) in (0..).step_by(SLAB).zip(&self.slabs) {
            let targets = among.start.max(base)..among.end.min(base + SLAB).min(self.sizes.len());
            if targets.is_empty() {
                continue;
            }
            let Scratch { grams, hits } = scratch;
            let slab = (slab.as_ref()).filter(|slab| slab.count(grams, targets.start - base, hits));
            for (index, target) in targets.enumerate() {
                let sizes = [size, self.sizes[target]];
                let Some(mut limits) = rule.limits(size, sizes[1]) else {
                    continue;
                };
                if let Some(slab) = slab {
                    let left_out = slab.left_out(target - base);
                    match grams.band(rule, &limits, sizes, left_out, &hits[index]) {
                        Some(band) => limits.band = band,
                        None => continue,
                    }
                }
                candidates.push(Candidate {
                    target: target as u32,
                    codes: self.targets.get(target),
                    has_uncalled: sizes[1].uncalled > 0,
                    limits,
                });
            }
            // Candidates wait for those of later slabs, to fill the lanes, but not without bound.
            if candidates.len() >= SLAB {
                table::keep(self.level, rule, query, &mut candidates, found);
                candidates.clear();
            }
        }
        if !candidates.is_empty() {
            table::keep(self.level, rule, query, &mut candidates, found);
        }
        found[first_found..].sort_unstable();
    }
}
