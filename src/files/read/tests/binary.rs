use super::archives::gzip;
use super::{assert_refused, summary};
use crate::files::read::foreign::SNAPGENE;
use crate::files::read::invariants::read;
use crate::files::read::lines::BUFFER_SIZE;

/// An ABI trace with these tags, numbers and data.
fn abi(items: &[(&str, u32, &[u8])]) -> Vec<u8> {
    let entry = |tag: &str, number: u32, count: usize, place: [u8; 4]| {
        let count = (count as u32).to_be_bytes();
        [
            tag.as_bytes(),
            &number.to_be_bytes(),
            &[0, 2, 0, 1],
            &count,
            &count,
            &place,
            &[0; 4],
        ]
        .concat()
    };
    let (mut data, mut directory) = (Vec::new(), Vec::new());
    let offset = |data: &[u8]| (34 + data.len() as u32).to_be_bytes();
    for &(tag, number, bytes) in items {
        let mut place = offset(&data);
        match bytes.len() {
            length @ ..=4 => place[..length].copy_from_slice(bytes),
            _ => data.extend(bytes),
        }
        directory.extend(entry(tag, number, bytes.len(), place));
    }
    [
        b"ABIF\0e".to_vec(),
        entry("tdir", 1, items.len(), offset(&data)),
        data,
        directory,
    ]
    .concat()
}

pub(super) fn trace() -> Vec<u8> {
    abi(&[
        ("PBAS", 1, b"TTTTTT"),
        ("PBAS", 2, b"NACGTR"),
        ("PCON", 2, &[0, 10, 20, 40, 62, 200]),
        ("SMPL", 1, b"\x02A1"),
    ])
}

pub(super) fn map(flags: u8) -> Vec<u8> {
    [
        SNAPGENE,
        &[0; 6],
        b"\x06\0\0\0\x03<a>",
        &[0, 0, 0, 0, 6, flags],
        b"acgTA",
    ]
    .concat()
}

#[test]
fn a_trace_gives_its_calls_and_qualities() {
    assert_eq!(summary(gzip(&trace())), ["f|NACGTR"]);
    let record = &read(&trace(), BUFFER_SIZE).unwrap()[0];
    assert_eq!(
        (record.quality(), record.description()),
        (Some(&b"!+5I_~"[..]), "A1")
    );
    let unscored = abi(&[("PBAS", 1, b"ACG"), ("PCON", 1, &[0; 3])]);
    let record = &read(&unscored, BUFFER_SIZE).unwrap()[0];
    assert_eq!((record.letters(), record.quality()), (&b"ACG"[..], None));
    assert_refused(abi(&[("DATA", 1, b"12345")]), "no called bases");
    assert_refused(
        abi(&[("PBAS", 2, b"AC"), ("PCON", 2, &[9])]),
        "2 bases but 1 qualities",
    );
}

#[test]
fn a_map_gives_its_bases_and_topology() {
    for (flags, is_circular) in [(0b10, false), (0b11, true)] {
        assert_eq!(summary(map(flags)), ["f|ACGTA"]);
        assert_eq!(
            read(&map(flags), BUFFER_SIZE).unwrap()[0].is_circular(),
            is_circular
        );
    }
    assert_refused(&map(0)[..27], "holds no DNA");
    assert_refused(map(0).repeat(2), "damaged");
}

#[test]
fn a_cut_anywhere_after_the_signature_is_refused() {
    for (bytes, start) in [(trace(), 6), (map(1), SNAPGENE.len())] {
        for length in start..bytes.len() {
            assert_refused(&bytes[..length], "f: the ");
        }
    }
}
