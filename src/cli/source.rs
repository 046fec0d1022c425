//! The records of a run: the targets held in memory, the queries in chunks.

use std::path::Path;

use super::messages::Notes;
use super::options::Options;
use super::{Failure, typed};
use crate::Alphabet;
use crate::files::read::{Detector, InputError, Reader, Record, TYPED};

/// About how much of a streamed file is held at once: enough to fill every vector lane.
const CHUNK_BYTES: usize = 8 << 20;

/// About what a record takes beside its letters, so that tiny ones fill a chunk too.
const RECORD_BYTES: usize = 200;

/// The most records of one file that are held at once; the engine numbers them in 32 bits.
const MOST_RECORDS: usize = 1_000_000_000;

/// Some records, with the name of their file for messages.
#[derive(Default)]
pub(super) struct Records {
    pub(super) label: String,
    pub(super) list: Vec<Record>,
    /// About how much memory they take.
    bytes: usize,
}

impl Records {
    fn typed(record: Record) -> Self {
        Self {
            label: TYPED.into(),
            list: vec![record],
            bytes: 0,
        }
    }

    /// Takes one more record and gives its size, unless there would be no room to work on them all.
    fn push(&mut self, record: Record, role: Role) -> Result<usize, Failure> {
        let size = RECORD_BYTES + record.name.len() + record.letters.len();
        let before = self.bytes;
        self.bytes += size;
        // Running out of memory later would abort with no word of the cause. The probe is not touched.
        let has_room = |bytes| {
            std::hint::black_box(&mut Vec::<u8>::new())
                .try_reserve_exact(bytes)
                .is_ok()
        };
        let cause = if self.list.len() == MOST_RECORDS {
            format!("more than {MOST_RECORDS} records would have to be held at once")
        } else if self.bytes / (2 * CHUNK_BYTES) > before / (2 * CHUNK_BYTES)
            && !has_room(self.bytes.saturating_mul(2 * role.strands))
        {
            match self.list.len() {
                0 => "there is not enough memory to work on this record".into(),
                1 => "there is not enough memory to hold this and the record before it".into(),
                count => format!(
                    "there is not enough memory to hold this and the {count} records before it"
                ),
            }
        } else {
            self.list.push(record);
            return Ok(size);
        };
        let advice = if role.would_stream_if_first && !self.list.is_empty() {
            "; of two files only the second is held, so give the larger one first"
        } else {
            ""
        };
        Err(InputError::in_record(&self.label, &record, cause + advice).into())
    }
}

/// What the run does with a file's records.
#[derive(Clone, Copy)]
struct Role {
    /// Each strand is held as letters and as codes.
    strands: usize,
    would_stream_if_first: bool,
}

/// Queries, and the targets that were read with them.
pub(super) struct Chunk {
    pub(super) queries: Records,
    /// In the first chunk of two files, and in every chunk of paired ones.
    pub(super) targets: Option<Records>,
}

impl Chunk {
    /// Whether the run, of which this is the first chunk, compares a single pair.
    pub(super) fn is_single_pair(&self) -> bool {
        self.records().count() == 2
    }

    pub(super) fn records(&self) -> impl Iterator<Item = &Record> {
        let targets = self.targets.iter().flat_map(|targets| &targets.list);
        self.queries.list.iter().chain(targets)
    }
}

/// What is left to read.
pub(super) struct Source<'a> {
    queries: Option<Stream>,
    /// Only if paired.
    targets: Option<Stream>,
    chunk_bytes: usize,
    /// `None` if the user has named the alphabet.
    detector: Option<Detector>,
    /// The detected alphabet, once results depend on it.
    in_use: Option<Alphabet>,
    notes: &'a Notes,
}

impl<'a> Source<'a> {
    /// Reads the first chunk. With `all_targets`, paired files do not stream.
    pub(super) fn open(
        options: &Options,
        all_targets: bool,
        notes: &'a Notes,
    ) -> Result<(Self, Chunk), Failure> {
        let holds_all = options.format().is_some_and(|format| format.holds_all());
        let whole = holds_all || options.targets.is_none() || (options.paired && all_targets);
        let mut source = Self {
            queries: None,
            targets: None,
            chunk_bytes: if whole { usize::MAX } else { CHUNK_BYTES },
            detector: options.alphabet().is_none().then(Detector::default),
            in_use: None,
            notes,
        };
        let first = if options.text {
            let [queries, targets] = typed::records(options, notes)?.map(Records::typed);
            let targets = Some(targets);
            source.observed(Chunk { queries, targets })?
        } else {
            source.first_of_files(options)?
        };
        if first.records().nth(1).is_none() {
            return Err(Failure::Data(format!(
                "{} holds a single record, so there is no pair to compare: give a second file, or \
                 one with two records or more",
                first.queries.label
            )));
        }
        Ok((source, first))
    }

    fn first_of_files(&mut self, options: &Options) -> Result<Chunk, Failure> {
        let files = options.files();
        if files == [Path::new("-"); 2] {
            return Err(Failure::usage(
                "only one of the two files can be standard input",
            ));
        }
        typed::check_not_forgotten(&files)?;
        let of_queries = Role {
            strands: 1 + usize::from(options.both_strands()),
            would_stream_if_first: false,
        };
        let of_targets = Role {
            strands: 1,
            would_stream_if_first: !options.paired && self.chunk_bytes == CHUNK_BYTES,
        };
        self.queries = Some(Stream::open(files[0], of_queries)?);
        let mut targets = (files.get(1).map(|file| Stream::open(file, of_targets))).transpose()?;
        self.targets = targets.take_if(|_| options.paired);
        let mut chunk = self.read_chunk()?;
        if let Some(mut targets) = targets {
            let mut records = targets.no_records();
            while targets.read_into(&mut records)?.is_some() {}
            targets.pass_on_notes(self.notes);
            chunk.targets = Some(records);
        }
        self.observed(chunk)
    }

    /// The next chunk, if there is one.
    pub(super) fn next_chunk(&mut self) -> Result<Option<Chunk>, Failure> {
        let chunk = self.read_chunk()?;
        (!chunk.queries.list.is_empty())
            .then(|| self.observed(chunk))
            .transpose()
    }

    fn read_chunk(&mut self) -> Result<Chunk, Failure> {
        let mut chunk = Chunk {
            queries: self
                .queries
                .as_ref()
                .map(Stream::no_records)
                .unwrap_or_default(),
            targets: self.targets.as_ref().map(Stream::no_records),
        };
        let Some(mut queries) = self.queries.take() else {
            return Ok(chunk);
        };
        let (mut bytes, mut ended) = (0, false);
        // Two at the least, so that a single pair is known for one.
        while !ended && (bytes < self.chunk_bytes || chunk.queries.list.len() < 2) {
            let query = queries.read_into(&mut chunk.queries)?;
            if let Some((targets, records)) = self.targets.as_mut().zip(chunk.targets.as_mut()) {
                let target = targets.read_into(records)?;
                if query.is_some() != target.is_some() {
                    return Err(Failure::Data(format!(
                        "--paired needs as many queries as targets, but {} and {}",
                        queries.count_all()?,
                        targets.count_all()?
                    )));
                }
                bytes += target.unwrap_or(0);
            }
            bytes += query.unwrap_or(0);
            ended = query.is_none();
        }
        for stream in std::iter::once(&queries).chain(&self.targets) {
            stream.pass_on_notes(self.notes);
        }
        self.queries = Some(queries).filter(|_| !ended);
        Ok(chunk)
    }

    fn observed(&mut self, chunk: Chunk) -> Result<Chunk, Failure> {
        if let Some(detector) = &mut self.detector {
            for records in std::iter::once(&chunk.queries).chain(&chunk.targets) {
                for record in &records.list {
                    detector.observe(&records.label, record)?;
                }
            }
            if let Some(in_use) = self.in_use {
                detector.confirm(in_use, &chunk.queries.label)?;
            }
        }
        Ok(chunk)
    }

    /// From now on, refuses a chunk that changes what [`Source::detected`] says.
    pub(super) fn hold_to_detected(&mut self) {
        self.in_use = self.detected();
    }

    /// What the records so far look like, unless the user has named the alphabet.
    pub(super) fn detected(&self) -> Option<Alphabet> {
        self.detector.as_ref().map(Detector::alphabet)
    }

    /// The part of the queries that has been read, if that can be known.
    pub(super) fn fraction_read(&self) -> Option<f64> {
        (self.queries.as_ref()).map_or(Some(1.0), |stream| stream.reader.fraction_read())
    }
}

/// One open file.
struct Stream {
    reader: Reader,
    role: Role,
    count: u64,
}

impl Stream {
    fn open(path: &Path, role: Role) -> Result<Self, Failure> {
        Ok(Self {
            reader: Reader::open(path)?,
            role,
            count: 0,
        })
    }

    fn no_records(&self) -> Records {
        Records {
            label: self.reader.label().into(),
            ..Records::default()
        }
    }

    /// Adds the next record, if there is one, and gives its size.
    fn read_into(&mut self, records: &mut Records) -> Result<Option<usize>, Failure> {
        let record = self.reader.next().transpose()?;
        self.count += u64::from(record.is_some());
        record
            .map(|record| records.push(record, self.role))
            .transpose()
    }

    /// Reads to the end, and says how many records the file has.
    fn count_all(&mut self) -> Result<String, Failure> {
        while self.reader.next().transpose()?.is_some() {
            self.count += 1;
        }
        let plural = if self.count == 1 { "" } else { "s" };
        Ok(format!(
            "{} has {} record{plural}",
            self.reader.label(),
            self.count
        ))
    }

    fn pass_on_notes(&self, notes: &Notes) {
        self.reader.notes().iter().for_each(|note| notes.add(note));
    }
}
