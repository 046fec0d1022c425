//! The records of a run: one side held in memory, the other in chunks.

use std::fmt;

use super::detector::Detector;
use super::held::Held;
use super::pairing::Pairing;
use super::records::Source;
use crate::{Alphabet, Error, Record, Records, Warning};

/// About how much of a streamed file is held at once: enough to fill every vector lane.
const CHUNK_BYTES: usize = 8 << 20;

/// A database of up to this size is held, and a larger one is read again for each window.
const DATABASE_BYTES: usize = 128 << 20;

/// Later chunks of pairs by position hold no more than this, so that short reads stay in cache.
const CHUNK_PAIRS: usize = 1024;

/// A chunk of pairs by position ends at this size if it has this many: fresh pages of memory cost
/// more than aligning nearly identical pairs does.
const ENOUGH_PAIRS: (usize, usize) = (2 << 20, 32);

/// Which records are compared with which.
///
/// Making one reads the targets and the first few megabytes of the queries. The other queries are
/// read as the run goes on, so they may be larger than memory. So may a [database](Input::database).
pub struct Input {
    pub(super) pairing: Pairing,
    pub(super) is_text: bool,
    queries: Box<dyn Source>,
    targets: Option<Box<dyn Source>>,
    /// What has been read and not yet handed on.
    chunk: Chunk,
    has_ended: bool,
    /// Whether `targets` has more than the first chunk holds, which only a database may.
    has_more_targets: bool,
    is_database: bool,
    /// The size of a chunk, and that of a database that is held.
    pub(super) limits: [usize; 2],
    /// The queries read so far.
    count: u64,
    detector: Option<Detector>,
    /// The guess that later records must not overturn.
    guess: Option<Alphabet>,
}

/// Queries, and the targets that were read with them.
#[derive(Default)]
pub(super) struct Chunk {
    pub(super) queries: Held,
    /// In the first chunk of two sets, and in every chunk of paired ones.
    pub(super) targets: Option<Held>,
}

impl Input {
    /// Each record with each later one. Where the order of a pair matters (semiglobal mode, an
    /// asymmetric matrix, the best of each query), with each other one.
    pub fn all_pairs(records: impl Into<Records>) -> Result<Self, Error> {
        Self::open(Pairing::Triangle, records.into(), None)
    }

    /// Every query with every target. Only the targets are held in memory.
    pub fn cross(queries: impl Into<Records>, targets: impl Into<Records>) -> Result<Self, Error> {
        let mut input = Self::open(Pairing::Cross, queries.into(), Some(targets.into()))?;
        input.read_targets(usize::MAX)?;
        Ok(input)
    }

    /// As [`cross`](Self::cross), but the targets need not fit in memory where a run looks for
    /// [sites](crate::Comparison::every_site) or has [E-values](crate::Comparison::max_evalue).
    /// For E-values they must then be files, since they are read more than once.
    pub fn database(
        queries: impl Into<Records>,
        targets: impl Into<Records>,
    ) -> Result<Self, Error> {
        Self::database_within(
            [CHUNK_BYTES, DATABASE_BYTES],
            queries.into(),
            targets.into(),
        )
    }

    pub(super) fn database_within(
        limits: [usize; 2],
        queries: Records,
        targets: Records,
    ) -> Result<Self, Error> {
        let mut input = Self::open_within(limits, Pairing::Cross, queries, Some(targets))?;
        input.is_database = true;
        input.read_targets(limits[0])?;
        Ok(input)
    }

    /// Each query with the target at the same position. Neither is held in memory.
    pub fn paired(queries: impl Into<Records>, targets: impl Into<Records>) -> Result<Self, Error> {
        Self::open(Pairing::Zip, queries.into(), Some(targets.into()))
    }

    /// Any two texts, named `query` and `target`, for their edit distance or common subsequence.
    /// Each character is a letter, and case matters.
    pub fn texts(query: &str, target: &str) -> Result<Self, Error> {
        let one = |name: &str, text: &str| {
            vec![Record::of_parts(
                text.as_bytes().into(),
                None,
                name,
                name.len(),
            )]
        };
        let input = Self::cross(one("query", query), one("target", target))?;
        Ok(Self {
            is_text: true,
            ..input
        })
    }

    fn open(pairing: Pairing, queries: Records, targets: Option<Records>) -> Result<Self, Error> {
        Self::open_within([CHUNK_BYTES, DATABASE_BYTES], pairing, queries, targets)
    }

    fn open_within(
        limits: [usize; 2],
        pairing: Pairing,
        queries: Records,
        targets: Option<Records>,
    ) -> Result<Self, Error> {
        let mut input = Self {
            pairing,
            is_text: false,
            queries: queries.0,
            has_more_targets: pairing == Pairing::Cross && targets.is_some(),
            targets: targets.map(|targets| targets.0),
            chunk: Chunk::default(),
            has_ended: false,
            is_database: false,
            limits,
            count: 0,
            detector: None,
            guess: None,
        };
        let bytes = if pairing.is_one_set() {
            usize::MAX
        } else {
            limits[0]
        };
        input.read(bytes, usize::MAX)?;
        Ok(input)
    }

    /// The records that have been read: the first queries, of which there are two or more unless
    /// those are all, and then their targets.
    pub fn first_records(&self) -> impl Iterator<Item = &Record> {
        self.chunk.records()
    }

    /// Tells DNA from protein by the [first records](Self::first_records), and refuses a mixture,
    /// now or later in the run.
    ///
    /// Short records may leave it open. With `binding`, the run is refused if later ones show the
    /// guess to be wrong.
    pub fn guess_alphabet(&mut self, binding: bool) -> Result<Alphabet, Error> {
        let detector = self.detector.insert(Detector::default());
        let Chunk { queries, targets } = &self.chunk;
        if self.is_database {
            (targets.iter().flat_map(Held::records))
                .try_for_each(|record| detector.observe(record))?;
            (queries.records()).try_for_each(|record| detector.observe_query(record))?;
        } else {
            (self.chunk.records()).try_for_each(|record| detector.observe(record))?;
        }
        self.guess = binding.then_some(detector.alphabet());
        Ok(detector.alphabet())
    }

    /// Makes the first chunk the only one.
    pub(super) fn read_all(&mut self) -> Result<(), Error> {
        self.read(usize::MAX, usize::MAX)
    }

    /// Adds targets to the first chunk until they have this size.
    pub(super) fn read_targets(&mut self, bytes: usize) -> Result<(), Error> {
        let Some(source) = self.targets.as_mut().filter(|_| self.has_more_targets) else {
            return Ok(());
        };
        let (held, detector) = (
            self.chunk.targets.get_or_insert_default(),
            &mut self.detector,
        );
        let observe = |record: &Record| {
            detector
                .as_mut()
                .map_or(Ok(()), |detector| detector.observe(record))
        };
        self.has_more_targets = held.fill(&mut **source, bytes, observe)?;
        match self.detector.as_ref().zip(self.guess) {
            Some((detector, guess)) => detector.confirm(guess, source.label()),
            None => Ok(()),
        }
    }

    pub(super) fn is_database(&self) -> bool {
        self.is_database
    }

    /// Holds all queries in the place of the targets, which then stream in the place of the queries.
    pub(super) fn transpose(&mut self) -> Result<(), Error> {
        self.read_all()?;
        if let Some((source, held)) = self.targets.as_mut().zip(self.chunk.targets.as_mut()) {
            std::mem::swap(source, &mut self.queries);
            std::mem::swap(held, &mut self.chunk.queries);
            self.has_ended = !std::mem::take(&mut self.has_more_targets);
            self.is_database = false;
        }
        Ok(())
    }

    /// Holds the targets if they are few enough, or cannot be read again. Otherwise it lets `look`
    /// at them part by part, and gives their source away.
    pub(super) fn scan_targets(
        &mut self,
        mut look: impl FnMut(Held, &Self) -> Result<(), Error>,
    ) -> Result<Option<Box<dyn Source>>, Error> {
        let can_reopen = (self.targets.as_ref()).is_some_and(|source| source.reopener().is_some());
        self.read_targets(if can_reopen {
            self.limits[1]
        } else {
            usize::MAX
        })?;
        if !self.has_more_targets {
            return Ok(None);
        }
        while let Some(part) = self.chunk.targets.take() {
            look(part, self)?;
            self.read_targets(self.limits[0])?;
        }
        Ok(self.targets.take())
    }

    pub(super) fn first_chunk(&mut self) -> Chunk {
        std::mem::take(&mut self.chunk)
    }

    pub(super) fn next_chunk(&mut self) -> Result<Option<Chunk>, Error> {
        self.read(
            self.limits[0],
            if self.pairing == Pairing::Zip {
                CHUNK_PAIRS
            } else {
                usize::MAX
            },
        )?;
        Ok(Some(self.first_chunk()).filter(|chunk| !chunk.queries.entries.is_empty()))
    }

    /// Adds queries to the chunk, with their targets if they are paired, until it has this size or `count`.
    fn read(&mut self, bytes: usize, count: usize) -> Result<(), Error> {
        let Chunk { queries, targets } = &mut self.chunk;
        let mut paired = (self.targets.as_mut())
            .filter(|_| self.pairing == Pairing::Zip)
            .map(|source| (source, targets.get_or_insert_default()));
        let mut add = |held: &mut Held, record: Record| {
            match &mut self.detector {
                Some(detector) if self.is_database => detector.observe_query(&record)?,
                Some(detector) => detector.observe(&record)?,
                None => {}
            }
            held.push(record)
        };
        let size_for = |pairs: usize| match self.pairing {
            Pairing::Zip if bytes < usize::MAX && pairs >= ENOUGH_PAIRS.1 => {
                bytes.min(ENOUGH_PAIRS.0)
            }
            _ => bytes,
        };
        let mut target_bytes = 0;
        // Two at the least, so that a single pair is known for one.
        while !self.has_ended
            && (queries.bytes + target_bytes < size_for(queries.entries.len())
                || queries.entries.len() < 2)
            && queries.entries.len() < count
        {
            let query = self.queries.next().transpose()?;
            if let Some((source, held)) = &mut paired {
                let target = source.next().transpose()?;
                if query.is_some() != target.is_some() {
                    return Err(Error::Unpaired(format!(
                        "pairs by position need as many queries as targets, but {} and {}",
                        count_all(&mut *self.queries, self.count + u64::from(query.is_some()))?,
                        count_all(&mut ***source, self.count + u64::from(target.is_some()))?
                    )));
                }
                target.map_or(Ok(()), |target| add(held, target))?;
                target_bytes = held.bytes;
            }
            self.has_ended = query.is_none();
            self.count += u64::from(query.is_some());
            query.map_or(Ok(()), |query| add(queries, query))?;
        }
        match self.detector.as_ref().zip(self.guess) {
            Some((detector, guess)) => detector.confirm(guess, self.queries.label()),
            None => Ok(()),
        }
    }

    fn sources(&self) -> impl Iterator<Item = &dyn Source> {
        std::iter::once(&*self.queries).chain(self.targets.as_deref())
    }

    /// What messages call all the records.
    pub(super) fn label(&self) -> String {
        Vec::from_iter(self.sources().map(Source::label)).join(" or ")
    }

    pub(super) fn warnings(&self) -> impl Iterator<Item = Warning> {
        self.sources().flat_map(Source::warnings)
    }

    /// The part of the queries that has been read, if that can be known.
    pub(super) fn fraction_read(&self) -> Option<f64> {
        if self.has_ended {
            Some(1.0)
        } else {
            self.queries.fraction_read()
        }
    }

    /// A way to read the chunks after the first again, if the records can be read twice.
    pub(super) fn reopener(&self) -> Option<impl FnOnce() -> Result<Self, Error> + use<>> {
        let (limits, pairing, queries) = (self.limits, self.pairing, self.queries.reopener()?);
        let paired = match self.targets.as_ref().filter(|_| pairing == Pairing::Zip) {
            Some(targets) => Some(targets.reopener()?),
            None => None,
        };
        Some(move || {
            let targets = paired.map(|reopen| reopen()).transpose()?;
            let mut input = Self::open_within(limits, pairing, queries()?, targets)?;
            input.first_chunk();
            Ok(input)
        })
    }
}

impl fmt::Debug for Input {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Input").field(&self.label()).finish()
    }
}

impl Chunk {
    fn records(&self) -> impl Iterator<Item = &Record> {
        self.queries
            .records()
            .chain(self.targets.iter().flat_map(Held::records))
    }
}

/// Reads to the end, and says how many records there are with the `count` before.
fn count_all(source: &mut dyn Source, mut count: u64) -> Result<String, Error> {
    while source.next().transpose()?.is_some() {
        count += 1;
    }
    let plural = if count == 1 { "" } else { "s" };
    Ok(format!("{} has {count} record{plural}", source.label()))
}
