//! What holds for any bytes at all. The seeded tests and the fuzz targets share these checks.

use std::io::{Cursor, Read};

use super::lines::BUFFER_SIZE;
use super::source::Source;
use crate::comparison::detector::Detector;
use crate::{Alphabet, Error, InputFormat, Matrix, Names, Reader, Record};

const SMALL_BUFFER: usize = 64;

/// A reader of bytes in memory, called `f`.
pub(super) fn reader(bytes: &[u8], buffer_size: usize) -> Result<Reader, Error> {
    let source = Source::new(Cursor::new(bytes.to_vec()), Some(bytes.len() as u64));
    let mut reader = Reader::builder().of_source("f", source, buffer_size)?;
    reader.parser.residues.limit = 1_000_000;
    Ok(reader)
}

pub(super) fn read(bytes: &[u8], buffer_size: usize) -> Result<Vec<Record>, String> {
    let records = reader(bytes, buffer_size).and_then(Iterator::collect);
    records.map_err(|error| error.to_string())
}

/// Whether a line that is neither a header nor letters alone overflows the small buffer. Titles,
/// comments and position numbers need their line in one piece.
fn has_long_prose(bytes: &[u8]) -> bool {
    let mut text = Vec::new();
    let source = Source::new(Cursor::new(bytes.to_vec()), None);
    source
        .and_then(|mut source| source.text.read_to_end(&mut text))
        .ok();
    let is_prose =
        |line: &[u8]| !line.starts_with(b">") && !line.iter().all(u8::is_ascii_alphabetic);
    (text.split(|byte| b"\r\n".contains(byte)))
        .any(|line| line.len() >= SMALL_BUFFER && is_prose(line))
}

/// Bytes give a printable error, or well-formed records that survive being written out and read again.
pub fn check_sequence_file(bytes: &[u8]) {
    let records = match read(bytes, BUFFER_SIZE) {
        Ok(records) => records,
        Err(message) => return assert!(!message.contains(char::is_control), "{message:?}"),
    };
    assert!(!records.is_empty());
    let in_pieces = read(bytes, SMALL_BUFFER);
    if in_pieces.is_ok() && !bytes.iter().any(|byte| b"#!".contains(byte)) || !has_long_prose(bytes)
    {
        assert_eq!(in_pieces.as_ref(), Ok(&records));
    }
    let mut fasta = String::from("# the title keeps a name from passing for a signature\n");
    let (mut detector, mut all_nucleotides) = (Detector::default(), true);
    for record in &records {
        let (letters, quality) = (record.letters(), record.quality());
        assert!(
            letters
                .iter()
                .all(|&letter| letter.is_ascii_uppercase() || letter == b'*')
        );
        assert!(quality.is_none_or(|quality| quality.len() == letters.len()));
        let header = format!("{} {}", record.name(), record.description()).replace('\0', "");
        fasta += &format!(">{header}\n{}\n", String::from_utf8_lossy(letters));
    }
    for record in records
        .iter()
        .filter(|record| detector.observe(record).is_ok())
    {
        all_nucleotides &= record
            .letters()
            .iter()
            .all(|&letter| Alphabet::Dna.code(letter).is_some());
    }
    assert!(all_nucleotides || detector.alphabet() == Alphabet::Protein);
    let letters = |records: Vec<Record>| {
        records
            .into_iter()
            .map(|record| record.letters().to_vec())
            .collect::<Vec<_>>()
    };
    assert_eq!(
        read(fasta.as_bytes(), BUFFER_SIZE).map(letters),
        Ok(letters(records))
    );
}

/// The first two bytes choose the settings. The rest gives a printable error, or records.
pub fn check_with_settings(bytes: &[u8]) {
    let [format, choice, text @ ..] = bytes else {
        return;
    };
    let choice = usize::from(*choice);
    let mut settings = Reader::builder().names(Names::ALL[choice % Names::ALL.len()]);
    if let Some(&format) = InputFormat::ALL.get(usize::from(format % 16)) {
        settings = settings.format(format);
    }
    let columns = ["1", "3", "id", "sequence"];
    if let Some(&column) = columns.get(choice / 4 % 8) {
        settings = settings.sequence_column(column);
    }
    if let Some(&column) = columns.get(choice / 32) {
        settings = settings.name_column(column);
    }
    let reader = settings.read("f", Cursor::new(text.to_vec()));
    match reader.and_then(Iterator::collect::<Result<Vec<_>, _>>) {
        Ok(records) => assert!(!records.is_empty()),
        Err(error) => assert!(!error.to_string().contains(char::is_control)),
    }
}

/// Text gives an error, or a matrix that survives being printed and read again.
pub fn check_matrix_file(text: &str) {
    for parse in [Matrix::parse, Matrix::parse_costs] {
        if let Ok(matrix) = parse("m", text) {
            assert_eq!(parse("m", &matrix.to_string()), Ok(matrix));
        }
    }
}
