use super::{assert_refused, summary, summary_with};
use crate::{InputFormat, Reader};

pub(super) const CLUSTAL: &str = "\
CLUSTAL W (1.83) multiple sequence alignment

alpha   ACGT-A 5
beta    ACGTTA 6
        **** *

alpha   CG 7
beta    -G 7
         *
";

pub(super) const STOCKHOLM: &str = "\
# STOCKHOLM 1.0
#=GF ID   made-up
#=GS beta DE the second
#=GS beta DE row

alpha        ACGT.a
#=GR alpha SS <<..>>
beta         ACGTTA

alpha        CG
beta         -G
#=GC SS_cons >>
//
";

pub(super) const PHYLIP: &str = " 2 8\nalpha     ACGT- A\nbeta      ACGTT A\n\nCG\n-G\n";

#[test]
fn each_row_is_a_record() {
    for text in [
        CLUSTAL,
        &CLUSTAL.replace("CLUSTAL W (1.83)", "MUSCLE (3.8)"),
        STOCKHOLM,
        PHYLIP,
        "2 8\nalpha ACGT-ACG\nbeta ACGTTA-G\n",
        "2 8\nalpha\nACGT-A\nCG\nbeta\nACGTTA\n-G\n",
        "2 8 I\nalpha ACGT-A\nbeta ACGTTA\nCG\n-G",
    ] {
        let rows = ["alpha|ACGTACG", "beta|ACGTTAG"];
        assert_eq!(summary(text.replace('\n', "\r\n")), rows, "{text}");
        assert_eq!(summary(format!("{text}\n{text}")), rows.repeat(2), "{text}");
    }
    assert_eq!(
        summary(CLUSTAL.replace("beta ", "alpha")),
        ["alpha|ACGTACG", "alpha|ACGTTAG"]
    );
    assert_eq!(
        summary("2 4\nH. sapiensACGT\nStrain 12 AC?T\n"),
        ["H. sapiens|ACGT", "Strain 12|ACXT"]
    );
    assert_eq!(
        summary("1 4\na_name_of_any_length ACGT\n"),
        ["a_name_of_any_length|ACGT"]
    );
    let last = Reader::new("f", STOCKHOLM.as_bytes())
        .unwrap()
        .last()
        .unwrap();
    assert_eq!(last.unwrap().description(), "the second row");
}

#[test]
fn broken_alignments_are_refused() {
    for (text, part) in [
        (
            CLUSTAL.replace("beta    -G 7\n", ""),
            "line 4, record \"beta\": the row has 6 columns",
        ),
        (
            CLUSTAL.replace("CG 7", "C% 7"),
            "line 7, record \"alpha\": '%'",
        ),
        (CLUSTAL[..45].into(), "empty of sequences"),
        (STOCKHOLM.replace("//\n", ""), "cut short"),
        (STOCKHOLM.replace("//\n", "") + STOCKHOLM, "cut short"),
        (PHYLIP.replace("-G\n", ""), "states 2 rows of 8 columns"),
        ("3 4\na ACGT\nb ACGT\n".into(), "there are only 2"),
        ("1 4\na ACGT\nb ACGT\n".into(), "line 3"),
        (
            "99999999999 99999999999\na ACGT\n".into(),
            "the row has 4 columns",
        ),
        ("2 4\na ACGT\nb ..A.\n".into(), "'.' may be a gap"),
    ] {
        assert_refused(text, part);
    }
}

#[test]
fn phylip_that_fits_both_orders_needs_a_choice() {
    let text = "2 6\naa AC\nCC CC\ngg AC\nTT TT\n";
    assert_refused(text, "interleaved or sequential");
    let read = |format| summary_with(&Reader::builder().format(format), text).unwrap();
    assert_eq!(read(InputFormat::Phylip), ["aa|ACGGAC", "CC|CCTTTT"]);
    assert_eq!(
        read(InputFormat::PhylipSequential),
        ["aa|ACCCCC", "gg|ACTTTT"]
    );
}

#[test]
fn a_row_of_gaps_may_have_a_count() {
    assert_eq!(
        summary("CLUSTAL W\n\na  ACGT 4\nb  ---- 0\n"),
        ["a|ACGT", "b|"]
    );
    assert_refused(
        "CLUSTAL W\n\na  10 20\nb  30 40\n",
        "numbers but no residues",
    );
}
