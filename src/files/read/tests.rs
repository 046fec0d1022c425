//! Whole files in, records or messages out.

mod alignments;
mod archives;
mod binary;
mod limits;
mod marks;
mod properties;
mod rows;
mod sheets;

use super::invariants::{read, reader};
use super::lines::BUFFER_SIZE;
use crate::{ReaderBuilder, Record};

/// Each record as `name|letters`.
fn summary(bytes: impl AsRef<[u8]>) -> Vec<String> {
    show(read(bytes.as_ref(), BUFFER_SIZE).unwrap())
}

fn show(records: Vec<Record>) -> Vec<String> {
    let show = |record: Record| format!("{}|{}", record.name(), record.letters().escape_ascii());
    records.into_iter().map(show).collect()
}

/// The summary, or the message, under these settings.
fn summary_with(settings: &ReaderBuilder, text: &str) -> Result<Vec<String>, String> {
    let reader = settings.read("f", std::io::Cursor::new(text.to_owned()));
    (reader.and_then(Iterator::collect).map(show)).map_err(|error| error.to_string())
}

#[track_caller]
fn assert_refused(bytes: impl AsRef<[u8]>, part: &str) {
    let message = read(bytes.as_ref(), BUFFER_SIZE).unwrap_err();
    assert!(message.contains(part), "{message}");
}

fn notes(text: &str) -> Vec<String> {
    let mut reader = reader(text.as_bytes(), BUFFER_SIZE).unwrap();
    assert!(reader.by_ref().all(|record| record.is_ok()));
    reader.warnings()
}

fn utf16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(order).collect()
}

#[test]
fn saved_forms_of_fasta_give_the_clean_records() {
    let clean = ">a café\nACGTAC\nGT\n>b\nMKV*\n";
    let texts = [
        clean,
        clean.trim_end(),
        &clean.replace('\n', "\r\n"),
        &clean.replace('\n', "\r"),
        &clean.replace('\n', " \n\t\n"),
        &clean.replace('>', "\u{feff}>"),
        &clean.replace('>', " > "),
        &clean.replace(' ', "\t"),
        &clean.replace(' ', "\u{a0}"),
        &format!("My sequences, 2nd try\n\n{clean}\u{1a}"),
        "# one\n>a café\n;two\nACGTAC\n!three\nGT\n>b\nMKV*\n#",
        ">a café\nacgtAC\ngt\n>b\nmkv*\n",
        ">a café\n  1 ACG\u{a0}TAC 6\n7GT8\n>b\nM K V *\n",
        ">a café\n--ACG.TAC\nGT--\n>b\nMK-V*\n",
    ];
    let encoded = [
        b">a caf\xe9\nACG\xa0TAC\nGT\n>b\nMKV*\n".to_vec(),
        utf16(&clean.replace('>', "\u{feff}>"), u16::to_le_bytes),
        utf16(&format!("\u{feff}{clean}"), u16::to_be_bytes),
        utf16(clean, u16::to_le_bytes),
        utf16(clean, u16::to_be_bytes),
    ];
    for form in texts.map(Vec::from).into_iter().chain(encoded) {
        assert_eq!(
            summary(&form),
            ["a|ACGTACGT", "b|MKV*"],
            "{}",
            form.escape_ascii()
        );
    }
    assert_eq!(summary(">a>b c.12A>G\tx\nAC"), ["a>b|AC"]);
    assert_eq!(summary(">P1;size=12\nAC"), ["P1;size=12|AC"]);
}

#[test]
fn oddities_are_kept_and_told_once() {
    let text = ">a\nA-C\n>\nG\n>a\n>\n>a\nT.\n";
    assert_eq!(summary(text), ["a|AC", "|G", "a|", "|", "a|T"]);
    let starts = [
        "f, line 1, record \"a\": gap characters",
        "f, line 3, record \"\": the name is empty",
        "f, line 5, record \"a\": the record is empty",
        "f, line 5, record \"a\": the name is repeated",
    ];
    let found = notes(text);
    assert_eq!(found.len(), starts.len());
    assert!(
        found
            .iter()
            .zip(starts)
            .all(|(note, start)| note.starts_with(start)),
        "{found:?}"
    );
    assert!(notes("My title\n>a\nac gt\n>b\n1 AC\n").is_empty());
    assert!(notes("Globins\n>a\nAC\n")[0].contains("skipped as a title"));
}

#[test]
fn prose_inside_a_record_is_noted() {
    let found = notes(">a\nMKVLEE\n human hemoglobin alpha\nMKVLEE\n");
    assert!(found[0].starts_with("f, line 3, record \"a\": words of uneven"));
    let blocks = "ACGTACGTAC ".repeat(BUFFER_SIZE / 4);
    assert!(notes(&format!(">a\n1 MKV LEE M 7\n{blocks}\n")).is_empty());
}

#[test]
fn numbers_alone_are_no_record() {
    for numbers in ["10 20 30\n40", "0.5 -1"] {
        let text = format!(">a\nAC\n>b\n{numbers}\n>c\nAC\n");
        assert_refused(
            text,
            "line 3, record \"b\": there are numbers but no residues",
        );
    }
    assert_eq!(summary("run 1\n>a\n>b\n1 AC\n>c\n"), ["a|", "b|AC", "c|"]);
}

#[test]
fn a_character_that_is_no_residue_is_placed() {
    assert_refused(
        ">a\r\nAC\r\n>b x\r\nAC\r\nG%T",
        "f, line 5, record \"b\": '%' at position 4 is not a residue",
    );
    assert_refused(">a\nACGT>b\nAC\n", "a header needs a line of its own");
    assert_refused(">a\nAC\n@b\nAC\n+\nII\n", "line 3, record \"a\": '@'");
    assert_refused(">a\nT0123012\n", "'0' at position 2");
    assert_refused(">a\nAC\u{421}T\n", "U+0421");
    assert_refused(">a\u{1b}[2J\nAC\0\n", "record \"a\\u{1b}[2J\": '\\0'");
}

#[test]
fn a_bare_sequence_is_one_record() {
    for text in [
        "ACGTACGTAC",
        "# pasted\nacgt acgt\nac\n",
        "1\tacgt\n5\tacgt\n9\tac\n",
        " 1 acg tac\n 7 gta c\n",
    ] {
        assert_eq!(summary(text), ["f|ACGTACGTAC"]);
        assert!(notes(text)[0].contains("no header"));
    }
}

#[test]
fn a_sequence_does_not_pass_for_a_title() {
    for lost in [
        "ACGTAC",
        "MVLSPADKTNVKAAWGKVGAHAGEYGAEALERMF",
        "1 mvlspadktn vkaawgkvga hageyg",
    ] {
        assert_refused(
            format!("first one\n{lost}\n>b\nAC\n"),
            "line 2: a sequence comes before the first header",
        );
    }
}

#[test]
fn fastq_may_be_wrapped_empty_or_gapped() {
    let text = "# run 1\n@a x\nAC\nGT\n+a x\n@I\n+I\n\n@b\n\n+\n\n# run 2\n@c\na.c \n+\n123 ";
    assert_eq!(summary(text), ["a|ACGT", "b|", "c|AC"]);
    let records = read(text.as_bytes(), BUFFER_SIZE).unwrap();
    let found: Vec<_> = records
        .into_iter()
        .map(|record| (record.line(), record.quality().unwrap().to_vec()))
        .collect();
    assert_eq!(
        found,
        [(2, b"@I+I".to_vec()), (9, vec![]), (14, b"13".to_vec())]
    );
}

#[test]
fn broken_fastq_is_refused() {
    for (text, part) in [
        (
            "@a\nACGT\n",
            "line 2, record \"a\": the FASTQ file is cut short",
        ),
        (
            "@a\nACGT\n@b\nAC\n+\nII\n",
            "line 3, record \"a\": the FASTQ record lacks its + line",
        ),
        (
            "@a\nACGT\n+b\nIIII\n",
            "line 3, record \"a\": the FASTQ record's + line names another",
        ),
        ("@a\nACGT\n+\nIII", "4 residues but 3 quality"),
        ("@a\nACGT\n+\nIIIII\n", "4 residues but 5 quality"),
        (
            "@a\nACGT\n+\nIII\n@b x\nAC\n+\nII\n",
            "line 4, record \"a\": the FASTQ record has 4 residues but 3",
        ),
        // The next record has just the length to make up the missing qualities.
        (
            "@a\nACGTACGT\n+\nI\n@b\nAC\n+\nII\n",
            "8 residues but 1 quality",
        ),
        ("@a\nACGT\n+\nI II\n", "' ' is not a FASTQ quality"),
        (
            "@a\nAC\n+\nII\n##\n",
            "line 5: a FASTQ record must start with @",
        ),
    ] {
        assert_refused(text, part);
    }
}

const GENBANK: &str = "\
LOCUS       ONE      12 bp    DNA     linear   SYN 01-JAN-2020
DEFINITION  A made-up
            gene.
VERSION     AB000001.2
FEATURES             Location/Qualifiers
     CDS             1..12
                     /note=\"the
                     ORIGIN of it\"
ORIGIN
        1 acgtacgtac gt
//
";

const EMBL: &str = "\
ID   X00001; SV 3; linear; mRNA; STD; PLN; 5 BP.
XX
DE   Two
DE   lines
SQ   Sequence 5 BP; 2 A; 1 C; 1 G; 1 T; 0 other;
     acgta         5
//
";

const UNIPROT: &str = "\
ID   ONE_HUMAN      Reviewed;         3 AA.
SQ   SEQUENCE   3 AA;  376 MW;  0000000000000000 CRC64;
     MKV
//
";

#[test]
fn flat_files_give_name_and_sequence() {
    assert_eq!(
        summary(format!("Release 1.0\n{GENBANK}\n{EMBL}\u{feff}{UNIPROT}")),
        ["AB000001.2|ACGTACGTACGT", "X00001.3|ACGTA", "ONE_HUMAN|MKV"]
    );
    assert_eq!(
        summary(UNIPROT.replace("//\n", "").repeat(2)),
        ["ONE_HUMAN|MKV"; 2]
    );
}

#[test]
fn a_stale_length_is_only_noted() {
    let text = GENBANK.replace(" gt\n", "\n");
    assert_eq!(summary(&text), ["AB000001.2|ACGTACGTAC"]);
    assert!(
        notes(&text)[0].contains("line 1, record \"AB000001.2\": the first line states another")
    );
}

#[test]
fn descriptions_are_kept() {
    let descriptions = |text: &str| {
        let records = read(text.as_bytes(), BUFFER_SIZE).unwrap();
        Vec::from_iter(records.iter().map(|record| record.description().to_owned()))
    };
    assert_eq!(
        descriptions(">a \t one  two \nA\n>b\nA\n>c \nA"),
        ["one  two", "", ""]
    );
    assert_eq!(descriptions("@a 1:N:0\nA\n+\nI\n"), ["1:N:0"]);
    assert_eq!(
        descriptions(&[GENBANK, EMBL, UNIPROT].concat()),
        ["A made-up gene.", "Two lines", ""]
    );
    let record = Record::new("a b", "A").described("old").described(" new ");
    assert_eq!((record.name(), record.description()), ("a b", "new"));
    assert_eq!(record.described(""), Record::new("a b", "A"));
}

#[test]
fn incomplete_flat_files_are_refused() {
    assert_refused(&GENBANK[..100], "cut short before its sequence");
    assert_refused(
        GENBANK.replace(" gt\n//\n", ""),
        "cut short after 10 residues, but its first line states 12",
    );
    assert_refused(
        GENBANK.replace("\nORIGIN", "\nCONTIG"),
        "line 11, record \"AB000001.2\": the entry holds no sequence",
    );
    assert_refused(format!("{EMBL}>a\nACGT\n"), "line 8: after //");
    assert_refused(
        format!("{}{EMBL}", EMBL.trim_end()),
        "// needs a line of its own",
    );
}

#[test]
fn other_files_are_called_by_their_name() {
    let tar = [&b"a.fa"[..], &[0; 253], b"ustar"].concat();
    for (bytes, kind) in [
        (&b""[..], "f: the file is empty"),
        (b"\xef\xbb\xbf\n# only this\n", "f: the file is empty"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "Word"),
        (b"PK\x03\x04\x14\0[Content_Types].xml", "looks like a Word"),
        (b"PK\x03\x04\x14\0", "zip"),
        (b"{\\rtf1\\ansi\n>a\\\nACGT}", "RTF"),
        (b"%PDF-1.7\n", "PDF"),
        (b"seqcmp shard 1\nshard 1/2\n", "seqcmp merge"),
        (&archives::gzip(b"BAM\x01\0\0\0\0"), "BAM"),
        (b"@HD\tVN:1.6\n", "SAM"),
        (b"\n<!DOCTYPE html>\n", "web page"),
        (b"#mega\n#a\nACGT\n#b\nACGT\n", "MEGA"),
        (b">P1;CRAB\nalpha crystallin\nMDITIHNP*\n", "PIR"),
        (b"\xff\xfe\0\0>\0\0\0", "UTF-32"),
        (b"\x1b[31m>a\x1b[0m\nACGT\n", "colour codes"),
        (b"1.5\n2.5\n", "f: the file is empty of sequences"),
        (&tar, "tar"),
        (b"\x7fELF\x02\x01\0", "binary"),
    ] {
        assert_refused(bytes, kind);
    }
}

#[test]
fn a_comment_may_start_like_a_signature() {
    for comment in [
        "#MEGAHIT assembly",
        "#megablast hits",
        "#mega-contigs",
        "#NEXUS2fasta",
    ] {
        assert_eq!(summary(format!("{comment}\n>a\nACGT\n")), ["a|ACGT"]);
    }
    assert_refused("##fileformat=VCFv4.2\n", "VCF");
}
