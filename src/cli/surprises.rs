//! Notes on what is allowed but seldom meant.

use std::path::Path;

use super::messages::Notes;
use super::options::Options;
use crate::comparison::selection::minimises;
use crate::files::compression::inner_extension;
use crate::files::write::{Format, Setup, Task, Value};
use crate::values::identity::Identity;
use crate::{Aligner, Alphabet, FreeEnds, Mode};

/// Extensions that promise a format which seqcmp does not write.
const FOREIGN_EXTENSIONS: &str = "7z aln bam bcf clustal cram csv doc docx eps fastq fq gb gff gff3 \
    gif jpeg jpg maf msf newick nex nexus nwk ods parquet pdf png ps rar sto tar tgz tif tiff vcf \
    xls xlsx xml zip";

/// What shows before any input is read.
pub(super) fn in_options(options: &Options, notes: &Notes) {
    let filters = [
        ("--min-identity", options.min_identity),
        ("--min-coverage", options.min_coverage),
    ];
    for (flag, least) in filters {
        if let Some(least) = least.filter(|&least| least > 0.into() && least <= 1.into()) {
            notes.add(&format!("{flag} is in percent: {least} means {least}%"));
        }
    }
    if let (Some(path), None) = (&options.output, options.format) {
        in_output_name(path, &Format::Tsv.name(), notes);
    }
    let mut arguments = std::iter::once(&options.queries).chain(&options.targets);
    if options.text && arguments.all(|argument| Path::new(argument).is_file()) {
        notes.add("--text compares the arguments themselves, not the files of those names");
    }
}

/// `format` names what the file will hold.
pub(super) fn in_output_name(path: &Path, format: &str, notes: &Notes) {
    let is_foreign = |extension: &String| FOREIGN_EXTENSIONS.split(' ').any(|one| one == extension);
    if let Some(extension) = inner_extension(path).filter(is_foreign) {
        let content = match format {
            "tsv" => "tab-separated text",
            other => other,
        };
        notes.add(&format!(
            "seqcmp does not write .{extension}: the file holds {content}"
        ));
    }
}

/// What shows once the scoring and the format are settled.
pub(super) fn in_setup(setup: &Setup, format: Format, notes: &Notes) {
    let (aligner, mode) = (&setup.aligner, setup.aligner.method.mode);
    if minimises(aligner) && aligner.method.scheme.best_pair == 0 && may_align_nothing(mode) {
        notes.add(
            "every result is 0: with these free ends the empty alignment is allowed, and costs \
             nothing; use --mode semiglobal, or align with scores",
        );
    } else if format == Format::Phylip && distances_ignore_length(setup) {
        notes.add(
            "these distances cover only the aligned parts, so a short chance hit looks close; use \
             --mode global, or --value distance with --identity shorter or end-gaps",
        );
    }
    if shuns_matches(aligner) {
        let (kind, option) = match setup.task {
            Task::Cost => ("scores", "--matrix"),
            _ => ("costs", "--costs"),
        };
        notes.add(&format!(
            "{}: a match is the worst pair of every letter; if these are {kind}, give them to {option}",
            setup.matrix_name()
        ));
    }
}

/// Whether one sequence may lie wholly before the other at no cost.
fn may_align_nothing(mode: Mode) -> bool {
    let free = mode.free_ends();
    free.contains(FreeEnds::QUERY_START | FreeEnds::TARGET_END)
        || free.contains(FreeEnds::QUERY_END | FreeEnds::TARGET_START)
}

fn distances_ignore_length(setup: &Setup) -> bool {
    let counts_the_rest = setup.value.is_none_or(|value| value == Value::Distance)
        && matches!(
            setup.selection.identity,
            Identity::Shorter | Identity::EndGaps
        );
    setup.aligner.method.mode == Mode::Local && !counts_the_rest
}

/// Whether the matrix is upside down. Ambiguity codes are left out: X against X is a poor pair.
fn shuns_matches(aligner: &Aligner) -> bool {
    let scheme = &aligner.method.scheme;
    let plain: &[u8] = match aligner.alphabet {
        Alphabet::Dna => b"ACGT",
        Alphabet::Protein => b"ACDEFGHIKLMNPQRSTVWY",
    };
    let codes = plain
        .iter()
        .filter_map(|&letter| aligner.alphabet.code(letter));
    let codes = codes.filter(|&code| scheme.knows(code));
    let mut gains_over_match = (codes.clone()).flat_map(|a| {
        codes
            .clone()
            .map(move |b| scheme.pair(a, b).cmp(&scheme.pair(a, a)))
    });
    gains_over_match.clone().any(|gain| gain.is_gt()) && gains_over_match.all(|gain| gain.is_ge())
}
