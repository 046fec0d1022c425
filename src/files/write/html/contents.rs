//! What fits in the page, packed.
//!
//! The pairs are ranked, each sequence's nearest partners first. The table holds the first so many,
//! fewer may have their alignment, and fewer again their plots.

use std::collections::BTreeMap;
use std::io::Read;

use base64::prelude::{BASE64_STANDARD, Engine};
use flate2::Compression;
use flate2::bufread::GzEncoder;
use rayon::prelude::*;

use super::plots::pair_figures;
use crate::Strand;
use crate::files::write::collection::{Collection, Kept};

const MOST_ROWS: usize = 200_000;

/// Plots are added while the page is below this size, in bytes.
const PAGE_BYTES: usize = 18_000_000;

/// The most bytes for paths with their sequences, and for plots.
const ALIGNMENT_BYTES: usize = 10_000_000;
const PLOT_BYTES: usize = 9_000_000;

/// About how much text is packed together. The script unpacks one block to show one pair.
const BLOCK_BYTES: usize = 1 << 17;

/// How many plots are drawn between two looks at the size.
const PLOTS_AT_ONCE: usize = 32;

/// Text as gzip, in base 64.
pub(super) fn packed(text: &str) -> String {
    let mut bytes = Vec::new();
    (GzEncoder::new(text.as_bytes(), Compression::default()).read_to_end(&mut bytes))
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
    /// By the number of the sequence, with `-` after it for the reverse complement.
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
            for (key, letters) in sides {
                self.letters.entry(key).or_insert_with_key(|key| {
                    let text = packed(&String::from_iter(
                        (0..letters.len()).map(|at| letters.at(at)),
                    ));
                    letter_bytes += key.len() + text.len() + r#""":"","#.len();
                    text
                });
            }
            self.paths.push(&kept.path);
        }
        self.paths.pack();
        letter_bytes + self.paths.bytes
    }

    fn add_plots(&mut self, run: &Collection, pairs: &[&Kept], room: usize) {
        for some in pairs.chunks(PLOTS_AT_ONCE) {
            let drawn = some
                .par_iter()
                .map(|kept| run.with_hit(kept, |hit| pair_figures(hit, run.style.region_penalty)));
            for markup in drawn.collect::<Vec<_>>() {
                if self.plots.bytes >= room {
                    return;
                }
                self.plots.push(&markup);
            }
        }
        self.plots.pack();
    }
}

/// Every sequence's best pair by identity, then every sequence's second best, and so on.
fn ranked<'a>(run: &'a Collection) -> Vec<&'a Kept> {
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
