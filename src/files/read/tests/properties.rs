use fastrand::Rng;

use super::alignments::{CLUSTAL, PHYLIP, STOCKHOLM};
use super::sheets::SHEET;
use super::{EMBL, GENBANK, archives, binary, utf16};
use crate::Record;
use crate::files::read::invariants::{
    check_matrix_file, check_sequence_file, check_with_settings, read,
};
use crate::files::read::lines::BUFFER_SIZE;

fn pick(rng: &mut Rng, choices: &[u8], length: usize) -> String {
    (0..length)
        .map(|_| char::from(choices[rng.usize(..choices.len())]))
        .collect()
}

/// Wraps, pads and recases the letters as a person or a program might.
fn untidy_lines(rng: &mut Rng, letters: &str) -> String {
    let mut text = String::new();
    for (index, letter) in letters.chars().enumerate() {
        match rng.u8(..60) {
            0 => text += &format!("\n{:>9} ", index + 1),
            1 => text += &format!(" {index}\n"),
            2 => text += "\n\n; a comment\n",
            3..8 => text.extend(rng.choice([' ', '\t', '\u{a0}', '\u{2009}', '-', '.'])),
            _ => {}
        }
        text.push(if rng.bool() {
            letter.to_ascii_lowercase()
        } else {
            letter
        });
    }
    text + "\n"
}

fn wrap(text: &str, width: usize) -> String {
    text.as_bytes()
        .chunks(width)
        .map(|line| String::from_utf8_lossy(line) + "\n")
        .collect()
}

#[test]
fn records_survive_any_way_of_saving_and_any_buffer_size() {
    let qualities: Vec<u8> = (b'!'..=b'~').chain([b'@', b'+'].repeat(20)).collect();
    for seed in 0..1500 {
        let rng = &mut Rng::with_seed(seed);
        let is_fastq = rng.bool();
        let (mut text, mut expected) = (String::new(), Vec::new());
        for index in 0..rng.usize(1..5) {
            let (length, width) = (rng.usize(..400), rng.usize(2..300));
            let letters = pick(rng, b"ABCDEFGHIJKLMNOPQRSTUVWXYZ*", length);
            let quality = is_fastq.then(|| pick(rng, &qualities, length));
            let (name, description) = (format!("s{index}"), "é>€".repeat(rng.usize(..40)));
            text.extend(rng.bool().then_some('\u{feff}'));
            let line = text.matches('\n').count() as u64 + 1;
            text += &match &quality {
                Some(quality) => format!(
                    "@{name} {description}\n{}+\n{}",
                    wrap(&letters, width),
                    wrap(quality, width)
                ),
                None => format!(">{name}\t{description}\n{}", untidy_lines(rng, &letters)),
            };
            let record = Record::of_parts(
                letters.as_bytes().into(),
                quality.as_ref().map(String::as_bytes),
                &name,
                name.len(),
            );
            expected.push(
                record
                    .described(description)
                    .placed(Some(String::from("f").into()), line),
            );
        }
        text.truncate(text.len() - rng.usize(..2));
        let text = text.replace('\n', ["\n", "\r\n", "\r"][rng.usize(..3)]);
        let mut bytes = if rng.bool() {
            utf16(&text, u16::to_le_bytes)
        } else {
            text.into()
        };
        if rng.u8(..8) == 0 {
            bytes = bytes
                .chunks(rng.usize(100..900))
                .flat_map(archives::gzip)
                .collect();
        }
        assert_eq!(
            read(&bytes, rng.usize(32..500)),
            Ok(expected),
            "seed {seed}"
        );
    }
}

fn mutate(rng: &mut Rng, sample: impl AsRef<[u8]>) -> Vec<u8> {
    let mut bytes = Vec::from(sample.as_ref());
    for _ in 0..rng.usize(1..5) {
        let start = rng.usize(..=bytes.len());
        let end = bytes.len().min(start + rng.usize(..4));
        let new = if rng.bool() {
            rng.choice(*b"\n\r >@+/;,-.1A#!\t\0\"")
        } else {
            rng.bool().then(|| rng.u8(..))
        };
        bytes.splice(start..end, new);
    }
    bytes
}

#[test]
fn damaged_files_give_an_error_or_sound_records() {
    let rng = &mut Rng::with_seed(1);
    for sample in [
        GENBANK,
        EMBL,
        "title\n>a b\nAC-GT\n>c\nMKV*\n",
        "@a\nACGT\n+\nII@I\n@b\nAC\n+b\n+I\n",
        "1 acgt acgt\n",
        "peptide\nCASSF\nCAWSVF\n",
        "a\tACGT\nb\t5'-TTGCA-3'\n",
        SHEET,
        CLUSTAL,
        STOCKHOLM,
        PHYLIP,
    ] {
        let damaged = Vec::from_iter((0..1000).map(|_| mutate(rng, sample)));
        damaged.iter().for_each(|bytes| check_sequence_file(bytes));
        // Refusals alone would check little.
        let accepted = damaged
            .iter()
            .filter(|bytes| read(bytes, BUFFER_SIZE).is_ok());
        assert!(accepted.count() > 50, "{sample}");
    }
}

#[test]
fn damaged_binary_files_give_an_error_or_sound_records() {
    let rng = &mut Rng::with_seed(3);
    for sample in [binary::trace(), binary::map(1)] {
        for _ in 0..2000 {
            // Offsets make sense only while nothing moves.
            let mut bytes = sample.clone();
            bytes[rng.usize(..sample.len())] = rng.u8(..);
            check_sequence_file(&bytes);
            check_sequence_file(&mutate(rng, bytes));
        }
    }
}

#[test]
fn any_settings_give_an_error_or_records() {
    let rng = &mut Rng::with_seed(4);
    for sample in [SHEET, CLUSTAL, PHYLIP, "ACGT\nAC\n"].repeat(500) {
        check_with_settings(&[vec![rng.u8(..), rng.u8(..)], mutate(rng, sample)].concat());
    }
}

#[test]
fn damaged_matrices_give_an_error_or_a_sound_matrix() {
    let rng = &mut Rng::with_seed(2);
    for sample in [
        "# m\n A C\nA 1 -2.5\nC -inf 1\n",
        ";A;C;G\nA;0\nC;1,5;0\nG;inf;2;0\n",
    ] {
        for _ in 0..3000 {
            check_matrix_file(&String::from_utf8_lossy(&mutate(rng, sample)));
        }
    }
}
