//! `seqcmp mutations`: the list of differences, and VCF.

use crate::support::{Scratch, bases, fasta, masked, reverse_complement, rows, substituted};

const LEFT: &str = "GATTACAGCCTGAGTCCATGCGTATCCGAC";
const RIGHT: &str = "CGGATCTTAGCAAGCTGTACCTAGGTTCAG";

/// The rows for a sample that has `sample` where the reference has `reference`, from position 31.
fn changes(sample: &str, reference: &str) -> Vec<String> {
    let both = format!("{LEFT}{sample}{RIGHT} {LEFT}{reference}{RIGHT}");
    let found = rows(&format!(
        "mutations --text {both} --columns kind,start,end,ref,alt"
    ));
    let turned = format!(
        "{} {LEFT}{reference}{RIGHT}",
        reverse_complement(&format!("{LEFT}{sample}{RIGHT}"))
    );
    assert_eq!(
        rows(&format!(
            "mutations --text {turned} --columns kind,start,end,ref,alt"
        )),
        found
    );
    found
}

#[test]
fn each_kind_has_its_row_on_either_strand() {
    assert_eq!(changes("ATA", "ATA"), [""; 0]);
    assert_eq!(
        changes("AGGA", "ATTA"),
        ["substitution 32 32 T G", "substitution 33 33 T G"]
    );
    assert_eq!(changes("ATTTTA", "ATTA"), ["insertion 31 31 . TT"]);
    assert_eq!(changes("ATTA", "ATTTTA"), ["deletion 32 33 TT ."]);
    assert_eq!(changes("AYA", "ATA"), ["ambiguous 32 32 T Y"]);
    assert_eq!(changes("ANNNA", "ATGTA"), ["missing 32 34 . ."]);
    assert_eq!(changes("ATGTA", "ANNNA"), ["missing 32 34 . ."]);
}

#[test]
fn a_run_of_n_of_the_wrong_length_is_no_indel() {
    assert_eq!(changes("ANNA", "ATGTTGA"), ["missing 32 36 . ."]);
    assert_eq!(changes("TANNA", "TATGATGA"), ["missing 33 37 . ."]);
    assert_eq!(changes("ANNNNNNA", "ATGA"), ["missing 32 33 . ."]);
}

#[test]
fn a_genome_with_ragged_ends_shows_its_few_substitutions() {
    let genome = bases(1, 5000);
    let sample =
        masked(&substituted(&genome, [240, 3036]), 1000..1280)[54..4900].to_owned() + "NNNN";
    let scratch = Scratch::with(&[
        ("s", &fasta(&[("s", &sample)])),
        ("r", &fasta(&[("r", &genome)])),
    ]);
    let change = |at: usize| {
        format!(
            "s r substitution {0} {0} {1} {2}",
            at + 1,
            &genome[at..=at],
            &sample[at - 54..=at - 54]
        )
    };
    let missing = |range: &str| format!("s r missing {range} . .");
    assert_eq!(
        scratch.rows("mutations s r"),
        [
            missing("1 54"),
            change(240),
            missing("1001 1280"),
            change(3036),
            missing("4901 5000")
        ]
    );
    assert!(
        scratch
            .output("mutations s r")
            .starts_with("query\ttarget\tkind\tstart\tend\tref\talt\n")
    );
    assert_eq!(
        scratch.rows("mutations s r --columns query,mismatches"),
        ["s 2"]
    );
}

#[test]
fn a_sample_goes_with_its_segment_and_a_stranger_gets_a_note() {
    let (one, two) = (bases(2, 900), bases(3, 700));
    let scratch = Scratch::with(&[
        (
            "a",
            &fasta(&[
                ("a2", &substituted(&two, [9])),
                ("stranger", &bases(4, 800)),
            ]),
        ),
        ("b", &fasta(&[("b1", &substituted(&one, [99]))])),
        ("r", &fasta(&[("one", &one), ("two", &two)])),
    ]);
    let run = scratch.run("mutations a b r --columns query,target,start");
    run.says(0, &["stranger resembles no target"]);
    assert_eq!(
        run.stdout,
        "query\ttarget\tstart\na2\ttwo\t10\nb1\tone\t100\n"
    );
    for options in ["", " -f vcf", " -f jsonl"] {
        scratch.assert_shards_merge(&format!("mutations a b r{options}"));
    }
    scratch.assert_shards_merge("align a r --mode overlap --min-score 500 -f vcf");
}

#[test]
fn weak_bases_count_as_n() {
    let read = substituted(&format!("{LEFT}{RIGHT}"), [10, 40]);
    let quality = format!("{}4{}5{}", "I".repeat(10), "I".repeat(29), "I".repeat(19));
    let scratch = Scratch::with(&[
        ("q", &format!("@q\n{read}\n+\n{quality}\n")),
        ("r", &format!(">r\n{LEFT}{RIGHT}\n")),
    ]);
    let kinds = |options| scratch.rows(&format!("mutations q r --columns kind,start{options}"));
    assert_eq!(kinds(""), ["substitution 11", "substitution 41"]);
    assert_eq!(
        kinds(" --min-quality 20"),
        ["missing 11", "substitution 41"]
    );
}

#[test]
fn proteins_have_a_list_but_no_vcf() {
    let pair = "mutations --text MKNLAXGI*EWHHPRTZ* MKVLAAGIWEWHHPRTE";
    assert_eq!(
        rows(&format!("{pair} --columns kind,start,ref,alt")),
        [
            "substitution 3 V N",
            "missing 6 . .",
            "substitution 9 W *",
            "ambiguous 17 E Z"
        ]
    );
    Scratch::new()
        .run(&format!("{pair} -f vcf"))
        .says(2, &["VCF holds nucleotides only"]);
}

#[test]
fn vcf_is_sorted_and_normalised_with_a_genotype_for_each_sample() {
    let with = |middle: &str| format!("{LEFT}{middle}{RIGHT}");
    let samples = [
        ("a", with("AGTTTA")),
        ("b", with("ACTTTA")),
        ("a", with("ANNNNA")),
        ("d", with("ATTA")),
        ("e", with("ATTTTGGA")),
    ];
    let samples = fasta(&Vec::from_iter(
        samples.iter().map(|(name, letters)| (*name, &**letters)),
    ));
    let scratch = Scratch::with(&[
        ("s", &samples),
        ("r", &fasta(&[("chr<1>", &with("ATTTTA"))])),
    ]);
    scratch
        .run("mutations s r -o calls.vcf")
        .says(0, &["'chr%3C1%3E'"]);
    let vcf = std::fs::read_to_string(scratch.path("calls.vcf")).unwrap();
    assert_eq!(
        Vec::from_iter(vcf.replace('\t', " ").lines().skip(2)),
        [
            "##contig=<ID=chr%3C1%3E,length=66>",
            "##FORMAT=<ID=GT,Number=1,Type=String,Description=\"Genotype\">",
            "#CHROM POS ID REF ALT QUAL FILTER INFO FORMAT a b a_2 d e",
            "chr%3C1%3E 31 . ATT A . . . GT 0 0 . 1 0",
            "chr%3C1%3E 32 . T C,G . . . GT 2 1 . . 0",
            "chr%3C1%3E 35 . T TGG . . . GT 0 0 . 0 1",
        ]
    );
}

#[test]
fn a_measure_writes_vcf_only_when_asked_by_name() {
    let scratch = Scratch::new();
    scratch
        .run("align --text ACGT ACT -o x.vcf")
        .says(0, &["--format vcf"]);
    assert!(
        std::fs::read_to_string(scratch.path("x.vcf"))
            .unwrap()
            .starts_with("query\t")
    );
    assert!(
        scratch
            .output("align --text ACGT ACT -f vcf")
            .ends_with("target\t2\t.\tC\tCG\t.\t.\t.\tGT\t1\n")
    );
}

#[test]
fn an_end_that_fits_by_chance_alone_gets_a_note() {
    let reference = crate::support::bases(1, 3000);
    let far_apart = format!("{}{}", &reference[..150], &reference[1200..]);
    let files = [
        ("ref.fa", format!(">ref\n{reference}\n")),
        ("sample.fa", format!(">s\n{far_apart}\n")),
    ];
    let scratch = Scratch::with(&files.each_ref().map(|(name, text)| (*name, text.as_str())));
    scratch
        .run("mutations sample.fa ref.fa")
        .says(0, &["one end of s fits ref", "--mode local"]);
    assert_eq!(
        scratch.rows("mutations sample.fa ref.fa --mode local --columns kind"),
        ["missing"]
    );
    assert_eq!(
        scratch.rows("mutations sample.fa ref.fa --mode global --columns kind"),
        ["deletion"]
    );
    scratch
        .run("mutations ref.fa ref.fa --min-quality 20")
        .says(0, &["no effect"]);
}
