//! No row of a sheet or a list is lost, or made up, without a word.

use super::{assert_refused, notes, summary, summary_with};
use crate::{InputFormat, Reader};

#[track_caller]
fn assert_noted(text: &str, line: u64, part: &str) {
    let (found, place) = (notes(text), format!("f, line {line}"));
    let is_it = |note: &String| note.starts_with(&place) && note.contains(part);
    assert!(found.iter().any(is_it), "{found:?}");
}

#[test]
fn rows_that_quotes_join_are_noted() {
    for rows in [
        "a\tACGT\t\"\nb\tACGA\t\"\n",
        "a\tACGT\t\"old\nb\tACGA\tx\nc\tACGG\t5\" tube\n",
        "# a\t\t\"\nb\tACGA\t\"\nc\tACGG\t\n",
    ] {
        assert_noted(&format!("id\tseq\tnote\n{rows}"), 2, "joins the next lines");
    }
    assert_eq!(
        notes("id,seq,note\na,\"ACGT\nACGT\",x\nb,ACGA,\"y, z\"\n"),
        [""; 0]
    );
}

#[test]
fn modified_peptides_may_come_first() {
    let plain = "b,LMNPQRSTV\nc,LMNPQRSTW\nd,LMNPQRSTY\n";
    for (heading, first) in [
        ("", "ACDEFmGHIK"),
        ("id,seq\n", "ACmK"),
        ("id,peptide\n", "acdk"),
    ] {
        let records = summary(format!("{heading}a,{first}\n{plain}"));
        assert_eq!(records[0], format!("a|{}", first.to_uppercase()));
    }
    for first in ["AC(ox)DEFGHIK", "AC(ox)K"] {
        assert_refused(format!("id,sequence\npeptide A,{first}\n{plain}"), "line 2");
    }
    assert_eq!(
        summary("peptide\nACDEFmGHIK\nLMNPQRSTV\nLMNPQRSTW\n").len(),
        3
    );
}

#[test]
fn a_first_row_does_not_pass_for_the_heading() {
    let (probe, plain) = (
        "/56-FAM/ACGTACGTAC/3BHQ_1/",
        "ID2,ACGTACGTCC\nID3,ACGTACGTGG\n",
    );
    assert_refused(format!("probe,{probe}\n{plain}"), "line 1");
    assert_refused(format!("name,insert\nprobe,{probe}\n{plain}"), "line 2");
    assert_refused(format!("{probe}\nACGTACGTCC\nACGTACGTGG\n"), "line 1");
    for name in ["probe", "ID1"] {
        assert_noted(&format!("{name},see order\n{plain}"), 1, "as a heading");
    }
    assert_noted(
        "probe,see order\nfwd,ACGTAC\nrev,ACGTAA\n",
        1,
        "as a heading",
    );
    assert_eq!(summary("protein,LMNPQRSTV\nother,LMNPQRSTW\n").len(), 2);
    for heading in ["name,insert", "Plate,Oligos\nname,insert"] {
        let text = format!("{heading}\na,ACGTAC\nb,ACGTAA\n");
        assert_eq!((summary(&text).len(), notes(&text).len()), (2, 0));
    }
}

#[test]
fn a_sheet_without_names_needs_no_note() {
    assert_eq!(notes("sequence,count\nACGTAC,12\nTTGCAA,7\n"), [""; 0]);
}

#[test]
fn a_row_number_is_no_comment() {
    assert_eq!(
        summary("name,sequence\n#1,ACDK\n#2,lmnpq\n#3,\n#4\n#5 failed, see log\nx,LMNPQRSTW\n"),
        ["#1|ACDK", "#2|LMNPQ", "#3|", "x|LMNPQRSTW"]
    );
    assert_refused("id,seq\nx,ACGT\n#1,AC%T\n", "line 3");
    assert_noted("id,seq\nx,LMNPQRSTW\n#a,ACDK\n", 3, "skipped as a comment");
    for text in ["#1\tACGT\n#2\tACGA\n", "#id,seq\n#1,ACGT\n#2,ACGA\n"] {
        assert_eq!(summary(text), ["#1|ACGT", "#2|ACGA"]);
    }
    assert_refused("# hits, EMPTY\n", "empty of sequences");
}

#[test]
fn names_may_start_like_headers_if_a_sheet_is_wanted() {
    let read = |text: &str| summary_with(&Reader::builder().format(InputFormat::Csv), text);
    for (heading, mark) in [("", '>'), ("", '@'), ("Order\nname,sequence\n", '>')] {
        assert_eq!(
            read(&format!("{heading}{mark}a,ACGT\n{mark}b,ACGA\n")).unwrap(),
            [format!("{mark}a|ACGT"), format!("{mark}b|ACGA")]
        );
    }
    let headers = "name,sequence\n>a ,ACGT\n>b ,ACGA\n";
    assert_noted(headers, 2, "the record is empty");
    assert_eq!(read(&format!("{headers}TT\n")).unwrap(), ["a|", "b|TT"]);
}

#[test]
fn a_repeated_heading_is_skipped_or_noted() {
    let text = "name,sequence\na,MKVLE\nName,Sequence,\nb,MKVLF\n";
    assert_eq!(summary(text), ["a|MKVLE", "b|MKVLF"]);
    // R writes no heading over its row names. The sample shows that, and the repeat comes later.
    let of_r = format!("seq,note\n{}", "a,MKVLE,x\n".repeat(500));
    assert_eq!(summary(of_r.repeat(2)), ["a|MKVLE"; 1000]);
    assert_noted(
        "name,sequence\na,MKVLE\nID,Seq\n",
        3,
        "looks like a heading",
    );
    assert_eq!(summary("\"peptide\"\n\"MKVLE\"\n\"PEPTIDE\"\n").len(), 2);
}

#[test]
fn a_missing_value_in_a_list_is_noted() {
    let text = "sequence\nACGTACGT\nNA\nACGTACGA\n";
    assert_eq!(summary(text)[1], "NA|NA");
    assert_noted(text, 3, "a missing value");
}

#[test]
fn a_chosen_column_tells_two_columns_from_blocks() {
    let (second, text) = (
        Reader::builder().sequence_column("2"),
        "ACGT ACGA\nTTGT TTGA\n",
    );
    assert_eq!(summary(text), ["f|ACGTACGATTGTTTGA"]);
    assert_eq!(
        summary_with(&second, text).unwrap(),
        ["ACGA|ACGA", "TTGA|TTGA"]
    );
    assert_eq!(
        summary_with(&second, "1 ACGT\n5 TTGA\n").unwrap(),
        ["f|ACGTTTGA"]
    );
}
