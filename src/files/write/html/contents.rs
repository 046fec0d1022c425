//! What fits in the page, packed.
//!
//! The pairs are ranked: each sequence's nearest partners first, unless the question has its own order.
//! The table holds the first so many, fewer may have their alignment, and fewer again their plots.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use rayon::prelude::*;

use super::packing::{Shelf, packed};
use super::plots::{change_table, pair_figures};
use crate::comparison::pairing::Pairing;
use crate::files::write::collection::{Collection, Kept, Question};
use crate::files::write::figure::HeatMap;
use crate::files::write::number;
use crate::{Role, Strand};

const MOST_ROWS: usize = 200_000;
const ROWS_A_BLOCK: usize = 4096;

/// The most pairs whose identities are all in the page, at about 3 bytes each.
const MOST_IN_GRID: usize = 2_000_000;

/// Plots are added while the page is below this size, in bytes.
const PAGE_BYTES: usize = 18_000_000;

/// The most bytes for paths with their sequences, and for plots.
const ALIGNMENT_BYTES: usize = 10_000_000;
const PLOT_BYTES: usize = 9_000_000;

/// Plots take long beside the alignment of a similar pair. Their letters, with a fixed part for each, may
/// come to this many, and one more for every so many letters of the run's pairs.
const PLOTTED_LETTERS: usize = 400_000;
const LETTERS_A_PLOT: usize = 3000;
const ALIGNED_TO_PLOTTED: usize = 2000;

/// A hit in a longer target would be a speck in its dot plot.
const LONGEST_SEARCHED: usize = 20_000;

/// How many plots are drawn between two looks at the size.
const PLOTS_AT_ONCE: usize = 32;

#[derive(Default)]
pub(super) struct Contents {
    /// In blocks, a line for each listed pair: the numbers of its sequences, then its cells.
    pub(super) table: Vec<String>,
    pub(super) listed: usize,
    /// By the number of the sequence, with `-` after it for the reverse complement. A hit that has a
    /// place has its part of the target after its path instead.
    pub(super) letters: BTreeMap<String, String>,
    pub(super) paths: Shelf,
    pub(super) plots: Shelf,
}

impl Contents {
    /// `taken` bytes of the page are used already.
    pub(super) fn of(run: &Collection, taken: usize) -> Self {
        let mut pairs = ranked(run);
        pairs.truncate(MOST_ROWS);
        let block = |pairs: &[&Kept]| {
            let mut lines = Vec::new();
            for kept in pairs {
                let [query, target] = run.numbers(kept);
                number::integer(query, &mut lines);
                number::tabbed([target], &mut lines);
                lines.extend_from_slice(kept.cells().as_bytes());
                lines.push(b'\n');
            }
            packed(lines)
        };
        let mut contents = Self {
            table: pairs.par_chunks(ROWS_A_BLOCK).map(block).collect(),
            listed: pairs.len(),
            ..Self::default()
        };
        let table_bytes: usize = contents.table.iter().map(String::len).sum();
        let room = PAGE_BYTES.saturating_sub(taken + table_bytes);
        // However large the rest, a tenth of its share is left for each.
        let share = |room: usize, most: usize| room.clamp(most / 10, most);
        let used = contents.add_alignments(run, &pairs, share(room, ALIGNMENT_BYTES));
        pairs.truncate(contents.paths.lines);
        contents.add_plots(run, &pairs, share(room.saturating_sub(used), PLOT_BYTES));
        contents
    }

    /// Returns the bytes used.
    fn add_alignments(&mut self, run: &Collection, pairs: &[&Kept], room: usize) -> usize {
        let (mut letter_bytes, has_place) = (0, run.question.has_places());
        let mut is_new = vec![[true; 2]; run.sequences().count()];
        for kept in pairs {
            if letter_bytes + self.paths.bytes >= room {
                break;
            }
            let [query, number] = run.numbers(kept);
            let target = &run.targets[kept.pair.target as usize];
            let sides = [
                (query, &run.queries[query], kept.strand),
                (number, target, Strand::Forward),
            ];
            for &(number, entry, strand) in &sides[..2 - usize::from(has_place)] {
                let is_reversed = usize::from(strand == Strand::Reverse);
                if std::mem::take(&mut is_new[number][is_reversed]) {
                    let key = format!("{number}{}", ["", "-"][is_reversed]);
                    let mut letters = Vec::new();
                    entry.letters_of(strand).write(0..entry.len(), &mut letters);
                    let text = packed(letters);
                    letter_bytes += key.len() + text.len() + r#""":"","#.len();
                    self.letters.insert(key, text);
                }
            }
            match has_place {
                true => self.paths.push(&format!(
                    "{}\t{}",
                    kept.path(),
                    String::from_iter(kept.span(Role::Target).map(|at| target.letters().at(at)))
                )),
                false => self.paths.push(kept.path()),
            }
        }
        self.paths.pack();
        letter_bytes + self.paths.bytes
    }

    fn add_plots(&mut self, run: &Collection, pairs: &[&Kept], room: usize) {
        let letters = |kept: &Kept| {
            let [query, target] = kept.pair.numbers();
            run.queries[query].len() + run.targets[target].len()
        };
        let has_plots = |kept: &Kept| {
            run.question == Question::Pairs
                || (run.question == Question::Search && letters(kept) <= LONGEST_SEARCHED)
        };
        let mut left =
            PLOTTED_LETTERS + run.pairs.iter().map(letters).sum::<usize>() / ALIGNED_TO_PLOTTED;
        let affordable = pairs.iter().take_while(|kept| {
            let cost = if has_plots(kept) {
                letters(kept) + LETTERS_A_PLOT
            } else {
                0
            };
            let before = left;
            left = left.saturating_sub(cost);
            before > 0
        });
        for some in pairs[..affordable.count()].chunks(PLOTS_AT_ONCE) {
            let drawn = some.par_iter().map(|kept| match run.question {
                Question::Mutations => change_table(&kept.changes),
                _ if has_plots(kept) => {
                    run.with_hit(kept, |hit| pair_figures(hit, run.style.region_penalty))
                }
                _ => String::new(),
            });
            for markup in drawn.collect::<Vec<_>>() {
                if self.plots.bytes >= room {
                    return self.plots.pack();
                }
                self.plots.push(&markup);
            }
        }
        self.plots.pack();
    }
}

/// Every sequence's best pair by identity, then every sequence's second best, and so on.
fn ranked<'a>(run: &'a Collection) -> Vec<&'a Kept> {
    if run.question != Question::Pairs {
        return Vec::from_iter(&run.pairs);
    }
    // Sorting looks at no pair, which would be a wait for memory each time.
    let keyed = |(index, kept): (u32, &Kept)| {
        let identity = kept.percent().map_or(0, |percent| percent.to_bits() + 1);
        (
            Reverse(identity),
            index,
            run.numbers(kept).map(|number| number as u32),
        )
    };
    let mut by_identity = Vec::from_iter((0..).zip(&run.pairs).map(keyed));
    by_identity.par_sort_unstable_by_key(|&(identity, index, _)| (identity, index));
    let mut better = vec![0_usize; run.sequences().count()];
    let mut by_rank: Vec<Vec<&Kept>> = Vec::new();
    for (_, index, sides) in by_identity {
        let [query, target] = sides.map(|number| number as usize);
        let rank = better[query].min(better[target]);
        by_rank.resize_with(by_rank.len().max(rank + 1), Vec::new);
        by_rank[rank].push(&run.pairs[index as usize]);
        better[query] += 1;
        better[target] += 1;
    }
    by_rank.concat()
}

/// For the reader's thresholds, every cell of the heat map: 1 more than its identity in thousandths
/// of a percent, or 0. All lowest bytes come first, and all third ones last, which packs best.
pub(super) fn grid(run: &Collection, heat_map: &HeatMap) -> Option<String> {
    if !run.plan.options.skip_unknown || run.pairs.len() > MOST_IN_GRID {
        return None;
    }
    let [rows, columns] = heat_map.order();
    let [row_of, column_of] = [(rows, run.queries), (columns, run.targets)].map(|(shown, all)| {
        let mut places = vec![0; all.len()];
        (0..)
            .zip(shown)
            .for_each(|(place, &index)| places[index] = place);
        places
    });
    let cells = rows.len() * columns.len();
    let mut bytes = vec![0; 3 * cells];
    let mut put = |[row, column]: [usize; 2], value: u64| {
        for (plane, byte) in bytes.chunks_exact_mut(cells).zip((value + 1).to_le_bytes()) {
            plane[row * columns.len() + column] = byte;
        }
    };
    for kept in &run.pairs {
        let [query, target] = kept.pair.numbers();
        let mut place: [usize; 2] = [row_of[query], column_of[target]];
        if run.plan.pairing == Pairing::Triangle {
            place.sort_unstable();
        }
        if let Some(identity) = kept.identity {
            put(place, identity.rounded(number::PERCENT));
        }
    }
    for (row, &query) in rows.iter().enumerate() {
        if run.plan.pairing.is_one_set() && run.has_own_identity(&run.queries[query]) {
            put([row; 2], number::PERCENT);
        }
    }
    Some(packed(bytes))
}
