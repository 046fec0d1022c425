//! Aligners tell their settings, and matrices can be made and read.

use seqcmp::{Aligner, Alphabet, Error, Matrix, Measure, Mode, Preset};

#[test]
fn an_aligner_tells_its_settings() -> Result<(), Error> {
    let aligner = Preset::Blastn.aligner(Alphabet::Dna).build()?;
    assert_eq!(
        (aligner.alphabet(), aligner.measure(), aligner.mode()),
        (Alphabet::Dna, Measure::Score, Mode::Local)
    );
    assert_eq!(aligner.gaps(), (7.into(), 2.into()));
    assert_eq!(aligner.matrix().get(b'a', b'C'), Some((-3).into()));
    let edit = Aligner::builder(Alphabet::Dna)
        .gaps(9, 9)
        .iupac_edit_distance()
        .build()?;
    assert_eq!(
        (edit.measure(), edit.gaps()),
        (Measure::EditDistance, (1.into(), 1.into()))
    );
    assert_eq!(edit.score("ARNU", "AGCC")?, 1.into());
    Ok(())
}

#[test]
fn costs_are_never_maximised() -> Result<(), Error> {
    let parsed = Matrix::parse_costs("m", "A C\nA 0\nC inf 0")?;
    assert_eq!(
        Matrix::from_rows("m", "ac", [[0.0, f64::INFINITY], [f64::INFINITY, 0.0]])?,
        parsed
    );
    let builder = Aligner::builder(Alphabet::Dna).gaps(1, 1);
    assert_eq!(
        builder
            .clone()
            .costs(parsed.clone())
            .build()?
            .score("A", "C")?,
        2.into()
    );
    assert!(
        matches!(builder.matrix(parsed).build(), Err(Error::Scoring(fault)) if fault.contains("holds costs"))
    );
    Ok(())
}

#[test]
fn a_malformed_array_is_refused() {
    let (infinity, square) = (f64::INFINITY, vec![vec![1.0, 0.0]; 2]);
    for (letters, rows) in [
        ("Aa", square.clone()),
        ("A-", square.clone()),
        ("ACG", square),
        ("", vec![]),
        ("AC", vec![vec![1.0, 0.0], vec![1.0]]),
        ("A", vec![vec![f64::NAN]]),
        ("AC", vec![vec![infinity, -infinity]; 2]),
    ] {
        assert!(
            Matrix::from_rows("m", letters, &rows).is_err(),
            "{letters} {rows:?}"
        );
    }
}
