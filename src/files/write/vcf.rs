//! VCF 4.2: the variants of all samples, sorted, with one haploid genotype for each sample.

use std::collections::BTreeMap;
use std::io::{self, Write};
use std::ops::Range;

use super::formatter::Formatter;
use super::tally::Tally;
use super::{sam, text};
use crate::analysis::mutations;
use crate::analysis::variants::{base, normalised};
use crate::comparison::consumer::Needs;
use crate::comparison::entry::Entry;
use crate::comparison::plan::Plan;
use crate::comparison::view::{Group, HitView};
use crate::{Alphabet, Change, Error, Misfit};

/// Writes the tally lines.
pub(crate) struct Vcf;

impl Vcf {
    pub(crate) fn new(plan: &Plan) -> Result<Self, Misfit> {
        sam::check_nucleotides(plan, "VCF").map(|()| Self)
    }
}

impl Formatter for Vcf {
    fn needs(&self) -> Needs {
        Needs {
            paths: true,
            all_targets: true,
            ..Needs::default()
        }
    }

    fn has_keys(&self) -> bool {
        true
    }

    fn label(&self, name: &str) -> Option<String> {
        text::word(name, &[])
    }

    fn settle_targets(&self, targets: &mut [Entry]) {
        let forbidden = [sam::NOT_IN_REFERENCES, b"#"].concat();
        for target in &mut *targets {
            target.rename(sam::encoded(target.record.name(), &forbidden));
        }
        text::make_unique(targets, |_, _| false);
    }

    fn header(&self, targets: &[Entry], out: &mut Vec<u8>) {
        out.extend(format!("program\t{}\n", env!("CARGO_PKG_VERSION")).bytes());
        for target in targets {
            out.extend(format!("contig\t{}\t{}\n", target.label(), target.len()).bytes());
        }
    }

    fn body(&self, group: &Group, out: &mut Vec<u8>) -> Result<(), Error> {
        writeln!(out, "sample\t{}\t{}", group.number, group.query.label())?;
        Ok((group.shown.iter()).try_for_each(|found| write_calls(&group.view(found), out))?)
    }
}

fn write_calls(hit: &HitView, out: &mut Vec<u8>) -> io::Result<()> {
    let (contig, reference) = (hit.found.pair.target, hit.target.record.letters());
    let mutations = mutations::of(hit, Alphabet::Dna);
    let unknown = mutations
        .iter()
        .filter(|mutation| !matches!(mutation.kind, Change::Substitution | Change::Insertion));
    let mut start = 0;
    for gap in unknown
        .map(|mutation| mutation.range.clone())
        .chain(std::iter::once(reference.len()..0))
    {
        if start < gap.start {
            writeln!(out, "called\t{contig}\t{start}\t{}", gap.start)?;
        }
        start = gap.end;
    }
    for variant in normalised(&mutations, reference) {
        let replaced = String::from_iter(
            reference[variant.range.clone()]
                .iter()
                .map(|&letter| char::from(base(letter))),
        );
        writeln!(
            out,
            "variant\t{contig}\t{}\t{replaced}\t{}",
            variant.range.start,
            variant.allele.escape_ascii()
        )?;
    }
    Ok(())
}

/// A contig's number, and an index in it.
type Place = (usize, usize);

/// One line of the output. All substitutions of a place share one, which comes before the others.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Site {
    place: Place,
    other_allele: Option<String>,
    reference: String,
}

#[derive(Default)]
pub(crate) struct Genotypes {
    program: String,
    /// Each with its length.
    contigs: Vec<(String, usize)>,
    samples: Vec<Sample>,
    /// For each allele of each site, the samples that have it.
    sites: BTreeMap<Site, BTreeMap<String, Vec<usize>>>,
}

struct Sample {
    number: usize,
    name: String,
    /// Where it has a definite base.
    called: Vec<Range<Place>>,
}

impl Sample {
    fn is_called(&self, place: Place) -> bool {
        let next = self.called.partition_point(|called| called.end <= place);
        self.called
            .get(next)
            .is_some_and(|called| called.start <= place)
    }
}

impl Tally for Genotypes {
    fn add(&mut self, fields: &[&str]) -> Option<()> {
        let number = |field: &str| field.parse::<usize>().ok();
        let contigs = &self.contigs;
        let place = |contig: &str, index: &str| {
            let place = (number(contig)?, number(index)?);
            (place.1 <= contigs.get(place.0)?.1).then_some(place)
        };
        match *fields {
            ["program", version] => self.program = version.into(),
            ["contig", name, length] => self.contigs.push((name.into(), number(length)?)),
            // A sample that is cut between shards opens in each.
            ["sample", index, _]
                if self.samples.last().map(|last| last.number) == number(index) => {}
            ["sample", index, name] => self.samples.push(Sample {
                number: number(index)?,
                name: name.into(),
                called: Vec::new(),
            }),
            ["called", contig, start, end] => self
                .samples
                .last_mut()?
                .called
                .push(place(contig, start)?..place(contig, end)?),
            ["variant", contig, start, reference, allele] => {
                let site = Site {
                    place: place(contig, start)?,
                    other_allele: (reference.len().max(allele.len()) > 1).then(|| allele.into()),
                    reference: reference.into(),
                };
                let carriers = self
                    .sites
                    .entry(site)
                    .or_default()
                    .entry(allele.into())
                    .or_default();
                carriers.push(self.samples.len().checked_sub(1)?);
            }
            _ => return None,
        }
        Some(())
    }

    fn write(&mut self, out: &mut dyn Write) -> io::Result<()> {
        self.write_header(out)?;
        (self.samples.iter_mut())
            .for_each(|sample| sample.called.sort_by_key(|called| called.start));
        let mut genotypes = Vec::new();
        for (site, alleles) in &self.sites {
            let (contig, start) = site.place;
            let last = (
                contig,
                start.saturating_add(site.reference.len().saturating_sub(1)),
            );
            genotypes.clear();
            for sample in &self.samples {
                let is_called =
                    sample.is_called(site.place) && (last == site.place || sample.is_called(last));
                genotypes.extend([b'\t', if is_called { b'0' } else { b'.' }]);
            }
            for (digit, carriers) in (b'1'..=b'9').zip(alleles.values()) {
                carriers
                    .iter()
                    .for_each(|sample| genotypes[2 * sample + 1] = digit);
            }
            let alleles = Vec::from_iter(alleles.keys().map(String::as_str)).join(",");
            write!(
                out,
                "{}\t{}\t.\t{}\t{alleles}\t.\t.\t.\tGT",
                self.contigs[contig].0,
                start + 1,
                site.reference
            )?;
            genotypes.push(b'\n');
            out.write_all(&genotypes)?;
        }
        Ok(())
    }
}

impl Genotypes {
    fn write_header(&self, out: &mut dyn Write) -> io::Result<()> {
        writeln!(
            out,
            "##fileformat=VCFv4.2\n##source=seqcmp {}",
            self.program
        )?;
        for (name, length) in &self.contigs {
            writeln!(out, "##contig=<ID={name},length={length}>")?;
        }
        writeln!(
            out,
            r#"##FORMAT=<ID=GT,Number=1,Type=String,Description="Genotype">"#
        )?;
        write!(out, "#CHROM\tPOS\tID\tREF\tALT\tQUAL\tFILTER\tINFO\tFORMAT")?;
        let names = Vec::from_iter(self.samples.iter().map(|sample| sample.name.as_str()));
        for (name, numbered) in names
            .iter()
            .zip(text::numbered_repeats(&names, |_, _| false))
        {
            write!(out, "\t{}", numbered.as_deref().unwrap_or(name))?;
        }
        writeln!(out)
    }
}
