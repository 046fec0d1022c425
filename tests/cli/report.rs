//! The report, its figures and regions. What needs a browser is checked in `.ci/page`.

use std::fs;

use crate::support::{Scratch, bases, fasta, random_dna, substituted};

/// A query made of 8,000 random bases, and those bases. Each mutates with `chance` of its place.
fn mutated_pair(seed: u64, indels: bool, chance: impl Fn(usize) -> f64) -> Scratch {
    let mut random = fastrand::Rng::with_seed(seed);
    let (mut query, mut target, mut deleting) = (String::new(), String::new(), 0);
    let base = |code: usize| ['A', 'C', 'G', 'T'][code % 4];
    for place in 0..8000 {
        let code = random.usize(..4);
        target.push(base(code));
        if deleting > 0 {
            deleting -= 1;
        } else if random.f64() >= chance(place) {
            query.push(base(code));
        } else if !indels || random.usize(..10) > 0 {
            query.push(base(code + random.usize(1..4)));
        } else if random.bool() {
            deleting = random.usize(..10);
        } else {
            query.extend((0..random.usize(2..12)).map(|_| base(random.usize(..4))));
        }
    }
    Scratch::with(&[("pair.fa", &format!(">q\n{query}\n>t\n{target}\n"))])
}

fn bed(scratch: &Scratch, arguments: &str) -> Vec<Vec<String>> {
    let output = scratch.output(&format!("{arguments} --format regions"));
    let fields = |line: &str| line.split('\t').map(String::from).collect();
    output.lines().map(fields).collect()
}

fn number(field: &str) -> f64 {
    field.parse().unwrap()
}

/// The content of each `text` element.
fn texts(svg: &str) -> Vec<&str> {
    let mut before_ends = Vec::from_iter(svg.split("</text>"));
    before_ends.pop();
    Vec::from_iter(
        before_ends
            .iter()
            .map(|part| part.rsplit_once('>').unwrap().1),
    )
}

#[test]
fn uniform_mutation_gives_one_region_with_or_without_indels() {
    for seed in 0..8 {
        let chance = [0.01, 0.1][seed as usize / 4];
        let regions = bed(
            &mutated_pair(seed, seed % 2 == 1, |_| chance),
            "align pair.fa",
        );
        assert_eq!(regions.len(), 1, "seed {seed}");
        assert_eq!(regions[0][..4], ["t", "0", "8000", "q"]);
    }
}

#[test]
fn a_planted_block_is_found_and_the_penalty_repeats_it() {
    let chance = |place| {
        if (3000..3800).contains(&place) {
            0.3
        } else {
            0.03
        }
    };
    for indels in [false, true] {
        let scratch = mutated_pair(1, indels, chance);
        let regions = bed(&scratch, "align pair.fa");
        let [before, block, after] = &regions[..] else {
            panic!("{regions:?}")
        };
        assert!((number(&block[1]) - 3000.0).abs() < 100.0, "{block:?}");
        assert!((number(&block[2]) - 3800.0).abs() < 100.0, "{block:?}");
        assert!(number(&block[10]) > 0.25 && number(&before[10]).max(number(&after[10])) < 0.06);
        let with = |penalty: &str| {
            bed(
                &scratch,
                &format!("align pair.fa --region-penalty {penalty}"),
            )
        };
        assert_eq!(with(&block[11]), regions);
        assert_eq!(with("1e12").len(), 1);
    }
}

#[test]
fn regions_tile_the_alignment_on_either_strand() {
    let scratch = Scratch::with(&[
        ("q.fa", &random_dna(5, 12, 300)),
        ("t.fa", &random_dna(6, 1, 300)),
    ]);
    let run = "align q.fa t.fa --mode local --strand both --match 5 --mismatch -2";
    let regions = bed(&scratch, &format!("{run} --region-penalty 3"));
    let totals = regions.chunk_by(|a, b| a[3] == b[3]).map(|parts| {
        let (first, last) = (&parts[0], &parts[parts.len() - 1]);
        let forward = first[5] == "+";
        for two in parts.windows(2) {
            let (low, high) = if forward {
                (&two[0], &two[1])
            } else {
                (&two[1], &two[0])
            };
            // A region within an insertion takes in the base after it.
            let has_borrowed =
                two[0][1] == two[1][1] && number(&two[0][2]) == number(&two[0][1]) + 1.0;
            assert!(two[0][2] == two[1][1] || has_borrowed);
            assert!(two[0][1] != two[0][2] && low[7] == high[6]);
        }
        let (low, high) = if forward {
            (first, last)
        } else {
            (last, first)
        };
        let sum = |field: usize| parts.iter().map(|part| number(&part[field])).sum::<f64>();
        let [query_start, target_start] = [&low[6], &first[1]].map(|start| number(start) + 1.0);
        let (strand, query_end, target_end) = (&first[5], &high[7], &last[2]);
        format!(
            "{strand} {query_start} {query_end} {target_start} {target_end} {} {}",
            sum(8),
            sum(8) - sum(9)
        )
    });
    let rows = scratch.rows(&format!(
        "{run} --columns strand,qstart,qend,tstart,tend,length,matches"
    ));
    assert_eq!(Vec::from_iter(totals), rows);
    assert!(regions.len() > 2 * rows.len() && rows.iter().any(|row| row.starts_with('-')));
}

#[test]
fn a_penalty_must_be_positive_and_of_use() {
    let run = |options: &str| Scratch::new().run(&format!("edit --text AC AG {options}"));
    for penalty in ["0", "nan", "inf", "x"] {
        run(&format!("-f regions --region-penalty {penalty}")).says(2, &["above 0"]);
    }
    run("--region-penalty 5").says(2, &["needs --format regions"]);
}

#[test]
fn the_heat_map_puts_relatives_together_and_shows_their_identity() {
    let records = ">a1\nAAAAAAAACC\n>b1\nGGGGTTTTTT\n>a2\nAAAAAAAACG\n>b2\nGGGGTTTTAA\n";
    let scratch = Scratch::with(&[("four.fa", records)]);
    scratch.output("edit four.fa -o map.svg");
    let svg = fs::read_to_string(scratch.path("map.svg")).unwrap();
    let shown = texts(&svg).join(" ");
    assert!(shown.contains("a1 a2 b1 b2 a1 a2 b1 b2"), "{shown}");
    assert!(
        shown.contains("100 90.0 0.0 0.0 90.0 100 0.0 0.0 0.0 0.0 100 80.0"),
        "{shown}"
    );
    assert!(svg.contains("Command: seqcmp edit four.fa -o map.svg"));
}

const INK: [u8; 3] = [0x1c, 0x24, 0x30];

/// The width and the pixels of a PNG file.
fn picture(scratch: &Scratch, name: &str) -> (usize, Vec<[u8; 3]>) {
    let bytes = std::io::Cursor::new(fs::read(scratch.path(name)).unwrap());
    let mut reader = png::Decoder::new(bytes).read_info().unwrap();
    let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
    let width = reader.next_frame(&mut pixels).unwrap().width as usize;
    (width, pixels.as_chunks().0.to_vec())
}

#[test]
fn a_picture_has_its_names_and_the_cells_of_a_large_heat_map() {
    let scratch = Scratch::with(&[
        ("a.fa", ">name_1\nACGT\n>b\nACGA\n>c\nTTGA\n"),
        ("b.fa", ">name_2\nACGT\n>b\nACGA\n>c\nTTGA\n"),
        (
            "odd.fa",
            ">#</svg>&\u{1b}\u{ffff}\nACGT\n>漢字\nACGA\n>שלום\nAC\n",
        ),
        ("equal.fa", &">x\nACGT\n".repeat(70)),
    ]);
    let drawn = ["a", "b", "odd", "equal"].map(|name| {
        scratch.output(&format!("edit {name}.fa -q -o figure.png"));
        picture(&scratch, "figure.png")
    });
    assert!(drawn[0].0 == drawn[1].0 && drawn[0].1 != drawn[1].1);
    let highest_shade = drawn[3].1.iter().filter(|&&pixel| pixel == [253, 231, 37]);
    assert!(highest_shade.count() > drawn[3].1.len() / 2);
}

#[test]
fn every_kind_of_run_has_a_main_figure() {
    let scratch = Scratch::with(&[
        ("big.fa", &random_dna(1, 130, 12)),
        ("empty.fa", ">a\n>b\n"),
    ]);
    for (run, title) in [
        ("edit big.fa", "130 sequences"),
        ("edit big.fa data/16s.fa", "RMS difference"),
        ("edit big.fa big.fa --paired", "130 pairs"),
        ("align data/globins.fa --min-identity 40", "Filtered out"),
        ("align data/globins.fa --min-identity 99", "0 pairs"),
        ("align --text AAAA CCCC --mode local", "Dot plot"),
        ("edit empty.fa -q", "Dot plot"),
        (
            "find -p GATTACAGATTACAGATTACA data/16s.fa",
            "Nothing was found.",
        ),
        ("lcs --text naïve naive", "Identity along the alignment"),
    ] {
        let svg = scratch.output(&format!("{run} --format svg"));
        assert!(svg.starts_with("<svg ") && svg.contains(title), "{run}");
        let mut drawn = svg
            .split('<')
            .filter(|tag| !tag.starts_with("image") && !tag.starts_with("desc"));
        assert!(
            !drawn.any(|tag| tag.contains("NaN") || tag.contains("inf")),
            "{run}"
        );
        scratch.output(&format!("{run} -o figure.png"));
        let (width, pixels) = picture(&scratch, "figure.png");
        assert!(
            svg.contains(&format!(r#" width="{}" "#, width / 3)),
            "{run}"
        );
        assert!(pixels.contains(&[255; 3]) && pixels.contains(&INK), "{run}");
        assert!(
            scratch
                .output(&format!("{run} --format html"))
                .ends_with("</html>\n")
        );
    }
}

#[test]
fn the_median_of_two_samples_lies_between_them() {
    let reference = bases(1, 300);
    let changed = substituted(&reference, [50, 100, 150]);
    let scratch = Scratch::with(&[
        ("samples.fa", &fasta(&[("a", &reference), ("b", &changed)])),
        ("ref.fa", &fasta(&[("ref", &reference)])),
    ]);
    let page = scratch.output("mutations samples.fa ref.fa --format html");
    assert!(page.contains("from 0 to 3 changes, with a median of 1.5."));
}

#[test]
fn names_are_not_markup() {
    let scratch = Scratch::with(&[("odd.fa", ">#</script><b>&{{data}}\nACGT\n>#\"x\nACGA\n")]);
    for format in ["html", "svg"] {
        let output = scratch.output(&format!("align odd.fa --format {format}"));
        assert!(output.contains("#&#60;/script&#62;&#60;b&#62;&#38;{{data}}"));
        assert!(!output.contains("</script><b>"));
    }
    assert_eq!(bed(&scratch, "align odd.fa -q")[0][0], "_\"x");
}

#[test]
fn threads_do_not_change_the_page() {
    let scratch = Scratch::with(&[("many.fa", &random_dna(2, 12, 60))]);
    let page = |threads| scratch.output(&format!("align many.fa -f html -j {threads}"));
    assert!(page(1).replace("-j 1", "-j 3") == page(3));
}
