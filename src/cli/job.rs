//! The run loop: windows of queries are compared and formatted by the workers, and written in order.

mod destination;
mod shard;
mod share;
mod survey;

use std::collections::VecDeque;
use std::io::Write;
use std::ops::Range;
use std::sync::Arc;

use rayon::ThreadPool;
use rayon::prelude::*;

use self::destination::Destination;
use super::Failure;
use super::messages::Notes;
use super::progress::Progress;
use super::sequences::Sequences;
use super::source::{Chunk, Records, Source};
use crate::comparison::selection::{Hit, merit};
use crate::comparison::{Pairing, pipeline::in_order, selection::Batch};
use crate::engine::batch::{Detail, Outcome, Pair};
use crate::files::output::Output;
use crate::files::write::{Entry, Format, Group, Letters, Report, Setup};

/// About how many hits one worker formats at a time.
const PIECE_HITS: usize = 2048;

/// Some whole queries, with their targets.
struct Window {
    queries: Arc<Sequences>,
    targets: Arc<Sequences>,
    range: Range<usize>,
}

/// The bodies of a window's queries, in pieces of whole queries; or why there are none.
type Bodies = Result<Vec<Vec<u8>>, String>;

pub(super) struct Job<'a> {
    setup: &'a Setup,
    format: Format,
    report: &'a dyn Report,
    detail: Detail,
    pool: ThreadPool,
    progress: Progress,
    notes: &'a Notes,
}

impl<'a> Job<'a> {
    pub(super) fn new(
        setup: &'a Setup,
        format: Format,
        report: &'a dyn Report,
        pool: ThreadPool,
        notes: &'a Notes,
    ) -> Self {
        let traced = report.needs_path() || setup.selection.needs_path();
        Self {
            setup,
            format,
            report,
            detail: if traced { Detail::Path } else { Detail::Score },
            pool,
            progress: Progress::default(),
            notes,
        }
    }

    pub(super) fn compare_records(
        &self,
        mut source: Source,
        first: Chunk,
        output: Output,
    ) -> Result<(), Failure> {
        let first = (first, source.fraction_read());
        let next = || {
            Ok(source
                .next_chunk()?
                .map(|chunk| (chunk, source.fraction_read())))
        };
        let mut cells = 0.0;
        let plan = |queries: &Arc<Sequences>, targets: &Arc<Sequences>, read: Option<f64>| {
            cells += self.cells(queries, targets);
            let read = read.filter(|&read| read > 0.0);
            self.progress.expect(read.map_or(0.0, |read| cells / read));
            self.windows(queries, targets)
        };
        let (header, windows) = self.header_and_windows(first, next, plan)?;
        let assembler = self.format.assembler(self.setup.pairing);
        self.write(
            &header,
            windows,
            |window| self.compare(&window),
            assembler,
            output,
        )
    }

    /// The header, and the windows that `plan` makes of each chunk and its `Place` in the run.
    /// A chunk is read when the windows before it are used up.
    fn header_and_windows<Place, W>(
        &self,
        (first, place): (Chunk, Place),
        mut next: impl FnMut() -> Result<Option<(Chunk, Place)>, Failure>,
        mut plan: impl FnMut(&Arc<Sequences>, &Arc<Sequences>, Place) -> VecDeque<W>,
    ) -> Result<(Vec<u8>, impl Iterator<Item = Result<W, Failure>>), Failure> {
        let (queries, targets) = self.prepare(first, None)?;
        // Paired targets are let go with their chunk.
        let held = (self.setup.pairing != Pairing::Zip).then(|| Arc::clone(&targets));
        let mut waiting = plan(&queries, &targets, place);
        let mut next_window = move || {
            while waiting.is_empty()
                && let Some((chunk, place)) = next()?
            {
                let (queries, targets) = self.prepare(chunk, held.clone())?;
                waiting = plan(&queries, &targets, place);
            }
            Ok(waiting.pop_front())
        };
        let windows = std::iter::from_fn(move || next_window().transpose());
        Ok((self.header(&targets.entries), windows))
    }

    /// Compares two named texts character by character.
    pub(super) fn compare_text(
        &self,
        texts: [(&str, &str); 2],
        output: Output,
    ) -> Result<(), Failure> {
        let (aligner, selection) = (&self.setup.aligner, &self.setup.selection);
        let symbols = texts.map(|(_, text)| Vec::from_iter(text.chars()));
        let entries = [0, 1].map(|side| Entry {
            name: texts[side].0.into(),
            renamed: self.report.label(texts[side].0),
            letters: Letters::Text(symbols[side].clone()),
            reversed: None,
            quality: None,
        });
        for entry in &entries {
            if let Some(cause) = self.report.refusal(entry) {
                return Err(Failure::Data(format!("--text, {}: {cause}", entry.name)));
            }
        }
        let (queries, targets) = entries.split_at(1);
        let work = |()| {
            let alignment = aligner
                .method
                .align_symbols(
                    &symbols[0],
                    &symbols[1],
                    &crate::engine::monitor::Unmonitored,
                )
                .expect("nothing cancels it");
            let reaches = |cutoff| merit(aligner, alignment.score()) >= merit(aligner, cutoff);
            let kept = selection.cutoff.is_none_or(reaches)
                && selection.admits(&alignment, symbols.each_ref().map(Vec::len));
            let pair = Pair {
                query: 0,
                target: 0,
            };
            let hit = Hit::new(pair, false, Outcome::Path(Box::new(alignment))).filter(|_| kept);
            self.bodies(queries, 0..1, targets, hit.as_slice())
        };
        let assembler = self.format.assembler(self.setup.pairing);
        self.write(
            &self.header(targets),
            [Ok(())].into_iter(),
            work,
            assembler,
            output,
        )
    }

    /// A chunk's queries and their targets: its own, those `held`, or else the queries themselves.
    fn prepare(
        &self,
        chunk: Chunk,
        held: Option<Arc<Sequences>>,
    ) -> Result<(Arc<Sequences>, Arc<Sequences>), Failure> {
        let prepare = |records: Records, both_strands, are_targets| {
            let mut sequences = Sequences::new(records, both_strands, self.setup, self.report)?;
            if are_targets {
                self.report.settle_targets(&mut sequences.entries);
            }
            self.note_renamed(&sequences.entries);
            Ok::<_, Failure>(Arc::new(sequences))
        };
        let alone = chunk.targets.is_none() && held.is_none();
        let queries = prepare(chunk.queries, self.setup.selection.both_strands, alone)?;
        let targets = match chunk.targets {
            Some(records) => prepare(records, false, true)?,
            None => held.unwrap_or_else(|| Arc::clone(&queries)),
        };
        Ok((queries, targets))
    }

    fn note_renamed(&self, entries: &[Entry]) {
        if self.format.has_keys()
            && let Some(entry) = entries.iter().find(|entry| entry.renamed.is_some())
        {
            let (name, label) = (&entry.name, entry.label());
            let note = format!(
                "names that this format forbids or needs distinct are changed: '{name}' is written \
                 as '{label}'"
            );
            self.notes.add_once("renamed", &note);
        }
    }

    fn windows(&self, queries: &Arc<Sequences>, targets: &Arc<Sequences>) -> VecDeque<Window> {
        let ranges = (self.setup.pairing).windows(&queries.encoded, &targets.encoded, self.detail);
        let window = |range| Window {
            queries: Arc::clone(queries),
            targets: Arc::clone(targets),
            range,
        };
        ranges.into_iter().map(window).collect()
    }

    /// Whether each query also meets itself.
    fn adds_diagonal(&self) -> bool {
        self.format.has_diagonal() && self.setup.pairing != Pairing::Cross
    }

    /// The cells that comparing a chunk reports as progress.
    fn cells(&self, queries: &Sequences, targets: &Sequences) -> f64 {
        let loads = (self.setup.pairing).loads(queries.encoded.len(), &targets.encoded);
        let cells = loads.zip(&queries.encoded).map(|((_, residues), query)| {
            query.len() as f64 * (residues + query.len() * usize::from(self.adds_diagonal())) as f64
        });
        cells.sum::<f64>() * f64::from(self.setup.selection.passes(self.detail))
    }

    fn compare(&self, window: &Window) -> Bodies {
        let hits = self.hits(window, &self.pairs(window));
        let (queries, targets) = (&window.queries.entries, &window.targets.entries);
        self.bodies(queries, window.range.clone(), targets, &hits)
    }

    fn pairs(&self, Window { targets, range, .. }: &Window) -> Vec<Pair> {
        let mut pairs = (self.setup.pairing).pairs(range.clone(), targets.encoded.len());
        if self.adds_diagonal() {
            let indices = range.start as u32..range.end as u32;
            pairs.extend(indices.map(|query| Pair {
                query,
                target: query,
            }));
            pairs.sort_by_key(|pair| (pair.query, pair.target));
        }
        pairs
    }

    fn hits(
        &self,
        Window {
            queries, targets, ..
        }: &Window,
        pairs: &[Pair],
    ) -> Vec<Hit> {
        let batch = Batch {
            aligner: &self.setup.aligner,
            queries: &queries.encoded,
            targets: &targets.encoded,
            detail: self.detail,
            cutoff: None,
            progress: &|cells| self.progress.advance(cells),
        };
        self.setup.selection.hits(batch, &queries.reversed, pairs)
    }

    fn bodies(
        &self,
        queries: &[Entry],
        range: Range<usize>,
        targets: &[Entry],
        mut hits: &[Hit],
    ) -> Bodies {
        let per_piece = (PIECE_HITS * range.len() / hits.len().max(1)).clamp(1, PIECE_HITS);
        let group = |index: usize| {
            let own = hits.partition_point(|hit| hit.pair.query as usize == index);
            Group {
                setup: self.setup,
                query: &queries[index],
                index,
                targets,
                hits: hits.split_off(..own).unwrap_or_default(),
            }
        };
        let groups: Vec<Group> = range.map(group).collect();
        let pieces = groups.par_chunks(per_piece).map(|groups| {
            let mut bytes = Vec::new();
            (groups.iter()).try_for_each(|group| self.report.body(group, &mut bytes))?;
            Ok(bytes)
        });
        // Collected in full, so that the error is the first one whatever the threads do.
        pieces.collect::<Vec<_>>().into_iter().collect()
    }

    fn header(&self, targets: &[Entry]) -> Vec<u8> {
        let mut header = Vec::new();
        self.report.header(targets, &mut header);
        header
    }

    /// Does the `work` on each window, and writes the whole output.
    fn write<W: Send, D: Destination>(
        &self,
        header: &[u8],
        windows: impl Iterator<Item = Result<W, Failure>>,
        work: impl Fn(W) -> Result<Vec<D::Piece>, String> + Sync,
        mut destination: D,
        mut output: Output,
    ) -> Result<(), Failure> {
        // Flushed, so that an output that cannot be written fails before the work.
        (destination
            .open(header, &mut output)
            .and_then(|()| output.flush()))
        .map_err(|cause| output.error(cause))?;
        let sink = |pieces: Result<Vec<D::Piece>, String>| {
            let (pieces, terminal) = (pieces.map_err(Failure::Data)?, output.is_terminal());
            let mut write = || {
                (pieces.iter()).try_for_each(|piece| destination.add(piece, &mut output))?;
                output.flush()
            };
            let written = if terminal {
                self.notes.above_bar(&mut write)
            } else {
                write()
            };
            written.map_err(|cause| Failure::from(output.error(cause)).at_once(self.notes))
        };
        (self.progress).during(self.notes, || in_order(&self.pool, windows, work, sink))?;
        let mut footer = Vec::new();
        self.pool.install(|| self.report.footer(&mut footer));
        (destination.close(&footer, &mut output)).map_err(|cause| output.error(cause))?;
        Ok(output.finish()?)
    }
}
