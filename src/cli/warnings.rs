//! Notes on what is allowed but seldom meant.

use std::path::Path;

use seqcmp::{
    Aligner, Alphabet, Comparison, Format, FreeEnds, Identity, Input, Measure, Mode, Record, Value,
};

use super::job::Job;
use super::messages::Notes;
use super::options::{BY_NAME_ONLY, Options};

/// Extensions that promise a format which seqcmp does not write.
const FOREIGN_EXTENSIONS: &str = "7z aln bam bcf clustal cram doc docx eps fastq fq gb gff gff3 \
    gif jpeg jpg maf msf newick nex nexus nwk ods parquet pdf ps rar sto tar tgz tif tiff \
    xls xlsx xml zip";

/// What shows before any input is read.
pub(super) fn in_options(job: &Job, notes: &Notes) {
    let (options, is_question) = (job.options, job.is_question);
    job.notes.iter().for_each(|note| notes.add(note));
    let filters = [
        ("--min-identity", options.min_identity),
        ("--min-overlap", options.min_overlap),
        ("--min-coverage", options.min_coverage),
    ];
    for (flag, least) in filters {
        if let Some(least) = least.filter(|&least| least > 0.into() && least <= 1.into()) {
            notes.add(&format!("{flag} is in percent: {least} means {least}%"));
        }
    }
    if let (Some(path), None) = (&options.output, options.format) {
        match Format::of_path(path).filter(|format| !is_question && BY_NAME_ONLY.contains(format)) {
            Some(format) => notes.add(&format!(
                "the file holds tab-separated pairs; for {0}, add --format {0}",
                format.name()
            )),
            None => in_output_name(path, Format::Tsv, notes),
        }
    }
    if options.text {
        match Vec::from_iter(
            job.arguments
                .paths()
                .into_iter()
                .filter(|path| path.is_file()),
        )[..]
        {
            [] => {}
            [file] => notes.add(&format!(
                "--text compares the name {0} itself, not that file; to look for a sequence in it, \
                 use seqcmp find --pattern SEQUENCE {0}",
                file.display()
            )),
            _ => {
                notes.add("--text compares the arguments themselves, not the files of those names")
            }
        }
    }
}

/// `format` is what the file will hold.
pub(super) fn in_output_name(path: &Path, format: Format, notes: &Notes) {
    let is_foreign = |&extension: &&str| FOREIGN_EXTENSIONS.split(' ').any(|one| one == extension);
    let name = path
        .file_name()
        .unwrap_or_default()
        .to_string_lossy()
        .to_ascii_lowercase();
    let extension = name
        .trim_end_matches(".gz")
        .rsplit_once('.')
        .map(|(_, extension)| extension);
    if let Some(extension) = extension.filter(is_foreign) {
        let content = match format {
            Format::Tsv => "tab-separated text",
            other => other.name(),
        };
        notes.add(&format!(
            "seqcmp does not write .{extension}: the file holds {content}"
        ));
    }
}

/// What shows in the first records.
pub(super) fn in_input(input: &Input, options: &Options, notes: &Notes) {
    if options.min_quality.is_some()
        && input
            .first_records()
            .all(|record| record.quality().is_none())
    {
        notes.add("--min-quality has no effect on records without qualities, as in FASTA");
    }
    if options.format(false) == Some(Format::Phylip)
        && !options.strict_names
        && input.first_records().any(|record| record.name().len() > 10)
    {
        notes.add("PHYLIP's own programs, such as neighbor, fail on names of over 10 bytes; for them, add --strict-names");
    }
}

/// Most other tools take the reference or the genome first.
pub(super) fn in_order_of_files(job: &Job, input: &Input, notes: &Notes) {
    let ([first, second], [_]) = (&job.arguments.paths()[..], job.arguments.queries) else {
        return;
    };
    let records = |path: &Path| {
        let file = path.to_string_lossy().into_owned();
        (input.first_records()).filter(move |record| record.file() == Some(&file))
    };
    let length = |record: &Record| record.letters().len();
    let note = match job.command {
        "mutations" if records(first).count() == 1 && records(second).nth(1).is_some() => {
            "has one record and is taken for the sample; the reference comes last"
        }
        "find"
            if (records(first).map(length).min())
                .zip(records(second).map(length).max())
                .is_some_and(|(pattern, target)| pattern > 2 * target) =>
        {
            "holds the patterns, which are far longer than the targets; the patterns come first"
        }
        _ => return,
    };
    notes.add(&format!("{} {note}", first.display()));
}

/// What shows once the scoring and the format are settled.
pub(super) fn in_settings(
    comparison: &Comparison,
    options: &Options,
    format: Format,
    notes: &Notes,
) {
    let aligner = comparison.aligner();
    if has_no_reward(aligner) && may_align_nothing(aligner.mode()) {
        notes.add(
            "every result is 0: with these free ends the empty alignment is allowed, and costs \
             nothing; use --mode semiglobal, or align with scores",
        );
    } else if format == Format::Phylip
        && aligner.mode() == Mode::Local
        && !distances_count_the_rest(options, comparison.denominator())
    {
        notes.add(
            "these distances cover only the aligned parts, so a short chance hit looks close; use \
             --mode global, or --value distance with --identity shorter or end-gaps",
        );
    }
    if shuns_matches(aligner) {
        let (kind, option) = match aligner.measure() {
            Measure::Cost => ("scores", "--matrix"),
            _ => ("costs", "--costs"),
        };
        notes.add(&format!(
            "{}: a match is the worst pair of every letter; if these are {kind}, give them to {option}",
            aligner.matrix().name()
        ));
    }
}

/// Whether one sequence may lie wholly before the other at no cost.
fn may_align_nothing(mode: Mode) -> bool {
    let free = mode.free_ends();
    free.contains(FreeEnds::QUERY_START | FreeEnds::TARGET_END)
        || free.contains(FreeEnds::QUERY_END | FreeEnds::TARGET_START)
}

/// Whether the aligner minimises costs of which none is negative.
fn has_no_reward(aligner: &Aligner) -> bool {
    let matrix = aligner.matrix();
    let letters =
        || (matrix.letters().iter()).filter(|&&letter| aligner.alphabet().contains(letter));
    let mut costs = letters().flat_map(|&a| letters().filter_map(move |&b| matrix.get(a, b)));
    aligner.measure().minimises() && costs.all(|cost| cost >= 0.into())
}

/// Whether the residues outside an alignment add to its distance.
fn distances_count_the_rest(options: &Options, identity: Identity) -> bool {
    options.value.is_none_or(|value| value == Value::Distance)
        && matches!(identity, Identity::Shorter | Identity::EndGaps)
}

/// Whether the matrix is upside down. Ambiguity codes are left out: X against X is a poor pair.
fn shuns_matches(aligner: &Aligner) -> bool {
    let (matrix, minimises) = (aligner.matrix(), aligner.measure().minimises());
    let plain: &[u8] = match aligner.alphabet() {
        Alphabet::Dna => b"ACGTU",
        _ => b"ACDEFGHIKLMNPQRSTVWY",
    };
    let letters = (plain.iter().copied()).filter(|letter| matrix.letters().contains(letter));
    let merit = |a, b| {
        matrix
            .get(a, b)
            .map(|value| if minimises { -value } else { value })
    };
    let mut gains_over_match =
        (letters.clone()).flat_map(|a| letters.clone().map(move |b| merit(a, b).cmp(&merit(a, a))));
    gains_over_match.clone().any(|gain| gain.is_gt()) && gains_over_match.all(|gain| gain.is_ge())
}
