use std::io::{self, Read, Write};

use flate2::{Compression, GzBuilder};

use super::{assert_refused, summary};
use crate::files::read::invariants::read;
use crate::files::read::lines::BUFFER_SIZE;
use crate::files::read::source::Source;

const TEXT: &[u8] = b">a\nACGT\n";

// `TEXT` as the bzip2, xz and zstd commands write it.
const BZIP2: &[u8] = b"\
    \x42\x5a\x68\x31\x31\x41\x59\x26\x53\x59\x27\x0b\x89\x03\x00\x00\x01\x4f\x00\x00\x10\x00\x01\
    \x28\x80\x04\x00\x20\x00\x20\x00\x31\x0c\x01\x06\x99\xa4\x16\x38\x14\x5d\xc9\x14\xe1\x42\x40\
    \x9c\x2e\x24\x0c";
const XZ: &[u8] = b"\
    \xfd\x37\x7a\x58\x5a\x00\x00\x04\xe6\xd6\xb4\x46\x02\x00\x21\x01\x0c\x00\x00\x00\x8f\x98\x41\
    \x9c\x01\x00\x07\x3e\x61\x0a\x41\x43\x47\x54\x0a\x00\x6e\xe0\x94\xec\x33\x73\x8e\xea\x00\x01\
    \x20\x08\xbb\x19\xd9\xbb\x1f\xb6\xf3\x7d\x01\x00\x00\x00\x00\x04\x59\x5a";
const ZSTD: &[u8] = b"\
    \x28\xb5\x2f\xfd\x04\x58\x41\x00\x00\x3e\x61\x0a\x41\x43\x47\x54\x0a\x05\x97\x86\x29";

fn gzip_with(builder: GzBuilder, level: Compression, bytes: &[u8]) -> Vec<u8> {
    let mut encoder = builder.write(Vec::new(), level);
    encoder.write_all(bytes).unwrap();
    encoder.finish().unwrap()
}

pub(super) fn gzip(bytes: &[u8]) -> Vec<u8> {
    gzip_with(GzBuilder::new(), Compression::fast(), bytes)
}

fn archives() -> [(&'static str, Vec<u8>); 4] {
    [
        ("gzip", gzip(TEXT)),
        ("bzip2", BZIP2.into()),
        ("xz", XZ.into()),
        ("zstd", ZSTD.into()),
    ]
}

#[test]
fn every_member_is_read() {
    for (_, archive) in archives() {
        assert_eq!(summary(archive.repeat(3)), ["a|ACGT"; 3]);
        assert_eq!(summary(gzip(&archive)), ["a|ACGT"]);
    }
    let skippable = b"\x50\x2a\x4d\x18\x02\0\0\0xy";
    assert_eq!(summary([skippable, ZSTD].concat().repeat(2)), ["a|ACGT"; 2]);
    assert_refused(
        (0..5).fold(TEXT.to_vec(), |bytes, _| gzip(&bytes)),
        "more than 4 times",
    );
}

#[test]
fn zeros_may_pad_gzip_but_not_part_its_members() {
    let padded = [gzip(TEXT), vec![0; 40_000]].concat();
    assert_eq!(summary(&padded), ["a|ACGT"]);
    assert_refused(padded.repeat(2), "zeros between its members");
}

#[test]
fn a_pipe_may_deliver_one_byte_at_a_time() {
    struct Trickle(io::Cursor<Vec<u8>>);
    impl Read for Trickle {
        fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
            (&mut self.0).take(1).read(buffer)
        }
    }
    for (name, archive) in archives() {
        let source = Source::new(Trickle(io::Cursor::new(archive.repeat(40))), None).unwrap();
        assert_eq!(
            io::read_to_string(source.text).unwrap().as_bytes(),
            TEXT.repeat(40),
            "{name}"
        );
    }
}

#[test]
fn a_cut_anywhere_is_refused() {
    for (name, archive) in archives() {
        for length in 1..archive.len() {
            assert_refused(
                [&archive, &archive[..length]].concat(),
                &format!("the {name} archive"),
            );
        }
        assert_refused([&archive, TEXT].concat(), &format!("the {name} archive"));
    }
}

#[test]
fn a_flipped_bit_never_changes_the_records() {
    let clean = read(TEXT, BUFFER_SIZE).unwrap();
    for (name, archive) in archives() {
        for bit in 0..8 * archive.len() {
            let mut damaged = archive.clone();
            damaged[bit / 8] ^= 1 << (bit % 8);
            let found = read(&damaged, BUFFER_SIZE).ok();
            assert!(
                found.is_none_or(|records| records == clean),
                "{name}, bit {bit}"
            );
        }
    }
}

#[test]
fn bgzip_cut_between_blocks_is_refused() {
    let block = |bytes| {
        gzip_with(
            GzBuilder::new().extra(*b"BC\x02\0\0\0"),
            Compression::fast(),
            bytes,
        )
    };
    assert_eq!(
        summary([block(TEXT), block(TEXT), block(b"")].concat()),
        ["a|ACGT"; 2]
    );
    assert_refused(block(TEXT).repeat(2), "cut short");
}

#[test]
fn nonsense_from_a_damaged_archive_is_put_down_to_the_damage() {
    let mut archive = gzip_with(GzBuilder::new(), Compression::none(), &TEXT.repeat(20_000));
    let letter = archive.iter().position(|&byte| byte == b'G').unwrap();
    archive[letter] = b'%';
    assert_refused(archive, "line 2, record \"a\": the gzip archive is corrupt");
}
