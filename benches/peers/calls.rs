//! Times the library one pair a call, for `compare.py`: `calls local` or `calls edit`.
//!
//! Standard input has a protein a line, queries and targets in turns. It prints the seconds and the
//! sum of the scores. Without a measure, as in a plain `cargo bench`, it does nothing.

use std::error::Error;
use std::time::Instant;

use seqcmp::{Aligner, Alphabet, Mode};

fn main() -> Result<(), Box<dyn Error>> {
    let is_measure = |argument: &String| ["local", "edit"].contains(&argument.as_str());
    let Some(measure) = std::env::args().find(is_measure) else {
        return Ok(());
    };
    let text = std::io::read_to_string(std::io::stdin())?;
    let sequences = Vec::from_iter(text.lines().map(str::as_bytes));
    let builder = Aligner::builder(Alphabet::Protein).mode(Mode::Local);
    let aligner = builder.gaps(11, 1).build()?;

    let (is_local, start, mut sum) = (measure == "local", Instant::now(), 0);
    for &[query, target] in sequences.as_chunks().0 {
        sum += match is_local {
            true => (aligner.score(query, target)?.to_i64()).ok_or("a score is not whole")?,
            false => seqcmp::edit_distance(query, target) as i64,
        };
    }
    println!("{} {sum}", start.elapsed().as_secs_f64());
    Ok(())
}
