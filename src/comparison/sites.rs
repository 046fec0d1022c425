//! The sites of a window's patterns in its targets.

use std::ops::Range;
use std::sync::OnceLock;

use super::entry::Entry;
use super::plan::Plan;
use super::view::Found;
use super::window::Window;
use crate::Strand;
use crate::engine::batch::Pair;
use crate::engine::monitor::Monitor;
use crate::engine::sites::{Finder, Target};

/// Keeps the finder of all patterns from one chunk of targets to the next.
#[derive(Default)]
pub(super) struct Finders(OnceLock<Finder>);

impl Finders {
    /// In the order of the pairs, and within one by position.
    pub(super) fn sites(&self, window: &Window, monitor: &dyn Monitor) -> Vec<Found> {
        let (mut found, mut rest) = (Vec::new(), window.range.clone());
        // Neighbouring queries have the same targets, but at the edges of a shard.
        while !rest.is_empty() && window.plan.max_distance() >= 0 {
            let targets = window.targets_of(rest.start);
            let count = (rest
                .clone()
                .take_while(|&query| window.targets_of(query) == targets))
            .count();
            for targets in targets.into_iter().filter(|targets| !targets.is_empty()) {
                self.add(
                    window,
                    [rest.start..rest.start + count, targets],
                    monitor,
                    &mut found,
                );
            }
            rest.start += count;
        }
        let place = |found: &Found| {
            found
                .alignment
                .as_ref()
                .map(|path| (path.target.start, path.target.end))
        };
        found.sort_by(|a, b| {
            (a.pair.numbers().cmp(&b.pair.numbers())).then_with(|| place(a).cmp(&place(b)))
        });
        found
    }

    /// Adds the sites for some of a window's queries and some of its targets.
    fn add(
        &self,
        window: &Window,
        ranges: [Range<usize>; 2],
        monitor: &dyn Monitor,
        found: &mut Vec<Found>,
    ) {
        let plan = &window.plan;
        let [all_patterns, all_targets] =
            plan.by_role([&window.queries.entries, &window.targets.entries]);
        let [patterns, targets] = plan.by_role(ranges);
        let strands = plan.options.strands();
        let new = || finder(plan, &all_patterns[patterns.clone()], strands);
        let own;
        let finder = if plan.is_transposed && patterns.len() == all_patterns.len() {
            self.0.get_or_init(new)
        } else {
            own = new();
            &own
        };
        let listed = Vec::from_iter(all_targets[targets.clone()].iter().map(|entry| Target {
            letters: entry.record.letters(),
            is_circle: entry.is_circle(),
        }));
        let monitor = PerPair {
            monitor,
            strands: strands.len() as u64,
        };
        found.extend(finder.find(&listed, &monitor).into_iter().map(|site| {
            let (pattern, strand) = (
                site.pattern as usize / strands.len(),
                site.pattern as usize % strands.len(),
            );
            let [query, target] = plan.by_role([
                (patterns.start + pattern) as u32,
                targets.start as u32 + site.target,
            ]);
            Found::new(
                Pair { query, target },
                strands[strand],
                (site.distance as i32).into(),
                Some(site.alignment),
            )
        }));
    }
}

fn finder(plan: &Plan, patterns: &[Entry], strands: &[Strand]) -> Finder {
    let listed = patterns.iter().flat_map(|entry| {
        (strands.iter()).map(|&strand| entry.letters_of(strand).residues(0..entry.len())[0])
    });
    Finder::new(
        plan.aligner.alphabet(),
        &Vec::from_iter(listed),
        plan.max_distance() as usize,
    )
}

/// Counts the two strands of a pair once.
struct PerPair<'a> {
    monitor: &'a dyn Monitor,
    strands: u64,
}

impl Monitor for PerPair<'_> {
    fn advance(&self, cells: u64) {
        self.monitor.advance(cells / self.strands);
    }

    fn is_cancelled(&self) -> bool {
        self.monitor.is_cancelled()
    }
}
