use crate::{Aligner, Alphabet, Matrix};

const CLEAN: &str = "     A    C    G\nA    2   -1 -0.5\nC   -1    3   -4\nG -0.5   -4    1\n";

#[test]
fn every_saved_form_gives_the_same_matrix() {
    let forms = [
        CLEAN,
        &CLEAN.replace('\n', "\r\n"),
        &CLEAN.replace('\n', "\r"),
        &CLEAN.replace('\n', "\n\n"),
        &CLEAN.replace(' ', "\u{a0}"),
        &CLEAN.replace('-', "\u{2212}"),
        &CLEAN.to_lowercase(),
        CLEAN.trim_end(),
        &format!("\u{feff}# A C\n; note\nMy matrix, version 2\n{CLEAN}! done\n; done"),
        "\tA\tC\tG\nA\t2\t-1\t-0,5 # transition\nC\t-1\t3\t-4\nG\t-0,5\t-4\t1\n",
        ",A,C,G\nA,2,-1,-0.5\nC,-1,3,-4\nG,-0.5,-4,1.0\n,,,\n",
        "sep=;\nbase;A;C;G;\nA;2;-1;-0,5;\nC;-1;3;-4;\nG;-0,5;-4;1;\n",
        "\"\",\"A\",\"C\",\"G\"\n\"A\",2,-1,\"-0,5\"\n\"C\",-1,3,-4\n\"G\",\"-0,5\",-4,1\n",
        "A C G\nG -.5 -4 +1\nA 2 -1 -.5\nC -1 3 -4\n",
        "A C G\n2 -1 -0.5\n-1 3 -4\n-0.5 -4 1\n",
        "A C G\nA 2.000e+00\nC -10E-1 0.03e2\nG -5e-01 -4e0 1\n",
        "A C G\nA 2\nC -1 3\nG -0.5 -4 1\n",
        ",A,C,G\nA,2,-1,-0.5\nC,,3,-4\nG,,,1\n",
    ];
    for form in forms {
        let printed = Matrix::parse("m", form).map(|matrix| matrix.to_string());
        assert_eq!(printed.as_deref(), Ok(CLEAN), "{form:?}");
    }
}

#[test]
fn faults_name_their_line_and_cause() {
    for (text, message) in [
        ("# nothing\n", "line 1: found no line of column letters"),
        ("A 1 0\nC 0 1\n", "line 1: a row of values comes before"),
        ("A C a\n", "line 1: the letter A heads two columns"),
        (
            "A C -\n",
            "line 1: the column \"-\" is not a letter or *; gap costs",
        ),
        ("A C\nA 1 0\n", "line 1: the column C has no row"),
        ("A C\nA 1 0\nG 0 1\n", "line 3: the row G has no column"),
        ("A C\nA 1 0\nA 0 1\n", "line 3: the letter A has two rows"),
        ("A C\nA 1 0\n0 1\n", "line 3: a row starts with its letter"),
        ("A C\n1 0\n0 1\n1 1\n", "line 4: there are more rows"),
        (
            ",A,C,G\nA,1,0,0\nC,0,,0\nG,0,0,1\n",
            "line 3: the row C has 2 values instead of 3",
        ),
        (
            "A C\nA 1 O\nC 0 1\n",
            "line 2: \"O\" is not a decimal number",
        ),
        (
            "A C\nA 1 0.1234567\nC 0 1\n",
            "line 2: \"0.1234567\" has more than six",
        ),
        (
            "A C\nA 1,000 0\nC 0 1\n",
            "line 2: the comma in \"1,000\" could mark",
        ),
        (
            "A C\nA 1 inf\nC 0 1\n",
            "line 2: a score of inf would always win",
        ),
    ] {
        let found = Matrix::parse("m", text).unwrap_err().to_string();
        assert!(found.starts_with(message), "{found}");
    }
    let found = Matrix::parse_costs("m", "A C\nA 0 -inf\nC 1 0\n").unwrap_err();
    assert!(found.to_string().starts_with("line 2: a cost of -inf"));
}

#[test]
fn the_row_is_the_query_and_infinity_forbids_a_pair() {
    let builder = Aligner::builder(Alphabet::Dna).gaps(7, 7);
    let scores = builder
        .clone()
        .matrix(Matrix::parse("m", "A C\nA 1 -inf\nC -2 1\n").unwrap());
    let costs = builder.costs(Matrix::parse_costs("m", "A C\nA 0 Inf\nC 2 0\n").unwrap());
    for (builder, sign) in [(scores, -1), (costs, 1)] {
        let aligner = builder.build().unwrap();
        assert_eq!(aligner.score(b"C", b"A"), Ok((sign * 2).into()));
        assert_eq!(aligner.score(b"A", b"C"), Ok((sign * 14).into()));
    }
}

#[test]
fn only_a_built_in_matrix_has_a_stand_in() {
    let builtin = Matrix::builtin("BLOSUM62").unwrap();
    let copy = Matrix::parse("copy", &builtin.to_string()).unwrap();
    assert_eq!(builtin.place(b'U'), builtin.place(b'X'));
    assert_eq!(copy.place(b'U'), None);
}

#[test]
fn built_in_names_are_taken_in_any_case_and_from_emboss() {
    let names = Matrix::builtin_names().map(|name| (name, name));
    for (typed, name) in names.chain([
        ("eblosum62", "BLOSUM62"),
        ("EPAM250", "PAM250"),
        ("EDNAFULL", "NUC.4.4"),
    ]) {
        assert_eq!(Matrix::builtin(typed).unwrap().name(), name);
    }
    assert!(Matrix::builtin("BLOSUM6").is_err());
}
