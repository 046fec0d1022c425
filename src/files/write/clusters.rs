//! Each record of one set, with its cluster and the size of that.

use std::io::{self, Write};

use super::formatter::Formatter;
use super::tally::Tally;
use super::{number, text};
use crate::comparison::consumer::Needs;
use crate::comparison::entry::Entry;
use crate::comparison::plan::Plan;
use crate::comparison::view::Group;
use crate::{Clusters, Error, Misfit};

/// Writes the tally lines.
pub(crate) struct Links;

impl Links {
    pub(crate) fn new(plan: &Plan) -> Result<Self, Misfit> {
        match (plan.pairing.is_one_set(), plan.options.drops_pairs()) {
            (false, _) => Err(Misfit::ClustersOfTwoSets),
            (true, false) => Err(Misfit::NoThreshold),
            (true, true) => Ok(Self),
        }
    }
}

impl Formatter for Links {
    fn needs(&self) -> Needs {
        Needs {
            links_only: true,
            ..Needs::default()
        }
    }

    fn label(&self, name: &str) -> Option<String> {
        text::cell(name)
    }

    fn header(&self, targets: &[Entry], out: &mut Vec<u8>) {
        for target in targets {
            out.extend(["record\t", target.label(), "\n"].concat().bytes());
        }
    }

    fn body(&self, group: &Group, out: &mut Vec<u8>) -> Result<(), Error> {
        if !group.found.is_empty() {
            out.extend_from_slice(b"links");
            number::tabbed([group.index], out);
            (group.shown.iter())
                .for_each(|found| number::tabbed([found.pair.target as usize], out));
            out.push(b'\n');
        }
        Ok(())
    }
}

#[derive(Default)]
pub(crate) struct Members {
    names: Vec<String>,
    /// Made at the first link, when all records are known.
    clusters: Option<Clusters>,
}

impl Tally for Members {
    fn add(&mut self, fields: &[&str]) -> Option<()> {
        let count = self.names.len();
        let index = |field: &str| field.parse().ok().filter(|&index| index < count);
        match *fields {
            ["record", name] if self.clusters.is_none() => self.names.push(name.into()),
            ["links", query, ref targets @ ..] => {
                let (clusters, query) = (
                    self.clusters.get_or_insert_with(|| Clusters::new(count)),
                    index(query)?,
                );
                for target in targets {
                    clusters.join(query, index(target)?);
                }
            }
            _ => return None,
        }
        Some(())
    }

    fn write(&mut self, out: &mut dyn Write) -> io::Result<()> {
        let count = self.names.len();
        let (numbers, mut sizes) = (
            self.clusters
                .get_or_insert_with(|| Clusters::new(count))
                .numbers(),
            vec![0; count],
        );
        numbers.iter().for_each(|&number| sizes[number] += 1);
        writeln!(out, "name\tcluster\tsize")?;
        (self.names.iter().zip(numbers)).try_for_each(|(name, number)| {
            writeln!(out, "{name}\t{}\t{}", number + 1, sizes[number])
        })
    }
}
