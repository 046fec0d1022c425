//! `--shard`: one share of the pairs, as the blocks of a shard file.

use std::collections::VecDeque;
use std::ops::Range;
use std::sync::Arc;

use super::destination::ShardFile;
use super::share::Share;
use super::survey::{self, Survey};
use super::{Job, Window};
use crate::cli::Failure;
use crate::cli::options::Options;
use crate::cli::sequences::Sequences;
use crate::cli::source::{Chunk, Source};
use crate::comparison::selection::{Hit, merit};
use crate::comparison::share::{Shard, Stretch};
use crate::engine::batch::Pair;
use crate::files::output::Output;
use crate::files::shard::{Block, Header, Kind, Run};
use crate::files::write::Group;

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
        if self.format.holds_all() {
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

        let first = share.read()?;
        let plan = |queries: &Arc<Sequences>, targets: &Arc<Sequences>, stretch| {
            self.windows_within(&stretch, queries, targets)
        };
        let (opening, windows) = self.header_and_windows(first, || share.next(), plan)?;
        let work = |(window, stretch)| self.blocks(&window, &stretch);
        self.write(&opening, windows, work, ShardFile::new(header), output)
    }

    fn run(&self, whole: &Survey) -> Run {
        Run {
            program: env!("CARGO_PKG_VERSION").into(),
            inputs: whole.inputs(),
            options: survey::options(self.setup, self.format),
            format: self.format.name(),
            mirror: self.format.is_mirrored(self.setup.pairing),
            top: self.setup.selection.top.unwrap_or(0),
        }
    }

    /// The windows of a single run, as far as they reach into the stretch.
    fn windows_within(
        &self,
        stretch: &Stretch,
        queries: &Arc<Sequences>,
        targets: &Arc<Sequences>,
    ) -> VecDeque<(Window, Stretch)> {
        let own = stretch.queries();
        let clipped = |window: Window| {
            let range = window.range.start.max(own.start)..window.range.end.min(own.end);
            (!range.is_empty()).then(|| (Window { range, ..window }, stretch.clone()))
        };
        let windows = self.windows(queries, targets).into_iter();
        windows.filter_map(clipped).collect()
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
            let competes = self.setup.selection.top.is_some() || self.format.marks_best();
            if is_cut(query) && self.format.has_diagonal() {
                let pairs = of_queries(&pairs, &range, |&pair| pair);
                blocks.push(Kind::Body.with(self.body_part(window, pairs, hits)?));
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

    /// The part of a body that some consecutive `pairs` of one query make up.
    fn body_part(&self, window: &Window, pairs: &[Pair], hits: &[Hit]) -> Result<Vec<u8>, String> {
        let (index, first) = (pairs[0].query as usize, pairs[0].target as usize);
        let group = Group {
            setup: self.setup,
            query: &window.queries.entries[index],
            index,
            targets: &window.targets.entries,
            hits,
        };
        let mut bytes = Vec::new();
        self.report
            .body_part(&group, first..first + pairs.len(), &mut bytes)?;
        Ok(bytes)
    }
}

/// Of `items` in the order of their queries, those of some queries.
fn of_queries<'a, T>(items: &'a [T], queries: &Range<usize>, pair: fn(&T) -> Pair) -> &'a [T] {
    let before = |query| items.partition_point(|item| (pair(item).query as usize) < query);
    &items[before(queries.start)..before(queries.end)]
}
