//! The shards of a run, put together.

use std::collections::HashMap;
use std::io::Write;
use std::path::{Path, PathBuf};

use rayon::prelude::*;

use super::joiner::Joiner;
use super::parts::Header;
use super::reader::Reader;
use crate::{Error, Format};

/// How many runs of missing shards a message lists.
const MOST_LISTED: usize = 50;

/// All files that [`Writer::write_shard`](crate::Writer::write_shard) made of one run.
///
/// Every release opens the shards of all earlier ones.
#[derive(Debug)]
pub struct Shards {
    /// In order, and never empty.
    parts: Vec<Part>,
}

/// A shard's file, which is open only while it is read: there may be thousands.
#[derive(Debug)]
struct Part {
    path: PathBuf,
    header: Header,
}

impl Shards {
    /// Checks by their headers that the files, in any order, are one whole run.
    pub fn open(paths: impl IntoIterator<Item: AsRef<Path>>) -> Result<Self, Error> {
        let mut parts = Vec::new();
        for path in paths {
            let path = path.as_ref().to_owned();
            parts.push(Part {
                header: Reader::open(&path)?.header,
                path,
            });
        }
        if parts.is_empty() {
            return Err(Error::Shards("no shard is given".into()));
        }
        parts.sort_by_key(|part| part.header.shard.number);
        check_one_run(&parts)?;
        check_complete(&parts)?;
        Ok(Self { parts })
    }

    /// The format of the output, unless it is one of a later release.
    pub fn format(&self) -> Option<Format> {
        Format::named(&self.parts[0].header.origin.format)
    }

    /// Looks for damage, on the current rayon pool. [`Shards::merge`] finds it too, but only once
    /// it has written what comes before.
    pub fn verify(&self) -> Result<(), Error> {
        let first_fault = self
            .parts
            .par_iter()
            .find_map_first(|part| part.verify().err());
        first_fault.map_or(Ok(()), Err)
    }

    /// Writes the bytes that a single run would have written.
    pub fn merge(&self, mut out: impl Write) -> Result<(), Error> {
        let mut joiner = Joiner::new(&self.parts[0].header.origin);
        self.format()
            .unwrap_or(Format::Tsv)
            .finish(&mut out, |out| {
                for part in &self.parts {
                    let mut reader = part.open()?;
                    while let Some(block) = reader.next_block()? {
                        joiner.push(block, out)?;
                    }
                }
                Ok(())
            })?;
        Ok(out.flush()?)
    }
}

impl Part {
    fn open(&self) -> Result<Reader, Error> {
        let reader = Reader::open(&self.path)?;
        if (reader.header.shard, &reader.header.origin) != (self.header.shard, &self.header.origin)
        {
            let path = self.path.display();
            return Err(Error::Shards(format!("{path} changed during the merge")));
        }
        Ok(reader)
    }

    fn verify(&self) -> Result<(), Error> {
        self.open()?.verify()
    }
}

/// Names a file that does not belong with most of the others.
fn check_one_run(parts: &[Part]) -> Result<(), Error> {
    let mut votes = HashMap::new();
    let key = |index: usize| (&parts[index].header.origin, parts[index].header.shard.count);
    (0..parts.len()).for_each(|index| *votes.entry(key(index)).or_insert(0) += 1);
    let usual = (0..parts.len()).rev().max_by_key(|&i| votes[&key(i)]);
    let usual = usual.unwrap_or_default();
    let Some(odd) = (0..parts.len()).find(|&index| key(index) != key(usual)) else {
        return Ok(());
    };
    let ((origin, count), (usual_origin, usual_count)) = (key(odd), key(usual));
    let difference = if origin.program != usual_origin.program {
        let (found, expected) = (&origin.program, &usual_origin.program);
        format!("it was written by seqcmp {found}, not {expected}")
    } else if count != usual_count {
        format!("it is one of {count} shards, not of {usual_count}")
    } else if origin.inputs != usual_origin.inputs {
        "it was computed from other sequences".into()
    } else {
        "it was computed with other options".into()
    };
    // Damage to a header looks like another origin.
    parts[odd].verify()?;
    Err(Error::Shards(format!(
        "{} does not belong with {}: {difference}",
        parts[odd].path.display(),
        parts[usual].path.display()
    )))
}

/// Takes the parts of one run, in order.
fn check_complete(parts: &[Part]) -> Result<(), Error> {
    for two in parts.windows(2) {
        if two[0].header.shard == two[1].header.shard {
            return Err(Error::Shards(format!(
                "shard {} is given twice: as {} and as {}",
                two[0].header.shard,
                two[0].path.display(),
                two[1].path.display()
            )));
        }
    }
    let count = u64::from(parts[0].header.shard.count);
    let present = parts.iter().map(|part| part.header.shard.number.into());
    let (mut gaps, mut next) = (Vec::new(), 1);
    for number in present.chain([count + 1]) {
        // As `sbatch --array` takes them.
        match number - next {
            0 => {}
            1 => gaps.push(next.to_string()),
            _ => gaps.push(format!("{next}-{}", number - 1)),
        }
        next = number + 1;
    }
    if gaps.is_empty() {
        return Ok(());
    }
    if gaps.len() > MOST_LISTED {
        gaps.splice(MOST_LISTED.., ["...".into()]);
    }
    Err(Error::Shards(format!(
        "{} is one of {count} shards, and these are missing: {}",
        parts[0].path.display(),
        gaps.join(",")
    )))
}
