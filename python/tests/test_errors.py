import re
from pathlib import Path

import pytest
from support import GENES, GLOBINS

import seqcmp
from seqcmp import Aligner, Record, align, identity

CASES = [
    (lambda: align("AC1T", "ACGT"), ValueError, "query: '1' at position 3"),
    (lambda: align("ACGT", "ACé"), ValueError, "target: 'é' at position 3"),
    (lambda: align("AC\ud800", "A"), ValueError, "surrogates"),
    (lambda: Aligner(alphabet="dna").score("A", "AE"), ValueError, "target: 'E' at position 2"),
    (lambda: Aligner.edit().cdist(["A"], ["C", "A-"]), ValueError, "targets[1]: '-' at position 2"),
    (lambda: Aligner.edit().pdist({"a": "A", "b": "?"}), ValueError, "sequence b: '?' at"),
    (lambda: Aligner(alphabet="dna").pdist(GLOBINS), ValueError, 'line 1, record "HBB_HUMAN"'),
    (lambda: identity(GENES, GLOBINS), ValueError, "name it with alphabet"),
    (lambda: identity(["A", None]), TypeError, "sequence '1' must be a str"),
    (lambda: identity(7), TypeError, "not int"),
    (lambda: identity("GATTACA"), ValueError, "no pair"),
    (lambda: align(7, "A"), TypeError, "not int"),
    (lambda: seqcmp.edit_distance("a", 7), TypeError, "not int"),
    (lambda: Aligner(gap_opn=3), TypeError, "did you mean gap_open?"),
    (lambda: Aligner.edit(max_distance=1), TypeError, "keyword of compare()"),
    (lambda: Aligner(mode="locl"), ValueError, "invalid value 'locl' for 'mode'"),
    (lambda: Aligner(gap=1, gap_open=2), ValueError, "'gap' cannot be used with 'gap_open'"),
    (lambda: Aligner(match=1), ValueError, "mismatch"),
    (lambda: Aligner(match=1, mismatch=4), ValueError, "use mismatch=-4"),
    (lambda: Aligner(gap=1e-7), ValueError, "six decimal places"),
    (lambda: Aligner(gap=float("nan")), ValueError, "not a decimal number"),
    (lambda: Aligner(gap=1e300), ValueError, "too large"),
    (lambda: Aligner(gap=object()), TypeError, "gap cannot be of type object"),
    (lambda: Aligner(alphabet="protein", strand="both"), ValueError, 'strand="both" is for DNA'),
    (lambda: Aligner.edit(mode="local"), ValueError, "local mode needs scores"),
    (lambda: Aligner(matrix="BLOSUM63"), ValueError, "those are BLOSUM45"),
    (lambda: Aligner(matrix=Path("absent")), FileNotFoundError, "absent"),
    (lambda: Aligner(matrix={"AA": 1, "CC": 1}), ValueError, "no value for A and C"),
    (lambda: Aligner(matrix={"A\n": 1}), ValueError, "pairs of letters"),
    (
        lambda: align("A", "C", matrix={"AA": 1, "AG": 0, "GG": 1}),
        ValueError,
        "is not in the matrix custom",
    ),
    (lambda: Aligner().pdist([], threads=-1), ValueError, "threads is a whole number"),
    (lambda: Aligner().pdist([], value="size"), ValueError, "possible values: identity"),
    (lambda: Aligner(preset="mutations").pdist(GLOBINS), ValueError, "drops pairs"),
    (lambda: align("WWWWW", "EFEFE", preset="mutations"), ValueError, "does not pass"),
    (lambda: identity(GENES, skip_unknown=False), ValueError, "always on"),
    (lambda: identity(GENES, paired=True), ValueError, "paired needs two"),
    (lambda: identity(GENES, ["A"], paired=True), ValueError, "as many queries as targets"),
    (lambda: identity(GENES, shard="1/2"), ValueError, "shard needs output"),
    (lambda: identity(GENES, format="png"), ValueError, "needs output"),
    (lambda: identity(GLOBINS, format="sam"), ValueError, 'use format="paf"'),
    (lambda: identity(GENES, output="no/out.tsv"), OSError, "no does not exist"),
    (lambda: seqcmp.read("absent.fa"), FileNotFoundError, "absent.fa"),
    (lambda: seqcmp.read("data"), OSError, "data"),
    (lambda: Record("r", "ACGT", "II"), ValueError, "for each letter"),
]


@pytest.mark.parametrize(("call", "kind", "words"), CASES, ids=[words for *_, words in CASES])
def test_bad_input_is_named(call, kind, words):
    with pytest.raises(kind, match=re.escape(words)) as raised:
        call()
    assert "--" not in str(raised.value)


def test_a_bad_file_is_named_with_its_line():
    Path("bad.fq").write_text("@a\nACGT\n+\nIIII\n@b\nACGT\n+\nII\n")
    with pytest.raises(ValueError, match=r'bad.fq, line \d, record "b"'):
        seqcmp.read("bad.fq")
