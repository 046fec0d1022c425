//! Prints the three best hits of each read, on either strand. The files may be compressed.
//!
//! `cargo run --release --example top_hits -- reads.fq.gz data/16s.fa`

use indicatif::ProgressBar;
use seqcmp::{Aligner, Alphabet, Comparison, Input, Mode, Reader, printable};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let [_, queries, targets] = &Vec::from_iter(std::env::args())[..] else {
        return Err("give a file of queries and one of targets".into());
    };
    let input = Input::cross(Reader::open(queries)?, Reader::open(targets)?)?;
    let aligner = Aligner::builder(Alphabet::Dna).mode(Mode::Local).build()?;
    let comparison = Comparison::new(aligner).both_strands(true).top(3);

    let bar = ProgressBar::no_length();
    let shown = bar.clone();
    let run = comparison.run(input)?.on_progress(move |progress| {
        shown.set_length(progress.total.unwrap_or(progress.done));
        shown.set_position(progress.done);
    });
    for hit in run.hits() {
        let hit = hit?;
        let [query, target] = [hit.query(), hit.target()].map(|record| printable(record.name()));
        let (strand, identity) = (hit.strand(), hit.identity().unwrap_or_default());
        bar.suspend(|| println!("{query}\t{target}\t{strand}\t{identity:.1}%"));
    }
    bar.finish_and_clear();
    Ok(())
}
