//! Files that are often mistaken for sequence files, known by their first bytes.

use memchr::memmem;

use super::text::{decode, trim_start};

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
    (b"ABIF\0", "an ABI trace", CONVERT),
    (b"\t\0\0\0\x0eSnapGene", "a SnapGene file", CONVERT),
    (b"CLUSTAL ", "a Clustal alignment", CONVERT),
    (b"# STOCKHOLM", "a Stockholm alignment", CONVERT),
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

/// Why a file with these first bytes cannot be read, if that is plain already.
pub(super) fn refusal(head: &[u8]) -> Option<String> {
    let text = trim_start(head);
    let signed = SIGNATURES
        .iter()
        .find(|(start, ..)| head.starts_with(start) || text.starts_with(start));
    let (kind, remedy) = match signed {
        _ if head.starts_with(b"PK") && memmem::find(head, b"[Content_Types]").is_some() => {
            ("a Word or Excel document", SAVE)
        }
        Some(&(_, kind, remedy)) => (kind, remedy),
        None if head.get(257..262) == Some(b"ustar") && head.contains(&0) => {
            ("a tar archive", UNPACK)
        }
        None if head.contains(&0) && !text.starts_with(b">") => {
            ("binary data", "only text can be read")
        }
        None if text.starts_with(b"\x1b[") => (
            "text with a terminal's colour codes",
            "write it again without colour",
        ),
        None if is_pir(text) => ("a PIR file", CONVERT),
        None if is_phylip(text) => ("a PHYLIP alignment", CONVERT),
        None => return None,
    };
    Some(format!("this looks like {kind}; {remedy}"))
}

fn first_line(text: &[u8]) -> &[u8] {
    &text[..memchr::memchr2(b'\n', b'\r', text).unwrap_or(text.len())]
}

/// Read as FASTA, the title under a PIR header would pass for residues. A name such as
/// `P1;size=12` is no such header.
fn is_pir(text: &[u8]) -> bool {
    let kinds = [
        b">P1;", b">F1;", b">DL;", b">DC;", b">RL;", b">RC;", b">N1;", b">N3;",
    ];
    kinds.iter().any(|kind| text.starts_with(*kind)) && !first_line(text).contains(&b'=')
}

/// PHYLIP opens with two counts, and its names would pass for residues.
fn is_phylip(text: &[u8]) -> bool {
    let line = decode(first_line(text));
    let words: Vec<&str> = line.split_whitespace().collect();
    words.len() == 2
        && words.iter().all(|word| word.parse::<u64>().is_ok())
        && !text.contains(&b'>')
}
