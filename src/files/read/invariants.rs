//! What holds for any bytes at all. The seeded tests and the fuzz targets share these checks.

use std::io::Cursor;

use super::lines::{BUFFER_SIZE, Lines};
use super::parser::Parser;
use super::source::Source;
use super::{Detector, InputError, Reader, Record};
use crate::{Alphabet, Matrix};

/// A reader of bytes in memory, called `f`.
pub(super) fn reader(bytes: &[u8], buffer_size: usize) -> Result<Reader, InputError> {
    let source = Source::new(Cursor::new(bytes.to_vec()), Some(bytes.len() as u64));
    let lines = Lines::new(
        source.map_err(|cause| InputError::in_file("f", cause))?,
        buffer_size,
    );
    let mut parser = Parser::new(lines, "bare".into());
    parser.residues.limit = 1_000_000;
    Ok(Reader::new("f".into(), parser))
}

pub(super) fn read(bytes: &[u8], buffer_size: usize) -> Result<Vec<Record>, String> {
    let records = reader(bytes, buffer_size).and_then(Iterator::collect);
    records.map_err(|error| error.to_string())
}

/// Bytes give a printable error, or well-formed records that survive being written out and read again.
pub fn check_sequence_file(bytes: &[u8]) {
    let records = match read(bytes, BUFFER_SIZE) {
        Ok(records) => records,
        Err(message) => return assert!(!message.contains(char::is_control), "{message:?}"),
    };
    assert!(!records.is_empty());
    if let Ok(in_pieces) = read(bytes, 64) {
        assert_eq!(in_pieces, records);
    }
    let mut fasta = String::from("# the title keeps a name from passing for a signature\n");
    let (mut detector, mut all_nucleotides) = (Detector::default(), true);
    for Record {
        name,
        letters,
        quality,
        ..
    } in &records
    {
        assert!(
            letters
                .iter()
                .all(|&letter| letter.is_ascii_uppercase() || letter == b'*')
        );
        assert!(
            quality
                .as_ref()
                .is_none_or(|quality| quality.len() == letters.len())
        );
        let header = name.replace('\0', "");
        fasta += &format!(">{header}\n{}\n", String::from_utf8_lossy(letters));
    }
    for record in records
        .iter()
        .filter(|record| detector.observe("f", record).is_ok())
    {
        all_nucleotides &= record
            .letters
            .iter()
            .all(|&letter| Alphabet::Dna.code(letter).is_some());
    }
    assert!(all_nucleotides || detector.alphabet() == Alphabet::Protein);
    let letters = |records: Vec<Record>| {
        records
            .into_iter()
            .map(|record| record.letters)
            .collect::<Vec<_>>()
    };
    assert_eq!(
        read(fasta.as_bytes(), BUFFER_SIZE).map(letters),
        Ok(letters(records))
    );
}

/// Text gives an error, or a matrix that survives being printed and read again.
pub fn check_matrix_file(text: &str) {
    for parse in [Matrix::parse, Matrix::parse_costs] {
        if let Ok(matrix) = parse("m", text) {
            assert_eq!(parse("m", &matrix.to_string()), Ok(matrix));
        }
    }
}
