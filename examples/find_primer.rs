//! Finds a primer in reads, allowing for sequencing errors.
//!
//! `cargo run --example find_primer`

use seqcmp::{Aligner, Alphabet, Error, Mode};

fn main() -> Result<(), Error> {
    let primer = "GTGCCAGCAGCCGCGGTAA";
    let reads = [
        "TTACGTGCCAGCAGCCGCGGTAATACGG",
        "CCGTGCCAGCGCCGCGGTAATT",
        "ATATATATATATATATATATAT",
    ];
    let aligner = Aligner::builder(Alphabet::Dna)
        .edit_distance()
        .mode(Mode::Semiglobal)
        .build()?;
    for (_, read, alignment) in aligner.cross([primer], reads)?.alignments() {
        if alignment.score() <= 2.into() {
            println!(
                "read {read}: at {:?}, {}",
                alignment.target_range(),
                alignment.cigar()
            );
        } else {
            println!("read {read}: not found");
        }
    }
    Ok(())
}
