use super::{assert_refused, notes, summary};

#[test]
fn marks_are_unknown_letters_or_gaps() {
    let text = ">a\n?C~G_T\n!!ACG#T\n#acg\n>b\nM?K\n!KV*\n";
    assert_eq!(summary(text), ["a|XCGTACGTACG", "b|MXKKV*"]);
    assert_eq!(notes(text).len(), 1);
    assert!(notes(text)[0].starts_with("f, line 1, record \"a\": ? is read as"));
    let globin = "VLSPADKTNVKAAWGKVGAHAGEYGAEALERMF";
    assert_eq!(summary(format!(">a\n#{globin}\n")), [format!("a|{globin}")]);
    assert_eq!(summary("!ACGT\n>a\nAC\n"), ["a|AC"]);
    let line = "ACGT".repeat(15);
    assert_eq!(
        summary(format!("{line}\n!{}\n{line}\n", &line[1..]))[0].len(),
        2 + 179
    );
}

#[test]
fn comments_stay_comments() {
    for comment in [
        "# ACGT",
        "#a cat",
        "!see above",
        ";ACGT",
        "#-----",
        "#v2",
        "#",
    ] {
        let text = format!(">a\nACGT\n{comment}\nACGT\n");
        assert_eq!(summary(&text), ["a|ACGTACGT"]);
        assert_eq!(notes(&text), [""; 0]);
    }
    for word in ["#TODO", "!IMPORTANT", "#checked"] {
        let text = format!(">a\nACGT\n{word}\nACGT\n");
        assert_eq!(summary(&text), ["a|ACGTACGT"]);
        assert!(notes(&text)[0].contains("line 3, record \"a\": this line is skipped"));
    }
    assert_refused(">a\nACGT # a cat\n", "a comment needs a line of its own");
}

#[test]
fn likely_misreadings_are_named() {
    assert!(notes(">a\nMKVLE.GK\n")[0].contains("if it stands for a stop"));
    assert!(notes(">a\nMKVLE.-GK\n")[0].contains("gap characters"));
    for oligo in ["rGrGrA", "ACGTrGrGrG", "mA*mC*GT"] {
        assert!(notes(&format!(">a\n{oligo}\n"))[0].contains("oligo"));
    }
    assert_eq!(notes(">a\nACrgt\n>b\nMKVrAE\n>c\nACgtAC\n"), [""; 0]);
}

#[test]
fn a_nul_may_part_the_blocks_of_a3m() {
    for start in ["", "#3\t1\n"] {
        let text = format!("{start}>a\nMKV\n\0>b\nMkKV\n\0");
        assert_eq!(summary(text), ["a|MKV", "b|MKKV"]);
    }
    assert_refused(">a\nMKV\n\0\0\0\0>b\nMKV\n", "'\\0'");
}
