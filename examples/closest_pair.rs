//! Finds the two most alike proteins of a FASTA file and prints their alignment.
//!
//! `cargo run --release --example closest_pair -- data/globins.fa`

use std::error::Error;

use bio::io::fasta;
use seqcmp::{Aligner, Alphabet, Mode};

fn main() -> Result<(), Box<dyn Error>> {
    let path = std::env::args()
        .nth(1)
        .ok_or("give a FASTA file of proteins")?;
    let records: Vec<fasta::Record> = fasta::Reader::from_file(path)?
        .records()
        .collect::<Result<_, _>>()?;
    let aligner = Aligner::builder(Alphabet::Protein)
        .mode(Mode::Local)
        .gaps(11, 1)
        .build()?;

    // Scores for all pairs, and a path for the one that matters.
    let best = aligner
        .all_pairs(&records)?
        .scores()
        .max_by_key(|&(_, _, score)| score);
    let (i, j, score) = best.ok_or("the file needs two records or more")?;
    let (query, target) = (&records[i], &records[j]);
    let alignment = aligner.align(query, target)?;
    let (query_row, target_row) = alignment.rows(query, target);

    println!(
        "{} and {} score {score}: {}",
        query.id(),
        target.id(),
        alignment.cigar()
    );
    println!("{query_row}\n{target_row}");
    Ok(())
}
