//! `--shard`: the run loop for one share of the pairs, which ends in a shard file.

use std::collections::VecDeque;
use std::io::Write;
use std::ops::Range;
use std::sync::Arc;

use super::share::Share;
use super::survey::{self, Survey};
use super::{Job, Window};
use crate::batch::selection::{Hit, merit};
use crate::batch::shard::{Shard, Stretch};
use crate::batch::{Pair, Pairing, in_order};
use crate::cli::Failure;
use crate::cli::options::Options;
use crate::cli::sequences::Sequences;
use crate::cli::source::{Chunk, Source};
use crate::output::Output;
use crate::report::Format;
use crate::shard_file::{Block, Header, Kind, Run, Writer};

/// The formats that `seqcmp merge` can put together.
const MERGEABLE: [Format; 10] = {
    use Format::*;
    [
        Tsv, Pair, Sam, Paf, Fasta, Jsonl, Matrix, Phylip, Table, Regions,
    ]
};

/// The blocks of a window, or why there are none.
type Blocks = Result<Vec<Block>, String>;

impl<'a> Job<'a> {
    pub(in crate::cli) fn compare_shard(
        &self,
        shard: Shard,
        options: &Options,
        input: (Source<'a>, Chunk),
        output: Output,
    ) -> Result<(), Failure> {
        if !MERGEABLE.contains(&self.format) {
            return Err(Failure::Usage(format!(
                "--format {} shows a whole run at once, so it takes no --shard",
                self.format.name()
            )));
        }
        let blank = Survey::new(self.setup.pairing, self.adds_diagonal());
        let reopen = || Source::open(options, self.format.lists_targets(), self.notes);
        let mut share = Share::new(shard, blank, input, &options.files(), reopen)?;
        let cells = shard.cells(share.whole.cells);
        let passes = f64::from(self.setup.selection.passes(self.detail));
        (self.progress).expect((cells.end - cells.start) as f64 * passes);
        let header = Header {
            shard,
            run: self.run(&share.whole),
        };

        let (first, stretch) = share.read()?;
        let (queries, targets) = self.prepare(first, None)?;
        let held = (self.setup.pairing != Pairing::Zip).then(|| Arc::clone(&targets));
        let opening = self.header(&targets.entries);
        let mut waiting = self.windows_within(&stretch, (queries, targets));
        let mut next_window = || {
            while waiting.is_empty()
                && let Some((chunk, stretch)) = share.next()?
            {
                waiting = self.windows_within(&stretch, self.prepare(chunk, held.clone())?);
            }
            Ok(waiting.pop_front())
        };
        let windows = std::iter::from_fn(|| next_window().transpose());
        self.write_shard(&header, opening, windows, output)
    }

    fn run(&self, whole: &Survey) -> Run {
        Run {
            program: env!("CARGO_PKG_VERSION").into(),
            inputs: whole.inputs(),
            options: survey::options(self.setup, self.format),
            format: self.format.name(),
            mirror: self.format.has_diagonal() && self.setup.pairing == Pairing::Triangle,
            top: self.setup.selection.top.unwrap_or(0),
        }
    }

    /// The windows of a single run, as far as they reach into the stretch.
    fn windows_within(
        &self,
        stretch: &Stretch,
        (queries, targets): (Arc<Sequences>, Arc<Sequences>),
    ) -> VecDeque<(Window, Stretch)> {
        let own = stretch.queries();
        let clipped = |window: Window| {
            let range = window.range.start.max(own.start)..window.range.end.min(own.end);
            (!range.is_empty()).then(|| (Window { range, ..window }, stretch.clone()))
        };
        let windows = self.windows(&queries, &targets).into_iter();
        windows.filter_map(clipped).collect()
    }

    fn write_shard(
        &self,
        header: &Header,
        opening: Vec<u8>,
        windows: impl Iterator<Item = Result<(Window, Stretch), Failure>>,
        mut output: Output,
    ) -> Result<(), Failure> {
        let mut writer = Writer::default();
        // Flushed, so that an output that cannot be written fails before the work.
        (writer.header(header, &mut output))
            .and_then(|()| output.flush())
            .map_err(|cause| output.error(cause))?;
        let mut write = |blocks: Blocks| {
            let blocks = blocks.map_err(Failure::Data)?;
            let written = (blocks.iter()).try_for_each(|block| writer.block(block, &mut output));
            written.map_err(|cause| Failure::from(output.error(cause)).at_once(self.notes))
        };
        if header.shard.number == 1 {
            write(Ok(vec![Kind::Text.with(opening)]))?;
        }
        let work = |(window, stretch)| self.blocks(&window, &stretch);
        (self.progress).during(self.notes, || {
            in_order(&self.pool, windows, work, &mut write)
        })?;
        if header.shard.number == header.shard.count {
            let mut footer = Vec::new();
            self.report.footer(&mut footer);
            write(Ok(vec![Kind::Text.with(footer)]))?;
        }
        (writer.end(&mut output)).map_err(|cause| output.error(cause))?;
        Ok(output.finish()?)
    }

    fn blocks(&self, window: &Window, stretch: &Stretch) -> Blocks {
        let mut pairs = self.pairs(window);
        pairs.retain(|&pair| stretch.contains(pair));
        let hits = self.hits(window, &pairs);
        let (queries, targets) = (&window.queries.entries, &window.targets.entries);

        // Only the first query and the last can be cut, so there are three runs at the most.
        let is_cut = |query| stretch.lacks_start_of(query) || stretch.lacks_end_of(query);
        let numbers = Vec::from_iter(window.range.clone());
        let mut blocks = Vec::new();
        for run in numbers.chunk_by(|&a, &b| !is_cut(a) && !is_cut(b)) {
            let (query, range) = (run[0], run[0]..run[0] + run.len());
            let hits = of_queries(&hits, &range, |hit| hit.pair);
            let competes = self.setup.selection.top.is_some() || self.format == Format::Sam;
            if is_cut(query) && self.format.has_diagonal() {
                let pairs = of_queries(&pairs, &range, |&pair| pair);
                blocks.push(Kind::Body.with(self.cells_of(window, stretch, pairs, hits)?));
            } else if is_cut(query) && competes {
                let body = |hits| self.bodies(queries, range.clone(), targets, hits);
                for hit in hits.chunks(1) {
                    let merit = merit(&self.setup.aligner, hit[0].score).millionths();
                    blocks.push(Kind::Hit { merit }.with(body(hit)?.concat()));
                }
                if !stretch.lacks_end_of(query) {
                    blocks.push(Kind::Close.with(body(&[])?.concat()));
                }
            } else {
                let pieces = self.bodies(queries, range, targets, hits)?;
                blocks.extend(pieces.into_iter().map(|piece| Kind::Body.with(piece)));
            }
        }
        Ok(blocks)
    }

    /// The part of a matrix's line that some `pairs` of one query make up.
    fn cells_of(
        &self,
        window: &Window,
        stretch: &Stretch,
        pairs: &[Pair],
        hits: &[Hit],
    ) -> Result<Vec<u8>, String> {
        let (query, first) = (pairs[0].query as usize, pairs[0].target);
        // Written as the only line of a matrix that has just these targets.
        let line = |targets, hits| {
            let pieces = self.bodies(&window.queries.entries[query..], 0..1, targets, hits);
            pieces.map(|pieces| pieces.concat())
        };
        let renumbered = Vec::from_iter(hits.iter().map(|hit| Hit {
            pair: Pair {
                query: 0,
                target: hit.pair.target - first,
            },
            ..hit.clone()
        }));
        let targets = &window.targets.entries[first as usize..][..pairs.len()];
        let mut bytes = line(targets, &renumbered)?;
        if stretch.lacks_start_of(query) {
            let name = line(&[], &[])?.len() - 1;
            bytes.drain(..name);
        }
        if stretch.lacks_end_of(query) {
            bytes.pop();
        }
        Ok(bytes)
    }
}

/// Of `items` in the order of their queries, those of some queries.
fn of_queries<'a, T>(items: &'a [T], queries: &Range<usize>, pair: fn(&T) -> Pair) -> &'a [T] {
    let before = |query| items.partition_point(|item| (pair(item).query as usize) < query);
    &items[before(queries.start)..before(queries.end)]
}
