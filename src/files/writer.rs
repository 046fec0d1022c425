//! A format with its options.

use std::io::Write;

use super::shard::parts::Header;
use super::shard::writer;
use super::write::aligned::Aligned;
use super::write::formatter::{self, Formatter};
use super::write::matrix::Matrix;
use super::write::style::Style;
use super::write::{
    bed, blast6, clusters, fasta, html, jsonl, paf, pair, regions, sam, svg, table, tsv, vcf,
};
use crate::comparison::pairing::Pairing;
use crate::comparison::plan::Plan;
use crate::{Column, Error, Format, Misfit, Run, Shard, Value, Warning};

/// Writes the hits of a [`Run`] in a [`Format`]. A format ignores the options that it has no use for.
///
/// ```
/// use seqcmp::{Aligner, Alphabet, Column, Comparison, Format, Input, Writer};
///
/// let aligner = Aligner::builder(Alphabet::Protein).edit_distance().build()?;
/// let run = Comparison::new(aligner).run(Input::texts("café", "cafe")?)?;
/// let mut bytes = Vec::new();
/// Writer::new(Format::Jsonl).columns([Column::Distance, Column::Cigar]).write(run, &mut bytes)?;
/// assert_eq!(bytes, b"{\"distance\":1,\"cigar\":\"3=1X\"}\n");
/// # Ok::<(), seqcmp::Error>(())
/// ```
#[derive(Debug, Clone)]
#[must_use]
pub struct Writer {
    format: Format,
    style: Style,
}

impl Writer {
    /// With the format's defaults.
    pub fn new(format: Format) -> Self {
        Self {
            format,
            style: Style::default(),
        }
    }

    /// The columns of TSV, CSV and JSON Lines. None stands for the defaults.
    pub fn columns(mut self, columns: impl IntoIterator<Item = Column>) -> Self {
        self.style.columns = Vec::from_iter(columns);
        self
    }

    /// What the cells of a matrix hold.
    pub fn value(mut self, value: Value) -> Self {
        self.style.value = Some(value);
        self
    }

    /// Letters to a line in the pair view and in FASTA; 0 does not wrap.
    pub fn width(mut self, letters: usize) -> Self {
        self.style.width = Some(letters);
        self
    }

    /// The cost of one more [region](crate::Hit::regions), in [`Format::Regions`] and in figures.
    pub fn region_penalty(mut self, penalty: f64) -> Self {
        self.style.region_penalty = Some(penalty);
        self
    }

    /// Cuts the names in PHYLIP to ten bytes, as PHYLIP's own programs need, and keeps them distinct.
    pub fn strict_names(mut self, are_strict: bool) -> Self {
        self.style.strict_names = are_strict;
        self
    }

    /// Writes for a person at a terminal, with or without ANSI colours, and not for a parser:
    /// tables line up, and a long alignment shows only where it differs.
    pub fn terminal(mut self, colour: bool) -> Self {
        (self.style.terminal, self.style.colour) = (true, colour);
        self
    }

    /// Lets a report tell its reader how to repeat the run: the `command` that made it, and how to
    /// `spell` a setting there, given its name (such as `identity` or `output`) and its value.
    pub fn made_by(mut self, command: impl Into<String>, spell: fn(&str, &str) -> String) -> Self {
        (self.style.command, self.style.spell) = (Some(command.into()), Some(spell));
        self
    }

    /// A report repeats the run's warnings. This adds `notes` before them, and sets how to `word` them.
    pub fn notes(
        mut self,
        notes: impl IntoIterator<Item = String>,
        word: fn(&Warning) -> String,
    ) -> Self {
        (self.style.notes, self.style.word) = (Vec::from_iter(notes), Some(word));
        self
    }

    /// Carries the run out. A slow `out` holds the work back, so memory stays bounded.
    pub fn write(&self, run: Run, mut out: impl Write) -> Result<(), Error> {
        if self.style.terminal
            && matches!(self.format, Format::Tsv | Format::Matrix | Format::Clusters)
        {
            let mut table = Aligned::new(&mut out);
            self.write_plain(run, &mut table)?;
            table.pass_on(true)?;
        } else {
            self.write_plain(run, &mut out)?;
        }
        Ok(out.flush()?)
    }

    fn write_plain(&self, run: Run, out: &mut dyn Write) -> Result<(), Error> {
        match self.format {
            Format::Html => out.write_all(html::report(run, &self.style)?.as_bytes())?,
            Format::Svg => out.write_all(svg::figure(run, &self.style)?.as_bytes())?,
            #[cfg(feature = "picture")]
            Format::Png => out.write_all(&super::write::png::picture(run, &self.style)?)?,
            #[cfg(not(feature = "picture"))]
            Format::Png => Err(Error::Environment(
                "PNG needs the crate's feature `picture`".into(),
            ))?,
            _ if self.is_mirrored(&run.plan) => {
                self.matrix(&run.plan)?.write_symmetric(run, out)?
            }
            _ => {
                let formatter = self.formatter(&run.plan)?;
                (self.format).finish(out, |out| formatter::write(run, formatter, out))?;
            }
        }
        Ok(())
    }

    /// Carries out one share of the run, as a file that [`Shards`](crate::Shards) joins with the others.
    pub fn write_shard(&self, run: Run, shard: Shard, mut out: impl Write) -> Result<(), Error> {
        let (formatter, mirror) = (self.formatter(&run.plan)?, self.is_mirrored(&run.plan));
        let header = Header::new(shard, &run.plan, self.format, &self.style, mirror);
        writer::write(run, formatter, header, &mut out)
    }

    /// Whether only the upper triangle of a symmetric matrix is computed.
    fn is_mirrored(&self, plan: &Plan) -> bool {
        matches!(self.format, Format::Matrix | Format::Phylip) && plan.pairing == Pairing::Triangle
    }

    fn matrix(&self, plan: &Plan) -> Result<Matrix, Misfit> {
        match self.format {
            Format::Phylip => Matrix::phylip(plan, self.style.value, self.style.strict_names),
            _ => Matrix::tabbed(plan, self.style.value),
        }
    }

    fn formatter(&self, plan: &Plan) -> Result<Box<dyn Formatter>, Misfit> {
        let (style, measure) = (self.style.clone(), plan.aligner.measure());
        Ok(match self.format {
            Format::Matrix | Format::Phylip | Format::Table | Format::Vcf
                if !plan.options.has_one_result_a_pair() =>
            {
                return Err(Misfit::SeveralHits(self.format.name()));
            }
            Format::Bed => Box::new(bed::Bed),
            Format::Blast6 => Box::new(blast6::Blast6::new(plan)?),
            Format::Tsv => Box::new(tsv::Separated::new(plan, &style.columns, b'\t')?),
            Format::Csv => Box::new(tsv::Separated::new(plan, &style.columns, b',')?),
            Format::Jsonl => Box::new(jsonl::Jsonl::new(plan, &style.columns)?),
            Format::Pair => Box::new(pair::PairView { measure, style }),
            Format::Sam => Box::new(sam::Sam::new(plan)?),
            Format::Paf => Box::new(paf::Paf),
            Format::Fasta => Box::new(fasta::Fasta(style)),
            Format::Matrix | Format::Phylip => Box::new(self.matrix(plan)?),
            Format::Vcf => Box::new(vcf::Vcf::new(plan)?),
            Format::Clusters => Box::new(clusters::Links::new(plan)?),
            Format::Table => Box::new(table::Table),
            Format::Regions => Box::new(regions::RegionLines {
                penalty: style.region_penalty,
            }),
            Format::Html | Format::Svg | Format::Png => {
                return Err(Misfit::Indivisible(self.format.name()));
            }
        })
    }
}
