use std::io::{self, Read};

use super::assert_refused;
use crate::Reader;
use crate::comparison::records::Source as _;
use crate::files::read::invariants::{read, reader};
use crate::files::read::lines::{BUFFER_SIZE, LONGEST_HEADER};

#[test]
fn limits_hold_exactly() {
    let limit = reader(b">a", BUFFER_SIZE).unwrap().parser.residues.limit;
    let longest = "A".repeat(limit);
    for header in [">a\n", ""] {
        let records = read(format!("{header}{longest}").as_bytes(), BUFFER_SIZE).unwrap();
        assert_eq!(records[0].letters().len(), limit);
        assert_refused(
            format!("{header}{longest}A"),
            "the sequence is longer than the limit",
        );
    }
    let name = "n".repeat(LONGEST_HEADER - 1);
    assert!(read(format!(">{name}\nAC").as_bytes(), BUFFER_SIZE).unwrap()[0].name() == name);
    assert_refused(
        format!(">{name}n\nAC"),
        "line 1: the header is longer than the limit",
    );
}

#[test]
fn progress_follows_the_records_and_not_the_buffer() {
    let text = format!(">a\n{}\n", "ACGT".repeat(25)).repeat(100);
    let mut reader = reader(text.as_bytes(), BUFFER_SIZE).unwrap();
    reader.nth(24);
    assert!((reader.fraction_read().unwrap() - 0.25).abs() < 0.01);
    assert_eq!(reader.by_ref().count(), 75);
    assert_eq!(reader.fraction_read(), Some(1.0));
}

#[test]
fn endless_text_without_a_residue_is_refused() {
    for (start, filler) in [
        ("", b' '),
        (">a\nAC\n", b' '),
        (">a\nAC\n#", b'x'),
        ("LOCUS a\n", b' '),
        ("AC\nGT\n", b' '),
    ] {
        let reader = Reader::new("f", start.as_bytes().chain(io::repeat(filler)));
        let error = reader.unwrap().find_map(Result::err).unwrap();
        assert!(error.to_string().contains("the limit"), "{error}");
    }
    let reader = Reader::new("f", b"id,seq\na,ACGT\n".chain(io::repeat(b'\n')));
    let error = reader.unwrap().find_map(Result::err).unwrap();
    assert!(error.to_string().contains("no sequence in 50000000 bytes"));
}
