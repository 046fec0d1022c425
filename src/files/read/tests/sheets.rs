//! Lists and sheets, and the settings that settle a guess.

use super::{assert_refused, notes, summary, summary_with, utf16};
use crate::{InputFormat, Names, Reader};

pub(super) const SHEET: &str =
    "Order of May;;\n\nNote;ID;Sequence\n\"a; \"\"b\"\"\nc\";s1;ACGTACGTAA\n;;\n;s2;ttgca\n";

#[test]
fn a_list_has_a_record_to_a_line() {
    for text in [
        "ACGTAC\nTTGCAA\n",
        "# kit 2\n acgtac \r\n\r\n#GGGGGG\r\nttgcaa",
        "barcode\nACGTAC\nTTGCAA\n",
        "My tags, May\nACGTAC\nTTGCAA\n",
        "\"x\"\n\"ACGTAC\"\n\"TTGCAA\"\n",
        "ACGTAC;;\nTTGCAA;;\n",
        "sequence,count\nACGTAC,12\nTTGCAA,7\n",
        "ACGTAC\t12\nTTGCAA\t7e-3\n",
    ] {
        assert_eq!(summary(text), ["ACGTAC|ACGTAC", "TTGCAA|TTGCAA"], "{text}");
    }
    assert_eq!(
        summary("CDR3\nCASSF\nCAWSVF\n"),
        ["CASSF|CASSF", "CAWSVF|CAWSVF"]
    );
    assert_eq!(summary("PEPTIDE\nMKV\n"), ["PEPTIDE|PEPTIDE", "MKV|MKV"]);
    assert_eq!(notes("CASSF\nCAWSVF\nCASSF\n"), [""; 0]);
    assert!(notes("ACGTAC\nTTGCAA\n")[0].contains("each line is read as a sequence"));
    assert!(notes("Liste\nACG\nACGT\n")[0].contains("line 1: this line is skipped"));
    assert_refused("AC%TAC\nTTGCAA\n", "line 1");
    assert_refused("ACGTAC\nTTGCAA\nAC%TAC\n", "line 3");
}

#[test]
fn widths_tell_a_list_from_a_wrapped_sequence() {
    let text = |widths: &[usize]| String::from_iter(widths.iter().map(|&n| "A".repeat(n) + "\n"));
    assert_eq!(summary(text(&[40, 40, 7])).len(), 3);
    assert_eq!(
        summary(text(&[41, 41, 7])),
        [format!("f|{}", "A".repeat(89))]
    );
    assert!(summary(text(&[60, 50, 70]))[2].starts_with("f_3|"));
    for unclear in [
        format!("My gene\n{}", text(&[60, 60, 7])),
        text(&[60, 60, 7, 0, 60, 30]),
        "human\nMVLSPADKTNVK\nmouse\nMVLSGEDKSNIK\n".into(),
        "a ACGT-A\nb ACGTTA\n\na CGGT\nb CGGT\n".into(),
        "Dear Sir, or Madam\nplease find attached, the genes\n".into(),
    ] {
        assert_refused(unclear, "nor a bare sequence");
    }
}

#[test]
fn saved_forms_of_a_sheet_give_the_clean_records() {
    let clean = "name,sequence\ns1,ACGTACGTAA\ns2,TTGCA\n";
    let texts = [
        clean,
        SHEET,
        &clean.replace(',', "\t"),
        &clean.replace(',', " , "),
        &clean.replace(',', "   "),
        &clean.replace('\n', ",,\r"),
        &format!("\u{feff}sep=;\r\n{}", clean.replace(',', ";")),
        &format!("Sequence list\nOrder name:,Bob\n{clean}# end\n"),
        "s1,ACGTACGTAA\ns2,TTGCA",
        "ACGTACGTAA\ts1\nTTGCA\ts2\n",
        "#id\tseq\ns1\tACGTACGTAA\n#id\tseq\ns2\tTTGCA\n",
        ";s1;ACGTACGTAA\n;s2;TTGCA\n",
        "Bezeichnung;Abfolge\ns1;ACGTACGTAA\ns2;TTGCA\n",
        "PRIMER,GENE,FORWARD\ns1,GAPDH,ACGTACGTAA\ns2,BRCAX,TTGCA\n",
        "No.,Primer name,Sequence (5'-3')\n1,s1,5'-ACG TAC GTA A-3'\n2,s2,TTGCA\n",
        "\"id\",\"seq\"\n\"1\",\"s1\",\"ACGTACGTAA\"\n\"2\",\"s2\",\"TTGCA\"\n",
        "purity,id,seq\n>90%,s1,ACGTACGTAA\n80%,s2,TTGCA\n",
    ];
    for form in texts
        .map(Vec::from)
        .into_iter()
        .chain([utf16(clean, u16::to_le_bytes)])
    {
        assert_eq!(
            summary(&form),
            ["s1|ACGTACGTAA", "s2|TTGCA"],
            "{}",
            form.escape_ascii()
        );
    }
    assert_eq!(summary("1\tACGT\n2\tACGA\n"), ["1|ACGT", "2|ACGA"]);
    assert_eq!(
        summary("id,peptide\na,mkv\nb,NA\nc,\n"),
        ["a|MKV", "b|", "c|"]
    );
    assert_eq!(summary(b"caf\xe9 1,CASSLGQAYF\n"), ["café 1|CASSLGQAYF"]);
}

#[test]
fn doubtful_cells_are_noted() {
    assert!(notes("id,seq\na,CASSLGQAYF\nb,see above\n")[0].contains("words of uneven"));
    let mut reader = Reader::new("f", &b"\xc3\xf3\xe2,ACGT\n"[..]).unwrap();
    reader.next();
    assert!(reader.warnings()[0].contains("save the file as UTF-8"));
}

#[test]
fn broken_sheets_are_refused() {
    for (rows, part) in [
        ("a,AC%T\nb,ACGT\n", "line 2, record \"a\": '%'"),
        ("a,ACGT\nb, c,ACGT\n", "line 3: the row has 3 cells"),
        ("a,ACGT\nb\n", "line 3: the row ends before column 2"),
        ("a,ACGT\n\"b,ACGT\nc,ACGT\n", "line 3: a quotation mark"),
    ] {
        assert_refused(format!("id,seq\n{rows}"), part);
    }
    assert_refused("a,ACGT%CGT\nb,ACGT\nc,ACGT\n", "line 1, record \"a\": '%'");
}

#[test]
fn two_columns_of_sequences_need_a_choice() {
    let text = "id,Forward,Reverse\np,ACGTAC,TTGCAA\n";
    assert_refused(text, "the columns \"Forward\" and \"Reverse\" could each");
    assert_refused("p,ACGTAC,TTGCAA\n", "the columns 2 and 3");
    let column = |name| Reader::builder().sequence_column(name);
    for name in ["reverse", "3"] {
        assert_eq!(summary_with(&column(name), text).unwrap(), ["p|TTGCAA"]);
    }
    let named = column("3").name_column("Forward");
    assert_eq!(summary_with(&named, text).unwrap(), ["ACGTAC|TTGCAA"]);
    for name in ["probe", "4", "0"] {
        let message = summary_with(&column(name), text).unwrap_err();
        assert!(message.contains("there is no column"), "{message}");
    }
    assert!(notes("id,sequence,tag\np,ACGTAC,TTGCAA\n")[0].contains("another holds"));
}

#[test]
fn a_format_settles_guesses_and_yields_to_headers() {
    use InputFormat::*;
    let read = |format, text: &str| summary_with(&Reader::builder().format(format), text);
    assert_eq!(read(Bare, "AC\nGTA\nC\n").unwrap(), ["f|ACGTAC"]);
    assert_eq!(
        read(List, &("A".repeat(50) + "\n").repeat(2))
            .unwrap()
            .len(),
        2
    );
    assert_eq!(
        read(List, "AC GT\nTT GA\n").unwrap(),
        ["ACGT|ACGT", "TTGA|TTGA"]
    );
    assert_eq!(
        read(Csv, "@a,ACGT\nb,ACGT\n").unwrap(),
        ["@a|ACGT", "b|ACGT"]
    );
    assert_eq!(read(Clustal, "a AC\n\na GT\n").unwrap(), ["a|ACGT"]);
    assert_eq!(read(Fasta, ">P1;a\nACGT\n").unwrap(), ["P1;a|ACGT"]);
    for &format in InputFormat::ALL {
        assert_eq!(read(format, ">a, b\nAC\n").unwrap(), ["a,|AC"]);
        assert!(read(format, "").is_err() && read(format, "% %\n").is_err());
    }
    assert!(read(Fasta, "ACGT\n").unwrap_err().contains("format fasta"));
}

#[test]
fn names_may_be_whole_headers_or_those_of_files() {
    let text = ">E. coli K-12\nAC\n>E. fergusonii\nGT\n";
    let read = |names| summary_with(&Reader::builder().names(names), text).unwrap();
    assert_eq!(read(Names::Header), ["E. coli K-12|AC", "E. fergusonii|GT"]);
    assert_eq!(read(Names::File), ["f|AC", "f_2|GT"]);
}

#[test]
fn a_labelled_probe_is_refused_by_its_row() {
    assert_refused(
        "Name,Sequence\nprobe,FAM-ACCCCGCATTACGTTTGGTGGACC-BHQ1\n",
        "line 2",
    );
}
