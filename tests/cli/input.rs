//! Files, pipes and matrices as the command meets them. The readers' own tests hold every form.

use std::fs;
use std::io::Write;

use flate2::Compression;
use flate2::write::GzEncoder;

use crate::support::{Run, Scratch, random_dna};

const PAIR: &str = ">a\nACGTACGTACGT\n>b\nACGTACCTACG\n";

fn gzip(text: &str) -> Vec<u8> {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(text.as_bytes()).unwrap();
    encoder.finish().unwrap()
}

#[test]
fn content_and_not_the_name_tells_the_format() {
    let scratch = Scratch::with(&[
        ("plain.fq.gz", PAIR),
        (
            "reads.fa",
            "@a\nACGTACGTACGT\n+\nIIIIIIIIIIII\n@b\nACGUACCUACG\n+\nIIIIIIIIIII\n",
        ),
        (
            "flat",
            "LOCUS a 12 bp\nORIGIN\n1 acgtacgtac gt\n//\nID   b; 11 BP.\nSQ\n acgtacctac g 11\n//\n",
        ),
    ]);
    fs::write(scratch.path("packed.txt"), gzip(PAIR)).unwrap();
    for name in ["plain.fq.gz", "reads.fa", "flat", "packed.txt"] {
        assert_eq!(
            scratch.rows(&format!("edit {name} --columns query,target,distance")),
            ["a b 2"],
            "{name}"
        );
    }
}

#[test]
fn a_bare_sequence_is_named_after_its_file() {
    let scratch = Scratch::with(&[("v1.2.txt", "acgt ac\n")]);
    fs::write(scratch.path("other.seq.gz"), gzip("ACGTA")).unwrap();
    let run = scratch.run("edit v1.2.txt other.seq.gz --columns query,target,distance");
    run.says(0, &["no header"]);
    assert!(run.stdout.ends_with("\nv1.2\tother\t1\n"), "{}", run.stdout);
}

#[test]
fn three_files_are_one_set_and_their_names_may_be_the_files() {
    let map = |bases| format!("LOCUS Exported\nORIGIN\n1 {bases}\n//\n");
    let scratch = Scratch::with(&[
        ("a.gb", &map("acgt")),
        ("b.gb", &map("acg")),
        ("c.gb", &map("ac")),
    ]);
    let command = "edit a.gb b.gb c.gb --columns query,target,distance";
    let run = scratch.run(command);
    run.says(0, &["b.gb, line 1", "--names header or --names file"]);
    assert_eq!(run.stderr.lines().count(), 1);
    let named = format!("{command} --names file");
    assert_eq!(scratch.rows(&named), ["a b 1", "a c 2", "b c 1"]);
    scratch.assert_shards_merge(&named);
    (scratch.run("edit a.gb b.gb c.gb --paired")).says(2, &["two files"]);
}

#[test]
fn each_guess_names_the_flag_that_settles_it() {
    let scratch = Scratch::with(&[
        ("pair.fa", PAIR),
        (
            "two.csv",
            "id,forward,reverse\np,ACGTACGTACGT,ACGTACCTACG\n",
        ),
        ("tags.txt", "ACGTAC\nGTACGT\n"),
    ]);
    let edit = |arguments| format!("edit {arguments} pair.fa --columns distance");
    (scratch.run(&edit("two.csv"))).says(1, &["\"forward\" and \"reverse\"", "--sequence-column"]);
    assert_eq!(
        scratch.rows(&edit("two.csv --sequence-column reverse")),
        ["2", "0"]
    );
    scratch.run(&edit("tags.txt")).says(0, &["--input-format"]);
    assert_eq!(scratch.rows(&edit("tags.txt --input-format list")).len(), 4);
    assert_eq!(
        scratch.rows(&edit("tags.txt --input-format bare")),
        ["0", "2"]
    );
    (scratch.run("edit --text ACGT pair.fa")).says(0, &["seqcmp find --pattern SEQUENCE pair.fa"]);
}

#[test]
fn a_refused_argument_cannot_steer_the_terminal() {
    let scratch = Scratch::new();
    for arguments in [
        "edit --x\u{1b}]0;x\u{7}",
        "edit a -f \u{1b}[2J",
        "edit a --gap\r",
        "\u{9b}2J",
    ] {
        let run = Run::of(scratch.command(arguments).env("CLICOLOR_FORCE", "1"));
        run.says(2, &["\\"]);
        assert!(
            !run.stderr.replace('\n', "").contains(char::is_control),
            "{run:?}"
        );
    }
}

#[test]
fn each_oddity_is_told_once() {
    let run = Scratch::with(&[("odd.fa", ">a\nA-C\n>a\nA..C\n>a\n>\n")])
        .run("edit odd.fa --columns distance");
    assert_eq!(run.stdout, "distance\n0\n2\n2\n2\n2\n0\n");
    for note in [
        "gap characters",
        "name is repeated",
        "record is empty",
        "name is empty",
    ] {
        assert_eq!(run.stderr.matches(note).count(), 1, "{}", run.stderr);
    }
}

#[test]
fn refusals_name_file_line_record_and_cause() {
    let scratch = Scratch::with(&[
        ("pair.fa", PAIR),
        ("odd.fa", ">a\nACGT\n>b\nAC%T\n"),
        ("short.fq", "@a\nACGT\n+\nIII\n"),
        ("empty.fa", ""),
        ("letter.rtf", "{\\rtf1 >a}"),
        ("ac.txt", "A C\nA 1 0\nC 0 1\n"),
        ("bad.txt", "A C\nA 1 0\nC 0 x\n"),
        ("huge.txt", &"#\n".repeat(500_001)),
        ("steep.txt", "A C\nA 1000001 0\nC 0 1\n"),
    ]);
    fs::create_dir(scratch.path("folder")).unwrap();
    fs::write(
        scratch.path("cut.gz"),
        &gzip(&random_dna(1, 100, 900))[..5000],
    )
    .unwrap();
    for (arguments, words) in [
        ("odd.fa", &["odd.fa, line 4, record \"b\": '%'"][..]),
        ("short.fq", &["short.fq, line 4, record \"a\"", "3 quality"]),
        ("cut.gz", &["cut.gz, line ", "record \"s", "cut short"]),
        ("empty.fa", &["empty.fa: the file is empty"]),
        ("folder", &["folder: this is a directory"]),
        ("letter.rtf", &["letter.rtf: this looks like an RTF"]),
        ("absent\u{1b}.fa", &["absent\\u{1b}.fa"]),
        (
            "pair.fa data/globins.fa",
            &["globins.fa, line 1", "pair.fa, line 1", "DNA", "protein"],
        ),
        (
            "pair.fa --matrix ac.txt",
            &["pair.fa, line 1, record \"a\": 'G'", "ac.txt"],
        ),
        ("pair.fa --matrix bad.txt", &["bad.txt, line 3: \"x\""]),
        ("pair.fa --matrix huge.txt", &["huge.txt", "limit"]),
        (
            "pair.fa --matrix BLOSUM63",
            &["BLOSUM63", "BLOSUM62, BLOSUM80"],
        ),
    ] {
        scratch.run(&format!("align {arguments}")).says(1, words);
    }
    let steep = scratch.run("align pair.fa --matrix steep.txt");
    assert!(
        steep.status != Some(0) && steep.stderr.contains("1000001 is too large"),
        "{steep:?}"
    );
}

#[test]
fn matrices_and_costs_come_from_spreadsheets() {
    let scratch = Scratch::with(&[("costs.csv", "\u{feff},a,c\r\na,0,inf\r\nc,0.25,0\r\n")]);
    let scores = "\u{feff}\ta\tc\r\na\t1,5\r\nc\t-1\t2\r\n".encode_utf16();
    fs::write(
        scratch.path("scores.txt"),
        Vec::from_iter(scores.flat_map(u16::to_le_bytes)),
    )
    .unwrap();
    for (arguments, value) in [
        ("AAC ACC --matrix scores.txt --columns score", "2.5"),
        ("C A --costs costs.csv --gap 3 --columns cost", "0.25"),
        ("A C --costs costs.csv --gap 3 --columns cost", "6"),
        ("WW WW --matrix eblosum62 --columns score", "22"),
    ] {
        assert_eq!(scratch.rows(&format!("align --text {arguments}")), [value]);
    }
}

#[test]
fn typed_residues_may_have_blocks_and_gaps() {
    let scratch = Scratch::new();
    let mut command = scratch.command("align --columns qaln,taln --text");
    let run = Run::of(command.args(["1 acgt acgt", "ACG-TACGT"]));
    assert_eq!(run.stdout, "qaln\ttaln\nACGTACGT\tACGTACGT\n");
}

#[test]
fn a_late_record_cannot_overturn_the_alphabet() {
    for (early, late, words) in [
        ("GAGTA", "MKVLEEEPQ", "like protein, but the first"),
        ("MKVHR", "ACGTACGTACGTGGATC", "like DNA, but the first"),
    ] {
        let first = format!(">p\n{early}\n");
        let all = format!("{}>late\n{late}\n", first.repeat(45_000));
        let scratch = Scratch::with(&[("all.fa", &all), ("one.fa", &first)]);
        let run = scratch.run("edit all.fa one.fa");
        run.says(
            1,
            &["all.fa, line 90001, record \"late\"", words, "--alphabet"],
        );
        scratch.output("edit all.fa one.fa --alphabet protein -q");
    }
}

#[cfg(unix)]
#[test]
fn pipes_are_read_like_files() {
    let scratch = Scratch::new();
    fs::write(scratch.path("pair.gz"), gzip(PAIR)).unwrap();
    for script in [
        "cat pair.gz | seqcmp edit - --columns distance",
        "seqcmp edit <(cat pair.gz) --columns distance",
        "mkfifo fifo; cat pair.gz > fifo & seqcmp edit fifo --columns distance -o out; cat out",
    ] {
        assert_eq!(
            crate::output::shell(&scratch, script).stdout,
            "distance\n2\n",
            "{script}"
        );
    }
}

#[cfg(target_os = "linux")]
#[test]
fn endless_records_are_refused_under_a_memory_cap() {
    let scratch = Scratch::with(&[("pair.fa", PAIR)]);
    for (start, repeated, cause) in [
        (">a\n", "A", "does not fit in memory"),
        (">a", "A", "header is longer than the limit"),
        ("", ">a\nA\n", "records before it; of two files"),
    ] {
        let endless = gzip(&repeated.repeat(1 << 20)).repeat(600);
        fs::write(scratch.path("endless.gz"), [gzip(start), endless].concat()).unwrap();
        let run = crate::output::shell(
            &scratch,
            "ulimit -v 250000; seqcmp edit -j 1 pair.fa endless.gz",
        );
        run.says(1, &["endless.gz, line ", cause]);
    }
}

#[cfg(target_os = "linux")]
#[test]
fn both_strands_of_a_long_query_are_refused_under_a_memory_cap() {
    let scratch = Scratch::with(&[("pair.fa", PAIR)]);
    let bases = gzip(&"ACGT".repeat(250_000)).repeat(90);
    fs::write(scratch.path("long.gz"), [gzip(">a\n"), bases].concat()).unwrap();
    let script = "ulimit -v 330000; seqcmp edit -j 1 long.gz pair.fa --strand both";
    let run = crate::output::shell(&scratch, script);
    run.says(
        1,
        &[
            "long.gz, line 1",
            "not enough memory to work on this record\n",
        ],
    );
}
