//! What fits in the page, packed.
//!
//! The pairs are ranked: each sequence's nearest partners first, unless the question has its own order.
//! The table holds the first so many, fewer may have their alignment, and fewer again their plots.

use std::collections::BTreeMap;
use std::io::Read;

use base64::prelude::{BASE64_STANDARD, Engine};
use flate2::Compression;
use flate2::bufread::GzEncoder;
use rayon::prelude::*;

use super::plots::{change_table, pair_figures};
use crate::files::write::collection::{Collection, Kept, Question};
use crate::{Role, Strand};

const MOST_ROWS: usize = 200_000;

/// Plots are added while the page is below this size, in bytes.
const PAGE_BYTES: usize = 18_000_000;

/// The most bytes for paths with their sequences, and for plots.
const ALIGNMENT_BYTES: usize = 10_000_000;
const PLOT_BYTES: usize = 9_000_000;

/// About how much text is packed together. The script unpacks one block to show one pair.
const BLOCK_BYTES: usize = 1 << 17;

/// Plots take long beside the alignment of a similar pair. Their letters, with a fixed part for each, may
/// come to this many, and one more for every so many letters of the run's pairs.
const PLOTTED_LETTERS: usize = 400_000;
const LETTERS_A_PLOT: usize = 3000;
const ALIGNED_TO_PLOTTED: usize = 2000;

/// A hit in a longer target would be a speck in its dot plot.
const LONGEST_SEARCHED: usize = 20_000;

/// How many plots are drawn between two looks at the size.
const PLOTS_AT_ONCE: usize = 32;

/// Text as gzip, in base 64.
pub(super) fn packed(text: &str) -> String {
    let mut bytes = Vec::new();
    (GzEncoder::new(text.as_bytes(), Compression::new(2)).read_to_end(&mut bytes))
        .expect("memory takes any write");
    BASE64_STANDARD.encode(bytes)
}

/// One line of text for each of the first pairs.
#[derive(Default)]
pub(super) struct Shelf {
    /// Each block's packed lines, after the number of lines up to its end.
    pub(super) blocks: Vec<(usize, String)>,
    pub(super) lines: usize,
    bytes: usize,
    unpacked: String,
}

impl Shelf {
    fn push(&mut self, line: &str) {
        self.unpacked.extend([line, "\n"]);
        self.lines += 1;
        if self.unpacked.len() >= BLOCK_BYTES {
            self.pack();
        }
    }

    fn pack(&mut self) {
        if !self.unpacked.is_empty() {
            let block = packed(&std::mem::take(&mut self.unpacked));
            self.bytes += block.len();
            self.blocks.push((self.lines, block));
        }
    }
}

#[derive(Default)]
pub(super) struct Contents {
    /// A line for each listed pair: the numbers of its sequences, then its cells.
    pub(super) table: String,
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
        let hit = |kept: &&Kept| {
            let [query, target] = run.numbers(kept);
            format!("{query}\t{target}{}\n", kept.cells)
        };
        let mut contents = Self {
            table: packed(&String::from_iter(pairs.iter().map(hit))),
            listed: pairs.len(),
            ..Self::default()
        };
        let room = PAGE_BYTES.saturating_sub(taken + contents.table.len());
        // However large the rest, a tenth of its share is left for each.
        let share = |room: usize, most: usize| room.clamp(most / 10, most);
        let used = contents.add_alignments(run, &pairs, share(room, ALIGNMENT_BYTES));
        pairs.truncate(contents.paths.lines);
        contents.add_plots(run, &pairs, share(room.saturating_sub(used), PLOT_BYTES));
        contents
    }

    /// Returns the bytes used.
    fn add_alignments(&mut self, run: &Collection, pairs: &[&Kept], room: usize) -> usize {
        let mut letter_bytes = 0;
        for kept in pairs {
            if letter_bytes + self.paths.bytes >= room {
                break;
            }
            let [query, target] = run.numbers(kept);
            let mark = if kept.strand == Strand::Reverse {
                "-"
            } else {
                ""
            };
            let sides = [
                (
                    format!("{query}{mark}"),
                    run.queries[query].letters_of(kept.strand),
                ),
                (
                    target.to_string(),
                    run.targets[kept.pair.target as usize].letters(),
                ),
            ];
            let (target, has_place) = (sides[1].1, run.question.has_places());
            for (key, letters) in sides.into_iter().take(2 - usize::from(has_place)) {
                self.letters.entry(key).or_insert_with_key(|key| {
                    let text = packed(&String::from_iter(
                        (0..letters.len()).map(|at| letters.at(at)),
                    ));
                    letter_bytes += key.len() + text.len() + r#""":"","#.len();
                    text
                });
            }
            match has_place {
                true => self.paths.push(&format!(
                    "{}\t{}",
                    kept.path,
                    String::from_iter(kept.span(Role::Target).map(|at| target.at(at)))
                )),
                false => self.paths.push(&kept.path),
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
    let mut pairs = Vec::from_iter(run.pairs.iter().map(|kept| (0, kept)));
    let identity = |kept: &Kept| kept.identity.unwrap_or(-1.0);
    pairs.par_sort_by(|a, b| identity(b.1).total_cmp(&identity(a.1)));
    let mut better = vec![0_usize; run.sequences().count()];
    for (rank, kept) in &mut pairs {
        let [query, target] = run.numbers(kept);
        *rank = better[query].min(better[target]);
        better[query] += 1;
        better[target] += 1;
    }
    pairs.par_sort_by_key(|&(rank, _)| rank);
    pairs.into_iter().map(|(_, kept)| kept).collect()
}
