//! Files that are known by their first bytes: a few that are read, and many that are mistaken
//! for sequence files.

use memchr::memmem;

use super::settings::InputFormat;
use super::text::trim_start;

pub(super) const SNAPGENE: &[u8] = b"\t\0\0\0\x0eSnapGene";

const SAVE: &str = "save it as plain text";
const UNPACK: &str = "unpack it first";
const SAMTOOLS: &str = "convert it with `samtools fastq`";
const CONVERT: &str = "convert it to FASTA";

/// How a file starts, what it then is, and the remedy.
const SIGNATURES: &[(&[u8], &str, &str)] = &[
    (b"\xd0\xcf\x11\xe0", "a Word or Excel document", SAVE),
    (b"{\\rtf", "an RTF document", SAVE),
    (b"%PDF", "a PDF document", SAVE),
    (b"\xff\xfe\0\0", "UTF-32 text", "save it as UTF-8"),
    (b"\0\0\xfe\xff", "UTF-32 text", "save it as UTF-8"),
    (
        b"PK\x03\x04",
        "a zip archive, or a Word or Excel document",
        "unpack it, or save it as plain text",
    ),
    (b"7z\xbc\xaf", "a 7-Zip archive", UNPACK),
    (b"Rar!\x1a", "a RAR archive", UNPACK),
    (b"BAM\x01", "a BAM file", SAMTOOLS),
    (b"CRAM\x02", "a CRAM file", SAMTOOLS),
    (b"CRAM\x03", "a CRAM file", SAMTOOLS),
    (b"@HD\tVN:", "a SAM file", SAMTOOLS),
    (b"@SQ\tSN:", "a SAM file", SAMTOOLS),
    (b"#NEXUS", "a NEXUS file", CONVERT),
    (b"#MEGA", "a MEGA file", CONVERT),
    (b"#mega", "a MEGA file", CONVERT),
    (b"##gff-version", "a GFF file", CONVERT),
    (
        b"##fileformat=VCF",
        "a VCF file",
        "give the sequences themselves",
    ),
    (b"seqcmp shard ", "a shard", "give it to `seqcmp merge`"),
    (b"<?xml", "an XML file", CONVERT),
    (
        b"<!DOCTYPE",
        "a web page",
        "download the sequences as FASTA",
    ),
    (
        b"<!doctype",
        "a web page",
        "download the sequences as FASTA",
    ),
    (b"<html", "a web page", "download the sequences as FASTA"),
    (
        b"version https://git-lfs",
        "a Git LFS pointer",
        "fetch the file with `git lfs pull`",
    ),
];

/// The format that a file with these first bytes says it has.
pub(super) fn announced(head: &[u8]) -> Option<InputFormat> {
    let text = trim_start(head);
    [
        (head.starts_with(b"ABIF\0"), InputFormat::Abi),
        (head.starts_with(SNAPGENE), InputFormat::Snapgene),
        (text.starts_with(b"CLUSTAL "), InputFormat::Clustal),
        (text.starts_with(b"# STOCKHOLM"), InputFormat::Stockholm),
    ]
    .into_iter()
    .find_map(|(applies, format)| applies.then_some(format))
}

/// Why a file with these first bytes cannot be read, if that is plain already.
pub(super) fn refusal(head: &[u8]) -> Option<String> {
    let text = trim_start(head);
    // A comment may speak of MEGAHIT or megablast.
    let is_comment = |start: &[u8]| {
        matches!(start, [b'#', next, ..] if next.is_ascii_alphabetic())
            && (text.get(start.len()))
                .is_some_and(|&next| next.is_ascii_alphanumeric() || b"-_".contains(&next))
    };
    let signed = SIGNATURES.iter().find(|(start, ..)| {
        (head.starts_with(start) || text.starts_with(start)) && !is_comment(start)
    });
    let (kind, remedy) = match signed {
        _ if announced(head).is_some() => return None,
        _ if head.starts_with(b"PK") && memmem::find(head, b"[Content_Types]").is_some() => {
            ("a Word or Excel document", SAVE)
        }
        Some(&(_, kind, remedy)) => (kind, remedy),
        None if head.get(257..262) == Some(b"ustar") && head.contains(&0) => {
            ("a tar archive", UNPACK)
        }
        None if is_binary(head) && !text.starts_with(b">") => {
            ("binary data", "only text can be read")
        }
        None if text.starts_with(b"\x1b[") => (
            "text with a terminal's colour codes",
            "write it again without colour",
        ),
        None => return None,
    };
    Some(format!("this looks like {kind}; {remedy}"))
}

/// In A3M, a NUL at the start of a line parts two alignments.
fn is_binary(head: &[u8]) -> bool {
    memchr::memchr_iter(0, head).any(|index| !head[..index].ends_with(b"\n"))
}

fn first_line(text: &[u8]) -> &[u8] {
    &text[..memchr::memchr2(b'\n', b'\r', text).unwrap_or(text.len())]
}

/// Read as FASTA, the title under a PIR header would pass for residues. A name such as
/// `P1;size=12` is no such header.
pub(super) fn is_pir(head: &[u8]) -> bool {
    let text = trim_start(head);
    let kinds = [
        b">P1;", b">F1;", b">DL;", b">DC;", b">RL;", b">RC;", b">N1;", b">N3;",
    ];
    kinds.iter().any(|kind| text.starts_with(*kind)) && !first_line(text).contains(&b'=')
}
