//! Hits to bytes, one file a format.
//!
//! Most formats are a [`formatter`]: a header, then a body for each query that depends on that
//! query's hits alone, then a footer. Workers write the bodies, in [`portions`]. A symmetric [`matrix`] is completed
//! on its way out, and [`html`], [`svg`] and `png` show a [`collection`] of all hits. A [`tally`] sums the bodies up.

pub(crate) mod aligned;
pub(crate) mod bed;
pub(crate) mod blast6;
pub(crate) mod clusters;
pub(crate) mod collection;
pub(crate) mod columns;
pub(crate) mod fasta;
pub(crate) mod figure;
pub(crate) mod format;
pub(crate) mod formatter;
pub(crate) mod html;
pub(crate) mod jsonl;
pub(crate) mod markup;
pub(crate) mod matrix;
pub(crate) mod methods;
pub(crate) mod mirror;
pub(crate) mod number;
pub(crate) mod paf;
pub(crate) mod pair;
#[cfg(feature = "picture")]
pub(crate) mod png;
pub(crate) mod portions;
pub(crate) mod regions;
pub(crate) mod rows;
pub(crate) mod sam;
pub(crate) mod style;
pub(crate) mod svg;
pub(crate) mod table;
pub(crate) mod tally;
pub(crate) mod text;
pub(crate) mod tsv;
pub(crate) mod vcf;
