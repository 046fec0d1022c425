import itertools
import pickle
from pathlib import Path

import pytest
from Bio.Seq import MutableSeq, Seq
from Bio.SeqRecord import SeqRecord
from support import GENES, GLOBINS, HUMAN, ORANGUTAN, command, drawn, fasta, rows

import seqcmp
from seqcmp import Aligner, Record

MAKERS = {"align": Aligner, "edit": Aligner.edit, "lcs": Aligner.lcs}
COUNTS = ["length", "matches", "mismatches", "gaps", "gap_opens"]
PERCENTS = ["identity", "similarity", "coverage"]


def check_against_the_command(name, keywords, queries, targets):
    result = {"align": "score", "edit": "distance", "lcs": "lcs_length"}[name]
    columns = [result, "cigar", "strand", "qaln", "taln", "qstart", "qend", "tstart", "tend"]
    expected = rows(name, queries, targets, **keywords, columns=columns + COUNTS + PERCENTS)
    aligner = MAKERS[name](**keywords)
    pairs = itertools.product(seqcmp.read(queries), seqcmp.read(targets))
    for (a, b), row in zip(pairs, expected, strict=True):
        found = aligner.align(a.sequence, b)
        assert found.score == aligner.score(a, b.sequence) == float(row[result])
        assert (found.cigar, found.strand) == (row["cigar"], row["strand"])
        assert found.rows == (row["qaln"], row["taln"])
        assert [getattr(found, name) for name in COUNTS] == [int(row[name]) for name in COUNTS]
        for percent in PERCENTS:
            value = None if row[percent] == "NA" else pytest.approx(float(row[percent]), abs=1e-3)
            assert getattr(found, percent) == value
        if found.query_end > found.query_start and found.target_end > found.target_start:
            places = found.query_start, found.query_end - 1, found.target_start
            assert [place + 1 for place in (*places, (found.target_end - 1) % len(b))] == [
                int(row[name]) for name in ("qstart", "qend", "tstart", "tend")
            ]


@pytest.mark.parametrize(
    ("name", "keywords"),
    [
        ("align", {}),
        ("align", {"mode": "local", "matrix": "pam250", "gap_open": 11, "gap_extend": 0.25}),
        ("align", {"free_ends": ["query-start", "target-end"], "match": 2, "mismatch": -1}),
        ("align", {"preset": "needle"}),
        ("align", {"preset": "identity"}),
        ("edit", {}),
        ("lcs", {}),
    ],
)
def test_proteins_are_aligned_as_by_the_command(name, keywords):
    check_against_the_command(name, keywords, GLOBINS, GLOBINS)


@pytest.mark.parametrize("letters", ["ACGTN", "ACGU"])
@pytest.mark.parametrize(
    ("name", "keywords"),
    [
        ("align", {}),
        ("align", {"strand": "both", "mode": "local"}),
        ("align", {"circular": True, "strand": "both"}),
        ("align", {"preset": "identity", "min_overlap": 90}),
        ("align", {"identity": "gap-compressed"}),
        ("edit", {"iupac": True, "mode": "semiglobal"}),
    ],
)
def test_nucleotides_are_aligned_as_by_the_command(name, keywords, letters):
    file = fasta(Path("all.fa"), drawn(6, 20, 60, letters))
    check_against_the_command(name, keywords, file, file)


def test_a_long_pair_is_aligned_as_by_the_command():
    check_against_the_command("align", {"mode": "overlap"}, HUMAN, ORANGUTAN)


def test_every_kind_of_sequence_serves():
    expected = seqcmp.align("GATTACA", "GATACA")
    kinds = [str.lower, str.encode, Seq, MutableSeq, lambda x: bytearray(x, "ascii")]
    for kind in [*kinds, lambda x: SeqRecord(Seq(x)), lambda x: Record("name", x)]:
        assert seqcmp.align(kind("GATTACA"), kind("GATACA")) == expected
        assert Aligner().score(kind("GATTACA"), "GATACA") == 20
        assert seqcmp.edit_distance(kind("GATTACA"), kind("GATACA")) == 1
    assert expected != seqcmp.align("GATTACA", "GATTACA")


def test_a_result_outlasts_a_change_of_its_sequence():
    letters = bytearray(b"GATTACA")
    found = seqcmp.align(letters, "GATACA")
    letters.clear()
    assert found.rows == ("GATTACA", "GA-TACA")


def test_empty_sequences_have_a_result():
    assert seqcmp.align("", "ACG").rows == ("---", "ACG")
    nothing = seqcmp.align("", "")
    assert (nothing.score, nothing.cigar, nothing.identity) == (0, "*", 0)
    assert str(nothing) == "score 0, identity 0.0%"


def test_qualities_and_topology_of_a_seqrecord_count():
    read = SeqRecord(Seq("GATTACA"), "r", letter_annotations={"phred_quality": [40] * 6 + [2]})
    assert seqcmp.align(read, "GATTACA", min_quality=20).rows[0] == "GATTACN"
    circle = SeqRecord(Seq("TACAGAT"), "c", annotations={"topology": "circular"})
    assert seqcmp.align("GATTACA", circle, circular="declared").cigar == "7="


def test_a_matrix_is_a_name_a_file_or_values():
    Path("m.txt").write_text("A C\nA 2 -1\nC -3 0.5\n")
    values = {"AA": 2, "AC": -1, ("C", "A"): -3, "cc": 0.5}
    for matrix in ("m.txt", Path("m.txt"), values):
        assert Aligner(matrix=matrix).cdist(["A", "C"], ["A", "C"]).tolist() == [[2, -1], [-3, 0.5]]
    Path("m.txt").write_text("A C\nA 7 -1\nC -3 0.5\n")
    assert seqcmp.align("A", "A", matrix="m.txt").score == 7
    costs = {"AA": 0, "CC": 0, "AC": float("inf")}
    assert Aligner(costs=costs, gap=1.5).score("AC", "CC") == 3
    assert "Matrix: custom\n" in seqcmp.align("A", "C", matrix=values).format()


def test_aligners_and_results_pickle():
    a, b, *_ = seqcmp.read(GENES)
    values = {(x, y): 1 if x == y else -0.5 for x in "ACGTN" for y in "ACGTN"}
    for aligner in (Aligner(preset="identity"), Aligner.lcs(), Aligner(matrix=values, gap=2)):
        copy, found = pickle.loads(pickle.dumps(aligner)), aligner.align("GATTACA", "GATACA")
        assert copy == aligner != Aligner() and hash(copy) == hash(aligner)
        assert copy.align("GATTACA", "GATACA") == found
        restored = pickle.loads(pickle.dumps(found))
        assert (restored, restored.similarity) == (found, found.similarity)
    for record in (a, b, Record("read 1", "ACGT", "II#I", True, "a b")):
        assert pickle.loads(pickle.dumps(record)) == record


def test_the_repr_of_an_aligner_makes_it_again():
    for aligner in (Aligner(), Aligner.edit(iupac=True), Aligner(free_ends=["qend"], gap=0.5)):
        assert eval(repr(aligner)) == aligner


def test_an_alignment_has_the_commands_formats():
    (a,), (b,) = seqcmp.read(HUMAN), seqcmp.read(ORANGUTAN)
    found = Aligner.edit().align(a, b)
    assert found.format("paf") == command("edit", HUMAN, ORANGUTAN, format="paf")


def test_the_view_counts_along_the_strand_and_round_the_circle():
    found = seqcmp.align("GGTGTAATC", "TACACCGAT", strand="both", circular=True)
    assert [line.split() for line in str(found).splitlines()[2:]] == [
        ["query", "9", "GATTACACC", "1"],
        ["|||||||||"],
        ["target", "7", "GATTACACC", "6"],
    ]
    lines = str(seqcmp.align("A" * 70, "A" * 5, gap=1)).splitlines()
    assert [line.split() for line in lines if line.startswith("target")] == [
        ["target", "-" * 60],
        ["target", "1", "-----AAAAA", "5"],
    ]


def test_a_notebook_gets_colours_and_escaped_names():
    found = seqcmp.align(Record("<script>\x1b[2J", "GATTACAT"), Record('"a&b', "GATACAA"))
    page = found._repr_html_()
    assert "<script" not in page and "&lt;script&gt;" in page and "&quot;a&amp;b" in page
    assert "\x1b" not in page + str(found) + repr(found)
    assert len({part[:9] for part in page.split("background:")[1:]}) == 3
    assert "2,000 more columns" in seqcmp.align("A" * 5000, "A" * 5000)._repr_html_()


def plain_table(a, b, mismatch):
    row = list(range(len(b) + 1))
    for i, x in enumerate(a, 1):
        above, row = row, [i]
        for j, y in enumerate(b):
            row.append(min(above[j] + mismatch * (x != y), above[j + 1] + 1, row[j] + 1))
    return row[-1]


def is_subsequence(part, whole):
    rest = iter(whole)
    return all(letter in rest for letter in part)


@pytest.mark.parametrize("letters", ["aA b", "aeé🧬", "".join(map(chr, range(0x4E00, 0x5000)))])
def test_any_two_texts_have_a_distance_and_a_subsequence(letters):
    texts = drawn(5, 0, 9, letters) + drawn(2, 300, 320, letters)
    for a, b in itertools.product(texts, repeat=2):
        assert seqcmp.edit_distance(a, b) == plain_table(a, b, 1)
        common = seqcmp.lcs(a, b)
        assert len(a) + len(b) - 2 * len(common) == plain_table(a, b, 2)
        assert is_subsequence(common, a) and is_subsequence(common, b)


def test_bytes_are_characters_of_their_own():
    assert seqcmp.lcs(b"\xff\x00a", b"\xffa") == b"\xffa"
    assert seqcmp.edit_distance("café".encode(), b"cafe") == 2


def test_long_texts():
    (a,) = drawn(1, 70_000, 70_000, "abé")
    b = a[:30_000] + a[30_007:]
    assert seqcmp.edit_distance(a, b) == seqcmp.edit_distance(a.encode("latin-1"), b) == 7
    assert seqcmp.lcs(a, b) == b
