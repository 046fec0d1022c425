//! Circles: coordinates past the origin, in every format.

use crate::support::{Scratch, bases, fasta, reverse_complement, rotated, rows, substituted};

/// A map of 600 bases, a clone of it with one substitution and one deletion, and a read across its origin.
fn plasmid() -> Scratch {
    let map = format!("{}CGATC{}", bases(1, 399), bases(2, 196));
    let clone = substituted(&[&map[..400], &map[403..]].concat(), [1]);
    let clone = reverse_complement(&rotated(&clone, 250));
    Scratch::with(&[
        ("map.fa", &fasta(&[("map", &map)])),
        (
            "declared.fa",
            &fasta(&[("map a plasmid [topology=Circular]", &map)]),
        ),
        (
            "map.gb",
            &format!("LOCUS       map 600 bp DNA circular SYN\nORIGIN\n 1 {map}\n//\n"),
        ),
        (
            "map.embl",
            &format!("ID   map; SV 1; circular; DNA; STD; SYN; 600 BP.\nSQ\n {map}\n//\n"),
        ),
        ("clone.fa", &fasta(&[("clone", &clone)])),
        ("round.fa", &fasta(&[("clone circular=true", &clone)])),
        ("read.fa", &fasta(&[("read", &rotated(&map, 570)[..50])])),
    ])
}

#[test]
fn a_clone_differs_from_its_map_wherever_it_starts() {
    let scratch = plasmid();
    for files in [
        "clone.fa map.fa --circular",
        "clone.fa declared.fa",
        "clone.fa map.gb",
        "clone.fa map.embl",
        "round.fa map.fa",
        "round.fa map.gb",
    ] {
        let changes = scratch.rows(&format!("mutations {files} --columns kind,start,end"));
        assert_eq!(changes, ["substitution 2 2", "deletion 401 403"], "{files}");
    }
    for files in [
        "clone.fa map.gb",
        "map.gb clone.fa",
        "round.fa map.gb",
        "map.gb round.fa",
        "round.fa map.fa",
    ] {
        let counts = scratch.rows(&format!(
            "identity {files} --columns matches,mismatches,gaps,strand"
        ));
        assert_eq!(counts, ["596 1 3 -"], "{files}");
    }
}

#[test]
fn two_mitochondria_are_closer_as_circles() {
    let edit = "edit data/mito_human.fa data/mito_orangutan.fa --columns distance";
    assert_eq!(rows(&format!("{edit} --circular")), ["2513"]);
    let as_lines = Scratch::new().run(edit);
    as_lines.says(0, &["--circular"]);
    assert_eq!(as_lines.stdout, "distance\n3315\n");
}

#[test]
fn past_the_origin_the_end_is_below_the_start() {
    let scratch = plasmid();
    let columns = "--columns qstart,qend,tstart,tend,cigar";
    assert_eq!(
        scratch.rows(&format!(
            "align read.fa map.fa --circular --mode local {columns}"
        )),
        ["1 50 571 20 50="]
    );
    assert_eq!(
        scratch.rows(&format!("identity map.gb read.fa {columns}")),
        ["571 20 1 50 50="]
    );
    assert_eq!(
        scratch.rows("mutations read.fa map.gb --columns kind,start,end"),
        ["missing 21 570"]
    );
    assert_eq!(
        rows("lcs --text CAGAT GATCA --circular --columns lcs,tpos,taln"),
        ["CAGAT 4,5,1,2,3 CAGAT"]
    );
    scratch
        .run("lcs --text CAGAT GATCA --circular -f table")
        .says(1, &["circle"]);
}

#[test]
fn sam_paf_and_bed_split_a_hit_at_the_origin() {
    let scratch = plasmid();
    let fields = |arguments: &str, count| {
        let output = scratch.output(arguments);
        let lines = output.lines().filter(|line| !line.starts_with('@'));
        Vec::from_iter(lines.map(|line| Vec::from_iter(line.split('\t').take(count)).join(" ")))
    };
    assert_eq!(
        fields("identity read.fa map.gb -f sam", 6),
        ["read 0 map 571 60 30=20S", "read 2048 map 1 60 30S20="]
    );
    assert_eq!(
        fields("identity read.fa map.gb -f paf", 10),
        [
            "read 50 0 30 + map 600 570 600 30",
            "read 50 30 50 + map 600 0 20 20"
        ]
    );
    assert_eq!(
        fields("identity map.gb read.fa -f paf", 10),
        [
            "map 600 570 600 + read 50 0 30 30",
            "map 600 0 20 + read 50 30 50 20"
        ]
    );
    assert_eq!(
        fields("identity read.fa map.gb -f regions", 8),
        ["map 570 600 read 0 + 0 30", "map 0 20 read 0 + 30 50"]
    );
    let twice = std::fs::read_to_string(scratch.path("map.gb"))
        .unwrap()
        .repeat(3);
    std::fs::write(scratch.path("maps.gb"), twice).unwrap();
    scratch.assert_shards_merge("identity read.fa maps.gb -f sam");
}

#[test]
fn every_view_takes_any_pair_of_circles() {
    let records = Vec::from_iter((0..8).map(|seed| {
        format!(
            ">s{seed} circular={}\n{}\n",
            seed % 3 > 0,
            bases(seed, seed as usize * 3)
        )
    }));
    let scratch = Scratch::with(&[("f", &records.concat())]);
    for settings in [
        "identity --min-overlap 0 --identity end-gaps",
        "align --circular --strand both",
        "align --circular=declared --mode local --strand both",
    ] {
        for format in ["pair", "fasta", "sam", "paf", "regions", "html", "vcf"] {
            assert!(
                !scratch
                    .output(&format!("{settings} f f -q -f {format}"))
                    .is_empty()
            );
        }
        // Replayed from the coordinates, the target's row is what the circle holds there.
        for row in scratch.rows(&format!(
            "{settings} f f -q --columns tlen,tstart,tend,taln"
        )) {
            let [length, start, end, shown] = Vec::from_iter(row.split(' '))[..] else {
                panic!("{row}")
            };
            let [length, start, end] =
                [length, start, end].map(|number| number.parse::<usize>().unwrap());
            let doubled = bases(length as u64 / 3, length).repeat(2);
            let end = if end < start { end + length } else { end };
            assert_eq!(
                shown.replace('-', ""),
                doubled[start.saturating_sub(1)..end],
                "{settings}"
            );
        }
    }
}

#[test]
fn one_file_gives_both_orders_where_the_cut_matters() {
    let scratch = Scratch::with(&[("f", ">a\nGATTACA\n>b\nACAGAT\n")]);
    let count = |command| scratch.rows(&format!("{command} f --circular -q")).len();
    assert_eq!(
        ["edit", "lcs", "identity", "align", "align --any-order"].map(count),
        [1, 1, 1, 2, 1]
    );
}

#[test]
fn two_circles_keep_the_differences_at_their_cut() {
    let map = format!("{}CGATC{}", bases(1, 99), bases(2, 196));
    let turned = rotated(&map, 100);
    let samples = [
        ("changed", substituted(&turned, [0])),
        ("shorter", turned[3..].into()),
        ("longer", format!("AAATTT{turned}TTTAAT")),
    ];
    let declared = |(name, letters): &(&str, String)| format!(">{name} circular=true\n{letters}\n");
    let scratch = Scratch::with(&[
        ("map.fa", &declared(&("map", map))),
        (
            "samples.fa",
            &String::from_iter(samples.iter().map(declared)),
        ),
    ]);
    let changes = scratch.rows("mutations samples.fa map.fa --columns query,kind,start,end");
    assert_eq!(
        changes,
        [
            "changed substitution 101 101",
            "shorter deletion 101 103",
            "longer insertion 100 100"
        ]
    );
    assert_eq!(
        scratch.rows("mutations samples.fa map.fa --columns alt")[2],
        "TTTAATAAATTT"
    );
    for files in ["samples.fa map.fa", "map.fa samples.fa"] {
        assert_eq!(
            scratch.rows(&format!("identity {files} --columns mismatches,gaps")),
            ["1 0", "0 3", "0 12"]
        );
    }
}
